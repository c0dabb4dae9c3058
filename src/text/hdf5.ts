/** HDF5 files, by way of h5wasm. That is 4 MB of WebAssembly, so it is loaded only when a file calls for it. */
import type * as H5wasm from "h5wasm";
import type { SourceFile } from "./decode.ts";
import { InputError } from "./errors.ts";
import { groupDigits } from "./format.ts";

export type Hdf5Library = typeof H5wasm;

/** What is needed of a data set. Those of h5wasm have this form. */
export interface Hdf5Dataset {
  readonly shape: readonly number[] | null;
  readonly metadata: { readonly type: number; readonly size: number; readonly chunks: readonly number[] | null };
  readonly value: unknown;
  slice(ranges: [[first: number, end: number]]): unknown;
}

export interface Hdf5Source extends SourceFile {
  /** The file's data sets by their paths, if it can be read without h5wasm. */
  readonly datasets?: ReadonlyMap<string, Hdf5Dataset>;
}

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const MAX_TEXT_BYTES = 2 ** 16;
/** The library unpacks a whole chunk to give any part of it. */
const MAX_CHUNK_BYTES = 2 ** 27;
/** HDF5's numbers for its classes of data. */
export const INTEGER = 0;
export const FLOAT = 1;
export const STRING = 3;
/** Files are opened one at a time, under this name in the library's memory. It cannot reach the disk. */
const OPEN_FILE = "/being-read.h5";

let loading: Promise<Hdf5Library> | undefined;
let loaded: Hdf5Library | undefined;

export const isHdf5 = ({ content }: SourceFile): boolean =>
  typeof content !== "string" && SIGNATURE.every((byte, i) => content[i] === byte);

async function load(): Promise<Hdf5Library> {
  const library = await import("h5wasm");
  // Otherwise the library prints its errors and goes on with empty data.
  (await library.ready).activate_throwing_error_handler();
  loaded = library;
  return library;
}

/** Gives h5wasm, ready for use. Its files live in memory, in `library.FS`. */
export function loadHdf5(): Promise<Hdf5Library> {
  loading ??= load().catch((error: unknown) => {
    // A page may have lost its connection for a moment, so the next call tries again.
    loading = undefined;
    throw error;
  });
  return loading;
}

/** Runs a call of the library. Its failures are pages of C diagnostics, which become one sentence. */
function guarded<Result>(file: string, what: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const isShort = /truncated file/.test(String((error as Error | undefined)?.message));
    const cause = isShort ? "it is cut short, or still being written" : "it is damaged, or still being written";
    throw new InputError(`${what} cannot be read: ${cause}`, { file });
  }
}

export const product = (sizes: readonly number[]): number => sizes.reduce((total, size) => total * size, 1);

/** Walks down group by group, as the library takes a missing group for an error. */
function datasetUnder(root: H5wasm.File | undefined, path: string): Hdf5Dataset | undefined {
  let entity: H5wasm.Entity | null | undefined = root;
  for (const part of path.split("/").filter(Boolean))
    entity = entity && "keys" in entity && entity.keys().includes(part) ? entity.get(part) : null;
  return entity && "slice" in entity && entity.metadata.shape ? entity : undefined;
}

/** An open file. Each method checks the size that a data set declares before it reads, and fails with an InputError. */
export class Hdf5File {
  readonly name: string;
  readonly #lookUp: (path: string) => Hdf5Dataset | undefined;
  readonly #datasets = new Map<string, Hdf5Dataset | undefined>();

  constructor(name: string, lookUp: (path: string) => Hdf5Dataset | undefined) {
    this.name = name;
    this.#lookUp = lookUp;
  }

  refuse(cause: string): never {
    throw new InputError(cause, { file: this.name });
  }

  #find(path: string): Hdf5Dataset | undefined {
    if (!this.#datasets.has(path))
      this.#datasets.set(
        path,
        guarded(this.name, path, () => this.#lookUp(path)),
      );
    return this.#datasets.get(path);
  }

