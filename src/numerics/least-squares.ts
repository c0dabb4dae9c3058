/**
 * Minimises χ² or the Poisson deviance by the Levenberg–Marquardt method, within bounds. For counts the curvature is
 * Fisher's information, so each step is one of least squares with the variances that the model predicts.
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { checkProblem, pointCount, type FitData, type Parameter } from "./fit-problem.ts";
import { compare } from "./likelihood.ts";

/** The parameters' values, with the intensities of each data set and their total misfit. */
interface Trial {
  readonly values: readonly number[];
  readonly fitted: readonly (readonly number[])[];
  readonly misfit: number;
}

/** Half the misfit's second derivatives and half its negative gradient, by all parameters. Fixed ones have zeros. */
interface NormalEquations {
  readonly curvature: readonly (readonly number[])[];
  readonly downhill: readonly number[];
}

export interface Minimum extends Trial, NormalEquations {
  readonly hasConverged: boolean;
}

/** A data set, with the place of each of its parameters in the list of all. */
type IndexedData = FitData & { readonly indices: readonly number[] };

const MAX_ITERATIONS = 300;
const MAX_DAMPING = 1e10;
/** The fit ends when a step gains less than this. A parameter that is one error off adds 1 to the misfit. */
const LEAST_GAIN = 1e-9;
/** A fit that can go no further has still converged if a full step promises less than this, a tenth of an error. */
const NEGLIGIBLE_GAIN = 0.01;
const RELATIVE_STEP = 1e-6;

function evaluate(data: readonly IndexedData[], values: readonly number[]): Trial {
  let misfit = 0;
  const fitted = data.map(({ model, indices, observed }) => {
    // The copy lets a model reuse its array.
    const intensities = Array.from(model(indices.map((index) => values[index])));
    if (intensities.length !== pointCount(observed))
      throw new RangeError(`the model gives ${intensities.length} values for ${pointCount(observed)} points`);
    intensities.forEach((intensity, point) => (misfit += compare(observed, point, intensity).misfit));
    return intensities;
  });
  return { values, fitted, misfit };
}

/** The derivative by a data set's own parameter `which`, from a small step that stays within the bounds. */
function numericalSlope(
  set: FitData,
  values: readonly number[],
  fitted: readonly number[],
  which: number,
  { value: start, step, min = -Infinity, max = Infinity }: Parameter,
): number[] {
  const value = values[which];
  const size = step ?? RELATIVE_STEP * (Math.max(Math.abs(value), Math.abs(start)) || 1);
  const moved = [...values];
  moved[which] =
    value + size <= max || max - value > value - min ? Math.min(value + size, max) : Math.max(value - size, min);
  const shifted = set.model(moved);
  return fitted.map((intensity, point) => (shifted[point] - intensity) / (moved[which] - value));
}

function normalEquations(parameters: readonly Parameter[], data: readonly IndexedData[], at: Trial): NormalEquations {
  const curvature = parameters.map(() => parameters.map(() => 0));
  const downhill = parameters.map(() => 0);
  data.forEach((set, n) => {
    const values = set.indices.map((index) => at.values[index]);
    const given = set.derivatives?.(values);
    const free = set.indices.flatMap((index, which) =>
      parameters[index].fixed
        ? []
        : [{ index, slope: given?.[which] ?? numericalSlope(set, values, at.fitted[n], which, parameters[index]) }],
    );
    at.fitted[n].forEach((intensity, point) => {
      const { difference, variance } = compare(set.observed, point, intensity);
      for (const { index, slope } of free) {
        const weighted = slope[point] / variance;
        downhill[index] += weighted * difference;
        for (const other of free) curvature[index][other.index] += weighted * other.slope[point];
      }
    });
  });
  return { curvature, downhill };
}

/** The curvature of the chosen parameters, scaled to a unit diagonal, as heights and widths differ by many orders. */
export function scaledCurvature(
  curvature: NormalEquations["curvature"],
  chosen: readonly number[],
): { scaled: Matrix; scales: number[] } {
  const scales = chosen.map((index) => 1 / Math.sqrt(curvature[index][index]));
  // Reading only one triangle makes the matrix symmetric to the last bit, which the decompositions require.
  const element = (i: number, j: number): number => curvature[Math.min(i, j)][Math.max(i, j)];
  const rows = chosen.map((row, i) => chosen.map((column, j) => element(row, column) * (scales[i] * scales[j])));
  return { scaled: new Matrix(rows), scales };
}

