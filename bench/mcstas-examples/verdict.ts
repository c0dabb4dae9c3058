/** Compares a total of ours with the one that an `%Example` line promises. */

/** The lines give no error, and some have only two digits. So a total agrees if it is within this share of theirs. */
const TOLERANCE = 0.1;

/**
 * Both arguments are shares of the promised total. Noise must make an example neither agree nor differ. So it agrees
 * only if our error is no larger than the tolerance, and differs only if it is two errors beyond the tolerance.
 */
export function verdictOn(ratio: number, error: number): "differs" | "too noisy" | "agrees" {
  const excess = Math.abs(ratio - 1) - TOLERANCE;
  if (excess <= 0 && error <= TOLERANCE) return "agrees";
  // A total of 0, or one that rests on a handful of rays, has no error to go by.
  const isMeasured = error < ratio / 3;
  return isMeasured && excess > 2 * error ? "differs" : "too noisy";
}
