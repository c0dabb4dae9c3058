import { cellVolume } from "../../crystal/cell.ts";
import type { Crystal } from "../../crystal/crystal.ts";
import { powderLines } from "../../crystal/powder.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { aString, optional } from "../../text/arguments.ts";
import { aCrystal } from "../arguments.ts";

export interface Ring {
  readonly hkl: Vec3;
  /** τ = 2π/d in Å⁻¹. */
  readonly radius: number;
  /** In barn. */
  readonly f2: number;
  readonly multiplicity: number;
}

/** A polycrystal in the beam, such as the sample's holder. */
export interface Powder {
  readonly material: string;
  /** By rising radius. */
  readonly rings: readonly Ring[];
  /** How much of it is in the beam, against a holder; 1 by default. It only changes the ranking. */
  readonly amount?: number;
}

/** Rings are listed up to this radius, in Å⁻¹. Beyond it they merge, and thermal motion has all but removed them. */
export const MAX_RING_RADIUS = 20;
/** A large cell is listed only to the radius that holds this many reflections. */
const MAX_RING_REFLECTIONS = 20_000;

/** Signs times orderings of h ≥ k ≥ l ≥ 0. */
function cubicMultiplicity([h, k, l]: Vec3): number {
  const orderings = [1, 3, 6][new Set([h, k, l]).size - 1];
  return orderings * 2 ** [h, k, l].filter((index) => index !== 0).length;
}

/** A face-centred cubic metal reflects where h, k, l are all even or all odd, with F = 4b. */
function faceCentredMetal(material: string, edge: number, scatteringLengthFm: number): Powder {
  const step = (2 * Math.PI) / edge;
  const f2 = (4 * scatteringLengthFm) ** 2 / 100;
  const rings: Ring[] = [];
  for (let h = 1; h * step <= MAX_RING_RADIUS; h++)
    for (let k = h % 2; k <= h; k += 2)
      for (let l = h % 2; l <= k; l += 2) {
        const hkl: Vec3 = [h, k, l];
        const radius = step * Math.sqrt(h * h + k * k + l * l);
        if (radius <= MAX_RING_RADIUS) rings.push({ hkl, radius, f2, multiplicity: cubicMultiplicity(hkl) });
      }
  return { material, rings: rings.sort((a, b) => a.radius - b.radius) };
}

/** At room temperature. */
export const ALUMINIUM = faceCentredMetal("Al", 4.0495, 3.449);
/** Copper as a powder in the beam, for the option `powders` of `planScan`. */
export const COPPER = faceCentredMetal("Cu", 3.6149, 7.718);
/** Holders and windows are of aluminium, whereas the copper of a cold finger is mostly out of the beam. */
export const USUAL_POWDERS: readonly Powder[] = [ALUMINIUM, { ...COPPER, amount: 0.2 }];

/** The index of the first ring whose radius is at least `radius`. */
export function firstRingFrom(rings: readonly Ring[], radius: number): number {
  let low = 0;
  let high = rings.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rings[middle].radius < radius) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rings of any crystal, as far as its cell lets them be listed quickly. */
export function powderOf(crystal: Crystal, material?: string): Powder {
  aCrystal(crystal, "crystal");
  optional(aString)(material, "material");
  const radius = Math.min(
    MAX_RING_RADIUS,
    Math.cbrt((6 * Math.PI ** 2 * MAX_RING_REFLECTIONS) / cellVolume(crystal.cell)),
  );
  const rings = powderLines(crystal, (2 * Math.PI) / radius).map(({ hkl, d, f2, multiplicity }) => ({
    hkl,
    radius: (2 * Math.PI) / d,
    f2,
    multiplicity,
  }));
  return { material: material ?? crystal.name, rings: rings.sort((a, b) => a.radius - b.radius) };
}
