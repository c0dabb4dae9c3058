/**
 * The Gaussian resolution of M. J. Cooper and R. Nathans, Acta Cryst. 23, 357 (1967), for flat crystals and Soller
 * collimators. It is built as a covariance: the spreads of ki and kf are independent, so theirs add.
 */
import { DEGREE, FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { lengthOf, transferOf, type Triangle } from "../kinematics.ts";
import type { Optics, Spectrometer } from "../scan.ts";
import { ellipsoidOf, type Matrix4, type Resolution } from "./ellipsoid.ts";

/** Vertical mosaics in minutes. One that is left out equals the horizontal one. */
export interface VerticalMosaics {
  readonly monochromator?: number;
  readonly sample?: number;
  readonly analyser?: number;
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
export const angularVariance = (minutes: number): number => ((minutes * DEGREE) / 60 / FWHM_PER_SIGMA) ** 2;

/** The spread of one beam, whatever its k. Angles are standard deviations in radians. */
interface Arm {
  readonly d: number;
  /** The crystal's sense, negated for the analyser, whose ray at the sample comes before it. */
  readonly sense: number;
  /** Of the ray's direction γ at the sample. */
  readonly divergence: number;
  /** The Bragg angle changes by `coupling`·γ, and by `independent` besides. */
  readonly coupling: number;
  readonly independent: number;
  /** Variances of the vertical collimators on the sample's side and on the other, and of the vertical mosaic. */
  readonly near: number;
  readonly far: number;
  readonly mosaic: number;
}

/**
 * A crystal between two collimators. Rays that deviate by γ on the sample's side and γ′ on the other need a mosaic
 * block tilted by (γ + γ′)/2, and meet it at a Bragg angle that is larger by (γ − γ′)/2.
 */
function armOf(
  { horizontal, vertical }: Optics,
  near: number,
  far: number,
  mosaic: number,
  verticalMosaic: number | undefined,
  d: number,
  sense: number,
): Arm {
  const blocks = 4 * angularVariance(mosaic);
  const following = angularVariance(horizontal[far]) / (angularVariance(horizontal[far]) + blocks);
  return {
    d,
    sense,
    divergence: Math.sqrt(
      1 / (1 / angularVariance(horizontal[near]) + 1 / (angularVariance(horizontal[far]) + blocks)),
    ),
    coupling: (1 + following) / 2,
    independent: Math.sqrt(following * blocks) / 2,
    near: angularVariance(vertical[near]),
    far: angularVariance(vertical[far]),
    mosaic: angularVariance(verticalMosaic ?? mosaic),
  };
}

/** How one beam strays, as standard deviations of Δk/k and of its direction in radians. */
export interface BeamSpread {
  /** In the plane. A ray that is turned by this is stretched by `coupledStretch` too. */
  readonly turn: number;
  readonly coupledStretch: number;
  /** The part of Δk/k that does not depend on the direction. */
  readonly freeStretch: number;
  /** Of the direction out of the plane, in rad². */
  readonly verticalVariance: number;
}

/** By Bragg's law Δk/k = −cot θ · Δθ. A block tilted by η turns the ray by 2η sin θ out of the plane. */
function spreadOf(arm: Arm, k: Vec2): BeamSpread {
  const sine = Math.PI / (arm.d * lengthOf(k));
  const cotangent = (arm.sense * Math.sqrt(1 - sine * sine)) / sine;
  return {
    turn: arm.divergence,
    coupledStretch: -cotangent * arm.coupling * arm.divergence,
    freeStretch: cotangent * arm.independent,
    verticalVariance: 1 / (1 / arm.near + 1 / (arm.far + 4 * sine * sine * arm.mosaic)),
  };
}

/** Gives the spreads of ki and kf at any setting. */
export function beamSpreads(
  { dM, dA, senses }: Pick<Spectrometer, "dM" | "dA" | "senses">,
  optics: Optics,
  verticalMosaics: VerticalMosaics = {},
): (triangle: Triangle) => { incident: BeamSpread; scattered: BeamSpread } {
  const incident = armOf(optics, 1, 0, optics.monochromatorMosaic, verticalMosaics.monochromator, dM, senses[0]);
  const scattered = armOf(optics, 2, 3, optics.analyserMosaic, verticalMosaics.analyser, dA, -senses[2]);
  return ({ ki, kf }) => ({ incident: spreadOf(incident, ki), scattered: spreadOf(scattered, kf) });
}

/** Variances and covariances of ΔQ along x, y and z, and of ΔE. */
export type Moments = Record<"xx" | "xy" | "xe" | "yy" | "ye" | "ee" | "zz", number>;

export const noMoments = (): Moments => ({ xx: 0, xy: 0, xe: 0, yy: 0, ye: 0, ee: 0, zz: 0 });

/** Adds one independent cause of spread, by the shift that one standard deviation of it gives. */
function addShift(sum: Moments, x: number, y: number, e: number): void {
  sum.xx += x * x;
  sum.xy += x * y;
  sum.xe += x * e;
  sum.yy += y * y;
  sum.ye += y * e;
  sum.ee += e * e;
}

/**
 * Adds a beam of wavevector k. A change of its length stretches k and shifts the energy by 2E · Δk/k. Where the other
 * beam follows its length, `stretched` is the whole transfer and `energy` is 0.
 */
export function addBeam(sum: Moments, beam: BeamSpread, k: Vec2, energy: number, stretched: Vec2 = k): void {
  const { turn, coupledStretch: coupled, freeStretch: free } = beam;
  addShift(sum, coupled * stretched[0] - turn * k[1], coupled * stretched[1] + turn * k[0], 2 * energy * coupled);
  addShift(sum, free * stretched[0], free * stretched[1], 2 * energy * free);
  sum.zz += lengthOf(k) ** 2 * beam.verticalVariance;
}

/** Adds a vector that only turns, with these variances in the plane and out of it. */
export function addTurning(sum: Moments, vector: Vec2, horizontal: number, vertical: number): void {
  addShift(sum, -Math.sqrt(horizontal) * vector[1], Math.sqrt(horizontal) * vector[0], 0);
  sum.zz += lengthOf(vector) ** 2 * vertical;
}

/** The parts of k along Q and across it. */
export const inFrameOf = (q: Vec2, k: Vec2): Vec2 => [
  (k[0] * q[0] + k[1] * q[1]) / lengthOf(q),
  (k[1] * q[0] - k[0] * q[1]) / lengthOf(q),
];

/** Lays moments out as a matrix. Nothing couples the vertical to the plane or to the energy. */
export const matrixOfMoments = ({ xx, xy, xe, yy, ye, ee, zz }: Moments): Matrix4 => [
  [xx, xy, 0, xe],
  [xy, yy, 0, ye],
  [0, 0, zz, 0],
  [xe, ye, 0, ee],
];

/** Gives the covariance of ΔQ∥, ΔQ⊥, ΔQz and ΔE at any setting. */
export function cooperNathansCovariance(
  spectrometer: Pick<Spectrometer, "dM" | "dA" | "senses">,
  optics: Optics,
  verticalMosaics: VerticalMosaics = {},
): (triangle: Triangle) => Matrix4 {
  const spreadsAt = beamSpreads(spectrometer, optics, verticalMosaics);
  const mosaic = angularVariance(optics.sampleMosaic);
  const verticalMosaic = angularVariance(verticalMosaics.sample ?? optics.sampleMosaic);
  return (triangle) => {
    const { ki, kf } = triangle;
    const q = transferOf(triangle);
    const { incident, scattered } = spreadsAt(triangle);
    const sum = noMoments();
    addTurning(sum, [lengthOf(q), 0], mosaic, verticalMosaic);
    addBeam(sum, incident, inFrameOf(q, ki), energyFromWavenumber(lengthOf(ki)));
    addBeam(sum, scattered, inFrameOf(q, kf), energyFromWavenumber(lengthOf(kf)));
    return matrixOfMoments(sum);
  };
}

/** Gives the resolution at any setting; undefined in exact backscattering or at A4 = 0, where it has no volume. */
export function cooperNathans(
  spectrometer: Pick<Spectrometer, "dM" | "dA" | "senses">,
  optics: Optics,
): (triangle: Triangle) => Resolution | undefined {
  const covarianceAt = cooperNathansCovariance(spectrometer, optics);
  return (triangle) => {
    const ellipsoid = ellipsoidOf(covarianceAt(triangle));
    if (!ellipsoid) return undefined;
    const { matrix, braggWidths, projectedWidths, covariance } = ellipsoid;
    return { matrix, braggWidths, projectedWidths, covariance };
  };
}
