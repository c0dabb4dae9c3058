/** Measures: expressions over an instrument's parameters and what its monitors caught, such as total(a) / width(a). */
import { InputError, quote } from "../../text/errors.ts";
import { termOf, type Scope } from "../../text/expression/compile.ts";
import { baseUnitOf, product, PURE, sameDimension, TIME, type Dimension } from "../../text/expression/dimension.ts";
import type { Expression } from "../../text/expression/syntax.ts";
import { variable, type Term } from "../../text/expression/term.ts";
import { tryUnit } from "../../text/expression/units.ts";
import type { ResolvedInstrument } from "../document/document.ts";
import { namedValue } from "../document/evaluate.ts";
import { attempt } from "../document/lazy.ts";
import type { Named } from "../document/namespace.ts";
import { findTarget, valueAt } from "../document/paths.ts";
import { findMonitor, type Estimate, type MonitorSummary } from "./moments.ts";

/** What a measure can ask of a monitor. */
const READINGS = ["total", "mean", "width", "transfer"] as const;
type ReadingKind = (typeof READINGS)[number];

/** Slopes are taken over this share of a reading's error. */
const SLOPE_STEP = 0.01;

export interface ParameterValues {
  /** Undefined if the path is a plain name that the instrument does not have. */
  lookUp(path: string): Named | undefined;
  names(): string[];
}

/** One run, as measures see it. */
export interface Measured {
  readonly monitors: readonly MonitorSummary[];
  /** The users' names of the modules, by their numbers. */
  readonly moduleNames: ReadonlyMap<string, string | undefined>;
  readonly parameters: ParameterValues;
}

export interface Reading {
  readonly kind: ReadingKind;
  readonly monitor: MonitorSummary;
  readonly axis: number;
  readonly unit: string;
  /** Absent for the mean or width of an empty monitor. */
  readonly estimate?: Estimate;
}

export interface Measurement {
  /** Absent if the expression has no finite value in this run. */
  readonly estimate?: Estimate;
  readonly unit: string;
  /** What it asked of the monitors. */
  readonly readings: readonly Reading[];
}

/** The values of an instrument by their paths. The instrument is made only if one is asked for. */
export function parameterValuesOf(make: () => ResolvedInstrument): ParameterValues {
  let made: ResolvedInstrument | undefined;
  const instrument = (): ResolvedInstrument => (made ??= make());
  return {
    names: () => instrument().source?.parameters.map(({ name }) => name) ?? [],
    lookUp(path) {
      const { source, modules } = instrument();
      const own = source?.parameters.find(({ name }) => name.toLowerCase() === path.toLowerCase());
      if (!own && !path.includes(".")) return undefined;
      const { target, parameter } = findTarget(instrument(), path);
      const value = "index" in target ? (valueAt(modules[target.index], target) ?? parameter.default) : own?.value;
      if (value === undefined) throw new InputError(`the instrument itself does not give ${path}`);
      return namedValue(parameter, value);
    },
  };
}

/** A name, a name in quotes, or the number of a module. */
function wordOf(argument: Expression | undefined): string | undefined {
  if (argument?.kind === "number") return String(argument.value);
  return argument?.kind === "name" ? argument.name : argument?.kind === "text" ? argument.text : undefined;
}

function readingOf(kind: ReadingKind, args: readonly Expression[], { monitors, moduleNames }: Measured): Reading {
  const isMoment = kind === "mean" || kind === "width";
  const wanted = wordOf(args[0]);
  if (wanted === undefined || args.length > (isMoment ? 2 : 1))
    throw new InputError(`write ${kind}(monitor), and put a name that holds spaces or signs in double quotes`);
  const monitor = findMonitor(monitors, wanted, moduleNames);
  const { file, axes, total, transfer } = monitor;
  if (kind === "total") return { kind, monitor, axis: 0, unit: monitor.unit, estimate: total };
  if (kind === "transfer") {
    if (!transfer) throw new InputError(`${quote(file)} has no transfer; that needs a mon1_brl with a reference`);
    return { kind, monitor, axis: 0, unit: "", estimate: transfer };
  }
  if (axes.length === 0) throw new InputError(`${quote(file)} is a polarisation, which has no ${kind}`);
  const axis = args.length === 1 && axes.length === 1 ? 0 : ["x", "y"].indexOf(wordOf(args[1])?.toLowerCase() ?? "");
  if (!axes[axis]) {
    const forms = axes.map(({ name }, i) => `${kind}(${wanted}, ${"xy"[i]}) for ${name.toLowerCase()}`);
    throw new InputError(`name an axis of ${quote(file)}: ${forms.join(", or ")}`);
  }
  return { kind, monitor, axis, unit: axes[axis].unit, estimate: axes[axis][kind] };
}

