/** Takes in files from a drop or from the browser's own file dialog. */
import { InputError } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { keepDropped } from "./dropped.ts";
import type { Location } from "./places.ts";

const MAX_FILES = 5000;

export interface Chosen extends Location {
  readonly isFolder: boolean;
}

function checkCount(files: ReadonlyMap<string, File>): void {
  if (files.size > MAX_FILES) throw new InputError(`these are more than the limit of ${groupDigits(MAX_FILES)} files`);
}

/** Returns what stands at the top: the files and folders that the user had in hand. */
async function receive(files: ReadonlyMap<string, File>): Promise<Chosen[]> {
  checkCount(files);
  const place = await keepDropped(files);
  const tops = new Set([...files.keys()].map((path) => path.split("/")[0]).sort());
  return [...tops].map((path) => ({ place, path, isFolder: !files.has(path) }));
}

export const receiveFiles = (files: Iterable<File>): Promise<Chosen[]> =>
  receive(new Map([...files].map((file) => [file.webkitRelativePath || file.name, file])));

async function gather(entry: FileSystemEntry, files: Map<string, File>): Promise<void> {
  checkCount(files);
  if (entry.name.startsWith(".")) return;
  if (entry.isFile) {
    files.set(
      entry.fullPath.slice(1),
      await new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle)),
    );
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const readSome = (): Promise<FileSystemEntry[]> => new Promise((...settle) => reader.readEntries(...settle));
  for (let some = await readSome(); some.length > 0; some = await readSome())
    for (const inner of some) await gather(inner, files);
}

export async function receiveDrop(transfer: DataTransfer): Promise<Chosen[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return receiveFiles(transfer.files);
  const files = new Map<string, File>();
  for (const entry of entries) await gather(entry, files);
  return receive(files);
}
