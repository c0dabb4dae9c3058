/** Small instruments whose best values are known. */
import { readInstrument } from "../../src/simulate/formats/instrument.ts";

export const instrumentIn = (content: string) => readInstrument({ name: "test.yaml", content });

/** A beam of 4 × 4 cm², of which a slit passes width × height / 16 cm². */
export const SLIT = `beamtime: 1
parameters:
  w: { default: 1, unit: cm, min: 0.5, max: 4 } # the slit's width
modules:
  - source:
      moderators: [{ width: 4 cm, height: 4 cm, temperature: 40 K, flux: 1e13 }]
      trajectories: 2000
      minWavelength: 2 Å
      maxWavelength: 6 Å
      distance: 1 m
      windowWidth: 4 cm
      windowHeight: 4 cm
  - monitor1: { file: before.dat, kind: lambda, min: 2, max: 6, bins: 4 }
  # This is what changes.
  - slit: { width: w, height: 1 cm }
  - monitor1: { file: after.dat, kind: y, min: -2, max: 2, bins: 40 }
`;
