/**
 * Reads plain HDF5 files without h5wasm, which is slow to start and inflates several times slower than Node's zlib.
 * A file is plain if it has the original format, and all its data sets hold little-endian numbers or texts of fixed
 * length, either in one piece or in chunks of whole rows that may be deflated. Any other file is left to h5wasm.
 */
import { endianness } from "node:os";
import { constants, inflateSync } from "node:zlib";
import { FLOAT, INTEGER, product, STRING, type Hdf5Dataset } from "../../text/hdf5.ts";
import { demand, MESSAGE, NotPlainError, Structure, type Messages } from "./structure.ts";

const CONTIGUOUS = 1;
const CHUNKED = 2;
const DEFLATE = 1;
const BIG_ENDIAN = 1;
const SIGNED = 8;
/** An address with all bits set points nowhere. As a double it is rounded up to this. */
const NO_ADDRESS = 2 ** 64;

type ArrayKind = new (buffer: ArrayBuffer, offset: number, length: number) => ArrayLike<number | bigint>;

/** By their size in bytes. */
const SIGNED_ARRAYS: Record<number, ArrayKind> = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: BigInt64Array };
const UNSIGNED_ARRAYS: Record<number, ArrayKind> = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };
const FLOAT_ARRAYS: Record<number, ArrayKind> = { 4: Float32Array, 8: Float64Array };
/** The exponent's bias marks a real number as IEEE 754's. */
const EXPONENT_BIAS: Record<number, number> = { 4: 127, 8: 1023 };

interface Datatype {
  readonly type: number;
  readonly size: number;
  readonly decode: (bytes: Buffer) => unknown;
}

interface Storage {
  readonly chunks: number[] | null;
  /** The bytes of the rows from `first` up to `end`. A row is all values that share their first index. */
  readonly rows: (first: number, end: number) => Buffer;
}

function textsIn(bytes: Buffer, size: number): string[] {
  const textAt = (start: number): string => bytes.toString("utf8", start, start + size).split("\0")[0];
  return Array.from({ length: bytes.length / size }, (_, i) => textAt(i * size));
}

function datatypeAt(file: Structure, at: number): Datatype {
  const type = file.number(at, 1) & 0x0f;
  const flags = file.number(at + 1, 1);
  const size = file.number(at + 4, 4);
  demand(size > 0);
  if (type === STRING) return { type, size, decode: (bytes) => textsIn(bytes, size) };
  demand(type === INTEGER || (type === FLOAT && file.number(at + 16, 4) === EXPONENT_BIAS[size]));
  const usesAllBits = file.number(at + 8, 2) === 0 && file.number(at + 10, 2) === 8 * size;
  const Kind = (type === FLOAT ? FLOAT_ARRAYS : flags & SIGNED ? SIGNED_ARRAYS : UNSIGNED_ARRAYS)[size];
  demand(Kind && usesAllBits && (flags & BIG_ENDIAN) === 0);
  function decode(bytes: Buffer): unknown {
    // A typed array must start at a multiple of its elements' size.
    const aligned = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
    return new Kind(aligned.buffer as ArrayBuffer, aligned.byteOffset, aligned.length / size);
  }
  return { type, size, decode };
}

function shapeAt(file: Structure, at: number): number[] {
  demand(file.number(at, 1) === 1);
  return Array.from({ length: file.number(at + 1, 1) }, (_, axis) => file.number(at + 8 + 8 * axis, 8));
}

function contiguous(file: Structure, layout: number, rowCount: number, rowBytes: number): Storage {
  const start = file.number(layout + 2, 8);
  demand(start + rowCount * rowBytes <= file.bytes.length);
  return { chunks: null, rows: (first, end) => file.bytes.subarray(start + first * rowBytes, start + end * rowBytes) };
}

function isDeflated(file: Structure, filters: number | undefined): boolean {
  if (filters === undefined) return false;
  demand(file.number(filters, 1) === 1 && file.number(filters + 1, 1) === 1 && file.number(filters + 8, 2) === DEFLATE);
  return true;
}

/** With room for one byte more than is due, zlib fills a single buffer and copies nothing. */
const inflate = (stored: Buffer, length: number): Buffer =>
  inflateSync(stored, { chunkSize: Math.max(length + 1, constants.Z_MIN_CHUNK), maxOutputLength: length });

