/** Finds multi-analyser scans and their calibration on disk. They are only ever read. */
import { existsSync } from "node:fs";
import { readdir, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { listOr } from "../reduce/arguments.ts";
import { DataSet, type ReduceOptions } from "../reduce/data-set.ts";
import { findScans, type ScanStorage } from "../reduce/find-scans.ts";
import { CALIBRATION_FILES, CALIBRATION_NEEDS, readCalibration } from "../reduce/instruments/multiflexx/calibration.ts";
import type { ScanSet } from "../reduce/members.ts";
import type { Calibration } from "../reduce/pixels.ts";
import type { AbsoluteOptions } from "../reduce/scales/scale.ts";
import { anObject, aString, listOf, objectWith } from "../text/arguments.ts";
import { InputError } from "../text/errors.ts";
import { isHdf5, type Hdf5Source } from "../text/hdf5.ts";
import { readSource, systemCause } from "./files.ts";
import { plainDatasets } from "./hdf5/datasets.ts";

export interface LoadOptions extends Omit<ReduceOptions, "calibration" | "absolute"> {
  /** Tables, their folder, or "none" for equal efficiencies; by default a folder `calibration` in or next to each scan's. */
  readonly calibration?: Calibration | string;
  /** Absolute units, with the path or paths of the vanadium scans. */
  readonly absolute?: Omit<AbsoluteOptions, "vanadium"> & { readonly vanadium: string | readonly string[] };
}

async function onDisk<Result>(path: string, action: (path: string) => Promise<Result>): Promise<Result> {
  try {
    return await action(path);
  } catch (error) {
    throw new InputError(systemCause(error), { file: path });
  }
}

async function readScan(name: string): Promise<Hdf5Source> {
  const content = await onDisk(name, (path) => readFile(path));
  return isHdf5({ name, content }) ? { name, content, datasets: plainDatasets(content) } : { name, content };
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

const DISK: ScanStorage<string> = {
  nameOf: (path) => path,
  within: join,
  async filesIn(path) {
    if (!(await onDisk(path, stat)).isDirectory()) return undefined;
    const entries = await onDisk(path, (folder) => readdir(folder, { withFileTypes: true }));
    return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  },
  sizeOf: async (path) => (await onDisk(path, (file) => stat(file))).size,
  read: readScan,
  calibrationNear,
};

/** Reads the scans in files and folders, each with the calibration that is given or else lies near it. */
export const readScanSet = (paths: readonly string[], calibration?: Calibration): Promise<ScanSet> =>
  findScans(DISK, paths, calibration);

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
