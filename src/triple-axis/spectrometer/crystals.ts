/** The crystals of monochromators and analysers: their planes, and how they are bent. */
import type { BraggCrystal, CrystalRole, Radius, SpectrometerFile } from "./description.ts";

interface Reflection {
  /** In Å, at room temperature. */
  readonly dSpacing: number;
  /** In the diamond structure, twice a reflection with odd indices is forbidden, and so are 6, 10, … times it. */
  readonly lacksSecondOrder?: boolean;
}

/** The lattice constants of cubic crystals in Å. The Heusler alloy is Cu₂MnAl. */
const EDGES = { Si: 5.4309, Ge: 5.6579, Cu: 3.615, Heusler: 5.953 };

const cubic = (edge: number, ...hkl: number[]): number => Number((edge / Math.hypot(...hkl)).toFixed(4));

export const CRYSTALS: Readonly<Record<string, Reflection>> = {
  PG002: { dSpacing: 3.354 },
  PG004: { dSpacing: 1.677 },
  Si111: { dSpacing: cubic(EDGES.Si, 1, 1, 1), lacksSecondOrder: true },
  Si311: { dSpacing: cubic(EDGES.Si, 3, 1, 1), lacksSecondOrder: true },
  Ge111: { dSpacing: cubic(EDGES.Ge, 1, 1, 1), lacksSecondOrder: true },
  Ge311: { dSpacing: cubic(EDGES.Ge, 3, 1, 1), lacksSecondOrder: true },
  Cu111: { dSpacing: cubic(EDGES.Cu, 1, 1, 1) },
  Cu200: { dSpacing: cubic(EDGES.Cu, 2, 0, 0) },
  Cu220: { dSpacing: cubic(EDGES.Cu, 2, 2, 0) },
  Be002: { dSpacing: 1.7917 },
  Heusler111: { dSpacing: cubic(EDGES.Heusler, 1, 1, 1) },
};

/** Whether the crystal reflects this order. One that is known only by its spacing is taken to reflect them all. */
export const reflectsOrder = ({ crystal }: BraggCrystal, order: number): boolean =>
  !(crystal !== undefined && CRYSTALS[crystal]?.lacksSecondOrder && order % 4 === 2);

/** 1/R in 1/cm, which is 0 for a flat crystal. */
export interface Curvatures {
  readonly horizontal: number;
  readonly vertical: number;
}

function curvatureOf(radius: Radius = "flat", optimalRadius: number): number {
  if (radius === "flat") return 0;
  return 1 / (radius === "optimal" ? optimalRadius : radius);
}

/**
 * How a crystal is bent while it reflects the wavenumber k. With 1/F = 1/L₁ + 1/L₂ for the flight paths on its two
 * sides, it focuses at R = 2F/sin θ horizontally and at R = 2F·sin θ vertically. The reader makes sure that a file
 * with an optimal radius has its distances.
 */
export function curvaturesOf(spectrometer: SpectrometerFile, role: CrystalRole, k: number): Curvatures {
  const { dSpacing, horizontalRadius, verticalRadius } = spectrometer[role];
  const distances: readonly number[] = spectrometer.distances ?? [];
  const first = role === "monochromator" ? 0 : 2;
  const focalLength = 1 / (1 / distances[first] + 1 / distances[first + 1]);
  const sine = Math.PI / (dSpacing * k);
  return {
    horizontal: curvatureOf(horizontalRadius, (2 * focalLength) / sine),
    vertical: curvatureOf(verticalRadius, 2 * focalLength * sine),
  };
}
