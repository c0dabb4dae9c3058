import { dot } from "../../physics/vector.ts";
import type { SingleCrystal } from "../data.ts";
import type { Neutrons } from "./neutrons.ts";
import { ReflectionRows } from "./reflection-rows.ts";

/** In standard deviations. */
const TAIL = 6;
/** The numbers that the table holds for each reflection: the vector Q/Q², |F|²/Q² and 1/Q². */
const ENTRY = 5;
/** If a batch may excite more reflections than this, those of each neutron are looked up by rows. */
const MOST_LISTED = 200;

/**
 * Kinematic diffraction by a crystal with a Gaussian mosaic and spread of d. A neutron misses a reflection by
 * ε = 2ki·Q/Q² − 1, which a block makes up by its strain and, cot θ times as much, by its tilt. With p(ε) the density of
 * that sum and v the cell's volume, Σ = 8π²/v² · λ·|F|²·p(ε)/Q² in 1/cm.
 */
export class MosaicCrystal {
  readonly #table: Float64Array;
  readonly #scale: number;
  readonly #mosaic: number;
  readonly #spread: number;
  readonly #isLorentzian: boolean;
  /** The index of the reflection that `scatter` last took. */
  lastReflection = 0;
  /** Where the table has the reflections that the present batch may excite. */
  readonly #near: Int32Array;
  #nearCount = 0;
  readonly #reflections: SingleCrystal["reflections"];
  #rows: ReflectionRows | undefined;
  #usesRows = false;
  /** 2ki of the neutron that was last asked about and its Σ, which its copies share. */
  readonly #last = new Float64Array(4);
  /** The running sum over those reflections, for the neutron that was last asked about. */
  readonly #sums: Float64Array;
  readonly #middle = new Float64Array(3);
  readonly #half = new Float64Array(3);

