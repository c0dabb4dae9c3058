/** Series on all cores, with files. */
import { aSeries } from "../../simulate/run/arguments.ts";
import { goalOf } from "../../simulate/run/precision.ts";
import type { RunSettings } from "../../simulate/run/simulate.ts";
import { Runner, type RunList } from "../../simulate/run/runner.ts";
import type { SeriesResult } from "../../simulate/series/outcome.ts";
import type { Series } from "../../simulate/series/series.ts";
import type { Problem } from "../../text/errors.ts";
import { runSeriesOptions } from "../arguments.ts";
import { withOutputFolder, type OutputFolder } from "../output/folder.ts";
import { REPORT_FILE } from "../simulate/results.ts";
import type { RunInstrumentOptions } from "../simulate/run.ts";
import { withThreads } from "../simulate/threads.ts";
import { SeriesFolder } from "./folder.ts";
import { loadSeries } from "./load.ts";
import { buildRun, planSeries, protectNexusFile, workOf } from "./plan.ts";

export interface RunSeriesOptions
  extends
    RunSettings,
    Pick<RunInstrumentOptions, "threads" | "folder" | "figures" | "log" | "nexus" | "signal">,
    Pick<RunList, "onProgress"> {
  /** The folder for all files. Runs that it already holds are not done again. */
  readonly out: string;
  /** Does them again all the same. */
  readonly restart?: boolean;
}

export interface SeriesOnDisk extends SeriesResult {
  /** How many runs the folder held already. */
  readonly resumed: number;
  /** What the user should know of the folder: files that were moved aside, or are left from before. */
  readonly folderWarnings?: readonly Problem[];
}

/** Writes what the runs have in common. */
export async function finishSeries(
  folder: SeriesFolder,
  out: OutputFolder,
  { figures = ["svg", "png"], log, nexus }: Pick<RunSeriesOptions, "figures" | "log" | "nexus">,
): Promise<Omit<SeriesOnDisk, "resumed">> {
  const result = { ...folder.close(), folderWarnings: folder.warnings };
  if (nexus) await folder.writeNexus(result);
  out.warnOfLeftovers();
  out.warnOfUnlisted([REPORT_FILE, "series.svg", "series.png", "series.pdf"]);
  if (figures.length > 0) await (await import("./figures.ts")).writeSeriesFigures(result, out, figures, log);
  return result;
}

/** Checks every run of a series, or of the file at that path, and then traces those that are not yet done. */
export async function runSeries(given: Series | string, options: RunSeriesOptions): Promise<SeriesOnDisk> {
  if (typeof given !== "string") aSeries(given, "series");
  runSeriesOptions(options, "options");
  const { out, threads, restart, signal, onProgress } = options;
  const series = typeof given === "string" ? loadSeries(given) : given;
  return withThreads(threads, async (pool) => {
    // The other threads start while this one checks.
    pool.workers();
    const plan = planSeries(workOf(series, options), out);
    if (options.nexus) protectNexusFile(plan, out);
    const [result, folderWarnings] = await withOutputFolder(out, "series", async (owner) => {
      const folder = new SeriesFolder(plan, owner, restart);
      const runs = plan.chunks.flatMap((chunks, index) => (folder.isDone(index) ? [] : { index, chunks }));
      await new Runner(pool, signal).runAll({
        runs,
        build: (index) => buildRun(plan, index),
        openStream: (index, name) => folder.openStream(index, name),
        finished: (index, result) => folder.keep(index, result),
        failed: (index, error) => folder.fail(index, error),
        goal: goalOf(plan),
        onProgress,
      });
      await pool.close();
      return { ...(await finishSeries(folder, owner, options)), resumed: series.runs.length - runs.length };
    });
    return { ...result, folderWarnings: [...(result.folderWarnings ?? []), ...folderWarnings] };
  });
}
