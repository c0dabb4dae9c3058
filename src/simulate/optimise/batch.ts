/** The runs that an optimisation asks for at one time, and how they are traced. */
import { Random } from "../../physics/random.ts";
import { InputError } from "../../text/errors.ts";
import type { Beamline } from "../engine/beamline.ts";
import type { InputFiles } from "../engine/input-files.ts";
import type { SamplingPlan } from "../engine/plan.ts";
import { CHUNK_SIZE } from "../engine/rays.ts";
import type { Runner, SeriesProgress } from "../run/runner.ts";
import { assemble } from "../run/simulate.ts";
import { NOWHERE } from "../run/streams.ts";
import { attempt } from "../document/lazy.ts";
import { failedRun, finishedRun, type Outcome } from "../series/outcome.ts";
import { instrumentAt, type Optimisation, type Values } from "./optimisation.ts";

export interface Candidate {
  readonly values: Values;
  readonly seed: number;
  /** The index of the candidate whose pilot run makes the sampling plan for this one. */
  readonly pilot: number;
}

/** Plain JSON. Its runs do not depend on each other, and may be traced in any order and anywhere. */
export interface Batch {
  /** For each run. */
  readonly trajectories: number;
  readonly candidates: readonly Candidate[];
}

const PURPOSES = ["search", "limits", "check"] as const;

/** The `n`th seed for a purpose. Its remainder by 3 tells the purpose, so the check cannot meet a seed of the search. */
export function seedFor({ seed }: Optimisation, purpose: (typeof PURPOSES)[number], n: number): number {
  const kind = PURPOSES.indexOf(purpose);
  return PURPOSES.length * Math.floor(new Random(seed, kind + 1, n).next() * 2 ** 30) + kind;
}

export function buildCandidate(optimisation: Optimisation, batch: Batch, index: number, files: InputFiles): Beamline {
  const { values, seed } = batch.candidates[index];
  const { source, ...instrument } = instrumentAt(optimisation, values, files);
  return assemble(instrument, files, { seed, trajectories: batch.trajectories });
}

/** A plan fits every beamline whose modules draw and split in the same places. */
const shapeOf = ({ sampler }: Beamline): string =>
  JSON.stringify([
    sampler.whyPlain,
    sampler.draws.map(({ module, dimensions }) => [module, dimensions]),
    sampler.copiers.map(({ module }) => module),
  ]);

export interface BatchOptions {
  readonly files: InputFiles;
  readonly runner: Runner;
  /** The indices of the candidates to trace; by default all. The others are left waiting. */
  readonly only?: readonly number[];
  readonly onProgress?: (progress: SeriesProgress) => void;
}

/**
 * Gives each candidate's outcome: failed if it cannot be built, and waiting if the runner was stopped first. Candidates
 * share a sampling plan. That saves their pilot runs, and lets one seed give them all the same rays.
 */
export async function traceBatch(optimisation: Optimisation, batch: Batch, options: BatchOptions): Promise<Outcome[]> {
  const { candidates, trajectories } = batch;
  const { files, runner, only = [...candidates.keys()], onProgress } = options;
  const plans = new Map<number, { shape: string; plan?: SamplingPlan }>();
  for (const pilot of new Set(only.map((index) => candidates[index].pilot))) {
    const beamline = attempt(() => buildCandidate(optimisation, batch, pilot, files)).value;
    if (!beamline || beamline.sampler.whyPlain !== undefined) continue;
    const plan = await runner.plan(beamline);
    // Each candidate finds the automatic limits of its own monitors.
    plans.set(pilot, { shape: shapeOf(beamline), plan: plan && { ...plan, ranges: undefined } });
  }

  const outcomes = candidates.map((): Outcome => ({ status: "waiting" }));
  let fault: unknown;
  await runner.runAll({
    runs: only.map((index) => ({ index, chunks: Math.ceil(trajectories / CHUNK_SIZE) })),
    build(index) {
      const beamline = buildCandidate(optimisation, batch, index, files);
      const shared = plans.get(candidates[index].pilot);
      if (shared?.shape === shapeOf(beamline)) beamline.sampler.adopt(shared.plan);
      return beamline;
    },
    openStream: () => NOWHERE,
    finished: (index, result) => void (outcomes[index] = finishedRun(result)),
    failed(index, error) {
      // Anything else, such as a thread that has died, says nothing about the candidate.
      if (error instanceof InputError) outcomes[index] = failedRun(error);
      else fault ??= error;
    },
    onProgress,
  });
  if (fault !== undefined) throw fault;
  return outcomes;
}
