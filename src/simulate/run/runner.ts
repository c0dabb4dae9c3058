/** The one runner, which single runs, series and the parts of a cluster run all go through. */
import type { Beamline } from "../engine/beamline.ts";
import type { SamplingPlan } from "../engine/plan.ts";
import { REPLICATES } from "../engine/replicates.ts";
import type { SimulationResult } from "../engine/result.ts";
import { chunkCount } from "../engine/tracer.ts";
import type { ChunkRange, WriteStreams } from "./chunk-queue.ts";
import type { Pool } from "./pool.ts";
import { PrecisionWatch, type PrecisionGoal } from "./precision.ts";
import { Run } from "./run.ts";
import { Scheduler, WHOLE_RUNS_IN_HAND, type Traced, type TraceOptions } from "./scheduler.ts";
import { checkpoints, demandExtensible, type StopRule } from "./stopping.ts";
import { withStreams, type StreamSink } from "./streams.ts";

/** A run that takes one thread less than this goes to one thread whole, as sharing it would cost more than it saves. */
const SHORT_RUN_SECONDS = 0.2;

export interface Progress {
  /** From 0 to 1, of the nominal number of trajectories, or of the number that a precision is expected to need. */
  readonly fraction: number;
  readonly trajectories: number;
  readonly seconds: number;
  /** The results so far, scaled to the whole run. */
  snapshot(): SimulationResult;
}

export interface SeriesProgress {
  /** From 0 to 1, of the runs that were to be traced. */
  readonly fraction: number;
  readonly trajectories: number;
  readonly seconds: number;
  /** Runs that have ended, and all that are to. */
  readonly ended: number;
  readonly runs: number;
}

export interface SingleRun {
  readonly openStream: (name: string) => StreamSink;
  readonly stopWhen?: StopRule;
  readonly goal?: PrecisionGoal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Many runs, each of which is built only when its turn comes, so that few are in memory at once. */
export interface RunList {
  /** Each run's number of chunks is infinite if its rays come from a file. */
  readonly runs: readonly { readonly index: number; readonly chunks: number }[];
  build(index: number): Beamline;
  openStream(index: number, name: string): StreamSink;
  /** Runs may end in another order than they began. One that is stopped does not end. */
  finished(index: number, result: SimulationResult): void;
  failed(index: number, error: unknown): void;
  readonly stopWhen?: StopRule;
  readonly goal?: PrecisionGoal;
  readonly onProgress?: (progress: SeriesProgress) => void;
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

export class Runner {
  readonly #pool: Pool;
  readonly #signal: AbortSignal | undefined;
  readonly #scheduler: Scheduler;
  /** What a chunk of the last run cost one thread. It is infinite before that, and if no worker could do that run alone. */
  #secondsPerChunk = Infinity;

  constructor(pool: Pool, signal?: AbortSignal) {
    this.#pool = pool;
    this.#signal = signal;
    this.#scheduler = new Scheduler(pool, signal);
  }

