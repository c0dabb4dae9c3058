/** The one writer of NeXus files. A file is made whole in memory, so a failure leaves nothing behind. */
import type * as H5wasm from "h5wasm";
import { loadHdf5, product } from "../hdf5.ts";
import { nxRoot, type Attributes, type Entry, type Field, type Group } from "./tree.ts";

/** The name of the file in the library's memory. It is written without a pause, so two files never meet there. */
const OPEN_FILE = "/being-written.h5";
/** Maps of more values than this are compressed in chunks of about this size, as they are often mostly empty. */
const CHUNK_VALUES = 2 ** 14;

interface Stored {
  readonly data: Parameters<H5wasm.Group["create_attribute"]>[1];
  readonly shape: number[];
  readonly dtype?: string;
}

/** HDF5 would end a text at its first NUL. */
const withoutNul = (text: string): string => text.replaceAll("\0", "\ufffd");

/** Types are stated, because the library would store a float that happens to be whole as a 32-bit integer. */
function stored({ value, shape }: Field): Stored {
  if (typeof value === "string") return { data: withoutNul(value), shape: [], dtype: "S" };
  if (typeof value === "number") return { data: Float64Array.of(value), shape: [] };
  if (typeof value === "bigint") return { data: BigInt64Array.of(value), shape: [] };
  const sizes = [...(shape ?? [value.length])];
  if (product(sizes) !== value.length) throw new Error(`${value.length} values do not fill ${sizes.join(" × ")}`);
  return "buffer" in value ? { data: value, shape: sizes } : { data: value.map(withoutNul), shape: sizes, dtype: "S" };
}

function writeAttributes(target: H5wasm.Group | H5wasm.Dataset, attributes: Attributes = {}): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const { data, shape, dtype } = stored({ value });
    target.create_attribute(name, data, shape, dtype);
  }
}

function writeField(parent: H5wasm.Group, name: string, field: Field): void {
  const content = stored(field);
  const [rows, ...row] = content.shape;
  const isLargeMap = row.length > 0 && product(content.shape) > CHUNK_VALUES;
  const chunks = [Math.min(rows, Math.ceil(CHUNK_VALUES / product(row))), ...row];
  const packing = isLargeMap ? { chunks, compression: "gzip" as const, compression_opts: 1 } : {};
  writeAttributes(parent.create_dataset({ name, ...content, ...packing }), field.attributes);
}

function writeGroup(target: H5wasm.Group, { nxClass, attributes, members }: Group): void {
  writeAttributes(target, { NX_class: nxClass, ...attributes });
  for (const [name, member] of Object.entries(members)) {
    if (!member) continue;
    if ("nxClass" in member) writeGroup(target.create_group(name), member);
    else writeField(target, name, member);
  }
}

/** The bytes of a NeXus file with this entry. The first call loads h5wasm. */
export async function encodeNexus(entry: Entry): Promise<Uint8Array> {
  const library = await loadHdf5();
  const { FS } = await library.ready;
  const file = new library.File(OPEN_FILE, "w");
  try {
    try {
      writeGroup(file, nxRoot(entry));
    } finally {
      file.close();
    }
    return FS.readFile(OPEN_FILE);
  } finally {
    FS.unlink(OPEN_FILE);
  }
}
