/** How far a candidate is from meeting a constraint. */
import { InputError } from "../../text/errors.ts";
import { parseExpression, type Expression } from "../../text/expression/syntax.ts";
import { quantity } from "../../text/expression/term.ts";
import { attempt } from "../document/lazy.ts";
import type { Named } from "../document/namespace.ts";
import { measure, parameterValuesOf, type Measured, type Measurement } from "../series/measures.ts";
import type { MonitorSummary } from "../series/moments.ts";
import { namesByNumber } from "../series/series.ts";
import { instrumentAt, type Constraint, type Space, type Values } from "./optimisation.ts";

const difference = (left: Expression, right: Expression): Expression => ({
  kind: "binary",
  operator: "-",
  left,
  right,
});

/** `a < b` is exceeded by a − b. Unlike true or false, that tells which of two failing candidates is the nearer. */
function excessOf(condition: Expression, run: Measured): Measurement {
  if (condition.kind === "binary") {
    const { operator, left, right } = condition;
    if (operator === "<" || operator === "<=") return measure(difference(left, right), run);
    if (operator === ">" || operator === ">=") return measure(difference(right, left), run);
    if (operator === "and" || operator === "or") {
      const both = [excessOf(left, run), excessOf(right, run)];
      const [first, second] = both.map(({ estimate }) => estimate?.value ?? Infinity);
      const decisive = first > second === (operator === "and") ? both[0] : both[1];
      return { ...decisive, readings: both.flatMap(({ readings }) => readings) };
    }
    if (operator === "==" || operator === "!=")
      throw new InputError(
        "a search cannot hit an exact value; give a range, or write one value in terms of the other",
      );
  }
  throw new InputError("it must compare two values with <, <=, > or >=");
}

/** By how much a run exceeds a condition. At 0 or below the condition is met. An InputError gives the cause alone. */
export const excessIn = (run: Measured, condition: string): Measurement => excessOf(parseExpression(condition), run);

/** A candidate, as measures see it. Its instrument is worked out only for a value that is not itself free. */
export function measuredAt(space: Space, values: Values, monitors: readonly MonitorSummary[] = []): Measured {
  const others = parameterValuesOf(() => instrumentAt(space, values));
  const lookUp = (path: string): Named | undefined => {
    const i = space.free.findIndex(({ label }) => label === path);
    return i < 0 ? others.lookUp(path) : { term: quantity(values[i], space.free[i].unit), unit: space.free[i].unit };
  };
  return { monitors, moduleNames: namesByNumber(space.instrument), parameters: { ...others, lookUp } };
}

/** The excess of each constraint that needs no run. It is infinite where it cannot be worked out. */
export function parameterExcesses(space: Space, constraints: readonly Constraint[], values: Values): number[] {
  const run = measuredAt(space, values);
  return constraints
    .filter(({ needsRun }) => !needsRun)
    .map(({ condition }) => attempt(() => excessIn(run, condition)).value?.estimate?.value ?? Infinity);
}

/**
 * One number for each candidate, which is 0 if it meets all constraints. Constraints have different units, so each
 * excess counts as a share of the largest finite one among the candidates.
 */
export function violationsOf(excesses: readonly (readonly number[])[]): number[] {
  const largest = (excesses[0] ?? []).map((_, k) =>
    Math.max(...excesses.map((own) => (own[k] < Infinity ? own[k] : 0)), Number.MIN_VALUE),
  );
  return excesses.map((own) =>
    own.reduce((sum, excess, k) => sum + (excess > 0 ? Math.min(excess / largest[k], 2) : 0), 0),
  );
}