  /** A Lorentzian spread of d is given by its half width, and is for a crystal without a mosaic. */
  constructor(
    { reflections, volume, mosaic, spread }: Omit<SingleCrystal, "kind">,
    shape: "gaussian" | "lorentzian" = "gaussian",
  ) {
    this.#isLorentzian = shape === "lorentzian";
    const table = (this.#table = new Float64Array(ENTRY * reflections.length));
    reflections.forEach(({ q, f2 }, n) => {
      const squared = dot(q, q);
      for (let axis = 0; axis < 3; axis++) table[ENTRY * n + axis] = q[axis] / squared;
      table[ENTRY * n + 3] = f2 / squared;
      table[ENTRY * n + 4] = 1 / squared;
    });
    this.#reflections = reflections;
    this.#scale = (8 * Math.PI ** 2) / volume ** 2;
    this.#mosaic = mosaic;
    this.#spread = spread;
    this.#near = new Int32Array(reflections.length);
    this.#sums = new Float64Array(reflections.length);
  }

  /** Must come first for each batch. ε is linear in ki, so the box around its wavevectors rules out most reflections. */
  prepare(rays: Neutrons, chosen: ArrayLike<number>, count: number): void {
    const table = this.#table;
    const middle = this.#middle;
    const half = this.#half;
    let longest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const direction = axis === 0 ? rays.dx : axis === 1 ? rays.dy : rays.dz;
      let low = Infinity;
      let high = -Infinity;
      for (let n = 0; n < count; n++) {
        const k = (2 * Math.PI) / rays.wavelength[chosen[n]];
        low = Math.min(low, k * direction[chosen[n]]);
        high = Math.max(high, k * direction[chosen[n]]);
        longest = Math.max(longest, k);
      }
      middle[axis] = (low + high) / 2;
      half[axis] = (high - low) / 2;
    }
    this.#nearCount = 0;
    for (let at = 0; at < table.length; at += ENTRY) {
      const inverseSine = 2 * longest * Math.sqrt(table[at + 4]);
      let slack = TAIL * (this.#spread + this.#mosaic * inverseSine);
      if (inverseSine + slack < 1) continue;
      let miss = -1;
      for (let axis = 0; axis < 3; axis++) {
        miss += 2 * middle[axis] * table[at + axis];
        slack += 2 * half[axis] * Math.abs(table[at + axis]);
      }
      if (this.#isLorentzian || Math.abs(miss) <= slack) this.#near[this.#nearCount++] = at;
      if (this.#nearCount > MOST_LISTED && !this.#isLorentzian) break;
    }
    this.#usesRows = this.#nearCount > MOST_LISTED && !this.#isLorentzian;
    this.#last.fill(NaN);
  }

  /** Σ of all reflections for neutron i, in 1/cm. */
  crossSection(rays: Neutrons, i: number): number {
    const table = this.#table;
    const diameter = (4 * Math.PI) / rays.wavelength[i];
    const x = diameter * rays.dx[i];
    const y = diameter * rays.dy[i];
    const z = diameter * rays.dz[i];
    const last = this.#last;
    if (x === last[0] && y === last[1] && z === last[2]) return last[3];
    if (this.#usesRows) {
      this.#rows ??= new ReflectionRows(this.#reflections.map(({ q }) => q));
      this.#nearCount = this.#rows.find(x, y, z, TAIL * this.#spread, TAIL * this.#mosaic * diameter, this.#near);
      for (let c = 0; c < this.#nearCount; c++) this.#near[c] *= ENTRY;
    }
    let total = 0;
    for (let c = 0; c < this.#nearCount; c++) {
      const at = this.#near[c];
      const miss = x * table[at] + y * table[at + 1] + z * table[at + 2] - 1;
      const cotSquared = Math.max(0, diameter * diameter * table[at + 4] - 1);
      const variance = this.#spread * this.#spread + this.#mosaic * this.#mosaic * cotSquared;
      if (this.#isLorentzian) {
        if (miss > -1 && cotSquared > 0) total += (table[at + 3] * this.#spread) / (Math.PI * (miss * miss + variance));
      } else if (miss * miss < TAIL * TAIL * variance)
        total += (table[at + 3] * Math.exp((-0.5 * miss * miss) / variance)) / Math.sqrt(2 * Math.PI * variance);
      this.#sums[c] = total;
    }
    last[0] = x;
    last[1] = y;
    last[2] = z;
    return (last[3] = this.#scale * rays.wavelength[i] * total);
  }

  /** Σ in 1/cm of the strongest reflection that this wavelength reaches, were it set exactly on its peak. */
  peakCrossSection(wavelength: number): number {
    const area = this.#isLorentzian ? Math.PI : Math.sqrt(2 * Math.PI);
    let most = 0;
    for (let at = 0; at < this.#table.length; at += ENTRY) {
      const cotSquared = ((4 * Math.PI) / wavelength) ** 2 * this.#table[at + 4] - 1;
      if (cotSquared < 0) continue;
      const width = Math.sqrt(this.#spread ** 2 + this.#mosaic ** 2 * cotSquared);
      most = Math.max(most, (this.#scale * wavelength * this.#table[at + 3]) / (width * area));
    }
    return most;
  }

  /** Reflects neutron i and returns its Σ. One uniform number chooses the reflection, and two the block's tilt. */
  scatter(rays: Neutrons, i: number, reflection: number, tilt: number, turn: number): number {
    const sigma = this.crossSection(rays, i);
    if (sigma === 0) return 0;
    const drawn = reflection * this.#sums[this.#nearCount - 1];
    let taken = 0;
    while (taken < this.#nearCount - 1 && this.#sums[taken] <= drawn) taken++;
    this.lastReflection = this.#near[taken] / ENTRY;
    // Box and Muller's two normal numbers from two uniform ones.
    const radius = Math.sqrt(-2 * Math.log1p(-tilt));
    const angle = 2 * Math.PI * turn;
    this.#reflect(rays, i, this.#near[taken], radius * Math.cos(angle), radius * Math.sin(angle));
    return sigma;
  }

  /** The planes' normal tilts towards the neutron by what the miss leaves to the mosaic, and freely to the side. */
  #reflect({ dx, dy, dz, wavelength }: Neutrons, i: number, at: number, strain: number, sideways: number): void {
    const q = 1 / Math.sqrt(this.#table[at + 4]);
    const nx = this.#table[at] * q;
    const ny = this.#table[at + 1] * q;
    const nz = this.#table[at + 2] * q;
    const sin = nx * dx[i] + ny * dy[i] + nz * dz[i];
    const cos = Math.sqrt(1 - sin * sin) || 1e-12;
    const inverseBraggSine = (4 * Math.PI) / (wavelength[i] * q);
    const miss = inverseBraggSine * sin - 1;
    const width = this.#mosaic * inverseBraggSine * cos;
    const both = Math.sqrt(width * width + this.#spread * this.#spread);
    const towards = (this.#mosaic * ((-miss * width) / both + this.#spread * strain)) / (both * cos);
    const aside = (this.#mosaic * sideways) / cos;
    const x = nx + towards * (dx[i] - sin * nx) + aside * (ny * dz[i] - nz * dy[i]);
    const y = ny + towards * (dy[i] - sin * ny) + aside * (nz * dx[i] - nx * dz[i]);
    const z = nz + towards * (dz[i] - sin * nz) + aside * (nx * dy[i] - ny * dx[i]);
    const kick = (2 * (x * dx[i] + y * dy[i] + z * dz[i])) / (x * x + y * y + z * z);
    dx[i] -= kick * x;
    dy[i] -= kick * y;
    dz[i] -= kick * z;
  }
}