  #dataset(path: string): Hdf5Dataset {
    const dataset = this.#find(path) ?? this.refuse(`the file has no ${path}`);
    const { chunks, size } = dataset.metadata;
    if (product(chunks ?? []) * size > MAX_CHUNK_BYTES)
      this.refuse(`${path} declares chunks larger than the limit of ${MAX_CHUNK_BYTES / 2 ** 20} MB`);
    return dataset;
  }

  #numeric(path: string, count: number, limit: number): Hdf5Dataset {
    const dataset = this.#dataset(path);
    const { type, size } = dataset.metadata;
    if ((type !== INTEGER && type !== FLOAT) || size > 8) this.refuse(`${path} must hold numbers`);
    if (count > limit)
      this.refuse(`${path} declares ${groupDigits(count)} values, more than the limit of ${groupDigits(limit)}`);
    return dataset;
  }

  /** Whether there is a data set at this path. */
  has(path: string): boolean {
    return this.#find(path) !== undefined;
  }

  shapeOf(path: string): readonly number[] {
    return this.#dataset(path).shape ?? [];
  }

  /** All values of a data set, row by row, if they are at most `limit`. */
  numbers(path: string, limit: number): Float64Array {
    const count = product(this.shapeOf(path));
    const dataset = this.#numeric(path, count, limit);
    if (count === 0) return new Float64Array();
    const value = guarded(this.name, path, () => dataset.value);
    if (value instanceof Float32Array || value instanceof Int32Array) return new Float64Array(value);
    return Float64Array.from((typeof value === "object" ? value : [value]) as Iterable<number | bigint>, Number);
  }

  /** The values that share one first index, if they are at most `limit`. */
  row(path: string, index: number, limit: number): ArrayLike<number> {
    const dataset = this.#numeric(path, product(this.shapeOf(path).slice(1)), limit);
    const values = guarded(this.name, path, () => dataset.slice([[index, index + 1]]));
    const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
    return isWide ? Float64Array.from(values as Iterable<bigint>, Number) : (values as ArrayLike<number>);
  }

  /** A single text, without its padding. */
  text(path: string): string {
    const dataset = this.#dataset(path);
    const { type, size } = dataset.metadata;
    if (type !== STRING || product(this.shapeOf(path)) !== 1) this.refuse(`${path} must hold one text`);
    if (size > MAX_TEXT_BYTES) this.refuse(`${path} is longer than the limit of ${groupDigits(MAX_TEXT_BYTES)} bytes`);
    return String(guarded(this.name, path, () => dataset.value)).trim();
  }
}

/** Loads h5wasm, if this file needs it. */
export async function prepareHdf5({ datasets }: Hdf5Source): Promise<void> {
  if (!datasets) await loadHdf5();
}

/** Opens a file for the time of `read`. `prepareHdf5` must have finished. */
export function withHdf5<Result>({ name, content, datasets }: Hdf5Source, read: (file: Hdf5File) => Result): Result {
  if (datasets) return read(new Hdf5File(name, (path) => datasets.get(path)));
  if (!isHdf5({ name, content })) {
    const cause =
      content.length < SIGNATURE.length ? "it is empty, or still being written" : "it does not begin as one";
    throw new InputError(`this is not an HDF5 file: ${cause}`, { file: name });
  }
  const library = loaded;
  if (!library?.FS) throw new InputError("an HDF5 file needs await DataSet.load, not DataSet.read", { file: name });
  library.FS.writeFile(OPEN_FILE, content);
  let root: H5wasm.File | undefined;
  try {
    root = guarded(name, "the HDF5 file", () => new library.File(OPEN_FILE, "r"));
    return read(new Hdf5File(name, (path) => datasetUnder(root, path)));
  } finally {
    library.FS.unlink(OPEN_FILE);
    guarded(name, "the HDF5 file", () => root?.close());
  }
}
