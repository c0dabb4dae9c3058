import { allOf, unlessSet, whenIs, whenSet, anyOf, type Applicability } from "../../engine/applicability.ts";
import { choice, integer, outputFile, real, toggle, type Values } from "../../engine/parameters.ts";
import { DISTANCE, POSITION, SIZE } from "../common.ts";
import { EXIT_Y, EXIT_Z } from "../exit-frame.ts";
import { usualCm, usually, WAVELENGTH } from "../optics-ranges.ts";
import { ABSORPTION, SCATTERING } from "../samples/plausible.ts";
import { DENSITY, MATERIAL, MATERIAL_PARAMETERS } from "./medium.ts";
import { DRAWING, drawingFlags, PLACEMENT, RECORD, SURFACE_WAVINESS } from "./shared-parameters.ts";

/** What each entry of VITESS's list stands for. The gases are condensed, and SiO₂ is fused silica. */
export const LISTED_MATERIALS = {
  O: { material: "O", density: 1.141 },
  CO2: { material: "CO2", density: 1.56 },
  C: { material: "C", density: 2.26 },
  Be: { material: "Be" },
  F: { material: "F", density: 1.505 },
  Bi: { material: "Bi" },
  MgO: { material: "MgO", density: 3.58 },
  Pb: { material: "Pb", density: 11.35 },
  MgF: { material: "MgF2", density: 3.15 },
  SiO2: { material: "SiO2", density: 2.2 },
  ZrO2: { material: "ZrO2", density: 5.68 },
  Mg: { material: "Mg", density: 1.738 },
  Si: { material: "Si" },
  Zr: { material: "Zr", density: 6.51 },
  Al: { material: "Al" },
} as const;

const BY_NUMBERS: Applicability = allOf(unlessSet("material"), anyOf(unlessSet("listed"), whenIs("listed", "input")));
const FOCUS = { group: "Focus" } as const;
const DIAPHRAGM = { ...DISTANCE, group: "Diaphragm" } as const;
const FACE =
  "radius of a spherical one, or the depth of a parabolic one at the rim. It is positive if concave, and 0 if flat.";

