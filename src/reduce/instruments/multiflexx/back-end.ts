/** A back end of the MultiFLEXX kind: MultiFLEXX itself, or one that a detector table describes. */
import { InputError } from "../../../text/errors.ts";
import { counted } from "../../../text/format.ts";
import type { Calibration, Detector, Instrument, Pixels } from "../../pixels.ts";
import { calibrate } from "./calibration.ts";
import { BLOCK_LENGTH, FINAL_ENERGIES, PIXELS } from "./detector.ts";
import { checkDetectors, finalEnergiesOf, isPadding } from "./detector-table.ts";

export interface BackEnd {
  readonly instrument: Instrument;
  readonly pixels: Pixels;
  /** The counts that a step records: those of the pixels, and then any padding. */
  readonly blockLength: number;
}

function instrumentOf(name: string, finalEnergies: readonly number[], table?: readonly Detector[]): Instrument {
  function calibrateOwn(pixels: Pixels, tables: Calibration = {}): Pixels {
    const { detectors = table } = tables;
    if (detectors !== table && JSON.stringify(detectors) !== JSON.stringify(table))
      throw new InputError("a detector table must be given when the scans are read, and cannot be changed later");
    return calibrate(pixels, tables);
  }
  return { name, firstDetector: 1, corrects: "counts", finalEnergies, calibrate: calibrateOwn };
}

export const MULTIFLEXX: BackEnd = {
  instrument: instrumentOf("MultiFLEXX", FINAL_ENERGIES),
  pixels: PIXELS,
  blockLength: BLOCK_LENGTH,
};

export function backEndOf(table?: readonly Detector[]): BackEnd {
  if (!table) return MULTIFLEXX;
  checkDetectors(table);
  const detectors = table.filter((one) => !isPadding(one));
  const energies = finalEnergiesOf(detectors);
  const channels = new Set(detectors.map(({ channel }) => channel)).size;
  // Scans are merged only if their instruments have one name, so it holds what must agree.
  const name = `a back end of ${counted(channels, "channel")} at ${energies.join(", ")} meV`;
  return {
    instrument: instrumentOf(name, energies, table),
    pixels: {
      angle: Float64Array.from(detectors, ({ angle }) => angle),
      finalEnergy: Float64Array.from(detectors, ({ finalEnergy }) => finalEnergy),
      efficiency: Float64Array.from(detectors, ({ efficiency }) => efficiency),
      scale: new Float64Array(detectors.length).fill(1),
      alive: Uint8Array.from(detectors, ({ efficiency }) => Number(efficiency > 0)),
      detector: Uint16Array.from(detectors, ({ channel }) => channel - 1),
      analyser: Uint16Array.from(detectors, ({ finalEnergy }) => energies.indexOf(finalEnergy)),
    },
    blockLength: table.length,
  };
}
