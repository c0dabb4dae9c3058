/** The part of the unit cube of a source's draws from which rays reach the end of the instrument. */
import { DRAWS } from "./draws.ts";

/** This share of the rays is still drawn evenly. No weight then grows more than fivefold, and none is left out. */
export const EVEN_SHARE = 0.2;

/** Bounds on one draw, after a linear function of the earlier ones is taken off, as optics couples them linearly. */
export interface Wall {
  readonly slopes: readonly number[];
  readonly low: number;
  readonly high: number;
}

export type Corridor = readonly Wall[];

/** The draws of a ray that arrived, and how much it matters. */
export interface Arrival {
  readonly draws: readonly number[];
  readonly score: number;
}

/** Where a corridor leaves the cube, it is kept this wide. */
export const NARROWEST = 1e-3;
/** Shares of the score that may be left out at each end of each draw. More would starve the tails of a peak. */
const TRIMS = [0, 0.0005, 0.002];
/** A trial's rays do not quite reach the true bounds, which are taken to lie further out by this share of the width. */
const PADDING = 0.04;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, value, j) => sum + value * b[j], 0);

/** For each draw, its weighted regression on the earlier ones, by Gram-Schmidt on their covariance. */
function regressions(arrivals: readonly Arrival[]): number[][] {
  const indices = Array.from({ length: DRAWS }, (_, k) => k);
  const total = arrivals.reduce((sum, { score }) => sum + score, 0);
  const mean = (of: (draws: readonly number[]) => number): number =>
    arrivals.reduce((sum, { draws, score }) => sum + score * of(draws), 0) / total;
  const centre = indices.map((k) => mean((draws) => draws[k]));
  const covariance = indices.map((j) => indices.map((k) => mean((u) => (u[j] - centre[j]) * (u[k] - centre[k]))));
  const inner = (a: number[], b: number[]): number =>
    dot(
      a,
      covariance.map((row) => dot(row, b)),
    );
  const residuals: number[][] = [];
  for (const k of indices) {
    const own = indices.map((j) => +(j === k));
    const shares = residuals.map((earlier) => inner(own, earlier) / (inner(earlier, earlier) + 1e-12));
    residuals.push(
      own.map(
        (value, j) =>
          value -
          dot(
            shares,
            residuals.map((earlier) => earlier[j]),
          ),
      ),
    );
  }
  return residuals.map((residual, k) => residual.slice(0, k).map((value) => -value));
}

/** How much more often than evenly a ray with these draws is made. */
function densityAt(corridor: Corridor, draws: readonly number[]): number {
  let volume = 1;
  for (const [k, wall] of corridor.entries()) {
    const centre = dot(wall.slopes, draws);
    const low = Math.min(Math.max(centre + wall.low, 0), 1 - NARROWEST);
    const high = Math.min(Math.max(centre + wall.high, low + NARROWEST), 1);
    if (draws[k] < low || draws[k] > high) return EVEN_SHARE;
    volume *= high - low;
  }
  return EVEN_SHARE + (1 - EVEN_SHARE) / volume;
}

/** Of a few ever tighter corridors about the arrivals, the one that promises the least variance, Σ score/density. */
export function fitCorridor(arrivals: readonly Arrival[]): Corridor {
  const total = arrivals.reduce((sum, { score }) => sum + score, 0);
  const padding = PADDING + 1 / Math.sqrt(arrivals.length);
  const trimmers = regressions(arrivals).map((slopes, k) => {
    const sorted = arrivals
      .map(({ draws, score }) => ({ residual: draws[k] - dot(slopes, draws), score }))
      .sort((a, b) => a.residual - b.residual);
    return (trim: number): Wall => {
      const [low, high] = [sorted, sorted.toReversed()].map((order) => {
        let passed = 0;
        return (order.find(({ score }) => (passed += score) > trim * total) ?? order[0]).residual;
      });
      return { slopes, low: low - padding * (high - low), high: high + padding * (high - low) };
    };
  });
  const candidates = TRIMS.map((trim) => trimmers.map((wallFor) => wallFor(trim)));
  const variances = candidates.map((own) =>
    arrivals.reduce((sum, { draws, score }) => sum + score / densityAt(own, draws), 0),
  );
  return candidates[variances.indexOf(Math.min(...variances))];
}
