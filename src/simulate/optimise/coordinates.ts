/** Between the free parameters' values and the coordinates of the search, in which each range is about 1 long. */
import { deviationsOf, fromUnitInterval, intoUnitInterval, type Point, type Strategy } from "../../numerics/cma-es.ts";
import { tidied, type Values, type Variable } from "./optimisation.ts";

/** The first generation's standard deviation. It lets the search reach all of a range from any start. */
export const FIRST_SIGMA = 0.25;
/** Values are rounded to this share of the generation's standard deviation, or finer. */
const ROUNDING = 0.02;

/** A whole number stands for all values that round to it, so its range is wider by a half at each end. */
const rangeOf = ({ min, max, isInteger }: Variable): { low: number; length: number } =>
  isInteger ? { low: min - 0.5, length: max - min + 1 } : { low: min, length: max - min };

export const pointOf = (free: readonly Variable[], values: Values): Point =>
  free.map(rangeOf).map(({ low, length }, i) => fromUnitInterval((values[i] - low) / length));

/** The standard deviation with which each parameter is drawn, in its own unit. */
export const spreadsOf = (free: readonly Variable[], strategy: Strategy): number[] =>
  deviationsOf(strategy).map((deviation, i) => Math.min(deviation, 1) * rangeOf(free[i]).length);

export function valuesAt(free: readonly Variable[], strategy: Strategy, point: Point): Values {
  const spreads = spreadsOf(free, strategy);
  return free.map((variable, i) => {
    const { low, length } = rangeOf(variable);
    return tidied(variable, low + length * intoUnitInterval(point[i]), ROUNDING * spreads[i]);
  });
}
