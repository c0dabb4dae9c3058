/** The reduction's options. They give the flags and help of `beamtime reduce`, and the workbench's form. */
import { choice, inGroup, numberList, numbers, plainText, positive } from "../text/options/index.ts";
import { numberThat, repeatable, toggle, type ValuesOf } from "../text/options/index.ts";
import { SPURION_KINDS } from "../triple-axis/spurions/spurion.ts";
import { FOLDING, FOLDING_FILE, MASKING, REFINING } from "./correction-options.ts";
import { CUT_POINTS, DISPERSION_POINTS } from "./cut.ts";
import { BINNINGS, USUAL_BINNING } from "./instruments/camea/tubes.ts";
import { DEFAULT_TOLERANCES } from "./merge.ts";
import * as kinds from "./option-kinds.ts";
import { SCALING, VANADIUM_FILES } from "./scale-options.ts";
import { USUAL_Q_TOLERANCE } from "./suspects.ts";
import {
  BOSE,
  ENERGY_CUT,
  ENERGY_WINDOWS,
  FIT_CONTROLS,
  PATH,
  peakCountOrShapes,
  POOLING,
  POWDER,
} from "./view-options.ts";

const HKL = { unit: "h, k, l" };
const OFFSET = { unit: "°", argument: "<degrees>", usual: "0.0" };
const WIDTH = { unit: "Å⁻¹", argument: "<Å⁻¹|h,k,l>" };
const MARKS = { implies: { spurions: true } };

export const RESOLUTION = {
  dpi: positive({
    label: "PNG resolution",
    unit: "dpi",
    argument: "<n>",
    help: "The resolution of a PNG, in dots per inch.",
  }),
};

/** In the workbench these are file slots, not fields. */
export const FILES = {
  calibration: plainText({
    label: "Calibration",
    group: "Data",
    argument: "<dir|none>",
    usual: "calibration, in or next to the scans' folder, or else the built-in efficiencies",
    help: "The folder with int_corr.csv, alive.csv or detectors.csv. With none, all detectors are equally efficient.",
  }),
  ...VANADIUM_FILES,
  background: repeatable(
    plainText({
      label: "Subtract",
      group: "Background",
      argument: "<scans>",
      help: "Subtracts this file or folder of scans.",
    }),
  ),
  ...FOLDING_FILE,
};

export const READING = inGroup("Data", {
  exclude: kinds.scanList({
    label: "Leave out",
    argument: "<scans>",
    usual: "no scan",
    help: "Leaves out the scans of these numbers or names, such as 58773,58775.",
  }),
  slices: kinds.sliceList({
    label: "Only slices",
    argument: "<list>",
    usual: "all",
    help: "Keeps only these rows of the summary, such as 0,3,10-14. New scans renumber the rows, but not slices named as Ei:Ef or Ei:Ef:T:B, such as 5.8:3.5.",
  }),
  repair: toggle(false, { label: "Mend damaged readings", help: "Mends the readings that do not add up to CNTS." }),
  binning: numberThat((count) => BINNINGS.includes(count), `one of ${BINNINGS.join(", ")}`, {
    label: "Pixels per analyser",
    argument: `<${BINNINGS.join("|")}>`,
    usual: USUAL_BINNING,
    help: "For CAMEA, chooses the calibration that parts each analyser's stretch of a tube into this many pixels.",
  }),
});

export const CRYSTAL = inGroup("Crystal", {
  lattice: numbers(6, {
    label: "Lattice",
    unit: "Å, °",
    argument: "<a,b,c,α,β,γ>",
    help: "The cell's a, b, c, α, β and γ, in place of the files'.",
    isWide: true,
  }),
  u: numbers(3, {
    label: "u",
    ...HKL,
    help: "The first vector of the scattering plane, along ki at A3 = 0, in place of the files'.",
  }),
  v: numbers(3, { label: "v", ...HKL, help: "The second vector of the scattering plane, in place of the files'." }),
  a3Offset: kinds.angleOffset({
    label: "A3 offset",
    ...OFFSET,
    help: "Is added to A3. Give one number, a list in file order, or SCAN:X,SCAN:X.",
  }),
  a4Offset: kinds.angleOffset({
    label: "A4 offset",
    ...OFFSET,
    help: "Is added to A4. Give one number, a list in file order, or SCAN:X,SCAN:X.",
  }),
});

export const SUBTRACTION = inGroup("Background", {
  backgroundScale: positive({ label: "Scale", argument: "<x>", usual: "1.0", help: "Multiplies the background." }),
  backgroundReach: positive({
    label: "Reach in A3",
    unit: "°",
    argument: "<degrees>",
    usual: "as for merging",
    help: "How far in A3 a background point may be from its partner.",
  }),
});

