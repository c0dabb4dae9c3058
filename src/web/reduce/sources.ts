/** Finds and reads scans and their calibration, by the rules of the command line. */
import { prepareReaders } from "../../reduce/instruments/index.ts";
import {
  CALIBRATION_FILES,
  CALIBRATION_NEEDS,
  readCalibration,
} from "../../reduce/instruments/multiflexx/calibration.ts";
import { checkScanCount, type ScanSet } from "../../reduce/members.ts";
import type { Calibration } from "../../reduce/pixels.ts";
import { checkScanSizes, scansAmong } from "../../reduce/scan-folder.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { baseName, findFile, listFolder, nameOf, parentOf, readFile, within, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";

export interface Sources {
  readonly scans: readonly Chosen[];
  /** A folder; by default `calibration` in or next to the scans' folder. */
  readonly calibration?: Location;
  readonly background?: readonly Chosen[];
}

export const isExample = ({ scans }: Sources): boolean => scans.some(({ place }) => place === "examples");

const isTable = ({ path }: Location): boolean => CALIBRATION_FILES.includes(baseName(path));

/** Tables that come along with the scans are their calibration. */
export function sourcesAmong(chosen: readonly Chosen[]): Sources {
  const tables = chosen.filter((item) => isTable(item) || baseName(item.path) === "calibration");
  return {
    scans: chosen.filter((item) => !tables.includes(item)),
    calibration: tables.length > 0 ? folderOf(tables[0]) : undefined,
  };
}

export const folderOf = (chosen: Chosen): Location => (chosen.isFolder ? within(chosen, ".") : parentOf(chosen));

async function calibrationIn(folder: Location): Promise<Calibration | undefined> {
  const names = (await listFolder(folder)).map(({ name }) => name);
  const [efficiency, alive, detectors] = await Promise.all(
    CALIBRATION_FILES.map((name) => (names.includes(name) ? findFile(within(folder, name)) : undefined)),
  );
  return (efficiency ?? alive ?? detectors) && readCalibration({ efficiency, alive, detectors });
}

const calibrationFoldersNear = (folder: Location): Location[] =>
  (folder.path === "" ? [folder] : [folder, parentOf(folder)]).map((parent) => within(parent, "calibration"));

/** The folder `calibration` in or next to this one, if it holds a table. */
export async function calibrationFolderNear(folder: Location): Promise<Location | undefined> {
  for (const candidate of calibrationFoldersNear(folder)) {
    const entries = await listFolder(parentOf(candidate));
    const isThere = entries.some(({ name, isFolder }) => isFolder && name === "calibration");
    if (isThere && (await listFolder(candidate)).some(({ name }) => isTable(within(candidate, name)))) return candidate;
  }
  return undefined;
}

export async function readScans(chosen: readonly Chosen[], calibrationFolder?: Location): Promise<ScanSet> {
  const given = calibrationFolder && (await calibrationIn(calibrationFolder));
  if (calibrationFolder && !given)
    throw new InputError(CALIBRATION_NEEDS, {
      file: nameOf(calibrationFolder),
    });
  const problems: Problem[] = [];
  const found: { location: Location; size: number; calibration?: Calibration }[] = [];
  for (const item of chosen) {
    const nearby = given ? undefined : await calibrationFolderNear(folderOf(item));
    const calibration = nearby ? await calibrationIn(nearby) : given;
    const entries = (await listFolder(folderOf(item))).filter(({ isFolder }) => !isFolder);
    const sizes = new Map(entries.map(({ name, size }) => [name, size]));
    for (const name of item.isFolder ? scansAmong([...sizes.keys()], nameOf(item), problems) : [baseName(item.path)])
      found.push({ location: within(folderOf(item), name), size: sizes.get(name) ?? 0, calibration });
  }
  checkScanCount(found.length);
  checkScanSizes(
    found.map(({ location }) => nameOf(location)),
    found.map(({ size }) => size),
  );
  const files = await Promise.all(
    found.map(async ({ location, calibration }) => ({ ...(await readFile(location)), calibration })),
  );
  await prepareReaders(files);
  return { files, problems };
}

/** All that a reduction reads: the scans, the background, and each folder in which their calibration is looked for. */
export function filesOf({ scans, calibration, background = [] }: Sources): Chosen[] {
  const nearby = [...scans, ...background].map(folderOf).flatMap(calibrationFoldersNear);
  const folders = new Map(
    [...(calibration ? [calibration] : []), ...nearby].map((own) => [`${own.place}/${own.path}`, own]),
  );
  return [...scans, ...background, ...[...folders.values()].map((folder) => ({ ...folder, isFolder: true }))];
}
