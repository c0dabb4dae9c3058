/** An optimisation's result in tables and sentences. */
import { formatCsv } from "../../text/csv.ts";
import { counted, groupDigits, significant } from "../../text/format.ts";
import { anOptimisationResult } from "../run/arguments.ts";
import type { Estimate } from "../series/moments.ts";
import { formatEstimate, withUnit, type TextTable } from "../series/table.ts";
import type { Limit } from "./limits.ts";
import type { OptimisationResult } from "./result.ts";

const LIMIT_REMARKS = {
  loss: "",
  bound: " (bound)",
  constraint: " (constraint)",
  bad: " (bad point)",
  unknown: " or beyond",
};

const numberText = (value: number | undefined): string => (value === undefined ? "–" : significant(value, 10));
const limitText = (limit: Limit | undefined): string =>
  limit ? numberText(limit.value) + LIMIT_REMARKS[limit.by] : "–";

export const parameterTable = ({ parameters }: OptimisationResult): TextTable => ({
  header: ["Parameter", "Start", "Best", "1 % loss below", "1 % loss above"],
  rows: parameters.map(({ label, unit, start, best, low, high }) => [
    withUnit(label, unit),
    numberText(start),
    numberText(best),
    limitText(low),
    limitText(high),
  ]),
  numeric: [1, 2, 3, 4],
});

/** The merits of the start and the best values, the gain, and how they were found. */
export function describeOptimisation(result: OptimisationResult): string[] {
  const { optimisation, check, history, runs, trajectories } = result;
  const { goal, merit, meritUnit } = optimisation;
  const effort = `${counted(history.length, "generation")}, ${counted(runs, "run")} and ${groupDigits(trajectories)} trajectories`;
  if (!check) return [`After ${effort}, there is no checked value of ${merit}.`];
  const text = (own: Estimate | undefined): string => (own ? `${formatEstimate(own)} ${meritUnit}`.trim() : "no value");
  const { start, best, difference, ratio } = check;
  const factor = ratio ? `, a factor of ${formatEstimate(ratio)}` : "";
  return [
    `${merit} goes from ${text(start)} at the start to ${text(best)}.`,
    ...(difference
      ? [`The ${goal === "maximise" && difference.value >= 0 ? "gain" : "change"} is ${text(difference)}${factor}.`]
      : []),
    ...check.constraints.map(({ condition, met }) => `The constraint ${condition} is ${met ? "met" : "not met"}.`),
    `These values come from ${check.seeds} fresh seeds of ${groupDigits(check.trajectories)} trajectories each.`,
    `It took ${effort}.`,
  ];
}

/** A row for each generation of the search. */
export function formatOptimisationCsv(result: OptimisationResult): string {
  anOptimisationResult(result, "result");
  const { free, meritUnit } = result.optimisation;
  const header = [
    ...["generation", "runs", "trajectories"],
    ...["merit", "merit error", "best merit"].map((name) => withUnit(name, meritUnit)),
    ...free.flatMap(({ label, unit }) => [withUnit(label, unit), withUnit(`${label} spread`, unit)]),
    ...["bad points", "infeasible"],
  ];
  const rows = result.history.map(({ runs, trajectories, merit, bestMerit, centre, spreads, bad, infeasible }, i) => [
    ...[i + 1, runs, trajectories, merit?.value, merit?.error, bestMerit],
    ...centre.flatMap((value, k) => [value, spreads[k]]),
    ...[bad, infeasible],
  ]);
  return formatCsv([header, ...rows]);
}
