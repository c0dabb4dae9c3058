/**
 * The covariance matrix adaptation evolution strategy, (μ/μ_w, λ)-CMA-ES. It draws points from a Gaussian, and moves
 * and reshapes that towards the better half of them. It needs only their order, and no derivatives.
 *
 * The method and its constants are those of N. Hansen, "The CMA Evolution Strategy: A Tutorial", arXiv:1604.00772,
 * with positive weights only.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Random } from "../physics/random.ts";

export type Point = readonly number[];

/** The Gaussian N(m, σ²C), and what it remembers of its last steps. It is plain JSON. */
export interface Strategy {
  readonly mean: Point;
  readonly sigma: number;
  readonly covariance: readonly Point[];
  /** The evolution paths, which are fading sums of the mean's steps. One adapts σ, and the other C. */
  readonly sigmaPath: Point;
  readonly covariancePath: Point;
  readonly updates: number;
}

/** Eigenvalues are kept above this share of the largest, so that rounding cannot make one negative. */
const LEAST_EIGENVALUE = 1e-14;

const dot = (a: Point, b: Point): number => a.reduce((sum, own, i) => sum + own * b[i], 0);

export const startStrategy = (mean: Point, sigma: number): Strategy => ({
  mean,
  sigma,
  covariance: mean.map((_, i) => mean.map((_own, j) => Number(i === j))),
  sigmaPath: mean.map(() => 0),
  covariancePath: mean.map(() => 0),
  updates: 0,
});

/** The standard deviation of each coordinate. */
export const deviationsOf = ({ sigma, covariance }: Strategy): number[] =>
  covariance.map((row, i) => sigma * Math.sqrt(row[i]));

/** The rows of the symmetric matrix C^power. */
function powerOf(covariance: readonly Point[], power: number): number[][] {
  const matrix = new Matrix(covariance.map((row) => [...row]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const least = LEAST_EIGENVALUE * Math.max(...realEigenvalues);
  const scales = Matrix.diag(realEigenvalues.map((value) => Math.max(value, least) ** power));
  return eigenvectorMatrix.mmul(scales).mmul(eigenvectorMatrix.transpose()).to2DArray();
}

/** Gives a function that draws one point, m + σ·√C·z, with z from the standard normal distribution. */
export function samplerOf({ mean, sigma, covariance }: Strategy, random: Random): () => Point {
  const root = powerOf(covariance, 0.5);
  return () => {
    const normal = mean.map(() => random.normal());
    return mean.map((centre, i) => centre + sigma * dot(root[i], normal));
  };
}

/** The weights of the better half of a generation fall with the logarithm of the rank, and add up to 1. */
function weightsFor(population: number): number[] {
  const parents = Math.floor(population / 2);
  const raw = Array.from({ length: parents }, (_, rank) => Math.log((population + 1) / 2 / (rank + 1)));
  const total = raw.reduce((sum, own) => sum + own);
  return raw.map((own) => own / total);
}

/** The strategy after one generation. `ranked` has all of its points, at least two, with the best first. */
export function updateStrategy(strategy: Strategy, ranked: readonly Point[]): Strategy {
  const { mean, sigma, covariance } = strategy;
  const n = mean.length;
  const weights = weightsFor(ranked.length);
  const effectiveParents = 1 / dot(weights, weights);
  const sigmaRate = (effectiveParents + 2) / (n + effectiveParents + 5);
  const damping = 1 + sigmaRate + 2 * Math.max(0, Math.sqrt((effectiveParents - 1) / (n + 1)) - 1);
  const pathRate = (4 + effectiveParents / n) / (n + 4 + (2 * effectiveParents) / n);
  const rankOneRate = 2 / ((n + 1.3) ** 2 + effectiveParents);
  const rankMuRate = Math.min(
    1 - rankOneRate,
    (2 * (effectiveParents - 2 + 1 / effectiveParents)) / ((n + 2) ** 2 + effectiveParents),
  );

  // Steps are measured in units of σ.
  const steps = weights.map((_, rank) => ranked[rank].map((own, i) => (own - mean[i]) / sigma));
  const weighted = (of: (step: Point) => number): number => dot(weights, steps.map(of));
  const meanStep = mean.map((_, i) => weighted((step) => step[i]));
  const faded = (path: Point, rate: number, step: Point): Point =>
    path.map((own, i) => (1 - rate) * own + Math.sqrt(rate * (2 - rate) * effectiveParents) * step[i]);

  // σ grows if the path is longer than that of a random walk, and shrinks if steps cancel.
  const whitened = powerOf(covariance, -0.5).map((row) => dot(row, meanStep));
  const sigmaPath = faded(strategy.sigmaPath, sigmaRate, whitened);
  const randomLength = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  const relativeLength = Math.hypot(...sigmaPath) / randomLength;

  // While σ is growing quickly, the other path stands still, so that C does not grow as well.
  const updates = strategy.updates + 1;
  const stalls = relativeLength / Math.sqrt(1 - (1 - sigmaRate) ** (2 * updates)) >= 1.4 + 2 / (n + 1);
  const covariancePath = faded(strategy.covariancePath, pathRate, stalls ? mean.map(() => 0) : meanStep);
  const kept = 1 - rankOneRate - rankMuRate + (stalls ? rankOneRate * pathRate * (2 - pathRate) : 0);
  const entryAt = (i: number, j: number): number =>
    kept * covariance[i][j] +
    rankOneRate * (covariancePath[i] * covariancePath[j]) +
    rankMuRate * weighted((step) => step[i] * step[j]);

  return {
    mean: mean.map((own, i) => own + sigma * meanStep[i]),
    sigma: sigma * Math.exp(Math.min(1, (sigmaRate / damping) * (relativeLength - 1))),
    covariance: mean.map((_, i) => mean.map((_own, j) => entryAt(i, j))),
    sigmaPath,
    covariancePath,
    updates,
  };
}

/** The map onto the unit interval bends within this distance of either end. */
const MARGIN = 0.05;

/**
 * Maps any coordinate into [0, 1], for a search within bounds. The map is the identity in the middle, a parabola near
 * each end, and mirrored beyond. An optimum on a bound thereby becomes a smooth one, like any other.
 */
export function intoUnitInterval(coordinate: number): number {
  const period = 2 * (1 + 2 * MARGIN);
  const phase = (((coordinate + MARGIN) % period) + period) % period;
  const folded = Math.min(phase, period - phase) - MARGIN;
  if (folded < MARGIN) return (folded + MARGIN) ** 2 / (4 * MARGIN);
  return folded > 1 - MARGIN ? 1 - (1 + MARGIN - folded) ** 2 / (4 * MARGIN) : folded;
}

/** The inverse of `intoUnitInterval`. */
export function fromUnitInterval(share: number): number {
  if (share < MARGIN) return 2 * Math.sqrt(MARGIN * share) - MARGIN;
  return share > 1 - MARGIN ? 1 + MARGIN - 2 * Math.sqrt(MARGIN * (1 - share)) : share;
}
