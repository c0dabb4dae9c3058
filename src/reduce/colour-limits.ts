/** The range of intensity that a map's colours span. Limits are found on intensity, which is what is painted. */
import { lowerMedian } from "../numerics/spacing.ts";
import type { Vec2 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { intensitiesOf, isMasked, type Slice } from "./slice.ts";

/** `auto` leaves out the few points that outshine the rest; `full` spans them all; a pair gives intensities. */
export type ColourLimits = "auto" | "full" | Vec2 | { readonly percentiles: Vec2 };

/** Interpolated linearly between the sorted values. */
export function percentile(sorted: Float64Array, percent: number): number {
  const place = ((sorted.length - 1) * percent) / 100;
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
}

/** Walks down from the top in steps of 0.01 %, past the steps that fall by over 0.5 % of the maximum, to a gentle one. */
export function automaticLimit(sorted: Float64Array): number {
  const maximum = percentile(sorted, 100);
  let wasSteep = false;
  for (let step = 0; step < 299; step++) {
    const top = percentile(sorted, 100 - step / 100);
    const isSteep = top - percentile(sorted, 100 - (step + 1) / 100) > 0.005 * maximum;
    if (wasSteep && !isSteep) return top;
    wasSteep ||= isSteep;
  }
  return maximum;
}

export interface SharedRange {
  readonly range: Vec2;
  /** Whether the range was cut short for the sake of the fainter groups. */
  readonly isCapped: boolean;
}

/** At a quarter of the range, the features of a typical map still stand out from black. */
const MOST_OVER_TYPICAL = 4;

/**
 * One range for several groups of intensities, such as maps or the rows of a Q–E map. NaN is passed over. An automatic,
 * linear range ends at no more than four times the median of the groups' own limits, so that a Bragg peak or the elastic
 * line does not turn all the other groups black.
 */
export function sharedRange(groups: readonly Float64Array[], limits: ColourLimits = "auto", log = false): SharedRange {
  const all = new Float64Array(groups.reduce((sum, { length }) => sum + length, 0));
  let length = 0;
  const parts = groups.map((group) => {
    const first = length;
    for (const intensity of group) if (!Number.isNaN(intensity)) all[length++] = intensity;
    return all.subarray(first, length);
  });
  const range = rangeOfIntensities(all.subarray(0, length), limits, log);
  if (limits !== "auto" || log || groups.length < 2) return { range, isCapped: false };
  const tops = parts.map((part) => automaticLimit(part.sort())).filter((top) => top > 0);
  const cap = MOST_OVER_TYPICAL * lowerMedian(tops);
  if (!(cap < range[1])) return { range, isCapped: false };
  return { range: [Math.max(range[0], -cap), cap], isCapped: true };
}

/** The range for these slices together, without their masked points. */
export const sliceRange = (slices: readonly Slice[], limits?: ColourLimits, log?: boolean): SharedRange =>
  sharedRange(
    slices.map((slice) => intensitiesOf(slice).map((intensity, i) => (isMasked(slice, i) ? NaN : intensity))),
    limits,
    log,
  );

export const colourRange = (slices: readonly Slice[], limits?: ColourLimits, log?: boolean): Vec2 =>
  sliceRange(slices, limits, log).range;

/** A logarithmic range that would start at zero starts at the median of what is above zero: the background. */
export function rangeOfIntensities(intensities: Float64Array, limits: ColourLimits = "auto", log = false): Vec2 {
  if (typeof limits !== "string" && !("percentiles" in limits)) {
    if (limits[0] < limits[1] && (!log || limits[0] > 0)) return limits;
    throw new InputError(`the colour limits must ascend${log ? " from above 0 on a logarithmic scale" : ""}`);
  }
  const [lowest, highest] = typeof limits === "string" ? [0, 100] : limits.percentiles;
  if (!(lowest >= 0 && lowest < highest && highest <= 100))
    throw new InputError("the colour percentiles must ascend, between 0 and 100");
  const sorted = intensities.toSorted();
  // These are views, as `filter` would box each of millions of values. NaN sorts last.
  const isPositive = (intensity: number): boolean => intensity > 0;
  const positive = sorted.subarray(sorted.findIndex(isPositive), sorted.findLastIndex(isPositive) + 1);
  if (positive.length === 0) return log ? [0.01, 1] : [sorted[0] ?? 0, sorted[0] < 0 ? 0 : 1];
  const high = Math.max(limits === "auto" ? automaticLimit(sorted) : percentile(sorted, highest), positive[0]);
  const low = lowest > 0 ? percentile(sorted, lowest) : Math.min(0, percentile(sorted, limits === "auto" ? 1 : 0));
  if (!log) return [low < high ? low : 0, high];
  return [low > 0 && low < high ? low : Math.min(percentile(positive, 50), high / 10), high];
}
