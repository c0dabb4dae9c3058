/** What the form asks of the reduction, and the command that asks the same. */
import type { Vec2 } from "../../physics/vector.ts";
import { DATA, MAP, type DataValues, type MapValues, type ReduceValues, type Verb } from "../../reduce/options.ts";
import { flagsOf } from "../../reduce/settings.ts";
import type { Problem } from "../../text/errors.ts";
import { readOptions, type Facts, type Options } from "../../text/options/index.ts";
import { commandLine } from "../command/command.ts";
import { nameOf } from "../files/places.ts";
import { OFFSETS, type Draft } from "./draft.ts";
import { CUT_FIELDS, FIELDS, FORM_LATTICE_SPREAD, showsSlice, SIDEBAR_FIELDS } from "./form.ts";
import type { Sources } from "./sources.ts";

export interface FilesRequest {
  readonly sources: Sources;
  /** Changes when a file does. */
  readonly stamp: string;
}

export interface DataRequest extends FilesRequest {
  readonly values: DataValues;
}

export interface FormReading {
  /** All values in force on the present page, and the parts of them that shape the data and a map. */
  readonly values: ReduceValues;
  readonly data: DataValues;
  readonly map: MapValues;
  /** The first fault in the sidebar, and in the cut's own fields. */
  readonly failure?: string;
  readonly cutFailure?: string;
  readonly warnings: readonly Problem[];
}

export const factsOf = ({ page, sources }: Draft, hasSlices: boolean): Facts => ({
  page,
  isPooled: page === "window" || !hasSlices,
  background: sources.background !== undefined,
});

/** The entry for the range of a plot's axis, in multiples of `unit`. */
export const rangeEntry = (range: Vec2 | undefined, unit = 1): string | undefined =>
  range
    ?.map((end) => Number((end / unit).toPrecision(9)))
    .toSorted((a, b) => a - b)
    .join(", ");

const valuesFor = (table: Options, values: ReduceValues): ReduceValues =>
  Object.fromEntries(Object.entries(values).filter(([name]) => name in table));

/** Turns each list of offsets into a table by scan, so that it outlasts new scans. Those are named in `warnings`. */
function offsetsByScan(values: ReduceValues, draft: Draft, scans: readonly string[], warnings: Problem[]): DataValues {
  const tables = OFFSETS.flatMap((name) => {
    const list = values[name];
    const listed = draft.listedScans?.[name];
    if (!Array.isArray(list) || listed?.length !== list.length || new Set(listed).size < list.length) return [];
    const unlisted = scans.filter((scan) => !listed.includes(scan));
    if (unlisted.length > 0)
      warnings.push({
        message: `the list in “${FIELDS[name].label}” is older than ${unlisted.join(", ")}; 0 is used there`,
      });
    const pairs = listed.map((scan, i) => [scan, list[i]]).filter(([scan]) => scans.includes(scan));
    return [[name, pairs.length > 0 ? Object.fromEntries(pairs) : undefined]];
  });
  return Object.fromEntries(tables);
}

/** `scans` names the scans that are loaded. */
export function readForm(draft: Draft, scans: readonly string[], hasSlices: boolean): FormReading {
  const entries = { ...draft.entries, ...((showsSlice(draft.page) || draft.page === "window") && draft.zoom) };
  const sidebar = readOptions(SIDEBAR_FIELDS, entries, factsOf(draft, hasSlices));
  const cut = readOptions(CUT_FIELDS, entries, factsOf(draft, hasSlices));
  const isAutomatic = !cut.inapplicable.includes("points") && cut.values.binWidth === undefined;
  const warnings: Problem[] = [];
  const values: ReduceValues = {
    mergeLattice: FORM_LATTICE_SPREAD,
    ...sidebar.values,
    ...offsetsByScan(sidebar.values, draft, scans, warnings),
    ...(isAutomatic && { points: "auto" }),
    ...cut.values,
  };
  return {
    values,
    data: valuesFor(DATA, values),
    map: valuesFor(MAP, values),
    failure: sidebar.failure,
    cutFailure: cut.failure,
    warnings,
  };
}

export const reduceCommand = (
  verb: Verb,
  { scans, calibration, background = [], vanadium = [], foldCrystal }: Sources,
  values: ReduceValues,
): string =>
  commandLine(
    "reduce",
    verb,
    ...scans.map(nameOf),
    calibration && `--calibration=${nameOf(calibration)}`,
    ...background.map((scans) => `--background=${nameOf(scans)}`),
    ...vanadium.map((scans) => `--vanadium=${nameOf(scans)}`),
    foldCrystal && `--fold-crystal=${nameOf(foldCrystal)}`,
    ...flagsOf(verb, values),
  );
