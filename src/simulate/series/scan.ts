/** Expands lists, ranges and grids of parameters into the runs of a series. */
import { aParameterScan, anInstrument } from "../run/arguments.ts";
import { optional } from "../../text/arguments.ts";
import { InputError, quote } from "../../text/errors.ts";
import { compileExpression } from "../../text/expression/compile.ts";
import { tryQuantity } from "../../text/expression/quantity.ts";
import { parseExpression, splitAtCommas } from "../../text/expression/syntax.ts";
import { valueIn } from "../../text/expression/term.ts";
import { groupDigits } from "../../text/format.ts";
import type { ResolvedInstrument } from "../document/document.ts";
import { attempt } from "../document/lazy.ts";
import { findTarget, type Target } from "../document/paths.ts";
import { originOf } from "../document/resolve.ts";
import { isNumeric, unitOf, valueFromText } from "../document/settings.ts";
import { fileName } from "../engine/input-files.ts";
import { fileOf, type Instrument, type ParameterScan, type Variation } from "../engine/instrument.ts";
import type { ScalarParameter } from "../engine/parameters.ts";
import { rootProblems, whyBad } from "../engine/values.ts";
import { MAX_RUNS, type Series, type Setting, type Varied } from "./series.ts";
import { withScanValues, type ScanTarget } from "./targets.ts";

interface ScanAxis {
  readonly varied: Varied;
  readonly targets: readonly ScanTarget[];
  /** The same however the paths are spelt. */
  readonly identities: readonly Target[];
  readonly values: readonly Setting[];
}

/** `guide.m=1:4:0.5` or `slit.width=1,2,5mm`. */
export function readVariation(text: string): Variation {
  const [, parameter, values] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!parameter) throw new InputError(`${quote(text)} must be NAME=VALUES, such as Ei=3,5,8 or guide.m=1:4:0.5`);
  return { parameter: parameter.trim(), values: splitAtCommas(values) };
}

function demandFew(runs: number): void {
  if (runs > MAX_RUNS) throw new InputError(`the scan has more runs than the limit of ${groupDigits(MAX_RUNS)}`);
}

/** A number, with or without a unit, or an expression that needs no names. */
export const constantOf = (text: string, unit: string | undefined): number | undefined =>
  tryQuantity(text.trim(), unit) ?? attempt(() => valueIn(compileExpression(text), unit)).value;

/** Both ends are included, if the steps meet the last one. */
function rangeOf(text: string, unit: string | undefined): number[] {
  const [from, to, step, ...more] = text.split(":").map((word) => constantOf(word, unit));
  if (from === undefined || to === undefined || step === undefined || more.length > 0)
    throw new InputError(`${quote(text)} must be a range FROM:TO:STEP, such as 1:4:0.5`);
  const steps = Math.floor((to - from) / step + 1e-9);
  if (step === 0 || !(steps >= 0)) throw new InputError(`steps of ${step} never lead from ${from} to ${to}`);
  demandFew(steps + 1);
  // 14 digits of the larger end, so that 0.1 + 0.2 is 0.3 and −0.3 + 3·0.1 is 0.
  const decimals = 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  const rounded = (value: number): number => Number(value.toFixed(Math.max(0, Math.min(decimals, 100)))) + 0;
  return Array.from({ length: steps + 1 }, (_, i) => rounded(from + i * step));
}

function scanTargetOf(instrument: Instrument, target: Target, path: string): ScanTarget {
  if (target.kind === "setting" && target.name === "seed") return "seed";
  const isOff = "index" in target && instrument.modules[target.index].disabled;
  if (isOff && !(target.kind === "module setting" && target.name === "disabled"))
    throw new InputError(`${quote(path)} belongs to a disabled module`);
  if (target.kind !== "value") return { path };
  const { kind, ...indexed } = target;
  return { ...indexed, path };
}

/** Whether a word is an expression with names in it, which is worked out anew in each run. */
function dependsOnNames({ source }: ResolvedInstrument, word: string): boolean {
  const { value: expression } = attempt(() => parseExpression(word));
  if (!expression || expression.kind === "number") return false;
  return (
    expression.kind !== "name" || word.includes(".") || Boolean(source?.parameters.some(({ name }) => name === word))
  );
}

function valuesOf(instrument: Instrument, label: string, parameter: ScalarParameter, word: string): Setting[] {
  if (word === "") throw new InputError(`${label} has an empty value`);
  const unit = unitOf(parameter);
  const constant = isNumeric(parameter) && !/^(true|false)$/.test(word) ? constantOf(word, unit) : undefined;
  if (isNumeric(parameter) && constant === undefined && dependsOnNames(instrument, word)) return [word];
  const isRange = isNumeric(parameter) && word.includes(":");
  const values = isRange ? rangeOf(word, unit) : [constant ?? valueFromText(parameter, word)];
  for (const value of values) {
    const why = whyBad(parameter, value);
    if (why) throw new InputError(`${label} ${why}`);
  }
  return values;
}

