/** The few statistics that an optimisation takes of its runs. */
import type { Estimate } from "../series/moments.ts";

export const meanOf = (values: readonly number[]): number => values.reduce((sum, own) => sum + own, 0) / values.length;

/** The standard deviation of a sample of two or more. */
export function scatterOf(values: readonly number[]): number {
  const mean = meanOf(values);
  return Math.sqrt(values.reduce((sum, own) => sum + (own - mean) ** 2, 0) / (values.length - 1));
}

/** The mean of independent results, with the error that their scatter gives. */
export const estimateOf = (values: readonly number[]): Estimate => ({
  value: meanOf(values),
  error: scatterOf(values) / Math.sqrt(values.length),
});
