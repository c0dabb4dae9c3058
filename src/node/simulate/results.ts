/** Writes what a run gave into its folder. */
import { closeSync, existsSync, openSync, readFileSync, readSync } from "node:fs";
import type { FigureFormat } from "../../plot/figure.ts";
import type { SimulationReportOptions } from "../../plot/simulate/report.ts";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import { figureStems } from "../../simulate/engine/output-names.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import type { RunFile } from "../../simulate/formats/vitess/run-files.ts";
import { hasTimeDistance } from "../../simulate/time-distance.ts";
import { writeAtomically } from "../files.ts";
import type { OutputFolder } from "../output/folder.ts";

export const REPORT_FILE = "report.html";
export const NEXUS_FILE = "results.nxs";
const BLOCK_BYTES = 2 ** 20;
const TIME_DISTANCE_STEM = "time-distance";
/** The time-distance diagram has no file of its own, so it is kept or replaced with the run's log. */
const LOG_FILE = "result.txt";

/** Writes a file of one stage of a pipe. The stages share their folder, so none of them owns it. */
export function writeRunFile(path: string, { text, appendUnder }: RunFile): void {
  const before = appendUnder === undefined ? "" : existsSync(path) ? readFileSync(path, "utf8") : appendUnder;
  writeAtomically(path, before + text);
}

/** The names of the figures of a run, without extension, by the name of the file that each shows. */
export function figuresOf(result: SimulationResult, streams: readonly string[]): Map<string, string> {
  const { outputs } = result;
  const monitors = outputs.flatMap(({ kind, file }) => (kind === "text" ? [] : file));
  const stems = figureStems([...monitors, TIME_DISTANCE_STEM], [...streams, ...outputs.map(({ file }) => file)]);
  const shown = hasTimeDistance(result) ? [...monitors, LOG_FILE] : monitors;
  return new Map(shown.map((file, i) => [file, stems[i]]));
}

function* blocksOf(path: string): Iterable<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const block = Buffer.alloc(BLOCK_BYTES);
    for (let size; (size = readSync(descriptor, block)) > 0;) yield block.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** Events are read back from those of the run's `streams` that hold any, so that tracing needs no memory for them. */
export async function writeNexus(
  result: SimulationResult,
  instrument: Instrument,
  streams: readonly string[],
  folder: OutputFolder,
): Promise<void> {
  const { encodeSimulation } = await import("../../simulate/formats/nexus/simulation.ts");
  // A dry run writes no streams, and those of an earlier run are not its own.
  const files = (instrument.general?.dryRun ? [] : streams).map((name) => ({
    name,
    blocks: () => blocksOf(folder.pathOf(name)),
  }));
  const content = await encodeSimulation(result, instrument, files, { onWarning: (problem) => folder.warn(problem) });
  folder.write({ name: NEXUS_FILE, content });
}

/** A figure for each monitor, one of the choppers, and the report. */
export async function writeFiguresAndReport(
  result: SimulationResult,
  folder: OutputFolder,
  stems: ReadonlyMap<string, string>,
  formats: readonly FigureFormat[],
  options: SimulationReportOptions,
): Promise<void> {
  const [{ figureFiles }, { monitorFigure }, { simulationReport }, { renderReport }, { timeDistanceFigure }] =
    await Promise.all([
      import("../figures.ts"),
      import("../../plot/simulate/figures.ts"),
      import("../../plot/simulate/report.ts"),
      import("../../plot/report.ts"),
      import("../../plot/simulate/time-distance.ts"),
    ]);
  for (const output of result.outputs) {
    const stem = stems.get(output.file);
    if (output.kind === "text" || stem === undefined) continue;
    const figure = monitorFigure(output, { log: options.log, result });
    for (const file of await figureFiles(figure, stem, formats, {}, [output.file])) folder.write(file);
  }
  const diagram = timeDistanceFigure(result);
  const diagramStem = stems.get(LOG_FILE);
  if (diagram && diagramStem !== undefined)
    for (const file of await figureFiles(diagram, diagramStem, formats, {}, [LOG_FILE])) folder.write(file);
  const content = renderReport(simulationReport(result, options));
  folder.write({ name: REPORT_FILE, content, shows: [...new Set([LOG_FILE, ...stems.keys()])] });
}
