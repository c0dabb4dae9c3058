/** Works out the free parameters of an optimisation: what their paths lead to, their bounds and their starts. */
import { InputError, quote } from "../../text/errors.ts";
import type { ResolvedInstrument } from "../document/document.ts";
import { findTarget, valueAt, type Found } from "../document/paths.ts";
import { isNumeric, unitOf } from "../document/settings.ts";
import type { FreeParameter } from "../engine/instrument.ts";
import { whyBad } from "../engine/values.ts";
import { constantOf } from "../series/scan.ts";
import { pathsOf, quantityText, tidied, type Variable } from "./optimisation.ts";

export const MAX_FREE_PARAMETERS = 50;

function freeTarget(instrument: ResolvedInstrument, path: string): Found {
  const found = findTarget(instrument, path);
  const { target, parameter } = found;
  if (!isNumeric(parameter)) throw new InputError(`${quote(path)} is not a number; a series can compare its values`);
  if (target.kind === "setting" || /\.trajectories$/i.test(path))
    throw new InputError(`${quote(path)} is a setting of the run, and no part of the design`);
  if ("index" in target && instrument.modules[target.index].disabled)
    throw new InputError(`${quote(path)} belongs to a disabled module`);
  return found;
}

function presentValue({ modules, source }: ResolvedInstrument, { target, parameter }: Found): number | undefined {
  const value =
    "index" in target
      ? (valueAt(modules[target.index], target) ?? parameter.default)
      : source?.parameters.find(({ name }) => name === target.name)?.value;
  return typeof value === "number" ? value : undefined;
}

function variableOf(instrument: ResolvedInstrument, given: FreeParameter, warnings: string[]): Variable {
  const label = given.path;
  const found = pathsOf(label).map((path) => freeTarget(instrument, path));
  const [{ parameter }] = found;
  const unit = unitOf(parameter) ?? "";
  if (found.some((other) => (unitOf(other.parameter) ?? "") !== unit))
    throw new InputError(`${quote(label)} cannot share a value, as their units differ`);
  const text = (value: number): string => quantityText(value, unit);
  const numberFor = (key: "min" | "max" | "start"): number | undefined => {
    if (given[key] === undefined) return undefined;
    const value = constantOf(String(given[key]), unit);
    if (value === undefined)
      throw new InputError(
        `the ${key} of ${label} is ${quote(String(given[key]))}, which is not a number${unit && ` that converts to ${unit}`}`,
      );
    const why = found.map((own) => whyBad(own.parameter, value)).find(Boolean);
    if (why) throw new InputError(`the ${key} of ${label} ${why}`);
    return value;
  };

  const declared: { min?: number; max?: number } =
    parameter.kind === "real" || parameter.kind === "integer" ? parameter : {};
  const min = numberFor("min") ?? declared.min;
  const max = numberFor("max") ?? declared.max;
  if (min === undefined || max === undefined || !Number.isFinite(max - min))
    throw new InputError(`${label} needs a ${min === undefined ? "min" : "max"}, as it declares none of its own`);
  if (!(min < max))
    throw new InputError(
      `the bounds of ${label} are empty: its min, ${text(min)}, must be below its max, ${text(max)}`,
    );
  const isInteger = found.some((own) => own.parameter.kind === "integer");
  const bounded = { label, unit, min, max, start: min, isInteger };

  const chosen = numberFor("start");
  if (chosen !== undefined && (chosen < min || chosen > max))
    throw new InputError(`the start of ${label}, ${text(chosen)}, is not within ${text(min)} to ${text(max)}`);
  const wanted = chosen ?? presentValue(instrument, found[0]) ?? tidied(bounded, (min + max) / 2, 0);
  const start = Math.min(max, Math.max(min, wanted));
  if (start !== wanted) warnings.push(`${label} is ${text(wanted)}, beyond its bounds, so it starts at ${text(start)}`);
  return { ...bounded, start };
}

/** An InputError lists the mistakes in all of them. What is only doubtful is added to `warnings`. */
export function variablesOf(
  instrument: ResolvedInstrument,
  free: readonly FreeParameter[],
  warnings: string[],
): Variable[] {
  if (free.length > MAX_FREE_PARAMETERS)
    throw new InputError(`at most ${MAX_FREE_PARAMETERS} parameters can be free`, free[MAX_FREE_PARAMETERS].written);
  const problems: InputError["problems"][number][] = [];
  const taken = new Set<string>();
  const variables = free.flatMap((given) => {
    try {
      for (const path of pathsOf(given.path)) {
        const key = JSON.stringify(findTarget(instrument, path).target);
        if (taken.has(key)) throw new InputError(`${quote(path)} is free twice`);
        taken.add(key);
      }
      return variableOf(instrument, given, warnings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems.map((problem) => (problem.file ? problem : { ...problem, ...given.written })));
      return [];
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return variables;
}
