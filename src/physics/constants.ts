/** Constants in the units of the ray tracer: cm, ms, Å, meV, gauss. Those that VITESS fixes keep its values. */

/** v·λ of a neutron, h/m, in cm·Å/ms. */
export const SPEED_TIMES_WAVELENGTH = 395.60346;

/** E·λ² of a neutron, h²/2m, in meV·Å². */
export const ENERGY_TIMES_WAVELENGTH_SQUARED = 81.8042;

/** E/k² of a neutron, ħ²/2m, in meV·Å². */
export const ENERGY_PER_WAVENUMBER_SQUARED = ENERGY_TIMES_WAVELENGTH_SQUARED / (4 * Math.PI ** 2);

/** Standard gravity in cm/ms². */
export const GRAVITY = 9.80665e-4;

/** Boltzmann's constant in meV/K. */
export const BOLTZMANN = 0.08617333;

/** Larmor frequency per field, |γ|, in rad/(ms·G). */
export const LARMOR = 18.324717;

/** Wavelength at 2200 m/s, at which absorption cross sections are tabulated, in Å. */
export const THERMAL_WAVELENGTH = 1.798;

/** Critical momentum transfer of natural nickel (m = 1) in Å⁻¹. */
export const NICKEL_CRITICAL_Q = 0.0217;

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

/** FWHM/σ of a Gaussian, √(8 ln 2). */
export const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);