/** Solves curvature · x = right for the chosen parameters, or gives nothing if the curvature is singular. */
function solve(
  curvature: NormalEquations["curvature"],
  chosen: readonly number[],
  damping: number,
  right: Matrix,
): Matrix | undefined {
  const { scaled, scales } = scaledCurvature(curvature, chosen);
  if (!scales.every((scale) => scale > 0 && scale < Infinity)) return undefined;
  chosen.forEach((_, i) => scaled.set(i, i, 1 + damping));
  const factors = new CholeskyDecomposition(scaled);
  if (!factors.isPositiveDefinite()) return undefined;
  return factors.solve(right.mulColumnVector(scales)).mulColumnVector(scales);
}

/** The change of every parameter. Those without effect stay, as do those that press against a bound. */
function stepFrom(
  parameters: readonly Parameter[],
  values: readonly number[],
  { curvature, downhill }: NormalEquations,
  damping: number,
): number[] | undefined {
  const moving = parameters.flatMap(({ min, max }, i) => {
    const isHeld = downhill[i] < 0 ? values[i] === min : values[i] === max;
    return isHeld || curvature[i][i] === 0 ? [] : [i];
  });
  const step = parameters.map(() => 0);
  if (moving.length === 0) return step;
  const solution = solve(curvature, moving, damping, Matrix.columnVector(moving.map((i) => downhill[i])));
  if (!solution) return undefined;
  moving.forEach((index, i) => (step[index] = solution.get(i, 0)));
  return step;
}

/** Finds the nearest minimum and passes no judgement on it, which `fit` does. */
export function minimise(parameters: readonly Parameter[], sets: readonly FitData[]): Minimum {
  checkProblem(parameters, sets);
  const names = parameters.map(({ name }) => name);
  const data = sets.map((set) => ({ ...set, indices: set.parameters.map((name) => names.indexOf(name)) }));
  const start = parameters.map(({ value }) => value);
  let best = evaluate(data, start);
  let equations = normalEquations(parameters, data, best);
  if (!Number.isFinite(best.misfit)) return { ...best, ...equations, hasConverged: false };

  let damping = 1e-2;
  for (let iteration = 0; iteration < MAX_ITERATIONS && damping < MAX_DAMPING; iteration++) {
    const step = stepFrom(parameters, best.values, equations, damping);
    if (!step) break;
    const from = best.values;
    const moved = parameters.map(({ min = -Infinity, max = Infinity }, i) =>
      Math.min(max, Math.max(min, from[i] + step[i])),
    );
    const trial = evaluate(data, moved);
    const gain = best.misfit - trial.misfit;
    if (!(gain >= 0)) {
      // A loss within rounding means that the minimum is reached.
      if (gain > -LEAST_GAIN && damping < 1) break;
      damping *= 10;
      continue;
    }
    damping = Math.max(0.2 * damping, 1e-12);
    best = trial;
    equations = normalEquations(parameters, data, best);
    if (gain < LEAST_GAIN && damping < 1) break;
  }
  const remaining = stepFrom(parameters, best.values, equations, 1e-6);
  const promised = remaining?.reduce((sum, change, i) => sum + change * equations.downhill[i], 0) ?? Infinity;
  return { ...best, ...equations, hasConverged: promised < NEGLIGIBLE_GAIN };
}

/** The inverse of the curvature, with zeros for fixed parameters. It is absent if the curvature is singular. */
export function covarianceAt({ curvature }: Minimum, parameters: readonly Parameter[]): number[][] | undefined {
  const free = parameters.flatMap(({ fixed }, i) => (fixed ? [] : [i]));
  const covariance = parameters.map(() => parameters.map(() => 0));
  if (free.length === 0) return covariance;
  const inverse = solve(curvature, free, 0, Matrix.eye(free.length));
  if (!inverse) return undefined;
  free.forEach((row, i) => free.forEach((column, j) => (covariance[row][column] = inverse.get(i, j))));
  return covariance;
}
