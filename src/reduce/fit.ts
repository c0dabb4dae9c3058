/** Gaussian peaks on a background, fitted to a cut. */
import type { FitData, Observed, Parameter } from "../numerics/fit-problem.ts";
import { isPoorFit, residualsOf } from "../numerics/fit.ts";
import { covarianceAt, minimise } from "../numerics/least-squares.ts";
import { MAX_PEAKS, SIGNIFICANCE } from "../numerics/peak-fit.ts";
import { FWHM_PER_SIGMA } from "../physics/constants.ts";
import { subtract, type Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import { aCut, fitOptions } from "./arguments.ts";
import { hklAlong, type Cut, type CutPoint } from "./cut.ts";

export interface FitOptions {
  /** How many peaks, or where to start each from, as positions from 0 to 1 along the cut; by default one. */
  readonly peaks?: number | readonly number[];
  readonly baseline?: "flat" | "sloping" | "none";
}

/** A value and its standard deviation. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

export interface Peak {
  /** From 0 to 1 along the cut. */
  readonly centre: Estimate;
  readonly hkl: Vec3;
  /** The standard deviations of h, k and l. They are fully correlated, as the centre can only move along the cut. */
  readonly hklError: Vec3;
  /** From the start of the cut, in Å⁻¹. */
  readonly distance: Estimate;
  readonly height: Estimate;
  /** In Å⁻¹. */
  readonly fwhm: Estimate;
  /** In intensity × Å⁻¹. */
  readonly area: Estimate;
}

export interface PeakFit {
  readonly cut: Cut;
  readonly peaks: readonly Peak[];
  /** The level at the middle of the cut, then its rise from start to end, as far as they were fitted. */
  readonly baseline: readonly Estimate[];
  /** Where this exceeds 1, the errors are widened by its root. */
  readonly reducedChiSquared: number;
  /** Reasons to distrust the result. */
  readonly doubts: readonly string[];
  readonly curve: (x: number) => number;
}

const BASELINE_TERMS = { none: 0, flat: 1, sloping: 2 };
/** Bins wider than this share of a peak's FWHM cannot show its shape, and bias its centre and width. */
const COARSE_BIN = 0.6;

/** A curve's value at x, and its derivative by each parameter. */
type Model = (x: number, parameters: readonly number[]) => { value: number; gradient: number[] };

interface Solution {
  readonly parameters: readonly number[];
  readonly chiSquared: number;
  /** Absent if the data do not determine the parameters. */
  readonly covariance?: number[][];
}

/** The parameters are the baseline's terms, then height, centre and σ of each peak. */
const gaussians =
  (terms: number): Model =>
  (x, parameters) => {
    const gradient = [1, x - 0.5].slice(0, terms);
    let value = gradient.reduce((sum, slope, i) => sum + slope * parameters[i], 0);
    for (let i = terms; i < parameters.length; i += 3) {
      const [height, centre, sigma] = parameters.slice(i, i + 3);
      const z = (x - centre) / sigma;
      const shape = Math.exp((-z * z) / 2);
      value += height * shape;
      gradient.push(shape, (height * shape * z) / sigma, (height * shape * z * z) / sigma);
    }
    return { value, gradient };
  };

/** Takes the highest remaining point, or the one nearest each given centre, and its width at half height. */
function firstGuess(points: readonly CutPoint[], centres: readonly (number | undefined)[], terms: number): number[] {
  const level = terms ? points.map(({ intensity }) => intensity).sort((a, b) => a - b)[points.length >> 2] : 0;
  const spacing = (points[points.length - 1].x - points[0].x) / (points.length - 1);
  let rest = points.map(({ intensity }) => intensity - level);
  const peaks = centres.flatMap((centre) => {
    const merit = (i: number): number =>
      centre === undefined ? 2 * rest[i] + (rest[i - 1] ?? 0) + (rest[i + 1] ?? 0) : -Math.abs(points[i].x - centre);
    const top = rest.reduce((best, _, i) => (merit(i) > merit(best) ? i : best), 0);
    let [left, right] = [top, top];
    while (left > 0 && rest[left - 1] > rest[top] / 2) left--;
    while (right < rest.length - 1 && rest[right + 1] > rest[top] / 2) right++;
    const sigma = (points[right].x - points[left].x + spacing) / FWHM_PER_SIGMA;
    const peak = [Math.max(rest[top], points[top].error), centre ?? (points[left].x + points[right].x) / 2, sigma];
    rest = rest.map((value, i) => value - gaussians(0)(points[i].x, peak).value);
    return peak;
  });
  return [...[level, 0].slice(0, terms), ...peaks];
}

function solve(model: Model, points: readonly CutPoint[], observed: Observed, start: readonly number[]): Solution {
  const parameters = start.map((value, i): Parameter => ({ name: String(i), value }));
  const data: FitData = {
    parameters: parameters.map(({ name }) => name),
    model: (values) => points.map(({ x }) => model(x, values).value),
    derivatives(values) {
      const gradients = points.map(({ x }) => model(x, values).gradient);
      return values.map((_, i) => gradients.map((gradient) => gradient[i]));
    },
    observed,
  };
  const minimum = minimise(parameters, [data]);
  return {
    parameters: minimum.values,
    chiSquared: residualsOf(observed, minimum.fitted[0]).chiSquared,
    covariance: covarianceAt(minimum, parameters),
  };
}

