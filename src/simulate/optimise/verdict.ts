/** What one run says about a candidate: its merit, and how it stands to the constraints. */
import { parseExpression } from "../../text/expression/syntax.ts";
import { attempt } from "../document/lazy.ts";
import { measure, type Reading } from "../series/measures.ts";
import type { Estimate } from "../series/moments.ts";
import type { Outcome } from "../series/outcome.ts";
import { excessIn, measuredAt } from "./constraints.ts";
import type { Optimisation, Values } from "./optimisation.ts";

/** A total with a larger relative error comes from fewer than about ten rays, whose width may be anything down to 0. */
const MOST_ERROR_FOR_MOMENTS = 0.3;

export interface Verdict {
  /** Absent if it has no value. A bad point may have one, such as a total of 0. */
  readonly merit?: Estimate;
  /** One for each constraint, which is met at 0 or below. It is undefined if it has no value. */
  readonly excesses: readonly (Estimate | undefined)[];
  /** Why the candidate is a bad point, if it is. */
  readonly flaw?: string;
}

/** The last digits of a sum depend on the order in which threads finish, and so must not decide anything. */
const rounded = (estimate: Estimate | undefined): Estimate | undefined =>
  estimate && { value: Number(estimate.value.toPrecision(10)), error: Number(estimate.error.toPrecision(4)) };

function flawIn(readings: readonly Reading[], hasValues: boolean): string | undefined {
  if (readings.every(({ monitor }) => monitor.total.value === 0)) return "it passes nothing";
  const scant = readings.find(
    ({ kind, monitor: { total } }) =>
      (kind === "mean" || kind === "width") && !(total.error < MOST_ERROR_FOR_MOMENTS * total.value),
  );
  if (scant) return `too few rays reach ${scant.monitor.file} to give a ${scant.kind}`;
  return hasValues ? undefined : "the figure of merit or a constraint has no finite value";
}

export function verdictOn(optimisation: Optimisation, values: Values, outcome: Outcome): Verdict {
  const { constraints } = optimisation;
  const none = constraints.map(() => undefined);
  if (outcome.status !== "done") return { excesses: none, flaw: "cause" in outcome ? outcome.cause : "it was not run" };
  const run = measuredAt(optimisation, values, outcome.monitors);
  const { value: all, cause } = attempt(() => [
    measure(parseExpression(optimisation.merit), run),
    ...constraints.map(({ condition }) => excessIn(run, condition)),
  ]);
  if (!all) return { excesses: none, flaw: cause };
  const [merit, ...excesses] = all.map(({ estimate }) => rounded(estimate));
  const readings = all.flatMap((own) => own.readings);
  const hasValues = all.every(({ estimate }) => estimate);
  return { merit, excesses, flaw: flawIn(readings, hasValues) };
}

export const isGood = (verdict: Verdict): verdict is Verdict & { readonly merit: Estimate } => !verdict.flaw;

export const isFeasible = (verdict: Verdict): boolean =>
  isGood(verdict) && verdict.excesses.every((excess) => excess !== undefined && excess.value <= 0);

/** What the merit is multiplied by, so that more is always better. */
export const signOf = ({ goal }: Optimisation): number => (goal === "maximise" ? 1 : -1);
