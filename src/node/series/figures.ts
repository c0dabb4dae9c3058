import { join } from "node:path";
import type { FigureFormat } from "../../plot/figure.ts";
import { renderReport } from "../../plot/report.ts";
import { overlayFigure, seriesFigure } from "../../plot/simulate/series-figures.ts";
import { seriesReport } from "../../plot/simulate/series-report.ts";
import { monitorsIn, type SeriesResult } from "../../simulate/series/outcome.ts";
import { writeFigure } from "../figures.ts";
import { writeAtomically } from "../files.ts";
import { figureStem, REPORT_FILE } from "../simulate/results.ts";

/** The figure of the table, each monitor's spectra over each other, and the report. */
export async function writeSeriesFigures(
  result: SeriesResult,
  out: string,
  formats: readonly FigureFormat[],
  log?: boolean,
): Promise<void> {
  writeAtomically(join(out, REPORT_FILE), renderReport(seriesReport(result, { log })));
  await writeFigure(seriesFigure(result), join(out, "series"), formats);
  for (const monitor of monitorsIn(result.outcomes)) {
    const figure = overlayFigure(result, monitor, log);
    if (figure) await writeFigure(figure, join(out, `series-${figureStem(monitor.file)}`), formats);
  }
}
