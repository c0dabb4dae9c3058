/** Reads files wherever they are: in the server's folder, among the examples, dropped, or in a followed folder. Works in workers too. */
import { InputError } from "../../text/errors.ts";
import type { FolderEntry } from "../../text/workbench-protocol.ts";
import { droppedPaths, readDropped, type Drop, type LiveFolder } from "./dropped.ts";
import { isLive, listLive, readLive } from "./live.ts";
import { listOnServer, readOnServer } from "./server.ts";

export interface Location {
  readonly place: "folder" | "examples" | Drop | LiveFolder;
  /** With `/` between folders; empty for the top. */
  readonly path: string;
}

export interface OpenedFile {
  readonly name: string;
  readonly content: Uint8Array;
  /** Of a file in the server's folder. */
  readonly version?: string;
}

const EXAMPLES = new Map(
  Object.entries(
    import.meta.glob<string>(["../../../examples/**", "!**/*.{js,ts,md}"], {
      query: "?url",
      import: "default",
      eager: true,
    }),
  ).map(([path, url]) => [path.replace(/^.*?examples\//, ""), url]),
);

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, "");

/** A path from a folder, with `.` and `..` worked out. */
export function within({ place, path }: Location, relative: string): Location {
  const parts: string[] = [];
  for (const part of `${path}/${relative}`.split("/"))
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  return { place, path: parts.join("/") };
}

/** Whether what lies there can change. Examples and dropped files cannot. */
export const canChange = ({ place }: Location): boolean => place === "folder" || isLive(place);

export const parentOf = (location: Location): Location => within(location, "..");

/** As messages and command lines name it. */
export const nameOf = ({ place, path }: Location): string =>
  place === "examples" ? `examples/${path}` : path.replace(/^$|^(?=-)/, "./");

function entriesAmong(paths: Iterable<string>, folder: string): FolderEntry[] {
  const prefix = folder && `${folder}/`;
  const inside = [...paths]
    .filter((path) => path.startsWith(prefix))
    .map((path) => path.slice(prefix.length).split("/"));
  return [
    ...new Map(
      inside.map(([name, ...rest]) => [name, { name, isFolder: rest.length > 0, size: 0, modified: 0 }]),
    ).values(),
  ];
}

/** Folders first, then by name. A folder that is not there is empty. */
export async function listFolder({ place, path }: Location): Promise<FolderEntry[]> {
  const entries =
    place === "folder"
      ? await listOnServer(path)
      : isLive(place)
        ? await listLive(place, path)
        : entriesAmong(place === "examples" ? EXAMPLES.keys() : await droppedPaths(place), path);
  return entries.sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || (a.name < b.name ? -1 : 1));
}

/** Whether this example, or one in this folder of them, has such a name. */
export const holdsExample = ({ path }: Location, name: RegExp): boolean =>
  [...EXAMPLES.keys()].some((own) => (own === path || own.startsWith(`${path}/`)) && name.test(baseName(own)));

async function readExample(path: string): Promise<Uint8Array | undefined> {
  const url = EXAMPLES.get(path);
  const response = url === undefined ? undefined : await fetch(url);
  return response?.ok ? new Uint8Array(await response.arrayBuffer()) : undefined;
}

export async function findFile(location: Location): Promise<OpenedFile | undefined> {
  const { place, path } = location;
  const { content, version } =
    place === "folder"
      ? ((await readOnServer(path)) ?? {})
      : {
          content: await (place === "examples"
            ? readExample(path)
            : isLive(place)
              ? readLive(place, path)
              : readDropped(place, path)),
          version: undefined,
        };
  return content && { name: nameOf(location), content, version };
}

export async function readFile(location: Location): Promise<OpenedFile> {
  const file = await findFile(location);
  if (file) return file;
  throw new InputError("no such file or folder", { file: nameOf(location) });
}

/** The library knows a file by its name, as a command does, so two different ones must not share one. */
export function fileNamed(opened: readonly OpenedFile[], name: string): OpenedFile {
  const [file, ...namesakes] = opened.filter((own) => own.name === name);
  if (!file) throw new InputError("no such file or folder", { file: name });
  if (namesakes.some(({ content }) => content.join() !== file.content.join()))
    throw new InputError("two different files of this name are open; rename one", { file: name });
  return file;
}
