/** Where a spectrometer that is set to one energy meets the lines of the powders in its beam. */
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { aPositiveNumber, listOf, oneOf } from "../../text/arguments.ts";
import { aPowder } from "../arguments.ts";
import { takeOffAngle } from "../kinematics.ts";
import { ALUMINIUM, COPPER, type Powder } from "./powders.ts";
import { ringWeight } from "./strength.ts";

/** One powder line as one order of the monochromator shows it. */
export interface PowderAngle {
  readonly material: string;
  readonly hkl: Vec3;
  /** The neutrons have the wavelength λ/order. */
  readonly order: number;
  /** The plane spacing in Å. */
  readonly d: number;
  /** The |Q| in Å⁻¹ that the spectrometer shows there, which is the ring's radius divided by the order. */
  readonly q: number;
  /** The scattering angle in degrees, from sin θ = λ/(2·order·d). */
  readonly twoTheta: number;
  /** Multiplicity · |F|²/τ², as a fraction of that of the powder's strongest line. */
  readonly weight: number;
}

/** The lines of elastic scattering at an energy in meV, for the orders from 1 to `orders`, by rising angle. */
export function powderAngles(
  energy: number,
  powders: readonly Powder[] = [ALUMINIUM, COPPER],
  orders = 1,
): PowderAngle[] {
  aPositiveNumber(energy, "energy");
  listOf(aPowder)(powders, "powders");
  oneOf(1, 2, 3, 4)(orders, "orders");
  const k = wavenumberFromEnergy(energy);
  const lines: PowderAngle[] = [];
  for (const { material, rings } of powders) {
    const strongest = rings.reduce((most, ring) => Math.max(most, ringWeight(ring)), 0);
    for (const ring of rings)
      for (let order = 1; order <= orders; order++) {
        const d = (2 * Math.PI) / ring.radius;
        const twoTheta = takeOffAngle(d, order * k);
        if (twoTheta === undefined) continue;
        lines.push({
          material,
          hkl: ring.hkl,
          order,
          d,
          q: ring.radius / order,
          twoTheta,
          weight: ringWeight(ring) / strongest,
        });
      }
  }
  return lines.sort((a, b) => a.twoTheta - b.twoTheta);
}
