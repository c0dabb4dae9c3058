/** Folders of the user's own computer that the browser lets the page read again and again, so that they can be followed. */
import { InputError } from "../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE, type FolderEntry } from "../../text/workbench-protocol.ts";
import { handleOf, keepHandle, type LiveFolder } from "./dropped.ts";

/** The parts of the File System Access API that only Chromium's family has, and TypeScript does not declare. */
interface FolderHandle extends FileSystemDirectoryHandle {
  requestPermission(): Promise<PermissionState>;
}
const browser = globalThis as { showDirectoryPicker?: () => Promise<FileSystemDirectoryHandle> };

export const canFollowFolders = (): boolean => browser.showDirectoryPicker !== undefined;
export const isLive = (place: string): place is LiveFolder => place.startsWith("live-");

const isFailure = (error: unknown, ...names: string[]): boolean =>
  error instanceof DOMException && names.includes(error.name);

/** Gives the place and the folder's name in it, or undefined if the user cancels. */
export async function pickLiveFolder(): Promise<{ place: LiveFolder; path: string } | undefined> {
  try {
    const handle = await browser.showDirectoryPicker?.();
    return handle && { place: await keepHandle(handle), path: handle.name };
  } catch (error) {
    if (isFailure(error, "AbortError")) return undefined;
    throw error;
  }
}

/** The browser may forget its permission when the page is closed. It asks again only in answer to a click. */
export async function askPermission(place: LiveFolder): Promise<void> {
  await ((await handleOf(place)) as FolderHandle | undefined)?.requestPermission();
}

async function rootOf(place: LiveFolder): Promise<FileSystemDirectoryHandle> {
  const root = await handleOf(place);
  if (!root) throw new InputError("the browser has forgotten this folder; open it again");
  return root;
}

/** Gives what `use` makes of a folder, or undefined if that or a file in it is not there. A path starts with the root's name. */
async function inFolder<Result>(
  place: LiveFolder,
  [top, ...names]: readonly string[],
  use: (folder: FileSystemDirectoryHandle) => Promise<Result>,
): Promise<Result | undefined> {
  let folder = await rootOf(place);
  if (top !== folder.name) return undefined;
  try {
    for (const name of names) folder = await folder.getDirectoryHandle(name);
    return await use(folder);
  } catch (error) {
    if (isFailure(error, "NotFoundError", "TypeMismatchError")) return undefined;
    if (isFailure(error, "NotAllowedError"))
      throw new InputError("the browser needs your permission to read this folder", { file: top });
    if (isFailure(error, "NotReadableError")) throw new InputError("a file changed as it was read", { file: top });
    throw error;
  }
}

/** Hidden files are left out, as they are by the server. */
async function entriesIn(folder: FileSystemDirectoryHandle): Promise<FolderEntry[]> {
  const entries: Promise<FolderEntry[]>[] = [];
  for await (const handle of folder.values()) {
    const { name } = handle;
    if (name.startsWith(".")) continue;
    entries.push(
      handle.kind === "directory"
        ? Promise.resolve([{ name, isFolder: true, size: 0, modified: 0 }])
        : handle.getFile().then(
            ({ size, lastModified }) => [{ name, isFolder: false, size, modified: lastModified }],
            // A file that has just been removed must not hide the others.
            (error: Error) => (isFailure(error, "NotFoundError") ? [] : Promise.reject(error)),
          ),
    );
  }
  return (await Promise.all(entries)).flat();
}

export async function listLive(place: LiveFolder, path: string): Promise<FolderEntry[]> {
  if (path === "") return [{ name: (await rootOf(place)).name, isFolder: true, size: 0, modified: 0 }];
  return (await inFolder(place, path.split("/"), entriesIn)) ?? [];
}

export function readLive(place: LiveFolder, path: string): Promise<Uint8Array | undefined> {
  const names = path.split("/");
  return inFolder(place, names.slice(0, -1), async (folder) => {
    const file = await (await folder.getFileHandle(names[names.length - 1])).getFile();
    if (file.size > MAX_TRANSFER_BYTES) throw new InputError(TOO_LARGE, { file: path });
    return new Uint8Array(await file.arrayBuffer());
  });
}
