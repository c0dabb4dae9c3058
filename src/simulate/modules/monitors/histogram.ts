import type { BuildContext } from "../../engine/module.ts";
import type { ReplicateSums } from "../../engine/replicates.ts";

const [SUM, SQUARES, COUNT, STRIDE] = [0, 1, 2, 3];

/** Σp, Σp² and N for each bin. */
export class Histogram {
  readonly size: number;
  readonly replicates: ReplicateSums;
  /** Bin −1 comes first and is never read, so that rays which are left out need no branch. */
  readonly #tally: Float64Array;
  /** For each bin, the family that came last and its weight there so far. */
  readonly #last: { family: Int32Array; held: Float64Array } | undefined;
  /** A family that spreads over several bins ties their errors together, so all bins are also counted as one. */
  readonly #overall: { squares: Float64Array; family: number; held: number } | undefined;

  /**
   * Part files have no tally for the overall squares unless a module splits rays. For families from a file they are
   * kept in the count of bin −1 instead, with a minus sign to tell them from the plain count in older part files.
   */
  readonly #sign: number;

  /** With `related`, rays of one family count as one event in the error. */
  constructor(size: number, context: Pick<BuildContext, "tally" | "sampling">, related: boolean, fromFile = false) {
    this.size = size;
    this.replicates = context.sampling.replicateSums(size);
    this.#tally = context.tally(STRIDE * (size + 1));
    this.#last = related ? { family: new Int32Array(size + 1), held: new Float64Array(size + 1) } : undefined;
    this.#sign = fromFile ? -1 : 1;
    if (related)
      this.#overall = {
        squares: fromFile ? this.#tally.subarray(COUNT, STRIDE) : context.tally(1),
        family: 0,
        held: 0,
      };
  }

  add(bins: Int32Array, weights: Float64Array, families: Int32Array, count: number): void {
    const tally = this.#tally;
    this.replicates.add(bins, weights, count);
    if (!this.#last) {
      for (let i = 0; i < count; i++) {
        const at = STRIDE * (bins[i] + 1);
        const weight = weights[i];
        tally[at + SUM] += weight;
        tally[at + SQUARES] += weight * weight;
        tally[at + COUNT] += 1;
      }
      return;
    }
    const { family, held } = this.#last;
    for (let i = 0; i < count; i++) {
      if (bins[i] < 0) continue;
      const slot = bins[i] + 1;
      const weight = weights[i];
      const before = family[slot] === families[i] ? held[slot] : 0;
      family[slot] = families[i];
      held[slot] = before + weight;
      tally[STRIDE * slot + SUM] += weight;
      tally[STRIDE * slot + SQUARES] += weight * (2 * before + weight);
      tally[STRIDE * slot + COUNT] += 1;
    }
    this.#addOverall(bins, weights, families, count);
  }

  #addOverall(bins: Int32Array, weights: Float64Array, families: Int32Array, count: number): void {
    const overall = this.#overall;
    if (!overall) return;
    let { family, held } = overall;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      if (bins[i] < 0) continue;
      if (families[i] !== family) held = 0;
      family = families[i];
      squares += weights[i] * (2 * held + weights[i]);
      held += weights[i];
    }
    overall.squares[0] += this.#sign * squares;
    overall.family = family;
    overall.held = held;
  }

  /** The variance of the sum over all bins. */
  get totalVariance(): number {
    if (this.replicates.giveErrors) return this.replicates.varianceOf(this.replicates.sumsIn());
    const overall = this.#sign * (this.#overall?.squares[0] ?? 0);
    return overall > 0 ? overall : this.#totalOf(SQUARES);
  }

  get sums(): Float64Array {
    return this.#column(SUM);
  }

  /** Of each bin's sum: Σp², or for quasi-random rays the scatter between replicates. */
  get variances(): Float64Array {
    const { replicates } = this;
    const squares = this.#column(SQUARES);
    if (!replicates.giveErrors) return squares;
    return squares.map((square, bin) => square && replicates.varianceOf(replicates.sumsIn(bin)));
  }

  get counts(): Float64Array {
    return this.#column(COUNT);
  }

  get isEmpty(): boolean {
    return this.#totalOf(COUNT) === 0;
  }

  #totalOf(offset: number): number {
    let sum = 0;
    for (let bin = 0; bin < this.size; bin++) sum += this.#tally[STRIDE * (bin + 1) + offset];
    return sum;
  }

  #column(offset: number): Float64Array {
    const values = new Float64Array(this.size);
    const tally = this.#tally;
    // Memory that is never written costs nothing, and most of a large map is empty.
    for (let bin = 0; bin < values.length; bin++) {
      const value = tally[STRIDE * (bin + 1) + offset];
      if (value !== 0) values[bin] = value;
    }
    return values;
  }
}

/** The contents of bins, as every spectrum and map holds them. */
export interface Contents {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  readonly counts: Float64Array;
  readonly within: { readonly rate: number; readonly error: number; readonly trajectories: number };
}

export function total(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Σp with its error, both times `scale`. */
export function intensities({ sums, variances, counts, totalVariance }: Histogram, scale: number): Contents {
  // The histogram gives copies, so they are scaled where they are. A large map's arrays take many megabytes each.
  const values = sums;
  const errors = variances;
  for (let bin = 0; bin < values.length; bin++) {
    if (values[bin] !== 0) values[bin] *= scale;
    if (errors[bin] !== 0) errors[bin] = Math.sqrt(errors[bin]) * scale;
  }
  const error = Math.sqrt(totalVariance) * scale;
  return { values, errors, counts, within: { rate: total(values), error, trajectories: total(counts) } };
}

/**
 * P = Σps/Σp, whose variance is Σ(ps − pP)²/(Σp)². `both` holds p + ps, which gives the cross term:
 * 2Σp·ps = Σ(p + ps)² − Σp² − Σ(ps)².
 */
export function polarisations(plain: Histogram, signed: Histogram, both: Histogram, scale: number): Contents {
  const [sums, signedSums] = [plain.sums, signed.sums];
  const [pp, ss, mixed] = [plain.variances, signed.variances, both.variances];
  const values = sums.map((sum, bin) => (sum > 0 ? signedSums[bin] / sum : 0));
  const errors = values.map((mean, bin) => {
    const variance = ss[bin] - mean * (mixed[bin] - pp[bin] - ss[bin]) + mean * mean * pp[bin];
    return variance > 1e-10 * pp[bin] ? Math.sqrt(variance) / sums[bin] : 0;
  });
  return { ...intensities(plain, scale), values, errors };
}

/** Each bin times its own factor. */
export const rescaled = <C extends Contents>(contents: C, factor: (bin: number) => number): C => ({
  ...contents,
  values: contents.values.map((value, bin) => value * factor(bin)),
  errors: contents.errors.map((error, bin) => error * factor(bin)),
});
