import { choice, inputFile, integer, real, table, toggle, type Values } from "../../engine/parameters.ts";
import { DISTANCE } from "../common.ts";
import { MAX_MODERATORS, moderatorColumns } from "./moderators.ts";

const DIVERGENCE = { unit: "°", min: 0, max: 90, default: 0, group: "Aiming by divergence" } as const;
const PULSES = { group: "Pulses" } as const;
const SPIN = { group: "Polarisation" } as const;
const ARRIVAL = { optional: true, group: "Time window" } as const;

export const sourceParameters = {
  kind: choice({
    flag: "S",
    options: { continuous: 1, "short-pulse": 2, "long-pulse": [3, 4] },
    default: "continuous",
  }),
  moderatorFile: inputFile({ flag: "a", gui: "modfile", optional: true, help: "that holds the moderators" }),
  moderators: table({ columns: moderatorColumns, maxRows: MAX_MODERATORS }),
  trajectories: real({ flag: "n", gui: "number_of_neutrons", min: 1, max: 1e15, default: 1e6, help: "in a bunch" }),
  bunches: integer({ flag: "l", gui: "number_of_bunches", min: 1, max: 1e6, default: 1, help: "multiplies them" }),
  learn: toggle({ default: false, help: "from trial rays which ones reach the last module, and makes more of those" }),
  minWavelength: real({ flag: "m", gui: "min_wavelength", unit: "Å", min: 0, max: 1e4 }),
  maxWavelength: real({ flag: "M", gui: "max_wavelength", unit: "Å", above: 0, max: 1e4 }),
  minTime: real({ flag: "t", gui: "min_time", unit: "ms", default: 0, help: "at which rays start" }),
  maxTime: real({ flag: "T", gui: "max_time", unit: "ms", optional: true, help: "by default, the end of the pulse" }),
  aim: choice({
    flag: "d",
    gui: "dirdet",
    guiLabels: { "by divergence": 0, "by window": 1, "by virtual window": 2 },
    options: { divergence: 0, window: 1, "virtual-window": 2 },
    default: "window",
    help: "of the rays; with a virtual window they stay on the moderator",
  }),
  distance: real({ flag: "D", gui: "dist_mod_prop", ...DISTANCE, help: "to the window" }),
  windowWidth: real({ flag: "w", gui: "prop_width", unit: "cm", above: 0, optional: true }),
  windowHeight: real({ flag: "h", gui: "prop_height", unit: "cm", above: 0, optional: true }),
  declination: real({
    flag: "i",
    gui: "decl",
    unit: "°",
    min: -90,
    max: 90,
    default: 0,
    help: "of the moderator, about z",
  }),
  divergenceY: real({ flag: "y", gui: "max_phi", ...DIVERGENCE, help: "to either side" }),
  divergenceZ: real({ flag: "z", gui: "max_the", ...DIVERGENCE, help: "up and down" }),
  innerDivergenceY: real({ flag: "b", gui: "min_phi", ...DIVERGENCE, help: "of a central rectangle that is left out" }),
  innerDivergenceZ: real({ flag: "c", gui: "min_the", ...DIVERGENCE }),
  frequency: real({ flag: "R", gui: "freq", unit: "Hz", min: 0, default: 0, ...PULSES }),
  pulseLength: real({ flag: "p", gui: "plen", unit: "ms", min: 0, default: 0, help: "of a long pulse", ...PULSES }),
  facility: choice({
    flag: "N",
    gui: "name",
    options: { none: ["-", ""], ESS: "ESS", SNS: "SNS", HBS: "HBS", CSNS: "CSNS", ISIS: "ISIS" },
    default: "none",
    help: "whose built-in model gives the brightness; those of HBS, CSNS and ISIS are not available",
    ...PULSES,
  }),
  version: integer({
    flag: "v",
    gui: { source_SNS: "dvsn", source_ESS_LPTS: "datvsn", source_ESS_2012: "datvsn" },
    // prettier-ignore
    guiLabels: {
      "2001_Mezei": 1, "2012_Zanini": 2, "2013_Schoenfeldt": 3, "2013_VarHeight": 4, "2015_Butterfly2": 5,
      "2015_Butterfly": 5, "2016_Butterfly1": 6,
    },
    min: 1,
    max: 6,
    default: 2,
    help: "of the model. ESS: 1 of 2001, 2 of 2012, 3 of 2013. SNS: 1 or 2",
    ...PULSES,
  }),
  power: real({ flag: "L", gui: "power", guiLabels: { "-": 0 }, unit: "MW", min: 0, default: 0, ...PULSES }),
  polarisation: real({ flag: "P", gui: "poldeg", unit: "%", min: -100, max: 100, default: 0, ...SPIN }),
  spinX: real({ flag: "X", gui: "polx", default: 0, help: "of the polarisation's direction; z if all are 0", ...SPIN }),
  spinY: real({ flag: "Y", gui: "poly", default: 0, ...SPIN }),
  spinZ: real({ flag: "V", gui: "polz", default: 0, ...SPIN }),
  arrivalDistance: real({ flag: "s", gui: "dst_time_foc", unit: "cm", min: 0, ...ARRIVAL }),
  minArrival: real({ flag: "f", gui: "min_time_foc", unit: "ms", help: "time there; others are lost", ...ARRIVAL }),
  maxArrival: real({ flag: "F", gui: "max_time_foc", unit: "ms", ...ARRIVAL }),
  measuringTime: real({ flag: "A", gui: "timemeas", unit: "s", min: 0, default: 0, help: "for counts", group: "Log" }),
  desiredWavelength: real({
    flag: "W",
    gui: "deswl",
    unit: "Å",
    min: 0,
    default: 0,
    help: "for chopper phases",
    group: "Log",
  }),
};

export type Source = Values<typeof sourceParameters>;
