/** The record of all that shaped a result, which goes with every export. */
import { counted } from "../text/format.ts";
import { flagOf, readOptions, type Option, type Options } from "../text/options/index.ts";
import { quoteForSh } from "../text/shell.ts";
import { VERSION } from "../text/version.ts";
import type { DataSet } from "./data-set.ts";
import { VERBS, type ReduceValues, type Verb } from "./options.ts";
import { scanName } from "./scan.ts";
import type { TextFile } from "./tables.ts";

function textOf(option: Option, value: unknown): string {
  const { item } = option;
  if (item) return (value as unknown[]).map((one) => textOf(item, one)).join("\n");
  return option.write?.(value) ?? String(value);
}

/** The flags that give a verb these values. */
export function flagsOf(verb: Verb, values: ReduceValues): readonly string[] {
  const table: Options = VERBS[verb];
  const given = Object.entries(values).filter(([name, value]) => name in table && value !== undefined);
  return readOptions(table, Object.fromEntries(given.map(([name, value]) => [name, textOf(table[name], value)]))).flags;
}

/** A sentence for the foot of a figure. */
export function describeSettings(data: DataSet, verb: Verb, values: ReduceValues): string {
  const scans = (files: readonly string[]): string => {
    const ends = new Set([files[0], files[files.length - 1]].map(scanName));
    return `${counted(files.length, "scan")} (${[...ends].join(" to ")})`;
  };
  // A mask is several words, which must stay one flag when the sentence is copied to a shell.
  const flags = flagsOf(verb, values).map((flag) => (/[ ;]/.test(flag) ? quoteForSh(flag) : flag));
  const parts = [
    `Made by Beamtime ${VERSION} from ${scans(data.files)}`,
    data.backgroundFiles.length > 0 && `less ${scans(data.backgroundFiles)}`,
    data.calibrationFiles.length > 0 && `with efficiencies from ${data.calibrationFiles.join(", ")}`,
    data.scaleDescription && `with ${data.scaleDescription}`,
    flags.length > 0 && `and ${flags.join(" ")}`,
  ];
  return `${parts.filter(Boolean).join(", ")}.`;
}

/** A file of its own, so that the tables beside it stay plain CSV. `line` records the bins that a cut came to have. */
export function settingsFile(
  data: DataSet,
  verb: Verb,
  values: ReduceValues,
  line?: { readonly bins?: object },
): TextFile {
  const { cell, u, v } = data.plane;
  const table: Options = VERBS[verb];
  const given: Readonly<Record<string, unknown>> = values;
  const defaults = Object.entries(table)
    .filter(([name, { usual }]) => given[name] === undefined && usual !== undefined)
    .map(([name, option]) => [flagOf(name, option), option.usual]);
  const record = {
    program: `beamtime ${VERSION}`,
    verb,
    scans: data.files,
    background: data.backgroundFiles,
    calibration: data.calibrationFiles,
    backgroundCalibration: data.backgroundCalibrationFiles,
    intensityUnit: data.intensityUnit,
    scale: data.scaleDescription,
    cell,
    u,
    v,
    bins: line?.bins,
    flags: flagsOf(verb, values),
    defaults: Object.fromEntries(defaults),
  };
  return { name: `${verb}-settings.json`, content: `${JSON.stringify(record, undefined, 2)}\n` };
}