/** Weights of 1/counts favour the bins that fell low and bias weak peaks, so χ² only starts the Poisson fit. */
function fitCut(model: Model, { points, slice }: Cut, start: readonly number[]): Solution {
  const values = points.map(({ intensity }) => intensity);
  const plain = solve(model, points, { values, errors: points.map(({ error }) => error) }, start);
  // A difference of counts is not Poisson distributed.
  if (slice.background) return plain;
  const counts = points.map(({ intensity, perCount }) => intensity / perCount);
  return solve(model, points, { counts, exposure: points.map(({ perCount }) => 1 / perCount) }, plain.parameters);
}

function doubtsAbout(peaks: readonly Peak[], { points, line }: Cut): string[] {
  return peaks.flatMap(({ centre, fwhm, area }, i) => {
    const within = points.filter(({ x }) => Math.abs(x - centre.value) * line.length <= fwhm.value).length;
    if (centre.value < points[0].x || centre.value > points[points.length - 1].x)
      return `peak ${i + 1} lies beyond the data`;
    if (!(area.value > SIGNIFICANCE * area.error)) return `peak ${i + 1} is not significant`;
    if (within < 3) return `peak ${i + 1} is too narrow for the spacing of the points`;
    const isCoarse = line.bins && line.bins.width > COARSE_BIN * fwhm.value;
    return isCoarse ? `the bins are too coarse for the width of peak ${i + 1}` : [];
  });
}

function poorFit(chiSquared: number, freedom: number): string[] {
  if (!isPoorFit(chiSquared, freedom)) return [];
  return [`the fit is poor (χ²/ν = ${significant(chiSquared / freedom, 3)}), so its errors may be too small`];
}

function startingCentres({ peaks = 1 }: FitOptions): (number | undefined)[] {
  const count = typeof peaks === "number" ? peaks : peaks.length;
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_PEAKS))
    throw new InputError(`the number of peaks must be from 1 to ${MAX_PEAKS}`);
  return typeof peaks === "number" ? Array.from({ length: count }, () => undefined) : [...peaks];
}

/** A cut that does not determine the peaks is an InputError. */
export function fitPeaks(cut: Cut, options: FitOptions = {}): PeakFit {
  aCut(cut, "cut");
  fitOptions(options, "options");
  const { points, line, slice } = cut;
  const [centres, terms] = [startingCentres(options), BASELINE_TERMS[options.baseline ?? "flat"]];
  const freedom = points.length - terms - 3 * centres.length;
  const cannot = (why: string): InputError =>
    new InputError(`cannot fit ${counted(centres.length, "peak")} to slice ${slice.index}: ${why}`);
  if (freedom < 1) throw cannot(`the cut has only ${counted(points.length, "point")}`);

  const model = gaussians(terms);
  const { parameters, chiSquared, covariance } = fitCut(model, cut, firstGuess(points, centres, terms));
  if (!covariance?.every((row, i) => row[i] > 0 && row[i] < Infinity))
    throw cannot("the data do not determine them; try fewer peaks, finer bins or starting positions");

  const widening = Math.max(1, chiSquared / freedom);
  const estimate = (i: number, unit = 1): Estimate => ({
    value: unit * parameters[i],
    error: Math.abs(unit) * Math.sqrt(widening * covariance[i][i]),
  });
  const peaks = centres.map((_, n): Peak => {
    const [h, c, s] = [0, 1, 2].map((i) => terms + 3 * n + i);
    const [height, sigma] = [parameters[h], parameters[s]];
    const toLength = Math.sign(sigma) * line.length;
    // Area = √(2π)·height·σ, whose factors are anticorrelated.
    const variance =
      sigma ** 2 * covariance[h][h] + height ** 2 * covariance[s][s] + 2 * height * sigma * covariance[h][s];
    const toArea = Math.sqrt(2 * Math.PI) * toLength;
    const [dh, dk, dl] = subtract(line.to, line.from).map((change) => estimate(c, change).error);
    return {
      centre: estimate(c),
      hkl: hklAlong(line, parameters[c]),
      hklError: [dh, dk, dl],
      distance: estimate(c, line.length),
      height: estimate(h),
      fwhm: estimate(s, FWHM_PER_SIGMA * toLength),
      area: { value: toArea * height * sigma, error: Math.abs(toArea) * Math.sqrt(widening * Math.max(0, variance)) },
    };
  });
  peaks.sort((a, b) => a.centre.value - b.centre.value);
  return {
    cut,
    peaks,
    baseline: Array.from({ length: terms }, (_, i) => estimate(i)),
    reducedChiSquared: chiSquared / freedom,
    doubts: [...doubtsAbout(peaks, cut), ...poorFit(chiSquared, freedom)],
    curve: (x) => model(x, parameters).value,
  };
}
