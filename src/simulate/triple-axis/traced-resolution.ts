/** The resolution of a spectrometer from rays that are traced through it, with no Gaussian or small-angle approximation. */
import { DEGREE } from "../../physics/constants.ts";
import { InputError } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { azimuthOf, lengthOf, scatteringAngle, takeOffAngle } from "../../triple-axis/kinematics.ts";
import { angularVariance } from "../../triple-axis/resolution/cooper-nathans.ts";
import {
  ellipsoidOf,
  forEachAxis,
  type Ellipsoid,
  type FullResolution,
  type Matrix4,
} from "../../triple-axis/resolution/ellipsoid.ts";
import type { ResolutionStrength } from "../../triple-axis/resolution/ellipsoid.ts";
import { triangleFor, type ResolutionPoint } from "../../triple-axis/resolution/methods.ts";
import type { SpectrometerFile } from "../../triple-axis/spectrometer/description.ts";
import { use } from "../catalogue.ts";
import { simulate } from "../run/simulate.ts";
import { finalEnergies, REFLECTIVITY } from "./arms.ts";
import { GROUPS, resolutionMeter, SUMS } from "./resolution-meter.ts";
import { bodyTurn } from "./samples.ts";
import { sizedArms } from "./sized-arms.ts";

export interface TracedOptions {
  readonly trajectories: number;
  readonly seed?: number;
}

/** The covariance of the detected rays, turned from the incident beam's frame into that of Q by `azimuth` degrees. */
function covarianceOf(sums: readonly number[], azimuth: number): number[][] {
  const mean = (place: number): number => sums[place] / sums[SUMS.detected];
  const central = (a: number, b: number): number =>
    mean(SUMS.second + 4 * a + b) - mean(SUMS.first + a) * mean(SUMS.first + b);
  const cos = Math.cos(azimuth * DEGREE);
  const sin = Math.sin(azimuth * DEGREE);
  // prettier-ignore
  const axes = [[cos, -sin, 0, 0], [sin, cos, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
  const project = (row: number[], column: number[]): number =>
    row.reduce((sum, r, a) => sum + r * column.reduce((inner, c, b) => inner + c * central(a, b), 0), 0);
  // The spectrometer is symmetric about its plane, so any correlation with Qz is noise.
  return axes.map((row, i) => axes.map((column, j) => ((i === 2) === (j === 2) ? project(row, column) : 0)));
}

/** How far the mean of the detected rays lies from the nominal point, in the same frame. */
function offsetOf(sums: readonly number[], azimuth: number, { ei, ef, q }: ResolutionPoint): number[] {
  const [x, y, , e] = [0, 1, 2, 3].map((axis) => sums[SUMS.first + axis] / sums[SUMS.detected]);
  const cos = Math.cos(azimuth * DEGREE);
  const sin = Math.sin(azimuth * DEGREE);
  return [cos * x - sin * y - q, sin * x + cos * y, 0, e - (ei - ef)];
}

/** The jackknife's standard deviation, from the estimates that each leave out one group of rays. */
function jackknife<T>(estimates: readonly T[], valueOf: (estimate: T) => number): number {
  const values = estimates.map(valueOf);
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) * (1 - 1 / values.length));
}

/** The file must have all that Popovici's method needs. The widths are those of the Gaussian with the rays' covariance. */
export async function tracedResolution(
  spectrometer: SpectrometerFile,
  point: ResolutionPoint,
  { trajectories, seed }: TracedOptions,
): Promise<FullResolution & { readonly offset: readonly number[] }> {
  const { senses, monochromator, analyser, sample: { mosaic = 0, verticalMosaic = mosaic } = {} } = spectrometer;
  const triangle = triangleFor(spectrometer, point);
  const ki = lengthOf(triangle.ki);
  const kf = lengthOf(triangle.kf);
  const motors = {
    ...point,
    a1: (senses[0] * (takeOffAngle(monochromator.dSpacing, ki) ?? NaN)) / 2,
    a3: 0,
    a4: scatteringAngle(triangle),
    a5: (senses[2] * (takeOffAngle(analyser.dSpacing, kf) ?? NaN)) / 2,
  };
  const arms = sizedArms(spectrometer, motors, 1, NaN);
  const range = finalEnergies(arms, motors, 1);
  const meter = resolutionMeter(arms, motors.a4, range);
  const sample = use(meter.sample, { ...arms.body, turn: bodyTurn(arms, motors) });
  const modules = [...arms.incident, sample, ...arms.scattered(1, []), use(meter.detector)];
  const { stages } = await simulate({ gravity: false, modules }, { trajectories, seed, sampling: "plain" });

  const { radius = 0, thickness = 0, width = 0, height = 0 } = arms.body;
  const sampleVolume = height * (Math.PI * radius ** 2 + thickness * width);
  const brightness = stages[0].rate / arms.sourceVolume;
  const solidAngle = 4 * arms.window.turnRange * DEGREE * Math.sin(arms.window.tiltRange * DEGREE);
  const groups = Array.from({ length: GROUPS }, (_, g) => meter.sums.subarray(g * SUMS.length, (g + 1) * SUMS.length));

  /** The sample's mosaic turns Q independently of all else, so its variance is simply added. */
  function estimate(from: readonly Float64Array[]): Ellipsoid & ResolutionStrength {
    const sums = Array.from(from[0], (_, i) => (from.reduce((sum, group) => sum + group[i], 0) * GROUPS) / from.length);
    const c = covarianceOf(sums, azimuthOf(triangle.ki));
    c[1][1] += point.q ** 2 * angularVariance(mosaic);
    c[2][2] += point.q ** 2 * angularVariance(verticalMosaic);
    const ellipsoid = ellipsoidOf(c.map((row) => forEachAxis((j) => row[j])));
    if (!ellipsoid) throw new InputError(`too few of the ${groupDigits(trajectories)} rays were detected; trace more`);
    const incidentVolume = ((ki / kf) * sums[SUMS.scattered]) / (sampleVolume * brightness * REFLECTIVITY);
    const scatteredVolume =
      (solidAngle * (range[1] - range[0]) * sums[SUMS.detected]) / (sums[SUMS.scattered] * REFLECTIVITY);
    return { ...ellipsoid, r0: (kf / ki) * incidentVolume * scatteredVolume, r0PerMonitor: kf * scatteredVolume };
  }
  const partials = groups.map((left) => estimate(groups.filter((group) => group !== left)));
  const covariance: Matrix4 = [0, 1, 2, 3].map((i) =>
    forEachAxis((j) => jackknife(partials, (own) => own.fullCovariance[i][j])),
  );
  const errors = {
    covariance,
    braggWidths: forEachAxis((i) => jackknife(partials, (own) => own.braggWidths[i])),
    projectedWidths: forEachAxis((i) => jackknife(partials, (own) => own.projectedWidths[i])),
    tilt: jackknife(partials, (own) => own.tilt),
    r0: jackknife(partials, (own) => own.r0),
    r0PerMonitor: jackknife(partials, (own) => own.r0PerMonitor),
  };
  const totals = Array.from(groups[0], (_, i) => groups.reduce((sum, group) => sum + group[i], 0));
  return { ...estimate(groups), method: "traced", errors, offset: offsetOf(totals, azimuthOf(triangle.ki), point) };
}
