/** What the declarations of the two radio-frequency flippers share. */
import { choice, integer, outputFile, real, toggle, type ForeignFlag, type Values } from "../../engine/parameters.ts";
import { ANGLE, SIZE } from "../common.ts";
import { FIELD, placeParameters, VOLUME_DESCRIPTION } from "./field-volume.ts";

export const AXIS = {
  options: { x: 0, y: 1, z: 2 },
  guiLabels: { "0X": 0, "0Y": 1, "0Z": 2 },
  default: "x",
} as const;
export const NOISE = { group: "Noise" } as const;
export const SPREAD = { unit: "%", min: 0, default: 0, ...NOISE } as const;
export const RECORD = { group: "Record" } as const;

/** `gui` has the variables that the two forms name differently. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the literal types are the point.
export const rfParameters = (gui: Readonly<Record<"a" | "b" | "q" | "S" | "O" | "N", string>>) => ({
  length: real({ flag: "X", gui: "fx", ...SIZE }),
  width: real({ flag: "Y", gui: "fy", ...SIZE }),
  height: real({ flag: "V", gui: "fz", ...SIZE }),
  slices: integer({ flag: "C", gui: "nx", min: 1, max: 100_000, default: 100, help: "along the beam" }),
  turn: real({ flag: "i", gui: "rotproc", ...ANGLE, help: "of the box and its fields, from x towards y" }),
  axis: choice({ flag: "M", gui: "rax", ...AXIS, help: "about which the field rotates" }),
  amplitude: real({ flag: "d", gui: "mf", ...FIELD, help: "of the rotating field" }),
  frequency: real({ flag: "w", gui: "rf", unit: "Hz", default: 0 }),
  phase: real({ flag: "z", gui: "bp", ...ANGLE }),
  synchronous: toggle({ flag: "n", gui: "tofprec", default: true, help: "or starts the phase anew for each ray" }),
  fieldX: real({ flag: "I", gui: "pmx", ...FIELD, help: "static" }),
  fieldY: real({ flag: "A", gui: "pmy", ...FIELD }),
  fieldZ: real({ flag: "K", gui: "pmz", ...FIELD }),
  ...placeParameters("p"),
  amplitudeSpread: real({ flag: "a", gui: gui.a, ...SPREAD, help: "σ or half width, drawn for each ray and slice" }),
  frequencySpread: real({ flag: "b", gui: gui.b, ...SPREAD }),
  strayField: real({ flag: "q", gui: gui.q, ...FIELD, min: 0, help: "in a random direction", ...NOISE }),
  record: toggle({ flag: "S", gui: gui.S, default: false, help: "writes the two files below", ...RECORD }),
  spinFile: outputFile({ flag: "O", gui: gui.O, optional: true, help: "of the mean spin after each slice", ...RECORD }),
  fieldFile: outputFile({ flag: "N", gui: gui.N, optional: true, help: "of the mean field in each slice", ...RECORD }),
});
export type Rf = Values<ReturnType<typeof rfParameters>>;

export const RF_FOREIGN_FLAGS: readonly ForeignFlag[] = [
  { flag: "D", gui: "ny", feature: "domains along y, which share their slice's field", neutral: "any" },
  { flag: "E", gui: "nz", feature: "domains along z, which share their slice's field", neutral: "any" },
];

export const RF_DESCRIPTION =
  "With a = phase + 360° × frequency × t, the rotating field points along (0, −sin a, cos a) about x, " +
  "(−sin a, 0, cos a) about y, and (cos a, −sin a, 0) about z. It is in resonance at 2916.47 Hz for each gauss of a " +
  "static field along +x, −y or −z. " +
  VOLUME_DESCRIPTION;

export const RF_DIFFERENCES = [
  "Spins precess in their true sense, as in `precessionfield`, and the field rotates the other way than in VITESS " +
    "too, so the same settings are in resonance.",
  "Each slice is solved in the rotating frame with the fields at its middle, which is exact for a static field " +
    "along the axis; VITESS freezes the field as it is at the slice's start.",
  "Gravity acts, if it is on.",
];