function chunked(file: Structure, layout: number, shape: number[], rowBytes: number, isPacked: boolean): Storage {
  demand(shape.length > 0 && file.number(layout + 2, 1) === shape.length + 1);
  const chunks = shape.map((_, axis) => file.number(layout + 11 + 4 * axis, 4));
  const [rowsPerChunk] = chunks;
  demand(chunks.every((length, axis) => (axis === 0 ? length > 0 : length === shape[axis])));
  // A chunk of many packed rows would be inflated again for each of them, whereas h5wasm keeps it.
  demand(!isPacked || rowsPerChunk === 1 || shape.length < 3);
  const places = new Map<number, { start: number; end: number }>();
  const tree = file.number(layout + 3, 8);
  // A key has the chunk's length in the file, a mask of the filters that it skips, and its first index on each axis.
  if (tree !== NO_ADDRESS)
    file.eachLeaf(tree, 16 + 8 * shape.length, (key, start) => {
      const index = file.number(key + 8, 8) / rowsPerChunk;
      const end = start + file.number(key, 4);
      demand(file.number(key + 4, 4) === 0 && Number.isInteger(index) && !places.has(index));
      demand(end <= file.bytes.length);
      places.set(index, { start, end });
    });

  function chunkAt(index: number): Buffer {
    const place = places.get(index);
    if (!place) return Buffer.alloc(rowsPerChunk * rowBytes);
    const stored = file.bytes.subarray(place.start, place.end);
    const chunk = isPacked ? inflate(stored, rowsPerChunk * rowBytes) : stored;
    demand(chunk.length === rowsPerChunk * rowBytes);
    return chunk;
  }
  function rows(first: number, end: number): Buffer {
    const firstChunk = Math.floor(first / rowsPerChunk);
    const parts = Array.from({ length: Math.ceil(end / rowsPerChunk) - firstChunk }, (_, i) => chunkAt(firstChunk + i));
    const skipped = (first - firstChunk * rowsPerChunk) * rowBytes;
    return (parts.length === 1 ? parts[0] : Buffer.concat(parts)).subarray(skipped, skipped + (end - first) * rowBytes);
  }
  return { chunks, rows };
}

/** Chunks that were never written read as zeros, unless the data set defines another value for them. */
function fillsWithZeros(file: Structure, fill: number | undefined): boolean {
  if (fill === undefined || file.number(fill, 1) > 2) return false;
  const isDefined = file.number(fill + 3, 1) !== 0;
  return !isDefined || file.number(fill + 4, 4) === 0;
}

function datasetOf(file: Structure, messages: Messages): Hdf5Dataset {
  function message(type: number): number {
    const at = messages.get(type);
    demand(at !== undefined);
    return at;
  }
  const shape = shapeAt(file, message(MESSAGE.dataspace));
  const { type, size, decode } = datatypeAt(file, message(MESSAGE.datatype));
  const layout = message(MESSAGE.layout);
  const kind = file.number(layout + 1, 1);
  demand(file.number(layout, 1) === 3 && (kind === CONTIGUOUS || kind === CHUNKED));
  demand(!messages.has(MESSAGE.externalFiles) && fillsWithZeros(file, messages.get(MESSAGE.fillValue)));
  const rowCount = shape[0] ?? 1;
  const rowBytes = size * product(shape.slice(1));
  const { chunks, rows } =
    kind === CONTIGUOUS
      ? contiguous(file, layout, rowCount, rowBytes)
      : chunked(file, layout, shape, rowBytes, isDeflated(file, messages.get(MESSAGE.filters)));
  return {
    shape,
    metadata: { type, size, chunks },
    get value() {
      return decode(rows(0, rowCount));
    },
    slice: ([[first, end]]) => decode(rows(first, end)),
  };
}

/** The data sets of a plain file by their paths, none of them read yet. For any other file it is undefined. */
export function plainDatasets(content: Uint8Array): Map<string, Hdf5Dataset> | undefined {
  if (endianness() !== "LE") return undefined;
  const file = new Structure(content);
  try {
    return new Map([...file.objects()].map(([path, messages]) => [path, datasetOf(file, messages)]));
  } catch (error) {
    if (error instanceof NotPlainError) return undefined;
    throw error;
  }
}
