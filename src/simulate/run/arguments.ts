/** What the arguments of the library's simulating functions must look like. */
import {
  aBoolean,
  aFileContent,
  aFunction,
  anObject,
  aNumber,
  aSignal,
  aString,
  aVector,
} from "../../text/arguments.ts";
import { expecting, listOf, madeBy, objectWith, oneOf, optionsOf, recordOf, type Check } from "../../text/arguments.ts";

const PHYSICS = { gravity: aBoolean, minWeight: aNumber };

export const SAMPLING = { sampling: oneOf("planned", "plain"), favour: aString };

const aModuleUse: Check = (value, name) => {
  madeBy("use", "module", "parameters")(value, name);
  objectWith({ module: aString, parameters: anObject })(value, name);
  const place = optionsOf({ relativeTo: aString, at: aVector, rotation: aVector });
  optionsOf({ name: aString, place, when: aString, group: aString, disabled: aBoolean, position: aNumber, ...PHYSICS })(
    value,
    name,
  );
};

/** The modules' own values are checked against their declarations when the instrument is built. */
export const anInstrument: Check = (value, name) => {
  const expected = "an instrument; readInstrument makes one from a file";
  expecting(expected, (given) => typeof given === "object" && given !== null && "modules" in given)(value, name);
  objectWith({ modules: listOf(aModuleUse) })(value, name);
  optionsOf({ title: aString, description: aString, seed: aNumber, ...PHYSICS, ...SAMPLING })(value, name);
};

export const RUN_OPTIONS = {
  seed: aNumber,
  trajectories: aNumber,
  ...SAMPLING,
  precision: aNumber,
  precisionOf: aString,
  eachBin: aBoolean,
  signal: aSignal,
  stopWhen: aFunction,
  onProgress: aFunction,
};
export const simulateOptions = optionsOf({ ...RUN_OPTIONS, files: recordOf(aFileContent) });

const aScanValue = expecting("a number or text", (value) => ["number", "string", "boolean"].includes(typeof value));
export const aParameterScan = objectWith({
  vary: listOf(objectWith({ parameter: aString, values: listOf(aScanValue) })),
});

const aFreeParameter: Check = (value, name) => {
  objectWith({ path: aString })(value, name);
  optionsOf({ min: aScanValue, max: aScanValue, start: aScanValue })(value, name);
};
const anOptimiseSection: Check = (value, name) => {
  objectWith({ free: listOf(aFreeParameter) })(value, name);
  const constraints = listOf(objectWith({ condition: aString }));
  const numbers = { precision: aScanValue, maxRuns: aScanValue, population: aScanValue };
  optionsOf({ maximise: aString, minimise: aString, constraints, ...numbers })(value, name);
};
export const OPTIMISING = {
  section: anOptimiseSection,
  seed: aNumber,
  trajectories: aNumber,
  ...SAMPLING,
  signal: aSignal,
  onProgress: aFunction,
};
export const optimiseOptions = optionsOf({ ...OPTIMISING, files: recordOf(aFileContent) });
export const anOptimisationResult = madeBy("optimise", "optimisation", "parameters", "history");

export const aSimulationResult = madeBy("simulate", "stages", "outputs");
export const anOutput = madeBy("a monitor", "kind", "file");
export const aSeries = madeBy("scanSeries", "varied", "runs", "base");
export const aSeriesResult = madeBy("simulateSeries", "series", "outcomes");
