/** The further columns of a series' table, which the user writes as measures. */
import { InputError, quote } from "../../text/errors.ts";
import { parseExpression } from "../../text/expression/syntax.ts";
import { attempt } from "../document/lazy.ts";
import type { NamedMeasure } from "../engine/instrument.ts";
import { measure, parameterValuesOf, type Measurement } from "./measures.ts";
import type { MonitorSummary } from "./moments.ts";
import type { SeriesResult } from "./outcome.ts";
import { moduleNamesOf, resolvedRun, type Run, type Series } from "./series.ts";

/** `NAME=EXPRESSION`, or an expression alone, which is then its own name. */
export function readColumn(text: string): NamedMeasure {
  const [, name = text, expression = text] = /^([^=<>!()]+)=(?!=)(.*)$/s.exec(text) ?? [];
  return { name: name.trim(), expression: expression.trim() };
}

function measureRun(series: Series, run: Run, monitors: readonly MonitorSummary[], text: string): Measurement {
  const parameters = parameterValuesOf(() => resolvedRun(series, run));
  return measure(parseExpression(text), { monitors, moduleNames: moduleNamesOf(series), parameters });
}

/** Refuses a column that no run can work out. `monitors` are those of all runs, still empty. */
export function checkColumns(series: Series, monitors: readonly MonitorSummary[]): void {
  const names = new Set<string>();
  for (const { name, expression, written } of series.columns ?? []) {
    if (names.has(name)) throw new InputError(`two columns are called ${quote(name)}`, written);
    names.add(name);
    const causeIn = (run: Run): string | undefined =>
      attempt(() => measureRun(series, run, monitors, expression)).cause;
    if (series.runs.every(causeIn))
      throw new InputError(`the column ${quote(expression)} cannot be worked out: ${causeIn(series.runs[0])}`, written);
  }
}

/** Each column's measurement in each run; undefined where the run is not done, or the column has no meaning in it. */
export const measuredColumns = ({ series, outcomes }: SeriesResult): (Measurement | undefined)[][] =>
  (series.columns ?? []).map(({ expression }) =>
    outcomes.map((outcome, i) =>
      outcome.status === "done"
        ? attempt(() => measureRun(series, series.runs[i], outcome.monitors, expression)).value
        : undefined,
    ),
  );
