/** What the exported functions that analyse scans take. */
import {
  aBoolean,
  aNumber,
  aPositiveNumber,
  aString,
  expecting,
  listOf,
  madeBy,
  objectWith,
} from "../../text/arguments.ts";
import { oneOf, optional, optionsOf, recordOf, type Check } from "../../text/arguments.ts";
import { aCrystal, aPair } from "../arguments.ts";
import { aSpectrometer } from "../spectrometer/arguments.ts";

const someScans = listOf(madeBy("readScanData", "measurement"));

export const scansInputs = objectWith({
  scans: someScans,
  backgrounds: optional(someScans),
  crystal: optional(aCrystal),
  spectrometer: optional(aSpectrometer),
  dispersion: optional(madeBy("readDispersion", "parameters", "branches")),
});

export const anAnalysis = madeBy("analyseScans", "curves", "notes", "warnings");

const aBound = optionsOf({ min: aNumber, max: aNumber });
const bosePeaks = expecting('"all" or a list of peaks\' numbers', (value) => value === "all" || Array.isArray(value));

export const analysisOptions: Check = optionsOf({
  x: aString,
  monitor: aPositiveNumber,
  time: aPositiveNumber,
  harmonics: aPositiveNumber,
  reflectivities: listOf(aNumber),
  channel: listOf(aString),
  overlay: aBoolean,
  against: aString,
  map: aBoolean,
  addRepeats: aBoolean,
  force: aBoolean,
  fit: listOf(oneOf("gaussian", "lorentzian", "voigt", "dho")),
  bose: bosePeaks,
  temperature: aPositiveNumber,
  background: oneOf("none", "constant", "sloping", "quadratic"),
  range: aPair,
  skip: listOf(aPair),
  start: recordOf(aNumber),
  fix: recordOf(aNumber),
  bound: recordOf(aBound),
  share: listOf(aString),
  spurions: oneOf("mark", "exclude", "off"),
  spurionLevel: oneOf("strong", "moderate", "weak"),
});
