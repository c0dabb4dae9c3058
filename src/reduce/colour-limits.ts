/** The range of intensity that a map's colours span. Limits are found on intensity, which is what is painted. */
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

function unmaskedIntensities(slices: readonly Slice[]): Float64Array {
  const all = new Float64Array(slices.reduce((sum, { pointCount }) => sum + pointCount, 0));
  let length = 0;
  for (const slice of slices)
    intensitiesOf(slice).forEach((intensity, i) => {
      if (!isMasked(slice, i)) all[length++] = intensity;
    });
  return all.subarray(0, length);
}

/** The range for these slices together. */
export const colourRange = (slices: readonly Slice[], limits?: ColourLimits, log?: boolean): Vec2 =>
  rangeOfIntensities(unmaskedIntensities(slices), limits, log);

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
  const positive = sorted.filter((intensity) => intensity > 0);
  if (positive.length === 0) return log ? [0.01, 1] : [sorted[0] ?? 0, sorted[0] < 0 ? 0 : 1];
  const high = Math.max(limits === "auto" ? automaticLimit(sorted) : percentile(sorted, highest), positive[0]);
  const low = lowest > 0 ? percentile(sorted, lowest) : Math.min(0, percentile(sorted, limits === "auto" ? 1 : 0));
  if (!log) return [low < high ? low : 0, high];
  return [low > 0 && low < high ? low : Math.min(percentile(positive, 50), high / 10), high];
}
