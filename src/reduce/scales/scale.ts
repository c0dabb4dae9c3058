/** What multiplies the pixels' intensities beyond their calibration: a common scale of final energies, or absolute units. */
import type { SourceFile } from "../../text/decode.ts";
import type { Instrument, Pixels } from "../pixels.ts";

export interface AbsoluteOptions {
  /** Scans of vanadium whose Ei steps through the elastic line of each final energy. */
  readonly vanadium: readonly SourceFile[];
  /** The masses in the beam, in g. */
  readonly vanadiumMass: number;
  readonly sampleMass: number;
  /** The sample's formula unit, such as `YMnO3`. */
  readonly formula: string;
}

export interface ScaleOptions {
  /** Puts all final energies on one scale. Absolute units do that in any case. */
  readonly commonScale?: boolean;
  /** Gives intensities in mbarn per steradian, meV and formula unit. */
  readonly absolute?: AbsoluteOptions;
}

export interface Scale {
  /** Scans can be merged only if their scales have the same description. */
  readonly description: string;
  /** It is absent for counts per monitor count. */
  readonly unit?: string;
  /** A factor for each of these calibrated pixels. A pixel for which it is not a number above 0 is left out. */
  readonly factorsOf: (pixels: Pixels, instrument: Instrument) => Float64Array;
}

export function withScale(pixels: Pixels, instrument: Instrument, scale?: Scale): Pixels {
  if (!scale) return pixels;
  const factors = scale.factorsOf(pixels, instrument);
  const alive = pixels.alive.map((own, i) => (factors[i] > 0 && factors[i] < Infinity ? own : 0));
  return {
    ...pixels,
    alive,
    scale: pixels.scale.map((own, i) => (alive[i] ? own * factors[i] : own)),
    unit: scale.unit,
  };
}