export const lensParameters = {
  shape: choice({
    flag: "K",
    gui: "fxxa",
    options: { spherical: 0, parabolic: 1 },
    default: "spherical",
    help: "Shape of both faces of each lens.",
  }),
  count: integer({ flag: "I", gui: "nx", min: 1, max: 10_000, default: 1, help: "Number of lenses in the stack." }),
  radius: real({ flag: "c", gui: "fz", ...SIZE, ...usualCm(0.02, 20), help: "Distance of the rim from the axis." }),
  thickness: real({
    flag: "A",
    gui: "tz",
    ...SIZE,
    ...usualCm(0.002, 10),
    help: "Thickness of each lens on its axis.",
  }),
  front: real({ flag: "a", gui: "fx", unit: "cm", help: `For the face that the beam enters, the ${FACE}` }),
  back: real({ flag: "b", gui: "fy", unit: "cm", help: `For the face that the beam leaves, the ${FACE}` }),
  ...MATERIAL_PARAMETERS,
  density: real({ ...DENSITY, applies: whenSet("material"), help: "Mass density of the material." }),
  listed: choice({
    flag: "i",
    gui: "rax",
    // prettier-ignore
    options: {
      O: 1, CO2: 2, C: 3, Be: 4, F: 5, Bi: 6, MgO: 7, Pb: 8, MgF: 9, SiO2: 10, ZrO2: 11, Mg: 12, Si: 13, Zr: 14, Al: 15,
      input: 99,
    },
    optional: true,
    ...MATERIAL,
    applies: unlessSet("material"),
    help: "A material from VITESS's list, or `input` for one that `decrement` and `absorption` describe.",
  }),
  decrement: real({
    flag: "R",
    gui: "mf",
    optional: true,
    ...MATERIAL,
    applies: BY_NUMBERS,
    ...usually(0, 0.01, "it is 1 − n, not n"),
    help: "Amount δ = 1 − n by which the refractive index falls short of 1 at `referenceWavelength`.",
  }),
  absorption: real({
    flag: "D",
    gui: "afc",
    unit: "1/cm",
    min: 0,
    default: 0,
    ...MATERIAL,
    applies: allOf(whenSet("attenuate"), BY_NUMBERS),
    plausible: ABSORPTION,
    help: "Macroscopic absorption cross section at `referenceWavelength`.",
  }),
  referenceWavelength: real({
    flag: "C",
    gui: "nf",
    unit: "Å",
    above: 0,
    default: 1.8,
    ...MATERIAL,
    applies: BY_NUMBERS,
    ...WAVELENGTH,
    help: "Wavelength for which `decrement` and `absorption` are given.",
  }),
  scattering: real({
    flag: "Q",
    gui: "spp",
    unit: "1/cm",
    min: 0,
    default: 0,
    ...MATERIAL,
    applies: whenSet("attenuate"),
    plausible: SCATTERING,
    help: "Macroscopic cross section for scattering, which is added to the material's attenuation at every wavelength.",
  }),
  attenuate: toggle({ flag: "H", gui: "raxa", default: true, ...MATERIAL, help: "Whether the lenses attenuate." }),
  waviness: SURFACE_WAVINESS,
  pitch: real({
    flag: "s",
    gui: "ox",
    ...SIZE,
    optional: true,
    ...PLACEMENT,
    help: "Length that each lens takes up, so that the stack is `count` times as long; by default the lenses touch.",
  }),
  x: real({
    flag: "d",
    gui: "px",
    ...SIZE,
    optional: true,
    ...PLACEMENT,
    help: "Distance from the previous module to the middle of the first lens's axis; by default the lens is centred in its pitch.",
  }),
  y: real({ flag: "e", gui: "py", ...POSITION, ...PLACEMENT, help: "Offset of the lenses' axis to the left." }),
  z: real({ flag: "k", gui: "pz", ...POSITION, ...PLACEMENT, help: "Offset of the lenses' axis upwards." }),
  exitY: real({ flag: "t", gui: "oy", ...EXIT_Y }),
  exitZ: real({ flag: "w", gui: "oz", ...EXIT_Z }),
  innerRadius: real({
    flag: "m",
    gui: "diafrad1",
    ...DIAPHRAGM,
    help: "Radius of a stop at the end of the stack, centred on the output frame.",
  }),
  outerRadius: real({
    flag: "M",
    gui: "diafrad2",
    ...DIAPHRAGM,
    help: "Radius of an aperture at the end of the stack, centred on the output frame; 0 for none.",
  }),
  wavelength: real({
    flag: "r",
    gui: "wavefc",
    unit: "Å",
    above: 0,
    default: 20,
    ...FOCUS,
    ...WAVELENGTH,
    help: "Wavelength for which the focal length is computed.",
  }),
  formula: choice({
    flag: "V",
    gui: "fligthfcth",
    options: { thin: 0, thick: 1 },
    default: "thin",
    ...FOCUS,
    help: "Whether the focal length allows for the thickness of each lens.",
  }),
  flyToFocus: toggle({
    flag: "Y",
    gui: "fligthfc",
    default: false,
    ...FOCUS,
    help: "Whether the output frame lies one focal length beyond the end of the stack.",
  }),
  record: toggle({
    flag: "z",
    gui: "outt",
    default: false,
    ...RECORD,
    help: "Whether the points at which rays cross the faces are written to a file.",
  }),
  recordedLens: integer({
    flag: "v",
    gui: "nxo",
    min: 0,
    default: 0,
    ...RECORD,
    applies: whenSet("record"),
    help: "Number of the lens whose points are written, or 0 for all.",
  }),
  pointFile: outputFile({
    flag: "p",
    gui: "dout_filename",
    default: "lensestrj.dat",
    ...RECORD,
    applies: whenSet("record"),
    help: "File with a row for each point: the lens's number, x from the start of its pitch, y, z and the ray's colour.",
  }),
  drawing: DRAWING,
};
export type Lenses = Values<typeof lensParameters>;

export const LENS_FOREIGN_FLAGS = drawingFlags({ l: "visuald", E: "nxov", W: "visurtal", x: "vrtnum", S: "vrtalmaxx" });
