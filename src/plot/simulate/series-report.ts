import { aSeriesResult } from "../../simulate/run/arguments.ts";
import { instrumentText } from "../../simulate/formats/native/yaml.ts";
import { bestRun, describeBest } from "../../simulate/series/best.ts";
import { monitorsIn, seriesNotes, type SeriesResult } from "../../simulate/series/outcome.ts";
import { monitorColumns, ownColumns, RATE_COLUMN, seriesTable, type Column } from "../../simulate/series/table.ts";
import { counted } from "../../text/format.ts";
import type { Report, ReportBlock, ReportSection } from "../report.ts";
import { overlayFigure, seriesFigure } from "./series-figures.ts";

const MAX_ROWS = 500;
const MAX_NOTES = 30;

function tableBlocks(result: SeriesResult, columns: readonly Column[]): ReportBlock[] {
  const { rows, ...table } = seriesTable(result, columns);
  const rest = `The CSV table has the other ${counted(rows.length - MAX_ROWS, "run")} too.`;
  return [
    { kind: "table", ...table, rows: rows.slice(0, MAX_ROWS) },
    ...(rows.length > MAX_ROWS ? [{ kind: "text" as const, text: rest }] : []),
  ];
}

function opening(result: SeriesResult): ReportBlock[] {
  const { base } = result.series;
  const { failures, warnings } = seriesNotes(result);
  const notes = [...failures, ...warnings];
  const more = notes.length > MAX_NOTES ? [`There are ${notes.length - MAX_NOTES} more; see history.txt.`] : [];
  const best = bestRun(result);
  const texts = ["pipe" in base ? undefined : base.instrument.description, best && describeBest(result, best)];
  return [
    ...texts.flatMap((text): ReportBlock[] => (text ? [{ kind: "text", text }] : [])),
    ...[...notes.slice(0, MAX_NOTES), ...more].map((text): ReportBlock => ({ kind: "warning", text })),
  ];
}

/** `log` draws the spectra on a logarithmic scale. */
export function seriesReport(result: SeriesResult, options: { readonly log?: boolean } = {}): Report {
  aSeriesResult(result, "result");
  const { series, outcomes } = result;
  const monitors = monitorsIn(outcomes).map((monitor): ReportSection => {
    const figures = [seriesFigure(result, [monitor]), overlayFigure(result, monitor, options.log)];
    const drawn = figures.flatMap((own): ReportBlock[] =>
      own ? [{ kind: "figure", figure: { ...own, title: undefined } }] : [],
    );
    return { heading: monitor.file, blocks: [...drawn, ...tableBlocks(result, monitorColumns(monitor))] };
  });
  const beam: ReportBlock[] = [
    { kind: "figure", figure: seriesFigure(result, []) },
    ...tableBlocks(result, [RATE_COLUMN]),
  ];
  const own = ownColumns(result);
  const text = "pipe" in series.base ? series.base.pipe.content.trim() : instrumentText(series.base.instrument);
  const done = outcomes.filter((outcome) => outcome.status === "done");
  const trajectories = done.reduce((sum, run) => sum + run.trajectories, 0);
  const runs = `${done.length < outcomes.length ? `${done.length} of ` : ""}${counted(outcomes.length, "run")}`;
  return {
    title: series.title,
    subtitle: `${runs}, ${counted(trajectories, "trajectory", "trajectories")}`,
    sections: [
      { blocks: opening(result) },
      ...(monitors.length > 0 ? monitors : [{ heading: "Beam", blocks: beam }]),
      { heading: "Further columns", blocks: own.length > 0 ? tableBlocks(result, own) : [] },
      { heading: "Record", blocks: [{ kind: "code" as const, summary: "Instrument", text }] },
    ].filter(({ blocks }) => blocks.length > 0),
  };
}
