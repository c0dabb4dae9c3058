/** The spectrometer that a file describes, as an instrument: with its distances, its sizes and its bent crystals. */
import { DEGREE } from "../../physics/constants.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import { armOpticsOf } from "../../triple-axis/resolution/arms.ts";
import { curvaturesOf } from "../../triple-axis/spectrometer/crystals.ts";
import type { CrystalRole, SpectrometerFile } from "../../triple-axis/spectrometer/description.ts";
import { use } from "../catalogue.ts";
import type { ModuleUse } from "../engine/instrument.ts";
import { MODERATOR, MONITOR, REFLECTIVITY, type Arms, type Motors, type SampleShape } from "./arms.ts";

/** A bent crystal is a wall of flat facets, whose angles step by at most the mosaic if this many allow it. */
const FACETS = { fewest: 9, most: 41 };
/** The thickness of a crystal whose file gives none, in cm. */
const THIN = 1e-3;
/** A crystal's blocks lean by no more than this many full widths of its mosaic. */
const MOSAIC_REACH = 1.5;

/** The full sizes of the sample across any beam, in cm. */
interface Outline {
  readonly width: number;
  readonly height: number;
}

/** A sample whose file does not give all its sizes is a sphere of this diameter. */
function bodyOf({ sample = {} }: SpectrometerFile, sphere: number): { body: SampleShape; outline: Outline } {
  const { shape, width, depth, diameter, height } = sample;
  if (height && shape === "cylinder" && diameter)
    return { body: { x: diameter / 2, shape, radius: diameter / 2, height }, outline: { width: diameter, height } };
  if (height && shape !== "cylinder" && width && depth) {
    const diagonal = Math.hypot(width, depth);
    const body = { x: diagonal / 2, shape: "cuboid", thickness: depth, width, height } as const;
    return { body, outline: { width: diagonal, height } };
  }
  return { body: { x: sphere / 2, shape: "sphere", radius: sphere / 2 }, outline: { width: sphere, height: sphere } };
}

/** The Soller collimators of one flight path, counted from 0. */
function collimators({ collimation, verticalCollimation }: SpectrometerFile, path: number): ModuleUse[] {
  const soller = (plane: "horizontal" | "vertical", width: number | "open" = "open"): ModuleUse[] =>
    width === "open" ? [] : [use("collimator_soller", { plane, divergence: width / 60 })];
  return [...soller("horizontal", collimation?.[path]), ...soller("vertical", verticalCollimation?.[path])];
}

/** `angle` is the signed Bragg angle in degrees, and `x` the distance from the module before. */
function crystal(file: SpectrometerFile, role: CrystalRole, angle: number, order: number, x: number): ModuleUse {
  const { dSpacing, width = NaN, height = NaN, thickness = THIN, mosaic = NaN, verticalMosaic = mosaic } = file[role];
  const { horizontal, vertical } = curvaturesOf(file, role, Math.PI / (dSpacing * Math.abs(Math.sin(angle * DEGREE))));
  const facets = (size: number, curvature: number, spread: number): number => {
    const needed = Math.ceil(Math.abs(size * curvature) / ((spread / 60) * DEGREE));
    return curvature === 0 ? 1 : Math.min(FACETS.most, Math.max(FACETS.fewest, needed));
  };
  const columns = facets(width, horizontal, mosaic);
  const rows = facets(height, vertical, verticalMosaic);
  return use("monochromator", {
    x,
    turn: angle - Math.sign(angle) * 90,
    dSpacing,
    order,
    reflectivity: REFLECTIVITY,
    mosaic: mosaic / 60,
    verticalMosaic: verticalMosaic / 60,
    thickness,
    width: width / columns,
    height: height / rows,
    ...(columns > 1 && { columns, horizontalRadius: 1 / horizontal }),
    ...(rows > 1 && { rows, radius: 1 / vertical }),
  });
}

/** The limits of the rays that can pass an arm, so that no others need be traced. */
interface Acceptance {
  /** The greatest angles to the axis between sample and crystal, in radians. */
  readonly turn: number;
  readonly tilt: number;
  /** The full sizes of the part of the crystal that they use, as seen along the beam, in cm. */
  readonly width: number;
  readonly height: number;
  /** The greatest |Δλ/λ|. */
  readonly band: number;
}

