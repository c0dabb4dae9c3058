import { intervalOf } from "../../numerics/interval.ts";
import * as quick from "../../physics/small-angles.ts";
import type { Vec2 } from "../../physics/vector.ts";
import type { Powder } from "../data.ts";
import { clampCosine, deflect, deflectTowards, type Directions, type Neutrons } from "./neutrons.ts";

/** Directions relative to each neutron's own, in radians. `deflect` defines the azimuth. */
export interface AngleRange {
  readonly twoTheta: Vec2;
  readonly azimuth: Vec2;
}

/**
 * The directions d with low ≤ d·axis ≤ high, for each neutron. A round target has high = 1 and low = cos(its angular
 * radius); the band of a detector bank has a vertical axis, and the sines of its lowest and highest elevation.
 */
export interface Zone {
  readonly axis: Directions;
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const arcSine = (sine: number): number => quick.atan2(sine, Math.sqrt(1 - sine * sine));

/** Lines to either side that count as a line's surroundings. */
const NEIGHBOURS = 10;

/**
 * Chances with which weak lines get smaller relative errors: each goes as the root of the line's Σ. They are scaled to
 * the Σ of the surroundings, so that the thousands of faint lines of small d do not take the draws from the rest.
 */
function evenedOut(sigmas: readonly number[]): number[] {
  return sigmas.map((own, n) => {
    let sum = 0;
    let roots = 0;
    for (let m = Math.max(0, n - NEIGHBOURS); m <= Math.min(sigmas.length - 1, n + NEIGHBOURS); m++) {
      sum += sigmas[m];
      roots += Math.sqrt(sigmas[m]);
    }
    return (Math.sqrt(own) * sum) / roots;
  });
}

/**
 * The Debye-Scherrer cones of a powder. A line scatters Σ = λ²·d·strength/2v² in 1/cm, with the cell's volume v in Å³.
 * The lines that reach a range of angles are neighbours in d, so a running sum gives their total and draws one of them.
 */
export class PowderCones {
  /** 1/2d = sin θ/λ of each line, ascending, between 0 and ∞. */
  readonly #reach: Float64Array;
  /** Σ/λ² of all the lines up to that entry. */
  readonly #sums: Float64Array;
  /** The same for the chances of `evenedOut`, and each line's Σ over its chance. */
  readonly #evenedSums: Float64Array;
  readonly #evenedWeights: Float64Array;
  /** cos 2θ of the line that was last drawn. */
  #cos = 1;
  /** The last line within the reach that was last asked for, which the copies of a ray all ask for again. */
  #last = 0;
  #greatestReach = NaN;

  constructor({ lines, volume }: Pick<Powder, "lines" | "volume">) {
    const sorted = lines.filter(({ d, strength }) => d > 0 && strength > 0).sort((a, b) => b.d - a.d);
    this.#reach = Float64Array.from([0, ...sorted.map(({ d }) => 1 / (2 * d)), Infinity]);
    this.#sums = new Float64Array(sorted.length + 1);
    this.#evenedSums = new Float64Array(sorted.length + 1);
    this.#evenedWeights = new Float64Array(sorted.length + 1);
    const sigmas = sorted.map(({ d, strength }) => (d * strength) / (2 * volume ** 2));
    evenedOut(sigmas).forEach((chance, n) => {
      this.#sums[n + 1] = this.#sums[n] + sigmas[n];
      this.#evenedSums[n + 1] = this.#evenedSums[n] + chance;
      this.#evenedWeights[n + 1] = sigmas[n] / chance;
    });
  }

  /** The number of lines. */
  get count(): number {
    return this.#sums.length - 1;
  }

  /** The last Bragg edge, in Å: no longer wavelength is diffracted. */
  get cutOff(): number {
    return 1 / this.#reach[1];
  }

  /** Σ of all the lines that this wavelength reaches, in 1/cm. */
  crossSection(wavelength: number): number {
    return wavelength * wavelength * this.#sums[intervalOf(this.#reach, 1 / wavelength)];
  }

