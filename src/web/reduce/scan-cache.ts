/** Keeps scans between looks at a running experiment, so that only new and changed files are fetched and parsed. */
import { readerOf } from "../../reduce/instruments/index.ts";
import type { ScanFile } from "../../reduce/members.ts";
import type { MultiScan, Reader } from "../../reduce/scan.ts";
import type { FolderEntry } from "../../text/workbench-protocol.ts";
import { readFile, type Location } from "../files/places.ts";

/** A reader for one file, which parses it again only under other options. */
function rememberingReader(): Reader["read"] {
  let last: { key: string; scan: MultiScan } | undefined;
  return (source, options, room) => {
    const key = JSON.stringify([options.repair, options.binning, options.detectors, options.anyScan]);
    // A scan that no longer fits goes to the reader, which says why it is refused.
    if (last?.key !== key || last.scan.steps.length * last.scan.pixels.alive.length > room)
      last = { key, scan: readerOf(source).read(source, options, room) };
    return last.scan;
  };
}

export class ScanCache {
  readonly #files = new Map<string, { version: string; file: ScanFile }>();

  /** `entry` is from the folder's listing. A file counts as unchanged while its size and time are. */
  async read(location: Location, entry: FolderEntry | undefined): Promise<ScanFile> {
    const key = `${location.place}/${location.path}`;
    const version = `${entry?.size} ${entry?.modified}`;
    const known = this.#files.get(key);
    if (known?.version === version) return known.file;
    const file = { ...(await readFile(location)), read: rememberingReader() };
    this.#files.set(key, { version, file });
    return file;
  }

  /** Frees the memory of all other files. */
  keepOnly(files: readonly ScanFile[]): void {
    const kept = new Set(files.map(({ content }) => content));
    for (const [key, { file }] of this.#files) if (!kept.has(file.content)) this.#files.delete(key);
  }
}
