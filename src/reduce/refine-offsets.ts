/** Refines the offsets of A3 and A4, so that peaks which the user points at come to lie where they belong. */
import { hklFromPlane } from "../crystal/orientation.ts";
import { fit, type Fit } from "../numerics/fit.ts";
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { aPositiveNumber, aVector, listOf, objectWith, oneOf, optional, optionsOf } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { aDataSet } from "./arguments.ts";
import { describeHkl, inPlane } from "./axes.ts";
import type { DataSet } from "./data-set.ts";
import { anAscendingPair } from "./energy-bins.ts";
import { movedBy, shifted, writeOffset, type AngleOffset } from "./offsets.ts";
import {
  discBinning,
  peakCentre,
  USUAL_PEAK_RADIUS,
  type Disc,
  type PeakCentre,
  type SeenPeak,
} from "./peak-centre.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { pool, type Mask, type PixelSource } from "./pool.ts";
import type { Setting } from "./scan.ts";

export interface RefineOptions {
  /** Which offsets are refined; by default both. The other keeps its value. */
  readonly refine?: "both" | "a3" | "a4";
}

export interface RefinedOffset {
  /** An offset that is held or undetermined keeps its value. */
  readonly status: "refined" | "held" | "undetermined";
  /** The whole offset to use from now on, in degrees. It is a table by scan if the scans' offsets differ. */
  readonly offset: AngleOffset;
  /** What was added to the present offset, and one standard deviation of that. */
  readonly change: number;
  readonly error?: number;
}

export interface RefinedPeak {
  readonly expected: Vec3;
  /** The fitted centre in h, k, l, with the present offsets and with the refined ones. */
  readonly before: Vec3;
  readonly after: Vec3;
  /** How far it still is from where it belongs, and the error of its centre, in Å⁻¹. */
  readonly miss: number;
  readonly error: number;
  /** Of the Gaussian that was fitted to it. */
  readonly reducedChiSquared: number;
}

export interface Refinement {
  readonly a3: RefinedOffset;
  readonly a4: RefinedOffset;
  readonly peaks: readonly RefinedPeak[];
  /** The flags that apply the result. */
  readonly flags: readonly string[];
  readonly warnings: readonly Problem[];
}

type Motor = keyof Setting;

/** A peak as it is found under some trial offsets. */
interface Sighting extends PeakCentre {
  /** Where it belongs, and how it moves for each degree of A4, in Å⁻¹. */
  readonly target: Vec2;
  readonly perA4: Vec2;
}

const MOTORS: readonly Motor[] = ["a3", "a4"];
const RADIANS = Math.PI / 180;
const MAX_PEAKS = 50;
/** Each pass pools the peaks anew. The shifts are nearly linear in the offsets, so few are needed. */
const PASSES = 3;
/** In degrees. An offset with a larger error is no better known than it was before. */
const LARGEST_ERROR = 1;
/** In degrees. No spectrometer is so far out, so a peak that asks for more is not what it was taken for. */
const LARGEST_A4_CHANGE = 10;
/** The χ²/ν above which a peak is not taken to be a Gaussian. */
const POOR_SHAPE = 2;

const aPeak = objectWith({
  seen: aVector,
  expected: aVector,
  energyRange: anAscendingPair,
  radius: optional(aPositiveNumber),
});

function sourceMovedBy(source: PixelSource, change: Setting): PixelSource {
  const { scans, background } = source;
  return {
    ...source,
    scans: scans.map((calibrated) => ({ ...calibrated, scan: shifted(calibrated.scan, change) })),
    background: background && { ...background, source: sourceMovedBy(background.source, change) },
  };
}

/** Q = ki − kf, and A4 turns kf alone, so dQ/dA4 is −kf turned by 90°. This is its mean over the disc's readings. */
function shiftPerA4(source: PixelSource, disc: Disc): Vec2 {
  const sum = { x: 0, y: 0, readings: 0 };
  // A mask is shown every reading that falls in a bin, and this one lets them all pass.
  const observer: Mask =
    ({ pixels }) =>
    ({ a3, a4 }, pixel) => {
      const kf = wavenumberFromEnergy(pixels.finalEnergy[pixel]);
      const azimuth = RADIANS * (a4 + pixels.angle[pixel] - a3);
      sum.x += kf * Math.sin(azimuth);
      sum.y -= kf * Math.cos(azimuth);
      sum.readings++;
      return false;
    };
  pool({ ...source, masks: [...source.masks, observer], background: undefined }, discBinning(disc));
  return [(RADIANS * sum.x) / sum.readings, (RADIANS * sum.y) / sum.readings];
}

