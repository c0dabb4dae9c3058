/** Counting noise for a simulated scan. */
import { Random } from "../../physics/random.ts";

/** Above this mean, a rounded Gaussian stands in for the Poisson distribution, whose skewness is then below 0.01. */
const NEARLY_NORMAL = 1e4;
/** It keeps this stream apart from those of the modules. */
const NOISE_STREAM = 2 ** 31 - 1;

/** Counts the arrivals, at exponentially distributed intervals, that fit into the mean. */
function drawPoisson(mean: number, random: Random): number {
  if (mean > NEARLY_NORMAL) return Math.round(mean + Math.sqrt(mean) * random.normal());
  let count = 0;
  for (let time = -Math.log(random.next()); time < mean; time -= Math.log(random.next())) count++;
  return count;
}

/**
 * Replaces the expected counts of each point by a Poisson draw. The stream also depends on where each point is, so that
 * different scans with one seed do not share their noise.
 */
export function withCountingNoise<Point extends { counts: number; hkl: readonly number[]; e: number }>(
  points: readonly Point[],
  seed: number,
): Point[] {
  return points.map((point, i) => {
    const key = [...point.hkl, point.e].reduce(
      (hash, value) => (Math.imul(hash, 1_000_003) + Math.round(1e4 * value)) >>> 0,
      i,
    );
    return { ...point, counts: drawPoisson(point.counts, new Random(seed, NOISE_STREAM, key)) };
  });
}
