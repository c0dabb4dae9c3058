import type { Command } from "commander";
import { readSource } from "../../node/files.ts";
import { resolutionAt } from "../../triple-axis/resolution/methods.ts";
import { RESOLUTION_OPTIONS, resolutionPointOf, type ResolutionValues } from "../../triple-axis/resolution/options.ts";
import { formatResolution, resolutionSummary } from "../../triple-axis/resolution/report.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { addOptions } from "../option-table.ts";
import { printJson } from "../options.ts";

function run(path: string, flags: ResolutionValues & { readonly json?: boolean }): void {
  const spectrometer = readSpectrometer(readSource(path));
  const point = resolutionPointOf(spectrometer, flags);
  const resolution = resolutionAt(spectrometer, point, flags.method);
  if (flags.json) printJson({ formatVersion: 1, ...point, ...resolutionSummary(resolution) });
  else console.log(formatResolution(resolution, point));
}

export function define(command: Command): void {
  command.argument("<spectrometer>", "a spectrometer file; `beamtime examples spectrometers` copies two out");
  addOptions(command, RESOLUTION_OPTIONS)
    .option("--json", "Print the widths, R0 and the matrices as JSON.")
    .action(run);
}
