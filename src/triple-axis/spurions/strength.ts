/**
 * How strong a false signal is, as a fraction of the sample's strongest possible Bragg peak. These are orders of
 * magnitude for an instrument without filters, meant for ranking; a phonon is about 10⁻⁵ to 10⁻⁴ on this scale.
 */
import { lengthOf } from "../kinematics.ts";
import type { Spectrometer } from "../scan.ts";
import { reflectsOrder } from "../spectrometer/crystals.ts";
import type { BraggCrystal, SpectrometerFile } from "../spectrometer/description.ts";
import type { Powder, Ring } from "./powders.ts";
import type { Spurion } from "./spurion.ts";

/** By order from 1. The monochromator's also hold the fall of the source's spectrum. */
const MONOCHROMATOR_ORDERS = [1, 0.1, 0.02, 0.005];
const ANALYSER_ORDERS = [1, 0.3, 0.1, 0.03];
/** What a crystal passes incoherently, and what a sample scatters so. */
const INCOHERENT = 2e-3;
/** The strongest ring of a holder. */
const RING = 0.01;
/** ⟨u²⟩ along Q in Å², as for aluminium at room temperature. It fades the reflections that high orders reach. */
const MEAN_SQUARE_DISPLACEMENT = 0.01;

/** Si(111) and Ge(111), whose (222) is all but forbidden. */
const DIAMOND_SPACINGS = [3.1355, 3.2663];
const FORBIDDEN = 1e-3;

export const lacksSecondOrder = (d: number): boolean => DIAMOND_SPACINGS.some((known) => Math.abs(d - known) < 0.006);

function passes(weights: readonly number[], order: number, d: number, crystal?: BraggCrystal): number {
  const isForbidden = crystal?.crystal ? !reflectsOrder(crystal, order) : order === 2 && lacksSecondOrder(d);
  return weights[order - 1] * (isForbidden ? FORBIDDEN : 1);
}

/** What the two crystals pass of a process. No process is stronger than this, whatever scatters. */
export function routeWeight(spurion: Spurion, { dM, dA }: Spectrometer, file?: SpectrometerFile): number {
  if (!("n" in spurion) || (spurion.kind === "powder" && spurion.route.startsWith("incoherent"))) return INCOHERENT;
  return (
    passes(MONOCHROMATOR_ORDERS, spurion.n, dM, file?.monochromator) *
    passes(ANALYSER_ORDERS, spurion.m, dA, file?.analyser)
  );
}

/** A ring's reflections are spread over a sphere. */
export const ringWeight = ({ multiplicity, f2, radius }: Ring): number => (multiplicity * f2) / (radius * radius);

/** The strength of exact matches. `fullF2` is |F|² with all the sample's atoms in phase. */
export function strengthModel(
  spectrometer: Spectrometer,
  powders: readonly Powder[],
  fullF2 = 1,
  file?: SpectrometerFile,
): (spurion: Spurion) => number {
  const ringShares = new Map<Ring["hkl"], number>();
  for (const { rings, amount = 1 } of powders) {
    const strongest = rings.reduce((most, ring) => Math.max(most, ringWeight(ring)), 0);
    for (const ring of rings) ringShares.set(ring.hkl, (amount * ringWeight(ring)) / strongest);
  }
  return (spurion) => {
    const route = routeWeight(spurion, spectrometer, file);
    if (spurion.kind === "energy-coincidence") return INCOHERENT * route;
    const damping = Math.exp(-MEAN_SQUARE_DISPLACEMENT * lengthOf(spurion.q) ** 2);
    if (spurion.kind === "powder") return RING * (ringShares.get(spurion.hkl) ?? 1) * route * damping;
    const reflection = ((spurion.source?.weight ?? 1) * (spurion.f2 ?? fullF2)) / fullF2;
    return reflection * route * damping;
  };
}
