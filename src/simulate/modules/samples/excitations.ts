/** Scattering that changes the neutron's energy. Energies are in µeV, and ω is what the neutron loses. */
import { boseFactor } from "../../../physics/bose.ts";
import { ENERGY_PER_WAVENUMBER_SQUARED } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";
import type { Vec2, Vec3 } from "../../../physics/vector.ts";
import { LOST } from "../../engine/rays.ts";
import type { Window } from "./focusing.ts";
import type { Scatter } from "./scattering.ts";

/** ħ²/2m in µeV·Å². */
const ENERGY_PER_K2 = 1000 * ENERGY_PER_WAVENUMBER_SQUARED;
const TWO_PI = 2 * Math.PI;
/** A line no wider than this is sharp, as in VITESS. */
export const SHARP = 2e-4;
/** In half widths. With no range of final wavelengths, the tail of energy gain ends there, 0.03 % short of its sum. */
const TAIL = 1000;

export const finalEnergy = (wavelength: number): number => ENERGY_PER_K2 * (TWO_PI / wavelength) ** 2;

/** A line at ω₀ = `energy` + `dispersion`·Q, and `mirror` times its image at −ω₀ taken away. */
export interface Excitation {
  /** The cross section that S(Q, ω) multiplies, in 1/cm. */
  readonly sigma: number;
  readonly energy: number;
  readonly dispersion: Vec3;
  readonly halfWidth: number;
  readonly mirror: number;
  /** In K; without one there is no Bose factor. */
  readonly temperature: number | undefined;
  /** The least and greatest final energy of a broad line to simulate. */
  readonly range: Vec2 | undefined;
}

/** The Bose factor for a loss in µeV, or 1 without a temperature. Its pole at 0 is given no weight. */
function thermalWeight(loss: number, temperature: number | undefined): number {
  if (temperature === undefined) return 1;
  return loss === 0 ? 0 : boseFactor(loss / 1000, temperature);
}

/** Where the neutron's parabola meets a branch: Ei − c·kf² = ω₀ − slope·kf, solved for kf. */
class Crossing {
  /** The branch's ω₀ at kf = 0, and its fall with kf along the ray. */
  start = NaN;
  slope = NaN;
  /** NaN where they do not meet. */
  wavenumber = NaN;
  /** |d(ω − ω₀)/dω| there: above 1, the line looks narrower and weaker. */
  steepness = NaN;

  /** `root` is +1 for the faster neutron and −1 for the slower, which only a branch steeper than the parabola has. */
  solve(incident: number, root: number): void {
    const spread = Math.sqrt(this.slope ** 2 + 4 * ENERGY_PER_K2 * (incident - this.start));
    const k = (this.slope + root * spread) / (2 * ENERGY_PER_K2);
    this.wavenumber = k > 0 ? k : NaN;
    this.steepness = spread / (2 * ENERGY_PER_K2 * this.wavenumber);
  }
}

/** Lines without width. Each ray takes one of the crossings at random, and stands for them all. */
export function sharpLines(excitation: Excitation, window: Window): Scatter {
  const { sigma, energy, dispersion, mirror, temperature } = excitation;
  const [gx, gy, gz] = dispersion;
  const crossing = new Crossing();
  const [wavenumbers, strengths] = [new Float64Array(4), new Float64Array(4)];
  return (rays, chosen, count, units) => {
    const { dx, dy, dz, wavelength, weight } = rays;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      const ki = TWO_PI / wavelength[i];
      const incident = ENERGY_PER_K2 * ki * ki;
      const start = energy + ki * (gx * dx[i] + gy * dy[i] + gz * dz[i]);
      window.aim(rays, i, units, n);
      const slope = gx * dx[i] + gy * dy[i] + gz * dz[i];
      let total = 0;
      let found = 0;
      for (let option = 0; option < (mirror === 0 ? 2 : 4); option++) {
        const branch = option < 2 ? 1 : -1;
        crossing.start = branch * start;
        crossing.slope = branch * slope;
        crossing.solve(incident, option % 2 === 0 ? 1 : -1);
        const kf = crossing.wavenumber;
        if (!(kf > 0)) continue;
        const loss = incident - ENERGY_PER_K2 * kf * kf;
        const amplitude =
          (branch > 0 ? 1 : Math.abs(mirror)) * (Math.abs(loss) > SHARP ? thermalWeight(loss, temperature) : 1);
        strengths[found] = total += (amplitude * kf) / (ki * crossing.steepness);
        wavenumbers[found++] = kf;
      }
      if (!(total > 0)) {
        weight[i] = LOST;
        continue;
      }
      const drawn = total * units[2][n];
      let taken = 0;
      while (strengths[taken] < drawn) taken++;
      wavelength[i] = TWO_PI / wavenumbers[taken];
      weight[i] *= sigma * window.share * total;
    }
  };
}

