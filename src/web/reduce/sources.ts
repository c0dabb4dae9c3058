/** Finds and reads scans and their calibration, by the rules of the command line. */
import { findScans, type ScanStorage } from "../../reduce/find-scans.ts";
import {
  CALIBRATION_FILES,
  CALIBRATION_NEEDS,
  readCalibration,
} from "../../reduce/instruments/multiflexx/calibration.ts";
import type { ScanSet } from "../../reduce/members.ts";
import type { Calibration } from "../../reduce/pixels.ts";
import { InputError } from "../../text/errors.ts";
import type { FolderEntry } from "../../text/workbench-protocol.ts";
import { baseName, findFile, listFolder, nameOf, parentOf, within, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import type { ScanCache } from "./scan-cache.ts";

export interface Sources {
  readonly scans: readonly Chosen[];
  /** A folder; by default `calibration` in or next to the scans' folder. */
  readonly calibration?: Location;
  readonly background?: readonly Chosen[];
  /** The scans that give absolute units, and the crystal by whose symmetry the data are folded. */
  readonly vanadium?: readonly Chosen[];
  readonly foldCrystal?: Chosen;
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

/** It lists each folder once, so it serves for one look at the files. */
function storageWith(cache: ScanCache): ScanStorage<Chosen> {
  const listings = new Map<string, Promise<FolderEntry[]>>();
  async function filesIn(folder: Location): Promise<FolderEntry[]> {
    const key = `${folder.place}/${folder.path}`;
    const listing = listings.get(key) ?? listFolder(folder);
    listings.set(key, listing);
    return (await listing).filter(({ isFolder }) => !isFolder);
  }
  const entryOf = async (file: Location): Promise<FolderEntry | undefined> =>
    (await filesIn(parentOf(file))).find(({ name }) => name === baseName(file.path));
  return {
    nameOf,
    within: (place, path) => ({ ...within(place, path), isFolder: path === ".." }),
    filesIn: async (place) => (place.isFolder ? (await filesIn(folderOf(place))).map(({ name }) => name) : undefined),
    sizeOf: async (file) => (await entryOf(file))?.size ?? 0,
    read: async (file) => cache.read(file, await entryOf(file)),
    async calibrationNear(folder) {
      const nearby = await calibrationFolderNear(folder);
      return nearby && calibrationIn(nearby);
    },
  };
}

export async function readScans(
  chosen: readonly Chosen[],
  calibrationFolder: Location | undefined,
  cache: ScanCache,
): Promise<ScanSet> {
  const given = calibrationFolder && (await calibrationIn(calibrationFolder));
  if (calibrationFolder && !given)
    throw new InputError(CALIBRATION_NEEDS, {
      file: nameOf(calibrationFolder),
    });
  return findScans(storageWith(cache), chosen, given);
}

/** All that a reduction reads: its scans and crystal, and each folder in which a calibration is looked for. */
export function filesOf({ scans, calibration, background = [], vanadium = [], foldCrystal }: Sources): Chosen[] {
  const all = [...scans, ...background, ...vanadium];
  const nearby = all.map(folderOf).flatMap(calibrationFoldersNear);
  const folders = new Map(
    [...(calibration ? [calibration] : []), ...nearby].map((own) => [`${own.place}/${own.path}`, own]),
  );
  return [
    ...all,
    ...(foldCrystal ? [foldCrystal] : []),
    ...[...folders.values()].map((folder) => ({ ...folder, isFolder: true })),
  ];
}
