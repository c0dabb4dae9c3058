import type { Command } from "commander";
import { readSource } from "../../node/files.ts";
import { planName } from "../../triple-axis/options/job.ts";
import { NIGHT_OPTIONS, nightFromOptions, type NightValues } from "../../triple-axis/options/night.ts";
import type { NightPlan } from "../../triple-axis/night/plan.ts";
import { formatNight, nightCsv, nightToJson, nightWarnings } from "../../triple-axis/reports/night.ts";
import { addOptions } from "../option-table.ts";
import { printJson, printWarning } from "../options.ts";
import { printNote } from "./load-crystal.ts";
import { outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./output.ts";

type Flags = NightValues & OutputFlags;

async function writeNight(
  folder: string,
  name: string,
  files: readonly string[],
  night: NightPlan,
  flags: Flags,
): Promise<string[]> {
  const { reachFigure } = await import("../../plot/plan/reach.ts");
  const map = reachFigure(night);
  if (map.panels.length === 0) printWarning("no map is drawn, as no scan has a point with its whole geometry");
  const outputs = {
    command: "night",
    name,
    inputs: [files, flags.spectrometer ?? [], flags.crystal ?? [], flags.powder ?? [], flags.addPowder ?? []].flat(),
    texts: { ".log": formatNight(night), ".csv": nightCsv(night), ".json": `${JSON.stringify(nightToJson(night))}\n` },
    figures: Object.fromEntries(map.panels.length > 0 ? [["_reach", map]] : []),
  };
  return writeOutputs(folder, outputs, flags);
}

async function run(files: string[], flags: Flags, command: Command): Promise<void> {
  const name = files.length === 1 ? planName(files[0]) : "scans";
  const folder = outputFolder(command, `${name}_night`);
  const { night, inputs } = nightFromOptions(files, flags, readSource);
  inputs.notes.forEach(printNote);
  [...inputs.warnings, ...nightWarnings(night)].forEach(printWarning);
  if (!flags.json) process.stdout.write(formatNight(night));
  const written = folder === undefined ? undefined : await writeNight(folder, name, files, night, flags);
  if (flags.json) printJson({ ...nightToJson(night), files: written });
  else if (written) console.log(`\nWrote ${written.length} files in ${folder}`);
}

export function define(command: Command): void {
  command.argument(
    "<files...>",
    "Files of single scans, or lists with a line for each scan, such as: q 1 1 0  e 2 to 10  points 17  time 60",
  );
  withOutputOptions(addOptions(command, NIGHT_OPTIONS), "NAME_night").action(run);
}
