/** Simulations on all cores, with files. */
import { dirname, join, resolve } from "node:path";
import type { FigureFormat } from "../../plot/figure.ts";
import { anInstrument } from "../../simulate/run/arguments.ts";
import type { ResolvedInstrument } from "../../simulate/document/document.ts";
import type { Beamline } from "../../simulate/engine/beamline.ts";
import { fileName } from "../../simulate/engine/input-files.ts";
import { fileOf, type Instrument } from "../../simulate/engine/instrument.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import { geometryOf, sceneOf } from "../../simulate/engine/scene.ts";
import { GEOMETRY_FILE, nameKey, OutputNames, SCENE_FILE } from "../../simulate/engine/output-names.ts";
import { summarise } from "../../simulate/engine/summary.ts";
import { readInstrumentInf, readSimulationInf, type EarlierPart } from "../../simulate/formats/vitess/inf-files.ts";
import { MAX_INSTRUMENT_BYTES, readInstrumentWith } from "../../simulate/formats/instrument.ts";
import { runFiles } from "../../simulate/formats/vitess/run-files.ts";
import { formatGeometry, formatPaths, formatSceneJson } from "../../simulate/formats/vitess/scene-files.ts";
import { instrumentText } from "../../simulate/formats/native/yaml.ts";
import { runBeamline, runInMemory, prepare, type Progress, type RunOptions } from "../../simulate/run/simulate.ts";
import { InputError } from "../../text/errors.ts";
import { runInstrumentOptions } from "../arguments.ts";
import { readSource } from "../files.ts";
import { withOutputFolder, type OutputFolder } from "../output/folder.ts";
import { prepareParts, runParts, type Parts } from "./external.ts";
import { FilesOnDisk } from "./inputs.ts";
import { figuresOf, NEXUS_FILE, REPORT_FILE, writeFiguresAndReport, writeNexus } from "./results.ts";
import { fileSink } from "./sinks.ts";
import { withThreads, type ThreadPool } from "./threads.ts";

export interface RunInstrumentOptions extends RunOptions {
  /** The folder for all files. Without one, nothing is written. */
  readonly out?: string;
  /** By default all cores. */
  readonly threads?: number;
  /** Where input files are looked for first; by default beside the instrument's file, or in the current folder. */
  readonly folder?: string;
  /** By default SVG and PNG. With none, there is no report either. */
  readonly figures?: readonly FigureFormat[];
  /** Draws intensities on a logarithmic scale. */
  readonly log?: boolean;
  /** Also writes geometry.json, with the instrument's shapes and sample paths. */
  readonly geometry?: boolean;
  /** Also writes the results as one NeXus file: results.nxs, series.nxs or optimisation.nxs. */
  readonly nexus?: boolean;
  readonly allowExternal?: boolean;
  /** How often the files of a long run are brought up to date; by default every 10 s. */
  readonly refreshSeconds?: number;
}

/** Where McStas keeps its data files, and the instruments that others include, if MCSTAS names its resources. */
function mcstasFolders(): string[] {
  const root = process.env.MCSTAS;
  return root ? ["data", "data/ISIS_tables", "examples", "contrib", "."].map((folder) => resolve(root, folder)) : [];
}

/** Reads native YAML or a McStas instrument with the files that it includes, a VITESS pipe or a `.gui` file. */
export const loadInstrument = (path: string): ResolvedInstrument =>
  readInstrumentWith(
    readSource(path, MAX_INSTRUMENT_BYTES),
    new FilesOnDisk([dirname(path), ...(/\.instr$/i.test(path) ? mcstasFolders() : [])]),
  );

/** An instrument that is built and checked, and the files that it reads. */
export interface Prepared extends Parts {
  readonly instrument: Instrument;
  readonly files: FilesOnDisk;
  readonly earlier?: EarlierPart;
}

export function inputsOf(
  { modules, general, source }: ResolvedInstrument,
  { folder, out }: RunInstrumentOptions,
): FilesOnDisk {
  const isMcStas = source?.document.language === "mcstas";
  const file = isMcStas ? source.document.file : fileOf({ modules });
  const beside = folder ?? dirname(file ?? "instrument");
  const elsewhere = [general?.inputDirectory, general?.parameterDirectory].map((own) => own && resolve(beside, own));
  const files = new FilesOnDisk([beside, ...elsewhere, out, ...(isMcStas ? mcstasFolders() : [])]);
  if (file) files.find(resolve(file));
  return files;
}