export const MARKING = inGroup("Spurions", {
  spurions: toggle(false, { label: "Mark suspected spurions", help: "Flags the points that may be false peaks." }),
});

export const SPURION_SEARCH = inGroup("Spurions", {
  maskSpurions: toggle(false, {
    label: "Mask them in cuts and colour limits",
    help: "Leaves suspected spurions out of cuts and colour limits.",
    ...MARKS,
  }),
  spurionKinds: kinds.spurionKinds({
    label: "Kinds",
    argument: "<list>",
    usual: "usual",
    help: `Give usual, all, or any of ${SPURION_KINDS.join(", ")}. The usual are accidental Bragg scattering and higher orders.`,
    ...MARKS,
  }),
  qTolerance: positive({
    label: "Q tolerance",
    unit: "Å⁻¹",
    usual: USUAL_Q_TOLERANCE,
    help: "How near a process must come to a reflection.",
    ...MARKS,
  }),
  eTolerance: positive({
    label: "E tolerance",
    unit: "meV",
    usual: 1,
    help: "How near to elastic a process must be.",
    ...MARKS,
  }),
  inelasticSpurions: toggle(false, {
    label: "Count inelastic ones too",
    help: "Counts inelastic higher orders and powder rings too.",
    ...MARKS,
  }),
});

export const AXES = inGroup("Axes", {
  plotX: numbers(3, { label: "x axis", ...HKL, usual: "u", help: "The vector along the x axis of maps." }),
  plotY: numbers(3, { label: "y axis", ...HKL, usual: "v", help: "The vector along the y axis of maps." }),
});

export const MERGING = inGroup("Merging", {
  mergeEnergy: positive({
    label: "Energy",
    unit: "meV",
    usual: DEFAULT_TOLERANCES.energy,
    help: "Incident energies this close count as equal.",
  }),
  mergeTemperature: positive({
    label: "Temperature",
    unit: "K",
    usual: DEFAULT_TOLERANCES.temperature,
    help: "Temperatures this close count as equal.",
  }),
  mergeField: positive({
    label: "Field",
    unit: "T",
    usual: DEFAULT_TOLERANCES.field,
    help: "Fields this close count as equal.",
  }),
  mergeAngle: positive({
    label: "Angles",
    unit: "°",
    argument: "<degrees>",
    usual: DEFAULT_TOLERANCES.angle,
    help: "Angles this close count as equal.",
  }),
  mergeLattice: numberThat((percent) => percent >= 0 && percent <= 10, "from 0 to 10", {
    label: "Cell spread",
    unit: "%",
    usual: 0,
    help: "Scans whose lattices differ by no more than this are merged under the first one's, with a warning.",
  }),
  bins: repeatable(
    kinds.binRule({
      label: "Rules",
      argument: "<rule>",
      usual: "adaptive",
      help: "Give adaptive or regular; for one quantity, a3=regular or edges such as temperature=0,10,100.",
    }),
  ),
});

export const COLOURS = inGroup("Colours", {
  style: choice(
    { cells: "cells", "angle-cells": "cells in A3, A4", scatter: "dots", interpolated: "interpolated" },
    { label: "Style", argument: "<style>", help: "How the points of a map are drawn." },
  ),
  scale: choice(
    { shared: "one for all maps", separate: "one for each" },
    { label: "Colour scale", argument: "<scale>", help: "Whether all maps share one colour scale." },
  ),
  limits: kinds.colourLimits({
    label: "Colour limits",
    argument: "<limits>",
    usual: "auto",
    help: "Give auto, full, two intensities such as 0,2e-4, or percentiles such as 0,99.7%.",
  }),
  log: toggle(false, { label: "Logarithmic colours", help: "Makes the colour scale logarithmic." }),
});

export const WINDOW = inGroup("Axes", {
  xRange: kinds.axisRange({ label: "x range", help: "The part of a map to show, in multiples of the x axis." }),
  yRange: kinds.axisRange({ label: "y range", help: "The part of a map to show, in multiples of the y axis." }),
});

const alongRange = kinds.axisRange({
  label: "Along the cut",
  unit: "r.l.u.",
  help: "The part of the cut to show, in the index that changes most.",
});

export const CUT_WINDOW = inGroup("Axes", {
  alongRange,
  intensityRange: kinds.axisRange({ label: "Intensity range", help: "The intensities to show in a cut." }),
});

