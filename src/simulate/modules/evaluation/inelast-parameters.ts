/** The parameters of the evaluation of inelastic time-of-flight data. */
import { unlessIs, whenSet } from "../../engine/applicability.ts";
import { choice, integer, outputFile, real, toggle, type Values } from "../../engine/parameters.ts";
import { ANY_COLOUR } from "../common.ts";
import { LIKELY_WAVELENGTH } from "../monitors/likely-ranges.ts";
import { LIKELY_OFFSET, LIKELY_PATH } from "./elastic.ts";
import { sightParameters } from "./line-of-sight.ts";

const LOOSE = { optional: true, emptyKeepsDefault: true } as const;
const KEPT = { default: 0, emptyKeepsDefault: true } as const;
const SPIN_DOWN = { optional: true, group: "Spin down" } as const;
const CORRECTION = { group: "Corrections" } as const;
const BINNING = whenSet("timeFile", "energyFile", "downTimeFile", "downEnergyFile");
const BINNING_ENERGY = whenSet("energyFile", "downEnergyFile");

export const inelastParameters = {
  timeFile: outputFile({
    flag: "E",
    gui: "tofile",
    optional: true,
    help: "File for the spectrum against time of flight.",
  }),
  energyFile: outputFile({
    flag: "G",
    gui: "efile",
    optional: true,
    help: "File for the spectrum against energy transfer.",
  }),
  geometry: choice({
    flag: "A",
    gui: "diroinv",
    guiLabels: { "direct geometry": 0, "inverted geometry": 1 },
    options: { direct: 0, inverted: 1 },
    optional: true,
    help: "Which wavelength is known: that before the sample (direct) or after it (inverted).",
    applies: BINNING,
  }),
  primaryPath: real({
    flag: "a",
    gui: "pfpath",
    unit: "cm",
    min: 0,
    ...LOOSE,
    help: "Flight path from where the clock starts to the sample.",
    applies: BINNING,
    plausible: LIKELY_PATH,
  }),
  secondaryPath: real({
    flag: "b",
    gui: "sfpath",
    unit: "cm",
    min: 0,
    ...LOOSE,
    help: "Flight path from the sample to the detector.",
    applies: BINNING,
    plausible: LIKELY_PATH,
  }),
  wavelength: real({
    flag: "c",
    gui: "rwlen",
    unit: "Å",
    min: 0,
    ...LOOSE,
    help: "Known wavelength, before or after the sample.",
    applies: BINNING,
    plausible: LIKELY_WAVELENGTH,
  }),
  timeOffset: real({
    flag: "d",
    gui: "toff",
    unit: "ms",
    ...KEPT,
    help: "Time that is subtracted from each ray's, such as the centre of the pulse.",
    applies: BINNING,
    plausible: { ...LIKELY_OFFSET, max: 500 },
    ...CORRECTION,
  }),
  correctPath: toggle({
    flag: "t",
    gui: "tof_cor",
    default: true,
    help: "Takes each ray's own distance from the sample as its secondary path, in direct geometry.",
    ...CORRECTION,
  }),
  bins: integer({
    flag: "C",
    gui: "nbins",
    min: 1,
    max: 50_000,
    ...KEPT,
    default: 100,
    help: "Number of bins in each spectrum.",
    applies: BINNING,
  }),
  minEnergy: real({
    flag: "m",
    gui: "mine",
    unit: "meV",
    ...LOOSE,
    help: "Lower limit of the neutron's energy gain; by default it follows from the times.",
    applies: BINNING,
  }),
  maxEnergy: real({
    flag: "M",
    gui: "maxe",
    unit: "meV",
    ...LOOSE,
    help: "Upper limit of the neutron's energy gain; by default it follows from the times.",
    applies: BINNING,
  }),
  minTime: real({
    flag: "e",
    gui: "mint",
    unit: "ms",
    ...LOOSE,
    help: "Lower limit of the time of flight; by default it follows from the energies.",
    applies: BINNING,
    group: "Time bins",
  }),
  maxTime: real({
    flag: "g",
    gui: "maxt",
    unit: "ms",
    ...LOOSE,
    help: "Upper limit of the time of flight; by default it follows from the energies.",
    applies: BINNING,
    group: "Time bins",
  }),
  gradient: real({
    flag: "h",
    gui: "grtbin",
    min: -0.01,
    max: 0.01,
    ...KEPT,
    help: "Fraction by which each time bin is wider than the one before.",
    applies: whenSet("timeFile", "downTimeFile"),
    group: "Time bins",
  }),
  angle: real({
    flag: "j",
    gui: "angdeg",
    unit: "°",
    ...KEPT,
    group: "Filters",
    help: "Centre of the window of horizontal angles that are counted, from x towards y.",
    applies: unlessIs("angleRange", 180),
  }),
  angleRange: real({
    flag: "k",
    gui: "angran",
    unit: "°",
    above: 0,
    ...KEPT,
    default: 180,
    group: "Filters",
    help: "Reach of that window to either side of its centre.",
  }),
  colour: integer({
    flag: "f",
    gui: "eval_col",
    ...ANY_COLOUR,
    group: "Filters",
    help: "The only colour that is counted; −1 stands for any.",
  }),
  downTimeFile: outputFile({
    flag: "H",
    gui: "toff_flip",
    ...SPIN_DOWN,
    help: "File for the time spectrum of spin down; the first two files then hold spin up.",
  }),
  downEnergyFile: outputFile({
    flag: "T",
    gui: "eff_flip",
    ...SPIN_DOWN,
    help: "File for the energy spectrum of spin down; the first two files then hold spin up.",
  }),
  bose: toggle({
    flag: "D",
    default: false,
    ...CORRECTION,
    help: "Divides the energy spectrum by the Bose factor.",
    applies: BINNING_ENERGY,
  }),
  temperature: real({
    flag: "i",
    unit: "K",
    min: 0,
    ...KEPT,
    ...CORRECTION,
    help: "Temperature of the sample, for the Bose factor.",
    applies: whenSet("bose"),
    plausible: { max: 3000, hint: "is it in mK instead of K?" },
  }),
  kiOverKf: toggle({
    default: false,
    ...CORRECTION,
    help: "Multiplies the energy spectrum by ki/kf.",
    applies: BINNING_ENERGY,
  }),
  ...sightParameters,
};
export type Inelast = Values<typeof inelastParameters>;
