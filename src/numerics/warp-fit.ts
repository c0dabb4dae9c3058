/** Fits a warp to weighted points in the unit cube. */
import { densityAt, fitDensity, widestGap } from "./density-fit.ts";
import type { Warp, WarpStep } from "./warp.ts";

/** A column for each coordinate, and the weight of each point. */
export interface Sample {
  readonly points: readonly Float64Array[];
  readonly weights: Float64Array;
}

const POINTS_PER_SLICE = 300;
const MOST_HALVINGS = 4;
/** A gap of this share of a slice's span parts two bands, if each has at least so many points. */
const BAND_GAP = 0.3;
const POINTS_PER_BAND = 15;
/** An earlier coordinate shears a later one if it explains this share of its variance, beyond what chance would. */
const LEAST_EXPLAINED = 0.08;
/** A step must raise the mean logarithm of the points' density by this much, or its noise does more harm than good. */
const LEAST_GAIN = 0.04;

function weightedMean(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * values[i];
  return sum;
}

/** Weights that add up to 1. None is left above √n times their mean: E. Ionides, J. Comput. Graph. Stat. 17, 295 (2008). */
function evenedOut(weights: Float64Array): Float64Array {
  const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
  const most = sumOf(weights) / Math.sqrt(weights.length);
  const capped = weights.map((weight) => Math.min(weight, most));
  const total = sumOf(capped);
  return capped.map((weight) => weight / total);
}

function covariancesOf(points: readonly Float64Array[], weights: Float64Array): number[][] {
  const centred = points.map((column) => {
    const mean = weightedMean(column, weights);
    return column.map((x) => x - mean);
  });
  return centred.map((a) => {
    const weighted = a.map((x, i) => x * weights[i]);
    return centred.map((b) => weightedMean(b, weighted));
  });
}

/** Least squares for coordinate `k` in terms of those before it, taking them in one by one for as long as that helps. */
function shearOf(covariances: readonly number[][], k: number, effectiveCount: number): number[] {
  // Gauss-Jordan elimination. Once row j is a pivot, its entry in column k is the coefficient of coordinate j.
  const rows = covariances.map((row) => [...row]);
  const taken = new Set<number>();
  for (;;) {
    const explained = (j: number): number =>
      taken.has(j) || !(rows[j][j] > 1e-9 * covariances[j][j]) ? 0 : rows[j][k] ** 2 / (rows[j][j] * rows[k][k]);
    const shares = Array.from({ length: k }, (_, j) => explained(j));
    const best = shares.indexOf(Math.max(...shares));
    if (!(shares[best] > LEAST_EXPLAINED + 6 / effectiveCount))
      return shares.map((_, j) => (taken.has(j) ? rows[j][k] : 0));
    const pivot = rows[best].map((entry) => entry / rows[best][best]);
    rows.forEach((row, r) => (rows[r] = r === best ? pivot : row.map((entry, c) => entry - row[best] * pivot[c])));
    taken.add(best);
  }
}

/** The step for coordinate `k` with this shear, and by how much it would raise the log-density of new points. */
function stepWith(
  { points, weights }: Sample,
  k: number,
  shear: number[],
  effectiveCount: number,
): { step: WarpStep; gain: number } {
  const residuals = Float64Array.from(points[k]);
  shear.forEach((coefficient, j) => {
    for (let i = 0; coefficient !== 0 && i < residuals.length; i++) residuals[i] -= coefficient * points[j][i];
  });
  const offset = shear.some((coefficient) => coefficient !== 0) ? weightedMean(residuals, weights) - 0.5 : 0;
  const wrapped = residuals.map((residual) => residual - offset - Math.floor(residual - offset));
  const density = fitDensity(wrapped, weights);
  const logDensities = wrapped.map((x) => Math.log(densityAt(density, x)));
  // As in Akaike's criterion, each free share of the density fits some noise.
  const overfit = Math.min(density.shares.length, weights.length / 10) / effectiveCount;
  return { step: { density, offset, shear }, gain: weightedMean(logDensities, weights) - overfit };
}

/** The steps for these coordinates, of which those below `given` get none. */
function stepsFor(sample: Sample, coordinates: readonly number[], given: number): (WarpStep | null)[] {
  const weights = evenedOut(sample.weights);
  const evened = { points: sample.points, weights };
  const effectiveCount = 1 / weightedMean(weights, weights);
  const covariances = coordinates.some((k) => k > 0) ? covariancesOf(sample.points, weights) : [];
  return coordinates.map((k) => {
    if (k < given) return null;
    const shear = k > 0 ? shearOf(covariances, k, effectiveCount) : [];
    const shears = shear.some((coefficient) => coefficient !== 0) ? [[], shear] : [[]];
    const [best] = shears.map((own) => stepWith(evened, k, own, effectiveCount)).sort((a, b) => b.gain - a.gain);
    return best.gain > LEAST_GAIN ? best.step : null;
  });
}

/** The first points of the slices, for points sorted by their first coordinate. Bands are divided first. */
function sliceStarts(xs: Float64Array, first: number, end: number, halvings: number): number[] {
  const widest = widestGap(xs, first + POINTS_PER_BAND, end - POINTS_PER_BAND);
  const banded = widest !== undefined && xs[widest] - xs[widest - 1] > BAND_GAP * (xs[end - 1] - xs[first]);
  if (!banded && (halvings === 0 || end - first < 2 * POINTS_PER_SLICE)) return [first];
  const cut = banded ? widest : (first + end) >> 1;
  const left = banded ? halvings : halvings - 1;
  return [...sliceStarts(xs, first, cut, left), ...sliceStarts(xs, cut, end, left)];
}

/** Undefined if the points are spread too evenly for a warp to help. For `given`, see `Warp`. */
export function fitWarp({ points, weights }: Sample, given = 0): Warp | undefined {
  const [leading] = points;
  const order = Int32Array.from(leading, (_, i) => i).sort((a, b) => leading[a] - leading[b]);
  const inOrder = (column: Float64Array): Float64Array => Float64Array.from(order, (i) => column[i]);
  const sorted = { points: points.map(inOrder), weights: inOrder(weights) };
  const [xs] = sorted.points;
  const others = Array.from({ length: points.length - 1 }, (_, k) => k + 1);
  const starts = sliceStarts(xs, 0, xs.length, MOST_HALVINGS);
  const slices = starts.map((start, s) => {
    const part = (column: Float64Array): Float64Array => column.subarray(start, starts[s + 1]);
    return {
      start: start === 0 ? 0 : (xs[start - 1] + xs[start]) / 2,
      steps: stepsFor({ points: sorted.points.map(part), weights: part(sorted.weights) }, others, given),
    };
  });
  const [first] = stepsFor(sorted, [0], given);
  return first || slices.some(({ steps }) => steps.some(Boolean))
    ? { ...(given > 0 && { given }), first, slices }
    : undefined;
}