export const DISPERSION_WINDOW = inGroup("Axes", {
  alongRange,
  energyRange: kinds.axisRange({ label: "E range", unit: "meV", help: "The energy transfers to show." }),
  mapSlice: kinds.oneSlice({
    label: "Slice",
    argument: "<slice>",
    usual: "the brightest",
    help: "The slice whose map stands beside the dispersion, as a row of the summary or as Ei:Ef:T:B.",
    isCommandOnly: true,
  }),
});

export const ENDS = inGroup("Cut", {
  from: numbers(3, { label: "From", ...HKL, help: "Where the cut starts." }),
  to: numbers(3, { label: "To", ...HKL, help: "Where the cut ends." }),
});

export const METHOD = inGroup("Cut", {
  method: choice(
    { voronoi: "Voronoi", bins: "rectangular" },
    {
      label: "Method",
      argument: "<method>",
      help: "A Voronoi cut takes each point whose cell the line crosses. Bins sum the points in rectangles; a dispersion has them, as has a cut whose bins are described.",
    },
  ),
});

export const BINS = inGroup("Cut", {
  points: kinds.binCount({
    label: "Bins",
    argument: "<n|auto>",
    usual: `${CUT_POINTS} in a cut, ${DISPERSION_POINTS} in a dispersion, auto if pooled`,
    help: "The number of bins. With auto it follows from the spacing of the data along the line.",
  }),
  binWidth: kinds.lengthOrVector({
    label: "Width",
    ...WIDTH,
    help: "The width of a bin, in place of their number.",
    conflicts: ["points"],
  }),
  halfWidth: kinds.lengthOrVector({
    label: "Reach",
    ...WIDTH,
    usual: "one bin",
    help: "How far the bins reach to each side of the line.",
  }),
});

export const PEAKS = inGroup("Fit", {
  fit: peakCountOrShapes({
    label: "Fit peaks",
    argument: "<n|shapes>",
    usual: "none",
    help: "Fits this many Gaussian peaks. A pooled cut also takes shapes: gaussian, lorentzian, voigt or dho, or several, as in gaussian,2dho.",
  }),
  fitAt: numberList({
    label: "Peaks at",
    argument: "<x,x>",
    help: "Fits peaks that start at these places, from 0 to 1 along the cut, in place of a number of peaks.",
    conflicts: ["fit"],
  }),
});

export const BASELINE = inGroup("Fit", {
  baseline: choice(
    { flat: "flat", sloping: "sloping", quadratic: "quadratic", none: "none" },
    { label: "Baseline", argument: "<baseline>", help: "What is fitted under the peaks." },
  ),
});

/** What shapes the data set, which every verb takes. */
export const DATA = {
  ...READING,
  ...SCALING,
  ...CRYSTAL,
  ...MASKING,
  ...FOLDING,
  ...SUBTRACTION,
  ...MARKING,
  ...SPURION_SEARCH,
  ...AXES,
  ...MERGING,
};
export const MAP = { ...COLOURS, ...WINDOW };
export const POOLED_COLOURS = { limits: COLOURS.limits, log: COLOURS.log };
export const LINE = { ...ENDS, ...METHOD, ...BINS };
export const CUT = { ...LINE, ...PEAKS, ...BASELINE };

/** The options of each verb, besides its files. */
export const VERBS = {
  report: { ...DATA, ...ENERGY_WINDOWS, ...MAP },
  summary: DATA,
  points: DATA,
  maps: { ...DATA, ...ENERGY_WINDOWS, ...MAP },
  cut: { ...DATA, ...CUT, ...POOLING, ...FIT_CONTROLS, ...MAP, ...CUT_WINDOW },
  dispersion: { ...DATA, ...LINE, ...PATH, ...MAP, ...DISPERSION_WINDOW },
  "energy-cut": {
    ...DATA,
    ...ENERGY_CUT,
    fit: PEAKS.fit,
    ...BASELINE,
    ...BOSE,
    ...FIT_CONTROLS,
    ...POOLED_COLOURS,
    ...WINDOW,
    intensityRange: CUT_WINDOW.intensityRange,
  },
  powder: { ...DATA, ...POWDER, ...POOLED_COLOURS },
  offsets: { ...DATA, ...REFINING },
  export: { ...DATA, ...LINE },
};

export type Verb = keyof typeof VERBS;
export type DataValues = ValuesOf<typeof DATA>;
export type MapValues = ValuesOf<typeof MAP>;
export type CutValues = ValuesOf<typeof CUT & typeof FIT_CONTROLS>;
/** The values of any verb. */
export type ReduceValues = ValuesOf<typeof VERBS.cut & typeof VERBS.dispersion & typeof ENERGY_CUT & typeof BOSE>;
