/** The random numbers that a module declares, so that the engine may make them quasi-random and warp them. */
import { WarpMap } from "../../numerics/warp.ts";
import type { Random } from "../../physics/random.ts";
import type { PilotObserver, WarpPlan } from "./plan.ts";
import { BATCH_SIZE, column, type Rays } from "./rays.ts";
import type { Sequence } from "./sequence.ts";

const EVERY_RAY = Int32Array.from({ length: BATCH_SIZE }, (_, i) => i);
/** Working space. A warp takes the draws that stay even first, and `order` says which draw each of its points is. */
const order = new Int32Array(BATCH_SIZE);
const families = new Int32Array(BATCH_SIZE);
const siblings = new Int32Array(BATCH_SIZE);
const spare = column();

/** What is known of a ray before it draws, and may decide which numbers are useful for it. */
export type Given = "wavelength" | "x" | "y" | "z";

function reorder(values: Float64Array, count: number, direction: "there" | "back"): void {
  spare.set(values.subarray(0, count));
  if (direction === "there") for (let n = 0; n < count; n++) values[n] = spare[order[n]];
  else for (let n = 0; n < count; n++) values[order[n]] = spare[n];
}

/**
 * So many numbers from 0 to 1 for each ray. Call `begin`, read each number's column once with `unit` or `fill`, and
 * call `weigh` when the rays have their weights. The first number should be the one that decides most.
 */
export class Draws {
  /** Its place among all declared draws of the instrument. */
  readonly site: number;
  /** Into `Instrument.modules`. */
  readonly module: number;
  /** A warp may depend on these. It has a slice for each range of the first, and is sheared by all. */
  readonly given: readonly Given[];
  readonly #random: Random;
  readonly #givenValues: Float64Array[];
  readonly #units: Float64Array[];
  readonly #factors = column().fill(1);
  #count = 0;
  #chosen: Int32Array = EVERY_RAY;
  #warp: { readonly map: WarpMap; readonly evenShare: number; readonly given: Float64Array[] } | undefined;
  /** Undefined while the numbers are plainly random. */
  #quasiRandom: { readonly sequence: Sequence; readonly firstDimension: number } | undefined;
  /** The family of the last draw, and how many draws it had before that one. */
  #family = 0;
  #sibling = 0;
  /** Whether `begin` has filled the columns. */
  #filled = false;
  observer: PilotObserver | undefined;

  constructor(site: number, module: number, dimensions: number, random: Random, given: readonly Given[] = []) {
    this.given = given;
    this.#givenValues = given.map(column);
    this.site = site;
    this.module = module;
    this.#random = random;
    this.#units = Array.from({ length: dimensions }, column);
  }

  get dimensions(): number {
    return this.#units.length;
  }

  /** Whether the numbers are anything but plainly random, and so worth a slower way of using them. */
  get planned(): boolean {
    return this.#quasiRandom !== undefined || this.#warp !== undefined || this.observer !== undefined;
  }

  /** Draws for a whole batch, or for its rays `chosen[0 … count − 1]`, in which case entry n is for ray `chosen[n]`. */
  begin(rays: Rays, chosen: Int32Array = EVERY_RAY, count = rays.count): void {
    this.#count = count;
    this.#chosen = chosen;
    this.#filled = this.planned;
    if (!this.#filled) return;
    // Rounded at random, the number of even draws has exactly the mean that the weights assume.
    const rounding = this.#random.next();
    const even = this.#warp ? Math.floor(this.#warp.evenShare * count + rounding) : count;
    this.#generate(rays, even);
    this.#applyWarp(rays, even, rounding);
    if (!this.observer) return;
    this.#readGiven(rays, EVERY_RAY);
    const factors = this.#factors;
    this.observer.drew(this.site, rays, {
      chosen,
      count,
      even,
      units: [...this.#givenValues, ...this.#units],
      factors,
    });
  }

  /** Number `k` of each ray. */
  unit(k: number): Float64Array {
    if (!this.#filled) this.#random.fill(this.#units[k], this.#count);
    return this.#units[k];
  }

  /** All numbers of each ray. */
  units(): readonly Float64Array[] {
    for (let k = 0; k < this.#units.length; k++) this.unit(k);
    return this.#units;
  }

  /** Number `k` of each ray, stretched over a range. */
  fill(k: number, into: Float64Array, low: number, high: number): void {
    const count = this.#count;
    if (!this.#filled) return this.#random.fill(into, count, low, high);
    const units = this.#units[k];
    for (let n = 0; n < count; n++) into[n] = low + (high - low) * units[n];
  }

  /** Divides each weight by the density with which the ray's numbers were drawn. */
  weigh({ weight }: Rays): void {
    if (!this.#warp) return;
    const chosen = this.#chosen;
    const factors = this.#factors;
    for (let n = 0, count = this.#count; n < count; n++) weight[chosen[n]] *= factors[n];
  }

  /** @internal */
  makeQuasiRandom(sequence: Sequence): void {
    const firstDimension = sequence.reserve(this.dimensions);
    if (firstDimension !== undefined) this.#quasiRandom = { sequence, firstDimension };
  }

  /** @internal */
  adopt(plan: WarpPlan | null | undefined): void {
    const given = this.#givenValues.slice(0, plan?.warp.given ?? 0);
    this.#warp = plan ? { map: new WarpMap(plan.warp, BATCH_SIZE), evenShare: plan.evenShare, given } : undefined;
    this.#factors.fill(1);
  }

  #generate({ family }: Rays, even: number): void {
    const count = this.#count;
    if (!this.#quasiRandom) return this.#units.forEach((units) => this.#random.fill(units, count));
    const { sequence, firstDimension } = this.#quasiRandom;
    if (this.site === 0) {
      sequence.assign(family, even, count);
      return sequence.fill(this.#units, firstDimension, family, undefined, count);
    }
    const chosen = this.#chosen;
    let last = this.#family;
    let sibling = this.#sibling;
    for (let n = 0; n < count; n++) {
      families[n] = family[chosen[n]];
      siblings[n] = sibling = (sibling + 1) * +(families[n] === last);
      last = families[n];
    }
    this.#family = last;
    this.#sibling = sibling;
    sequence.fill(this.#units, firstDimension, families, siblings, count);
  }

  /** Entry n is for draw `draws[n]`. */
  #readGiven(rays: Rays, draws: Int32Array): void {
    const chosen = this.#chosen;
    const count = this.#count;
    this.given.forEach((name, k) => {
      const values = rays[name];
      const into = this.#givenValues[k];
      for (let n = 0; n < count; n++) into[n] = values[chosen[draws[n]]];
    });
  }

  #applyWarp(rays: Rays, even: number, rounding: number): void {
    if (!this.#warp) return;
    const { map, evenShare, given } = this.#warp;
    const count = this.#count;
    const factors = this.#factors;
    // A source's rays are all alike before it draws, so its first ones can be the even ones. Later rays are not, so
    // each must have the same chance: those are even at which the running sum of the share passes a whole number.
    const mixes = this.site > 0;
    for (let n = 0, evens = 0; mixes && n < count; n++) {
      const passed = Math.floor(evenShare * (n + 1) + rounding);
      order[passed > evens ? evens : even + n - evens] = n;
      evens = passed;
    }
    if (mixes) for (const units of this.#units) reorder(units, count, "there");
    this.#readGiven(rays, mixes ? order : EVERY_RAY);
    map.apply([...given, ...this.#units], factors, even, count);
    for (let n = 0; n < count; n++) factors[n] /= evenShare * factors[n] + (1 - evenShare);
    if (mixes) for (const values of [...this.#units, factors]) reorder(values, count, "back");
  }
}
