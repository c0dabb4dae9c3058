/** The part of the scattering plane that a panel shows, with its axes and grid. Lengths are in Å⁻¹. */
import { ticks as roundNumbers } from "d3-array";
import { formatHkl } from "../../crystal/indices.ts";
import { planeFromHkl, type ScatteringPlane } from "../../crystal/orientation.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { polar } from "../../triple-axis/kinematics.ts";
import type { Axis, LineMark } from "../figure.ts";
import { ascending } from "../scale.ts";
import type { LatticeDisplay } from "./display.ts";
import { columnsOf, GREY } from "./style.ts";

export interface View {
  readonly x: Vec2;
  readonly y: Vec2;
  /** The length of its longer side on the page. */
  readonly points: number;
}

/** A grid finer than this many lines is thinned to every second, third … line. */
const MAX_GRID_LINES = 60;

export const centreOf = ({ x, y }: View): Vec2 => [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
export const radiusOf = ({ x, y }: View): number => Math.hypot(x[1] - x[0], y[1] - y[0]) / 2;
export const inView = ({ x, y }: View, [qx, qy]: Vec2): boolean =>
  (qx - x[0]) * (qx - x[1]) <= 0 && (qy - y[0]) * (qy - y[1]) <= 0;

/** The square about some places, `margin` times as wide as they are and at least `least`. */
export function squareAround(places: readonly Vec2[], margin: number, least: number, points: number): View {
  const [x, y] = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const half = Math.max(least, margin * (x[1] - x[0]), margin * (y[1] - y[0])) / 2;
  const about = ([low, high]: number[]): Vec2 => [(low + high) / 2 - half, (low + high) / 2 + half];
  return { x: about(x), y: about(y), points };
}

/** Several curves as the points of one line. */
export const strokes = (curves: readonly (readonly Vec2[])[]): { x: number[]; y: number[] } =>
  columnsOf(curves.flatMap((curve): Vec2[] => [...curve, [NaN, NaN]]));

export const circle = (radius: number): Vec2[] => Array.from({ length: 361 }, (_, degrees) => polar(radius, degrees));

export function axesOf(plane: ScatteringPlane, view: View, { units }: LatticeDisplay): { x: Axis; y: Axis } {
  const [[uLength], [lean, vHeight]] = [plane.u, plane.v].map((hkl) => planeFromHkl(plane, hkl));
  const oblique = Math.abs(lean) > 1e-6 * vHeight;
  const axis = (range: Vec2, direction: string, unit: number): Axis => {
    if (units !== "rlu") return { label: `Q ${direction} (Å⁻¹)`, range };
    const [low, high] = ascending(range);
    const ticks = roundNumbers(low / unit, high / unit, 6).map((at) => ({
      at: at * unit,
      label: String(at).replace("-", "−"),
    }));
    return { label: `Q ${direction} (r.l.u.)`, range, ticks };
  };
  return {
    x: axis(view.x, `along u = ${formatHkl(plane.u)}`, uLength),
    y: axis(view.y, `${oblique ? "⊥ u, towards" : "along"} v = ${formatHkl(plane.v)}`, vHeight),
  };
}

export function gridLines(plane: ScatteringPlane, view: View, { grid, gridStep = [1, 1] }: LatticeDisplay): LineMark[] {
  if (grid === "none") return [];
  if (!gridStep.every((step) => step > 0)) throw new InputError("the grid's steps must be above 0");
  const [[uLength], [lean, vHeight]] = [plane.u, plane.v].map((hkl) => planeFromHkl(plane, hkl));
  const slope = grid === "cartesian" ? 0 : lean / vHeight;
  const multiples = (step: number, values: readonly number[]): number[] => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const stride = step * Math.ceil((high - low) / step / MAX_GRID_LINES);
    const first = Math.ceil(low / stride);
    return Array.from({ length: Math.floor(high / stride) - first + 1 }, (_, i) => (first + i) * stride);
  };
  const feet = view.x.flatMap((x) => view.y.map((y) => x - slope * y));
  const alongV = multiples(gridStep[0] * uLength, feet).map((foot) => view.y.map((y): Vec2 => [foot + slope * y, y]));
  const alongU = multiples(gridStep[1] * vHeight, view.y).map((y) => view.x.map((x): Vec2 => [x, y]));
  return [{ kind: "line", ...strokes([...alongU, ...alongV]), colour: GREY, width: 0.3, dash: "dashed", opacity: 0.5 }];
}
