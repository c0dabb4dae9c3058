/** The final check: the start and the best values on seeds that the search has never seen. */
import type { Estimate } from "../series/moments.ts";
import { seedFor, type Batch } from "./batch.ts";
import { startOf, type Optimisation, type Values } from "./optimisation.ts";
import { estimateOf, meanOf } from "./statistics.ts";
import type { Verdict } from "./verdict.ts";

/** An error from the scatter of so many results is itself uncertain by 18 %. */
export const CHECK_SEEDS = 16;
/** A constraint counts as broken if it is exceeded by more than so many standard deviations. */
const SIGNIFICANT = 2;

export interface ConstraintCheck {
  readonly condition: string;
  /** The difference between its two sides at the best values, which is negative if there is room to spare. */
  readonly excess?: Estimate;
  readonly met: boolean;
}

/** A merit is absent if it has no value with some seed, as for the width of a beam that is not there. */
export interface Check {
  readonly seeds: number;
  /** For each run. */
  readonly trajectories: number;
  readonly start?: Estimate;
  readonly best?: Estimate;
  /** Best minus start, and best over start. The ratio is absent unless both are above 0. */
  readonly difference?: Estimate;
  readonly ratio?: Estimate;
  readonly constraints: readonly ConstraintCheck[];
}

/** The runs of the start come first, and those of the best values follow with the same seeds. */
export function askCheck(optimisation: Optimisation, best: Values, trajectories: number): Batch {
  const candidates = [startOf(optimisation), best].flatMap((values, side) =>
    Array.from({ length: CHECK_SEEDS }, (_, n) => ({
      values,
      seed: seedFor(optimisation, "check", n),
      pilot: side * CHECK_SEEDS,
    })),
  );
  return { trajectories, candidates };
}

function valuesOf(estimates: readonly (Estimate | undefined)[]): number[] | undefined {
  const values = estimates.flatMap((own) => own?.value ?? []);
  return values.length === estimates.length ? values : undefined;
}

/** For R = B/A from pairs (a, b), the error is that of the mean of (b − R·a)/A, which allows for their correlation. */
function ratioOf(before: readonly number[], after: readonly number[]): Estimate | undefined {
  const start = meanOf(before);
  const value = meanOf(after) / start;
  if (!(start > 0 && value > 0)) return undefined;
  return { value, error: estimateOf(after.map((own, n) => (own - value * before[n]) / start)).error };
}

export function tellCheck(optimisation: Optimisation, trajectories: number, verdicts: readonly Verdict[]): Check {
  const ofBest = verdicts.slice(CHECK_SEEDS);
  const before = valuesOf(verdicts.slice(0, CHECK_SEEDS).map(({ merit }) => merit));
  const after = valuesOf(ofBest.map(({ merit }) => merit));
  const constraints = optimisation.constraints.map(({ condition }, k): ConstraintCheck => {
    const values = valuesOf(ofBest.map(({ excesses }) => excesses[k]));
    const excess = values && estimateOf(values);
    return { condition, excess, met: excess !== undefined && excess.value <= SIGNIFICANT * excess.error };
  });
  return {
    seeds: CHECK_SEEDS,
    trajectories,
    start: before && estimateOf(before),
    best: after && estimateOf(after),
    difference: before && after && estimateOf(after.map((own, n) => own - before[n])),
    ratio: before && after && ratioOf(before, after),
    constraints,
  };
}
