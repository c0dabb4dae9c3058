/** What lies under the pointer, and the ranges that dragging and zooming lead to. Positions are in points on the page. */
import type { Vec2 } from "../physics/vector.ts";
import { toData, type Scale } from "./scale.ts";
import { contains, type Scene } from "./scene.ts";

export interface Hit {
  /** Index into the figure's panels. */
  readonly panel: number;
  /** In data units. */
  readonly x: number;
  readonly y: number;
  /** Of the points within reach, nearest first. */
  readonly tips: readonly string[];
}

/** `reach` is how far outside a marker still counts. */
export function hitTest(scene: Scene, x: number, y: number, reach = 3): Hit | undefined {
  const panel = scene.panels.findIndex(({ frame }) => contains(frame, x, y));
  if (panel < 0) return undefined;
  const view = scene.panels[panel];
  const tips = view.tips
    .map((tip) => ({ ...tip, distance: Math.hypot(tip.x - x, tip.y - y) }))
    .filter(({ distance, radius }) => distance <= radius + reach)
    .sort((a, b) => a.distance - b.distance)
    .map(({ text }) => text);
  return { panel, x: toData(view.x, x), y: toData(view.y, y), tips: [...new Set(tips)] };
}

/** The range after the data has been dragged by `shift`. */
export function pannedRange(scale: Scale, shift: number): Vec2 {
  return [toData(scale, scale.page[0] - shift), toData(scale, scale.page[1] - shift)];
}

/** The range after magnifying by `factor` about a position, which stays in place. */
export function zoomedRange(scale: Scale, about: number, factor: number): Vec2 {
  const end = (position: number): number => toData(scale, about + (position - about) / factor);
  return [end(scale.page[0]), end(scale.page[1])];
}