/** A Lorentzian in final energy, cut to a range, to draw from. */
class Proposal extends Crossing {
  centre = NaN;
  halfWidth = NaN;
  /** atan((E − centre)/halfWidth) at the lower end of the range, and its rise to the upper. */
  from = NaN;
  span = NaN;

  fit(incident: number, halfWidth: number, lowest: number, highest: number): void {
    this.solve(incident, 1);
    const met = this.wavenumber > 0;
    this.centre = met ? ENERGY_PER_K2 * this.wavenumber ** 2 : incident - this.start;
    this.halfWidth = met ? halfWidth / Math.max(0.1, this.steepness) : halfWidth;
    this.from = Math.atan((lowest - this.centre) / this.halfWidth);
    this.span = Math.atan((highest - this.centre) / this.halfWidth) - this.from;
  }
}

const lorentzian = (offset: number, halfWidth: number): number => halfWidth / (offset * offset + halfWidth * halfWidth);

/** Lorentzian lines. The final energy is drawn from their own shapes, so that weights are nearly even. */
export function broadLines(excitation: Excitation, window: Window): Scatter {
  const { sigma, energy, dispersion, halfWidth, mirror, temperature, range } = excitation;
  const [gx, gy, gz] = dispersion;
  const [line, image] = [new Proposal(), new Proposal()];
  const imageShare = Math.abs(mirror);
  return (rays, chosen, count, units) => {
    const { dx, dy, dz, wavelength, weight } = rays;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      const ki = TWO_PI / wavelength[i];
      const incident = ENERGY_PER_K2 * ki * ki;
      line.start = energy + ki * (gx * dx[i] + gy * dy[i] + gz * dz[i]);
      window.aim(rays, i, units, n);
      line.slope = gx * dx[i] + gy * dy[i] + gz * dz[i];
      image.start = -line.start;
      image.slope = -line.slope;
      const lowest = range ? range[0] : 0;
      const highest = range
        ? range[1]
        : incident +
          Math.abs(line.start) +
          TAIL * halfWidth +
          (2 * ki + Math.abs(line.slope) / ENERGY_PER_K2) * Math.abs(line.slope);
      line.fit(incident, halfWidth, lowest, highest);
      let total = line.span;
      if (mirror !== 0) {
        image.fit(incident, halfWidth, lowest, highest);
        total += imageShare * image.span;
      }
      // One number chooses both the line and the place in it.
      const drawn = total * units[2][n];
      const taken = drawn < line.span ? line : image;
      const angle = taken === line ? drawn : (drawn - line.span) / imageShare;
      const final = taken.centre + taken.halfWidth * Math.tan(taken.from + angle);
      const kf = Math.sqrt(final / ENERGY_PER_K2);
      if (!(kf > 0 && total > 0)) {
        weight[i] = LOST;
        continue;
      }
      const loss = incident - final;
      const resonance = line.start - line.slope * kf;
      let response = lorentzian(loss - resonance, halfWidth);
      let density = lorentzian(final - line.centre, line.halfWidth);
      if (mirror !== 0) {
        response -= mirror * lorentzian(loss + resonance, halfWidth);
        density += imageShare * lorentzian(final - image.centre, image.halfWidth);
      }
      const scatteringLaw = (Math.abs(response) / Math.PI) * thermalWeight(loss, temperature);
      wavelength[i] = TWO_PI / kf;
      weight[i] *= (sigma * window.share * (kf / ki) * scatteringLaw * total) / density;
    }
  };
}

/** S(Q, ω) is constant over the range of final energies and sums to 1 there. Two spins in three are flipped. */
export function flatIncoherent(sigma: number, [lowest, highest]: Vec2, window: Window, random: Random): Scatter {
  return (rays, chosen, count, units) => {
    const { wavelength, weight, sx, sy, sz } = rays;
    for (let n = 0; n < count; n++) {
      const i = chosen[n];
      const final = TWO_PI / Math.sqrt((lowest + (highest - lowest) * units[2][n]) / ENERGY_PER_K2);
      window.aim(rays, i, units, n);
      weight[i] *= (sigma * window.share * wavelength[i]) / final;
      wavelength[i] = final;
      if (random.next() < 1 / 3) continue;
      sx[i] = -sx[i];
      sy[i] = -sy[i];
      sz[i] = -sz[i];
    }
  };
}