/**
 * The two equations of one peak, for its misses along Q and across it, scaled and mixed so that their errors are 1 and
 * independent. A3 turns Q by −A3 and keeps its length, so the miss across, taken as an arc, is exactly linear in it.
 */
function equationsOf({ q, covariance: [xx, xy, yy], target, perA4 }: Sighting): (Setting & { miss: number })[] {
  const length = Math.hypot(...q);
  const along: Vec2 = [q[0] / length, q[1] / length];
  const across: Vec2 = [-along[1], along[0]];
  const dot = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
  const covariance = (a: Vec2, b: Vec2): number => dot(a, [xx * b[0] + xy * b[1], xy * b[0] + yy * b[1]]);
  const radial = { miss: Math.hypot(...target) - length, a3: 0, a4: dot(perA4, along) };
  const arc = length * Math.atan2(dot(target, across), dot(target, along));
  const share = covariance(along, across) / covariance(along, along);
  const radialError = Math.sqrt(covariance(along, along));
  const arcError = Math.sqrt(covariance(across, across) - share * covariance(along, across));
  return [
    { miss: radial.miss / radialError, a3: 0, a4: radial.a4 / radialError },
    {
      miss: (arc - share * radial.miss) / arcError,
      a3: (-RADIANS * length) / arcError,
      a4: (dot(perA4, across) - share * radial.a4) / arcError,
    },
  ];
}

/** The further change of the free offsets that brings all peaks nearest to their places. */
function solve(sightings: readonly Sighting[], free: readonly Motor[]): Fit {
  const equations = sightings.flatMap(equationsOf);
  return fit(
    MOTORS.map((name) => ({ name, value: 0, step: 1e-3, fixed: !free.includes(name) })),
    [
      {
        parameters: MOTORS,
        model: ([a3, a4]) => equations.map((equation) => equation.a3 * a3 + equation.a4 * a4),
        observed: { values: equations.map(({ miss }) => miss), errors: equations.map(() => 1) },
      },
    ],
  );
}

/** Gives up A4 first, since the peaks may still fix A3 once that is held. */
function determinedAmong(asked: readonly Motor[], sightings: readonly Sighting[]): readonly Motor[] {
  if (asked.length === 0) return asked;
  const { parameters } = solve(sightings, asked);
  const isKnown = parameters.every(({ fixed, error = Infinity }) => fixed || error <= LARGEST_ERROR);
  return isKnown ? asked : determinedAmong(asked.slice(0, -1), sightings);
}

/** Where a peak goes under a further change of the offsets. */
function placeAfter({ q, perA4 }: Sighting, { a3, a4 }: Setting): Vec2 {
  const x = q[0] + a4 * perA4[0];
  const y = q[1] + a4 * perA4[1];
  const cos = Math.cos(RADIANS * a3);
  const sin = Math.sin(RADIANS * a3);
  return [x * cos + y * sin, y * cos - x * sin];
}

function sight(data: DataSet, peak: SeenPeak, centre: Vec2, change: Setting): Sighting {
  const target = inPlane(data.plane, peak.expected, "the peak");
  if (Math.hypot(...target) === 0) throw new InputError("a peak at (0, 0, 0) says nothing about the offsets");
  const { energyRange, radius = USUAL_PEAK_RADIUS } = peak;
  const disc = { centre, radius, energyRange };
  const source = sourceMovedBy(data.pixelSource, change);
  const found = peakCentre(source, disc);
  if (typeof found !== "string") return { ...found, target, perA4: shiftPerA4(source, disc) };
  const where = `within ${radius} Å⁻¹ of ${describeHkl(peak.seen)} at ${energyRange.join(" to ")} meV`;
  throw new InputError(`no peak is found ${where}: ${found}`);
}

