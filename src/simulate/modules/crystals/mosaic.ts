/** Bragg reflection by a crystal whose blocks vary in orientation and in plane spacing. */
import { DEGREE, FWHM_PER_SIGMA } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";
import type { Probe } from "./layer.ts";
import type { CrystalValues } from "./monochromator-parameters.ts";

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
 * The mean weight of a draw at the Bragg condition, where `ratio` is the spread of d over that of the mosaic. It is the
 * peak of two Gaussians folded together, or of a Voigt profile, relative to the peak of the wider of the two.
 */
function peakDensity(ratio: number, gaussian: boolean): number {
  if (gaussian) return Math.max(1, ratio) / Math.sqrt(1 + ratio * ratio);
  return scaledErfc(ratio * Math.SQRT1_2) * (ratio > 1 ? ratio * Math.sqrt(Math.PI / 2) : 1);
}

/**
 * One ray's meeting with the planes, in their frame, whose x is the mean normal. The steps of `reflect` pass numbers
 * through it, so that nothing is allocated or boxed for a ray.
 */
class Incidence {
  /** β is the angle from the ray to the mean normal: 90° less the glancing angle. */
  cosBeta = NaN;
  sinBeta = NaN;
  /** The unit vector along the ray's projection on the planes. */
  y = NaN;
  z = NaN;
  /** nλ/2d, which is the cos α that Bragg's law asks of a block with the mean spacing. */
  braggCosine = NaN;
  /** The mosaic's standard deviation in the plane of scattering, in radians. */
  sigma = NaN;
  /** The block that was drawn: its normal, and the cosine of the angle α from the ray to that. */
  normalX = NaN;
  normalY = NaN;
  normalZ = NaN;
  cosAlpha = NaN;
  /** The distribution that was not drawn from, at the value that Bragg's law leaves for it; 1 at its centre. */
  density = NaN;
}

/**
 * Darwin's mosaic crystal, as in V. F. Sears, Acta Cryst. A53, 35 (1997), with a spread of d added. A block reflects if
 * cos α = nλ/2d, with α the angle from the ray to its normal. Of the two spreads, in angle and in d, the narrower is
 * drawn and the wider gives the weight, so that few draws are wasted. The rocking curve is their convolution, scaled to
 * 1 at its peak.
 */
export class Mosaic {
  /** The normal number for the next block's tilt out of the plane of scattering, or NaN to have one drawn. */
  plannedTilt = NaN;
  readonly #twiceD: number;
  readonly #order: number;
  readonly #horizontal: number;
  readonly #vertical: number;
  readonly #gaussian: boolean;
  /** Of Δd/d: σ of a Gaussian, or the half width of a Lorentzian. */
  readonly #spread: number;
  readonly #random: Random;
  readonly #incidence = new Incidence();

