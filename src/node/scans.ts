/** Finds multi-analyser scans and their calibration on disk. They are only ever read. */
import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { listOr } from "../reduce/arguments.ts";
import { DataSet, type ReduceOptions } from "../reduce/data-set.ts";
import { prepareReaders } from "../reduce/instruments/index.ts";
import { CALIBRATION_FILES, CALIBRATION_NEEDS, readCalibration } from "../reduce/instruments/multiflexx/calibration.ts";
import { checkScanCount, type ScanFile, type ScanSet } from "../reduce/members.ts";
import type { Calibration } from "../reduce/pixels.ts";
import type { AbsoluteOptions } from "../reduce/scales/scale.ts";
import { checkScanSizes, scansAmong } from "../reduce/scan-folder.ts";
import { anObject, aString, listOf, objectWith } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { isHdf5, type Hdf5Source } from "../text/hdf5.ts";
import { readSource, systemCause } from "./files.ts";
import { plainDatasets } from "./hdf5/datasets.ts";

export interface LoadOptions extends Omit<ReduceOptions, "calibration" | "absolute"> {
  /** Tables, their folder, or "none" for equal efficiencies; by default a folder `calibration` in or next to each scan's. */
  readonly calibration?: Calibration | string;
  /** Absolute units, with the path or paths of the vanadium scans. */
  readonly absolute?: Omit<AbsoluteOptions, "vanadium"> & { readonly vanadium: string | readonly string[] };
}

/** Reads that overlap hide the delay of a facility's network disk. */
const READS_AT_ONCE = 16;

async function onDisk<Result>(path: string, action: (path: string) => Promise<Result>): Promise<Result> {
  try {
    return await action(path);
  } catch (error) {
    throw new InputError(systemCause(error), { file: path });
  }
}

/** A file stands for itself, and a folder for its scans in numeric order. */
async function scansAt(path: string, problems: Problem[]): Promise<string[]> {
  if (!(await onDisk(path, stat)).isDirectory()) return [path];
  const entries = await onDisk(path, (folder) => readdir(folder, { withFileTypes: true }));
  const names = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  return scansAmong(names, path, problems).map((name) => join(path, name));
}

async function readScan(name: string): Promise<Hdf5Source> {
  const content = await onDisk(name, (path) => readFile(path));
  return isHdf5({ name, content }) ? { name, content, datasets: plainDatasets(content) } : { name, content };
}

async function readScans(paths: readonly string[]): Promise<ScanFile[]> {
  const sizes = await Promise.all(paths.map(async (path) => (await onDisk(path, (file) => stat(file))).size));
  checkScanSizes(paths, sizes);
  const files: ScanFile[] = [];
  for (let first = 0; first < paths.length; first += READS_AT_ONCE) {
    const batch = paths.slice(first, first + READS_AT_ONCE);
    files.push(...(await Promise.all(batch.map(readScan))));
  }
  return files;
}

/** Reads `int_corr.csv`, `alive.csv` and `detectors.csv` in a folder, which must hold at least one of them. */
export function loadCalibration(folder: string): Calibration {
  aString(folder, "folder");
  const [efficiency, alive, detectors] = CALIBRATION_FILES.map((name) => join(folder, name)).map((path) =>
    existsSync(path) ? readSource(path, 2 ** 20) : undefined,
  );
  if (efficiency ?? alive ?? detectors) return readCalibration({ efficiency, alive, detectors });
  const why = existsSync(folder) ? CALIBRATION_NEEDS : "no such folder";
  throw new InputError(why, { file: folder });
}

/** The word none asks for equal efficiencies, unless a folder of that name holds tables. */
export const meansNoCalibration = (given: unknown): boolean =>
  given === "none" && !CALIBRATION_FILES.some((name) => existsSync(join(given, name)));

function calibrationNear(folder: string): Calibration | undefined {
  const found = [join(folder, "calibration"), join(folder, "..", "calibration")].find((candidate) =>
    CALIBRATION_FILES.some((name) => existsSync(join(candidate, name))),
  );
  return found === undefined ? undefined : loadCalibration(found);
}

/** Reads the scans in files and folders, each with the calibration that is given or else lies near it. */
export async function readScanSet(paths: readonly string[], calibration?: Calibration): Promise<ScanSet> {
  const problems: Problem[] = [];
  const found: string[][] = [];
  for (const path of paths) found.push(await scansAt(path, problems));
  const names = found.flat();
  checkScanCount(names.length);

  const folders = calibration ? [] : [...new Set(names.map((name) => dirname(name)))];
  const nearby = new Map(folders.map((folder) => [folder, calibrationNear(folder)]));
  const files = (await readScans(names)).map((file) => ({
    ...file,
    calibration: calibration ?? nearby.get(dirname(file.name)),
  }));
  await prepareReaders(files);
  return { files, problems };
}

/** Reads and merges the scans in files and folders. What cannot be used is left out, and named in `warnings`. */
export async function loadScans(paths: string | readonly string[], options: LoadOptions = {}): Promise<DataSet> {
  const somePaths = listOr(listOf(aString), aString);
  somePaths(paths, "paths");
  anObject(options, "options");
  const isNone = meansNoCalibration(options.calibration);
  const given = isNone ? undefined : options.calibration;
  const calibration = typeof given === "string" ? loadCalibration(given) : given;
  const { files, problems } = await readScanSet([paths].flat(), calibration);
  const equalEfficiencies = isNone || options.equalEfficiencies;
  if (options.absolute === undefined)
    return DataSet.read(files, { ...options, calibration, equalEfficiencies, absolute: undefined }, problems);
  objectWith({ vanadium: somePaths })(options.absolute, "options.absolute");
  const vanadium = await readScanSet([options.absolute.vanadium].flat(), calibration);
  const absolute = { ...options.absolute, vanadium: vanadium.files };
  return DataSet.read(files, { ...options, calibration, equalEfficiencies, absolute }, [
    ...problems,
    ...vanadium.problems,
  ]);
}
