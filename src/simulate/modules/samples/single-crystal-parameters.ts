import type { SourceFile } from "../../../text/decode.ts";
import { unlessSet, whenSet } from "../../engine/applicability.ts";
import { choice, inputFile, integer, real, table, text, toggle, type Given } from "../../engine/parameters.ts";
import { ANGLE } from "../common.ts";
import { flaggedBodyParameters, readShape } from "./flagged-body.ts";
import { windowParameters } from "./focusing.ts";
import { ABSORPTION, D_SPREAD, MOSAIC_SPREAD, SCATTERING, SPACING } from "./plausible.ts";
import { RowReader } from "./sample-file.ts";
import {
  COLUMN,
  MAX_TABLE_ROWS,
  strengthColumnParameters,
  strengthFactorParameters,
  WITH_CRYSTAL_FILE,
} from "./structure-file.ts";
import { REPEATS } from "./scattering.ts";

const COMPONENT = {
  unit: "1/Å",
  optional: true,
  group: "Reciprocal lattice",
  plausible: { max: 4, hint: "is it in 1/nm, or an edge of the cell, not in 1/Å?" },
} as const;
const INDEX = { min: -1e4, max: 1e4 } as const;
const UNFLAGGED = { flag: undefined, group: "Incoherent scattering" } as const;

// prettier-ignore
export const RECIPROCAL_NAMES = [["ax", "ay", "az"], ["bx", "by", "bz"], ["cx", "cy", "cz"]] as const;
// prettier-ignore
export const COLUMN_NAMES = ["hColumn", "kColumn", "lColumn", "fColumn", "f2Column", "debyeWallerColumn", "f2Scale"] as const;

