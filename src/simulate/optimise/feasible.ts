/** Finds values that meet the constraints on parameters, before any run. */
import { samplerOf, startStrategy, updateStrategy } from "../../numerics/cma-es.ts";
import { Random } from "../../physics/random.ts";
import { InputError, quote } from "../../text/errors.ts";
import { parameterExcesses, violationsOf } from "./constraints.ts";
import { FIRST_SIGMA, pointOf, valuesAt } from "./coordinates.ts";
import { startOf, type Constraint, type Space, type Values } from "./optimisation.ts";

const POPULATION = 12;
const GENERATIONS = 60;

/** The start if it will do. Otherwise the same method as in the search makes the excesses smaller, until none is left. */
export function feasibleValues(space: Space, constraints: readonly Constraint[]): Values {
  const { free } = space;
  const excessesAt = (values: Values): number[] => parameterExcesses(space, constraints, values);
  if (excessesAt(startOf(space)).every((excess) => excess <= 0)) return startOf(space);

  const random = new Random();
  const checked = constraints.filter(({ needsRun }) => !needsRun);
  const everMet = new Set<Constraint>();
  let strategy = startStrategy(pointOf(free, startOf(space)), FIRST_SIGMA);
  for (let generation = 0; generation < GENERATIONS; generation++) {
    const points = Array.from({ length: POPULATION }, samplerOf(strategy, random));
    const values = points.map((point) => valuesAt(free, strategy, point));
    const excesses = values.map(excessesAt);
    const violations = violationsOf(excesses);
    if (violations.includes(0)) return values[violations.indexOf(0)];
    for (const [k, constraint] of checked.entries()) if (excesses.some((own) => own[k] <= 0)) everMet.add(constraint);
    const order = [...points.keys()].sort((a, b) => violations[a] - violations[b]);
    strategy = updateStrategy(
      strategy,
      order.map((i) => points[i]),
    );
  }
  const never = checked.find((constraint) => !everMet.has(constraint));
  const unmet = never
    ? quote(never.condition)
    : `all of ${checked.map(({ condition }) => quote(condition)).join(", ")}`;
  throw new InputError(`no values were found within the bounds that meet ${unmet}`, (never ?? checked[0]).written);
}
