/** How far one observed point lies from a model's intensity, for counts and for values with errors. */
import type { Counts, Observed } from "./fit-problem.ts";

/** In every case the misfit's derivative by the intensity is −2 · difference / variance. */
export interface Comparison {
  /** −2 ln of the likelihood, counted from that of a perfect model. For values with errors it is the term of χ². */
  readonly misfit: number;
  /** The observed intensity less the model's. */
  readonly difference: number;
  /** The variance of the observed intensity, if the model is true. */
  readonly variance: number;
}

/**
 * Below this many expected counts the variance stops falling, so the misfit continues as a parabola. A point where the
 * model vanishes then has a finite weight, and a negative model is pushed back. The weights still depend on the model
 * alone, which is what keeps a fit to few counts free of bias.
 */
const LEAST_EXPECTED = 0.05;

/** The Poisson deviance 2 (μ − n + n ln(n/μ)) of n counts where μ are expected. */
const deviance = (counts: number, expected: number): number =>
  2 * (expected - counts + (counts === 0 ? 0 : counts * Math.log(Math.abs(counts) / expected)));

function compareCounts(counts: number, exposure: number, intensity: number, least = LEAST_EXPECTED): Comparison {
  const expected = intensity * exposure;
  const floored = Math.max(expected, least);
  const parabola = expected < floored ? ((counts - expected) ** 2 - (counts - floored) ** 2) / floored : 0;
  return {
    misfit: deviance(counts, floored) + parabola,
    difference: counts / exposure - intensity,
    variance: floored / exposure ** 2,
  };
}

/**
 * With signal s and background b, the point counts n ~ Poisson(t (s + b)) and its background m ~ Poisson(u b). The
 * likelihood is taken at its best b, which solves n / (s + b) + m / b = t + u, a quadratic equation.
 */
function compareOverBackground(n: number, t: number, m: number, u: number, signal: number): Comparison {
  const both = t + u;
  const linear = n + m - both * signal;
  const root = Math.sqrt(Math.max(0, linear ** 2 + 4 * both * m * signal));
  // The two forms are equal, and each avoids the cancellation that the other has.
  const background = linear >= 0 ? (linear + root) / (2 * both) : (2 * m * signal) / (root - linear);
  const total = Math.max(0, signal + background);
  return {
    misfit: deviance(n, t * total) + deviance(m, u * background),
    difference: n / t - m / u - signal,
    variance: total / t + background / u,
  };
}

/** With fewer counts than this, a point's own background is too noisy to set its weight. */
const ENOUGH_BACKGROUND = 20;
const MAX_NEIGHBOURS = 10;

/**
 * Fitting b to a few counts at each point biases the signal badly. So the difference n/t − m/u gets the variance
 * (s + b)/t + b/u with b from the neighbouring points, which is that of Poisson counts raised by t b (1 + t/u).
 */
function compareOverSparse(n: number, t: number, background: Counts, point: number, signal: number): Comparison {
  const u = background.exposure[point];
  let counts = 0;
  let exposure = 0;
  for (let distance = 1; distance <= MAX_NEIGHBOURS && counts < ENOUGH_BACKGROUND; distance++) {
    counts += (background.counts[point - distance] ?? 0) + (background.counts[point + distance] ?? 0);
    exposure += (background.exposure[point - distance] ?? 0) + (background.exposure[point + distance] ?? 0);
  }
  const level = exposure > 0 ? counts / exposure : background.counts[point] / u;
  const raise = level * (1 + t / u);
  const raised = n - (t * background.counts[point]) / u + t * raise;
  return compareCounts(raised, t, signal + raise, Math.max(LEAST_EXPECTED, (t * t * level) / u));
}

export function compare(observed: Observed, point: number, intensity: number): Comparison {
  if ("values" in observed) {
    const difference = observed.values[point] - intensity;
    const variance = observed.errors[point] ** 2;
    return { misfit: difference ** 2 / variance, difference, variance };
  }
  const { background } = observed;
  const counts = observed.counts[point];
  const exposure = observed.exposure[point];
  if (!background) return compareCounts(counts, exposure, intensity);
  if (background.counts[point] < ENOUGH_BACKGROUND)
    return compareOverSparse(counts, exposure, background, point, intensity);
  return compareOverBackground(counts, exposure, background.counts[point], background.exposure[point], intensity);
}

/** The observed intensities. Counts get the error √max(n, 1), which serves for drawing and for starting a fit. */
export function intensitiesOf(observed: Observed): { values: readonly number[]; errors: readonly number[] } {
  if ("values" in observed) return observed;
  const values = observed.counts.map((counts, i) => counts / observed.exposure[i]);
  const errors = observed.counts.map((counts, i) => Math.sqrt(Math.max(counts, 1)) / observed.exposure[i]);
  if (!observed.background) return { values, errors };
  const background = intensitiesOf(observed.background);
  return {
    values: values.map((value, i) => value - background.values[i]),
    errors: errors.map((error, i) => Math.hypot(error, background.errors[i])),
  };
}
