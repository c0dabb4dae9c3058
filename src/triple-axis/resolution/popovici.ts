/**
 * The resolution of a spectrometer with parts of finite size and curved crystals, after M. Popovici, Acta Cryst. A31,
 * 507 (1975). A ray is fixed by its five points on source, monochromator, sample, analyser and detector, each drawn
 * from a Gaussian. Its angles, and so ΔQ and ΔE, are linear in those points. Collimators and mosaics then weigh it.
 * The method of Eckold and Sobolev is the same model for a point sample on the axis, with other variances for the sizes.
 */
import { DEGREE, FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { energyFromWavenumber } from "../../physics/conversions.ts";
import type { Vec2 } from "../../physics/vector.ts";
import { lengthOf, scatteringAngle, transferOf, type Triangle } from "../kinematics.ts";
import { curvaturesOf } from "../spectrometer/crystals.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { armOpticsOf, braggSine, volumePerAngles, type ArmOptics, type Spread } from "./arms.ts";
import { angularVariance, inFrameOf, matrixOfMoments } from "./cooper-nathans.ts";
import { accept, combine, covarianceOf, variable, type Acceptance, type Form } from "./linear-forms.ts";

/** How a method turns the full sizes of parts into standard deviations. */
export interface SizeModel {
  /** For the widths and heights of source, crystals and detector. */
  readonly sigmaPerSize: number;
  /** Whether the sample has a size, and the crystals a thickness. */
  readonly hasVolumes: boolean;
}

/** A uniform distribution of full width w has the variance w²/12. */
const UNIFORM = 1 / Math.sqrt(12);

export const POPOVICI_SIZES: SizeModel = { sigmaPerSize: UNIFORM, hasVolumes: true };
export const ECKOLD_SOBOLEV_SIZES: SizeModel = { sigmaPerSize: 1 / FWHM_PER_SIGMA, hasVolumes: false };

/** The variables in the plane are the sample's depth and width, and then each arm's end, crystal face and thickness. */
const inPlane = (index: number, sigma: number): Form => variable(8, index, sigma);
/** The vertical ones are the sample's height, and then those of each arm's end and crystal. */
const upright = (index: number, sigma: number): Form => variable(5, index, sigma);

/** The rays of one arm, in the plane or out of it. */
interface Rays {
  /** The angle of the ray at the sample, anticlockwise or upwards. */
  readonly angle: Form;
  readonly acceptances: readonly Acceptance[];
  /** The range of angles that the parts span, on one side of the crystal times on the other, in rad². */
  readonly span: number;
}

/** Rays fly from the far end to the sample in the incident arm, and the other way in the scattered one. */
const outwardsOf = ({ role }: ArmOptics): number => (role === "analyser" ? 1 : -1);

/** `atSample` is how far to the left of the arm's axis the ray meets the sample. `stretch` is its Δk/k. */
function horizontalRays(
  spectrometer: SpectrometerFile,
  sizes: SizeModel,
  arm: ArmOptics,
  k: number,
  atSample: Form,
): Rays & { stretch: Form } {
  const { sense, distance, collimation, role } = arm;
  const { width = NaN, thickness = NaN } = spectrometer[role];
  const endWidth = arm.end.width ?? NaN;
  const first = role === "monochromator" ? 2 : 5;
  const atEnd = inPlane(first, sizes.sigmaPerSize * endWidth);
  const alongFace = inPlane(first + 1, sizes.sigmaPerSize * width);
  const intoFace = inPlane(first + 2, sizes.hasVolumes ? UNIFORM * thickness : 0);
  const sine = braggSine(arm, k);
  const cosine = Math.sqrt(1 - sine * sine);
  const outwards = outwardsOf(arm);

  // A point on the face lies to one side of the arriving beam's axis, and to the other side of the leaving one's.
  const besideNearAxis = combine(outwards * sense * sine, alongFace, cosine, intoFace);
  const besideFarAxis = combine(-outwards * sense * sine, alongFace, cosine, intoFace);
  const near = combine(outwards / distance.near, besideNearAxis, -outwards / distance.near, atSample);
  const far = combine(outwards / distance.far, atEnd, -outwards / distance.far, besideFarAxis);
  // The reflecting block is turned by the mean of the two angles, of which the bending supplies s/R.
  const bending = sense * curvaturesOf(spectrometer, role, k).horizontal;
  const block = combine(1, combine(0.5, near, 0.5, far), -bending, alongFace);
  // The Bragg angle grows by half of the extra deflection, and Δk/k = −cot θ·Δθ.
  const stretchPerAngle = (outwards * sense * cosine) / (2 * sine);
  return {
    angle: near,
    stretch: combine(stretchPerAngle, near, -stretchPerAngle, far),
    acceptances: [
      { deviation: near, variance: collimation.near },
      { deviation: far, variance: collimation.far },
      { deviation: block, variance: arm.mosaic },
    ],
    span: (endWidth * width * sine) / (distance.near * distance.far),
  };
}

/** `atSample` is the height at which the ray meets the sample. */
function verticalRays(
  spectrometer: SpectrometerFile,
  sizes: SizeModel,
  arm: ArmOptics,
  k: number,
  atSample: Form,
): Rays {
  const { distance, verticalCollimation, role } = arm;
  const height = spectrometer[role].height ?? NaN;
  const endHeight = arm.end.height ?? NaN;
  const first = role === "monochromator" ? 1 : 3;
  const atEnd = upright(first, sizes.sigmaPerSize * endHeight);
  const onFace = upright(first + 1, sizes.sigmaPerSize * height);
  const outwards = outwardsOf(arm);

  const near = combine(outwards / distance.near, onFace, -outwards / distance.near, atSample);
  const far = combine(outwards / distance.far, atEnd, -outwards / distance.far, onFace);
  // A block that leans by η turns the ray by 2η·sin θ, and the bending leans it by −z/R.
  const leanPerAngle = outwards / (2 * braggSine(arm, k));
  const lean = combine(leanPerAngle, far, -leanPerAngle, near);
  return {
    angle: near,
    acceptances: [
      { deviation: near, variance: verticalCollimation.near },
      { deviation: far, variance: verticalCollimation.far },
      {
        deviation: combine(1, lean, curvaturesOf(spectrometer, role, k).vertical, onFace),
        variance: arm.verticalMosaic,
      },
    ],
    span: (endHeight * height) / (distance.near * distance.far),
  };
}

/**
 * Passes the rays through the incident arm and then the scattered one, which narrows the `wanted` forms in place.
 * Returns the range of angles that each arm accepts, in rad².
 */
function passThrough(arms: readonly Rays[], wanted: readonly Form[]): number[] {
  // Each acceptance also narrows the deviations of those that are still to come.
  const forms: Form[] = [];
  for (const { acceptances } of arms) for (const { deviation } of acceptances) forms.push(deviation);
  forms.push(...wanted);
  return arms.map(({ acceptances, span }) => {
    let range = span;
    for (const acceptance of acceptances) {
      forms.shift();
      if (acceptance.variance < Infinity) range *= accept(acceptance, forms);
    }
    return range;
  });
}

/** The standard deviations of the sample's depth, width and height. A disc of diameter D has the variance D²/16. */
function sampleSigmas({ sample = {} }: SpectrometerFile, { hasVolumes }: SizeModel): number[] {
  if (!hasVolumes) return [0, 0, 0];
  const { shape, depth = NaN, width = NaN, diameter = NaN, height = NaN } = sample;
  const across = shape === "cylinder" ? [diameter / 4, diameter / 4] : [UNIFORM * depth, UNIFORM * width];
  return [...across, UNIFORM * height];
}

/** The change of a wavevector k that is stretched and turned, along x and along y. */
const changeOf = (k: Vec2, { stretch, angle }: { stretch: Form; angle: Form }): Form[] => [
  combine(k[0], stretch, -k[1], angle),
  combine(k[1], stretch, k[0], angle),
];

/** The rays of both arms in the plane, and then those out of it, before any collimator or mosaic has weighed them. */
interface BothArms {
  readonly arriving: Rays & { stretch: Form };
  readonly leaving: Rays & { stretch: Form };
  readonly rising: readonly Rays[];
}

function raysOfBothArms(spectrometer: SpectrometerFile, sizes: SizeModel): (triangle: Triangle) => BothArms {
  const incident = armOpticsOf(spectrometer, "monochromator");
  const scattered = armOpticsOf(spectrometer, "analyser");
  const [depth, width, height] = sampleSigmas(spectrometer, sizes);
  const alongBisector = inPlane(0, depth);
  const acrossBisector = inPlane(1, width);
  const above = upright(0, height);

  return (triangle) => {
    const ki = lengthOf(triangle.ki);
    const kf = lengthOf(triangle.kf);
    const half = (scatteringAngle(triangle) * DEGREE) / 2;
    const besideKi = combine(Math.sin(half), alongBisector, Math.cos(half), acrossBisector);
    const besideKf = combine(-Math.sin(half), alongBisector, Math.cos(half), acrossBisector);
    const arriving = horizontalRays(spectrometer, sizes, incident, ki, besideKi);
    const leaving = horizontalRays(spectrometer, sizes, scattered, kf, besideKf);
    const rising = [
      verticalRays(spectrometer, sizes, incident, ki, above),
      verticalRays(spectrometer, sizes, scattered, kf, above),
    ];
    return { arriving, leaving, rising };
  };
}

/** How one beam strays at the sample. `turn` and `stretch` share their variables, and `rise` has the vertical ones. */
export interface BeamForms {
  /** Its direction in the plane and out of it, in radians, and its Δk/k. */
  readonly turn: Form;
  readonly rise: Form;
  readonly stretch: Form;
  /** The variances of `turn` and `rise` if the crystal selects nothing, and only its size and the collimator count. */
  readonly unselected: Vec2;
}

/** Gives the incident and the scattered beam, from which the resolution of any pair of orders follows. */
export function finiteSizeBeams(spectrometer: SpectrometerFile, sizes: SizeModel): (triangle: Triangle) => BeamForms[] {
  const raysAt = raysOfBothArms(spectrometer, sizes);
  const unselected = ({ angle, acceptances: [nearCollimator] }: Rays): number =>
    1 / (1 / covarianceOf(angle, angle) + 1 / nearCollimator.variance);
  return (triangle) => {
    const { arriving, leaving, rising } = raysAt(triangle);
    const beams = [arriving, leaving].map((rays, arm): BeamForms => ({
      turn: rays.angle.slice(),
      rise: rising[arm].angle.slice(),
      stretch: rays.stretch,
      unselected: [unselected(rays), unselected(rising[arm])],
    }));
    passThrough(
      [arriving, leaving],
      beams.flatMap(({ turn, stretch }) => [turn, stretch]),
    );
    passThrough(
      rising,
      beams.map(({ rise }) => rise),
    );
    return beams;
  };
}

/** Gives the spread at any setting that both crystals can reflect. */
export function finiteSizeSpread(spectrometer: SpectrometerFile, sizes: SizeModel): (triangle: Triangle) => Spread {
  const incident = armOpticsOf(spectrometer, "monochromator");
  const scattered = armOpticsOf(spectrometer, "analyser");
  const { mosaic = 0, verticalMosaic = mosaic } = spectrometer.sample ?? {};
  const raysAt = raysOfBothArms(spectrometer, sizes);

  return (triangle) => {
    const ki = lengthOf(triangle.ki);
    const kf = lengthOf(triangle.kf);
    const q = transferOf(triangle);
    const { arriving, leaving, rising } = raysAt(triangle);
    const changeOfKi = changeOf(inFrameOf(q, triangle.ki), arriving);
    const changeOfKf = changeOf(inFrameOf(q, triangle.kf), leaving);
    const x = combine(1, changeOfKi[0], -1, changeOfKf[0]);
    const y = combine(1, changeOfKi[1], -1, changeOfKf[1]);
    const z = combine(ki, rising[0].angle, -kf, rising[1].angle);
    const e = combine(2 * energyFromWavenumber(ki), arriving.stretch, -2 * energyFromWavenumber(kf), leaving.stretch);
    const horizontal = passThrough([arriving, leaving], [x, y, e]);
    const vertical = passThrough(rising, [z]);

    return {
      covariance: matrixOfMoments({
        xx: covarianceOf(x, x),
        xy: covarianceOf(x, y),
        xe: covarianceOf(x, e),
        yy: covarianceOf(y, y) + lengthOf(q) ** 2 * angularVariance(mosaic),
        ye: covarianceOf(y, e),
        ee: covarianceOf(e, e),
        zz: covarianceOf(z, z) + lengthOf(q) ** 2 * angularVariance(verticalMosaic),
      }),
      incidentVolume: volumePerAngles(incident, ki) * horizontal[0] * vertical[0],
      scatteredVolume: volumePerAngles(scattered, kf) * horizontal[1] * vertical[1],
    };
  };
}
