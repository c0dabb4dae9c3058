/** When rays reach a chopper, so that it can say which phase would let them through. */
import { significant } from "../../../text/format.ts";
import type { BuildContext } from "../../engine/module.ts";
import type { Rays } from "../../engine/rays.ts";

/** The value nearest to 0 that differs from `value` by whole periods. */
export const nearestZero = (value: number, period: number): number => value - period * Math.round(value / period);

export class Arrivals {
  readonly #sums: Float64Array;
  readonly #extremes: Float64Array;

  constructor(context: Pick<BuildContext, "tally" | "maxima">) {
    this.#sums = context.tally(2);
    this.#extremes = context.maxima(2);
  }

  record({ time, weight, count }: Rays): void {
    let [total, moment, first, last] = [0, 0, Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      if (weight[i] < 0) continue;
      total += weight[i];
      moment += weight[i] * time[i];
      if (time[i] < first) first = time[i];
      if (time[i] > last) last = time[i];
    }
    this.#sums[0] += total;
    this.#sums[1] += moment;
    this.#extremes[0] = Math.max(this.#extremes[0], -first);
    this.#extremes[1] = Math.max(this.#extremes[1], last);
  }

  /** In ms; undefined if nothing has arrived. */
  get mean(): number | undefined {
    return this.#sums[0] > 0 ? this.#sums[1] / this.#sums[0] : undefined;
  }

  /** For a chopper that is open when phase + speed·t, in degrees, is `openAt` plus a multiple of `repeat`. */
  advice(degreesPerMs: number, openAt: number, repeat: number): string | undefined {
    const { mean } = this;
    if (mean === undefined) return undefined;
    const [first, last] = [-this.#extremes[0], this.#extremes[1]].map((time) => significant(time));
    const phase = significant(nearestZero(openAt - degreesPerMs * mean, repeat));
    return `It is shut while the rays arrive, from ${first} to ${last} ms; a phase of ${phase}° opens it at their mean time`;
  }
}
