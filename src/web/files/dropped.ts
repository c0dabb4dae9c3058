/** Files that the user hands to the page. The browser's own database keeps them, so that they outlast a reload. */
import { InputError } from "../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE } from "../../text/workbench-protocol.ts";

/** Each handful of files is a place of its own, so that a bad file never replaces a good one of the same name. */
export type Drop = `drop-${number}`;

/** A folder that the user has let the page read. Only the browser's handle of it is kept, and none of its files. */
export type LiveFolder = `live-${number}`;

const STORE = "files";
const DAY = 86_400_000;

const outcome = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

let database: Promise<IDBDatabase> | undefined;

async function store(mode: IDBTransactionMode = "readonly"): Promise<IDBObjectStore> {
  if (!database) {
    const opening = indexedDB.open("beamtime", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = outcome(opening);
  }
  return (await database).transaction(STORE, mode).objectStore(STORE);
}

/** Keys are [drop, path], and an array sorts after every string. */
const allOf = (drop: Drop): IDBKeyRange => IDBKeyRange.bound([drop], [drop, []]);

export async function keepDropped(files: ReadonlyMap<string, File>): Promise<Drop> {
  const large = [...files].find(([, { size }]) => size > MAX_TRANSFER_BYTES);
  if (large) throw new InputError(TOO_LARGE, { file: large[0] });
  if ([...files.values()].reduce((sum, { size }) => sum + size, 0) > MAX_TRANSFER_BYTES)
    throw new InputError(`the files together are larger than the limit of ${MAX_TRANSFER_BYTES / 2 ** 20} MB`);
  const drop: Drop = `drop-${Date.now()}`;
  const contents = await Promise.all([...files.values()].map((file) => file.arrayBuffer()));
  const target = await store("readwrite");
  [...files.keys()].forEach((path, i) => target.put(new Uint8Array(contents[i]), [drop, path]));
  await new Promise((resolve, reject) => {
    target.transaction.oncomplete = resolve;
    target.transaction.onabort = () => reject(new Error("the browser has no room to keep these files"));
  });
  return drop;
}

export async function droppedPaths(drop: Drop): Promise<string[]> {
  const keys = await outcome((await store()).getAllKeys(allOf(drop)));
  return (keys as [Drop, string][]).map(([, path]) => path);
}

export const readDropped = async (drop: Drop, path: string): Promise<Uint8Array | undefined> =>
  outcome((await store()).get([drop, path]));

export async function keepHandle(handle: FileSystemDirectoryHandle): Promise<LiveFolder> {
  const place: LiveFolder = `live-${Date.now()}`;
  await outcome((await store("readwrite")).put(handle, [place, ""]));
  return place;
}

export const handleOf = async (place: LiveFolder): Promise<FileSystemDirectoryHandle | undefined> =>
  outcome((await store()).get([place, ""]));

/** Spares those of the last day, which another tab may be using. */
export async function forgetDropped(isNeeded: (drop: Drop) => boolean): Promise<void> {
  const target = await store("readwrite");
  const keys = (await outcome(target.getAllKeys())) as [Drop, string][];
  for (const drop of new Set(keys.map(([drop]) => drop)))
    if (Date.now() - Number(drop.split("-")[1]) > DAY && !isNeeded(drop)) target.delete(allOf(drop));
}
