/** The one folder that the workbench may read and write. */
import { createHash } from "node:crypto";
import { chmodSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { HTTPException } from "hono/http-exception";
import { InputError } from "../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE, type FolderEntry } from "../../text/workbench-protocol.ts";
import { systemCause, writeAtomically } from "../files.ts";

const versionOf = (content: Uint8Array): string => `"${createHash("sha256").update(content).digest("base64url")}"`;

const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** With every link followed, also where the end of the path is yet to be made. */
const realPath = (path: string): string =>
  exists(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));

export class Folder {
  readonly root: string;

  constructor(path: string) {
    try {
      this.root = realpathSync(path);
    } catch (error) {
      throw new InputError(systemCause(error), { file: path });
    }
    if (!statSync(this.root).isDirectory()) throw new InputError("this is a file, not a folder", { file: path });
  }

  /** Hidden files are out of reach too: they hold keys and start-up scripts, never data. */
  #locate(path: string): string {
    const isPlain = (name: string): boolean =>
      !isAbsolute(name) && !name.split(/[\\/]/).some((part) => part[0] === ".");
    const real = isPlain(path) && !path.includes("\0") ? realPath(join(this.root, path)) : undefined;
    if (real !== undefined && isPlain(relative(this.root, real).replaceAll(sep, "/"))) return real;
    throw new HTTPException(403, { message: "this is hidden, or outside the workbench's folder" });
  }

  /** Leaves out what could not be opened, such as links that lead outside. */
  async list(path: string): Promise<FolderEntry[]> {
    const folder = this.#locate(path);
    const entries = (await readdir(folder, { withFileTypes: true })).map(async (entry): Promise<FolderEntry[]> => {
      const { name } = entry;
      if (name.startsWith(".")) return [];
      const found = await stat(entry.isSymbolicLink() ? this.#locate(join(path, name)) : join(folder, name));
      if (!found.isFile() && !found.isDirectory()) return [];
      return [{ name, isFolder: found.isDirectory(), size: found.size, modified: found.mtimeMs }];
    });
    return (await Promise.allSettled(entries)).flatMap((entry) => (entry.status === "fulfilled" ? entry.value : []));
  }

  read(path: string): { content: Uint8Array<ArrayBuffer>; version: string } {
    const file = this.#locate(path);
    const found = statSync(file);
    // Reading a pipe or a device might never end.
    if (!found.isFile()) throw new HTTPException(400, { message: "this is not an ordinary file" });
    if (found.size > MAX_TRANSFER_BYTES) throw new HTTPException(413, { message: TOO_LARGE });
    const content = readFileSync(file);
    return { content, version: versionOf(content) };
  }

  /** Writes only over the version that the caller has seen, or with none, only a new file. Returns the new version. */
  write(path: string, content: Uint8Array, replaces: string | undefined): string {
    const file = this.#locate(path);
    const present = exists(file) ? this.read(path).version : undefined;
    if (present !== replaces)
      throw new HTTPException(412, { message: "someone else has changed this file, so it was not replaced" });
    const mode = present && statSync(file).mode;
    writeAtomically(file, content);
    if (mode) chmodSync(file, mode);
    return versionOf(content);
  }
}
