/**
 * An optimisation as a state that is asked for a batch of runs, and told their outcomes. Both steps are pure functions
 * and the state is plain JSON, so it can be stored after any batch, and the runs can be traced anywhere.
 */
import type { Outcome } from "../series/outcome.ts";
import type { Batch } from "./batch.ts";
import { askCheck, tellCheck, type Check } from "./check.ts";
import { askLimits, openProbes, startLimits, tellLimits, type Limits } from "./limits.ts";
import type { Optimisation } from "./optimisation.ts";
import { askSearch, startSearch, tellSearch, type Search } from "./search.ts";
import { verdictOn } from "./verdict.ts";

export type Stage = "search" | "limits" | "check" | "done";

export interface OptimisationState {
  readonly search: Search;
  /** Present once the search has ended with a good point. */
  readonly limits?: Limits;
  readonly check?: Check;
  /** Of all stages so far. */
  readonly runs: number;
  readonly trajectories: number;
}

export const startState = (optimisation: Optimisation): OptimisationState => ({
  search: startSearch(optimisation),
  runs: 0,
  trajectories: 0,
});

export function stageOf({ search, limits, check }: OptimisationState): Stage {
  if (!search.ending) return "search";
  if (!limits || check) return "done";
  return openProbes(limits).length > 0 ? "limits" : "check";
}

/** The runs that are needed next; undefined once all is done. */
export function ask(optimisation: Optimisation, state: OptimisationState): Batch | undefined {
  const { search, limits } = state;
  const stage = stageOf(state);
  if (stage === "search") return askSearch(optimisation, search);
  if (!limits || stage === "done") return undefined;
  if (stage === "limits") return askLimits(optimisation, limits);
  // A search that was cut short may still have few rays, which would not do for its check.
  return askCheck(optimisation, limits.best, search.ending === "runs" ? limits.trajectories : search.trajectories);
}

/** The state after the batch that `ask` gives. `outcomes` has one for each candidate, either done or failed. */
export function tell(
  optimisation: Optimisation,
  state: OptimisationState,
  outcomes: readonly Outcome[],
): OptimisationState {
  const batch = ask(optimisation, state);
  if (batch?.candidates.length !== outcomes.length || outcomes.some(({ status }) => status === "waiting"))
    throw new Error("an optimisation must be told the outcome of every run that it has asked for");
  const verdicts = batch.candidates.map(({ values }, i) => verdictOn(optimisation, values, outcomes[i]));
  const traced = outcomes.filter(({ status }) => status === "done").length * batch.trajectories;
  const counted = { ...state, runs: state.runs + outcomes.length, trajectories: state.trajectories + traced };
  if (stageOf(state) === "check") return { ...counted, check: tellCheck(optimisation, batch.trajectories, verdicts) };
  if (state.limits) return { ...counted, limits: tellLimits(optimisation, state.limits, verdicts) };

  const search = tellSearch(optimisation, state.search, verdicts);
  if (!search.ending || !search.best) return { ...counted, search };
  const last = search.history[search.history.length - 1];
  return { ...counted, search, limits: startLimits(optimisation, search.best.values, last) };
}
