import { ENERGY_PER_WAVENUMBER_SQUARED, ENERGY_TIMES_WAVELENGTH_SQUARED, SPEED_TIMES_WAVELENGTH } from "./constants.ts";

/** v = h/(mλ), in cm/ms. */
export const speedFromWavelength = (wavelength: number): number => SPEED_TIMES_WAVELENGTH / wavelength;

/** E = h²/(2mλ²), in meV. */
export const energyFromWavelength = (wavelength: number): number =>
  ENERGY_TIMES_WAVELENGTH_SQUARED / (wavelength * wavelength);

/** λ = h/√(2mE), in Å. */
export const wavelengthFromEnergy = (energyMeV: number): number =>
  Math.sqrt(ENERGY_TIMES_WAVELENGTH_SQUARED / energyMeV);

/** E = ħ²k²/2m, in meV. */
export const energyFromWavenumber = (k: number): number => ENERGY_PER_WAVENUMBER_SQUARED * k * k;

/** k = √(2mE)/ħ, in Å⁻¹. */
export const wavenumberFromEnergy = (energyMeV: number): number => Math.sqrt(energyMeV / ENERGY_PER_WAVENUMBER_SQUARED);