function doubtsAbout(result: Fit, asked: readonly Motor[], free: readonly Motor[]): Problem[] {
  const messages = asked
    .filter((motor) => !free.includes(motor))
    .map(
      (motor) =>
        `the ${motor.toUpperCase()} offset is undetermined, as these peaks do not fix it to within ${LARGEST_ERROR}°; ` +
        "it keeps its value, so point at a sharper peak or at one with another scattering angle",
    );
  if (result.freedom === 0)
    messages.push(
      "one peak fixes both offsets with nothing to check them, and a wrong lattice would pass for an A4 offset",
    );
  if (result.isPoor)
    messages.push(
      `the offsets do not bring every peak to its place (χ²/ν = ${significant(result.reducedChiSquared, 3)}), ` +
        "so their errors are widened; check the lattice and what each peak is",
    );
  return messages.map((message) => ({ message }));
}

/** A ring or a lopsided peak has a centre that depends on how it is weighed, which no count of neutrons shows. */
const misshapen = (peaks: readonly SeenPeak[], sightings: readonly Sighting[]): Problem[] =>
  peaks.flatMap(({ expected }, i) => {
    const { reducedChiSquared } = sightings[i];
    if (reducedChiSquared <= POOR_SHAPE) return [];
    const message =
      `the peak ${describeHkl(expected)} is not much like a Gaussian (χ²/ν = ${significant(reducedChiSquared, 3)}), ` +
      "so its centre may be off by more than its error; try other energies, or mask what lies beside it";
    return { message };
  });

/** Fits the centre of each peak, and then the offsets that move all centres to where they belong. */
export function refineOffsets(data: DataSet, peaks: readonly SeenPeak[], options: RefineOptions = {}): Refinement {
  aDataSet(data, "data");
  listOf(aPeak)(peaks, "peaks");
  optionsOf({ refine: oneOf("both", "a3", "a4") })(options, "options");
  if (peaks.length < 1 || peaks.length > MAX_PEAKS) throw new InputError(`give 1 to ${MAX_PEAKS} peaks`);
  const { plane, pixelSource } = data;
  if (pixelSource.images.length > 1) throw new InputError("offsets are refined on unfolded data, so do not fold them");

  const change = { a3: 0, a4: 0 };
  const first = peaks.map((peak) => sight(data, peak, inPlane(plane, peak.seen, "the peak's seen place"), change));
  const asked = MOTORS.filter((motor) => [motor, "both"].includes(options.refine ?? "both"));
  const free = determinedAmong(asked, first);
  let sightings = first;
  let result = solve(sightings, free);
  let places: Vec2[];
  for (let pass = 1; ; pass++) {
    const [a3, a4] = result.parameters.map(({ value }) => value);
    change.a3 += a3;
    change.a4 += a4;
    if (Math.abs(change.a4) > LARGEST_A4_CHANGE)
      throw new InputError(
        `the peaks ask for an A4 offset of over ${LARGEST_A4_CHANGE}°; check the lattice and what each peak is`,
      );
    places = sightings.map((sighting) => placeAfter(sighting, { a3, a4 }));
    if (pass === PASSES || free.length === 0) break;
    sightings = places.map((place, i) => sight(data, peaks[i], place, change));
    result = solve(sightings, free);
  }

  const widening = result.reducedChiSquared > 1 ? Math.sqrt(result.reducedChiSquared) : 1;
  const names = pixelSource.scans.map(({ scan }) => scan.name);
  const [a3, a4] = MOTORS.map((motor, i): RefinedOffset => {
    const present = pixelSource.offsets.map((own) => own[motor]);
    const offset = movedBy(change[motor], present, names);
    const { error } = result.parameters[i];
    if (free.includes(motor))
      return { status: "refined", offset, change: change[motor], error: error && error * widening };
    return { status: asked.includes(motor) ? "undetermined" : "held", offset, change: 0 };
  });
  return {
    a3,
    a4,
    peaks: sightings.map(({ target, covariance: [xx, , yy], reducedChiSquared }, i) => ({
      expected: peaks[i].expected,
      before: hklFromPlane(plane, first[i].q),
      after: hklFromPlane(plane, places[i]),
      miss: Math.hypot(places[i][0] - target[0], places[i][1] - target[1]),
      error: Math.sqrt(xx + yy),
      reducedChiSquared,
    })),
    flags: ["--a3-offset", writeOffset(a3.offset), "--a4-offset", writeOffset(a4.offset)],
    warnings: [...poolingWarnings(pixelSource), ...misshapen(peaks, sightings), ...doubtsAbout(result, asked, free)],
  };
}
