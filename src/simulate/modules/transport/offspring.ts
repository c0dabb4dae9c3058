import type { Emit } from "../../engine/module.ts";
import { BATCH_SIZE, Rays } from "../../engine/rays.ts";

/** Collects the rays that leave, order by order, and emits those of one parent together, as the errors need. */
export class Offspring {
  count = 0;
  /** The rays are kept in batches of the usual size, between which they are copied several times as quickly. */
  readonly #pages: Rays[] = [];
  #parents = new Int32Array(BATCH_SIZE);
  #sorted = new Int32Array(BATCH_SIZE);
  readonly #starts = new Int32Array(BATCH_SIZE + 1);
  readonly #batch = new Rays();

  /** Copies the rays that have any weight. */
  add(from: Rays, parents: Int32Array): void {
    this.#reserve(from.count);
    for (let i = 0; i < from.count; i++) {
      if (!(from.weight[i] > 0)) continue;
      this.#pages[(this.count / BATCH_SIZE) | 0].push(from, i);
      this.#parents[this.count++] = parents[i];
    }
  }

  /** Emits all, after a counting sort by parent, and starts afresh. */
  flush(emit: Emit): void {
    const { count } = this;
    const parents = this.#parents;
    const sorted = this.#sorted;
    const batch = this.#batch;
    const starts = this.#starts.fill(0);
    for (let j = 0; j < count; j++) starts[parents[j] + 1]++;
    for (let parent = 0; parent < BATCH_SIZE; parent++) starts[parent + 1] += starts[parent];
    for (let j = 0; j < count; j++) sorted[starts[parents[j]]++] = j;
    for (let first = 0; first < count; first += BATCH_SIZE) {
      const end = Math.min(first + BATCH_SIZE, count);
      batch.count = 0;
      for (let n = first; n < end; n++) batch.push(this.#pages[(sorted[n] / BATCH_SIZE) | 0], sorted[n] % BATCH_SIZE);
      emit(batch);
    }
    for (const page of this.#pages) page.count = 0;
    this.count = 0;
  }

  #reserve(more: number): void {
    const needed = this.count + more;
    while (this.#pages.length * BATCH_SIZE < needed) this.#pages.push(new Rays());
    if (needed <= this.#parents.length) return;
    const parents = new Int32Array(2 * this.#parents.length);
    parents.set(this.#parents);
    this.#parents = parents;
    this.#sorted = new Int32Array(parents.length);
  }
}
