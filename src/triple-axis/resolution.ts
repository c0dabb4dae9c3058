/**
 * The Gaussian resolution of M. J. Cooper and R. Nathans, Acta Cryst. 23, 357 (1967), for flat crystals and Soller
 * collimators. It is built as a covariance: the spreads of ki and kf are independent, so theirs add.
 */
import { invert } from "../crystal/orientation.ts";
import { DEGREE, ENERGY_PER_WAVENUMBER_SQUARED, FWHM_PER_SIGMA } from "../physics/constants.ts";
import type { Mat3, Vec2, Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { lengthOf, transferOf, type Triangle } from "./kinematics.ts";
import type { Optics, Spectrometer } from "./scan.ts";

/** Along Q, 90° anticlockwise from it, and vertically, in Å⁻¹; and in energy, in meV. */
export type ResolutionVector = readonly [number, number, number, number];

export interface Resolution {
  /** M of R = exp(−½ xᵀ M x), with x = (ΔQ∥, ΔQ⊥, ΔQz, ΔE). */
  readonly matrix: readonly ResolutionVector[];
  /** Full widths at half maximum of scans through a Bragg peak: cuts through the ellipsoid. */
  readonly braggWidths: ResolutionVector;
  /** Full widths of its projections. The last is that of an energy scan of vanadium. */
  readonly projectedWidths: ResolutionVector;
  /** Covariance of ΔQ∥, ΔQ⊥ and ΔE. */
  readonly covariance: Mat3;
}

/** What stands in for values that neither the file nor the user gives. */
export const USUAL_OPTICS: Omit<Optics, "horizontal"> = {
  vertical: [120, 120, 120, 120],
  monochromatorMosaic: 30,
  sampleMosaic: 0,
  analyserMosaic: 30,
};

export function checkOptics(optics: Optics): Optics {
  const { horizontal, vertical, monochromatorMosaic, sampleMosaic, analyserMosaic } = optics;
  const widths = [...horizontal, ...vertical, monochromatorMosaic, analyserMosaic, sampleMosaic || 1];
  if (widths.length === 11 && widths.every((width) => width >= 0.01 && width <= 10_000)) return optics;
  throw new InputError("collimations and mosaics must be from 0.01 to 10000 minutes; only the sample's may be 0");
}

/** Of a Gaussian whose full width is in minutes of arc, in rad². */
const variance = (minutes: number): number => ((minutes * DEGREE) / 60 / FWHM_PER_SIGMA) ** 2;

/** A crystal between two collimators. `near` is the one on the sample's side. */
interface Arm {
  readonly k: Vec2;
  readonly d: number;
  /** The sense of its scattering, negated for the analyser, whose near ray comes before the crystal. */
  readonly sense: number;
  readonly near: number;
  readonly far: number;
  readonly mosaic: number;
}

/**
 * Two independent displacements of (k∥, k⊥, E), one standard deviation each. Rays that deviate by γ (near) and γ′
 * (far) need a mosaic block tilted by (γ + γ′)/2, and have Δk/k = −cot θ · (γ − γ′)/2 by Bragg's law.
 */
function horizontalModes({ k, d, sense, near, far, mosaic }: Arm): Vec3[] {
  const length = lengthOf(k);
  const cotangent = sense * Math.sqrt(((d * length) / Math.PI) ** 2 - 1);
  const displacement = (gamma: number, gammaFar: number): Vec3 => {
    const stretch = (-cotangent * (gamma - gammaFar)) / 2;
    const energy = 2 * ENERGY_PER_WAVENUMBER_SQUARED * length * length * stretch;
    return [stretch * k[0] - gamma * k[1], stretch * k[1] + gamma * k[0], energy];
  };
  const [farVariance, blocks] = [variance(far), 4 * variance(mosaic)];
  const gamma = Math.sqrt(1 / (1 / variance(near) + 1 / (farVariance + blocks)));
  const following = farVariance / (farVariance + blocks);
  return [displacement(gamma, -following * gamma), displacement(0, Math.sqrt(following * blocks))];
}

/** Variance of kz: a block tilted by η turns the ray by 2η sin θ out of the plane. */
function verticalVariance({ k, d, near, far, mosaic }: Arm): number {
  const length = lengthOf(k);
  const sine = Math.PI / (d * length);
  return (length * length) / (1 / variance(near) + 1 / (variance(far) + 4 * sine * sine * variance(mosaic)));
}

/** The resolution at one setting; undefined in exact backscattering or at A4 = 0, where it has no volume. */
export function cooperNathans(
  triangle: Triangle,
  { dM, dA, senses }: Pick<Spectrometer, "dM" | "dA" | "senses">,
  { horizontal, vertical, monochromatorMosaic, sampleMosaic, analyserMosaic }: Optics,
): Resolution | undefined {
  const q = transferOf(triangle);
  const length = lengthOf(q);
  const fromQ = ([x, y]: Vec2): Vec2 => [(x * q[0] + y * q[1]) / length, (y * q[0] - x * q[1]) / length];
  const [ki, kf] = [fromQ(triangle.ki), fromQ(triangle.kf)];
  const arms = (widths: readonly number[]): Arm[] => [
    { k: ki, d: dM, sense: senses[0], near: widths[1], far: widths[0], mosaic: monochromatorMosaic },
    { k: kf, d: dA, sense: -senses[2], near: widths[2], far: widths[3], mosaic: analyserMosaic },
  ];
  const spread = length * length * variance(sampleMosaic);

  let [xx, xy, xe, yy, ye, ee] = [0, 0, 0, spread, 0, 0];
  for (const arm of arms(horizontal))
    for (const [x, y, e] of horizontalModes(arm)) {
      xx += x * x;
      xy += x * y;
      xe += x * e;
      yy += y * y;
      ye += y * e;
      ee += e * e;
    }
  const zz = arms(vertical).reduce((sum, arm) => sum + verticalVariance(arm), spread);
  const covariance: Mat3 = [
    [xx, xy, xe],
    [xy, yy, ye],
    [xe, ye, ee],
  ];
  const [mx, my, me] = invert(covariance);
  if (![mx[0], my[1], me[2]].every((value) => value > 0 && value < 1e14)) return undefined;
  const width = (value: number): number => FWHM_PER_SIGMA * Math.sqrt(value);
  return {
    matrix: [
      [mx[0], mx[1], 0, mx[2]],
      [my[0], my[1], 0, my[2]],
      [0, 0, 1 / zz, 0],
      [me[0], me[1], 0, me[2]],
    ],
    braggWidths: [width(1 / mx[0]), width(1 / my[1]), width(zz), width(1 / me[2])],
    projectedWidths: [width(xx), width(yy), width(zz), width(ee)],
    covariance,
  };
}

/** The full width of the ellipsoid's shadow on the scattering plane, along its long axis. */
export function longestInPlaneWidth({ covariance: [[xx, xy], [, yy]] }: Resolution): number {
  return FWHM_PER_SIGMA * Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
}

/** The half-maximum contour about `q` in the plane's frame: of the shadow over all energies, or of the cut at ΔE = 0. */
export function resolutionEllipse({ covariance, matrix }: Resolution, q: Vec2, kind: "projection" | "cut"): Vec2[] {
  const determinant = matrix[0][0] * matrix[1][1] - matrix[0][1] ** 2;
  const [xx, xy, yy] =
    kind === "projection"
      ? [covariance[0][0], covariance[0][1], covariance[1][1]]
      : [matrix[1][1], -matrix[0][1], matrix[0][0]].map((value) => value / determinant);
  const [cos, sin] = q.map((part) => part / lengthOf(q));
  // The Cholesky factor of the covariance takes a circle to the contour.
  return Array.from({ length: 73 }, (_, i) => {
    const [a, b] = [Math.cos(5 * i * DEGREE), Math.sin(5 * i * DEGREE)].map((part) => (part * FWHM_PER_SIGMA) / 2);
    const along = Math.sqrt(xx) * a;
    const across = (xy / Math.sqrt(xx)) * a + Math.sqrt(Math.max(0, yy - (xy * xy) / xx)) * b;
    return [q[0] + along * cos - across * sin, q[1] + along * sin + across * cos];
  });
}