export const singleCrystalParameters = {
  file: inputFile({
    flag: "P",
    gui: "parfile",
    optional: true,
    group: "VITESS file",
    help: "VITESS parameter file with the lattice, orientation, body and output frame.",
  }),
  structure: inputFile({
    flag: "S",
    gui: "sfactfile",
    optional: true,
    help: "A `.cif` or `.lpi` file of the crystal, or a table of its reflections.",
  }),
  reflections: table({
    columns: {
      h: real({ ...INDEX, help: "Miller index h." }),
      k: real({ ...INDEX, help: "Miller index k." }),
      l: real({ ...INDEX, help: "Miller index l." }),
      f2: real({ min: 0, help: "Squared structure factor |F|², in barn." }),
    },
    maxRows: MAX_TABLE_ROWS,
    optional: true,
    help: "Reflections of the crystal, in place of a structure file.",
  }),
  ...flaggedBodyParameters,
  u: text({ optional: true, help: "Reflection that lies along x before the crystal is turned, such as `1 1 0`." }),
  v: text({
    optional: true,
    help: "A second reflection that is horizontal before the crystal is turned, on the left.",
  }),
  phi: real({ ...ANGLE, flag: "p", help: "First turn of the crystal, clockwise about z." }),
  chi: real({ ...ANGLE, flag: "q", help: "Second turn of the crystal, clockwise about x." }),
  omega: real({ ...ANGLE, flag: "O", help: "Third turn of the crystal, clockwise about z." }),
  dSpread: real({
    flag: "d",
    gui: "spread",
    above: 0,
    max: 0.5,
    default: 1e-3,
    group: "Peak shape",
    plausible: D_SPREAD,
    help: "Full width at half maximum of the spread of Δd/d.",
  }),
  dShape: choice({
    flag: "o",
    gui: "spac",
    options: { lorentzian: 1, gaussian: 2 },
    default: "gaussian",
    group: "Peak shape",
    help: "Shape of the spread of Δd/d.",
  }),
  mosaic: real({
    unit: "°",
    min: 0,
    max: 10,
    default: 0,
    plausible: MOSAIC_SPREAD,
    help: "Full width at half maximum of the mosaic.",
  }),
  extinction: toggle({
    default: true,
    group: "Peak shape",
    applies: unlessSet("normalisation"),
    help: "Whether secondary extinction keeps the reflectivity below 1.",
  }),
  normalisation: real({
    flag: "N",
    above: 0,
    optional: true,
    group: "Peak shape",
    help: "VITESS's arbitrary scale of the intensities, in place of the absolute one and of extinction.",
  }),
  absorption: real({
    flag: "m",
    unit: "1/(cm Å)",
    min: 0,
    optional: true,
    group: "Attenuation",
    plausible: ABSORPTION,
    help: "Absorption coefficient for each Å of wavelength; by default that of the structure file, or 0.",
  }),
  minSpacing: real({
    unit: "Å",
    above: 0,
    optional: true,
    group: "Sampling",
    applies: WITH_CRYSTAL_FILE,
    plausible: { min: 0.2, hint: SPACING.hint },
    help: "Smallest spacing of the reflections computed from a crystal; by default as the wavelengths need, but at least 0.4 Å.",
  }),
  mark: toggle({
    flag: "c",
    gui: "mnbrid",
    default: false,
    group: "Sampling",
    help: "Whether each ray takes the number of its reflection as its colour.",
  }),
  repeats: integer({ ...REPEATS, flag: undefined }),
  exitTurn: real({ ...ANGLE, flag: "u", group: "Output frame", help: "Turn of the output frame about z." }),
  exitTilt: real({
    ...ANGLE,
    flag: "v",
    group: "Output frame",
    help: "Tilt of the output frame's x axis towards z, after its turn.",
  }),

  incoherent: toggle({
    ...UNFLAGGED,
    default: false,
    help: "Whether incoherently scattered rays are made too, about the output frame's x axis.",
  }),
  incoherentScattering: real({
    ...UNFLAGGED,
    unit: "1/cm",
    min: 0,
    optional: true,
    plausible: SCATTERING,
    help: "Macroscopic incoherent cross section; by default that of the structure file, or 0.",
  }),
  turnRange: { ...windowParameters.turnRange, ...UNFLAGGED, applies: whenSet("incoherent") },
  tiltRange: { ...windowParameters.tiltRange, ...UNFLAGGED, applies: whenSet("incoherent") },

  ax: real({
    ...COMPONENT,
    flag: "A",
    help: "The x component of a*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  ay: real({
    ...COMPONENT,
    flag: "B",
    help: "The y component of a*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  az: real({
    ...COMPONENT,
    flag: "C",
    help: "The z component of a*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  bx: real({
    ...COMPONENT,
    flag: "T",
    help: "The x component of b*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  by: real({
    ...COMPONENT,
    flag: "U",
    help: "The y component of b*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  bz: real({
    ...COMPONENT,
    flag: "V",
    help: "The z component of b*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  cx: real({
    ...COMPONENT,
    flag: "X",
    help: "The x component of c*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  cy: real({
    ...COMPONENT,
    flag: "Y",
    help: "The y component of c*, with 2π, in the body's frame; a file with a cell needs none.",
  }),
  cz: real({
    ...COMPONENT,
    flag: "Z",
    help: "The z component of c*, with 2π, in the body's frame; a file with a cell needs none.",
  }),

  hColumn: integer({ ...COLUMN, flag: "H", help: "Column of the table that holds the index h, counted from 1." }),
  kColumn: integer({ ...COLUMN, flag: "K", help: "Column of the table that holds the index k, counted from 1." }),
  lColumn: integer({ ...COLUMN, flag: "L", help: "Column of the table that holds the index l, counted from 1." }),
  ...strengthColumnParameters,
  ...strengthFactorParameters,
};

export function readSingleCrystal(source: SourceFile): Given<typeof singleCrystalParameters> {
  const rows = new RowReader(source);
  return {
    ...Object.assign({}, ...RECIPROCAL_NAMES.map((names) => rows.named(...names))),
    ...rows.named("normalisation", "absorption"),
    ...rows.named("x", "y", "z"),
    ...rows.named("phi", "chi", "omega"),
    ...readShape(rows),
    ...rows.named("exitTurn", "exitTilt"),
    ...(rows.remaining > 0 && rows.named(...COLUMN_NAMES)),
  };
}
