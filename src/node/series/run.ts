/** Series on all cores, with files. */
import { Conductor, type Programme } from "../../simulate/series/conductor.ts";
import type { SeriesResult } from "../../simulate/series/outcome.ts";
import type { Series } from "../../simulate/series/series.ts";
import type { RunInstrumentOptions } from "../simulate/run.ts";
import { withThreads } from "../simulate/threads.ts";
import { SeriesFolder } from "./folder.ts";
import { loadSeries } from "./load.ts";
import { buildRun, planSeries, workOf } from "./plan.ts";

export interface RunSeriesOptions
  extends
    Pick<RunInstrumentOptions, "seed" | "trajectories" | "threads" | "folder" | "figures" | "log" | "signal">,
    Pick<Programme, "onProgress"> {
  /** The folder for all files. Runs that it already holds are not done again. */
  readonly out: string;
  /** Does them again all the same. */
  readonly restart?: boolean;
}

export interface SeriesOnDisk extends SeriesResult {
  /** How many runs the folder held already. */
  readonly resumed: number;
}

/** Writes what the runs have in common. */
export async function finishSeries(
  folder: SeriesFolder,
  { out, figures = ["svg", "png"], log }: Pick<RunSeriesOptions, "out" | "figures" | "log">,
): Promise<SeriesResult> {
  const result = folder.close();
  if (figures.length > 0) await (await import("./figures.ts")).writeSeriesFigures(result, out, figures, log);
  return result;
}

/** Checks every run of a series, or of the file at that path, and then traces those that are not yet done. */
export async function runSeries(given: Series | string, options: RunSeriesOptions): Promise<SeriesOnDisk> {
  const { out, threads, restart, signal, onProgress } = options;
  const series = typeof given === "string" ? loadSeries(given) : given;
  const { folder, resumed } = await withThreads(threads, async (pool) => {
    // The other threads start while this one checks.
    pool.helpers();
    const plan = planSeries(workOf(series, options), out);
    const own = new SeriesFolder(plan, out, restart);
    own.sweep();
    const runs = plan.chunks.flatMap((chunks, index) => (own.isDone(index) ? [] : { index, chunks }));
    const programme: Programme = {
      runs,
      build: (index) => buildRun(plan, index),
      openStream: (index, name) => own.openStream(index, name),
      finished: (index, result) => own.keep(index, result),
      failed: (index, error) => own.fail(index, error),
      signal,
      onProgress,
    };
    await new Conductor(programme, pool).run();
    return { folder: own, resumed: series.runs.length - runs.length };
  });
  return { ...(await finishSeries(folder, options)), resumed };
}
