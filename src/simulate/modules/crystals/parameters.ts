/** The parameters of the two crystal modules, and the file that both read. */
import type { SourceFile } from "../../../text/decode.ts";
import { choice, inputFile, integer, onForms, real, text, toggle } from "../../engine/parameters.ts";
import type { Given, Values } from "../../engine/parameters.ts";
import { ANGLE, DISTANCE, POSITION, SIZE } from "../common.ts";
import { exitParameters, FRAME_CHOICE } from "../exit-frame.ts";
import { RowReader } from "../samples/sample-file.ts";
import { REPEATS } from "../samples/scattering.ts";

export const MAX_ELEMENTS = 100_000;

const whenComputed = (variable: string): Record<string, string> => onForms(variable, "ma_focus", "ma_focus_new");
const COUNT = { min: 1, max: MAX_ELEMENTS, default: 1, group: "Array" } as const;
const ARRAY_LENGTH = { ...DISTANCE, group: "Array" } as const;
const ARRAY_ANGLE = { ...ANGLE, min: -90, max: 90, group: "Array" } as const;
const MOSAIC = { unit: "°", min: 0, max: 20 } as const;

export const crystalParameters = {
  file: inputFile({ flag: "P", gui: "parfile", optional: true, help: "with position, angles, size, planes and frame" }),
  x: real({ ...POSITION, flag: "x", help: "of the centre" }),
  y: real({ ...POSITION, flag: "y" }),
  z: real({ ...POSITION, flag: "z" }),
  wavelength: real({ unit: "Å", above: 0, optional: true, help: "to reflect; sets `turn`" }),
  side: choice({ options: { left: "left", right: "right" }, default: "left", help: "to which `wavelength` is sent" }),
  turn: real({ flag: "e", unit: "°", optional: true, help: "of the surface's normal about z; 0 is backscattering" }),
  tilt: real({ ...ANGLE, flag: "E", help: "of that normal towards z" }),
  braggTurn: real({ flag: "l", unit: "°", optional: true, help: "of the reflecting planes, if not as the surface" }),
  braggTilt: real({ flag: "L", unit: "°", optional: true }),
  thickness: real({ ...SIZE, flag: "i", default: 0.2, help: "of one element" }),
  width: real({ ...SIZE, flag: "j" }),
  height: real({ ...SIZE, flag: "k" }),
  dSpacing: real({ flag: "S", unit: "Å", above: 0 }),
  order: integer({ flag: "N", min: -1, max: 100, default: 1, help: "of reflection; −1 for all" }),
  mosaic: real({ ...MOSAIC, flag: "m", gui: "shoriz", help: "horizontal FWHM; at least 0.001° is used" }),
  verticalMosaic: real({ ...MOSAIC, flag: "M", gui: "svert", optional: true, help: "if it differs" }),
  dSpread: real({ flag: "D", gui: "dspread", min: 0, max: 0.5, default: 0, help: "FWHM of Δd/d" }),
  dShape: choice({ flag: "d", gui: "dist", options: { lorentzian: 1, gaussian: 2 }, default: "gaussian" }),
  reflectivity: real({ flag: "R", gui: "refl", above: 0, default: 1, help: "at the peak of the rocking curve" }),
  repeats: integer({ ...REPEATS, gui: "reprate", help: "reflected rays from each ray" }),

  elements: choice({
    flag: "O",
    options: { single: 1, array: 2, file: 3 },
    optional: true,
    group: "Array",
    help: "by default an array as soon as there is more than one row, column or layer",
  }),
  focusFile: text({
    flag: "G",
    gui: onForms("focus_file", "ma_focus", "ma_focus_new", "ma_focus_dat", "ma_focus_dat_new"),
    optional: true,
    group: "Array",
    help: "read if the elements come from a file, and written for an array",
  }),
  focusing: choice({
    flag: "g",
    gui: whenComputed("fopt"),
    guiLabels: {
      "no focusing": 0,
      "constant lambda": 1,
      spherical: 2,
      "vert. cylinder": 3,
      "double focusing": 4,
      "double focussing": 4,
    },
    options: { none: 0, wavelength: 1, sphere: 2, cylinder: 3, double: 4 },
    default: "double",
    group: "Array",
  }),
  columns: integer({ ...COUNT, flag: "H", gui: whenComputed("cehnum") }),
  rows: integer({ ...COUNT, flag: "V", gui: whenComputed("cevnum") }),
  radius: real({ ...ARRAY_LENGTH, flag: "r", gui: whenComputed("cradius"), help: "of vertical curvature; 0 is flat" }),
  horizontalRadius: real({ ...ARRAY_LENGTH, flag: "s", gui: whenComputed("chradius"), help: "for double focusing" }),
  firstRow: real({
    flag: "a",
    gui: whenComputed("cangle"),
    unit: "°",
    min: -90,
    max: 90,
    optional: true,
    group: "Array",
    help: "elevation of the lowest row from the centre of curvature; by default the rows are centred",
  }),
  columnGap: real({ ...ARRAY_LENGTH, flag: "h", gui: whenComputed("gaphor") }),
  rowGap: real({ ...ARRAY_LENGTH, flag: "v", gui: whenComputed("gapvert") }),
  turnError: real({ ...ARRAY_ANGLE, flag: "t", gui: whenComputed("devhor"), help: "full range of misalignment" }),
  tiltError: real({ ...ARRAY_ANGLE, flag: "T", gui: whenComputed("devvert") }),

  frame: { ...FRAME_CHOICE, flag: "F" },
  ...exitParameters("WYZuU"),
};

