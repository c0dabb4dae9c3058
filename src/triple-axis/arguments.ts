/** What the planner's exported functions take. */
import { aBoolean, aNumber, aString, aVector, expecting, listOf, madeBy, objectWith } from "../text/arguments.ts";
import { oneOf, optional, optionsOf, type Check } from "../text/arguments.ts";
import { aSpectrometer } from "./spectrometer/arguments.ts";

export const aPair = expecting(
  "two numbers",
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite),
);

export const aCell = objectWith({ a: aNumber, b: aNumber, c: aNumber, alpha: aNumber, beta: aNumber, gamma: aNumber });

const aScanPoint = objectWith({ hkl: aVector, e: aNumber, fixedEnergy: optional(aNumber) });

const anOptics = optionsOf({
  horizontal: listOf(aNumber),
  vertical: listOf(aNumber),
  monochromatorMosaic: aNumber,
  sampleMosaic: aNumber,
  analyserMosaic: aNumber,
});

export const aScanToPlan: Check = (value, name) => {
  madeBy("readScan or modifyScan", "points", "spectrometer", "steps", "warnings")(value, name);
  objectWith({
    cell: aCell,
    u: aVector,
    v: aVector,
    fixed: oneOf("ei", "ef"),
    fixedEnergy: aNumber,
    spectrometer: objectWith({
      dM: aNumber,
      dA: aNumber,
      senses: aVector,
      convention: oneOf("nist", "spins", "ill"),
      a3Offset: aNumber,
    }),
    optics: anOptics,
    points: listOf(aScanPoint),
  })(value, name);
};

export const aCrystal = madeBy("readCrystal or makeCrystal", "cell", "spaceGroup", "atoms");

export const aPowder = objectWith({
  material: aString,
  rings: expecting("a list of rings, as powderOf gives", Array.isArray),
  amount: optional(aNumber),
});

const aMatrix: Check = (value, name) => {
  expecting("three rows of three numbers", (rows) => Array.isArray(rows) && rows.length === 3)(value, name);
  listOf(aVector)(value, name);
};

export const planOptions = optionsOf({
  crystal: aCrystal,
  spectrometer: aSpectrometer,
  tolerances: optionsOf({ q: aNumber, e: aNumber }),
  tolerancesFromResolution: aBoolean,
  maxA4: aNumber,
  powders: listOf(aPowder),
  propagationVectors: listOf(aVector),
  star: aBoolean,
  grains: listOf(optionsOf({ angle: aNumber, axis: aVector, direction: aVector, law: aMatrix, share: aNumber })),
});

export const aPlan = madeBy("planScan", "scan", "points", "verdict", "options");

export const suggestionLimits = optionsOf({ minA4: aNumber, takeOff: aPair });

export const optionalSuggestions = optional(listOf(madeBy("suggestScans", "changes", "description")));
