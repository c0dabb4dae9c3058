/** The six random numbers that make a source ray. */
import type { Random } from "../../../physics/random.ts";
import type { Rays } from "../../engine/rays.ts";

export const [WAVELENGTH, TIME, MODERATOR_Y, AIM_Y, MODERATOR_Z, AIM_Z, DRAWS] = [0, 1, 2, 3, 4, 5, 6];

export interface Draws {
  /** Starts on a batch. */
  begin(rays: Rays): void;
  /** One of the six for each ray, stretched over a range. */
  fill(which: number, column: Float64Array, low: number, high: number): void;
  /** Makes up in the weights for rays that were drawn more or less often than evenly. */
  weigh(rays: Rays): void;
}

export function evenDraws(random: Random): Draws {
  let count = 0;
  return {
    begin: (rays) => void (count = rays.count),
    fill: (_which, column, low, high) => random.fill(column, count, low, high),
    weigh() {},
  };
}
