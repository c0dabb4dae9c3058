/** A figure after layout: primitives in points, with y running down the page. Renderers know nothing else. */
import type { Numbers } from "./figure.ts";
import type { Scale } from "./scale.ts";

export const FONT_FAMILY = "'DejaVu Sans Condensed', Arial, Helvetica, sans-serif";

/** Width of the outline that keeps a label readable over data. */
export const HALO_WIDTH = 2;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Colours are `#rrggbb`. */
export interface Paint {
  readonly fill?: string;
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
  readonly opacity?: number;
  /** The colour stands for a value, so it must not follow a page's theme. */
  readonly mapped?: boolean;
}

/** Any number of outlines and circles in one paint. */
export interface Shape extends Paint {
  readonly kind: "shape";
  /** Each as x₀, y₀, x₁, y₁ … */
  readonly paths: readonly Numbers[];
  readonly closed?: boolean;
  /** As x, y, radius, x, y, radius … */
  readonly circles?: Numbers;
  /** The polygons abut others, and the paper must not show between them. */
  readonly tiled?: boolean;
}

/** One line of text; `y` is its baseline. */
export interface Text {
  readonly kind: "text";
  readonly x: number;
  readonly y: number;
  readonly text: string;
  readonly size: number;
  readonly colour: string;
  readonly anchor?: "start" | "middle" | "end";
  readonly bold?: boolean;
  /** Reads upwards. */
  readonly vertical?: boolean;
  readonly halo?: string;
}

/** Pixels from the top left, as indices into a palette of at most 255 colours. */
export interface Raster {
  readonly kind: "raster";
  readonly box: Box;
  readonly columns: number;
  readonly rows: number;
  readonly pixels: Uint8Array;
  readonly palette: readonly string[];
}

/** The pixel that is left transparent. */
export const BLANK = 255;

export interface Clipped {
  readonly kind: "clipped";
  readonly box: Box;
  readonly items: readonly Item[];
}

export type Item = Shape | Text | Raster | Clipped;

/** A visible point that has something to say, in page coordinates. */
export interface Tip {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly text: string;
}

export interface PanelView {
  /** The rectangle inside the axes. */
  readonly frame: Box;
  readonly x: Scale;
  readonly y: Scale;
  readonly tips: readonly Tip[];
}

export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly title: string;
  readonly paper: string;
  readonly items: readonly Item[];
  /** In the order of the figure's panels. */
  readonly panels: readonly PanelView[];
}

export const shape = (paths: readonly Numbers[], paint: Paint): Shape => ({ kind: "shape", paths, ...paint });

export const polygons = (paths: readonly Numbers[], paint: Paint): Shape => ({ ...shape(paths, paint), closed: true });

export function rectangle({ x, y, width, height }: Box, paint: Paint): Shape {
  return polygons([[x, y, x + width, y, x + width, y + height, x, y + height]], paint);
}

export function inflate({ x, y, width, height }: Box, margin: number): Box {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function contains(box: Box, x: number, y: number): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** The items with those inside clips brought to the top level. */
export function flatten(items: readonly Item[]): Exclude<Item, Clipped>[] {
  return items.flatMap((item) => (item.kind === "clipped" ? flatten(item.items) : [item]));
}
