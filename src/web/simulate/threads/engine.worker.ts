/** The thread that checks instruments and coordinates runs. */
import { findModule } from "../../../simulate/catalogue.ts";
import type { Beamline } from "../../../simulate/engine/beamline.ts";
import type { Instrument } from "../../../simulate/engine/instrument.ts";
import type { BinnedMap, Spectrum } from "../../../simulate/engine/outputs.ts";
import type { SimulationResult } from "../../../simulate/engine/result.ts";
import { sceneOf, type Scene } from "../../../simulate/engine/scene.ts";
import { summarise } from "../../../simulate/engine/summary.ts";
import type { ModuleProblem } from "../../../simulate/engine/values.ts";
import { readInstrument } from "../../../simulate/formats/instrument.ts";
import { readMonitorFile } from "../../../simulate/formats/monitor-reader.ts";
import type { Crew } from "../../../simulate/run/crew.ts";
import { Scheduler } from "../../../simulate/run/scheduler.ts";
import { runBeamline, type Progress, type ResultInMemory } from "../../../simulate/run/simulate.ts";
import { sinkInMemory, type StreamSink } from "../../../simulate/run/streams.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE } from "../../../text/workbench-protocol.ts";
import { readFile, type Location } from "../../files/places.ts";
import { serve } from "../../threads/remote.ts";
import { setupOf, workFrom, type InstrumentFile, type Setup } from "../work.ts";
import { build } from "./build.ts";
import { crewOf } from "./crew.ts";

export interface Diagnosis {
  readonly problems: readonly (Problem & Partial<ModuleProblem>)[];
  readonly warnings: readonly Problem[];
  /** The names of input files that were not found. */
  readonly missing: readonly string[];
}

export interface RunRequest {
  readonly setup: Setup;
  readonly threads: number;
  readonly trajectories?: number;
  /** In s. */
  readonly timeLimit?: number;
}

export interface Glimpse {
  readonly result: SimulationResult;
  /** It is a foretaste, and another run that the instrument needs is being done first. */
  readonly isWaiting: boolean;
}

const FORETASTE_MILLISECONDS = 200;
/** A longer delay overflows, and the timer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

let current: { readonly stopper: AbortController; glimpse?: () => Glimpse } | undefined;

function limitedSink(files: Record<string, Uint8Array>, name: string): StreamSink {
  const sink = sinkInMemory(files, name);
  let size = 0;
  const write = (bytes: Uint8Array): void | Promise<void> => {
    if ((size += bytes.length) <= MAX_TRANSFER_BYTES) return sink.write(bytes);
    throw new InputError(`${TOO_LARGE} in a browser; use the command line`, { file: name });
  };
  return { ...sink, write };
}

/** The first rays of a run, so that its monitors are not blank while a reference run goes before it. */
async function foretaste(beamline: Beamline, crew: Crew): Promise<SimulationResult> {
  await new Scheduler(beamline, { crew, signal: AbortSignal.timeout(FORETASTE_MILLISECONDS), write() {} }).run();
  return summarise(beamline, false, 0);
}

async function check(setup: Setup): Promise<Diagnosis> {
  const missing: string[] = [];
  try {
    return { problems: [], warnings: (await build(setup, {}, missing)).warnings, missing };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems, warnings: [], missing };
    throw error;
  }
}

const isUsable = ({ modules, errors = [] }: Instrument): boolean =>
  errors.length === 0 && modules.some((use) => typeof findModule(use) !== "string");

const api = {
  check,

  /** Fails unless the file is an instrument whose faults, if any, can be mended in the forms. */
  async open({ place, path }: Location): Promise<{ file: InstrumentFile; problems: Diagnosis["problems"] }> {
    const source = await readFile({ place, path });
    const file = { place, path, version: source.version, instrument: readInstrument(source) };
    const { problems } = await check(setupOf(workFrom(file)));
    if (!isUsable(file.instrument)) throw new InputError(problems);
    return { file, problems };
  },

  openMonitor: async (location: Location): Promise<Spectrum | BinnedMap> => readMonitorFile(await readFile(location)),

  scene: async (setup: Setup): Promise<Scene> => sceneOf(await build(setup)),

  async run({ setup, threads, trajectories, timeLimit = Infinity }: RunRequest): Promise<ResultInMemory> {
    const run: NonNullable<typeof current> = (current = { stopper: new AbortController() });
    const timer = setTimeout(() => run.stopper.abort(), Math.min(1000 * timeLimit, LONGEST_TIMER));
    try {
      const [beamline, crew] = [await build(setup, { trajectories }), crewOf(threads)];
      if (beamline.stations.some(({ stage }) => stage.companion)) {
        const result = await foretaste(await build(setup, { trajectories }), crew);
        run.glimpse = () => ({ result, isWaiting: true });
      }
      const trajectoryFiles: Record<string, Uint8Array> = {};
      const host = { crew, openStream: (name: string) => limitedSink(trajectoryFiles, name) };
      const onProgress = ({ snapshot }: Progress): void =>
        void (run.glimpse = () => ({ result: snapshot(), isWaiting: false }));
      return { ...(await runBeamline(beamline, host, { signal: run.stopper.signal, onProgress })), trajectoryFiles };
    } finally {
      clearTimeout(timer);
      current = undefined;
    }
  },

  glimpse: (): Glimpse | undefined => current?.glimpse?.(),
  stop: (): void => current?.stopper.abort(),
};

export type EngineApi = typeof api;
serve(api);
