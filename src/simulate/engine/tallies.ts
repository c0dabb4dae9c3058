/** Every sum that a run keeps. Threads and machines fill their own, and they add up in any order. */
export class Tallies {
  readonly #sums: Float64Array[] = [];
  readonly #maxima: Float64Array[] = [];

  sum(length: number): Float64Array {
    const tally = new Float64Array(length);
    this.#sums.push(tally);
    return tally;
  }

  maximum(length: number): Float64Array {
    const tally = new Float64Array(length).fill(-Infinity);
    this.#maxima.push(tally);
    return tally;
  }

  get length(): number {
    return [...this.#sums, ...this.#maxima].reduce((total, tally) => total + tally.length, 0);
  }

  /** All tallies end to end; they start again from nothing. */
  drain(): Float64Array<ArrayBuffer> {
    const packed = new Float64Array(this.length);
    let offset = 0;
    for (const tally of [...this.#sums, ...this.#maxima]) {
      packed.set(tally, offset);
      offset += tally.length;
    }
    for (const tally of this.#sums) tally.fill(0);
    for (const tally of this.#maxima) tally.fill(-Infinity);
    return packed;
  }

  /** Takes in what `drain` gave for another copy of the same instrument. */
  merge(packed: Float64Array): void {
    if (packed.length !== this.length) throw new Error("these tallies belong to another instrument");
    let offset = 0;
    for (const tally of this.#sums) for (let i = 0; i < tally.length; i++) tally[i] += packed[offset++];
    for (const tally of this.#maxima)
      for (let i = 0; i < tally.length; i++) tally[i] = Math.max(tally[i], packed[offset++]);
  }
}
