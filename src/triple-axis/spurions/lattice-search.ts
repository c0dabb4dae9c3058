import type { ScatteringPlane } from "../../crystal/orientation.ts";
import { norm, type Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";

/** A tolerance that takes in more reflections than this around one point singles none of them out. */
export const MAX_REFLECTIONS_IN_TOLERANCE = 100;

export interface NearReflection {
  readonly hkl: Vec3;
  readonly miss: number;
}

const NONE: readonly NearReflection[] = [];

/** The largest tolerance that `latticeSearch` accepts for this cell, in Å⁻¹. */
export function widestTolerance(plane: ScatteringPlane): number {
  // The box of indices may be wide in one, two or all three directions, and is never thinner than one reflection.
  const [a, b, c] = plane.toHkl.map((row) => 2 * norm(row)).sort((x, y) => y - x);
  const most = MAX_REFLECTIONS_IN_TOLERANCE - 1;
  return Math.min(most / a, Math.sqrt(most / (a * b)), Math.cbrt(most / (a * b * c)));
}

/**
 * Finds the reflections, in or out of the plane but not the origin, within `tolerance` of (x, y, 0). Their indices are
 * whole numbers plus `offset`.
 */
export function latticeSearch(
  plane: ScatteringPlane,
  offset: Vec3 = [0, 0, 0],
): (x: number, y: number, tolerance: number) => readonly NearReflection[] {
  const [toH, toK, toL] = plane.toHkl;
  const [toX, toY, toZ] = plane.toFrame;
  const [offsetH, offsetK, offsetL] = offset;
  // A sphere of unit radius spans these half-widths in h, k and l.
  const [reachH, reachK, reachL] = plane.toHkl.map(norm);
  return (x, y, tolerance) => {
    const dh = reachH * tolerance;
    const dk = reachK * tolerance;
    const dl = reachL * tolerance;
    if (Math.max(1, 2 * dh) * Math.max(1, 2 * dk) * Math.max(1, 2 * dl) > MAX_REFLECTIONS_IN_TOLERANCE)
      throw new InputError(
        `a Q tolerance of ${significant(tolerance)} Å⁻¹ takes in over ${MAX_REFLECTIONS_IN_TOLERANCE} reflections ` +
          "of this cell at once; choose a smaller one",
      );
    const h0 = toH[0] * x + toH[1] * y;
    const k0 = toK[0] * x + toK[1] * y;
    const l0 = toL[0] * x + toL[1] * y;
    let found = NONE;
    for (let wholeH = Math.ceil(h0 - offsetH - dh); wholeH <= h0 - offsetH + dh; wholeH++)
      for (let wholeK = Math.ceil(k0 - offsetK - dk); wholeK <= k0 - offsetK + dk; wholeK++)
        for (let wholeL = Math.ceil(l0 - offsetL - dl); wholeL <= l0 - offsetL + dl; wholeL++) {
          const h = wholeH + offsetH;
          const k = wholeK + offsetK;
          const l = wholeL + offsetL;
          const dx = toX[0] * h + toX[1] * k + toX[2] * l - x;
          const dy = toY[0] * h + toY[1] * k + toY[2] * l - y;
          const dz = toZ[0] * h + toZ[1] * k + toZ[2] * l;
          const miss = Math.sqrt(dx * dx + dy * dy + dz * dz);
          // Adding 0 turns the −0 of Math.ceil into 0.
          if (miss <= tolerance && (h || k || l)) found = [...found, { hkl: [h + 0, k + 0, l + 0], miss }];
        }
    return found;
  };
}
