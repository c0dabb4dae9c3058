/** What the options of the functions that run on all cores, with files, must look like. */
import { aFigureFormat } from "../plot/arguments.ts";
import { someOverrides } from "../simulate/document/arguments.ts";
import { OPTIMISING, RUN_OPTIONS } from "../simulate/run/arguments.ts";
import { aBoolean, aNumber, aString, listOf, objectWith, optionsOf, type Check } from "../text/arguments.ts";

const ON_DISK = {
  ...RUN_OPTIONS,
  out: aString,
  threads: aNumber,
  folder: aString,
  figures: listOf(aFigureFormat),
  log: aBoolean,
  nexus: aBoolean,
};

export const runInstrumentOptions = optionsOf({
  ...ON_DISK,
  geometry: aBoolean,
  allowExternal: aBoolean,
  refreshSeconds: (value, name) => value === Infinity || aNumber(value, name),
});

export const runSeriesOptions: Check = (value, name) => {
  objectWith({ out: aString })(value, name);
  optionsOf({ ...ON_DISK, restart: aBoolean })(value, name);
};

export const runOptimisationOptions: Check = (value, name) => {
  const { out, threads, folder, figures, nexus } = ON_DISK;
  objectWith({ out })(value, name);
  optionsOf({ ...OPTIMISING, out, threads, folder, figures, nexus, restart: aBoolean, set: someOverrides })(
    value,
    name,
  );
};
