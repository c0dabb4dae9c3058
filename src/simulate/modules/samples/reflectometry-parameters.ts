import type { SourceFile } from "../../../text/decode.ts";
import { choice, inputFile, real, table, toggle, type Given } from "../../engine/parameters.ts";
import { ANGLE, DISTANCE, POSITION, SIZE } from "../common.ts";
import { exitParameters, FRAME_CHOICE } from "../exit-frame.ts";
import { RowReader } from "./sample-file.ts";

const COEFFICIENT = { unit: "1/cm", min: 0, default: 0 } as const;
const SUBSTRATE = { group: "Substrate" } as const;
const BACKGROUND = { group: "Incoherent scattering" } as const;

/** What is in the parameter file. */
export const slabParameters = {
  x: real({ ...POSITION, flag: "x", help: "of the centre" }),
  y: real({ ...POSITION, flag: "y" }),
  z: real({ ...POSITION, flag: "z" }),
  thickness: real({ ...DISTANCE, flag: "T", default: 1e-5, help: "within which rays are reflected" }),
  width: real({ ...SIZE, flag: "W" }),
  length: real({ ...SIZE, flag: "L", help: "along the beam" }),
  frame: { ...FRAME_CHOICE, flag: "g" },
  ...exitParameters("uvwkK"),
};

export const reflectometryParameters = {
  file: inputFile({ flag: "P", gui: "parfile", optional: true, help: "with position, size and frame" }),
  ...slabParameters,
  angle: real({
    ...ANGLE,
    flag: "a",
    gui: "refl",
    min: -180,
    max: 180,
    help: "to the beam; positive reflects up or left",
  }),
  axis: choice({ flag: "R", gui: "axis", options: { y: "Y", z: "Z" }, default: "y", help: "about which it is turned" }),
  mode: choice({
    flag: "O",
    gui: "samref",
    options: { sample: 1, reference: 2 },
    default: "sample",
    help: "a reference reflects everything",
  }),
  reflectivity: inputFile({ flag: "I", gui: "refile", optional: true, help: "with Q in 1/Å and R" }),
  layers: table({
    columns: {
      thickness: real({ unit: "Å", min: 0, default: 0 }),
      density: real({ unit: "1/Å²", min: -1e-3, max: 1e-3, help: "of scattering length" }),
      roughness: real({ unit: "Å", min: 0, max: 1000, default: 0, help: "σ of its upper face" }),
    },
    maxRows: 1000,
    optional: true,
    help: "from the top down to the substrate, in place of that file",
  }),
  offSpecular: toggle({ flag: "o", gui: "useOffspec", default: false, help: "reads the file as q_i, q_f and R" }),

  transmit: toggle({ ...SUBSTRATE, flag: "A", gui: "tr_all", default: false, help: "lets on what is not reflected" }),
  substrate: choice({
    ...SUBSTRATE,
    flag: "M",
    gui: "subM",
    options: { other: 0, silicon: 1, glass: 3, B4C: 4 },
    default: "other",
  }),
  substrateThickness: real({ ...DISTANCE, ...SUBSTRATE, flag: "h", gui: "subT" }),
  substrateScattering: real({ ...COEFFICIENT, ...SUBSTRATE, flag: "s", gui: "muTot", help: "of another material" }),
  substrateAbsorption: real({ ...COEFFICIENT, ...SUBSTRATE, flag: "m", gui: "muAbs", help: "likewise, at 1.798 Å" }),

  incoherent: toggle({
    ...BACKGROUND,
    flag: "B",
    gui: "useInc",
    default: false,
    help: "adds it, towards the detector",
  }),
  incoherentScattering: real({ ...COEFFICIENT, ...BACKGROUND, flag: "X", gui: "muInc" }),
  signalShare: real({ ...BACKGROUND, flag: "S", gui: "detN", min: 0, default: 1, help: "of the detector; scales it" }),
  detectorDistance: real({ ...DISTANCE, ...BACKGROUND, flag: "d", gui: "detD", help: "along the reflected beam" }),
  detectorWidth: real({ ...DISTANCE, ...BACKGROUND, flag: "p", gui: "detW" }),
  detectorHeight: real({ ...DISTANCE, ...BACKGROUND, flag: "t", gui: "detH" }),
};

export function readSlab(source: SourceFile): Given<typeof slabParameters> {
  const rows = new RowReader(source);
  return {
    ...rows.named("x", "y", "z"),
    ...rows.named("thickness", "width", "length"),
    ...(rows.hasUserFrame() && {
      ...rows.named("exitTurn"),
      ...rows.named("exitTilt"),
      ...rows.named("exitX", "exitY", "exitZ"),
    }),
  };
}
