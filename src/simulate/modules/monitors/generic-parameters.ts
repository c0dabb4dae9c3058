/** The parameters that the monitors of any quantity share: their file, filters and polarisation. */
import { unlessIs, whenSet } from "../../engine/applicability.ts";
import { choice, real, toggle } from "../../engine/parameters.ts";
import { countingParameters } from "./counting.ts";
import { FURTHER_CODES, MONITORED } from "./further-quantities.ts";
import {
  inUnitOf,
  LIMIT,
  monitorParameters,
  wavelengthFilter,
  whenSetAtAll,
  WITH_SEVERAL_FILTERS,
} from "./parameters.ts";
import { QUANTITY_CODES } from "./quantities.ts";

export const CODES = { ...QUANTITY_CODES, ...FURTHER_CODES };
export const OPTIONAL_QUANTITY = { options: { none: 0, ...CODES }, default: "none" } as const;
const FILTERS = { group: "Filters" } as const;
const SPIN = { default: 0, group: "Polarisation" } as const;

export const genericParameters = {
  ...monitorParameters,
  ...wavelengthFilter,
  filter1: choice({
    flag: "I",
    gui: "filter_param1",
    ...OPTIONAL_QUANTITY,
    ...FILTERS,
    help: "Quantity by which filter 1 selects rays.",
    applies: whenSetAtAll("filter1Min", "filter1Max"),
  }),
  filter1Min: real({
    flag: "u",
    gui: "filtIMin",
    ...LIMIT,
    help: "Lower limit of filter 1, in its quantity's unit.",
    ...inUnitOf("filter1", MONITORED),
    applies: unlessIs("filter1", "none"),
  }),
  filter1Max: real({
    flag: "U",
    gui: "filtIMax",
    ...LIMIT,
    help: "Upper limit of filter 1, in its quantity's unit.",
    ...inUnitOf("filter1", MONITORED),
    applies: unlessIs("filter1", "none"),
  }),
  filter2: choice({
    flag: "J",
    gui: "filter_param2",
    ...OPTIONAL_QUANTITY,
    ...FILTERS,
    help: "Quantity by which filter 2 selects rays.",
    applies: whenSetAtAll("filter2Min", "filter2Max"),
  }),
  filter2Min: real({
    flag: "v",
    gui: "filtJMin",
    ...LIMIT,
    help: "Lower limit of filter 2, in its quantity's unit.",
    ...inUnitOf("filter2", MONITORED),
    applies: unlessIs("filter2", "none"),
  }),
  filter2Max: real({
    flag: "V",
    gui: "filtJMax",
    ...LIMIT,
    help: "Upper limit of filter 2, in its quantity's unit.",
    ...inUnitOf("filter2", MONITORED),
    applies: unlessIs("filter2", "none"),
  }),
  combine: choice({
    flag: "C",
    gui: "filter_comb",
    options: { or: [0, -1], and: 1 },
    default: "or",
    ...FILTERS,
    help: "Whether a ray must pass either filter or both.",
    applies: WITH_SEVERAL_FILTERS,
  }),
  polarisation: toggle({
    flag: "P",
    gui: "polA",
    default: false,
    group: "Polarisation",
    help: "Records the mean spin along a direction instead of the intensity.",
  }),
  spinX: real({
    flag: "r",
    gui: "dirx",
    ...SPIN,
    help: "The x component of the direction along which spins are analysed.",
    applies: whenSet("polarisation"),
  }),
  spinY: real({
    flag: "s",
    gui: "diry",
    ...SPIN,
    help: "The y component of the direction along which spins are analysed.",
    applies: whenSet("polarisation"),
  }),
  spinZ: real({
    flag: "t",
    gui: "dirz",
    ...SPIN,
    help: "The z component of the direction along which spins are analysed.",
    applies: whenSet("polarisation"),
  }),
  ...countingParameters,
};
