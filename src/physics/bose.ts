import { BOLTZMANN } from "./constants.ts";

/**
 * The Bose factor |1 / (1 − exp(−E/kT))|, for the neutron's energy loss E in meV and the temperature in K. It is n + 1
 * where the neutron creates an excitation (E > 0), and n where it absorbs one.
 */
export const boseFactor = (loss: number, temperature: number): number =>
  Math.abs(1 / Math.expm1(-loss / (BOLTZMANN * temperature)));
