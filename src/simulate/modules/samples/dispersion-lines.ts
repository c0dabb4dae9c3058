/** Scattering by the branches of a dispersion: d²Σ/dΩdE = (kf/ki)·S(Q, E). Energies are in meV. */
import { ENERGY_PER_WAVENUMBER_SQUARED as ENERGY_PER_K2 } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";
import type { Mat3, Vec2 } from "../../../physics/vector.ts";
import type { BranchModel, DispersionModel } from "../../../triple-axis/dispersion/model.ts";
import { LOST } from "../../engine/rays.ts";
import type { Window } from "./focusing.ts";
import type { Scatter } from "./scattering.ts";

const TWO_PI = 2 * Math.PI;
/** A crossing is refined until it is this near the line, in meV, or for this many steps. */
const TOLERANCE = 1e-5;
const MOST_STEPS = 20;
/** The step in kf by which the slope at a crossing is taken, in Å⁻¹. */
const SLOPE_STEP = 1e-6;

export interface DispersiveCrystal {
  readonly model: DispersionModel;
  /** Takes Q in the module's frame to (h, k, l). */
  readonly toHkl: Mat3;
  /** The standard deviations of the blocks' turns about the vertical, and about level axes, in radians. */
  readonly mosaic: Vec2;
  /** The least and the greatest final wavenumber, and the number of intervals in which crossings are sought there. */
  readonly range: Vec2;
  readonly intervals: number;
}

/** The line Q = ki − kf·(direction) of one ray in the crystal's indices, and where it crosses a branch. */
class Path {
  readonly start = new Float64Array(3);
  readonly direction = new Float64Array(3);
  incidentEnergy = NaN;
  /** +1 for the creation of an excitation and −1 for its annihilation. */
  side = 1;
  /** How far into a Lorentzian's wing the ray scatters, in full widths. */
  wing = 0;
  /** The branch's energy at the last `miss`. */
  energy = NaN;
  readonly #model: DispersionModel;

  constructor(model: DispersionModel) {
    this.#model = model;
  }

  /** By how much the energy transfer at this kf exceeds that of the line. */
  miss(branch: BranchModel, kf: number): number {
    const { start, direction } = this;
    this.#model.place(0, start[0] - kf * direction[0], start[1] - kf * direction[1], start[2] - kf * direction[2]);
    this.energy = branch.energy(0);
    const line = this.side * this.energy + this.wing * branch.width(0, this.energy);
    if (!Number.isFinite(line)) this.#model.checkFinite(branch, 0);
    return this.incidentEnergy - ENERGY_PER_K2 * kf * kf - line;
  }

  /** Finds the kf between two whose misses differ in sign, by the Illinois form of regula falsi. NaN marks a jump. */
  crossing(branch: BranchModel, from: number, missFrom: number, to: number, missTo: number): number {
    for (let step = 0; step < MOST_STEPS; step++) {
      const kf = (from * missTo - to * missFrom) / (missTo - missFrom);
      const miss = this.miss(branch, kf);
      if (Math.abs(miss) < TOLERANCE) return kf;
      if (miss * missTo < 0) {
        from = to;
        missFrom = missTo;
      } else missFrom /= 2;
      to = kf;
      missTo = miss;
    }
    return NaN;
  }

  /** Where the parabola through an interval's ends and middle turns, or else the middle. A pair of crossings flanks it. */
  turningPoint(branch: BranchModel, from: number, missFrom: number, to: number, missTo: number): number {
    const middle = (from + to) / 2;
    const share = (missFrom - missTo) / (2 * (missFrom + missTo - 2 * this.miss(branch, middle)));
    return Math.abs(share) < 1 ? middle + (share * (to - from)) / 2 : middle;
  }

  /** The line's area in the final energy: I × the Bose factor / |d(miss)/dEf|. */
  area(branch: BranchModel, kf: number): number {
    const slope = (this.miss(branch, kf + SLOPE_STEP) - this.miss(branch, kf)) / (2 * ENERGY_PER_K2 * kf * SLOPE_STEP);
    const intensity = branch.intensity(0, this.energy);
    if (!Number.isFinite(intensity)) this.#model.checkFinite(branch, 0);
    const bose = branch.hasBose ? this.#model.occupation(this.energy) + (this.side > 0 ? 1 : 0) : 1;
    return (intensity * bose) / Math.abs(slope);
  }
}

/** Each ray takes one of its crossings at random, by their strengths, and stands for them all. It draws three numbers. */
export function dispersionLines(crystal: DispersiveCrystal, window: Window, random: Random): Scatter {
  const { model, toHkl, mosaic, range, intervals } = crystal;
  const path = new Path(model);
  const step = (range[1] - range[0]) / intervals;
  const turn = new Float64Array(3);
  /** Stores the indices of a vector, as the block that is turned by the small angles `turn` sees it. */
  const index = (into: Float64Array, x: number, y: number, z: number): void => {
    const ownX = x + turn[1] * z - turn[2] * y;
    const ownY = y + turn[2] * x - turn[0] * z;
    const ownZ = z + turn[0] * y - turn[1] * x;
    for (let row = 0; row < 3; row++) into[row] = toHkl[row][0] * ownX + toHkl[row][1] * ownY + toHkl[row][2] * ownZ;
  };
  // These are the sum of kf × area over the present ray's crossings so far, and the kf that it has taken.
  let total = 0;
  let taken = NaN;
  const offer = (branch: BranchModel, kf: number): void => {
    const strength = kf > 0 ? kf * path.area(branch, kf) : 0;
    if (!(strength > 0 && strength < Infinity)) return;
    total += strength;
    if (total === strength || total * random.next() < strength) taken = kf;
  };
  return (rays, chosen, count, units) => {
    const { dx, dy, dz, wavelength, weight } = rays;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      const ki = TWO_PI / wavelength[i];
      for (let axis = 0; axis < 3; axis++) turn[axis] = mosaic[axis === 2 ? 0 : 1] * random.normal();
      index(path.start, ki * dx[i], ki * dy[i], ki * dz[i]);
      window.aim(rays, i, units, n);
      index(path.direction, dx[i], dy[i], dz[i]);
      path.incidentEnergy = ENERGY_PER_K2 * ki * ki;
      path.wing = Math.tan(Math.PI * (units[2][n] - 0.5)) / 2;
      total = 0;
      for (const branch of model.branches)
        for (path.side = 1; path.side >= (branch.hasBose ? -1 : 1); path.side -= 2) {
          let missFrom = path.miss(branch, range[0]);
          for (let interval = 0; interval < intervals; interval++) {
            const from = range[0] + interval * step;
            const to = from + step;
            const missTo = path.miss(branch, to);
            const split = path.turningPoint(branch, from, missFrom, to, missTo);
            const missSplit = path.miss(branch, split);
            if (missFrom > 0 !== missSplit > 0) offer(branch, path.crossing(branch, from, missFrom, split, missSplit));
            if (missSplit > 0 !== missTo > 0) offer(branch, path.crossing(branch, split, missSplit, to, missTo));
            missFrom = missTo;
          }
        }
      wavelength[i] = total > 0 ? TWO_PI / taken : wavelength[i];
      weight[i] = total > 0 ? weight[i] * 4 * Math.PI * (window.share / ki) * total : LOST;
    }
  };
}
