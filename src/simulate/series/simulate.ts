/** A series in memory, for programs and the workbench. `beamtime/node` has the same with files, and resumes. */
import { aSeries, simulateOptions } from "../run/arguments.ts";
import { InputError } from "../../text/errors.ts";
import type { Beamline } from "../engine/beamline.ts";
import { filesInMemory } from "../engine/input-files.ts";
import type { SimulationResult } from "../engine/result.ts";
import { summarise } from "../engine/summary.ts";
import { chunkCount } from "../engine/tracer.ts";
import { SINGLE_THREAD, type Pool } from "../run/pool.ts";
import { goalOf } from "../run/precision.ts";
import { Runner, type SeriesProgress } from "../run/runner.ts";
import { assemble, runSettingsOf, type SimulateOptions } from "../run/simulate.ts";
import { NOWHERE } from "../run/streams.ts";
import { checkColumns } from "./columns.ts";
import { findMonitor, monitorsOf, summariseMonitor, type MonitorSummary } from "./moments.ts";
import { failedRun, finishedRun, overlaidRuns, spectraOf } from "./outcome.ts";
import type { Outcome, SeriesResult, Spectra } from "./outcome.ts";
import { checkRuns, instrumentOf, moduleNamesOf, type Series } from "./series.ts";

export interface SeriesOptions extends Omit<SimulateOptions, "onProgress"> {
  readonly onProgress?: (progress: SeriesProgress) => void;
  /** Called as each run ends, with the series so far, and with the run's whole result unless it failed. */
  readonly onRun?: (soFar: SeriesResult, index: number, result?: SimulationResult) => void;
}

/** An option that overrides what is varied would make the runs all alike. */
function demandNoOverride(series: Series, { seed, trajectories, sampling, favour }: SeriesOptions): void {
  const { base, varied } = series;
  const variesSeed =
    "pipe" in base ? base.flags.some(({ flag }) => flag === "--Z") : base.targets.flat().includes("seed");
  if (seed !== undefined && variesSeed) throw new InputError("the series varies the seed, so no other can be given");
  for (const [name, given] of Object.entries({ sampling, favour }))
    if (given !== undefined && varied.some(({ label }) => label.toLowerCase() === name))
      throw new InputError(`the series varies "${name}", so no other value can be given`);
  if (trajectories !== undefined && varied.some(({ label }) => /\.trajectories\s*(,|$)/i.test(label)))
    throw new InputError("the series varies the number of trajectories, so no other can be given");
}

/**
 * Builds every run, shows it to `inspect` with its still empty result, and gives each one's number of chunks. An
 * InputError lists all that is wrong.
 */
export function checkSeries(
  series: Series,
  options: SeriesOptions,
  build: (index: number) => Beamline,
  inspect?: (index: number, beamline: Beamline, empty: SimulationResult) => void,
): number[] {
  demandNoOverride(series, options);
  const monitors = new Map<string, MonitorSummary>();
  const chunks: number[] = [];
  checkRuns(series, (_run, index) => {
    const beamline = build(index);
    const empty = summarise(beamline, false, 0);
    for (const monitor of monitorsOf(empty))
      if (!monitors.has(monitor.key)) monitors.set(monitor.key, summariseMonitor(monitor));
    chunks.push(chunkCount(beamline));
    inspect?.(index, beamline, empty);
  });
  if (series.best !== undefined) findMonitor([...monitors.values()], series.best, moduleNamesOf(series));
  checkColumns(series, [...monitors.values()]);
  return chunks;
}

/** Trajectory files are not kept. A run that fails leaves the others' results. */
export async function runSeriesInMemory(series: Series, pool: Pool, options: SeriesOptions): Promise<SeriesResult> {
  aSeries(series, "series");
  simulateOptions(options, "options");
  const { signal, stopWhen, onProgress, onRun } = options;
  const files = filesInMemory(options.files);
  const build = (index: number): Beamline =>
    assemble(instrumentOf(series, series.runs[index]), files, { ...runSettingsOf(options), stopWhen });
  const runs = checkSeries(series, options, build).map((chunks, index) => ({ index, chunks }));
  const outcomes = series.runs.map((): Outcome => ({ status: "waiting" }));
  const overlaid = new Map<number, Spectra>();
  const shown = overlaidRuns(series);
  const finished = (index: number, result: SimulationResult): void => {
    outcomes[index] = finishedRun(result);
    if (shown.includes(index)) overlaid.set(index, spectraOf(result));
    onRun?.({ series, outcomes, overlaid }, index, result);
  };
  const failed = (index: number, error: unknown): void => {
    outcomes[index] = failedRun(error);
    onRun?.({ series, outcomes, overlaid }, index);
  };
  await new Runner(pool, signal).runAll({
    runs,
    build,
    openStream: () => NOWHERE,
    finished,
    failed,
    stopWhen,
    goal: goalOf(options),
    onProgress,
  });
  return { series, outcomes, overlaid };
}

/** Checks every run, and then traces them in this thread. */
export const simulateSeries = (series: Series, options: SeriesOptions = {}): Promise<SeriesResult> =>
  runSeriesInMemory(series, SINGLE_THREAD, options);
