/** All that the reduction knows of an instrument: its pixels, and how their counts become intensities. */

/** A row for each detector, with a number for each of its analysers in ascending order of final energy. */
export type DetectorTable = readonly ArrayLike<number>[];

/** One count of a step, in a back end of the MultiFLEXX kind. */
export interface Detector {
  /** Counted from 1. Rows of channel 0 at the end of a table are padding. */
  readonly channel: number;
  /** The degrees that are added to A4. */
  readonly angle: number;
  /** In meV. */
  readonly finalEnergy: number;
  /** Relative to 1; it is 0 for a dead detector. */
  readonly efficiency: number;
}

/** Tables that the user supplies, for an instrument whose files hold no calibration. */
export interface Calibration {
  /** Relative efficiencies; by default the instrument's own. */
  readonly efficiency?: DetectorTable;
  /** 0 for a detector to leave out, else 1; by default all but those known to be dead. */
  readonly alive?: DetectorTable;
  /** Describes another instrument than MultiFLEXX, in the order of each step's counts. */
  readonly detectors?: readonly Detector[];
  /** Where the efficiencies came from, for reports. */
  readonly file?: string;
}

/** A pixel counts the neutrons of one final energy at one scattering angle. Each column has an entry for each pixel. */
export interface Pixels {
  /** The degrees that are added to a step's A4 to give the pixel's scattering angle. */
  readonly angle: Float64Array;
  /** In meV. */
  readonly finalEnergy: Float64Array;
  /** Above 0 wherever the pixel is alive. */
  readonly efficiency: Float64Array;
  /** Multiplies the pixel's intensity, to put the final energies on one scale. */
  readonly scale: Float64Array;
  /** 0 for a pixel that is left out, else 1. */
  readonly alive: Uint8Array;
  /** The channel or tube that the pixel belongs to, and its analyser there, both counted from 0. */
  readonly detector: Uint16Array;
  readonly analyser: Uint16Array;
  /** The standard deviation of the elastic line in meV, if the efficiency is that line's height. */
  readonly width?: Float64Array;
  /** That of the intensities, if they are not counts per monitor count. */
  readonly unit?: string;
}

export interface Instrument {
  readonly name: string;
  /** The number by which users know the first detector. */
  readonly firstDetector: number;
  /** Whether the efficiency divides the counts or multiplies the monitor. Each instrument's users have their custom. */
  readonly corrects: "counts" | "monitor";
  /** In meV, ascending, if all pixels share a few final energies. Only then do scans merge into slices. */
  readonly finalEnergies?: readonly number[];
  /** Applies the user's tables. It is absent if the files hold their own calibration. */
  readonly calibrate?: (pixels: Pixels, calibration?: Calibration) => Pixels;
}

/** Over any readings with counts N and monitor M, the intensity is Σ gain·N / Σ weight·M. */
export interface Corrections {
  /** It is 0 for a pixel that is left out. */
  readonly gains: Float64Array;
  readonly weights: Float64Array;
}

export function correctionsOf({ efficiency, scale, alive }: Pixels, { corrects }: Instrument): Corrections {
  if (corrects === "monitor") return { gains: scale.map((factor, i) => (alive[i] ? factor : 0)), weights: efficiency };
  return {
    gains: scale.map((factor, i) => (alive[i] ? factor / efficiency[i] : 0)),
    weights: new Float64Array(scale.length).fill(1),
  };
}

/** The lowest and highest of some values. Without any they are Infinity and −Infinity. */
export function rangeOf(values: Iterable<number>): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}
