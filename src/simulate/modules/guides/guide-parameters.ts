import {
  choice,
  inputFile,
  integer,
  real,
  text,
  toggle,
  type ForeignFlag,
  type Values,
} from "../../engine/parameters.ts";
import { ANY_COLOUR, DISTANCE } from "../common.ts";
import { gasParameters } from "../gas.ts";
import { MAX_PIECES } from "./profiles.ts";
import { MAX_M } from "./reflectivity.ts";

const OPENING = { unit: "cm", above: 0, optional: true } as const;
const FOCUS = { unit: "cm", min: 0, optional: true, help: "of an ellipse, beyond the exit" } as const;
const WALL_M = { min: 0, max: MAX_M, optional: true, group: "Walls" } as const;
const WALL_FILE = { optional: true, group: "Walls" } as const;
const FLAWS = { group: "Imperfections" } as const;
const SHAPE_LABELS = { "from file": 5, "curved+linear": 6 };
const PROFILES = { constant: 0, linear: 1, parabolic: 3, elliptic: 4, file: 5 } as const;

export const guideParameters = {
  horizontal: choice({
    flag: "Y",
    gui: "keyshape_y",
    guiLabels: SHAPE_LABELS,
    options: { ...PROFILES, curved: 2, "curved-linear": 6 },
    optional: true,
    help: "shape; by default constant, linear or curved, as the sizes and the radius say",
  }),
  vertical: choice({
    flag: "Z",
    gui: "keyshape_z",
    guiLabels: SHAPE_LABELS,
    options: PROFILES,
    optional: true,
    help: "shape",
  }),
  width: real({ flag: "w", gui: "enter_width", ...OPENING, help: "at the entrance" }),
  height: real({ flag: "h", gui: "enter_height", ...OPENING, help: "at the entrance" }),
  exitWidth: real({ flag: "W", gui: "exit_width", ...OPENING, help: "by default that of the entrance" }),
  exitHeight: real({ flag: "H", gui: "exit_height", ...OPENING }),
  length: real({ unit: "cm", min: 0, optional: true, help: "of the whole guide, instead of pieceLength" }),
  pieceLength: real({ flag: "p", gui: "len_guide_piece", unit: "cm", min: 0, optional: true }),
  pieces: integer({ flag: "N", gui: "number_pieces", min: 1, max: MAX_PIECES, default: 1, help: "which are straight" }),
  radius: real({ flag: "R", gui: "rad_curve", unit: "m", default: 0, help: "of a curve; positive to the left" }),
  focusY: real({ flag: "f", gui: "h_focus_pnt", ...FOCUS }),
  focusZ: real({ flag: "F", gui: "v_focus_pnt", ...FOCUS }),
  shapeFile: text({
    flag: "S",
    gui: "shape_file",
    optional: true,
    help: "read for the shape `file`, otherwise written",
  }),
  m: real({ min: 0, max: MAX_M, optional: true, help: "of every wall that has no coating of its own" }),
  mLeft: real({ flag: "L", gui: "lrefl_m", ...WALL_M }),
  mRight: real({ flag: "Q", gui: "rrefl_m", ...WALL_M }),
  mTopBottom: real({ flag: "G", gui: "tbrefl_m", ...WALL_M }),
  leftFile: inputFile({ flag: "i", gui: "lrefl_filename", ...WALL_FILE, help: "of reflectivities" }),
  rightFile: inputFile({ flag: "I", gui: "rrefl_filename", ...WALL_FILE }),
  topFile: inputFile({ flag: "j", gui: "tbrefl_filename", ...WALL_FILE }),
  bottomFile: inputFile({ flag: "J", gui: "brefl_filename", ...WALL_FILE, help: "by default that of the top" }),
  extraWallAngle: real({
    flag: "n",
    gui: "addplane",
    unit: "°",
    min: -90,
    max: 90,
    default: 0,
    help: "by which copies of the top and bottom (if negative, of the sides) are turned; 45 gives an octagon",
    group: "Walls",
  }),
  channels: integer({
    flag: "b",
    gui: "num_channels",
    min: 0,
    max: 10_000,
    default: 1,
    help: "side by side",
    group: "Channels",
  }),
  blade: real({ flag: "s", gui: "spacer_width", ...DISTANCE, help: "thickness", group: "Channels" }),
  waviness: real({ flag: "r", gui: "waviness", unit: "°", min: 0, max: 10, default: 0, ...FLAWS }),
  wavinessShape: choice({
    flag: "q",
    gui: "wavi_dis",
    options: { rectangular: [1, 0], Gaussian: 2 },
    default: "rectangular",
    help: "makes the waviness the greatest tilt, or its rms",
    ...FLAWS,
  }),
  abutment: toggle({ flag: "a", gui: "keyabut", default: false, help: "loses rays that hit near a joint", ...FLAWS }),
  abutmentLength: real({ flag: "l", gui: "abutlen", ...DISTANCE, help: "around a joint; 0 for 0.5 cm", ...FLAWS }),
  ...gasParameters("gd"),
  colour: integer({
    flag: "g",
    gui: "eval_colour",
    ...ANY_COLOUR,
    help: "to treat; others pass untouched",
    group: "Colour",
  }),
  addToColour: integer({
    flag: "A",
    gui: "addtocolor",
    min: -100,
    max: 100,
    default: 0,
    help: "at each reflection on top or bottom, and a hundred times as much on the sides",
    group: "Colour",
  }),
};

export type Guide = Values<typeof guideParameters>;

export const guideForeignFlags: readonly ForeignFlag[] = [
  { flag: "o", gui: "reflparam_filename", feature: "a list of reflections", neutral: [""] },
  { flag: "P", gui: "reflplot_filename", feature: "a plot of reflections", neutral: [""] },
  { flag: "z", gui: "mcpl_filename", feature: "a file of absorption events", neutral: [""] },
  ...Array.from("OveEcCdDBtTVkxXKuU", (flag) => ({ flag, feature: "a list of reflections", neutral: "any" as const })),
];
