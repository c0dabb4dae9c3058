import { allOf, anyOf, unlessIs, unlessSet, whenIs, whenSet } from "../../engine/applicability.ts";
import { choice, integer, real, text, toggle, type Values } from "../../engine/parameters.ts";
import { ANY_COLOUR, DISTANCE } from "../common.ts";
import { gasParameters } from "../gas.ts";
import { BLADE, COATING_M, GUIDE_OPENING, usualCm, usualMetres, WAVINESS } from "../optics-ranges.ts";
import { mirrorFormulaParameters } from "./coatings.ts";
import { eventParameters } from "./event-parameters.ts";
import { MAX_PIECES } from "./profiles.ts";
import { MAX_M } from "./reflectivity.ts";
import { WALL_M, wallFileParameters } from "./wall-parameters.ts";

const OPENING = { unit: "cm", above: 0, optional: true, ...GUIDE_OPENING } as const;
const FOCUS = { unit: "cm", min: 0, optional: true, group: "Shape", ...usualCm(5, 30_000) } as const;
const FLAWS = { group: "Imperfections" } as const;
const CHAMFER = { ...DISTANCE, ...FLAWS, ...usualCm(0, 1) } as const;
const HAS_NO_SHAPE_FILE = allOf(unlessIs("horizontal", "file"), unlessIs("vertical", "file"));
/** A shape file may hold m values of its own. */
const HAS_M_VALUES = anyOf(
  unlessSet("leftFile"),
  unlessSet("rightFile"),
  unlessSet("topFile"),
  whenSet("shapeFile", "mBottom"),
);
const SHAPE_LABELS = { "from file": 5, "curved+linear": 6 };
const PROFILES = { constant: 0, linear: 1, parabolic: 3, elliptic: 4, file: 5 } as const;