/** What the run that saved an instrument's rays left beside them. It may be replaced, as this run carries it on. */
export function earlierRun(
  { modules, general }: Instrument,
  options: RunInstrumentOptions,
  files: FilesOnDisk,
): [Instrument["inherited"], EarlierPart?] {
  const first = modules.find(({ disabled }) => !disabled);
  const rays = first?.module === "read_in" && files.find(String(first.parameters.file));
  if (!first || !rays) return [undefined];
  const beside = new FilesOnDisk([dirname(rays)]);
  const named = general?.instrumentFile;
  const table = named
    ? inputsOf({ modules, general }, options).read(named)
    : first.position === 0 && beside.read("instrument.inf");
  if (named && !table) throw new InputError(`--I names the file ${named}, which was not found`, first.written);
  const settings = beside.read("simulation.inf");
  const part = table ? readInstrumentInf(table) : undefined;
  // Rows after the last EOP are those of an earlier run of this same part.
  const saved =
    table && part?.text.includes("EOP")
      ? readInstrumentInf({ ...table, content: part.text.replace(/(?<=EOP)(?![^]*EOP)[^]*/, "") })
      : part;
  return [settings && readSimulationInf(settings), saved];
}

/** Finds all that can be wrong before tracing. */
export function prepareRun(given: Instrument, options: RunInstrumentOptions): Prepared {
  const files = inputsOf(given, options);
  const [inherited, earlier] = earlierRun(given, options, files);
  const instrument = { inherited, ...given };
  const parts = options.allowExternal
    ? prepareParts(instrument, files, options)
    : { beamlines: [prepare(instrument, files, options)], programs: [] };
  const prepared = { ...parts, instrument, files, earlier };
  protectInputs(prepared, options);
  return prepared;
}

const withFormats = (stems: Iterable<string>, formats: readonly FigureFormat[]): string[] =>
  [...stems].flatMap((stem) => formats.map((format) => `${stem}.${format}`));

/** Refuses a run that would replace one of its inputs. */
export function protectInputs({ instrument, beamlines, files }: Prepared, options: RunInstrumentOptions): void {
  const { out, figures = ["svg", "png"] } = options;
  const { geometryFile = GEOMETRY_FILE, pathsFile, progressFile } = instrument.general ?? {};
  const namesOf = (beamline: Beamline): string[] => {
    const result = summarise(beamline, false, 0);
    const streams = new OutputNames(beamline).streams();
    const drawn = withFormats(figuresOf(result, streams).values(), figures);
    return [...streams, ...result.outputs.map(({ file }) => file), ...drawn];
  };
  const own = [
    "result.txt",
    "instrument.inf",
    "simulation.inf",
    REPORT_FILE,
    SCENE_FILE,
    geometryFile,
    pathsFile,
    progressFile,
  ];
  const names = [...beamlines.flatMap(namesOf), ...own.flatMap((name) => (name ? fileName(name) : []))];
  if (options.nexus && names.some((name) => nameKey(name) === NEXUS_FILE))
    throw new InputError(`an output is called ${NEXUS_FILE}, as the NeXus file is; give it another name`, {
      file: fileOf(instrument),
    });
  if (options.nexus) names.push(NEXUS_FILE);
  if (out !== undefined) files.protect(names.map((name) => join(out, name)));
}

async function writeGeometry(
  { instrument, beamlines: [beamline] }: Prepared,
  out: OutputFolder,
  withScene?: boolean,
): Promise<void> {
  const { geometryFile, pathsFile, magnification = 1 } = instrument.general ?? {};
  const outline = fileName(geometryFile ?? GEOMETRY_FILE);
  out.write({ name: outline, content: formatGeometry({ modules: geometryOf(beamline) }) });
  if (!withScene && !geometryFile && !pathsFile) return;
  const scene = await sceneOf(beamline);
  out.write({ name: SCENE_FILE, content: formatSceneJson(scene, magnification) });
  if (pathsFile) out.write({ name: fileName(pathsFile), content: formatPaths(scene) });
}

