/** Finds and reads scans and their calibration, by the rules of the command line. */
import { readCalibration, type Calibration } from "../../reduce/calibration.ts";
import { checkScanCount, type ScanFile } from "../../reduce/members.ts";
import { ALIVE_FILE, checkScanSizes, EFFICIENCY_FILE, scansAmong } from "../../reduce/scan-folder.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { baseName, findFile, listFolder, nameOf, parentOf, readFile, within, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";

export interface Sources {
  readonly scans: readonly Chosen[];
  /** A folder; by default `calibration` in or next to the scans' folder. */
  readonly calibration?: Location;
  readonly background?: readonly Chosen[];
}

export interface ScanSet {
  readonly files: readonly ScanFile[];
  readonly problems: readonly Problem[];
}

const isTable = ({ path }: Location): boolean => [EFFICIENCY_FILE, ALIVE_FILE].includes(baseName(path));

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
  const [efficiency, alive] = await Promise.all(
    [EFFICIENCY_FILE, ALIVE_FILE].map((name) => (names.includes(name) ? findFile(within(folder, name)) : undefined)),
  );
  return (efficiency ?? alive) && readCalibration({ efficiency, alive });
}

async function calibrationNear(folder: Location): Promise<Calibration | undefined> {
  for (const parent of folder.path === "" ? [folder] : [folder, parentOf(folder)]) {
    const isThere = (await listFolder(parent)).some(({ name, isFolder }) => isFolder && name === "calibration");
    const found = isThere && (await calibrationIn(within(parent, "calibration")));
    if (found) return found;
  }
  return undefined;
}

export async function readScans(chosen: readonly Chosen[], calibrationFolder?: Location): Promise<ScanSet> {
  const given = calibrationFolder && (await calibrationIn(calibrationFolder));
  if (calibrationFolder && !given)
    throw new InputError(`a calibration folder needs ${EFFICIENCY_FILE} or ${ALIVE_FILE}`, {
      file: nameOf(calibrationFolder),
    });
  const problems: Problem[] = [];
  const found: { location: Location; size: number; calibration?: Calibration }[] = [];
  for (const item of chosen) {
    const calibration = given ?? (await calibrationNear(folderOf(item)));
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
  const files = found.map(async ({ location, calibration }) => ({ ...(await readFile(location)), calibration }));
  return { files: await Promise.all(files), problems };
}

/** Differs once a scan in the server's folder has appeared, grown or gone. */
export async function stampOf({ scans, background = [] }: Sources): Promise<string> {
  const watched = [...scans, ...background].filter(({ place }) => place === "folder");
  const listings = watched.map(async (item) =>
    (await listFolder(folderOf(item))).filter(
      ({ name, isFolder }) => !isFolder && (item.isFolder || name === baseName(item.path)),
    ),
  );
  return (await Promise.all(listings))
    .flat()
    .map(({ name, size, modified }) => `${name} ${size} ${modified}`)
    .join();
}
