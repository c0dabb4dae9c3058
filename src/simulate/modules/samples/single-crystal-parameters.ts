import type { SourceFile } from "../../../text/decode.ts";
import { choice, inputFile, integer, real, table, text, toggle, type Given } from "../../engine/parameters.ts";
import { ANGLE } from "../common.ts";
import { flaggedBodyParameters, readShape } from "./flagged-body.ts";
import { windowParameters } from "./focusing.ts";
import { RowReader } from "./sample-file.ts";
import { COLUMN, MAX_TABLE_ROWS } from "./structure-file.ts";
import { REPEATS } from "./scattering.ts";

const COMPONENT = { unit: "1/Å", optional: true, group: "Reciprocal lattice" } as const;
const INDEX = real({ min: -1e4, max: 1e4 });
const UNFLAGGED = { flag: undefined, group: "Incoherent scattering" } as const;

// prettier-ignore
export const RECIPROCAL_NAMES = [["ax", "ay", "az"], ["bx", "by", "bz"], ["cx", "cy", "cz"]] as const;
// prettier-ignore
export const COLUMN_NAMES = ["hColumn", "kColumn", "lColumn", "fColumn", "f2Column", "debyeWallerColumn", "f2Scale"] as const;

export const singleCrystalParameters = {
  file: inputFile({ flag: "P", gui: "parfile", optional: true, help: "with lattice, orientation, body and frame" }),
  structure: inputFile({ flag: "S", gui: "sfactfile", optional: true, help: "a .cif or .lpi file, or a table" }),
  reflections: table({
    columns: { h: INDEX, k: INDEX, l: INDEX, f2: real({ min: 0, help: "|F|² in barn" }) },
    maxRows: MAX_TABLE_ROWS,
    optional: true,
    help: "in place of a structure file",
  }),
  ...flaggedBodyParameters,
  u: text({ optional: true, help: "reflection that lies along x before the crystal is turned, such as `1 1 0`" }),
  v: text({ optional: true, help: "another that is horizontal then, on the left" }),
  phi: real({ ...ANGLE, flag: "p", help: "first turn, clockwise about z" }),
  chi: real({ ...ANGLE, flag: "q", help: "second, clockwise about x" }),
  omega: real({ ...ANGLE, flag: "O", help: "third, clockwise about z" }),
  dSpread: real({ flag: "d", gui: "spread", above: 0, max: 0.5, default: 1e-3, help: "FWHM of Δd/d" }),
  dShape: choice({ flag: "o", gui: "spac", options: { lorentzian: 1, gaussian: 2 }, default: "gaussian" }),
  mosaic: real({ unit: "°", min: 0, max: 10, default: 0, help: "FWHM" }),
  extinction: toggle({ default: true, help: "keeps the reflectivity below 1; not with `normalisation`" }),
  normalisation: real({
    flag: "N",
    above: 0,
    optional: true,
    help: "VITESS's arbitrary scale in place of the absolute",
  }),
  absorption: real({ flag: "m", unit: "1/(cm Å)", min: 0, optional: true, help: "by default the crystal's, or 0" }),
  minSpacing: real({
    unit: "Å",
    above: 0,
    optional: true,
    help: "of a CIF's reflections; by default as needed, from 0.4",
  }),
  mark: toggle({ flag: "c", gui: "mnbrid", default: false, help: "colours rays by the number of their reflection" }),
  repeats: integer({ ...REPEATS, flag: undefined }),
  exitTurn: real({ ...ANGLE, flag: "u", help: "of the output frame about z" }),
  exitTilt: real({ ...ANGLE, flag: "v", help: "of its x axis towards z, after that" }),

  incoherent: toggle({ ...UNFLAGGED, default: false, help: "adds it, about the output frame's x axis" }),
  incoherentScattering: real({ ...UNFLAGGED, unit: "1/cm", min: 0, optional: true, help: "by default the crystal's" }),
  turnRange: { ...windowParameters.turnRange, ...UNFLAGGED },
  tiltRange: { ...windowParameters.tiltRange, ...UNFLAGGED },

  ax: real({ ...COMPONENT, flag: "A", help: "of a*, with 2π, in the body's frame; a CIF needs none" }),
  ay: real({ ...COMPONENT, flag: "B" }),
  az: real({ ...COMPONENT, flag: "C" }),
  bx: real({ ...COMPONENT, flag: "T" }),
  by: real({ ...COMPONENT, flag: "U" }),
  bz: real({ ...COMPONENT, flag: "V" }),
  cx: real({ ...COMPONENT, flag: "X" }),
  cy: real({ ...COMPONENT, flag: "Y" }),
  cz: real({ ...COMPONENT, flag: "Z" }),

  hColumn: integer({ ...COLUMN, flag: "H" }),
  kColumn: integer({ ...COLUMN, flag: "K" }),
  lColumn: integer({ ...COLUMN, flag: "L" }),
  fColumn: integer({ ...COLUMN, flag: "F" }),
  f2Column: integer({ ...COLUMN, flag: "Q" }),
  debyeWallerColumn: integer({ ...COLUMN, flag: "W" }),
  f2Scale: real({ flag: "f", min: 0, default: 1, group: COLUMN.group, help: "that takes |F|² to barn" }),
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
