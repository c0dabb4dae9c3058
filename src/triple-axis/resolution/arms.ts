/** The two arms of a spectrometer in the terms that every analytic method needs. */
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { Sense } from "../kinematics.ts";
import type { Aperture, Collimation, CrystalRole, SpectrometerFile } from "../spectrometer/description.ts";
import { angularVariance } from "./cooper-nathans.ts";
import type { Matrix4 } from "./ellipsoid.ts";

/** What a method works out at one setting. Volumes are V = ∫ p dE dΩ in meV·sr. */
export interface Spread {
  readonly covariance: Matrix4;
  readonly incidentVolume: number;
  /** Among the neutrons that the incident arm delivers. */
  readonly scatteredVolume: number;
}

/** A value for the flight path next to the sample, and for the one beyond the crystal. */
export interface NearAndFar {
  readonly near: number;
  readonly far: number;
}

/** Angles are given by their variances in rad², which are infinite for an open path. */
export interface ArmOptics {
  readonly role: CrystalRole;
  readonly dSpacing: number;
  readonly sense: Sense;
  readonly mosaic: number;
  readonly verticalMosaic: number;
  readonly collimation: NearAndFar;
  readonly verticalCollimation: NearAndFar;
  /** In cm. */
  readonly distance: NearAndFar;
  /** The source or the detector. */
  readonly end: Aperture;
}

const varianceOf = (width: Collimation = "open"): number => (width === "open" ? Infinity : angularVariance(width));

/** What the file does not give is NaN here. `missingFor` has made sure that the method in use does not read it. */
export function armOpticsOf(spectrometer: SpectrometerFile, role: CrystalRole): ArmOptics {
  const { senses, collimation, verticalCollimation, distances, source, detector } = spectrometer;
  const { dSpacing, mosaic = NaN, verticalMosaic = mosaic } = spectrometer[role];
  const isIncident = role === "monochromator";
  const [near, far] = isIncident ? [1, 0] : [2, 3];
  return {
    role,
    dSpacing,
    sense: senses[isIncident ? 0 : 2],
    mosaic: angularVariance(mosaic),
    verticalMosaic: angularVariance(verticalMosaic),
    collimation: { near: varianceOf(collimation?.[near]), far: varianceOf(collimation?.[far]) },
    verticalCollimation: { near: varianceOf(verticalCollimation?.[near]), far: varianceOf(verticalCollimation?.[far]) },
    distance: { near: distances?.[near] ?? NaN, far: distances?.[far] ?? NaN },
    end: (isIncident ? source : detector) ?? {},
  };
}

/** The sine of the Bragg angle θ, which is above 1 past the cut-off. */
export const braggSine = ({ dSpacing }: ArmOptics, k: number): number => Math.PI / (dSpacing * k);

/**
 * Turns an integral over the four angles of a ray, before and after the crystal, into a volume. Bragg's law gives
 * dE = E·cot θ·dγ for the second horizontal angle γ. The vertical mosaic spreads the reflected rays over 2·sin θ·η
 * without losing any, so its Gaussian is normalised.
 */
export function volumePerAngles(arm: ArmOptics, k: number): number {
  const sine = braggSine(arm, k);
  const cotangent = Math.sqrt(1 - sine * sine) / sine;
  return (energyFromWavenumber(k) * cotangent) / (2 * sine * Math.sqrt(2 * Math.PI * arm.verticalMosaic));
}

/** ∬ exp(−a²/2A − b²/2B − (a ± b)²/2M) da db, for two collimators A and B and a mosaic M between them. */
const acceptedAngles = ({ near, far }: NearAndFar, mosaic: number): number =>
  (2 * Math.PI) / Math.sqrt(1 / (near * far) + (1 / near + 1 / far) / mosaic);

/** The volume of an arm whose parts are unbounded, as Cooper and Nathans take them. */
export function unboundedVolume(arm: ArmOptics, k: number): number {
  const horizontal = acceptedAngles(arm.collimation, 4 * arm.mosaic);
  const vertical = acceptedAngles(arm.verticalCollimation, 4 * braggSine(arm, k) ** 2 * arm.verticalMosaic);
  return volumePerAngles(arm, k) * horizontal * vertical;
}
