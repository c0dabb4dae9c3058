import { whenIs, whenSet } from "../../engine/applicability.ts";
import { choice, inputFile, integer, outputFile, real, table, text, toggle } from "../../engine/parameters.ts";
import type { ForeignFlag, Given, Values } from "../../engine/parameters.ts";
import { ANGLE, POSITION } from "../common.ts";
import { EXIT_TILT, EXIT_TURN, EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { MAX_REFLECTIONS } from "../guides/bouncing.ts";
import { MAX_M } from "../guides/reflectivity.ts";
import { COATING_M, usually } from "../optics-ranges.ts";
import { DENSITY, MATERIAL, MATERIAL_PARAMETERS } from "./medium.ts";
import { drawingFlags, RECORD } from "./shared-parameters.ts";

export const MAX_MIRRORS = 1000;

const M_VALUE = { min: 0, max: MAX_M, ...COATING_M } as const;
const SPREAD = { ...ANGLE, min: 0, max: 90 } as const;
const DEPTH = { min: 0, default: 0 } as const;
const EDGE = { min: 0, max: 1, optional: true } as const;
const corner = (axis: string, number: number): { kind: "real"; unit: "cm"; help: string } =>
  real({ unit: "cm", help: `The ${axis} of corner ${number}, before the plate is turned and moved.` });

const columns = {
  y1: corner("y", 1),
  z1: corner("z", 1),
  y2: corner("y", 2),
  z2: corner("z", 2),
  y3: corner("y", 3),
  z3: corner("z", 3),
  y4: corner("y", 4),
  z4: corner("z", 4),
  x: real({ ...POSITION, help: "Distance along the beam to the point from which the corners are measured." }),
  y: real({ ...POSITION, help: "Offset of that point to the left." }),
  z: real({ ...POSITION, help: "Offset of that point upwards." }),
  turn: real({ ...ANGLE, help: "Turn of the plate's normal from x towards y; 90° makes it a side wall." }),
  tilt: real({ ...ANGLE, help: "Tilt of the normal towards z, after its turn; 90° makes the plate level." }),
  turnSpread: real({ ...SPREAD, help: "Full width of the random turn of the normal at each meeting." }),
  tiltSpread: real({ ...SPREAD, help: "Full width of the random tilt of the normal at each meeting." }),
  mUp: real({ ...M_VALUE, help: "The m value of the coating for spins along the axis." }),
  mDown: real({ ...M_VALUE, optional: true, help: "The m value for spins against the axis; by default `mUp`." }),
  opaque: toggle({ default: false, help: "Whether the plate absorbs all that it does not reflect." }),
  thickness: real({
    unit: "cm",
    min: 0,
    default: 0,
    ...usually(0, 2, "is it in millimetres or micrometres, not cm?"),
    help: "Thickness of the plate's substrate.",
  }),
  criticalUp: real({
    ...M_VALUE,
    optional: true,
    help: "The m up to which spins along the axis are totally reflected; by default `mUp`, but at most 1.",
  }),
  criticalDown: real({ ...M_VALUE, optional: true, help: "As `criticalUp`, for spins against the axis." }),
  edgeUp: real({
    ...EDGE,
    help: "Reflectivity at `mUp`. If given, the reflectivity falls in a straight line to it from 1 at `criticalUp`.",
  }),
  edgeDown: real({ ...EDGE, help: "As `edgeUp`, for spins against the axis." }),
  absorptionUp: real({
    ...DEPTH,
    unit: "1/Å",
    help: "Absorption cross section at 1 Å times thickness for spins along the axis, on top of the substrate's.",
  }),
  absorptionDown: real({ ...DEPTH, unit: "1/Å", help: "As `absorptionUp`, for spins against the axis." }),
  scatteringUp: real({
    ...DEPTH,
    help: "Scattering cross section times thickness for spins along the axis, on top of the substrate's.",
  }),
  scatteringDown: real({ ...DEPTH, help: "As `scatteringUp`, for spins against the axis." }),
};
export type MirrorRow = Values<typeof columns>;
export type GivenMirror = Given<typeof columns>;

const FILE = { group: "File" } as const;

export const ensembleParameters = {
  mirrors: table({ maxRows: MAX_MIRRORS, columns, help: "The flat plates, one to a row." }),
  file: inputFile({ flag: "P", gui: "grefdat", optional: true, ...FILE, help: "A VITESS file of the plates." }),
  format: choice({
    flag: "F",
    gui: "fFormat",
    options: { old: 0, new: 1 },
    optional: true,
    ...FILE,
    applies: whenSet("file"),
    help: "Layout of that file; by default it is told from the length of each row.",
  }),
  substrate: choice({
    flag: "S",
    gui: "mirrMat",
    options: { other: 0, silicon: 1, sapphire: 2 },
    default: "silicon",
    help: "Material of the plates that have a thickness; `other` takes it from `material`.",
  }),
  material: text({ ...MATERIAL_PARAMETERS.material, ...MATERIAL }),
  density: real({ ...DENSITY, ...MATERIAL, applies: whenSet("material"), help: "Mass density of the material." }),
  temperature: { ...MATERIAL_PARAMETERS.temperature, applies: undefined },
  substrateModel: choice({
    options: { material: 0, vitess: 1 },
    default: "material",
    ...MATERIAL,
    help: "Whether a plate refracts and attenuates as its material does, or as in VITESS, by its coating's critical angle and a fit for silicon.",
  }),
  spinAxis: choice({
    flag: "Q",
    gui: "sdir",
    guiLabels: { N: -1 },
    options: { x: 0, y: 1, z: 2, none: -1 },
    default: "none",
    help: "Direction of the plates' magnetisation. With `none`, all spins meet the coating for those along the axis.",
  }),
  countReflections: toggle({
    flag: "R",
    gui: "incColor",
    default: false,
    group: "Colour",
    help: "Whether each reflection adds 1 to the ray's colour.",
  }),
  stopAfter: integer({
    flag: "M",
    gui: "scond",
    min: 0,
    max: 1000 * MAX_REFLECTIONS,
    default: 0,
    group: EXIT_X.group,
    help: "Number of meetings with plates after which a ray flies straight to the output frame; 0 for no limit.",
  }),
  exitX: real({
    flag: "r",
    gui: "x",
    ...EXIT_X,
    help: "Position of the output frame along the beam; by default that of the farthest corner.",
  }),
  exitY: real({ flag: "s", gui: "y", ...EXIT_Y }),
  exitZ: real({ flag: "t", gui: "z", ...EXIT_Z }),
  exitTurn: real({ flag: "h", gui: "hang", ...EXIT_TURN }),
  exitTilt: real({ flag: "v", gui: "vang", ...EXIT_TILT }),
  record: choice({
    flag: "T",
    gui: "visu",
    guiLabels: { "no output": 0, "output in collision file": 1, "plane XOY": 2, "plane XOZ": 3, "plane YOZ": 4 },
    options: { nothing: 0, collisions: 1, drawing: [2, 3, 4] },
    default: "nothing",
    ...RECORD,
    help: "Whether the points at which rays meet plates are written to a file. Only VITESS itself makes the drawing.",
  }),
  collisionFile: outputFile({
    flag: "C",
    gui: "cfile",
    default: "collision.dat",
    ...RECORD,
    applies: whenIs("record", "collisions"),
    help: "File for those points. It numbers the plates that are on from 1, and has 0 where a ray arrives or leaves.",
  }),
};
export type Ensemble = Values<typeof ensembleParameters>;

export const ENSEMBLE_FOREIGN_FLAGS: readonly ForeignFlag[] = [
  { flag: "m", gui: "mcperneut", feature: "a store of random numbers for helper threads", neutral: "any" },
  ...drawingFlags({ o: "visdev", c: "vt", w: "h1", W: "h2", a: "v1", A: "v2", b: "cutoff" }),
];
