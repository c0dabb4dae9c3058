/** What is given to the fitter: named parameters, and data sets that each have a model. */
import { InputError, quote } from "../text/errors.ts";

export interface Parameter {
  readonly name: string;
  /** Where the fit starts, or the value that is kept if it is fixed. */
  readonly value: number;
  readonly fixed?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** The change by which derivatives are taken numerically. By default it is a millionth of the value. */
  readonly step?: number;
}

/** A point is expected to count the model's intensity times its exposure, which is a monitor count or a time. */
export interface Counts {
  readonly counts: readonly number[];
  readonly exposure: readonly number[];
}

/** Data that are fitted by their Poisson likelihood. */
export interface CountedData extends Counts {
  /** A background measured at the same points. The model then describes only what lies above it. */
  readonly background?: Counts;
}

/** Data that are fitted by χ², with their standard deviations. */
export interface MeasuredValues {
  readonly values: readonly number[];
  readonly errors: readonly number[];
}

export type Observed = CountedData | MeasuredValues;

export interface FitData {
  /** The names of the parameters that the model takes, in its order. Data sets share a parameter by naming it. */
  readonly parameters: readonly string[];
  /** Gives the intensity at every point. A result that is not finite makes the fitter try a shorter step. */
  readonly model: (values: readonly number[]) => ArrayLike<number>;
  /** Gives, for each parameter, the derivative at every point. Without it they are taken numerically. */
  readonly derivatives?: (values: readonly number[]) => readonly ArrayLike<number>[];
  readonly observed: Observed;
}

export const pointCount = (observed: Observed): number =>
  "counts" in observed ? observed.counts.length : observed.values.length;

function checkParameter({ name, value, min = -Infinity, max = Infinity }: Parameter): void {
  if (!Number.isFinite(value)) throw new InputError(`the parameter ${quote(name)} must be a number, not ${value}`);
  if (!(min < max))
    throw new InputError(`the lower bound of ${quote(name)}, ${min}, must be below its upper bound, ${max}`);
  if (value < min || value > max)
    throw new InputError(`${quote(name)} is given as ${value}, outside its bounds of ${min} to ${max}`);
}

export function checkObserved(observed: Observed): void {
  const length = pointCount(observed);
  function check(what: string, column: readonly number[], rule: string, isGood: (value: number) => boolean): void {
    if (column.length !== length) throw new InputError(`there are ${column.length} ${what} for ${length} points`);
    const bad = column.findIndex((value) => !(Number.isFinite(value) && isGood(value)));
    if (bad >= 0) throw new InputError(`the ${what} must be ${rule}, but point ${bad + 1} has ${column[bad]}`);
  }
  if ("values" in observed) {
    check("values", observed.values, "finite", () => true);
    check("errors", observed.errors, "above 0", (error) => error > 0);
    return;
  }
  for (const { counts, exposure } of observed.background ? [observed, observed.background] : [observed]) {
    check("counts", counts, "0 or more", (count) => count >= 0);
    check("exposures", exposure, "above 0", (value) => value > 0);
  }
}

/** Throws an InputError for a problem that makes no sense, as opposed to one that the data cannot solve. */
export function checkProblem(parameters: readonly Parameter[], data: readonly FitData[]): void {
  const names = new Set<string>();
  for (const parameter of parameters) {
    if (names.has(parameter.name)) throw new InputError(`the parameter ${quote(parameter.name)} is declared twice`);
    names.add(parameter.name);
    checkParameter(parameter);
  }
  for (const set of data) {
    const unknown = set.parameters.find((name) => !names.has(name));
    if (unknown !== undefined) throw new InputError(`the parameter ${quote(unknown)} has no starting value`);
    checkObserved(set.observed);
  }
}
