/** The files of a run, a series or an optimisation, as the command writes them. They are named after the instrument that made them. */
import type { Figure } from "../../../plot/figure.ts";
import { renderReport } from "../../../plot/report.ts";
import { monitorFigure } from "../../../plot/simulate/figures.ts";
import { optimisationFigure, optimisationReport } from "../../../plot/simulate/optimisation.ts";
import { simulationReport } from "../../../plot/simulate/report.ts";
import { overlayFigure, seriesFigure } from "../../../plot/simulate/series-figures.ts";
import { seriesReport } from "../../../plot/simulate/series-report.ts";
import { writeDocument } from "../../../simulate/document/write.ts";
import { figureStems, SCENE_FILE } from "../../../simulate/engine/output-names.ts";
import { simulationNexus } from "../../../simulate/formats/nexus/simulation.ts";
import { runFiles } from "../../../simulate/formats/vitess/run-files.ts";
import { formatSceneJson } from "../../../simulate/formats/vitess/scene-files.ts";
import { optimisationNexus } from "../../../simulate/optimise/nexus.ts";
import { optimisationJson } from "../../../simulate/optimise/result.ts";
import { formatOptimisationCsv } from "../../../simulate/optimise/tables.ts";
import { SIMULATE_OPTIONS } from "../../../simulate/run/options.ts";
import { seriesNexus } from "../../../simulate/series/nexus.ts";
import { monitorsIn, type SeriesResult } from "../../../simulate/series/outcome.ts";
import { formatSeriesCsv } from "../../../simulate/series/table.ts";
import { describeProblem, InputError, type Problem } from "../../../text/errors.ts";
import { readOptions, type Entries, type ValuesOf } from "../../../text/options/index.ts";
import { saveFile, saveFiles, type Content } from "../../files/save.tsx";
import { figureFile } from "../../plot/export.ts";
import { announce } from "../../shell/notices.tsx";
import { pathBeside } from "../command.ts";
import type { OptimisationRun } from "../optimise/use-optimisation.ts";
import { besideInstrument } from "../save-instrument.ts";
import type { SeriesRun } from "../series/use-series.ts";
import { engine } from "../threads/engine.ts";
import type { Run } from "../use-runs.ts";
import { setupOf, stemFor } from "../work.ts";

type Files = Record<string, Content>;
type Values = ValuesOf<typeof SIMULATE_OPTIONS>;

function valuesOf(entries: Entries): Values {
  const { values, errors } = readOptions(SIMULATE_OPTIONS, entries);
  if (errors.formats) throw new InputError(errors.formats);
  return values;
}

async function addFigure(files: Files, stem: string, figure: Figure | undefined, { formats }: Values): Promise<void> {
  if (figure) for (const format of formats ?? []) files[`${stem}.${format}`] = await figureFile(figure, format);
}

export async function saveRun({ work, instrument, result }: Run, entries: Entries): Promise<void> {
  const values = valuesOf(entries);
  const { plots = true, log, geometry } = values;
  const files: Files = { ...result.trajectoryFiles };
  for (const { name, text, appendUnder = "" } of runFiles(result, instrument.general)) files[name] = appendUnder + text;
  if (geometry) files[SCENE_FILE] = formatSceneJson(await engine.scene(setupOf(work)));
  if (plots) {
    const monitors = result.outputs.filter((output) => output.kind !== "text");
    const stems = figureStems(
      monitors.map(({ file }) => file),
      Object.keys(files),
    );
    for (const [i, monitor] of monitors.entries())
      await addFigure(files, stems[i], monitorFigure(monitor, { log, result }), values);
    const options = { description: instrument.description, instrument: writeDocument(work.document), log };
    files["report.html"] = renderReport(simulationReport(result, options));
  }
  await saveFiles(besideInstrument(work, `${stemFor(work)}-results`), files);
}

export async function saveSeries(
  { work, files: own }: SeriesRun,
  result: SeriesResult,
  entries: Entries,
): Promise<void> {
  const values = valuesOf(entries);
  const { plots = true, log } = values;
  const files: Files = { ...own, "series.csv": formatSeriesCsv(result) };
  if (plots) {
    const monitors = monitorsIn(result.outcomes);
    const stems = figureStems(monitors.map(({ file }) => `series-${file}`));
    await addFigure(files, "series", seriesFigure(result), values);
    for (const [i, monitor] of monitors.entries())
      await addFigure(files, stems[i], overlayFigure(result, monitor, log), values);
    files["report.html"] = renderReport(seriesReport(result, { log }));
  }
  await saveFiles(besideInstrument(work, `${stemFor(work)}-series`), files);
}

const onWarning = (problem: Problem): void => announce(describeProblem(problem));

export async function saveRunAsNexus({ work, instrument, result }: Run): Promise<void> {
  const content = await simulationNexus(result, instrument, { onWarning });
  await saveFile(besideInstrument(work, `${stemFor(work)}.nxs`), content);
}

export async function saveSeriesAsNexus({ work }: SeriesRun, result: SeriesResult): Promise<void> {
  await saveFile(besideInstrument(work, `${stemFor(work)}-series.nxs`), await seriesNexus(result, { onWarning }));
}

export async function saveOptimisationAsNexus({ work, result }: OptimisationRun): Promise<void> {
  await saveFile(besideInstrument(work, `${stemFor(work)}-optimisation.nxs`), await optimisationNexus(result));
}

export async function saveOptimisation(run: OptimisationRun, entries: Entries): Promise<void> {
  const { work, result, best, inputFiles = {} } = run;
  const values = valuesOf(entries);
  const { plots = true } = values;
  const files: Files = {};
  if (best) {
    for (const [name, content] of Object.entries(inputFiles)) files[pathBeside(name)] = content;
    files[`best.${best.extension}`] = best.text;
  }
  files["optimisation.csv"] = formatOptimisationCsv(result);
  files["optimisation.json"] = `${JSON.stringify(optimisationJson(result), null, 2)}\n`;
  if (plots && result.history.length > 0) {
    await addFigure(files, "optimisation", optimisationFigure(result), values);
    files["report.html"] = renderReport(optimisationReport(result, { instrument: best?.text }));
  }
  await saveFiles(besideInstrument(work, `${stemFor(work)}-optimisation`), files);
}
