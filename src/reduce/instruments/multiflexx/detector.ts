/** The MultiFLEXX back end: a fan of 31 channels, each with five analysers one behind the other. */
import type { Pixels } from "../../pixels.ts";
import { EFFICIENCIES } from "./efficiencies.ts";

export const CHANNELS = 31;

/** In meV, in the order of a channel's counts. */
export const FINAL_ENERGIES: readonly number[] = [2.5, 3, 3.5, 4, 4.5];

/** Counts recorded at each step of a scan: five for each channel, and five of padding. */
export const BLOCK_LENGTH = 160;

/** What counts at each final energy are multiplied by, on top of the efficiency table. */
const FINAL_ENERGY_FACTORS: readonly number[] = [1, 1.16, 1.23, 1.3, 1.27];

/** Channel (from 1) and final energy of the detectors that read zero in every known file. */
const DEAD_DETECTORS: readonly (readonly [channel: number, ef: number])[] = [
  [6, 3],
  [6, 3.5],
  [21, 3.5],
  [25, 4],
  [29, 4],
];

/** Degrees from A4 to a channel, counted from 0, whatever the sign of A4. */
const channelOffset = (channel: number): number => 2.5 * (channel - 15);

/** A block of counts runs through the analysers of the first channel, then those of the second, and so on. */
const detector = Uint16Array.from({ length: CHANNELS * FINAL_ENERGIES.length }, (_, i) =>
  Math.floor(i / FINAL_ENERGIES.length),
);
const analyser = detector.map((_, i) => i % FINAL_ENERGIES.length);

const isDead = (pixel: number): boolean =>
  DEAD_DETECTORS.some(([channel, ef]) => channel === detector[pixel] + 1 && ef === FINAL_ENERGIES[analyser[pixel]]);

/** The pixels under the built-in calibration. */
export const PIXELS: Pixels = {
  angle: Float64Array.from(detector, channelOffset),
  finalEnergy: Float64Array.from(analyser, (place) => FINAL_ENERGIES[place]),
  efficiency: Float64Array.from(analyser, (place, pixel) => EFFICIENCIES[FINAL_ENERGIES[place]][detector[pixel]]),
  scale: Float64Array.from(analyser, (place) => FINAL_ENERGY_FACTORS[place]),
  alive: Uint8Array.from(detector, (_, pixel) => (isDead(pixel) ? 0 : 1)),
  detector,
  analyser,
};

/** `channel 6 at 4.5 meV` */
export const describeDetector = ({ detector, finalEnergy }: Pixels, index: number): string =>
  index < detector.length ? `channel ${detector[index] + 1} at ${finalEnergy[index]} meV` : "the padding";
