/** Single runs, series and optimisations, one at a time, which the page can look in on and stop. */
import { attempt } from "../../../simulate/document/lazy.ts";
import { filesInMemory } from "../../../simulate/engine/input-files.ts";
import type { SimulationResult } from "../../../simulate/engine/result.ts";
import { moduleFiles } from "../../../simulate/formats/vitess/run-files.ts";
import { bestFile, type BestFile } from "../../../simulate/optimise/best-file.ts";
import { defineOptimisation } from "../../../simulate/optimise/define.ts";
import { advance, tracerOn } from "../../../simulate/optimise/optimise.ts";
import { resultOf, type OptimisationResult } from "../../../simulate/optimise/result.ts";
import { startState, type OptimisationState } from "../../../simulate/optimise/state.ts";
import type { SeriesProgress } from "../../../simulate/run/runner.ts";
import {
  prepare,
  runBeamline,
  type Progress,
  type ResultInMemory,
  type RunSettings,
} from "../../../simulate/run/simulate.ts";
import { sinkInMemory, type StreamSink } from "../../../simulate/run/streams.ts";
import type { SeriesResult } from "../../../simulate/series/outcome.ts";
import { scanSeries } from "../../../simulate/series/scan.ts";
import { instrumentOf } from "../../../simulate/series/series.ts";
import { checkSeries, runSeriesInMemory, type SeriesOptions } from "../../../simulate/series/simulate.ts";
import { InputError } from "../../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE } from "../../../text/workbench-protocol.ts";
import type { Setup } from "../work.ts";
import { poolOf } from "./pool.ts";
import { withInputs } from "./inputs.ts";

export interface RunRequest {
  readonly setup: Setup;
  readonly threads: number;
  readonly settings: RunSettings;
  /** In s. */
  readonly timeLimit?: number;
}

export interface Glimpse {
  readonly result: SimulationResult;
}

export interface SeriesGlimpse {
  /** Once a run has ended. */
  readonly result?: SeriesResult;
  readonly progress?: SeriesProgress;
}

export interface SeriesEnd extends SeriesGlimpse {
  /** What the modules of each run wrote, as RUN_FILE. */
  readonly files: Readonly<Record<string, string>>;
  readonly note?: string;
}

export interface OptimisationGlimpse {
  readonly result: OptimisationResult;
  readonly seconds: number;
}

export interface OptimisationEnd extends OptimisationGlimpse {
  /** The text of the best instrument, unless no candidate was a good point. */
  readonly best?: BestFile;
  /** The input files, which the best instrument needs beside it. */
  readonly inputFiles: Readonly<Record<string, Uint8Array>>;
}

interface Job {
  readonly stopper: AbortController;
  glimpse?: () => Glimpse;
  series?: SeriesGlimpse;
  optimisation?: () => OptimisationGlimpse;
}

let current: Job | undefined;

export const glimpse = (): Glimpse | undefined => current?.glimpse?.();
export const glimpseSeries = (): SeriesGlimpse | undefined => current?.series;
export const glimpseOptimisation = (): OptimisationGlimpse | undefined => current?.optimisation?.();
export const stop = (): void => current?.stopper.abort();

async function asJob<Result>({ timeLimit }: RunRequest, body: (job: Job) => Promise<Result>): Promise<Result> {
  if (current) throw new Error("another run is still going");
  current = { stopper: new AbortController() };
  const timer = timeLimit === undefined ? undefined : setTimeout(stop, 1000 * timeLimit);
  try {
    return await body(current);
  } finally {
    clearTimeout(timer);
    current = undefined;
  }
}

function limitedSink(files: Record<string, Uint8Array>, name: string): StreamSink {
  const sink = sinkInMemory(files, name);
  let size = 0;
  const write = (bytes: Uint8Array): void | Promise<void> => {
    if ((size += bytes.length) <= MAX_TRANSFER_BYTES) return sink.write(bytes);
    throw new InputError(`${TOO_LARGE} in a browser; use the command line`, { file: name });
  };
  return { ...sink, write };
}

const foundAmong = (read: ReadonlyMap<string, Uint8Array | undefined>): Record<string, Uint8Array> =>
  Object.fromEntries([...read].flatMap(([name, content]) => (content ? [[name, content]] : [])));

export const run = (request: RunRequest): Promise<ResultInMemory> =>
  asJob(request, async (job) => {
    const { setup, threads, settings } = request;
    const beamline = await withInputs(setup, (instrument, inputs) => prepare(instrument, inputs, settings));
    const trajectoryFiles: Record<string, Uint8Array> = {};
    const host = { pool: poolOf(threads), openStream: (name: string) => limitedSink(trajectoryFiles, name) };
    const onProgress = ({ snapshot }: Progress): void => void (job.glimpse = () => ({ result: snapshot() }));
    return {
      ...(await runBeamline(beamline, host, { ...settings, signal: job.stopper.signal, onProgress })),
      trajectoryFiles,
    };
  });

export const runSeries = (request: RunRequest): Promise<SeriesEnd> =>
  asJob(request, async (job) => {
    const { setup, threads, settings } = request;
    const read = new Map<string, Uint8Array | undefined>();
    const series = await withInputs(
      setup,
      (instrument, inputs) => {
        const planned = scanSeries(instrument);
        checkSeries(planned, settings, (i) => prepare(instrumentOf(planned, planned.runs[i]), inputs, settings));
        return planned;
      },
      read,
    );
    const files: Record<string, string> = {};
    let size = 0;
    const options: SeriesOptions = {
      ...settings,
      files: foundAmong(read),
      signal: job.stopper.signal,
      onProgress: (progress) => void (job.series = { ...job.series, progress }),
      onRun(result, index, own) {
        job.series = { ...job.series, result };
        for (const { name, text, appendUnder = "" } of own && size <= MAX_TRANSFER_BYTES ? moduleFiles(own) : [])
          size += (files[`${series.runs[index].name}_${name}`] = appendUnder + text).length;
      },
    };
    const result = await runSeriesInMemory(series, poolOf(threads), options);
    if (size <= MAX_TRANSFER_BYTES) return { ...job.series, result, files };
    return {
      ...job.series,
      result,
      files: {},
      note: "The runs' own files are too large for a browser to keep; the command line keeps them.",
    };
  });

export const runOptimisation = (request: RunRequest): Promise<OptimisationEnd> =>
  asJob(request, async (job) => {
    const { setup, threads, settings } = request;
    // The section is taken from the document, as the instrument of a McStas file does not carry one.
    const section = setup.document.optimise;
    if (!section?.free.length) throw new InputError('Nothing is free yet. Press "Free a parameter".');
    const started = performance.now();
    const read = new Map<string, Uint8Array | undefined>();
    const optimisation = await withInputs(
      setup,
      (instrument, inputs) => defineOptimisation(instrument, inputs, { section, trajectories: settings.trajectories }),
      read,
    );
    const inputFiles = foundAmong(read);
    const files = filesInMemory(inputFiles);
    const glimpseOf = (state: OptimisationState): OptimisationGlimpse => ({
      result: resultOf(optimisation, state),
      seconds: (performance.now() - started) / 1000,
    });
    const trace = tracerOn(poolOf(threads), optimisation, files, job.stopper.signal);
    const last = await advance(optimisation, startState(optimisation), trace, (state) => {
      job.optimisation = () => glimpseOf(state);
    });
    const end = glimpseOf(last);
    const best = attempt(() => bestFile(end.result, { document: setup.document, overrides: {} }, files)).value;
    return { ...end, best, inputFiles };
  });