  constructor(values: MosaicValues, random: Random) {
    this.#twiceD = 2 * values.dSpacing;
    this.#order = values.order;
    [this.#horizontal, this.#vertical] = mosaicSigmas(values);
    this.#gaussian = values.dShape === "gaussian" || values.dSpread === 0;
    this.#spread = values.dSpread / (this.#gaussian ? FWHM_PER_SIGMA : 2);
    this.#random = random;
  }

  /** Turns the ray and sets its `probability`, or returns false if that is nil. The planes' axes start at `axes[at]`. */
  reflect(ray: Probe, axes: Float64Array, at: number): boolean {
    const incidence = this.#incidence;
    const spread = this.#spread;
    const side = this.#findIncidence(ray, axes, at);
    const { cosBeta, sinBeta, sigma, braggCosine } = incidence;
    ray.ceiling = 0;

    // By Bragg's law a tilt σ is worth Δd/d = σ·tan β. The term in σ² keeps that above 0 in backscattering.
    const mosaicAsStrain = (sigma * (sinBeta + sigma)) / cosBeta;
    const reach = TAIL * (mosaicAsStrain + spread + 3 * sigma * sigma) * cosBeta;
    if (this.#gaussian && Math.abs(braggCosine - cosBeta) > reach) return false;

    const peak = peakDensity(spread / mosaicAsStrain, this.#gaussian);
    ray.ceiling = 1 / peak;
    if (!(spread <= mosaicAsStrain ? this.#drawSpacing() : this.#drawOrientation())) return false;
    ray.probability = incidence.density / peak;

    // The block mirrors the ray: k′ = k − 2(k·n)n.
    const { normalX, normalY, normalZ } = incidence;
    const kick = 2 * side * incidence.cosAlpha;
    ray.dx -= kick * (normalX * axes[at] + normalY * axes[at + 3] + normalZ * axes[at + 6]);
    ray.dy -= kick * (normalX * axes[at + 1] + normalY * axes[at + 4] + normalZ * axes[at + 7]);
    ray.dz -= kick * (normalX * axes[at + 2] + normalY * axes[at + 5] + normalZ * axes[at + 8]);
    return true;
  }

  #sideways(): number {
    return Number.isNaN(this.plannedTilt) ? this.#random.normal() : this.plannedTilt;
  }

  /** Describes the ray in the planes' frame. One that runs against the normal is reversed, and −1 returned for it. */
  #findIncidence(ray: Probe, axes: Float64Array, at: number): 1 | -1 {
    const incidence = this.#incidence;
    const alongNormal = axes[at] * ray.dx + axes[at + 1] * ray.dy + axes[at + 2] * ray.dz;
    const side = alongNormal < 0 ? -1 : 1;
    const cosBeta = side * alongNormal;
    // Nudged off zero, so that exact backscattering still has a plane of scattering.
    const alongY = side * (axes[at + 3] * ray.dx + axes[at + 4] * ray.dy + axes[at + 5] * ray.dz) || 1e-12;
    const alongZ = side * (axes[at + 6] * ray.dx + axes[at + 7] * ray.dy + axes[at + 8] * ray.dz);
    const order = this.#order > 0 ? this.#order : Math.max(1, Math.round((this.#twiceD * cosBeta) / ray.wavelength));
    incidence.cosBeta = cosBeta;
    incidence.sinBeta = Math.sqrt(alongY * alongY + alongZ * alongZ);
    incidence.y = alongY / incidence.sinBeta;
    incidence.z = alongZ / incidence.sinBeta;
    incidence.braggCosine = (order * ray.wavelength) / this.#twiceD;
    incidence.sigma = Math.sqrt((incidence.y * this.#horizontal) ** 2 + (incidence.z * this.#vertical) ** 2);
    return side;
  }

  /**
   * Draws a block's d, which fixes α. The normals that reflect then lie on a cone of half angle α about the ray, which
   * misses the mean normal by sin(α − β). The weight is the mosaic's Gaussian at that miss.
   */
  #drawSpacing(): boolean {
    const incidence = this.#incidence;
    const random = this.#random;
    const { cosBeta, sinBeta, y, z, sigma } = incidence;
    const spread = this.#spread;
    const deviate = spread === 0 ? 0 : this.#gaussian ? random.normal() : Math.tan(Math.PI * (random.next() - 0.5));
    const cosAlpha = incidence.braggCosine / (1 + spread * deviate);
    const sinAlpha = Math.sqrt(1 - cosAlpha * cosAlpha);
    const miss = sinAlpha * cosBeta - cosAlpha * sinBeta;
    if (!(cosAlpha > 0 && Math.abs(miss) < TAIL * sigma)) return false;
    incidence.cosAlpha = cosAlpha;
    incidence.density = Math.exp(-0.5 * (miss / sigma) ** 2);

    // Given the miss across the cone, the tilt along it is Gaussian, with a mean of 0 if the mosaic is isotropic.
    const meanTilt = (miss * y * z * (this.#horizontal ** 2 - this.#vertical ** 2)) / (sigma * sigma);
    const tilt = meanTilt + (this.#horizontal * this.#vertical * this.#sideways()) / sigma;
    const azimuth = tilt / Math.sqrt(sinAlpha * sinBeta + 1e-30);

    // With t = tan(φ/2), cos φ = (1 − t²)/(1 + t²) and sin φ = 2t/(1 + t²). A small azimuth φ needs no call of tan.
    const t = Math.abs(azimuth) < 0.1 ? azimuth / 2 : Math.tan(azimuth / 2);
    const radius = sinAlpha / (1 + t * t);
    const inPlane = radius * (1 - t * t);
    const sideways = radius * 2 * t;

    // Turning by β takes the normal from the ray's frame to that of the planes.
    const outward = cosAlpha * sinBeta - inPlane * cosBeta;
    incidence.normalX = cosAlpha * cosBeta + inPlane * sinBeta;
    incidence.normalY = outward * y - sideways * z;
    incidence.normalZ = outward * z + sideways * y;
    return true;
  }

  /** Draws a block's normal. The weight is the distribution of d at the Δd/d = nλ/(2d cos α) − 1 that it needs. */
  #drawOrientation(): boolean {
    const incidence = this.#incidence;
    const normalY = this.#horizontal * this.#random.normal();
    const normalZ = this.#vertical * this.#sideways();
    const normalX = Math.sqrt(1 - normalY * normalY - normalZ * normalZ);
    const cosAlpha = normalX * incidence.cosBeta + (normalY * incidence.y + normalZ * incidence.z) * incidence.sinBeta;
    if (!(cosAlpha > 0)) return false;
    const strain = (incidence.braggCosine / cosAlpha - 1) / this.#spread;
    incidence.normalX = normalX;
    incidence.normalY = normalY;
    incidence.normalZ = normalZ;
    incidence.cosAlpha = cosAlpha;
    incidence.density = this.#gaussian ? Math.exp(-0.5 * strain * strain) : 1 / (1 + strain * strain);
    return true;
  }
}
