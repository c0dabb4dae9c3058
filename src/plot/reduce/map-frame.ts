/** The axes and grid of a map, on which distances in Q are true. */
import { ticks } from "d3-array";
import { add, scale, type Vec2, type Vec3 } from "../../physics/vector.ts";
import { describeHkl, mapFromQ, type PlotAxes } from "../../reduce/axes.ts";
import { locusOf } from "../../reduce/locus.ts";
import { boundsOf, mapRing, type Ring } from "../../reduce/polygons.ts";
import type { Window } from "../../reduce/raster.ts";
import type { Slice } from "../../reduce/slice.ts";
import { InputError } from "../../text/errors.ts";
import type { LineMark, Panel } from "../figure.ts";

export interface WindowOptions {
  /** What to show, in multiples of the plot vectors; by default all that was measured or planned. */
  readonly xRange?: Vec2;
  readonly yRange?: Vec2;
}

export interface MapFrame {
  readonly window: Window;
  /** In points: the side of a square about as large as the frame on the page. */
  readonly side: number;
}

const MARGIN = 0.02;

export const onMap = (axes: PlotAxes, ring: Ring): Ring => mapRing(ring, (x, y) => mapFromQ(axes, [x, y]));

/** One window for all the slices and `extra` rings in Q, so that maps can be compared and none hides a point. */
export function windowOver(slices: readonly Slice[], options: WindowOptions, extra: readonly Ring[] = []): Window {
  const { axes } = slices[0];
  const rings = [...slices.flatMap((slice) => locusOf(slice, "planned")), ...extra];
  return windowAround(
    rings.map((ring) => onMap(axes, ring)),
    axes,
    options,
  );
}

/** The window that takes in these rings in map coordinates, except along an axis whose range is given. */
export function windowAround(rings: readonly Ring[], axes: PlotAxes, options: WindowOptions): Window {
  const whole = boundsOf(rings);
  const pad = MARGIN * Math.max(whole.x[1] - whole.x[0], whole.y[1] - whole.y[0]);
  const range = ([low, high]: Vec2, given: Vec2 | undefined, unit: number): Vec2 => {
    if (!given) return [low - pad, high + pad];
    if (given[1] - given[0] > 1e-4 && given.every((end) => Math.abs(end) <= 1000))
      return [given[0] * unit, given[1] * unit];
    throw new InputError(`a map's range must ascend within ±1000, unlike ${given.join(", ")}`);
  };
  return { x: range(whole.x, options.xRange, 1), y: range(whole.y, options.yRange, axes.aspect) };
}

/** `(h, 0, 0)`, `(−0.5k, k, 0)`: a vector times the letter of its first whole index. */
export function directionLabel(vector: Vec3): string {
  const indices = vector.map((index) => Number(index.toFixed(3)));
  const letter = "hkl"[indices.findIndex((index) => index !== 0 && Number.isInteger(index))];
  if (!letter) return `Multiples of ${describeHkl(vector)}`;
  const term = (index: number): string =>
    index === 0 ? "0" : `${index < 0 ? "−" : ""}${Math.abs(index) === 1 ? "" : Math.abs(index)}${letter}`;
  return `(${indices.map(term).join(", ")}) (r.l.u.)`;
}

export function mapAxes({ x, y, shear, aspect }: PlotAxes, window: Window): Pick<Panel, "x" | "y" | "equalScales"> {
  const marks = ticks(window.y[0] / aspect, window.y[1] / aspect, 5);
  const decimals = Math.max(0, -Math.floor(Math.log10(marks[1] - marks[0]) + 1e-9));
  return {
    x: { label: directionLabel(x), range: window.x },
    y: {
      label: directionLabel(add(y, scale(x, -shear))),
      range: window.y,
      ticks: marks.map((py) => ({ at: py * aspect, label: py.toFixed(decimals).replace("-", "−") })),
    },
    equalScales: true,
  };
}

/** Lines through the whole multiples of the plot vectors, slanted if these are oblique. */
export function latticeGrid({ shear, aspect }: PlotAxes, window: Window): LineMark {
  const [bottom, top] = window.y.map((y) => y / aspect);
  const reach = [bottom, top].flatMap((py) => window.x.map((px) => px - shear * py));
  const whole = (low: number, high: number): number[] => ticks(low, high, 12).filter(Number.isInteger);
  const [columns, rows] = [whole(Math.min(...reach), Math.max(...reach)), whole(bottom, top)];
  return {
    kind: "line",
    x: [
      ...columns.flatMap((n) => [n + shear * bottom, n + shear * top, NaN]),
      ...rows.flatMap(() => [...window.x, NaN]),
    ],
    y: [...columns.flatMap(() => [...window.y, NaN]), ...rows.flatMap((n) => [n * aspect, n * aspect, NaN])],
    colour: "#9aa4b0",
    width: 0.4,
    opacity: 0.6,
  };
}

/** The size of a panel whose frame has the window's shape. */
export function panelSizeFor({ window: { x, y }, side }: MapFrame): Vec2 {
  const stretch = Math.sqrt(Math.max(1 / 3, Math.min(3, (x[1] - x[0]) / (y[1] - y[0]))));
  return [side * stretch + 60, side / stretch + 55];
}
