/**
 * The version of the tallies' layout, which part files state as theirs. A module that gains a tally after a release
 * passes this number as `since`, so that the parts which that release wrote still merge.
 */
export const TALLY_VERSION = 2;

interface Tally {
  readonly values: Float64Array;
  /** The first version of the layout that has this tally. */
  readonly since: number;
}

const keptIn = (tallies: readonly Tally[], version: number): Float64Array[] =>
  tallies.filter(({ since }) => since <= version).map(({ values }) => values);

/** Threads send their sums in blocks of this many numbers, and leave out the blocks that are all zero. */
const BLOCK = 64;

/** A block is sent after the number of its tally and its place in that. */
const BLOCK_HEAD = 2;

function isZero(values: Float64Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (values[i] !== 0) return false;
  return true;
}

/** Every sum that a run keeps. Threads and machines fill their own, and they add up in any order. */
export class Tallies {
  readonly #sums: Tally[] = [];
  readonly #maxima: Tally[] = [];

  /** Zeros to add to. Parts older than version `since` add nothing here, so a report must make sense of zeros. */
  sum(length: number, since = 1): Float64Array {
    const values = new Float64Array(length);
    this.#sums.push({ values, since });
    return values;
  }

  maximum(length: number, since = 1): Float64Array {
    const values = new Float64Array(length).fill(-Infinity);
    this.#maxima.push({ values, since });
    return values;
  }

  get length(): number {
    return this.lengthIn(TALLY_VERSION);
  }

  /** How many numbers the same instrument keeps in this version of the layout. */
  lengthIn(version: number): number {
    return keptIn([...this.#sums, ...this.#maxima], version).reduce((total, tally) => total + tally.length, 0);
  }

  /** All tallies end to end; they start again from nothing. */
  drain(): Float64Array<ArrayBuffer> {
    const packed = new Float64Array(this.length);
    let offset = 0;
    for (const { values } of [...this.#sums, ...this.#maxima]) {
      packed.set(values, offset);
      offset += values.length;
    }
    this.clear();
    return packed;
  }

  /**
   * As `drain`, but for `mergeChanges` in the same process. It leaves out empty blocks, as a task fills few of a large
   * map's bins. Memory that is never written costs nothing, so those blocks are not cleared either.
   */
  drainChanges(): Float64Array<ArrayBuffer> {
    const blocks: number[] = [];
    let length = this.#maxima.reduce((total, { values }) => total + values.length, 0);
    this.#forFilledBlocks((tally, start, end) => {
      blocks.push(tally, start, end);
      length += BLOCK_HEAD + end - start;
    });
    const packed = new Float64Array(length);
    let offset = 0;
    for (const { values } of this.#maxima) {
      packed.set(values, offset);
      offset += values.length;
      values.fill(-Infinity);
    }
    for (let at = 0; at < blocks.length; at += 3) {
      const { values } = this.#sums[blocks[at]];
      packed[offset++] = blocks[at];
      packed[offset++] = blocks[at + 1];
      for (let i = blocks[at + 1]; i < blocks[at + 2]; i++) {
        packed[offset++] = values[i];
        values[i] = 0;
      }
    }
    return packed;
  }

  /** Takes in what `drainChanges` gave for another copy of the same instrument. */
  mergeChanges(packed: Float64Array): void {
    let offset = 0;
    for (const { values } of this.#maxima)
      for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i], packed[offset++]);
    while (offset < packed.length) {
      const { values } = this.#sums[packed[offset++]];
      const start = packed[offset++];
      const end = Math.min(start + BLOCK, values.length);
      for (let i = start; i < end; i++) values[i] += packed[offset++];
    }
  }

  #forFilledBlocks(visit: (tally: number, start: number, end: number) => void): void {
    this.#sums.forEach(({ values }, tally) => {
      for (let start = 0; start < values.length; start += BLOCK) {
        const end = Math.min(start + BLOCK, values.length);
        if (!isZero(values, start, end)) visit(tally, start, end);
      }
    });
  }

  clear(): void {
    this.#forFilledBlocks((tally, start, end) => this.#sums[tally].values.fill(0, start, end));
    for (const { values } of this.#maxima) values.fill(-Infinity);
  }

  /** Takes in what `drain` gave for another copy of the same instrument, in this version of the layout. */
  merge(packed: Float64Array, version = TALLY_VERSION): void {
    if (packed.length !== this.lengthIn(version)) throw new Error("these tallies belong to another instrument");
    let offset = 0;
    for (const tally of keptIn(this.#sums, version))
      for (let i = 0; i < tally.length; i++) tally[i] += packed[offset++];
    for (const tally of keptIn(this.#maxima, version))
      for (let i = 0; i < tally.length; i++) tally[i] = Math.max(tally[i], packed[offset++]);
  }
}
