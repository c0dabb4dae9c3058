/** The local server's folder. */
import { InputError } from "../../text/errors.ts";
import { MAX_TRANSFER_BYTES, TOO_LARGE, type FolderEntry } from "../../text/workbench-protocol.ts";

const NOT_FOUND = 404;
/** Every script, in the page or in a worker, is built into `assets/`. */
const API = import.meta.url.replace(/assets\/[^/]*$/, "api");

/** Undefined if there is no such file or folder. */
async function ask(route: string, path: string, init: RequestInit = {}): Promise<Response | undefined> {
  const response = await fetch(`${API}/${route}?${new URLSearchParams({ path })}`, init).catch(() => {
    throw new InputError('the server does not answer; is "beamtime ui" still running?');
  });
  if (response.ok) return response;
  if (response.status === NOT_FOUND && init.method !== "PUT") return undefined;
  throw new InputError(await response.text(), { file: path });
}

const versionIn = (response: Response | undefined): string | undefined => response?.headers.get("ETag") ?? undefined;

export const listOnServer = async (path: string): Promise<FolderEntry[]> => (await ask("list", path))?.json() ?? [];

export async function readOnServer(path: string): Promise<{ content: Uint8Array; version?: string } | undefined> {
  const response = await ask("file", path);
  return response && { content: new Uint8Array(await response.arrayBuffer()), version: versionIn(response) };
}

/** Returns the new version. */
export async function writeOnServer(path: string, body: Blob, replaces?: string): Promise<string | undefined> {
  if (body.size > MAX_TRANSFER_BYTES) throw new InputError(`${TOO_LARGE}; download it instead`, { file: path });
  return versionIn(await ask("file", path, { method: "PUT", body, headers: replaces ? { "If-Match": replaces } : {} }));
}
