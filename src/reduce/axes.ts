/** The two directions along which maps are drawn, and how places in the plane are named. */
import { frameFromHkl, hklFromPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import { norm, type Vec2, type Vec3 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { significant } from "../text/format.ts";

export interface PlotAxes {
  /** The plot vectors as given. */
  readonly x: Vec3;
  readonly y: Vec3;
  /** One unit of px and of py in the plane's frame, in Å⁻¹. The second is the part of y at right angles to x. */
  readonly xUnit: Vec2;
  readonly yUnit: Vec2;
  /** The length of `yUnit` over that of `xUnit`. */
  readonly aspect: number;
  /** Units of px gained per unit of py along y; 0 unless the vectors are oblique. */
  readonly shear: number;
}

/** In Å⁻¹: room for writing ⅓ as 0.333. */
const PLANE_THICKNESS = 0.005;

const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];

/** `(1, 0, -0.4)` */
export const describeHkl = (hkl: Vec3, decimals = 3): string =>
  `(${hkl.map((index) => Number(index.toFixed(decimals))).join(", ")})`;

/** Q in the plane's frame. A point outside the plane is an InputError that calls it `what`. */
export function inPlane(plane: ScatteringPlane, hkl: Vec3, what: string): Vec2 {
  if (hkl?.length !== 3 || !hkl.every(Number.isFinite)) throw new InputError(`${what} needs three numbers h, k, l`);
  const [x, y, z] = frameFromHkl(plane, hkl);
  if (Math.abs(z) <= PLANE_THICKNESS) return [x, y];
  throw new InputError(
    `${what} ${describeHkl(hkl)} lies ${significant(Math.abs(z), 3)} Å⁻¹ outside the scattering plane of ` +
      `${describeHkl(plane.u)} and ${describeHkl(plane.v)}; the nearest point in it is ${describeHkl(hklFromPlane(plane, [x, y]))}`,
  );
}

/** A length in Å⁻¹, given as such or as that of an h, k, l vector. */
export function lengthIn(plane: ScatteringPlane, size: number | Vec3, what: string): number {
  const length = typeof size === "number" ? size : norm(frameFromHkl(plane, size));
  if (length > 0 && length < Infinity) return length;
  throw new InputError(`${what} must be above 0`);
}

export function plotAxes(plane: ScatteringPlane, x: Vec3 = plane.u, y: Vec3 = plane.v): PlotAxes {
  const [xUnit, along] = [inPlane(plane, x, "the x plot vector"), inPlane(plane, y, "the y plot vector")];
  const shear = dot2(along, xUnit) / dot2(xUnit, xUnit);
  const yUnit: Vec2 = [along[0] - shear * xUnit[0], along[1] - shear * xUnit[1]];
  const aspect = Math.hypot(...yUnit) / Math.hypot(...xUnit);
  if (!(aspect > 1e-3 && aspect < 1e3))
    throw new InputError(`the plot vectors ${describeHkl(x)} and ${describeHkl(y)} must not be parallel or zero`);
  return { x, y, xUnit, yUnit, aspect, shear: Math.abs(shear) < 1e-9 ? 0 : shear };
}

/** Q = px·xUnit + py·yUnit. */
export const plotFromQ = ({ xUnit, yUnit }: PlotAxes, q: Vec2): Vec2 => [
  dot2(q, xUnit) / dot2(xUnit, xUnit),
  dot2(q, yUnit) / dot2(yUnit, yUnit),
];

const qFromPlot = ({ xUnit, yUnit }: PlotAxes, [px, py]: Vec2): Vec2 => [
  px * xUnit[0] + py * yUnit[0],
  px * xUnit[1] + py * yUnit[1],
];

/** Map coordinates are px and py·aspect, in which distances are true and the unit is the x plot vector. */
export function mapFromQ(axes: PlotAxes, q: Vec2): Vec2 {
  const [px, py] = plotFromQ(axes, q);
  return [px, py * axes.aspect];
}

export const qFromMap = (axes: PlotAxes, [x, y]: Vec2): Vec2 => qFromPlot(axes, [x, y / axes.aspect]);
