/**
 * The object headers, groups and B-trees of the original HDF5 format: superblock 0 and object header 1, as in the HDF
 * Group's "HDF5 File Format Specification". The numbers added to addresses below are the places of its fields.
 */

/** The file is damaged, or uses a part of the format that only h5wasm reads. */
export class NotPlainError extends Error {}

export function demand(condition: unknown): asserts condition {
  if (!condition) throw new NotPlainError();
}

/** The types of the messages in an object header. */
export const MESSAGE = {
  dataspace: 1,
  datatype: 3,
  fillValue: 5,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  continuation: 16,
  symbolTable: 17,
};

/** For each type of message that an object has, the address of its content. */
export type Messages = ReadonlyMap<number, number>;

const SHARED_MESSAGE = 2;
const SOFT_LINK = 2;
const SYMBOL_BYTES = 40;
const MAX_NAME_BYTES = 256;
const MAX_DEPTH = 16;
/** Links may form circles, so the walk gives up after this many messages, symbols and chunks. */
const MAX_ENTRIES = 500_000;

export class Structure {
  readonly bytes: Buffer;
  #entries = 0;

  constructor(content: Uint8Array) {
    this.bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  }

  /** The little-endian whole number of `size` bytes at an address. One of 8 bytes is exact only up to 2⁵³. */
  number(at: number, size: 1 | 2 | 4 | 8): number {
    demand(at + size <= this.bytes.length);
    if (size < 8) return this.bytes.readUIntLE(at, size);
    return this.bytes.readUInt32LE(at) + 2 ** 32 * this.bytes.readUInt32LE(at + 4);
  }

  #countEntry(): void {
    demand(++this.#entries <= MAX_ENTRIES);
  }

  #demandSignature(at: number, signature: string): void {
    demand(at < this.bytes.length && this.bytes.toString("latin1", at, at + 4) === signature);
  }

  /** Follows a header through its continuation blocks. */
  #messagesOf(header: number): Messages {
    demand(this.number(header, 1) === 1);
    const messages = new Map<number, number>();
    const blocks = [{ start: header + 16, length: this.number(header + 8, 4) }];
    for (const { start, length } of blocks)
      for (let at = start; at + 8 <= start + length; at += 8 + this.number(at + 2, 2)) {
        this.#countEntry();
        demand((this.number(at + 4, 1) & SHARED_MESSAGE) === 0);
        const type = this.number(at, 2);
        if (type !== MESSAGE.continuation) messages.set(type, at + 8);
        else blocks.push({ start: this.number(at + 8, 8), length: this.number(at + 16, 8) });
      }
    return messages;
  }

  /** Visits the leaves of a B-tree in order, each with the address of its key and the address that it points to. */
  eachLeaf(node: number, keyBytes: number, visit: (key: number, child: number) => void, depth = 0): void {
    this.#demandSignature(node, "TREE");
    demand(depth < MAX_DEPTH);
    const level = this.number(node + 5, 1);
    const count = this.number(node + 6, 2);
    for (let i = 0; i < count; i++) {
      this.#countEntry();
      const key = node + 24 + i * (keyBytes + 8);
      const child = this.number(key + keyBytes, 8);
      if (level === 0) visit(key, child);
      else this.eachLeaf(child, keyBytes, visit, depth + 1);
    }
  }

  #nameAt(at: number): string {
    const length = this.bytes.subarray(at, at + MAX_NAME_BYTES).indexOf(0);
    demand(length > 0);
    return this.bytes.toString("utf8", at, at + length);
  }

  #walk(header: number, path: string, depth: number, found: Map<string, Messages>): void {
    const messages = this.#messagesOf(header);
    const table = messages.get(MESSAGE.symbolTable);
    if (table === undefined) return void found.set(path, messages);
    demand(depth < MAX_DEPTH);
    const heap = this.number(table + 8, 8);
    this.#demandSignature(heap, "HEAP");
    const names = this.number(heap + 24, 8);
    this.eachLeaf(this.number(table, 8), 8, (_, node) => {
      this.#demandSignature(node, "SNOD");
      for (let i = 0; i < this.number(node + 6, 2); i++) {
        this.#countEntry();
        const symbol = node + 8 + i * SYMBOL_BYTES;
        demand(this.number(symbol + 16, 4) !== SOFT_LINK);
        const name = this.#nameAt(names + this.number(symbol, 8));
        this.#walk(this.number(symbol + 8, 8), `${path}/${name}`, depth + 1, found);
      }
    });
  }

  /** The messages of every object that is not a group, by its path. */
  objects(): Map<string, Messages> {
    const version = this.number(8, 1);
    const hasWideAddresses = this.number(13, 1) === 8 && this.number(14, 1) === 8;
    const base = this.number(24, 8);
    const end = this.number(40, 8);
    demand(version === 0 && hasWideAddresses && base === 0 && end <= this.bytes.length);
    const found = new Map<string, Messages>();
    this.#walk(this.number(64, 8), "", 0, found);
    return found;
  }
}
