import { BATCH_SIZE, column, LOST, type Rays } from "../../engine/rays.ts";
import { NO_BIN } from "./axis.ts";
import { QUANTITIES, WHOLE_COLOUR, type RayQuantity } from "./quantities.ts";

/** Both limits count as inside. */
export interface Condition {
  readonly quantity: RayQuantity;
  readonly min: number;
  readonly max: number;
}

/** VITESS writes this for a limit that is not meant. */
const NO_LIMIT = 1e10;

/** A list of one condition, or of none if neither limit is set. */
export function within(quantity: RayQuantity, min = -Infinity, max = Infinity): Condition[] {
  return min <= -NO_LIMIT && max >= NO_LIMIT ? [] : [{ quantity, min, max }];
}

/** As `within`, for limits of which a negative one means none. */
export const withinPositive = (quantity: RayQuantity, min = -1, max = -1): Condition[] =>
  within(quantity, min < 0 ? -Infinity : min, max <= 0 ? Infinity : max);

export const ofWavelengths = (limits: { minWavelength?: number; maxWavelength?: number }): Condition[] =>
  withinPositive(QUANTITIES.lambda, limits.minWavelength, limits.maxWavelength);

export const ofColours = (min: number, max = min): Condition[] =>
  within(WHOLE_COLOUR, min < 0 ? -Infinity : min, max < 0 ? Infinity : max);

/** Rays that meet `all` conditions, and every condition of at least one of the `alternatives`, if there are any. */
export class Selection {
  readonly conditions: readonly Condition[];
  readonly #all: readonly Condition[];
  readonly #alternatives: readonly (readonly Condition[])[];
  readonly #values = column();
  readonly #one = new Int32Array(BATCH_SIZE);
  readonly #any = new Int32Array(BATCH_SIZE);

  constructor(all: readonly Condition[], alternatives: readonly (readonly Condition[])[] = []) {
    this.#all = all;
    this.#alternatives = alternatives.filter(({ length }) => length > 0);
    this.conditions = [...all, ...alternatives.flat()];
  }

  /** Writes 0 for each ray that is selected, and NO_BIN for the others. */
  mark(rays: Rays, bins: Int32Array): void {
    this.#meet(this.#all, rays, bins);
    if (this.#alternatives.length === 0) return;
    const [one, any] = [this.#one, this.#any.fill(NO_BIN)];
    for (const conditions of this.#alternatives) {
      this.#meet(conditions, rays, one);
      for (let i = 0; i < rays.count; i++) any[i] &= one[i];
    }
    for (let i = 0; i < rays.count; i++) bins[i] |= any[i];
  }

  #meet(conditions: readonly Condition[], rays: Rays, bins: Int32Array): void {
    const { count } = rays;
    bins.fill(0, 0, count);
    for (const { quantity, min, max } of conditions) {
      const values = quantity.of(rays, this.#values);
      for (let i = 0; i < count; i++) bins[i] |= (+(values[i] >= min) & +(values[i] <= max)) - 1;
    }
  }
}

export function loseUncounted({ weight, count }: Rays, bins: Int32Array): void {
  for (let i = 0; i < count; i++) if (bins[i] < 0) weight[i] = LOST;
}
