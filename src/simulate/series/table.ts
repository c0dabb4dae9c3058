/** The table of a series: a row for each run, with its parameters and what each monitor caught. */
import { aSeriesResult } from "../run/arguments.ts";
import { formatCsv } from "../../text/csv.ts";
import { significant } from "../../text/format.ts";
import { measuredColumns } from "./columns.ts";
import type { Estimate, MonitorSummary } from "./moments.ts";
import { monitorIn, monitorsIn, type Outcome, type SeriesResult } from "./outcome.ts";
import { settingsOf } from "./series.ts";

export interface Column {
  /** The monitor's file, or empty for the beam itself. */
  readonly file: string;
  /** `total`, `transfer`, `mean`, `width` or the user's name for it. A map's moments have `x` or `y` after them. */
  readonly measure: string;
  /** What is measured, for an axis: "Mean wavelength". */
  readonly title: string;
  readonly unit: string;
  /** `index` is that of the run. */
  of(outcome: Outcome, index: number): Estimate | undefined;
}

export const RATE_COLUMN: Column = {
  file: "",
  measure: "final rate",
  title: "Rate after the last module",
  unit: "n/s",
  of: (outcome) => (outcome.status === "done" ? outcome.rate : undefined),
};

export const withUnit = (name: string, unit: string | undefined): string => (unit ? `${name} (${unit})` : name);

/** The total comes first. */
export function monitorColumns({ key, file, unit, axes, transfer }: MonitorSummary): Column[] {
  const moments = axes.flatMap((axis, i) =>
    (["mean", "width"] as const).map((measure): Column => ({
      file,
      measure: axes.length > 1 ? `${measure} ${"xy"[i]}` : measure,
      title: `${axis.name}, ${measure === "mean" ? "mean" : "rms width"}`,
      unit: axis.unit,
      of: (outcome) => monitorIn(outcome, key)?.axes[i][measure],
    })),
  );
  const ofTransfer: Column = {
    file,
    measure: "transfer",
    title: "Brilliance transfer",
    unit: "",
    of: (outcome) => monitorIn(outcome, key)?.transfer,
  };
  return [
    { file, measure: "total", title: "Total", unit, of: (outcome) => monitorIn(outcome, key)?.total },
    ...moments,
    ...(transfer ? [ofTransfer] : []),
  ];
}

/** The columns that the user has asked for. */
export function ownColumns(result: SeriesResult): Column[] {
  const measured = measuredColumns(result);
  return (result.series.columns ?? []).map(({ name }, k) => ({
    file: "",
    measure: name,
    title: name,
    unit: measured[k].find((own) => own)?.unit ?? "",
    of: (_outcome, index) => measured[k][index]?.estimate,
  }));
}

export const isMainColumn = ({ measure }: Column): boolean => measure === "total" || measure === "transfer";

const nameOf = ({ file, measure }: Column): string => `${file} ${measure}`.trim();

/** Ten digits, beyond which sums depend on the order in which threads finish. */
const rounded = (value: number | undefined): number | undefined => value && Number(value.toPrecision(10));

export const allColumns = (result: SeriesResult): Column[] => [
  ...monitorsIn(result.outcomes).flatMap(monitorColumns),
  RATE_COLUMN,
  ...ownColumns(result),
];

/** The table of a series as CSV text, with a row for each run. */
export function formatSeriesCsv(result: SeriesResult): string {
  aSeriesResult(result, "result");
  const { series, outcomes } = result;
  const columns = allColumns(result);
  const header = [
    "run",
    ...series.varied.map(({ label, unit }) => withUnit(label, unit)),
    ...columns.flatMap((column) => ["", " error"].map((ending) => withUnit(nameOf(column) + ending, column.unit))),
    "status",
  ];
  const rows = series.runs.map((run, i) => {
    const estimates = columns.map((column) => column.of(outcomes[i], i));
    const numbers = estimates.flatMap((own) => [rounded(own?.value), rounded(own?.error)]);
    return formatCsv([[run.name, ...settingsOf(series, run), ...numbers, outcomes[i].status]]);
  });
  return formatCsv([header]) + rows.join("");
}

/** `6.210 ± 0.025` or `(8.099 ± 0.081)e10`: two digits of the error, and the value to the same place. */
export function formatEstimate({ value, error }: Estimate): string {
  if (!(error > 0 && Number.isFinite(value + error))) return `${significant(value, 6)} ± ${error}`;
  const order = (own: number): number => Math.floor(Math.log10(own));
  const size = order(Math.max(Math.abs(value), error));
  const decimals = Math.min(size - order(error) + 1, 9);
  const power = size < -3 || size > decimals ? size : 0;
  const pair = [value, error].map((own) => (own / 10 ** power).toFixed(decimals - size + power)).join(" ± ");
  return power === 0 ? pair : `(${pair})e${power}`;
}

export interface TextTable {
  readonly header: string[];
  readonly rows: string[][];
  readonly numeric: number[];
}

/**
 * For people to read. By default it has each monitor's total and transfer or, without monitors, the final rate, and then
 * the user's own columns.
 */
export function seriesTable(result: SeriesResult, chosen?: readonly Column[]): TextTable {
  const { series, outcomes } = result;
  const totals = monitorsIn(outcomes).flatMap(monitorColumns).filter(isMainColumn);
  const columns = chosen ?? [...(totals.length > 0 ? totals : [RATE_COLUMN]), ...ownColumns(result)];
  const header = [
    "Run",
    ...series.varied.map(({ label, unit }) => withUnit(label, unit)),
    ...columns.map((column) => withUnit(chosen ? column.title : nameOf(column), column.unit)),
  ];
  const rows = series.runs.map((run, i) => {
    const outcome = outcomes[i];
    const cell = (own: Estimate | undefined): string =>
      own ? formatEstimate(own) : outcome.status === "done" ? "–" : outcome.status;
    const settings = settingsOf(series, run).map((own) =>
      typeof own === "number" ? significant(own, 10) : String(own),
    );
    return [run.name, ...settings, ...columns.map((column) => cell(column.of(outcome, i)))];
  });
  return {
    header,
    rows,
    numeric: header.map((_, i) => i).filter((i) => i > 0 && series.varied[i - 1]?.numeric !== false),
  };
}
