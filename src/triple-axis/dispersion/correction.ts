/**
 * What traced rays add to an analytic resolution: other widths, as real edges are hard, and a mean beside the nominal
 * point, as rays that rise or fall are reflected at higher energies. Both are kept in units of the analytic
 * resolution's Cholesky factor L, so that rays traced at one point serve a whole scan.
 */
import { cholesky, forEachAxis, type Matrix4 } from "../resolution/ellipsoid.ts";

type Vector = readonly number[];

/** The mean of (ΔQ∥, ΔQ⊥, ΔQz, ΔE) about the nominal point, and their covariance. */
export interface Moments {
  readonly offset: Vector;
  readonly fullCovariance: Matrix4;
}

/** The moments of f(x) for a linear f. */
function mapped({ offset, fullCovariance }: Moments, f: (x: Vector) => Vector): Moments {
  const half = fullCovariance.map(f);
  const rows = [0, 1, 2, 3].map((i) => f(half.map((row) => row[i])));
  return { offset: f(offset), fullCovariance: rows.map((row) => forEachAxis((j) => row[j])) };
}

/** The traced moments in units of the analytic covariance at the same point: those of L⁻¹x. */
export function correctionOf(traced: Moments, analytic: Matrix4): Moments {
  const lower = cholesky(analytic);
  return mapped(traced, (x) => {
    const solved: number[] = [];
    for (const [i, row] of lower.entries())
      solved.push((x[i] - solved.reduce((sum, value, j) => sum + row[j] * value, 0)) / row[i]);
    return solved;
  });
}

/** The moments at a point that has this analytic covariance. */
export function corrected(analytic: Matrix4, correction?: Moments): Moments {
  if (!correction) return { offset: [0, 0, 0, 0], fullCovariance: analytic };
  const lower = cholesky(analytic);
  return mapped(correction, (x) => lower.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0)));
}
