/** The volume of phase space over which a brilliance is taken. */
import { DEGREE } from "../../../physics/constants.ts";
import { wavelengthFromEnergy } from "../../../physics/conversions.ts";
import type { Vec2 } from "../../../physics/vector.ts";

export const DIMENSIONS = ["lambda", "time", "y", "z", "div_y", "div_z", "div_rad", "energy", "radius"] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** Limits that are not given are infinite, or 0 for what cannot be negative. */
export type Ranges = Readonly<Record<Dimension, Vec2>>;

export const isFinite = ([min, max]: Vec2): boolean => max - min < Infinity;
const span = ([min, max]: Vec2): number => max - min;

/** What the limits on wavelength and on energy leave of the band. */
export function bandOf({ lambda, energy }: Ranges): Vec2 {
  return [Math.max(lambda[0], wavelengthFromEnergy(energy[1])), Math.min(lambda[1], wavelengthFromEnergy(energy[0]))];
}

export const areaOf = ({ y, z, radius }: Ranges, radial: boolean): number =>
  radial ? Math.PI * (radius[1] ** 2 - radius[0] ** 2) : span(y) * span(z);

/** Between the axis and the projected angles h and v lies the solid angle asin(sin h·sin v). */
export function solidAngleOf({ div_y, div_z, div_rad }: Ranges, radial: boolean): number {
  const sine = (angle: number): number => Math.sin(Math.max(-90, Math.min(90, angle)) * DEGREE);
  if (radial) return 4 * Math.PI * (sine(div_rad[1] / 2) ** 2 - sine(div_rad[0] / 2) ** 2);
  const corner = (h: number, v: number): number => Math.asin(sine(div_y[h]) * sine(div_z[v]));
  return corner(1, 1) - corner(0, 1) - corner(1, 0) + corner(0, 0);
}
