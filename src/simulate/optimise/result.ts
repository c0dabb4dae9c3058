/** What an optimisation has found so far, as plain data and as JSON. */
import { counted, groupDigits, significant } from "../../text/format.ts";
import { jsonHead } from "../formats/json.ts";
import type { Check } from "./check.ts";
import { LOSS, type Limit, type Limits } from "./limits.ts";
import type { Optimisation, Variable } from "./optimisation.ts";
import type { Ending, Generation } from "./search.ts";
import { stageOf, type OptimisationState, type Stage } from "./state.ts";
import { signOf } from "./verdict.ts";

/** A gain counts if it is at least so many standard deviations. */
const SIGNIFICANT = 2;

export interface OptimisedParameter extends Variable {
  /** Absent until a candidate has been a good point. */
  readonly best?: number;
  /** How far it can move, while the others stay, for a loss of 1 %. */
  readonly low?: Limit;
  readonly high?: Limit;
}

export interface OptimisationResult {
  readonly optimisation: Optimisation;
  /** Anything but `done` means that it was stopped, or is still going. */
  readonly stage: Stage;
  readonly ending?: Ending;
  /** It is done, and the check has found that the best values have a merit and meet the constraints. */
  readonly succeeded: boolean;
  readonly parameters: readonly OptimisedParameter[];
  /** The merits to quote, from fresh seeds. */
  readonly check?: Check;
  readonly history: readonly Generation[];
  readonly runs: number;
  readonly trajectories: number;
  readonly warnings: readonly string[];
}

function searchWarnings(optimisation: Optimisation, { search, runs }: OptimisationState): string[] {
  const { precision, maxRuns, trajectories } = optimisation;
  const wanted = `a precision of ${significant(100 * precision)} %`;
  if (search.ending === "nothing")
    return [`none of ${counted(runs, "candidate")} was a good point; of the last: ${search.lastFlaw}`];
  if (search.ending === "runs")
    return [`the search reached its limit of ${counted(maxRuns, "run")} before ${wanted}; raise maxRuns to go further`];
  if (search.ending === "noise")
    return [
      `noise ended the search before ${wanted}; more than ${groupDigits(trajectories)} trajectories would go further`,
    ];
  return [];
}

function limitWarnings({ error = 0 }: Limits): string[] {
  if (error <= LOSS) return [];
  return [`the ranges for a loss of 1 % are rough, as one run has an error of ${significant(100 * error, 2)} %`];
}

function checkWarnings(optimisation: Optimisation, { best, difference, constraints }: Check): string[] {
  const broken = constraints.filter(({ met }) => !met).map(({ condition }) => `the best values break ${condition}`);
  if (!best) return ["with some fresh seeds, the best values have no figure of merit", ...broken];
  if (!difference || signOf(optimisation) * difference.value > SIGNIFICANT * difference.error) return broken;
  return ["the best values are not significantly better than the start", ...broken];
}

export function resultOf(optimisation: Optimisation, state: OptimisationState): OptimisationResult {
  const { search, limits, check, runs, trajectories } = state;
  return {
    optimisation,
    stage: stageOf(state),
    ending: search.ending,
    succeeded: check?.best !== undefined && check.constraints.every(({ met }) => met),
    parameters: optimisation.free.map((variable, i) => ({
      ...variable,
      best: search.best?.values[i],
      low: limits?.probes[2 * i].limit,
      high: limits?.probes[2 * i + 1].limit,
    })),
    check,
    history: search.history,
    runs,
    trajectories,
    warnings: [
      ...optimisation.warnings,
      ...searchWarnings(optimisation, state),
      ...(limits ? limitWarnings(limits) : []),
      ...(check ? checkWarnings(optimisation, check) : []),
    ],
  };
}

/** What `--json` prints for an optimisation. schema/results.schema.json describes it. */
export function optimisationJson({ optimisation, ...found }: OptimisationResult): object {
  const { title, goal, merit, meritUnit, seed, precision } = optimisation;
  return { ...jsonHead("optimisation"), title, goal, merit, unit: meritUnit, seed, precision, ...found };
}
