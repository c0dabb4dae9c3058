import { apply, cross, dot, norm, scale, transpose, unit, type Mat3, type Vec2, type Vec3 } from "../physics/vector.ts";
import { InputError, type Place } from "../text/errors.ts";
import { reciprocalMatrix, type Cell } from "./cell.ts";

/** The frame of a mounted crystal, in Å⁻¹: x along u, y at right angles to it on the side of v, z along u × v. */
export interface ScatteringPlane {
  readonly cell: Cell;
  readonly u: Vec3;
  readonly v: Vec3;
  /** Takes (h, k, l) to (x, y, z). */
  readonly toFrame: Mat3;
  /** Takes (x, y, z) to (h, k, l). */
  readonly toHkl: Mat3;
}

export function invert([a, b, c]: Mat3): Mat3 {
  const factor = 1 / dot(a, cross(b, c));
  return transpose([scale(cross(b, c), factor), scale(cross(c, a), factor), scale(cross(a, b), factor)]);
}

/** The plane that u and v span. They need not be perpendicular; if they are parallel or zero, that is an InputError. */
export function scatteringPlane(cell: Cell, u: Vec3, v: Vec3, place: Place = {}): ScatteringPlane {
  const reciprocal = reciprocalMatrix(cell);
  const [alongU, alongV] = [apply(reciprocal, u), apply(reciprocal, v)];
  const normal = cross(alongU, alongV);
  if (!(norm(normal) > 1e-6 * norm(alongU) * norm(alongV))) {
    const why = norm(alongU) === 0 || norm(alongV) === 0 ? "one of them is zero" : "they are parallel";
    throw new InputError(`u = (${u.join(", ")}) and v = (${v.join(", ")}) span no scattering plane: ${why}`, place);
  }
  const [x, z] = [unit(alongU), unit(normal)];
  const axes = transpose(reciprocal);
  const toFrame: Mat3 = [apply(axes, x), apply(axes, cross(z, x)), apply(axes, z)];
  return { cell, u, v, toFrame, toHkl: invert(toFrame) };
}

/** Q in Å⁻¹; z is its distance from the plane. */
export const frameFromHkl = (plane: ScatteringPlane, hkl: Vec3): Vec3 => apply(plane.toFrame, hkl);

/** The projection of Q on the plane, in Å⁻¹. */
export const planeFromHkl = ({ toFrame }: ScatteringPlane, hkl: Vec3): Vec2 => [
  dot(toFrame[0], hkl),
  dot(toFrame[1], hkl),
];

export const hklFromPlane = (plane: ScatteringPlane, [x, y]: Vec2): Vec3 => apply(plane.toHkl, [x, y, 0]);
