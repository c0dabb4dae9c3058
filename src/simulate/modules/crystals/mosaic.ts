/** Bragg reflection by a crystal whose blocks vary in orientation and in plane spacing. */
import { DEGREE, FWHM_PER_SIGMA } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";
import type { Probe } from "./layer.ts";
import type { CrystalValues } from "./parameters.ts";

/** In degrees. */
const LEAST_MOSAIC = 1e-3;
/** In standard deviations; a Gaussian has fallen to 2e-11 there. */
const TAIL = 7;

type MosaicValues = Pick<CrystalValues, "dSpacing" | "order" | "mosaic" | "verticalMosaic" | "dSpread" | "dShape">;

/** Standard deviations of the blocks' horizontal and vertical angles, in radians. */
export const mosaicSigmas = ({ mosaic, verticalMosaic = mosaic }: MosaicValues): number[] =>
  [mosaic, verticalMosaic].map((fwhm) => (Math.max(fwhm, LEAST_MOSAIC) * DEGREE) / FWHM_PER_SIGMA);

/** exp(y²)·erfc(y) for y ≥ 0, within 0.4 %: C. Ren and A. R. MacKenzie, Atmos. Sci. Lett. 8, 70 (2007). */
const scaledErfc = (y: number): number =>
  2.911 / (1.911 * Math.sqrt(Math.PI) * y + Math.sqrt(Math.PI * y * y + 2.911 ** 2));

/**
 * A block reflects if cos α = nλ/2d, with α the angle from the ray to its normal. Of the two spreads, in angle and in d,
 * the narrower is drawn and the wider gives the weight, so that few draws are wasted. The rocking curve is their
 * convolution, scaled to 1 at its peak.
 */
export class Mosaic {
  readonly #twiceD: number;
  readonly #order: number;
  readonly #horizontal: number;
  readonly #vertical: number;
  readonly #gaussian: boolean;
  /** Of Δd/d: σ of a Gaussian, or the half width of a Lorentzian. */
  readonly #spread: number;
  readonly #random: Random;

  constructor(values: MosaicValues, random: Random) {
    this.#twiceD = 2 * values.dSpacing;
    this.#order = values.order;
    [this.#horizontal, this.#vertical] = mosaicSigmas(values);
    this.#gaussian = values.dShape === "gaussian" || values.dSpread === 0;
    this.#spread = values.dSpread / (this.#gaussian ? FWHM_PER_SIGMA : 2);
    this.#random = random;
  }

  /** Turns the ray and sets its `probability`, unless that is nil. The planes' axes start at `axes[at]`. */
  reflect(ray: Probe, axes: Float64Array, at: number): boolean {
    const random = this.#random;
    const spread = this.#spread;
    const sigmaY = this.#horizontal;
    const sigmaZ = this.#vertical;
    ray.ceiling = 0;
    // The ray k in the planes' frame, reversed if need be so that it runs along the normal, at the angle β to it.
    const normal = axes[at] * ray.dx + axes[at + 1] * ray.dy + axes[at + 2] * ray.dz;
    const sign = normal < 0 ? -1 : 1;
    const cosBeta = sign * normal;
    const ky = sign * (axes[at + 3] * ray.dx + axes[at + 4] * ray.dy + axes[at + 5] * ray.dz) || 1e-12;
    const kz = sign * (axes[at + 6] * ray.dx + axes[at + 7] * ray.dy + axes[at + 8] * ray.dz);
    const order = this.#order > 0 ? this.#order : Math.max(1, Math.round((this.#twiceD * cosBeta) / ray.wavelength));
    const nominal = (order * ray.wavelength) / this.#twiceD;
    const sinBeta = Math.sqrt(ky * ky + kz * kz);
    const y = ky / sinBeta;
    const z = kz / sinBeta;
    // The mosaic in the plane of scattering, and the Δd/d = Δα·tan β that it is worth, which stays finite at β = 0.
    const variance = (y * sigmaY) ** 2 + (z * sigmaZ) ** 2;
    const sigma = Math.sqrt(variance);
    const width = (sigma * (sinBeta + sigma)) / cosBeta;
    if (this.#gaussian && Math.abs(nominal - cosBeta) > TAIL * (width + spread + 3 * variance) * cosBeta) return false;

    // The mean of `density` at the Bragg condition.
    const ratio = spread / width;
    const peak = this.#gaussian
      ? Math.max(1, ratio) / Math.sqrt(1 + ratio * ratio)
      : scaledErfc(ratio * Math.SQRT1_2) * (ratio > 1 ? ratio * Math.sqrt(Math.PI / 2) : 1);
    ray.ceiling = 1 / peak;
    let cos: number, mx: number, my: number, mz: number, density: number;
    if (spread <= width) {
      const draw = spread === 0 ? 0 : this.#gaussian ? random.normal() : Math.tan(Math.PI * (random.next() - 0.5));
      cos = nominal / (1 + spread * draw);
      const sin = Math.sqrt(1 - cos * cos);
      const miss = sin * cosBeta - cos * sinBeta;
      if (!(cos > 0 && Math.abs(miss) < TAIL * sigma)) return false;
      density = Math.exp((-0.5 * miss * miss) / variance);
      // The blocks that reflect lie on a cone about k. Along it they are Gaussian, given the miss across it.
      const along =
        (miss * y * z * (sigmaY ** 2 - sigmaZ ** 2)) / variance + (sigmaY * sigmaZ * random.normal()) / sigma;
      const azimuth = along / Math.sqrt(sin * sinBeta + 1e-30);
      // Away from backscattering the azimuth is small, and needs no call of a sine.
      const half = Math.abs(azimuth) < 0.1 ? azimuth / 2 : Math.tan(azimuth / 2);
      const radius = sin / (1 + half * half);
      const inPlane = radius * (1 - half * half);
      const sideways = radius * 2 * half;
      const outward = cos * sinBeta - inPlane * cosBeta;
      mx = cos * cosBeta + inPlane * sinBeta;
      my = outward * y - sideways * z;
      mz = outward * z + sideways * y;
    } else {
      my = sigmaY * random.normal();
      mz = sigmaZ * random.normal();
      mx = Math.sqrt(1 - my * my - mz * mz);
      cos = mx * cosBeta + my * ky + mz * kz;
      if (!(cos > 0)) return false;
      const strain = (nominal / cos - 1) / spread;
      density = this.#gaussian ? Math.exp(-0.5 * strain * strain) : 1 / (1 + strain * strain);
    }
    ray.probability = density / peak;
    const kick = 2 * sign * cos;
    ray.dx -= kick * (mx * axes[at] + my * axes[at + 3] + mz * axes[at + 6]);
    ray.dy -= kick * (mx * axes[at + 1] + my * axes[at + 4] + mz * axes[at + 7]);
    ray.dz -= kick * (mx * axes[at + 2] + my * axes[at + 5] + mz * axes[at + 8]);
    return true;
  }
}
