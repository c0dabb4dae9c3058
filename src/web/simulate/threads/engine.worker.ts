/** The thread that reads and checks instruments, and coordinates runs. */
import { findModule } from "../../../simulate/catalogue.ts";
import { readDocument } from "../../../simulate/formats/instrument.ts";
import type { ResolvedInstrument } from "../../../simulate/document/document.ts";
import { fileName } from "../../../simulate/engine/input-files.ts";
import type { Instrument } from "../../../simulate/engine/instrument.ts";
import type { BinnedMap, Spectrum } from "../../../simulate/engine/outputs.ts";
import { sceneOf, type Scene } from "../../../simulate/engine/scene.ts";
import { summarise } from "../../../simulate/engine/summary.ts";
import type { ModuleProblem } from "../../../simulate/engine/values.ts";
import { readMonitorFile } from "../../../simulate/formats/vitess/monitor-reader.ts";
import { prepare } from "../../../simulate/run/simulate.ts";
import { monitorsOf, summariseMonitor, type MonitorSummary } from "../../../simulate/series/moments.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { readFile, type Location } from "../../files/places.ts";
import { serve } from "../../threads/remote.ts";
import { entryIndexOf } from "../references.ts";
import { setupOf, workFrom, type InstrumentFile, type Setup } from "../work.ts";
import { locateInputs, withInputs, type InputFile } from "./inputs.ts";
import { glimpse, glimpseOptimisation, glimpseSeries, run, runOptimisation, runSeries, stop } from "./runs.ts";

export interface Diagnosis {
  /** What the document works out to. */
  readonly instrument: ResolvedInstrument;
  /** `entry` is the index of the document's entry that is at fault. */
  readonly problems: readonly (Problem & Partial<ModuleProblem> & { readonly entry?: number })[];
  /** Those of the problems that keep a file from being opened. */
  readonly fatal: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** The names of input files that were not found. */
  readonly missing: readonly string[];
  /** The input files that were found. */
  readonly inputs: readonly InputFile[];
  /** Its monitors, still empty. Absent if it cannot be built. */
  readonly monitors?: readonly MonitorSummary[];
}

/** Files that a single run does not read, but that belong to the instrument: those of its scan and disabled modules. */
function otherFileNames({ modules, scan }: Instrument): string[] {
  const scanned = scan?.vary.flatMap(({ values }) => values.map(String)).filter((word) => /\.[a-z]\w*$/i.test(word));
  const unread = modules.flatMap((use) => {
    const definition = findModule(use);
    if (!use.disabled || typeof definition === "string") return [];
    const named = Object.entries(use.parameters).filter(([name]) => definition.parameters[name]?.kind === "input-file");
    return named.map(([, file]) => String(file));
  });
  return [...(scanned ?? []), ...unread];
}

async function check(setup: Setup): Promise<Diagnosis> {
  const files = new Map<string, Uint8Array | undefined>();
  const instrument = await withInputs(setup, (resolved) => resolved, files);
  let found: Pick<Diagnosis, "problems" | "warnings" | "monitors">;
  try {
    const beamline = await withInputs(setup, prepare, files);
    const monitors = monitorsOf(summarise(beamline, false, 0)).map(summariseMonitor);
    found = { problems: [], warnings: beamline.warnings, monitors };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = error.problems.map((problem: Diagnosis["problems"][number]) => ({
      ...problem,
      entry: entryIndexOf(instrument.modules[problem.index ?? -1]),
    }));
    found = { problems, warnings: [] };
  }
  const hasKnownModule = instrument.modules.some((use) => typeof findModule(use) !== "string");
  return {
    ...found,
    instrument,
    // A McStas instrument has no modules until it has all its files and values, which are given once it is open.
    fatal: setup.document.language ? [] : hasKnownModule ? (instrument.errors ?? []) : found.problems,
    missing: [...files].flatMap(([name, content]) => (content ? [] : fileName(name))),
    inputs: await locateInputs(setup, [...new Set([...files.keys(), ...otherFileNames(instrument)])]),
  };
}

const api = {
  check,
  run,
  runSeries,
  runOptimisation,
  glimpse,
  glimpseOptimisation,
  glimpseSeries,
  stop,

  /** Fails unless the file is an instrument whose faults, if any, can be mended in the forms. */
  async open({ place, path }: Location): Promise<{ file: InstrumentFile; problems: Diagnosis["problems"] }> {
    const source = await readFile({ place, path });
    const file = { place, path, version: source.version, document: readDocument(source) };
    const { problems, fatal } = await check(setupOf(workFrom(file)));
    if (fatal.length > 0) throw new InputError(problems);
    return { file, problems };
  },

  openMonitor: async (location: Location): Promise<Spectrum | BinnedMap> => readMonitorFile(await readFile(location)),

  scene: async (setup: Setup): Promise<Scene> => sceneOf(await withInputs(setup, prepare)),
};

export type EngineApi = typeof api;
serve(api);
