/** What the reduction's exported functions and methods take. */
import { aCrystal } from "../crystal/arguments.ts";
import { aBoolean, aNumber, aSourceFile, aString, aVector, expecting, listOf, madeBy } from "../text/arguments.ts";
import { anInteger, aPositiveNumber, objectWith, oneOf, optionsOf, recordOf, type Check } from "../text/arguments.ts";
import { aCell } from "../triple-axis/arguments.ts";
import { anAscendingPair } from "./energy-bins.ts";
import { BINNINGS } from "./instruments/camea/tubes.ts";

/** Checks a list with `ifList`, and anything else with `otherwise`. */
export const listOr =
  (ifList: Check, otherwise: Check): Check =>
  (value, name) =>
    (Array.isArray(value) ? ifList : otherwise)(value, name);

const numbers = listOf(aNumber);

/** A dead detector's efficiency may be NaN; the calibration refuses that of a live one. */
const aTableRow = expecting(
  "a list of numbers",
  (value) =>
    ArrayBuffer.isView(value) ||
    (Array.isArray(value) && value.every((entry) => typeof entry === "number" || typeof entry === "boolean")),
);
const aDetector = objectWith({ channel: aNumber, angle: aNumber, finalEnergy: aNumber, efficiency: aNumber });
const aCalibration = optionsOf({
  detectors: listOf(aDetector),
  efficiency: listOf(aTableRow),
  alive: listOf(aTableRow),
  file: aString,
});

const anOffset = listOr(numbers, (value, name) =>
  (typeof value === "object" ? recordOf(aNumber) : aNumber)(value, name),
);

const aBinName = oneOf("adaptive", "regular");
const aBinRule = listOr(
  listOf(expecting("a number", (edge) => typeof edge === "number" && !Number.isNaN(edge))),
  aBinName,
);
const binRules = optionsOf({ energy: aBinRule, temperature: aBinRule, field: aBinRule, a3: aBinRule, a4: aBinRule });

const MASK_CONDITIONS = {
  detectors: listOf(anInteger),
  analysers: listOf(anInteger),
  finalEnergy: anAscendingPair,
  energy: anAscendingPair,
  q: anAscendingPair,
  at: aVector,
  radius: aPositiveNumber,
  corners: listOf(aVector),
};

/** A condition that was misspelt and passed over would make the mask wider than it was meant. */
const aMask: Check = (value, name) => {
  optionsOf(MASK_CONDITIONS)(value, name);
  for (const key of Object.keys(value as object)) oneOf(...Object.keys(MASK_CONDITIONS))(key, `each key of ${name}`);
};

export const reduceOptions = optionsOf({
  masks: listOf(aMask),
  fold: (value, name) => (typeof value === "string" ? undefined : aCrystal(value, name)),
  lattice: listOr(numbers, aCell),
  u: aVector,
  v: aVector,
  plotX: aVector,
  plotY: aVector,
  calibration: aCalibration,
  equalEfficiencies: aBoolean,
  commonScale: aBoolean,
  absolute: objectWith({
    vanadium: listOf(aSourceFile),
    vanadiumMass: aPositiveNumber,
    sampleMass: aPositiveNumber,
    formula: aString,
  }),
  a3Offset: anOffset,
  a4Offset: anOffset,
  tolerances: optionsOf({ energy: aNumber, temperature: aNumber, field: aNumber, angle: aNumber }),
  bins: (value, name) => (typeof value === "object" ? binRules : aBinName)(value, name),
  repair: aBoolean,
  binning: oneOf(...BINNINGS),
  exclude: listOf(aString),
  latticeTolerance: aNumber,
});

export const scanFiles = listOf((value, name) => {
  aSourceFile(value, name);
  optionsOf({ calibration: aCalibration })(value, name);
});

export const aDataSet = madeBy("loadScans or DataSet.read", "slices", "markSpurions");
export const aCutSet = madeBy("a data set's cut or dispersion", "cuts", "rebin");
export const aCut = madeBy("an entry of a cut set's cuts", "points", "line", "slice");

export const subtractOptions = optionsOf({ scale: aNumber, a3Reach: aNumber });

export const suspectOptions = optionsOf({
  kinds: listOf(aString),
  qTolerance: aNumber,
  eTolerance: aNumber,
  inelastic: aBoolean,
  mask: aBoolean,
});

export const aLength = listOr(aVector, aNumber);
export const cutOptions = optionsOf({
  method: oneOf("voronoi", "bins"),
  points: (value, name) => (value === "auto" ? undefined : aNumber(value, name)),
  binWidth: aLength,
  halfWidth: aLength,
});

export const fitOptions = optionsOf({ peaks: listOr(numbers, aNumber), baseline: oneOf("flat", "sloping", "none") });
