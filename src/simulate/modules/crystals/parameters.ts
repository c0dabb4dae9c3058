/** The parameters that the two crystal modules share. */
import { allOf, anyOf, unlessIs, whenIs, whenSet, type Applicability } from "../../engine/applicability.ts";
import { choice, inputFile, integer, onForms, real, text } from "../../engine/parameters.ts";
import { ANGLE, DISTANCE, POSITION, SIZE } from "../common.ts";
import { exitParameters, FRAME_CHOICE } from "../exit-frame.ts";
import { D_SPREAD, DEVICE_SIZE, MOSAIC_SPREAD, SPACING, WAVELENGTH } from "../samples/plausible.ts";
import { REPEATS } from "../samples/scattering.ts";

export const MAX_ELEMENTS = 100_000;

const whenComputed = (variable: string): Record<string, string> => onForms(variable, "ma_focus", "ma_focus_new");
/** Without `elements`, more than one row, column or layer makes an array. */
export const IN_ARRAY: Applicability = {
  wording: "the elements are a computed array",
  holds: ({ elements, layers = 1, columns, rows }) =>
    elements === undefined ? [layers, columns, rows].some((count) => count !== 1) : elements === "array",
};
export const withSeveral = (name: string): Applicability => allOf(IN_ARRAY, unlessIs(name, 1));
const ARRAY = { group: "Array", applies: IN_ARRAY } as const;
export const COUNT = { min: 1, max: MAX_ELEMENTS, default: 1, ...ARRAY } as const;
export const ARRAY_LENGTH = { ...DISTANCE, ...ARRAY } as const;
export const ARRAY_ANGLE = { ...ANGLE, min: -90, max: 90, ...ARRAY, plausible: { ...MOSAIC_SPREAD, max: 5 } } as const;
const MOSAIC = { unit: "°", min: 0, max: 20, plausible: MOSAIC_SPREAD } as const;
const RADIUS = { min: 15, hint: "is it in metres, not in cm?" } as const;
const ELEMENT_SIZE = { ...DEVICE_SIZE, min: 0.25, max: 300 } as const;