  /** Two uniform numbers choose the line and the azimuth. */
  scatter(rays: Neutrons, i: number, line: number, azimuth: number): void {
    if (this.#drawLine(rays.wavelength[i], 0, 1, line) > 0) deflect(rays, i, this.#cos, 2 * Math.PI * azimuth);
  }

  /** Scatters into the range, and returns the factor for the weight, whose mean is the Σ that goes there. */
  scatterIntoRange(rays: Neutrons, i: number, range: AngleRange, line: number, azimuth: number): number {
    const least = Math.sin(range.twoTheta[0] / 2);
    const sigma = this.#drawLine(rays.wavelength[i], least, Math.sin(range.twoTheta[1] / 2), line);
    const arc = range.azimuth[1] - range.azimuth[0];
    if (sigma > 0) deflect(rays, i, this.#cos, range.azimuth[0] + arc * azimuth);
    return (sigma * arc) / (2 * Math.PI);
  }

  /** As `scatterIntoRange`, but weak lines are drawn more often, with less weight. A cone crosses a zone in two arcs, which are mirror images of each other. */
  scatterIntoZone(rays: Neutrons, i: number, { axis, low, high }: Zone, line: number, azimuth: number): number {
    const along = clampCosine(rays.dx[i] * axis.x[i] + rays.dy[i] * axis.y[i] + rays.dz[i] * axis.z[i]);
    const across = Math.sqrt(1 - along * along);
    // The scattering angles that reach the zone are sums and differences of angles from the axis; these are cosines.
    const toInner = across * Math.sqrt(Math.max(0, 1 - high[i] * high[i]));
    const toOuter = across * Math.sqrt(Math.max(0, 1 - low[i] * low[i]));
    const narrowest = along > high[i] ? along * high[i] + toInner : along < low[i] ? along * low[i] + toOuter : 1;
    const widest = -along > high[i] ? along * high[i] - toInner : -along < low[i] ? along * low[i] - toOuter : -1;
    const leastSine = Math.sqrt((1 - clampCosine(narrowest)) / 2);
    const greatestSine = Math.sqrt((1 - clampCosine(widest)) / 2);
    const sigma = this.#drawLine(rays.wavelength[i], leastSine, greatestSine, line, this.#evenedSums);
    if (sigma === 0) return 0;

    // On the cone, d·axis = cos 2θ·along + swing·sin φ.
    const cos = this.#cos;
    const swing = Math.sqrt((1 - cos * cos) * (1 - along * along)) || 1e-300;
    const from = arcSine(clampCosine((low[i] - cos * along) / swing));
    const arc = arcSine(clampCosine((high[i] - cos * along) / swing)) - from;
    // The second arc is at π − φ, which has the same sine and the opposite cosine.
    const isSecond = +(azimuth >= 0.5);
    const phi = from + (1 - Math.abs(2 * azimuth - 1)) * arc;
    deflectTowards(rays, i, cos, (1 - 2 * isSecond) * quick.cos(phi), quick.sin(phi), axis.x[i], axis.y[i], axis.z[i]);
    return (sigma * arc) / Math.PI;
  }

  /**
   * For a caller that chooses the azimuths itself. Draws for each chosen neutron one of the lines whose sin θ lies
   * between two limits, and multiplies its weight by the Σ of them all. Entry n of `draws` and of `sines`, which
   * receives sin θ or else 0, is for neutron `chosen[n]`.
   */
  drawLines(
    rays: Neutrons,
    chosen: Int32Array,
    count: number,
    limits: Vec2,
    draws: Float64Array,
    sines: Float64Array,
  ): void {
    const { wavelength, weight } = rays;
    const reach = this.#reach;
    const sums = this.#sums;
    let known = NaN;
    let before = 0;
    let total = 0;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      if (wavelength[i] !== known) {
        known = wavelength[i];
        before = sums[intervalOf(reach, limits[0] / known)];
        total = sums[intervalOf(reach, limits[1] / known)] - before;
      }
      sines[n] = total === 0 ? 0 : known * reach[intervalOf(sums, before + total * draws[n]) + 1];
      weight[i] *= known * known * total;
    }
  }

  /**
   * Draws one of the lines whose sin θ lies between two limits, with the chances of which `chances` is the running sum.
   * Returns the line's Σ over its probability, whose mean is the Σ of them all.
   */
  #drawLine(wavelength: number, leastSine: number, greatestSine: number, draw: number, chances = this.#sums): number {
    const first = leastSine > 0 ? intervalOf(this.#reach, leastSine / wavelength) : 0;
    const greatestReach = greatestSine / wavelength;
    if (greatestReach !== this.#greatestReach) this.#last = intervalOf(this.#reach, greatestReach);
    this.#greatestReach = greatestReach;
    const last = this.#last;
    if (last <= first) return 0;
    const total = chances[last] - chances[first];
    const line = Math.min(last, intervalOf(chances, chances[first] + total * draw) + 1);
    const sine = wavelength * this.#reach[line];
    this.#cos = clampCosine(1 - 2 * sine * sine);
    return wavelength * wavelength * total * (chances === this.#sums ? 1 : this.#evenedWeights[line]);
  }
}
