/** The MultiFLEXX back end: a fan of 31 channels, each with five analysers one behind the other. */

export const CHANNELS = 31;

/** In meV, in the order of a channel's counts. */
export const FINAL_ENERGIES: readonly number[] = [2.5, 3, 3.5, 4, 4.5];

/** Counts recorded at each step of a scan: five for each channel, and five of padding. */
export const BLOCK_LENGTH = 160;

/** What counts at each final energy are multiplied by, on top of the efficiency table. */
export const FINAL_ENERGY_FACTORS: readonly number[] = [1, 1.16, 1.23, 1.3, 1.27];

/** Channel (from 1) and final energy of the detectors that read zero in every known file. */
export const DEAD_DETECTORS: readonly (readonly [channel: number, ef: number])[] = [
  [6, 3],
  [6, 3.5],
  [21, 3.5],
  [25, 4],
  [29, 4],
];

/** Degrees from A4 to a channel, counted from 0, whatever the sign of A4. */
export const channelOffset = (channel: number): number => 2.5 * (channel - 15);

/** A detector's place in a block of counts or a calibration table, both counted from 0. */
export const detectorIndex = (channel: number, analyser: number): number => channel * FINAL_ENERGIES.length + analyser;

/** `channel 6 at 4.5 meV` */
export const describeDetector = (index: number): string =>
  `channel ${Math.floor(index / FINAL_ENERGIES.length) + 1} at ${FINAL_ENERGIES[index % FINAL_ENERGIES.length]} meV`;