export const crystalParameters = {
  file: inputFile({
    flag: "P",
    gui: "parfile",
    optional: true,
    group: "VITESS file",
    help: "VITESS parameter file with the position, angles, size, planes and output frame.",
  }),
  x: real({
    ...POSITION,
    flag: "x",
    help: "Distance along the beam from the previous module to the centre of the crystal.",
  }),
  y: real({ ...POSITION, flag: "y", group: "Placement", help: "Offset of the crystal's centre to the left." }),
  z: real({ ...POSITION, flag: "z", group: "Placement", help: "Offset of the crystal's centre upwards." }),
  wavelength: real({
    unit: "Å",
    above: 0,
    optional: true,
    plausible: WAVELENGTH,
    help: "Wavelength to reflect, from which the crystal's turn follows.",
  }),
  side: choice({
    options: { left: "left", right: "right" },
    default: "left",
    applies: whenSet("wavelength"),
    help: "Side to which `wavelength` is reflected.",
  }),
  turn: real({
    flag: "e",
    unit: "°",
    optional: true,
    help: "Turn of the surface's normal about z, in place of `wavelength`; 0 is backscattering.",
  }),
  tilt: real({ ...ANGLE, flag: "E", group: "Placement", help: "Tilt of the surface's normal towards z." }),
  braggTurn: real({
    flag: "l",
    unit: "°",
    optional: true,
    group: "Placement",
    help: "Turn of the reflecting planes' normal about z, if not that of the surface.",
  }),
  braggTilt: real({
    flag: "L",
    unit: "°",
    optional: true,
    group: "Placement",
    help: "Tilt of the reflecting planes' normal towards z, if not that of the surface.",
  }),
  thickness: real({
    ...SIZE,
    flag: "i",
    default: 0.2,
    plausible: { max: 5, hint: "is it in millimetres, not in cm?" },
    help: "Thickness of one element.",
  }),
  width: real({ ...SIZE, flag: "j", plausible: ELEMENT_SIZE, help: "Width of one element." }),
  height: real({ ...SIZE, flag: "k", plausible: ELEMENT_SIZE, help: "Height of one element." }),
  dSpacing: real({
    flag: "S",
    unit: "Å",
    above: 0,
    plausible: { ...SPACING, min: 0.45 },
    help: "Spacing of the reflecting planes.",
  }),
  order: integer({
    flag: "N",
    min: -1,
    max: 100,
    default: 1,
    help: "Order of the reflection; −1 stands for all orders.",
  }),
  mosaic: real({
    ...MOSAIC,
    flag: "m",
    gui: "shoriz",
    help: "Horizontal full width at half maximum of the mosaic; at least 0.001° is used.",
  }),
  verticalMosaic: real({
    ...MOSAIC,
    flag: "M",
    gui: "svert",
    optional: true,
    group: "Rocking curve",
    help: "Vertical full width at half maximum of the mosaic, if it differs from the horizontal one.",
  }),
  dSpread: real({
    flag: "D",
    gui: "dspread",
    min: 0,
    max: 0.5,
    default: 0,
    group: "Rocking curve",
    plausible: D_SPREAD,
    help: "Full width at half maximum of the spread of Δd/d.",
  }),
  dShape: choice({
    flag: "d",
    gui: "dist",
    options: { lorentzian: 1, gaussian: 2 },
    default: "gaussian",
    group: "Rocking curve",
    applies: whenSet("dSpread"),
    help: "Shape of the spread of Δd/d.",
  }),
  reflectivity: real({
    flag: "R",
    gui: "refl",
    above: 0,
    default: 1,
    help: "Reflectivity at the peak of the rocking curve, as a fraction.",
  }),
  repeats: integer({
    ...REPEATS,
    gui: "reprate",
    help: "Number of reflected rays that are made from each incident ray.",
  }),

  elements: choice({
    flag: "O",
    options: { single: 1, array: 2, file: 3 },
    optional: true,
    group: "Array",
    help: "Whether there is one element, a computed array or one from a file; by default an array if there is more than one row, column or layer.",
  }),
  focusFile: text({
    flag: "G",
    gui: onForms("focus_file", "ma_focus", "ma_focus_new", "ma_focus_dat", "ma_focus_dat_new"),
    optional: true,
    group: "Array",
    applies: anyOf(IN_ARRAY, whenIs("elements", "file")),
    help: "File of the elements, which is read if they come from a file and written for a computed array.",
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
    applies: IN_ARRAY,
    help: "Surface on which the elements of an array stand, and how they are turned.",
  }),
  columns: integer({ ...COUNT, flag: "H", gui: whenComputed("cehnum"), help: "Number of elements side by side." }),
  rows: integer({ ...COUNT, flag: "V", gui: whenComputed("cevnum"), help: "Number of elements one above the other." }),
  radius: real({
    ...ARRAY_LENGTH,
    flag: "r",
    gui: whenComputed("cradius"),
    min: undefined,
    applies: allOf(IN_ARRAY, unlessIs("focusing", "none")),
    plausible: RADIUS,
    help: "Radius of the vertical curvature; 0 is flat, and for double focusing a negative one is convex.",
  }),
  horizontalRadius: real({
    ...ARRAY_LENGTH,
    flag: "s",
    gui: whenComputed("chradius"),
    applies: allOf(withSeveral("columns"), whenIs("focusing", "double")),
    min: undefined,
    plausible: RADIUS,
    help: "Radius of the horizontal curvature for double focusing; 0 is flat, and a negative one is convex.",
  }),
  firstRow: real({
    flag: "a",
    gui: whenComputed("cangle"),
    unit: "°",
    min: -90,
    max: 90,
    optional: true,
    group: "Array",
    applies: allOf(IN_ARRAY, unlessIs("focusing", "none", "double")),
    help: "Elevation of the lowest row, seen from the centre of curvature; by default the rows are centred.",
  }),
  columnGap: real({
    ...ARRAY_LENGTH,
    flag: "h",
    gui: whenComputed("gaphor"),
    applies: withSeveral("columns"),
    help: "Gap between neighbouring columns.",
  }),
  rowGap: real({
    ...ARRAY_LENGTH,
    flag: "v",
    gui: whenComputed("gapvert"),
    applies: withSeveral("rows"),
    help: "Gap between neighbouring rows.",
  }),
  turnError: real({
    ...ARRAY_ANGLE,
    flag: "t",
    gui: whenComputed("devhor"),
    help: "Full range of the random errors in the elements' turns.",
  }),
  tiltError: real({
    ...ARRAY_ANGLE,
    flag: "T",
    gui: whenComputed("devvert"),
    help: "Full range of the random errors in the elements' tilts.",
  }),

  frame: { ...FRAME_CHOICE, flag: "F" },
  ...exitParameters("WYZuU"),
};