const inStack = (variable: string): Record<string, string> => onForms(variable, "ma_focus_new");
const ATTENUATION = { unit: "1/cm", min: 0, default: 0, group: "Transmission" } as const;
const MOTION = { default: 0, group: "Motion" } as const;

/** What only the newer module has. */
export const monochromatorParameters = {
  ...crystalParameters,
  layers: integer({ ...COUNT, max: 100, flag: "I", gui: inStack("celnum") }),
  layerSpacing: real({ ...ARRAY_LENGTH, flag: "o", gui: inStack("spclayer"), help: "from centre to centre" }),
  layerFan: real({ ...ARRAY_ANGLE, flag: "J", gui: inStack("decllayer"), help: "added turn of the last layer" }),
  transmit: toggle({
    flag: "B",
    gui: "trns",
    guiLabels: { blocked: 0, treated: 1 },
    default: false,
    group: "Transmission",
    help: "also lets go on what is not reflected",
  }),
  scattering: real({ ...ATTENUATION, flag: "c", gui: "mo_scat" }),
  absorption: real({ ...ATTENUATION, flag: "C", gui: "mo_abs", help: "at 1.798 Å" }),
  motion: choice({
    flag: "b",
    gui: "mo_move",
    guiLabels: {
      "no movement": 0,
      "rotation vert. axis": 1,
      "rotation hor. axis (PST)": 2,
      "oscillation (Doppler)": 3,
    },
    options: { none: 0, rotation: 1, pst: 2, doppler: 3 },
    default: "none",
    group: "Motion",
  }),
  frequency: real({ ...MOTION, flag: "f", gui: "mo_freq", unit: "Hz", min: -1e4, max: 1e4 }),
  phase: real({ ...MOTION, flag: "p", gui: "mo_phas", unit: "°", help: "at time 0" }),
  randomTime: toggle({
    flag: "K",
    gui: "mo_rndt",
    default: false,
    group: "Motion",
    help: "replaces each ray's time by one within a period, for a steady source",
  }),
  amplitude: real({ ...MOTION, flag: "Q", gui: "mo_ampl", unit: "cm", help: "of the Doppler drive" }),
  sectors: integer({ ...MOTION, flag: "n", gui: "mo_nwnd", min: 0, max: 1000, help: "of the PST that hold crystals" }),
  sectorWidth: real({ ...MOTION, flag: "q", gui: "mo_wdth", unit: "°", min: 0, max: 360 }),
  axleDistance: real({ ...MOTION, flag: "w", gui: "mo_rad", unit: "cm", help: "of the PST, below the centre" }),
};
export type CrystalValues = Values<typeof monochromatorParameters>;

/** The two ranges are those of the older module; see `legacyPeak`. */
export function readCrystalFile(
  source: SourceFile,
): Given<typeof crystalParameters> & { mosaicRange: number; dRange: number } {
  const rows = new RowReader(source);
  return {
    ...rows.named("x", "y", "z"),
    ...rows.named("turn", "tilt"),
    ...rows.named("braggTurn", "braggTilt"),
    ...rows.named("thickness", "width", "height"),
    ...rows.named("dSpacing", "order"),
    ...rows.named("mosaicRange", "dRange"),
    ...(rows.hasUserFrame() && { ...rows.named("exitX", "exitY", "exitZ"), ...rows.named("exitTurn", "exitTilt") }),
  };
}
