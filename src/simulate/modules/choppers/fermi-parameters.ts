/** The parameters of the Fermi chopper. */
import { allOf, anyOf, unlessIs, whenIs } from "../../engine/applicability.ts";
import { choice, integer, onForms, outputFile, real, toggle, type Values } from "../../engine/parameters.ts";
import { ANGLE, DISTANCE, POSITION, SIZE } from "../common.ts";
import { BLADE, FLIGHT_PATH, usualCm, usually, WAVELENGTH } from "../optics-ranges.ts";
import { phasingParameters } from "./phasing.ts";

/** The name of VITESS's form for a chopper with curved channels. */
export const CURVED_FORM = "chopper_fermi_cur";

export const fermiParameters = {
  shape: choice({
    flag: "O",
    options: { straight: 1, curved: 2 },
    default: "straight",
    help: "Whether the channels are straight or curved.",
  }),
  x: real({ flag: "X", gui: "x", ...SIZE, help: "Distance along the beam to the rotor's centre.", ...FLIGHT_PATH }),
  y: real({
    flag: "Y",
    gui: "y",
    ...POSITION,
    help: "Position of the rotor's centre to the left of the beam.",
    group: "Offset",
  }),
  z: real({
    flag: "V",
    gui: "z",
    ...POSITION,
    help: "Position of the rotor's centre above the beam.",
    group: "Offset",
  }),
  height: real({ flag: "a", gui: "a", ...SIZE, help: "Height of the channels.", ...usualCm(0.3, 25) }),
  width: real({
    flag: "b",
    gui: "b",
    ...SIZE,
    help: "Width of all channels and blades together.",
    ...usualCm(0.15, 25),
  }),
  length: real({
    flag: "c",
    gui: "c",
    ...SIZE,
    optional: true,
    help: "Length of the channels. Ideal curved ones span the rotor instead.",
    ...usualCm(0.2, 30),
    applies: anyOf(whenIs("shape", "straight"), whenIs("curve", "circular")),
  }),
  diameter: real({ flag: "r", gui: "dia", ...SIZE, help: "Diameter of the rotor.", ...usualCm(0.5, 50) }),
  channels: integer({ flag: "l", gui: "chans", min: 1, max: 2000, help: "Number of channels side by side." }),
  blade: real({
    flag: "m",
    gui: "wall",
    ...DISTANCE,
    help: "Thickness of each blade between two channels.",
    ...BLADE,
    applies: unlessIs("channels", 1),
  }),
  transmission: real({
    min: 0,
    max: 1,
    default: 1,
    help: "Share of the rays in a channel that its filling and the housing's windows let through.",
  }),
  solidBody: toggle({
    default: false,
    help: "Makes the rotor solid on both sides of the channels, up to its rim, for all rays. Otherwise, as in VITESS, the sides stop only the rays of the two outermost channels.",
  }),
  frequency: real({
    flag: "n",
    gui: "rot",
    unit: "Hz",
    help: "Turns of the rotor each second, positive from x towards y.",
    ...usually(0, 1500, "is it in rpm, not Hz?"),
  }),
  phase: real({
    flag: "q",
    gui: "phase",
    ...ANGLE,
    help: "Angle by which the rotor is turned at time 0, or with phaseWavelength or delay an offset from the phase that they give.",
  }),
  ...phasingParameters,
  axle: choice({
    options: { vertical: 0, horizontal: 1 },
    default: "vertical",
    help: "Direction of the axle. About a horizontal one, the width is measured upwards, the height sideways, and the rotor turns from x towards z.",
  }),
  zeroTime: toggle({
    flag: "z",
    gui: "time_zero",
    default: false,
    help: "Counts the time of what passes from the nearest opening.",
    group: "Time",
  }),
  wavelength: real({
    flag: "L",
    gui: onForms("cfL", CURVED_FORM),
    unit: "Å",
    above: 0,
    optional: true,
    group: "Curved channels",
    help: "Wavelength for which the channels are curved, at this frequency.",
    ...WAVELENGTH,
    applies: whenIs("shape", "curved"),
  }),
  curvature: real({
    unit: "1/cm",
    optional: true,
    group: "Curved channels",
    help: "One over the radius of circular channels, in place of the wavelength. A positive one suits a positive frequency.",
    ...usually(0, 0.5, "is it in 1/m, not 1/cm?"),
    applies: allOf(whenIs("shape", "curved"), whenIs("curve", "circular")),
  }),
  curve: choice({
    flag: "g",
    gui: onForms("chan_shape", CURVED_FORM),
    options: { ideal: 1, circular: 2 },
    default: "ideal",
    group: "Curved channels",
    help: "Whether curved channels follow a neutron's path or a circle.",
    applies: whenIs("shape", "curved"),
  }),
  geometryFile: outputFile({
    flag: "G",
    gui: onForms("geomfile", CURVED_FORM),
    optional: true,
    group: "Curved channels",
    help: "File to which points of the rim and the walls are written.",
  }),
  gates: integer({
    flag: "p",
    gui: "number_of_gates",
    min: 4,
    max: 8,
    optional: true,
    help: "Number of places at which the walls are tested: 4, 6 or 8 as in VITESS, or by default 33.",
    group: "Accuracy",
  }),
};
export type Fermi = Values<typeof fermiParameters>;
