/** Writes what a run gave into its folder. */
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FigureFormat } from "../../plot/figure.ts";
import type { SimulationReportOptions } from "../../plot/simulate/report.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import type { RunFile } from "../../simulate/formats/run-files.ts";
import { makeFolder, systemCause, writeAtomically } from "../files.ts";

export const REPORT_FILE = "report.html";

/** Makes the folder, so that a run which could save nothing fails before it starts. */
export function demandWritable(folder: string): void {
  try {
    makeFolder(folder);
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    throw new Error(`cannot write to ${folder}: ${systemCause(cause)}`, { cause });
  }
}

export function writeRunFile(path: string, { text, appendUnder }: RunFile): void {
  const before = appendUnder === undefined ? "" : existsSync(path) ? readFileSync(path, "utf8") : appendUnder;
  writeAtomically(path, before + text);
}

/** `lambda.dat` has the figure `lambda.png`. Other extensions stay, as VITESS users tell their files apart by them. */
export const figureStem = (file: string): string => file.replace(/(?<=.)\.dat$/i, "");

/** A figure for each monitor, and the report. */
export async function writeFiguresAndReport(
  result: SimulationResult,
  folder: string,
  formats: readonly FigureFormat[],
  options: SimulationReportOptions,
): Promise<void> {
  const [{ writeFigure }, { monitorFigure }, { simulationReport }, { renderReport }] = await Promise.all([
    import("../figures.ts"),
    import("../../plot/simulate/figures.ts"),
    import("../../plot/simulate/report.ts"),
    import("../../plot/report.ts"),
  ]);
  for (const output of result.outputs)
    if (output.kind !== "text")
      await writeFigure(
        monitorFigure(output, { log: options.log, result }),
        join(folder, figureStem(output.file)),
        formats,
      );
  writeAtomically(join(folder, REPORT_FILE), renderReport(simulationReport(result, options)));
}
