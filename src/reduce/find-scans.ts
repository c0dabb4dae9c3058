/** Finds and reads scans and their calibration. The command and the workbench differ only in their `ScanStorage`. */
import type { Problem } from "../text/errors.ts";
import { prepareReaders } from "./instruments/index.ts";
import { checkScanCount, type ScanFile, type ScanSet } from "./members.ts";
import type { Calibration } from "./pixels.ts";
import { checkScanSizes, scansAmong } from "./scan-folder.ts";

/** Where files lie. A `Place` stands for a file or a folder. */
export interface ScanStorage<Place> {
  /** As messages name it. */
  nameOf(place: Place): string;
  /** The place at a relative path, in which `..` leads to the folder above. */
  within(place: Place, path: string): Place;
  /** The names of the files in a folder, or undefined if the place is a file. */
  filesIn(place: Place): Promise<string[] | undefined>;
  /** In bytes. */
  sizeOf(file: Place): Promise<number>;
  read(file: Place): Promise<ScanFile>;
  /** The tables in the folder `calibration` in or next to this one, if there are any. */
  calibrationNear(folder: Place): Calibration | undefined | Promise<Calibration | undefined>;
}

/** Reads that overlap hide the delay of a facility's network disk. */
const READS_AT_ONCE = 16;

/**
 * A file stands for itself, and a folder for its scans in numeric order. Each scan gets the calibration that is given,
 * or else the one that lies near it. No scan is read unless all are within the limits of number and size.
 */
export async function findScans<Place>(
  storage: ScanStorage<Place>,
  places: readonly Place[],
  given?: Calibration,
): Promise<ScanSet> {
  const problems: Problem[] = [];
  const found: Place[] = [];
  for (const place of places) {
    const names = await storage.filesIn(place);
    if (!names) found.push(place);
    else for (const name of scansAmong(names, storage.nameOf(place), problems)) found.push(storage.within(place, name));
  }
  checkScanCount(found.length);
  const sizes = await Promise.all(found.map((file) => storage.sizeOf(file)));
  checkScanSizes(
    found.map((file) => storage.nameOf(file)),
    sizes,
  );

  const nearby = new Map<string, ReturnType<typeof storage.calibrationNear>>();
  async function withCalibration(file: Place): Promise<ScanFile> {
    const folder = storage.within(file, "..");
    const key = JSON.stringify(folder);
    if (!given && !nearby.has(key)) nearby.set(key, storage.calibrationNear(folder));
    const calibration = given ?? (await nearby.get(key));
    return { ...(await storage.read(file)), calibration };
  }
  const files: ScanFile[] = [];
  for (let first = 0; first < found.length; first += READS_AT_ONCE)
    files.push(...(await Promise.all(found.slice(first, first + READS_AT_ONCE).map(withCalibration))));
  await prepareReaders(files);
  return { files, problems };
}