function acceptanceOf(file: SpectrometerFile, role: CrystalRole, angle: number, sample: Outline): Acceptance {
  const { distance, end } = armOpticsOf(file, role);
  const { width = NaN, height = NaN, thickness = THIN, mosaic = NaN, dSpacing } = file[role];
  const sine = Math.abs(Math.sin(angle * DEGREE));
  const cosine = Math.cos(angle * DEGREE);
  const [nearPath, farPath] = role === "monochromator" ? [1, 0] : [2, 3];
  // The ends of a wide crystal are nearer than its centre, by up to this much.
  const nearer = Math.min((width * cosine) / 2, distance.near / 2, distance.far / 2);
  const limits = (
    collimation: SpectrometerFile["collimation"],
    face: number,
    atSample: number,
    atEnd: number,
  ): { used: number; near: number; far: number } => {
    const [nearLimit, farLimit] = [nearPath, farPath].map((path) => {
      const own = collimation?.[path] ?? "open";
      return own === "open" ? Infinity : Math.tan(Math.min(89, own / 60) * DEGREE);
    });
    const used = Math.min(
      face,
      atSample + 2 * (distance.near + nearer) * nearLimit,
      atEnd + 2 * (distance.far + nearer) * farLimit,
    );
    const near = Math.min(nearLimit, (used + atSample) / (2 * (distance.near - nearer)));
    const far = Math.min(farLimit, (used + atEnd) / (2 * (distance.far - nearer)));
    return { used, near: Math.atan(near), far: Math.atan(far) };
  };
  const level = limits(file.collimation, width * sine + thickness * cosine, sample.width, end.width ?? NaN);
  const upright = limits(file.verticalCollimation, height, sample.height, end.height ?? NaN);
  // The Bragg angle changes by half the difference of the two angles, and the blocks must lean by half their sum.
  const bending = Math.abs(curvaturesOf(file, role, Math.PI / (dSpacing * sine)).horizontal * level.used) / (2 * sine);
  const lean = bending + MOSAIC_REACH * (mosaic / 60) * DEGREE;
  const spread = Math.min((level.near + level.far) / 2, Math.min(level.near, level.far) + lean);
  const aslant = (upright.near + upright.far) ** 2 / (8 * sine * sine);
  const band = Math.min(0.5, (spread * cosine) / sine + aslant);
  return { turn: level.near, tilt: upright.near, width: level.used, height: upright.used, band };
}

export interface SizedArms extends Arms {
  /** The source's area times the solid angle and the range of energies that it is made to fill, in cm²·sr·meV. */
  readonly sourceVolume: number;
}

/**
 * For the neutrons that the monochromator reflects in this `order`. The file must have all that the method of Eckold and
 * Sobolev needs, and `sampleSize` is the diameter of the sphere that stands in for a sample without sizes.
 */
export function sizedArms(file: SpectrometerFile, motors: Motors, order: number, sampleSize: number): SizedArms {
  const { ei, a1, a5 } = motors;
  const [toMonochromator = NaN, toSample = NaN, toAnalyser = NaN, toDetector] = file.distances ?? [];
  const { width = NaN, height = NaN } = file.source ?? {};
  const { body, outline } = bodyOf(file, sampleSize);
  const before = acceptanceOf(file, "monochromator", a1, outline);
  const after = acceptanceOf(file, "analyser", a5, outline);
  const wavelength = wavelengthFromEnergy(ei) / order;
  const minWavelength = wavelength * (1 - before.band);
  // Rays are aimed at a window that stands clear of the crystal, and is wider by as much as they can still converge.
  const clearance = Math.min(file.monochromator.width ?? NaN, toMonochromator) / 2;
  const distance = toMonochromator - clearance;
  const widened = (size: number, source: number): number => size + ((size + source) * clearance) / distance;
  const windowWidth = widened(before.width, width);
  const windowHeight = widened(before.height, height);
  const energyRange = order ** 2 * ei * ((1 - before.band) ** -2 - (1 + before.band) ** -2);
  return {
    incident: [
      use("source", {
        moderators: [{ ...MODERATOR, width, height }],
        minWavelength,
        maxWavelength: wavelength * (1 + before.band),
        distance,
        windowWidth,
        windowHeight,
      }),
      ...collimators(file, 0),
      crystal(file, "monochromator", a1, order, clearance),
      ...collimators(file, 1),
      use(
        "slit",
        {
          distance: toSample - body.x,
          width: outline.width * (1 + 2 * Math.tan(before.turn)),
          height: outline.height + 2 * outline.width * Math.tan(before.tilt),
        },
        { name: MONITOR },
      ),
    ],
    body,
    window: { turnRange: after.turn / DEGREE, tiltRange: after.tilt / DEGREE },
    minWavelength,
    finalBand: after.band,
    sourceVolume: (width * height * windowWidth * windowHeight * energyRange) / distance ** 2,
    scattered: (analyserOrder, filters) => [
      ...collimators(file, 2),
      ...filters,
      crystal(file, "analyser", a5, analyserOrder, toAnalyser),
      ...collimators(file, 3),
      use("slit", { distance: toDetector, width: file.detector?.width, height: file.detector?.height }),
    ],
  };
}
