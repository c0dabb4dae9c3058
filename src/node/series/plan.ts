/** A series that is checked: what each run depends on, and where its files go. */
import { join } from "node:path";
import type { Beamline } from "../../simulate/engine/beamline.ts";
import type { InputFiles } from "../../simulate/engine/input-files.ts";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import { nameKey, OutputNames } from "../../simulate/engine/output-names.ts";
import { goalOf } from "../../simulate/run/precision.ts";
import { assemble, runSettingsOf, type RunSettings } from "../../simulate/run/simulate.ts";
import { instrumentOf, type Series } from "../../simulate/series/series.ts";
import { checkSeries } from "../../simulate/series/simulate.ts";
import { InputError, quote } from "../../text/errors.ts";
import { didYouMean } from "../../text/suggest.ts";
import { REPORT_FILE } from "../simulate/results.ts";
import type { RunInstrumentOptions } from "../simulate/run.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { HISTORY_FILE, NEXUS_FILE, RUN_RECORDS, savedAs, TABLE_FILE } from "./names.ts";
import { Snapshot } from "./snapshot.ts";

/** All that decides the results of a series. */
export interface Work extends RunSettings {
  readonly series: Series;
  readonly inputs: Snapshot;
}

export interface Plan extends Work {
  /** For each run; infinite if its rays come from a file. */
  readonly chunks: readonly number[];
  /** For each run, of all that decides its results. */
  readonly fingerprints: readonly string[];
  /** The last run to write each file that is not saved, and so keeps its name. */
  readonly lastWriters: ReadonlyMap<string, number>;
}

export function workOf(series: Series, options: RunSettings & Pick<RunInstrumentOptions, "folder" | "out">): Work {
  const { folder, out } = options;
  const first = instrumentOf(series, series.runs[0]);
  const inputs = Snapshot.of(first, { folder, out }, "pipe" in series.base ? series.base.directory : undefined);
  return { series, inputs, ...runSettingsOf(options) };
}

function demandSelfContained({ modules, general }: Instrument): void {
  const external = modules.find(({ module, disabled }) => module === "external" && !disabled);
  if (external)
    throw new InputError("an external program can only be part of a single run on one machine", external.written);
  if (general?.dryRun || general?.geometryFile || general?.pathsFile) {
    const flag = general.dryRun ? "--t" : general.geometryFile ? "--v" : "--V";
    throw new InputError(`${flag} is for a single run on one machine`, modules[0].written);
  }
}

export function buildRun(work: Work, index: number, files: InputFiles = work.inputs): Beamline {
  const { series, inputs } = work;
  const instrument = instrumentOf(series, series.runs[index]);
  demandSelfContained(instrument);
  return assemble({ inherited: inputs.earlier(instrument).inherited, ...instrument }, files, work);
}

/** Builds a run, and notes the digest of each file that it asks for. */
export function buildWithDigests(work: Work, index: number): { beamline: Beamline; digests: unknown[] } {
  const digests: unknown[] = [];
  const noted = <File extends { digest: string }>(file: File | undefined): File | undefined => {
    digests.push(file?.digest);
    return file;
  };
  const { inputs } = work;
  const files: InputFiles = { read: (name) => noted(inputs.read(name)), open: (name) => noted(inputs.open(name)) };
  return { beamline: buildRun(work, index, files), digests };
}

function demandAllSaved({ series, inputs }: Work, written: ReadonlySet<string>): void {
  const known = [...written, ...RUN_RECORDS];
  const isKnown = (name: string): boolean => known.some((own) => own.toLowerCase() === name.toLowerCase());
  const missing = series.saved?.names.find((name) => !isKnown(name) && !inputs.named(name));
  if (missing)
    throw new InputError(
      `no module writes ${quote(missing)}, which is to be saved${didYouMean(missing, known)}`,
      series.saved?.written,
    );
}

/** Refuses a series whose NeXus file would replace one of its inputs or of its other outputs. */
export function protectNexusFile({ inputs, lastWriters }: Plan, out: string): void {
  if ([...lastWriters.keys()].some((name) => nameKey(name) === NEXUS_FILE))
    throw new InputError(`two files of the series would be called ${quote(NEXUS_FILE)}`);
  inputs.disk.protect([join(out, NEXUS_FILE)]);
}

/** Finds all that can be wrong with any run. With `out`, that includes a file there which would replace an input. */
export function planSeries(work: Work, out?: string): Plan {
  const { series, inputs } = work;
  const fingerprints: string[] = [];
  const lastWriters = new Map<string, number>();
  const written = new Set<string>();
  const taken = new Set([TABLE_FILE, HISTORY_FILE, REPORT_FILE]);
  const protect = (names: Iterable<string>): void =>
    inputs.disk.protect(out ? [...names].map((name) => join(out, name)) : []);
  const targets = [...taken];
  const claim = (name: string): void => {
    if (taken.has(nameKey(name))) throw new InputError(`two files of the series would be called ${quote(name)}`);
    taken.add(nameKey(name));
    targets.push(name);
  };

  const build = (index: number): Beamline => {
    const { beamline, digests } = buildWithDigests(work, index);
    fingerprints[index] = fingerprintOf(beamline, digests, goalOf(work));
    return beamline;
  };
  const chunks = checkSeries(series, work, build, (index, beamline, { outputs }) => {
    for (const file of [...new OutputNames(beamline).streams(), ...outputs.map((output) => output.file)]) {
      const saved = savedAs(series, file);
      written.add(file);
      if (saved) claim(`${series.runs[index].name}_${saved}`);
      else lastWriters.set(file, index);
    }
  });
  demandAllSaved(work, written);
  [...lastWriters.keys()].forEach(claim);
  protect(targets);
  return { ...work, chunks, fingerprints, lastWriters };
}
