/** What interval each axis and colour bar shows. */
import type { Vec2 } from "../../physics/vector.ts";
import type { Axis, Mark, Numbers, Panel } from "../figure.ts";
import { ascending, toData } from "../scale.ts";

/** The least and greatest of the values that have a place on a linear or logarithmic scale. */
export class Extent {
  low = Infinity;
  high = -Infinity;
  readonly #floor: number;

  constructor(log = false) {
    // Anything smaller is zero to an axis: the margins around it would underflow.
    this.#floor = log ? 1e-100 : -Infinity;
  }

  add(value: number): void {
    if (!(value > this.#floor && value < Infinity)) return;
    if (value < this.low) this.low = value;
    if (value > this.high) this.high = value;
  }

  addAll(values: Numbers, first = 0, stride = 1): void {
    for (let i = first; i < values.length; i += stride) this.add(values[i]);
  }
}

/** Room between curves or points and the frame, as a fraction of their span. */
const PADDING = 0.05;

/** Too narrow for doubles to hold distinct ticks. */
const isDegenerate = (low: number, high: number): boolean =>
  high - low <= Math.max(1e-300, 1e-12 * Math.max(Math.abs(low), Math.abs(high)));

/** An interval of some length, even for one value or none. */
export function drawable(low: number, high: number, log: boolean): Vec2 {
  if (!(low <= high)) return log ? [1, 10] : [0, 1];
  if (!isDegenerate(low, high)) return [low, high];
  if (log) return [low / 10, high * 10];
  return Math.abs(low) < 1e-290 ? [0, 1] : [low - Math.abs(low) / 10, high + Math.abs(high) / 10];
}

/** The range that was asked for, if it can be drawn. A logarithmic one that reaches zero starts at the least of the data. */
export function givenRange({ range, log = false }: Pick<Axis, "range" | "log">, data: () => Extent): Vec2 | undefined {
  if (!range?.every(Number.isFinite)) return undefined;
  const [low, high] = ascending(range);
  if (!log || low > 0) return isDegenerate(low, high) ? drawable(low, high, log) : range;
  if (high <= 0) return undefined;
  const least = data().low;
  const mended = drawable(least < high ? least : high / 1000, high, log);
  return range[0] === low ? mended : [mended[1], mended[0]];
}

export function axisRange(panel: Panel, axis: "x" | "y"): Vec2 {
  const { log = false } = panel[axis];
  const extentOf = (marks: readonly Mark[]): Extent => {
    const extent = new Extent(log);
    for (const mark of marks) addMark(extent, mark, axis);
    return extent;
  };
  const given = givenRange(panel[axis], () => extentOf(panel.marks));
  if (given) return given;

  // Heatmaps reach the frame; everything else stands clear of it, unless it lies on a heatmap.
  const flush = extentOf(panel.marks.filter(({ kind }) => kind === "heatmap"));
  const loose = extentOf(panel.marks.filter(({ kind }) => kind !== "heatmap"));
  const range = drawable(Math.min(flush.low, loose.low), Math.max(flush.high, loose.high), log);
  const padded = (fraction: number): number => toData({ range, page: [0, 1], log }, fraction);
  return [
    loose.low < flush.low ? padded(-PADDING) : range[0],
    loose.high > flush.high ? padded(1 + PADDING) : range[1],
  ];
}

function addMark(extent: Extent, mark: Mark, axis: "x" | "y"): void {
  switch (mark.kind) {
    case "line":
      return extent.addAll(mark[axis]);
    case "points":
      extent.addAll(mark[axis]);
      if (axis === "y" && mark.error) addErrorBars(extent, mark.y, mark.error);
      return;
    case "heatmap":
      return extent.addAll(axis === "x" ? mark.xEdges : mark.yEdges);
    case "cells":
      return mark.polygons.forEach((polygon) => extent.addAll(polygon, axis === "x" ? 0 : 1, 2));
    case "rule":
      return extent.addAll(mark.axis === axis ? [mark.at, mark.to ?? mark.at] : []);
    case "labels":
      return mark.labels.forEach((label) => extent.add(label[axis]));
  }
}

function addErrorBars(extent: Extent, y: Numbers, error: Numbers): void {
  for (let i = 0; i < y.length; i++) {
    extent.add(y[i] + error[i]);
    // A bar that ends a rounding error above zero would stretch a logarithmic axis over empty decades.
    if (Math.abs(y[i] - error[i]) > 0.01 * Math.abs(y[i])) extent.add(y[i] - error[i]);
  }
}

/** Whether a logarithmic axis leaves out some point or bin edge. */
export function hidesNonPositive(panel: Panel): boolean {
  return (["x", "y"] as const).some((axis) => {
    if (!panel[axis].log) return false;
    const extent = new Extent();
    for (const mark of panel.marks.filter(({ kind }) => kind !== "rule"))
      addMark(extent, mark.kind === "points" ? { ...mark, error: undefined } : mark, axis);
    return extent.low <= 0;
  });
}
