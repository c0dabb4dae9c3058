import { parse } from "node:path";
import type { Command } from "commander";
import { readSource } from "../../node/files.ts";
import { resolutionFigure } from "../../plot/resolution/figure.ts";
import {
  studyWithTracing,
  TRACING_RESOLUTION_OPTIONS,
  type TracingValues,
} from "../../simulate/triple-axis/resolution-job.ts";
import { formatResolution, resolutionJson } from "../../triple-axis/resolution/report.ts";
import { readSpectrometer } from "../../triple-axis/spectrometer/read.ts";
import { addOptions } from "../option-table.ts";
import { printJson, printWarning } from "../options.ts";
import { outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./output.ts";

async function run(path: string, flags: TracingValues & OutputFlags, command: Command): Promise<void> {
  const { name } = parse(path);
  const folder = outputFolder(command, `${name}_resolution`);
  const study = await studyWithTracing(readSpectrometer(readSource(path)), flags, readSource);
  study.warnings.forEach(printWarning);
  const table = formatResolution(study);
  if (!flags.json) console.log(table);

  let files: string[] | undefined;
  if (folder !== undefined) {
    const inputs = [path, flags.crystal, flags.dispersion].filter((input) => input !== undefined);
    const texts = { "_resolution.txt": `${table}\n` };
    const figures = { _resolution: resolutionFigure(study) };
    files = await writeOutputs(folder, { command: "resolution", name, inputs, texts, figures }, flags);
  }
  if (flags.json) printJson({ ...resolutionJson(study), files });
  else if (files) console.log(`\nWrote ${files.join(", ")}`);
}

export function define(command: Command): void {
  command.argument(
    "<spectrometer>",
    "A spectrometer file. `beamtime examples spectrometers` copies two to start from.",
  );
  withOutputOptions(addOptions(command, TRACING_RESOLUTION_OPTIONS), "NAME_resolution").action(run);
}
