/** The options that shape a data set: which scans are read, and how they are oriented, cleaned and merged. */
import { inGroup, numbers, plainText, positive } from "../text/options/index.ts";
import { numberThat, repeatable, toggle } from "../text/options/index.ts";
import { SPURION_KINDS } from "../triple-axis/spurions/spurion.ts";
import { FOLDING, FOLDING_FILE, MASKING } from "./correction-options.ts";
import { BINNINGS, USUAL_BINNING } from "./instruments/camea/tubes.ts";
import { DEFAULT_TOLERANCES } from "./merge.ts";
import * as kinds from "./option-kinds.ts";
import { SCALING, VANADIUM_FILES } from "./scale-options.ts";
import { USUAL_Q_TOLERANCE } from "./suspects.ts";

const OFFSET = { unit: "°", argument: "<degrees>", usual: "0.0" };
const MARKS = { implies: { spurions: true } };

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
  repair: toggle(false, { label: "Repair damaged readings", help: "Repairs the readings that do not add up to CNTS." }),
  binning: numberThat((count) => BINNINGS.includes(count), `one of ${BINNINGS.join(", ")}`, {
    label: "Pixels per analyser",
    argument: `<${BINNINGS.join("|")}>`,
    usual: USUAL_BINNING,
    help: "For CAMEA, chooses the calibration that divides each analyser's stretch of a tube into this many pixels.",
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
    ...kinds.HKL,
    help: "The first vector of the scattering plane, along ki at A3 = 0, in place of the files'.",
  }),
  v: numbers(3, {
    label: "v",
    ...kinds.HKL,
    help: "The second vector of the scattering plane, in place of the files'.",
  }),
  a3Offset: kinds.angleOffset({
    label: "A3 offset",
    ...OFFSET,
    help: "An offset that is added to A3. Give one number, a list in file order, or SCAN:X,SCAN:X.",
  }),
  a4Offset: kinds.angleOffset({
    label: "A4 offset",
    ...OFFSET,
    help: "An offset that is added to A4. Give one number, a list in file order, or SCAN:X,SCAN:X.",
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
  plotX: numbers(3, { label: "x axis", ...kinds.HKL, usual: "u", help: "The vector along the x axis of maps." }),
  plotY: numbers(3, { label: "y axis", ...kinds.HKL, usual: "v", help: "The vector along the y axis of maps." }),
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