export const guideParameters = {
  width: real({
    flag: "w",
    gui: "enter_width",
    ...OPENING,
    help: "Inner width at the entrance.",
    applies: unlessIs("horizontal", "file"),
  }),
  height: real({
    flag: "h",
    gui: "enter_height",
    ...OPENING,
    help: "Inner height at the entrance.",
    applies: unlessIs("vertical", "file"),
  }),
  length: real({
    unit: "cm",
    min: 0,
    optional: true,
    help: "Length of the whole guide. Give this or pieceLength.",
    applies: HAS_NO_SHAPE_FILE,
    ...usualCm(20, 30_000),
  }),
  m: real({
    min: 0,
    max: MAX_M,
    optional: true,
    help: "The m value of every wall that has no coating of its own.",
    ...COATING_M,
    applies: anyOf(
      unlessSet("mLeft", "leftFile"),
      unlessSet("mRight", "rightFile"),
      unlessSet("mTopBottom", "topFile"),
    ),
  }),
  exitWidth: real({
    flag: "W",
    gui: "exit_width",
    ...OPENING,
    help: "Inner width at the exit. By default it is that of the entrance.",
    applies: unlessIs("horizontal", "file"),
  }),
  exitHeight: real({
    flag: "H",
    gui: "exit_height",
    ...OPENING,
    help: "Inner height at the exit. By default it is that of the entrance.",
    applies: unlessIs("vertical", "file"),
  }),
  horizontal: choice({
    flag: "Y",
    gui: "keyshape_y",
    guiLabels: SHAPE_LABELS,
    options: { ...PROFILES, curved: 2, "curved-linear": 6 },
    optional: true,
    help: "Shape of the guide seen from above. By default it is constant, linear or curved, as the widths and the radius say.",
    group: "Shape",
  }),
  vertical: choice({
    flag: "Z",
    gui: "keyshape_z",
    guiLabels: SHAPE_LABELS,
    options: PROFILES,
    optional: true,
    help: "Shape of the guide seen from the side. By default it is constant or linear, as the heights say.",
    group: "Shape",
  }),
  pieceLength: real({
    flag: "p",
    gui: "len_guide_piece",
    unit: "cm",
    min: 0,
    optional: true,
    help: "Length of each straight piece. Give this or length.",
    applies: HAS_NO_SHAPE_FILE,
    ...usualCm(1, 30_000),
    group: "Shape",
  }),
  pieces: integer({
    flag: "N",
    gui: "number_pieces",
    min: 1,
    max: MAX_PIECES,
    default: 1,
    help: "Number of straight pieces, which approximate a curve, a parabola or an ellipse.",
    applies: HAS_NO_SHAPE_FILE,
    group: "Shape",
  }),
  radius: real({
    flag: "R",
    gui: "rad_curve",
    unit: "m",
    default: 0,
    help: "Radius of curvature, positive for a bend to the left, and 0 for a straight guide.",
    applies: unlessIs("horizontal", ...Object.keys(PROFILES)),
    ...usualMetres(5, 50_000),
    group: "Shape",
  }),
  focusY: real({
    flag: "f",
    gui: "h_focus_pnt",
    ...FOCUS,
    help: "Distance from the exit to the focus of the horizontal ellipse.",
    applies: whenIs("horizontal", "elliptic"),
  }),
  focusZ: real({
    flag: "F",
    gui: "v_focus_pnt",
    ...FOCUS,
    help: "Distance from the exit to the focus of the vertical ellipse.",
    applies: whenIs("vertical", "elliptic"),
  }),
  shapeFile: text({
    flag: "S",
    gui: "shape_file",
    optional: true,
    help: "File of positions, widths and heights. It is read if a shape is `file`, and otherwise written, but never over a file of your own.",
    group: "Shape",
  }),
  mLeft: real({
    flag: "L",
    gui: "lrefl_m",
    ...WALL_M,
    help: "The m value of the left wall.",
    applies: unlessSet("leftFile"),
  }),
  mRight: real({
    flag: "Q",
    gui: "rrefl_m",
    ...WALL_M,
    help: "The m value of the right wall.",
    applies: unlessSet("rightFile"),
  }),
  mTopBottom: real({
    flag: "G",
    gui: "tbrefl_m",
    ...WALL_M,
    help: "The m value of the top and bottom walls.",
    applies: unlessSet("topFile"),
  }),
  mBottom: real({
    ...WALL_M,
    help: "The m value of the bottom wall, if its coating is not that of the top.",
    applies: unlessSet("bottomFile"),
  }),
  ...wallFileParameters,
  extraWallAngle: real({
    flag: "n",
    gui: "addplane",
    unit: "°",
    min: -90,
    max: 90,
    default: 0,
    group: "Walls",
    help: "Angle by which copies of the top and bottom (if negative, of the sides) are turned about the axis. 45° gives an octagon.",
  }),
  ...mirrorFormulaParameters(HAS_M_VALUES),
  channels: integer({
    flag: "b",
    gui: "num_channels",
    min: 0,
    max: 10_000,
    default: 1,
    group: "Channels",
    help: "Number of channels side by side.",
  }),
  layers: integer({
    min: 1,
    max: 10_000,
    default: 1,
    group: "Channels",
    help: "Number of channels one above the other.",
  }),
  blade: real({
    flag: "s",
    gui: "spacer_width",
    ...DISTANCE,
    group: "Channels",
    help: "Thickness of each blade between two channels.",
    ...BLADE,
    applies: anyOf(unlessIs("channels", 0, 1), unlessIs("layers", 1)),
  }),
  waviness: real({
    flag: "r",
    gui: "waviness",
    unit: "°",
    min: 0,
    max: 10,
    default: 0,
    ...FLAWS,
    help: "Random tilt of the walls at each reflection.",
    ...WAVINESS,
  }),
  wavinessShape: choice({
    flag: "q",
    gui: "wavi_dis",
    options: { rectangular: [1, 0], Gaussian: 2 },
    default: "rectangular",
    ...FLAWS,
    help: "Distribution of the tilts. The waviness is the greatest tilt of a rectangular one, and the rms of a Gaussian.",
    applies: whenSet("waviness"),
  }),
  abutment: toggle({
    flag: "a",
    gui: "keyabut",
    default: false,
    ...FLAWS,
    help: "Loses the rays that hit a wall near a joint between pieces.",
  }),
  abutmentLength: real({
    flag: "l",
    gui: "abutlen",
    ...DISTANCE,
    ...FLAWS,
    help: "Length around each joint within which rays are lost. 0 stands for 0.5 cm.",
    ...usualCm(0, 5),
  }),
  sideChamfer: real({
    ...CHAMFER,
    help: "Width of the strips along the upper and lower edges of each side wall, within which rays are lost.",
  }),
  topBottomChamfer: real({
    ...CHAMFER,
    help: "Width of the strips along both edges of the top and bottom walls, within which rays are lost.",
  }),
  ...gasParameters("gd"),
  colour: integer({
    flag: "g",
    gui: "eval_colour",
    ...ANY_COLOUR,
    group: "Colour",
    help: "Colour of the rays that the guide acts on, or −1 for all. Others pass untouched.",
  }),
  addToColour: integer({
    flag: "A",
    gui: "addtocolor",
    min: -100,
    max: 100,
    default: 0,
    group: "Colour",
    help: "Number added to a ray's colour at each reflection on top or bottom. The sides add a hundred times as much.",
  }),
  ...eventParameters,
};

export type Guide = Values<typeof guideParameters>;
