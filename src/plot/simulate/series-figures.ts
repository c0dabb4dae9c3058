/** Figures of a series: its table against what was varied, and spectra over each other. */
import { aSeriesResult } from "../../simulate/run/arguments.ts";
import { bestRun, type BestRun } from "../../simulate/series/best.ts";
import type { MonitorSummary } from "../../simulate/series/moments.ts";
import { monitorsIn, type SeriesResult } from "../../simulate/series/outcome.ts";
import { describeSetting, settingsOf, type Series } from "../../simulate/series/series.ts";
import { monitorColumns, ownColumns, RATE_COLUMN, withUnit, type Column } from "../../simulate/series/table.ts";
import { counted } from "../../text/format.ts";
import type { Axis, Figure, Mark, Note, Panel } from "../figure.ts";
import { spectraPanel } from "./figures.ts";

const MAX_CURVES = 8;
const MAX_NAMED_TICKS = 12;
const MAX_PANELS = 18;
/** With more varied parameters than this, a legend gives the run's name alone. */
const MAX_IN_LEGEND = 2;

/** Where each run stands in a panel. */
interface Arrangement {
  readonly axis: Axis;
  readonly x: readonly number[];
  /** The runs that lie on one curve, from left to right. */
  readonly curves: readonly { readonly legend?: string; readonly runs: readonly number[] }[];
  /** A second parameter, where it has too many values for a curve each. */
  readonly shade?: { readonly label: string; readonly values: readonly number[] };
}

function byRunNumber({ runs }: Series): Arrangement {
  const ticks = runs.length <= MAX_NAMED_TICKS ? runs.map(({ name }, i) => ({ at: i + 1, label: name })) : undefined;
  return {
    axis: { label: "Run", ticks, range: [0.5, runs.length + 0.5] },
    x: runs.map((_, i) => i + 1),
    curves: [{ runs: runs.map((_, i) => i) }],
  };
}

/** The numeric parameter with the most values goes along x, and the others tell the curves apart. */
function arrange(series: Series): Arrangement {
  const { varied, runs } = series;
  const rows = runs.map((run) => settingsOf(series, run));
  const distinct = varied.map((_, i) => new Set(rows.map((row) => row[i])).size);
  const changing = varied.map((_, i) => i).filter((i) => distinct[i] > 1 || runs.length === 1);
  const along = changing
    .filter((i) => varied[i].numeric)
    .sort((a, b) => distinct[b] - distinct[a])
    .at(0);
  if (along === undefined) return byRunNumber(series);
  const labelOf = (i: number): string => withUnit(varied[i].label, varied[i].unit);
  const x = rows.map((row) => Number(row[along]));
  const others = distinct[along] === runs.length ? [] : changing.filter((i) => i !== along);
  const groups = new Map<string, number[]>();
  for (const run of x.map((_, i) => i).sort((a, b) => x[a] - x[b])) {
    const legend = others.map((i) => describeSetting(varied[i], rows[run][i])).join(", ");
    if (!groups.get(legend)?.push(run)) groups.set(legend, [run]);
  }
  const axis = { label: labelOf(along) };
  const curves = [...groups].map(([legend, own]) => ({ legend: legend || undefined, runs: own }));
  if (curves.length <= MAX_CURVES) return { axis, x, curves };
  if (others.length > 1 || !varied[others[0]].numeric) return byRunNumber(series);
  const shade = { label: labelOf(others[0]), values: rows.map((row) => Number(row[others[0]])) };
  return { axis, x, curves, shade };
}

const isSought = ({ file, measure }: Column, { monitor, total }: BestRun): boolean =>
  measure === "total" && file === monitor && total.value > 0;

