/** The thread that lists scans. It reads a file again only once its size or time has changed. */
import { InputError, type Problem } from "../../text/errors.ts";
import type { FolderEntry } from "../../text/workbench-protocol.ts";
import { listScans, type ScanListing, type ScanSummary } from "../../triple-axis/analysis/listing.ts";
import { MAX_SCAN_BYTES } from "../../triple-axis/read.ts";
import { baseName, listFolder, nameOf, parentOf, readFile, within, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import { serve } from "../threads/remote.ts";
import { compareNaturally, keyOf } from "./document.ts";

/** As many files are fetched at once as a browser has connections to one server. */
const FILES_AT_ONCE = 6;

export interface ListedScan {
  readonly location: Location;
  readonly summary: ScanSummary;
  /** Changes when the file does. */
  readonly version: string;
}

export interface Listed {
  readonly sources: readonly Chosen[];
  /** In the order of their names. */
  readonly scans: readonly ListedScan[];
  /** The scan that was written last or, among equals, the last by name. */
  readonly newest?: Location;
  readonly skipped: readonly Problem[];
}

type FoundFile = { readonly location: Location } & Pick<FolderEntry, "size" | "modified">;

let known = new Map<string, { version: string; listing: ScanListing }>();

async function filesAmong(sources: readonly Chosen[]): Promise<FoundFile[]> {
  const folders = new Map<string, FolderEntry[]>();
  const found = new Map<string, FoundFile>();
  for (const source of sources) {
    const folder = source.isFolder ? source : parentOf(source);
    const entries = folders.get(keyOf(folder)) ?? (await listFolder(folder));
    folders.set(keyOf(folder), entries);
    for (const { name, isFolder, size, modified } of entries) {
      if (isFolder || !(source.isFolder || name === baseName(source.path))) continue;
      const location = within(folder, name);
      found.set(keyOf(location), { location, size, modified });
    }
  }
  return [...found.values()].sort((one, other) => compareNaturally(one.location.path, other.location.path));
}

async function summarise({ location, size }: FoundFile): Promise<ScanListing> {
  const file = nameOf(location);
  const tooLarge = `it is larger than the limit of ${MAX_SCAN_BYTES / 2 ** 20} MB for a scan`;
  if (size > MAX_SCAN_BYTES) return { scans: [], skipped: [{ file, message: tooLarge }] };
  const opened = await readFile(location);
  return listScans([file], () => opened);
}

const api = {
  async list({ sources }: { sources: readonly Chosen[]; stamp: string }): Promise<Listed> {
    const files = await filesAmong(sources);
    const present: typeof known = new Map();
    async function look(file: FoundFile): Promise<{ version: string; listing: ScanListing }> {
      const version = `${file.size} ${file.modified}`;
      const earlier = known.get(keyOf(file.location));
      try {
        const result = earlier?.version === version ? earlier : { version, listing: await summarise(file) };
        present.set(keyOf(file.location), result);
        return result;
      } catch (error) {
        // A file that cannot be fetched is not remembered, so it is tried again at the next change.
        if (!(error instanceof InputError)) throw error;
        return { version, listing: { scans: [], skipped: [{ ...error.problems[0], file: nameOf(file.location) }] } };
      }
    }
    const scans: (ListedScan & FoundFile)[] = [];
    const skipped: Problem[] = [];
    for (let first = 0; first < files.length; first += FILES_AT_ONCE) {
      const some = files.slice(first, first + FILES_AT_ONCE);
      for (const [i, { version, listing }] of (await Promise.all(some.map(look))).entries()) {
        scans.push(...listing.scans.map((summary) => ({ ...some[i], summary, version })));
        skipped.push(...listing.skipped);
      }
    }
    known = present;
    const newest = [...scans].sort((one, other) => one.modified - other.modified).at(-1)?.location;
    return { sources, scans, newest, skipped };
  },
};

export type ListingApi = typeof api;
serve(api);