function writeTables({ instrument, earlier }: Prepared, result: SimulationResult, out: OutputFolder): void {
  for (const { name, text, appendUnder } of runFiles(result, instrument.general, earlier))
    if (appendUnder === undefined) out.write({ name, content: text });
    else out.append(name, text, appendUnder);
  const { progressFile } = instrument.general ?? {};
  if (progressFile) out.write({ name: fileName(progressFile), content: `${Math.floor(100 * result.fraction)}\n` });
}

/** Writes the tables, geometry, figures and report of a run that has ended. */
export async function writeResults(
  prepared: Prepared,
  result: SimulationResult,
  out: OutputFolder,
  options: RunInstrumentOptions,
): Promise<void> {
  const { instrument } = prepared;
  const { figures = ["svg", "png"], log } = options;
  writeTables(prepared, result, out);
  await writeGeometry(prepared, out, options.geometry);
  const streams = prepared.beamlines.flatMap((beamline) => new OutputNames(beamline).streams());
  // A beamline's instrument has the options of sampling, but ends at an external program.
  const traced = prepared.programs.length > 0 ? instrument : prepared.beamlines[0].instrument;
  if (options.nexus) await writeNexus(result, traced, streams, out);
  const stems = figuresOf(result, streams);
  out.warnOfUnlisted([REPORT_FILE, ...withFormats(stems.values(), ["svg", "png", "pdf"])]);
  // A run that reads an earlier one's rays or monitors carries that on, so the folder is meant to hold both.
  if (!out.holdsAnyOf(prepared.files.used)) out.warnOfLeftovers();
  if (figures.length === 0) return;
  const title = instrument.title ?? fileName(fileOf(instrument) ?? "Simulation");
  await writeFiguresAndReport(result, out, stems, figures, {
    title,
    description: instrument.description,
    instrument: instrumentText(instrument),
    log,
  });
}

async function runToFolder(
  prepared: Prepared,
  pool: ThreadPool,
  out: OutputFolder,
  options: RunInstrumentOptions,
): Promise<SimulationResult> {
  const { refreshSeconds = 10 } = options;
  const [beamline] = prepared.beamlines;
  const host = { pool, openStream: (name: string) => fileSink(out.pathOf(name), out) };
  if (prepared.instrument.general?.dryRun) return summarise(beamline, false, 0);
  if (prepared.programs.length > 0) return runParts(prepared, host, out.path, options);
  let due = refreshSeconds;
  const onProgress = (progress: Progress): void => {
    options.onProgress?.(progress);
    if (progress.seconds < due) return;
    const start = performance.now();
    writeTables(prepared, progress.snapshot(), out);
    // Very large maps are written less often, so that they cost a twentieth of the time at most.
    due = progress.seconds + Math.max(refreshSeconds, (20 * (performance.now() - start)) / 1000);
  };
  return runBeamline(beamline, host, { ...options, onProgress });
}

/** As `runInstrument`, on threads that may have started already. They end before the figures are drawn. */
export async function runOnThreads(
  instrument: Instrument,
  pool: ThreadPool,
  options: RunInstrumentOptions,
): Promise<SimulationResult> {
  const prepared = prepareRun(instrument, options);
  const { out } = options;
  if (out === undefined) {
    if (options.nexus) throw new InputError("a NeXus file needs an output folder; simulationNexus gives its bytes");
    if (prepared.programs.length > 0)
      throw new InputError("an instrument with an external program needs an output folder");
    return runInMemory(prepared.beamlines[0], pool, options);
  }
  const [result, warnings] = await withOutputFolder(out, "simulate", async (folder) => {
    const traced = await runToFolder(prepared, pool, folder, options);
    await pool.close();
    await writeResults(prepared, traced, folder, options);
    return traced;
  });
  return { ...result, warnings: [...result.warnings, ...warnings] };
}

/** Runs an instrument, or the file at that path. If `signal` stops it, what was traced is kept and marked as partial. */
export async function runInstrument(
  instrument: Instrument | string,
  options: RunInstrumentOptions = {},
): Promise<SimulationResult> {
  if (typeof instrument !== "string") anInstrument(instrument, "instrument");
  runInstrumentOptions(options, "options");
  return withThreads(options.threads, (pool) =>
    runOnThreads(typeof instrument === "string" ? loadInstrument(instrument) : instrument, pool, options),
  );
}
