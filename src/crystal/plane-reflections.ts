import { dot, norm, type Vec2, type Vec3 } from "../physics/vector.ts";
import { frameFromHkl, type ScatteringPlane } from "./orientation.ts";

export interface PlaneReflection {
  readonly hkl: Vec3;
  /** In the plane's frame, in Å⁻¹. */
  readonly q: Vec2;
}

/** In Å⁻¹. */
const THICKNESS = 1e-3;
const MAX_SEARCHED = 1e6;

/**
 * The reflections in the plane within `radius` Å⁻¹ of `centre`, nearest first; undefined if they are too many. Their
 * indices are whole numbers plus `offset`.
 */
export function reflectionsInPlane(
  plane: ScatteringPlane,
  centre: Vec2,
  radius: number,
  offset: Vec3 = [0, 0, 0],
  thickness = THICKNESS,
): PlaneReflection[] | undefined {
  const normal = plane.toFrame[2];
  // Two indices are stepped, and the one that leaves the plane fastest follows from them.
  const [i, j, follower] = [0, 1, 2].sort((a, b) => Math.abs(normal[a]) - Math.abs(normal[b]));
  const [[iLow, iHigh], [jLow, jHigh]] = [i, j].map((axis) => {
    const [middle, reach] = [dot(plane.toHkl[axis], [...centre, 0]), radius * norm(plane.toHkl[axis])];
    return [Math.ceil(middle - offset[axis] - reach), Math.floor(middle - offset[axis] + reach)];
  });
  if (!((iHigh - iLow + 2) * (jHigh - jLow + 2) <= MAX_SEARCHED)) return undefined;
  const found: PlaneReflection[] = [];
  const distance = ({ q }: PlaneReflection): number => Math.hypot(q[0] - centre[0], q[1] - centre[1]);
  for (let a = iLow; a <= iHigh; a++)
    for (let b = jLow; b <= jHigh; b++) {
      const hkl: [number, number, number] = [0, 0, 0];
      hkl[i] = a + offset[i];
      hkl[j] = b + offset[j];
      const inPlane = -(hkl[i] * normal[i] + hkl[j] * normal[j]) / normal[follower];
      hkl[follower] = Math.round(inPlane - offset[follower]) + offset[follower];
      const [x, y, z] = frameFromHkl(plane, hkl);
      const reflection = { hkl, q: [x, y] as const };
      if (Math.abs(z) < thickness && distance(reflection) <= radius) found.push(reflection);
    }
  return found.sort((a, b) => distance(a) - distance(b));
}