function axisOf(instrument: Instrument, { parameter: label, values: typed }: Variation): ScanAxis {
  const paths = label.split(",").map((path) => path.trim());
  const found = paths.map((path) => findTarget(instrument, path));
  const identities = found.map(({ target }) => target);
  const targets = identities.map((target, i) => scanTargetOf(instrument, target, paths[i]));
  const [{ parameter }] = found;
  const unit = unitOf(parameter);
  if (found.some((other) => unitOf(other.parameter) !== unit))
    throw new InputError(`${quote(label)} cannot share values, as their units differ`);
  const values: Setting[] = [];
  for (const word of typed.map(String))
    for (const value of valuesOf(instrument, label, parameter, word)) demandFew(values.push(value));
  if (values.length === 0) throw new InputError(`${label} has no values`);
  const numeric = values.every((value) => typeof value === "number");
  return { varied: { label, unit, numeric }, targets, identities, values };
}

function axesOf(instrument: Instrument, vary: readonly Variation[]): ScanAxis[] {
  const taken = new Set<string>();
  return vary.map((variation) => {
    try {
      const axis = axisOf(instrument, variation);
      for (const key of axis.identities.map((target) => JSON.stringify(target))) {
        if (taken.has(key)) throw new InputError(`${quote(variation.parameter)} is varied twice`);
        taken.add(key);
      }
      return axis;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map((problem) => (problem.file ? problem : { ...problem, ...variation.written })),
      );
    }
  });
}

/** Every combination, the last parameter changing fastest. */
function grid(axes: readonly ScanAxis[]): Setting[][] {
  demandFew(axes.reduce((runs, { values }) => runs * values.length, 1));
  return axes.reduce<Setting[][]>(
    (rows, { values }) => rows.flatMap((row) => values.map((own) => [...row, own])),
    [[]],
  );
}

function sideBySide(axes: readonly ScanAxis[], vary: readonly Variation[]): Setting[][] {
  const odd = axes.findIndex(({ values }) => values.length !== axes[0].values.length);
  if (odd < 0) return axes[0].values.map((_, row) => axes.map(({ values }) => values[row]));
  const counts = [axes[0], axes[odd]].map(({ varied, values }) => `${varied.label} has ${values.length}`);
  throw new InputError(`to go together, parameters need as many values each; ${counts.join(", ")}`, vary[odd].written);
}

/** Other values may need other files. Those are read now, so that the series holds all that its runs include. */
function withAllFiles(
  instrument: ResolvedInstrument,
  axes: readonly ScanAxis[],
  rows: Setting[][],
): ResolvedInstrument {
  const { source } = instrument;
  if (!source || !originOf(source) || Object.keys(source.files).length === 0) return instrument;
  const files = { ...source.files };
  for (const row of rows) {
    const settings = axes.flatMap(({ targets }, i) => targets.map((target) => [target, row[i]] as const));
    Object.assign(files, attempt(() => withScanValues(instrument, settings)).value?.source?.files);
  }
  return { ...instrument, source: { ...source, files } };
}

/** The series of a scan, by default the instrument's own. Its runs are named `run001` and so on. */
export function scanSeries(instrument: Instrument, given?: ParameterScan): Series {
  anInstrument(instrument, "instrument");
  optional(aParameterScan)(given, "scan");
  const scan = given ?? instrument.scan;
  const file = fileOf(instrument);
  if (instrument.errors?.length) throw new InputError(rootProblems(instrument.errors));
  if (!scan?.vary.length)
    throw new InputError("nothing is varied; give the instrument a scan, or use --vary guide.m=1:4:0.5", { file });
  const axes = axesOf(instrument, scan.vary);
  const rows = scan.together ? sideBySide(axes, scan.vary) : grid(axes);
  const digits = Math.max(3, String(rows.length).length);
  return {
    title: instrument.title ?? fileName(file ?? "Series"),
    varied: axes.map(({ varied }) => varied),
    runs: rows.map((values, i) => ({ name: `run${String(i + 1).padStart(digits, "0")}`, values })),
    base: {
      instrument: { ...withAllFiles(instrument, axes, rows), scan },
      targets: axes.map(({ targets }) => targets),
    },
    best: scan.best,
    ...(scan.columns && { columns: scan.columns }),
  };
}
