/** Writes what an optimisation has found into its folder. */
import { isAbsolute, normalize } from "node:path";
import type { FigureFormat } from "../../plot/figure.ts";
import { fileName } from "../../simulate/engine/input-files.ts";
import { bestFile, type Original } from "../../simulate/optimise/best-file.ts";
import { optimisationNexus } from "../../simulate/optimise/nexus.ts";
import { optimisationJson, type OptimisationResult } from "../../simulate/optimise/result.ts";
import { formatOptimisationCsv } from "../../simulate/optimise/tables.ts";
import type { OutputFolder } from "../output/folder.ts";
import type { Snapshot } from "../series/snapshot.ts";
import { REPORT_FILE } from "../simulate/results.ts";

export const HISTORY_TABLE = "optimisation.csv";
const JSON_FILE = "optimisation.json";
const NEXUS_FILE = "optimisation.nxs";
const FIGURE_STEM = "optimisation";
/** No input may have one of these names in the output folder. */
export const RESULT_FILES = ["best.yaml", "best.instr", HISTORY_TABLE, JSON_FILE, NEXUS_FILE, REPORT_FILE];

export interface ResultSources {
  readonly inputs: Snapshot;
  readonly original?: Original;
  readonly figures: readonly FigureFormat[];
  readonly nexus?: boolean;
}

/**
 * The best instrument must find its includes and input files from its new folder, so they are copied there. Files are
 * also looked for by the last part of their names, which serves for those that would lie outside the folder.
 */
function copyInputs({ optimisation }: OptimisationResult, inputs: Snapshot, out: OutputFolder): void {
  const included = Object.keys(optimisation.instrument.source?.files ?? {});
  for (const asked of new Set([...included, ...inputs.namesRead])) {
    const content = inputs.read(asked)?.content;
    if (!content || isAbsolute(asked)) continue;
    const path = normalize(asked.replaceAll("\\", "/"));
    const name = path.startsWith(".") ? fileName(path) : path;
    if (!RESULT_FILES.includes(name)) out.write({ name, content });
  }
}

/** Gives the path of the best instrument, if there is one, and what the user should know about it. */
export async function writeResults(
  result: OptimisationResult,
  out: OutputFolder,
  { inputs, original, figures, nexus }: ResultSources,
): Promise<{ bestFile?: string; warning?: string }> {
  const best = result.parameters[0].best === undefined ? undefined : bestFile(result, original, inputs);
  const path = best && out.write({ name: `best.${best.extension}`, content: best.text });
  if (best) copyInputs(result, inputs, out);
  out.write({ name: HISTORY_TABLE, content: formatOptimisationCsv(result) });
  out.write({ name: JSON_FILE, content: `${JSON.stringify(optimisationJson(result), null, 2)}\n` });
  if (nexus) out.write({ name: NEXUS_FILE, content: await optimisationNexus(result) });
  if (figures.length > 0 && result.history.length > 0) {
    const [{ figureFiles }, { renderReport }, { optimisationFigure, optimisationReport }] = await Promise.all([
      import("../figures.ts"),
      import("../../plot/report.ts"),
      import("../../plot/simulate/optimisation.ts"),
    ]);
    const shows = [HISTORY_TABLE, JSON_FILE];
    const report = optimisationReport(result, { instrument: best?.text });
    out.write({ name: REPORT_FILE, content: renderReport(report), shows });
    for (const file of await figureFiles(optimisationFigure(result), FIGURE_STEM, figures, {}, shows)) out.write(file);
  }
  out.warnOfLeftovers();
  return { bestFile: path, warning: best?.warning };
}
