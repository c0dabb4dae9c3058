/** A fit with its verdict: values, errors where they can be trusted, goodness of fit and residuals. */
import { EigenvalueDecomposition } from "ml-matrix";
import { counted, significant } from "../text/format.ts";
import { pointCount, type FitData, type Observed, type Parameter } from "./fit-problem.ts";
import { covarianceAt, minimise, scaledCurvature, type Minimum } from "./least-squares.ts";
import { compare } from "./likelihood.ts";

export type FitStatus = "converged" | "failed" | "bound" | "undetermined";

/** A value and its standard deviation, which is absent if the fit cannot give one. */
export interface Estimate {
  readonly value: number;
  readonly error?: number;
}

export interface FittedParameter extends Estimate {
  readonly name: string;
  readonly fixed: boolean;
}

export interface FittedSet {
  /** The model's intensity at each point. */
  readonly fitted: readonly number[];
  /** Observed less fitted, in standard deviations. For counts those are the ones that the model predicts. */
  readonly residuals: readonly number[];
  /** The sum of the squared residuals. For counts it is Pearson's χ², which averages 1 a point however few they are. */
  readonly chiSquared: number;
}

export interface Fit {
  /** Only a fit that has converged has errors and a covariance. */
  readonly status: FitStatus;
  /** The status and its reason, in words for the user. */
  readonly message: string;
  readonly parameters: readonly FittedParameter[];
  /** In the order of the parameters, with zeros for fixed ones. It is not scaled by χ². */
  readonly covariance?: readonly (readonly number[])[];
  /** What was minimised: χ² or the Poisson deviance. Its change between two models is their likelihood-ratio test. */
  readonly misfit: number;
  readonly chiSquared: number;
  /** The number of points less the number of free parameters. */
  readonly freedom: number;
  /** It is NaN without a degree of freedom. */
  readonly reducedChiSquared: number;
  /** Whether χ² is too high for the model to be right. */
  readonly isPoor: boolean;
  readonly sets: readonly FittedSet[];
}

export interface Objection {
  readonly status: Exclude<FitStatus, "converged">;
  readonly reason: string;
}

/** A combination of parameters is undetermined if the scaled curvature along it is below this. */
const LEAST_CURVATURE = 1e-9;
const HEADLINES = {
  failed: "The fit failed",
  bound: "The fit ended on a bound",
  undetermined: "The fit is undetermined",
};

/**
 * With ν degrees of freedom, χ² has the mean ν and the standard deviation √(2ν). A fit is poor if χ²/ν exceeds 2 and,
 * so that few points raise no false alarm, χ² is four deviations out as well.
 */
export const isPoorFit = (chiSquared: number, freedom: number): boolean =>
  freedom > 0 && chiSquared > Math.max(2 * freedom, freedom + 4 * Math.sqrt(2 * freedom));

export function residualsOf(observed: Observed, fitted: readonly number[]): FittedSet {
  const residuals = fitted.map((intensity, point) => {
    const { difference, variance } = compare(observed, point, intensity);
    return difference / Math.sqrt(variance);
  });
  return { fitted, residuals, chiSquared: residuals.reduce((sum, residual) => sum + residual ** 2, 0) };
}

/** Those of the free parameters that can make up for each other, so that the model stays the same. */
function degenerateAmong(free: readonly number[], { curvature }: Minimum): number[] {
  if (free.length === 0) return [];
  const { scaled } = scaledCurvature(curvature, free);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  return free.filter((_, i) =>
    realEigenvalues.some((value, j) => value < LEAST_CURVATURE && Math.abs(eigenvectorMatrix.get(i, j)) > 0.05),
  );
}

