/** Cuts through a slice along a line in the scattering plane. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import { add, scale, subtract, type Vec2, type Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";
import { describeHkl, inPlane, lengthIn } from "./axes.ts";
import { groupBy, meanOf } from "./binning.ts";
import { geometryOf } from "./cells.ts";
import { stretchesInside } from "./polygons.ts";
import { isMasked, signalOf, type Signal, type Slice } from "./slice.ts";

export interface CutOptions {
  /** `voronoi` takes every cell that the line crosses, `bins` sums rectangles. By default `bins` if any are described. */
  readonly method?: "voronoi" | "bins";
  /**
   * The number of bins, the first centred on the start and the last on the end; by default 11.
   * With `auto` it follows from the spacing of the data along the line.
   */
  readonly points?: number | "auto";
  /** Instead of `points`: in Å⁻¹, or as an h, k, l vector of that length. */
  readonly binWidth?: number | Vec3;
  /** How far bins reach to each side of the line; by default the bin width. */
  readonly halfWidth?: number | Vec3;
}

export interface CutLine {
  readonly from: Vec3;
  readonly to: Vec3;
  /** The same ends, and the distance between them, in Å⁻¹. */
  readonly start: Vec2;
  readonly end: Vec2;
  readonly length: number;
  /** In Å⁻¹; absent for a Voronoi cut. */
  readonly bins?: { readonly width: number; readonly halfWidth: number; readonly count: number };
}

export interface CutPoint extends Signal {
  /** The members' mean position along the line: 0 at its start, 1 at its end. */
  readonly x: number;
  /** The numbers of the slice's points that went into it. */
  readonly members: readonly number[];
}

export interface Cut {
  readonly slice: Slice;
  readonly line: CutLine;
  readonly points: readonly CutPoint[];
}

export const MAX_BINS = 10_000;
export const CUT_POINTS = 11;
export const DISPERSION_POINTS = 21;

export const hklAlong = ({ from, to }: CutLine, x: number): Vec3 => add(from, scale(subtract(to, from), x));

/** Which of h, k and l changes most along the line, counted from 0. The first wins a tie. */
export function leadingIndex({ from, to }: CutLine): number {
  const changes = subtract(to, from).map(Math.abs);
  return changes.findIndex((change) => change > Math.max(...changes) - 1e-9);
}

export const describeLine = ({ from, to }: CutLine): string => `from ${describeHkl(from)} to ${describeHkl(to)}`;

export function cutLine(
  plane: ScatteringPlane,
  from: Vec3,
  to: Vec3,
  options: CutOptions & { readonly points?: number } = {},
): CutLine {
  const [start, end] = [inPlane(plane, from, "the start of the cut"), inPlane(plane, to, "the end of the cut")];
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  if (length < 1e-6) throw new InputError(`the cut starts and ends at the same point, ${describeHkl(from)}`);
  const { points, binWidth, halfWidth } = options;
  const describesBins = (points ?? binWidth ?? halfWidth) !== undefined;
  const method = options.method ?? (describesBins ? "bins" : "voronoi");
  if (method === "voronoi" && !describesBins) return { from, to, start, end, length };
  if (method !== "bins")
    throw new InputError('a number of points, a bin width or a half-width needs the method "bins"');
  if (points !== undefined && binWidth !== undefined)
    throw new InputError("give the number of points or the bin width, as each fixes the other");
  if (points !== undefined && !(Number.isInteger(points) && points >= 2))
    throw new InputError("the number of points must be a whole number, 2 or more");
  const width =
    binWidth === undefined ? length / ((points ?? CUT_POINTS) - 1) : lengthIn(plane, binWidth, "the bin width");
  const count = Math.floor(length / width + 0.5) + 1;
  if (count > MAX_BINS) throw new InputError(`the cut would have more than the limit of ${groupDigits(MAX_BINS)} bins`);
  const bins = { width, halfWidth: lengthIn(plane, halfWidth ?? width, "the half-width"), count };
  return { from, to, start, end, length, bins };
}

/** The bin, counted from 0, that holds position x. */
export const binAt = ({ length }: CutLine, width: number, x: number): number => Math.ceil((x * length) / width - 0.5);

/** A point's position as a fraction of the line, and its distance from the line in Å⁻¹. */
function projection(
  { columns: { qx, qy } }: Slice,
  { start, end, length }: CutLine,
): Record<"along" | "across", (i: number) => number> {
  const [dx, dy] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  return {
    along: (i) => ((qx[i] - start[0]) * dx + (qy[i] - start[1]) * dy) / length,
    across: (i) => Math.abs((qy[i] - start[1]) * dx - (qx[i] - start[0]) * dy),
  };
}

/** The points whose cells the line crosses inside the measured locus. */
export function crossedPoints(slice: Slice, { start, end }: CutLine): number[] {
  const { tessellation, locus } = geometryOf(slice);
  const measured = stretchesInside(locus, start, end);
  return tessellation
    .crossings(start, end)
    .filter(({ from, to }) => measured.some(([low, high]) => Math.min(to, high) - Math.max(from, low) > 1e-12))
    .map(({ site }) => site)
    .filter((site) => site < slice.pointCount);
}

function pointsInBins(
  slice: Slice,
  line: CutLine,
  { width, halfWidth, count }: NonNullable<CutLine["bins"]>,
): number[] {
  const { along, across } = projection(slice, line);
  const inside: number[] = [];
  for (let i = 0; i < slice.pointCount; i++) {
    const bin = across(i) <= halfWidth ? binAt(line, width, along(i)) : -1;
    if (bin >= 0 && bin < count) inside.push(i);
  }
  return inside;
}

/** Sums `chosen` in bins of `width`, or without one leaves each by itself. Only bins with no point are left out. */
function gather(slice: Slice, line: CutLine, chosen: readonly number[], width?: number): CutPoint[] {
  const { along } = projection(slice, line);
  const groups = width === undefined ? chosen.map((i) => [i]) : groupBy(chosen, (i) => binAt(line, width, along(i)));
  return groups
    .map((members) => ({ x: meanOf(members, along), ...signalOf(slice, members), members }))
    .sort((a, b) => a.x - b.x);
}

export function cutSlice(slice: Slice, line: CutLine): Cut {
  const chosen = line.bins ? pointsInBins(slice, line, line.bins) : crossedPoints(slice, line);
  const unmasked = chosen.filter((i) => !isMasked(slice, i));
  return { slice, line, points: gather(slice, line, unmasked, line.bins?.width) };
}

export function rebinCut(cut: Cut, points: number): Cut {
  const { slice, line } = cut;
  const { bins } = cutLine(slice.plane, line.from, line.to, { points, halfWidth: line.bins?.halfWidth });
  const members = cut.points.flatMap((point) => point.members);
  return { slice, line: { ...line, bins: line.bins && bins }, points: gather(slice, line, members, bins?.width) };
}
