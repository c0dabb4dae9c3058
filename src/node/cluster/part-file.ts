/**
 * The file of one part: the line `beamtime part VERSION`, entries, and the line `end`. An entry is its length in six
 * bytes, least first, and then, gzipped, a line of JSON and any bytes that it describes.
 */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { TALLY_VERSION } from "../../simulate/engine/tallies.ts";
import { InputError } from "../../text/errors.ts";
import { AtomicFile, systemCause } from "../files.ts";
import type { Times } from "../series/records.ts";
import type { Order } from "./order.ts";

/** Versions differ only in the tallies that they hold, and all earlier ones are read. */
export const PART_VERSION = TALLY_VERSION;
const OPENING = `beamtime part ${PART_VERSION}\n`;
const CLOSING = "end\n";
const LENGTH_BYTES = 6;

export const PART_NAME = /^part-\d+-of-\d+\.beamtime$/;
export const partName = (part: number, parts: number): string =>
  `part-${String(part).padStart(String(parts).length, "0")}-of-${parts}.beamtime`;

export interface Head {
  readonly kind: "head";
  /** Counted from 1. */
  readonly part: number;
  readonly parts: number;
  readonly fingerprint: string;
  /** The release that traced it. */
  readonly beamtime: string;
  /** In the first part alone. */
  readonly order?: Order;
}

export type Entry =
  | Head
  /** For each stream, the sizes of the pieces that a chunk wrote to it; they follow. */
  | { readonly kind: "rays"; readonly run: number; readonly chunk: number; readonly sizes: readonly number[][] }
  /** Of one of the run's members; they follow as 64-bit floats. The notes are its pilot run's, if it had one. */
  | {
      readonly kind: "tallies";
      readonly run: number;
      readonly member: number;
      readonly times: Times;
      readonly notes?: readonly string[];
    }
  /** Of a candidate of an optimisation; it follows as V8 serialises it. */
  | { readonly kind: "outcome"; readonly run: number }
  | { readonly kind: "failure"; readonly run: number; readonly cause: string };

export class PartWriter {
  /** Set once the file could not be written, which is the end of it. */
  broken = false;
  readonly #file: AtomicFile;

  constructor(path: string, head: Head) {
    this.#file = new AtomicFile(path);
    this.#file.append(OPENING);
    this.add(head);
  }

  add(entry: Entry, payload: readonly Uint8Array[] = []): void {
    const packed = gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(entry)}\n`), ...payload]), { level: 1 });
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUIntLE(packed.length, 0, LENGTH_BYTES);
    this.broken = true;
    this.#file.append(Buffer.concat([length, packed]));
    this.broken = false;
  }

  commit(): void {
    this.#file.append(CLOSING);
    this.#file.commit();
  }

  discard(): void {
    this.#file.discard();
  }
}

export class DamagedPart extends InputError {
  readonly file: string;

  constructor(file: string) {
    super("this part is cut short or damaged; trace it again", { file });
    this.file = file;
  }
}

export interface ReadEntry {
  readonly entry: Entry;
  readonly payload: Buffer;
  /** The format version of the file that holds the entry. */
  readonly version: number;
}

/** One entry at a time, so that memory does not grow with the file. */
export function* readPart(file: string): Generator<ReadEntry, void> {
  let descriptor: number | undefined;
  try {
    const opened = (descriptor = openSync(file, "r"));
    const read = (at: number, length: number): Buffer => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(opened, bytes, 0, length, at));
    };
    if (fstatSync(opened).size === 0) throw new DamagedPart(file);
    const [opening = "", version] = /^beamtime part ([1-9]\d*)\n/.exec(read(0, 32).toString("latin1")) ?? [];
    if (!version) throw new InputError("this is not a part of a run", { file });
    if (Number(version) > PART_VERSION)
      throw new InputError(`this part has version ${version} of the format, and needs a newer Beamtime`, { file });
    const end = fstatSync(opened).size - CLOSING.length;
    if (read(end, CLOSING.length).toString("latin1") !== CLOSING) throw new DamagedPart(file);
    for (let at = opening.length; at < end;) {
      const length = read(at, LENGTH_BYTES).readUIntLE(0, LENGTH_BYTES);
      at += LENGTH_BYTES + length;
      if (at > end) throw new DamagedPart(file);
      const bytes = gunzipSync(read(at - length, length));
      const newline = bytes.indexOf("\n");
      const entry = JSON.parse(bytes.toString("utf8", 0, newline)) as Entry;
      yield { entry, payload: bytes.subarray(newline + 1), version: Number(version) };
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw (error as NodeJS.ErrnoException).syscall
      ? new InputError(systemCause(error), { file })
      : new DamagedPart(file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readHead(file: string): Head {
  const [first] = readPart(file);
  if (first?.entry.kind !== "head") throw new InputError("this is not a part of a run", { file });
  return first.entry;
}
