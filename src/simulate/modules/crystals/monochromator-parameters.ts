/** The parameters that the newer crystal module adds to those of the older. */
import { allOf, anyOf, unlessIs, whenIs, whenSet } from "../../engine/applicability.ts";
import { choice, inputFile, integer, onForms, real, toggle } from "../../engine/parameters.ts";
import type { Values } from "../../engine/parameters.ts";
import { ABSORPTION, DEVICE_SIZE, SCATTERING } from "../samples/plausible.ts";
import { IN_ARRAY, withSeveral, COUNT, ARRAY_LENGTH, ARRAY_ANGLE, crystalParameters } from "./parameters.ts";

const inStack = (variable: string): Record<string, string> => onForms(variable, "ma_focus_new");
const ATTENUATION = {
  unit: "1/cm",
  min: 0,
  default: 0,
  group: "Transmission",
  applies: anyOf(whenSet("transmit"), unlessIs("layers", 1), whenIs("elements", "file")),
} as const;
const MOTION = { default: 0, group: "Motion", applies: unlessIs("motion", "none") } as const;
const PST = whenIs("motion", "pst");

export const monochromatorParameters = {
  ...crystalParameters,
  layers: integer({
    ...COUNT,
    max: 100,
    flag: "I",
    gui: inStack("celnum"),
    help: "Number of layers of elements, one behind the other.",
  }),
  layerSpacing: real({
    ...ARRAY_LENGTH,
    flag: "o",
    gui: inStack("spclayer"),
    applies: withSeveral("layers"),
    help: "Distance between layers, from centre to centre.",
  }),
  layerFan: real({
    ...ARRAY_ANGLE,
    flag: "J",
    gui: inStack("decllayer"),
    applies: withSeveral("layers"),
    help: "Added turn of the last layer; the first is turned as far the other way.",
  }),
  facing: choice({
    options: { point: "point", arc: "arc" },
    default: "point",
    group: "Array",
    applies: allOf(IN_ARRAY, whenIs("focusing", "double")),
    help: "Whether an element at offset s faces the point at radius R on the axis (tan δ = s/R), or is turned as an arc of that radius is there (sin δ = s/R).",
  }),
  reflectivityFile: inputFile({
    optional: true,
    group: "Rocking curve",
    help: "Table of the wavevector k in 1/Å and a factor on `reflectivity`; beyond its ends, the nearest row holds.",
  }),
  transmit: toggle({
    flag: "B",
    gui: "trns",
    guiLabels: { blocked: 0, treated: 1 },
    default: false,
    group: "Transmission",
    help: "Whether what is not reflected goes on too.",
  }),
  scattering: real({
    ...ATTENUATION,
    flag: "c",
    gui: "mo_scat",
    plausible: SCATTERING,
    help: "Macroscopic scattering cross section that weakens the transmitted beam.",
  }),
  absorption: real({
    ...ATTENUATION,
    flag: "C",
    gui: "mo_abs",
    plausible: ABSORPTION,
    help: "Absorption coefficient at 1.798 Å that weakens the transmitted beam.",
  }),
  transmission: real({
    ...ATTENUATION,
    unit: undefined,
    max: 1,
    default: 1,
    help: "Fraction of what an element does not reflect that gets through it, at any angle.",
  }),
  transmissionFile: inputFile({
    optional: true,
    group: "Transmission",
    applies: ATTENUATION.applies,
    help: "Table of the wavevector k in 1/Å and a factor on `transmission`; beyond its ends, the nearest row holds.",
  }),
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
    help: "How the crystal moves: on a turntable, a phase-space transformer (`pst`) or a Doppler drive.",
  }),
  frequency: real({
    ...MOTION,
    flag: "f",
    gui: "mo_freq",
    unit: "Hz",
    min: -1e4,
    max: 1e4,
    plausible: { max: 1000, hint: "is it in turns per minute, not in Hz?" },
    help: "Frequency of the crystal's motion.",
  }),
  phase: real({ ...MOTION, flag: "p", gui: "mo_phas", unit: "°", help: "Phase of the motion at time 0." }),
  randomTime: toggle({
    flag: "K",
    gui: "mo_rndt",
    default: false,
    group: "Motion",
    help: "Whether each ray's time is replaced by a random one within a period, as suits a steady source.",
  }),
  amplitude: real({
    ...MOTION,
    flag: "Q",
    gui: "mo_ampl",
    unit: "cm",
    applies: whenIs("motion", "doppler"),
    plausible: { min: 0.2, max: 20, hint: DEVICE_SIZE.hint },
    help: "Amplitude of the Doppler drive.",
  }),
  sectors: integer({
    ...MOTION,
    flag: "n",
    gui: "mo_nwnd",
    min: 0,
    max: 1000,
    applies: PST,
    help: "Number of sectors of the phase-space transformer that hold crystals.",
  }),
  sectorWidth: real({
    ...MOTION,
    flag: "q",
    gui: "mo_wdth",
    unit: "°",
    min: 0,
    max: 360,
    applies: PST,
    help: "Angular width of each sector of the phase-space transformer.",
  }),
  axleDistance: real({
    ...MOTION,
    flag: "w",
    gui: "mo_rad",
    unit: "cm",
    applies: PST,
    plausible: { min: 2, max: 200, hint: DEVICE_SIZE.hint },
    help: "Distance of the phase-space transformer's axle below the crystal's centre.",
  }),
};
export type CrystalValues = Values<typeof monochromatorParameters>;