  /** Traces some of a run's chunks, and leaves the sums in its tallies. */
  async trace(run: Run, options: TraceOptions): Promise<Traced> {
    // The other threads start while this one does the pilot run.
    if (!run.localModule && options.ranges.some(({ start, end }) => end - start > 1)) this.#pool.workers();
    await run.plan(() => this.#pool.pause(), this.#signal);
    return this.#scheduler.trace(run, options);
  }

  /** Does only the pilot run, whose plan similar beamlines can adopt. After a stop there may be none. */
  async plan(beamline: Beamline): Promise<SamplingPlan | undefined> {
    await new Run(beamline).plan(() => this.#pool.pause(), this.#signal);
    return beamline.sampler.plan;
  }

  /** Does one run on all threads. */
  run(beamline: Beamline, options: SingleRun): Promise<SimulationResult> {
    return this.#run(beamline, options, false);
  }

  /** Does long runs one after another on all threads, and short ones side by side. A failure ends only its own run. */
  async runAll(list: RunList): Promise<void> {
    const start = performance.now();
    // Progress counts chunks, or runs if some number of chunks is unknown.
    const countsChunks = list.runs.every(({ chunks }) => chunks < Infinity);
    const work = countsChunks ? list.runs.reduce((sum, { chunks }) => sum + chunks, 0) : list.runs.length;
    const done = { work: 0, runs: 0, trajectories: 0 };
    const report = (moreWork: number, moreTrajectories: number): void =>
      list.onProgress?.({
        fraction: Math.min(1, (done.work + moreWork) / work),
        trajectories: done.trajectories + moreTrajectories,
        seconds: secondsSince(start),
        ended: done.runs,
        runs: list.runs.length,
      });
    const runOne = async (index: number, ownWork: number, whole: boolean): Promise<void> => {
      const options: SingleRun = {
        openStream: (name) => list.openStream(index, name),
        stopWhen: list.stopWhen,
        goal: list.goal,
        onProgress: whole ? undefined : ({ fraction, trajectories }) => report(fraction * ownWork, trajectories),
      };
      try {
        const result = await this.#run(list.build(index), options, whole);
        if (result.partial) return;
        done.trajectories += result.trajectories;
        list.finished(index, result);
      } catch (error) {
        list.failed(index, error);
      }
      done.work += ownWork;
      done.runs++;
      report(0, 0);
    };

    let next = 0;
    const goesOn = (): boolean => next < list.runs.length && !this.#signal?.aborted;
    const nextIsShort = (): boolean => goesOn() && list.runs[next].chunks * this.#secondsPerChunk < SHORT_RUN_SECONDS;
    const runNext = (whole: boolean): Promise<void> => {
      const { index, chunks } = list.runs[next++];
      return runOne(index, countsChunks ? chunks : 1, whole);
    };
    const runShortOnes = async (): Promise<void> => {
      while (nextIsShort()) await runNext(true);
    };
    while (goesOn()) {
      // As many short runs are open at once as the threads can hold.
      const open = nextIsShort() ? 1 + WHOLE_RUNS_IN_HAND * this.#pool.workers().length : 0;
      await (open > 0 ? Promise.all(Array.from({ length: open }, runShortOnes)) : runNext(false));
    }
  }

  async #run(beamline: Beamline, options: SingleRun, whole: boolean): Promise<SimulationResult> {
    const { openStream, goal, onProgress } = options;
    const watch = goal && new PrecisionWatch(goal, Number(beamline.supply));
    const stopWhen = watch?.isDone ?? options.stopWhen;
    if (stopWhen) demandExtensible(beamline);
    const start = performance.now();
    const run = new Run(beamline);
    if (run.localModule && this.#pool.workers().length > 0)
      beamline.warnings.push({ message: `module ${run.localModule} declares no url, so one thread traces all` });
    let threadSeconds = 0;
    // A whole run may have waited for its thread, which is no part of its time.
    const seconds = (): number => (whole ? threadSeconds : secondsSince(start));
    const fraction = (): number => watch?.fractionAfter(beamline.progress[0]) ?? run.fraction;
    const onTaskDone = (): void =>
      onProgress?.({
        fraction: fraction(),
        trajectories: beamline.progress[0],
        seconds: seconds(),
        snapshot: () => ({ ...run.result(false, seconds()), ...(watch && { fraction: fraction() }) }),
      });
    const trace = async (ranges: readonly ChunkRange[], write: WriteStreams): Promise<Traced> => {
      const hasBegun = !whole && !this.#signal?.aborted;
      const traced = await this.trace(run, { ranges, whole, write, onTaskDone, hasBegun });
      threadSeconds += traced.threadSeconds;
      return traced;
    };
    const complete = await withStreams(beamline, openStream, async (write) => {
      if (!stopWhen) return trace(run.nominalRanges, write);
      let traced = 0;
      // Errors from replicates are best when all of them are equally long.
      const step = watch || beamline.sampler.whyPlain === undefined ? REPLICATES : 1;
      for (const end of checkpoints(step)) {
        const range = { start: traced, end };
        const { complete } = await trace(
          run.members.map(() => range),
          write,
        );
        if (!complete || stopWhen(run.result(true, seconds()))) return { complete };
        traced = end;
      }
      return { complete: true };
    });
    // Per nominal chunk, so that the estimate also holds for runs that go on beyond theirs.
    const chunks = chunkCount(beamline);
    const suitsWorker = !run.localModule && beamline.streams.length === 0 && chunks < Infinity;
    this.#secondsPerChunk = suitsWorker ? threadSeconds / chunks : Infinity;
    const result = run.result(complete, seconds());
    return watch ? watch.conclude(result) : result;
  }
}
