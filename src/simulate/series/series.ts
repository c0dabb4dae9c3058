/** A series as plain data: what all its runs share, and the values in which they differ. */
import { describeProblem, InputError, quote, type Place, type Problem } from "../../text/errors.ts";
import { counted, significant } from "../../text/format.ts";
import { tryNumber } from "../../text/numbers.ts";
import type { ResolvedInstrument } from "../document/document.ts";
import type { Instrument, NamedMeasure } from "../engine/instrument.ts";
import { instrumentOfPipe } from "../formats/vitess/pipe-reader.ts";
import { substituted, type PipeBase } from "./substitution.ts";
import { withScanValues, type ScanTarget } from "./targets.ts";

export const MAX_RUNS = 100_000;
/** Checking stops once this many different problems are known. */
const MAX_PROBLEMS = 20;

export type Setting = number | string | boolean;

export interface Varied {
  /** Heads its column: `guide.m`. */
  readonly label: string;
  readonly unit?: string;
  readonly numeric: boolean;
}

export interface Run {
  /** Goes before the names of its files. */
  readonly name: string;
  /** One for each varied parameter. */
  readonly values: readonly Setting[];
  readonly written?: Place;
}

export interface Series {
  readonly title: string;
  readonly varied: readonly Varied[];
  readonly runs: readonly Run[];
  /** An instrument and what each varied parameter sets in it, or a saved pipe and its flags. */
  readonly base: { readonly instrument: Instrument; readonly targets: readonly (readonly ScanTarget[])[] } | PipeBase;
  /** The files to keep of each run; by default all that its modules write. */
  readonly saved?: { readonly names: readonly string[]; readonly written: Place };
  /** The monitor whose highest total is sought. */
  readonly best?: string;
  /** Further columns of its table. */
  readonly columns?: readonly NamedMeasure[];
}

/** A run's instrument, with the values of its parameters. */
export function resolvedRun({ base }: Series, { values }: Run): ResolvedInstrument {
  if ("pipe" in base) {
    const { general, ...instrument } = instrumentOfPipe(substituted(base, values));
    return {
      ...instrument,
      general: { ...general, parameterDirectory: general?.parameterDirectory || base.directory },
    };
  }
  const { scan, ...plain } = base.instrument;
  const settings = base.targets.flatMap((targets, i) => targets.map((target) => [target, values[i]] as const));
  return withScanValues(plain, settings);
}

/** Made when asked for, so that a long series holds no more than its table of values. */
export function instrumentOf(series: Series, run: Run): Instrument {
  const { source, ...instrument } = resolvedRun(series, run);
  return instrument;
}

/** The users' names of an instrument's modules, by their numbers. */
export const namesByNumber = ({ modules }: Instrument): Map<string, string | undefined> =>
  new Map(modules.map(({ name, position }, i) => [String(position ?? i + 1), name]));

export const moduleNamesOf = ({ base }: Series): Map<string, string | undefined> =>
  "pipe" in base ? new Map() : namesByNumber(base.instrument);

/** A run's values for tables and axes: a flag's text becomes a number in a column of numbers. */
export const settingsOf = ({ varied }: Series, { values }: Run): Setting[] =>
  values.map((value, i) => (varied[i].numeric && typeof value === "string" ? (tryNumber(value) ?? value) : value));

export const describeSetting = ({ label, unit }: Varied, value: Setting): string =>
  `${label} = ${typeof value === "number" ? significant(value, 10) : value}${unit ? ` ${unit}` : ""}`;

/** `run03 (guide.m = 2, slit.width = 1 cm)` */
export function describeRun(series: Series, run: Run): string {
  const settings = settingsOf(series, run).map((value, i) => describeSetting(series.varied[i], value));
  return settings.length > 0 ? `${run.name} (${settings.join(", ")})` : run.name;
}

/** Calls `check` for every run, and throws one InputError for all. What several runs have in common is said once. */
export function checkRuns(series: Series, check: (run: Run, index: number) => void): void {
  const found = new Map<string, { problem: Problem; first: Run; count: number }>();
  for (const [index, run] of series.runs.entries()) {
    if (found.size >= MAX_PROBLEMS) break;
    try {
      check(run, index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) {
        const known = found.get(describeProblem(problem)) ?? { problem, first: run, count: 0 };
        found.set(describeProblem(problem), { ...known, count: known.count + 1 });
      }
    }
  }
  const problems = [...found.values()].map(({ problem, first, count }): Problem => {
    if (count > 1 && count === series.runs.length) return problem;
    const others = count > 1 ? ` and ${counted(count - 1, "other")}` : "";
    return first.written
      ? { ...first.written, message: `run ${quote(first.name)}${others}: ${describeProblem(problem)}` }
      : { ...problem, message: `${describeRun(series, first)}${others}: ${problem.message}` };
  });
  if (problems.length > 0) throw new InputError(problems);
}
