/** An optimisation in memory, for programs and the workbench. `beamtime/node` has the same with files, and resumes. */
import type { ResolvedInstrument } from "../document/document.ts";
import { filesInMemory, type InputFiles } from "../engine/input-files.ts";
import { anInstrument, optimiseOptions } from "../run/arguments.ts";
import { SINGLE_THREAD, type Pool } from "../run/pool.ts";
import { Runner } from "../run/runner.ts";
import type { SimulateOptions } from "../run/simulate.ts";
import type { Outcome } from "../series/outcome.ts";
import { traceBatch, type Batch } from "./batch.ts";
import { defineOptimisation, type OptimiseSettings } from "./define.ts";
import type { Optimisation } from "./optimisation.ts";
import { resultOf, type OptimisationResult } from "./result.ts";
import { ask, startState, tell, type OptimisationState } from "./state.ts";

export interface OptimiseOptions extends OptimiseSettings, Pick<SimulateOptions, "files" | "signal"> {
  /** Called after each batch of runs, with the result so far. */
  readonly onProgress?: (soFar: OptimisationResult) => void;
}

/** Gives the outcomes of a batch's candidates. If any is still waiting, the optimisation stops before that batch. */
export type BatchTracer = (batch: Batch) => Promise<readonly Outcome[]>;

/** Traces all batches with one runner, which thereby learns whether runs are short enough to go side by side. */
export function tracerOn(pool: Pool, optimisation: Optimisation, files: InputFiles, signal?: AbortSignal): BatchTracer {
  const runner = new Runner(pool, signal);
  return (batch) => traceBatch(optimisation, batch, { files, runner });
}

/** Asks and tells from the given state on, until all is done or a batch is left unfinished. */
export async function advance(
  optimisation: Optimisation,
  from: OptimisationState,
  trace: BatchTracer,
  onState?: (state: OptimisationState) => void,
): Promise<OptimisationState> {
  let state = from;
  for (let batch = ask(optimisation, state); batch; batch = ask(optimisation, state)) {
    const outcomes = await trace(batch);
    if (outcomes.some(({ status }) => status === "waiting")) break;
    state = tell(optimisation, state, outcomes);
    onState?.(state);
  }
  return state;
}

/** Seeks the best values of an instrument's free parameters, in this thread. */
export async function optimise(
  instrument: ResolvedInstrument,
  options: OptimiseOptions = {},
): Promise<OptimisationResult> {
  anInstrument(instrument, "instrument");
  optimiseOptions(options, "options");
  const files = filesInMemory(options.files);
  const optimisation = defineOptimisation(instrument, files, options);
  const trace = tracerOn(SINGLE_THREAD, optimisation, files, options.signal);
  const state = await advance(optimisation, startState(optimisation), trace, (own) =>
    options.onProgress?.(resultOf(optimisation, own)),
  );
  return resultOf(optimisation, state);
}
