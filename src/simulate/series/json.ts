import { jsonHead } from "../formats/json.ts";
import { bestRun } from "./best.ts";
import type { SeriesResult } from "./outcome.ts";
import { settingsOf } from "./series.ts";
import { ownColumns } from "./table.ts";

/** What `--json` prints for a series. schema/results.schema.json describes it. */
export function seriesJson(result: SeriesResult): object {
  const { series, outcomes } = result;
  const runs = series.runs.map((run, i) => ({ name: run.name, values: settingsOf(series, run), ...outcomes[i] }));
  const columns = ownColumns(result).map(({ title, unit, of }, k) => ({
    name: title,
    expression: series.columns?.[k].expression,
    unit,
    values: outcomes.map((outcome, i) => of(outcome, i) ?? null),
  }));
  return {
    ...jsonHead("series"),
    title: series.title,
    varied: series.varied,
    runs,
    best: bestRun(result),
    ...(columns.length > 0 && { columns }),
  };
}
