import { allOf, unlessSet, whenSet } from "../../engine/applicability.ts";
import { choice, real, toggle, type Values } from "../../engine/parameters.ts";
import { ANGLE, POSITION, SIZE } from "../common.ts";
import { EXIT_X, EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { usualCm } from "../optics-ranges.ts";
import { spinCoatingParameters } from "../polarisation/spin-mirrors.ts";
import { DRAWING, PLACEMENT, SURFACE_WAVINESS } from "./shared-parameters.ts";

const AXES = { options: { x: 0, y: 1, z: 2 }, guiLabels: { OX: 0, OY: 1, OZ: 2 }, default: "x" } as const;
const LIMIT = { unit: "cm", optional: true, group: "Extent" } as const;
const SPIN = { group: "Polarisation" } as const;
const AIR = { group: "Air" } as const;
const COATED = unlessSet("ideal");
const POLARISING = allOf(COATED, whenSet("polarising"));

const coating = spinCoatingParameters("");

export const ellipticalParameters = {
  semiAxisX: real({
    flag: "a",
    gui: "fx",
    unit: "cm",
    min: 0,
    ...usualCm(5, 20_000),
    help: "Semi-axis of the ellipsoid along the beam, or 0 for an elliptic cylinder along it.",
  }),
  semiAxisY: real({ flag: "b", gui: "fy", ...SIZE, help: "Semi-axis of the ellipsoid to the left." }),
  semiAxisZ: real({ flag: "c", gui: "fz", ...SIZE, help: "Semi-axis of the ellipsoid upwards." }),
  x: real({
    flag: "d",
    gui: "px",
    unit: "cm",
    help: "Distance along the beam from the previous module to the centre of the ellipsoid.",
  }),
  y: real({ flag: "e", gui: "py", ...POSITION, ...PLACEMENT, help: "Offset of the ellipsoid's centre to the left." }),
  z: real({ flag: "k", gui: "pz", ...POSITION, ...PLACEMENT, help: "Offset of the ellipsoid's centre upwards." }),
  angle: real({
    flag: "Q",
    gui: "ang",
    ...ANGLE,
    ...PLACEMENT,
    help: "Turn of the mirror about the ellipsoid's centre: y towards z about x, x towards z about y, or x towards y about z.",
  }),
  turnAbout: choice({
    flag: "g",
    gui: "ake",
    ...AXES,
    ...PLACEMENT,
    applies: whenSet("angle"),
    help: "Axis about which the mirror is turned.",
  }),
  minX: real({ flag: "A", gui: "pmx", ...LIMIT, help: "The x at which the mirror starts." }),
  maxX: real({ flag: "C", gui: "pmy", ...LIMIT, help: "The x at which the mirror ends." }),
  minY: real({ flag: "D", gui: "pmz", ...LIMIT, help: "The y of the mirror's right edge." }),
  maxY: real({ flag: "E", gui: "pmw", ...LIMIT, help: "The y of the mirror's left edge." }),
  minZ: real({ flag: "H", gui: "pmt", ...LIMIT, help: "The z of the mirror's lower edge." }),
  maxZ: real({ flag: "K", gui: "pmk", ...LIMIT, help: "The z of the mirror's upper edge." }),
  ideal: toggle({
    flag: "R",
    gui: "outkey",
    default: false,
    help: "Whether the mirror reflects fully at every angle.",
  }),
  ...coating,
  mUp: {
    ...coating.mUp,
    applies: allOf(COATED, coating.mUp.applies),
    help: "The m value of the coating; of a polarising one, for spins along the axis.",
  },
  mDown: { ...coating.mDown, ...SPIN, applies: allOf(POLARISING, coating.mDown.applies) },
  upFile: { ...coating.upFile, flag: "i", gui: "bfp", applies: COATED },
  downFile: { ...coating.downFile, flag: "I", gui: "bff", applies: POLARISING },
  polarising: toggle({
    flag: "p",
    gui: "pola",
    default: false,
    ...SPIN,
    applies: COATED,
    help: "Whether spins against the axis have a coating of their own.",
  }),
  spinAxis: choice({
    flag: "V",
    gui: "spiqua",
    ...AXES,
    ...SPIN,
    applies: POLARISING,
    help: "Direction of the mirror's magnetisation.",
  }),
  onlyReflected: toggle({
    flag: "u",
    gui: "reflne",
    default: false,
    help: "Whether the rays that are not reflected are removed.",
  }),
  waviness: SURFACE_WAVINESS,
  inAir: toggle({
    flag: "z",
    gui: "airact",
    default: false,
    ...AIR,
    help: "Whether air at 293 K attenuates the beam all the way to the output frame.",
  }),
  humidity: real({
    flag: "r",
    gui: "himidi",
    unit: "%",
    min: 0,
    max: 100,
    default: 55,
    ...AIR,
    applies: whenSet("inAir"),
    help: "Relative humidity of that air.",
  }),
  exitX: real({
    flag: "s",
    gui: "ox",
    ...EXIT_X,
    help: "Position of the output frame along the beam; by default the far end of the mirror.",
  }),
  exitY: real({ flag: "t", gui: "oy", ...EXIT_Y }),
  exitZ: real({ flag: "w", gui: "oz", ...EXIT_Z }),
  drawing: DRAWING,
};
export type Elliptical = Values<typeof ellipticalParameters>;