/** A unit for a result, made of those that went into it: a rate per width in Å is in Å^-1 s^-1. */
function unitFor(dimension: Dimension, used: readonly string[]): { name: string; size: number } {
  if (sameDimension(dimension, PURE)) return { name: "", size: 1 };
  const find = (wanted: Dimension): string | undefined =>
    used.find((name) => sameDimension(tryUnit(name)?.dimension ?? PURE, wanted));
  const sizeOf = (name: string): number => tryUnit(name)?.size ?? 1;
  const whole = find(dimension);
  if (whole) return { name: whole, size: sizeOf(whole) };
  const factors = dimension.flatMap((power, i) => {
    const base = dimension.map((_, j) => Number(i === j));
    const isOfRate = sameDimension(base, TIME) && find(product(PURE, TIME, -1));
    return power === 0 ? [] : { symbol: isOfRate ? "s" : (find(base) ?? baseUnitOf(base)), power };
  });
  return {
    name: factors.map(({ symbol, power }) => (power === 1 ? symbol : `${symbol}^${+power.toPrecision(3)}`)).join(" "),
    size: factors.reduce((size, { symbol, power }) => size * sizeOf(symbol) ** power, 1),
  };
}

/**
 * A scope that notes what is asked of it. Item 0 of its terms is the run as it is, while items 2k + 1 and 2k + 2 have
 * reading k a little higher and a little lower.
 */
function scopeFor(run: Measured, readings: Reading[], units: string[]): Scope {
  const read = (kind: ReadingKind, args: readonly Expression[]): Term => {
    const reading = readingOf(kind, args, run);
    const { monitor, axis, unit, estimate = { value: NaN, error: 0 } } = reading;
    const earlier = readings.findIndex((own) => own.kind === kind && own.monitor === monitor && own.axis === axis);
    const k = earlier < 0 ? readings.push(reading) - 1 : earlier;
    units.push(unit);
    const at = (item: number): number =>
      estimate.value + SLOPE_STEP * estimate.error * (Number(item === 2 * k + 1) - Number(item === 2 * k + 2));
    // An axis in something that is no unit, such as reciprocal lattice units, counts as a pure number.
    return variable(at, tryUnit(unit) ? unit : "");
  };
  const named = (name: string): Named | undefined => {
    const { value, cause } = attempt(() => run.parameters.lookUp(name));
    if (value) return value;
    if (attempt(() => findMonitor(run.monitors, name, run.moduleNames)).value)
      throw new InputError(`${quote(name)} is a monitor; write ${READINGS.map((own) => `${own}(${name})`).join(", ")}`);
    if (cause) throw new InputError(cause);
    return undefined;
  };
  return {
    lookUp(name) {
      const found = named(name);
      if (found && "text" in found) throw new InputError(`${name} is text, not a number`);
      if (found?.unit) units.push(found.unit);
      return found?.term;
    },
    lookUpText(name) {
      const found = attempt(() => run.parameters.lookUp(name)).value;
      return found && "text" in found ? found : undefined;
    },
    names: () => run.parameters.names(),
    functions: Object.fromEntries(READINGS.map((kind) => [kind, (args) => read(kind, args)])),
  };
}

/**
 * Works a measure out for one run. Its error is √Σ(∂f/∂r·σ)² over the readings r, which takes different readings as
 * independent. An InputError gives the cause alone.
 */
export function measure(expression: Expression, run: Measured): Measurement {
  const readings: Reading[] = [];
  const units: string[] = [];
  const { at, dimension } = termOf(expression, scopeFor(run, readings, units));
  const { name: unit, size } = unitFor(dimension, units);
  const value = at(0) / size;
  if (!Number.isFinite(value) || readings.some(({ estimate }) => !estimate)) return { unit, readings };
  // At the edge of a function's domain, as for the root of 0, there is no slope.
  const changes = readings.map((_, k) => (at(2 * k + 1) - at(2 * k + 2)) / (2 * SLOPE_STEP * size));
  return { estimate: { value, error: Math.hypot(...changes.filter(Number.isFinite)) }, unit, readings };
}
