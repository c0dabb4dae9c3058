/** Line shapes. Widths are full widths at half maximum, and `offset` is the distance from the centre. */
import { FWHM_PER_SIGMA } from "../physics/constants.ts";

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** A Gaussian of unit area. */
export function gaussian(offset: number, fwhm: number): number {
  const sigma = fwhm / FWHM_PER_SIGMA;
  return Math.exp(-0.5 * (offset / sigma) ** 2) / (ROOT_TWO_PI * sigma);
}

/** A Lorentzian of unit area. */
export const lorentzian = (offset: number, fwhm: number): number =>
  fwhm / (2 * Math.PI) / (offset ** 2 + (fwhm / 2) ** 2);

const TERMS = 32;
const L = Math.sqrt(TERMS / Math.SQRT2);

/** The Fourier coefficients a₁, a₂, … of (L² + t²) exp(−t²) as a function of θ, where t = L tan(θ/2). */
const COEFFICIENTS = Array.from({ length: TERMS }, (_, n) => {
  const samples = 2 * TERMS;
  let sum = 0;
  for (let k = 1 - samples; k < samples; k++) {
    const theta = (k * Math.PI) / samples;
    const t = L * Math.tan(theta / 2);
    sum += (L * L + t * t) * Math.exp(-t * t) * Math.cos((n + 1) * theta);
  }
  return sum / (2 * samples);
});

/**
 * The real part of the Faddeeva function w(z) at z = x + iy with y ≥ 0, by Weideman's rational series:
 * w = r/√π + 2r² Σ aₙ Zⁿ⁻¹, with r = 1/(L − iz) and Z = (L + iz)/(L − iz) = 2Lr − 1.
 */
function faddeevaReal(x: number, y: number): number {
  const norm = (L + y) ** 2 + x * x;
  const rReal = (L + y) / norm;
  const rImaginary = x / norm;
  const zReal = 2 * L * rReal - 1;
  const zImaginary = 2 * L * rImaginary;
  let real = 0;
  let imaginary = 0;
  for (let n = TERMS - 1; n >= 0; n--) {
    const next = real * zReal - imaginary * zImaginary + COEFFICIENTS[n];
    imaginary = real * zImaginary + imaginary * zReal;
    real = next;
  }
  const series = real * (rReal ** 2 - rImaginary ** 2) - imaginary * 2 * rReal * rImaginary;
  return rReal / Math.sqrt(Math.PI) + 2 * series;
}

/** The convolution of a Gaussian with a Lorentzian, of unit area. */
export function voigt(offset: number, gaussianFwhm: number, lorentzianFwhm: number): number {
  if (gaussianFwhm === 0) return lorentzian(offset, lorentzianFwhm);
  const sigma = gaussianFwhm / FWHM_PER_SIGMA;
  const unit = sigma * Math.SQRT2;
  return faddeevaReal(offset / unit, lorentzianFwhm / 2 / unit) / (ROOT_TWO_PI * sigma);
}

/** The Voigt profile's own width, by Olivero and Longbothum's approximation, which is good to 0.03 %. */
export const voigtFwhm = (gaussianFwhm: number, lorentzianFwhm: number): number =>
  0.5346 * lorentzianFwhm + Math.sqrt(0.2166 * lorentzianFwhm ** 2 + gaussianFwhm ** 2);

/**
 * The response χ″ = (2/π) Γ E₀ E / ((E² − E₀²)² + Γ² E²) of a damped harmonic oscillator with the undamped energy E₀.
 * It is odd in E. For light damping it is a Lorentzian of unit area and full width Γ at E₀, less one at −E₀.
 */
export const dampedOscillator = (energy: number, undamped: number, damping: number): number =>
  ((2 / Math.PI) * damping * undamped * energy) / ((energy ** 2 - undamped ** 2) ** 2 + (damping * energy) ** 2);
