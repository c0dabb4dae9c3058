/** Gives each source ray its point in a replicate's Sobol sequence, whose further dimensions serve later modules. */
import { Random } from "../../physics/random.ts";
import { addSobolDigits, scramble, SOBOL_DIMENSIONS, type Scrambling } from "../../physics/sobol.ts";
import { BATCH_SIZE, CHUNK_SIZE } from "./rays.ts";
import { REPLICATES } from "./replicates.ts";

/** Rays that the source warps take their points from here on, and even ones from 0, so each kind is evenly spread. */
const FIRST_WARPED = 2 ** 30;
/** After so many chunks a replicate starts a new sequence, long before the old one is used up. */
const CHUNKS_PER_SEQUENCE = FIRST_WARPED / CHUNK_SIZE / 2;
/** The key of the scramblings' random numbers, beyond those of modules. */
const KEY = 2 ** 24;

export class Sequence {
  /** How many dimensions have been given out. No two draws share one, as they would then not be independent. */
  #dimensions = 0;
  #scramblings: Scrambling[] = [];
  #nextEven = 0;
  #nextWarped = 0;
  /** The families in flight are those of one source batch, whose numbers are consecutive, so each has a slot. */
  readonly #indexOfFamily = new Int32Array(BATCH_SIZE);
  readonly #indices = new Int32Array(BATCH_SIZE);
  readonly #digits = new Int32Array(BATCH_SIZE);

  /** The first of so many dimensions, or undefined if there are not enough left. */
  reserve(dimensions: number): number | undefined {
    if (this.#dimensions + dimensions > SOBOL_DIMENSIONS) return undefined;
    this.#dimensions += dimensions;
    return this.#dimensions - dimensions;
  }

  /** All chunks of a replicate continue one long sequence, since the gain grows with its length. */
  startChunk(seed: number, chunk: number, evenShare: number, raysPerChunk = CHUNK_SIZE): void {
    const before = Math.floor(chunk / REPLICATES) % CHUNKS_PER_SEQUENCE;
    const random = new Random(seed, KEY, chunk - before * REPLICATES);
    this.#scramblings = Array.from({ length: this.#dimensions }, () => [
      random.next() * 2 ** 32,
      random.next() * 2 ** 32,
    ]);
    this.#nextEven = Math.round(before * raysPerChunk * evenShare);
    this.#nextWarped = FIRST_WARPED + before * raysPerChunk - this.#nextEven;
  }

  /** Gives the next points to these new families, of which the first `even` are drawn evenly. */
  assign(families: Int32Array, even: number, count: number): void {
    const slots = this.#indexOfFamily;
    for (let n = 0, first = this.#nextEven | 0; n < even; n++) slots[families[n] & (BATCH_SIZE - 1)] = first + n;
    for (let n = even, first = (this.#nextWarped - even) | 0; n < count; n++)
      slots[families[n] & (BATCH_SIZE - 1)] = first + n;
    this.#nextEven += even;
    this.#nextWarped += count - even;
  }

  /**
   * Fills a column for each dimension from `first` on. Rays of one family differ by their number among its `siblings`:
   * their points are those of the first dimensions, which are the most even, shifted by the family's own.
   */
  fill(
    columns: readonly Float64Array[],
    first: number,
    families: Int32Array,
    siblings: Int32Array | undefined,
    count: number,
  ): void {
    const indices = this.#indices;
    const digits = this.#digits;
    const slots = this.#indexOfFamily;
    for (let n = 0; n < count; n++) indices[n] = slots[families[n] & (BATCH_SIZE - 1)];
    for (let k = 0; k < columns.length; k++) {
      digits.fill(0, 0, count);
      addSobolDigits(digits, indices, count, first + k);
      if (siblings) addSobolDigits(digits, siblings, count, k);
      scramble(digits, count, this.#scramblings[first + k], columns[k]);
    }
  }
}