function columnPanel(
  result: SeriesResult,
  column: Column,
  { axis, x, curves, shade }: Arrangement,
  best?: BestRun,
): Panel {
  const estimates = result.outcomes.map(column.of);
  const marks = curves.flatMap(({ legend, runs }, curve): Mark[] => {
    const place = { x: runs.map((run) => x[run]), y: runs.map((run) => estimates[run]?.value ?? NaN) };
    const error = runs.map((run) => estimates[run]?.error ?? NaN);
    const look = shade ? { values: runs.map((run) => shade.values[run]) } : { colour: curve, legend };
    const tips = runs.map((run) => result.series.runs[run].name);
    return [
      { kind: "line", ...place, colour: shade ? undefined : curve, width: 0.6, opacity: shade ? 0.2 : 0.6 },
      { kind: "points", ...place, error, size: 2, tips, ...look },
    ];
  });
  if (best && isSought(column, best))
    marks.push({ kind: "points", x: [x[best.index]], y: [best.total.value], size: 5, hollow: true });
  return { title: column.file || undefined, x: axis, y: { label: withUnit(column.title, column.unit) }, marks };
}

function unfinishedNotes({ outcomes }: SeriesResult): Note[] {
  const missing = outcomes.filter(({ status }) => status !== "done").length;
  return missing > 0
    ? [{ text: `Without a result: ${missing} of ${counted(outcomes.length, "run")}.`, warning: true }]
    : [];
}

/**
 * A row of three panels for each monitor, in which a map gives up its means and a transfer its width; of very many
 * monitors, the totals.
 */
function overview(monitors: readonly MonitorSummary[]): Column[] {
  const rows = monitors
    .map((monitor) =>
      monitorColumns(monitor).filter(({ measure }) => !measure.startsWith(monitor.transfer ? "width" : "mean ")),
    )
    .sort((a, b) => b.length - a.length);
  return rows.flat().length <= MAX_PANELS ? rows.flat() : rows.map(([total]) => total).slice(0, MAX_PANELS);
}

/** Total, mean and width against what was varied: of the given monitors, or of as many as fit on a page. */
export function seriesFigure(result: SeriesResult, chosen?: readonly MonitorSummary[]): Figure {
  aSeriesResult(result, "result");
  const monitors = chosen ?? monitorsIn(result.outcomes);
  const own = chosen?.length ? [] : ownColumns(result);
  const all = [...(monitors.length > 0 ? monitors.flatMap(monitorColumns) : [RATE_COLUMN]), ...own];
  const shown = monitors.length > 1 ? [...overview(monitors), ...own] : all;
  const arrangement = arrange(result.series);
  const best = bestRun(result);
  const verdict = best?.significant ? "significant" : "not significant";
  const ring = `The ring marks the highest total, ${best?.name}; its lead is ${verdict}.`;
  const remarks = [
    ...(best && shown.some((column) => isSought(column, best)) ? [ring] : []),
    ...(shown.length < all.length ? ["The report and the table have every monitor in full."] : []),
  ];
  return {
    title: result.series.title,
    // One legend serves for all panels.
    panels: shown.map((column, i) => ({
      ...columnPanel(result, column, arrangement, best),
      ...(i > 0 && { legend: "none" as const }),
    })),
    columns: Math.min(3, shown.length),
    panelSize: shown.length > 1 ? [250, 200] : undefined,
    colourScale: arrangement.shade && { label: arrangement.shade.label },
    notes: [...unfinishedNotes(result), ...remarks.map((text) => ({ text }))],
  };
}

/** One monitor's spectra from several runs; undefined for a map. */
export function overlayFigure(result: SeriesResult, { key, file }: MonitorSummary, log?: boolean): Figure | undefined {
  const { series, overlaid } = result;
  const shown = [...overlaid].filter(([, spectra]) => key in spectra).sort(([a], [b]) => a - b);
  if (shown.length === 0) return undefined;
  const legends = shown.map(([index]) => {
    const run = series.runs[index];
    const settings = settingsOf(series, run).map((value, i) => describeSetting(series.varied[i], value));
    return settings.length > MAX_IN_LEGEND ? run.name : `${run.name}: ${settings.join(", ")}`;
  });
  const spectra = shown.map(([, own]) => own[key]);
  const some = shown.length < series.runs.length;
  return {
    title: file,
    panels: [spectraPanel(spectra, log, legends)],
    notes: some ? [{ text: `${shown.length} of ${counted(series.runs.length, "run")} are shown.` }] : [],
  };
}