/** Why the curvature at this minimum would give misleading errors, if it would. */
function objectionTo(minimum: Minimum, parameters: readonly Parameter[], points: number): Objection | undefined {
  const { values, curvature } = minimum;
  const free = parameters.flatMap(({ fixed }, i) => (fixed ? [] : [i]));
  const named = (indices: readonly number[]): string => indices.map((i) => parameters[i].name).join(", ");
  if (!Number.isFinite(minimum.misfit))
    return { status: "failed", reason: "the model is not finite at the starting values" };
  if (!curvature.flat().every(Number.isFinite))
    return { status: "failed", reason: "the model's derivatives are not finite; try other starting values or bounds" };
  if (points < free.length)
    return { status: "undetermined", reason: `${counted(points, "point")} cannot give ${free.length} parameters` };

  const bound = free.filter((i) => values[i] === parameters[i].min || values[i] === parameters[i].max);
  if (bound.length > 0) {
    const where = bound.map((i) => `${parameters[i].name} = ${significant(values[i])}`).join(", ");
    return { status: "bound", reason: `${where}; fix what is on a bound, or widen the bound` };
  }
  const idle = free.filter((i) => curvature[i][i] < 1e-300);
  if (idle.length > 0) return { status: "undetermined", reason: `the model does not change with ${named(idle)}` };
  const degenerate = degenerateAmong(free, minimum);
  if (degenerate.length > 0)
    return { status: "undetermined", reason: `the data cannot tell apart ${named(degenerate)}; fix one of them` };
  if (!minimum.hasConverged)
    return { status: "failed", reason: "it did not reach a minimum; try other starting values or fewer parameters" };
  return undefined;
}

/** The same fit without its errors, and with the reason for that. */
export function withObjection(result: Fit, { status, reason }: Objection): Fit {
  return {
    ...result,
    status,
    message: `${HEADLINES[status]}: ${reason}. No errors are given.`,
    parameters: result.parameters.map(({ name, value, fixed }) => ({ name, value, fixed })),
    covariance: undefined,
  };
}

/** Fits all data sets at once. A fit that goes wrong says so in its status, and only a senseless problem throws. */
export function fit(parameters: readonly Parameter[], data: readonly FitData[]): Fit {
  const minimum = minimise(parameters, data);
  const sets = data.map(({ observed }, n) => residualsOf(observed, minimum.fitted[n]));
  const points = data.reduce((sum, { observed }) => sum + pointCount(observed), 0);
  const freedom = points - parameters.filter(({ fixed }) => !fixed).length;
  const chiSquared = sets.reduce((sum, set) => sum + set.chiSquared, 0);
  const isPoor = isPoorFit(chiSquared, freedom);
  const objection = objectionTo(minimum, parameters, points);
  const covariance = objection ? undefined : covarianceAt(minimum, parameters);
  const result: Fit = {
    status: "converged",
    message: isPoor
      ? `The fit converged, but it is poor (χ²/ν = ${significant(chiSquared / freedom, 3)}), so its errors may be too small.`
      : "The fit converged.",
    parameters: parameters.map(({ name, fixed = false }, i) => ({
      name,
      value: minimum.values[i],
      error: fixed || !covariance ? undefined : Math.sqrt(covariance[i][i]),
      fixed,
    })),
    covariance,
    misfit: minimum.misfit,
    chiSquared,
    freedom,
    reducedChiSquared: freedom > 0 ? chiSquared / freedom : NaN,
    isPoor,
    sets,
  };
  return objection ? withObjection(result, objection) : result;
}

/** A function of the parameters' values, with its error propagated to first order through the covariance. */
export function derived({ parameters, covariance }: Fit, quantity: (values: readonly number[]) => number): Estimate {
  const values = parameters.map(({ value }) => value);
  const value = quantity(values);
  if (!covariance) return { value };
  const gradient = parameters.map(({ error }, i) => {
    if (!error) return 0;
    const step = 1e-4 * error;
    return (quantity(values.map((own, j) => (j === i ? own + step : own))) - value) / step;
  });
  let variance = 0;
  gradient.forEach((a, i) => gradient.forEach((b, j) => (variance += a * b * covariance[i][j])));
  return variance > 0 ? { value, error: Math.sqrt(variance) } : { value };
}
