/** What a spectrometer's filters and velocity selector mean for a plan: for each false signal, and for the real one. */
import type { Setting } from "./angles.ts";
import type { ArmPosition, SpectrometerFile } from "./spectrometer/description.ts";
import { armTransmission } from "./spectrometer/transmission.ts";
import type { Spurion } from "./spurions/spurion.ts";
import { routeOf } from "./spurions/wording.ts";

type Energies = Pick<Setting, "ei" | "ef">;
type Transmission = ReturnType<typeof armTransmission>;

/** Gives the fraction of a process that passes both arms, divided by that of the real signal. */
export type RouteTransmission = (spurion: Spurion, energies: Energies) => number;

/** An arm's filters suit an energy if they pass this fraction of it, */
export const LEAST_FIRST_ORDER = 0.3;
/** and leave at most this much of the second order, relative to the first. */
const MOST_SECOND_ORDER = 0.1;
/** Behind a filter that stops the real signal too, the false ones are compared with this fraction of it. */
const LEAST_REFERENCE = 0.01;

/** A scan asks for the same few energies again and again, and each costs a sum over the material's reflections. */
function remembered(transmission: Transmission): Transmission {
  const known = new Map<string, number>();
  return (energy, order = 1) => {
    const key = `${energy} ${order}`;
    const value = known.get(key) ?? transmission(energy, order);
    known.set(key, value);
    return value;
  };
}

/** It is undefined for a spectrometer that has neither a filter nor a selector. */
export function routeTransmission(spectrometer: SpectrometerFile | undefined): RouteTransmission | undefined {
  if (!spectrometer || !(spectrometer.filters?.length || spectrometer.selector)) return undefined;
  const before = remembered(armTransmission(spectrometer, "before"));
  const after = remembered(armTransmission(spectrometer, "after"));
  const relative = (arm: Transmission, energy: number, order: number): number =>
    order === 1 ? 1 : arm(energy, order) / Math.max(LEAST_REFERENCE, arm(energy));
  return (spurion, { ei, ef }) => {
    const route = routeOf(spurion);
    // On an incoherent route one arm is crossed with the other arm's wavenumber, which is an order that is not whole.
    if (route === "incoherent-analyser") return relative(after, ef, Math.sqrt(ei / ef));
    if (route === "incoherent-monochromator") return relative(before, ei, Math.sqrt(ef / ei));
    return "n" in spurion ? relative(before, ei, spurion.n) * relative(after, ef, spurion.m) : 1;
  };
}

/** The filters of one arm. A selector is not among them, as it follows the energy and so suits them all. */
export interface FilteredArm {
  readonly position: ArmPosition;
  /** The energy that crosses this arm. */
  readonly side: "ei" | "ef";
  /** Such as `PG`, or `sapphire and Be`. */
  readonly materials: string;
  readonly transmission: Transmission;
}

export function filteredArms(spectrometer: SpectrometerFile | undefined): FilteredArm[] {
  return (["before", "after"] as const).flatMap((position) => {
    const filters = spectrometer?.filters?.filter((filter) => filter.position === position) ?? [];
    if (!spectrometer || filters.length === 0) return [];
    return {
      position,
      side: position === "before" ? "ei" : "ef",
      materials: [...new Set(filters.map(({ material }) => material))].join(" and "),
      transmission: remembered(armTransmission({ ...spectrometer, selector: undefined }, position)),
    };
  });
}

/** Whether the arm's filters let enough of the real signal through. A point without energy has none to lose. */
export const passesSignal = ({ side, transmission }: FilteredArm, energies: Energies): boolean =>
  !(energies[side] > 0) || transmission(energies[side]) >= LEAST_FIRST_ORDER;

/**
 * Tells whether the arm's filters pass an energy and stop its second order. Those that do so at none of the `usual`
 * energies, as sapphire against fast neutrons, are not there for the orders and need only pass the first.
 */
export function suitabilityTest(arm: FilteredArm, usual: readonly number[]): (energies: Energies) => boolean {
  const { side, transmission } = arm;
  const isWindow = (energy: number): boolean =>
    transmission(energy) >= LEAST_FIRST_ORDER && transmission(energy, 2) <= MOST_SECOND_ORDER * transmission(energy);
  return usual.some(isWindow) ? (energies) => isWindow(energies[side]) : (energies) => passesSignal(arm, energies);
}
