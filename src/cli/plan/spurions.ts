import type { Command } from "commander";
import { formatReflections, reflectionOf } from "../../crystal/listing.ts";
import { readSource } from "../../node/files.ts";
import { DISPLAY_OPTIONS, PLAN_OPTIONS, recordedCommand, type PlanValues } from "../../plot/plan/options.ts";
import { planFromOptions, planName, readPlanInputs } from "../../triple-axis/options/job.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { formatCounts } from "../../triple-axis/reports/counts.ts";
import { formatPlan, planFiles, planToJson } from "../../triple-axis/reports/files.ts";
import { formatAngles, formatResolution } from "../../triple-axis/reports/tables.ts";
import { suggestScans, type Suggestion } from "../../triple-axis/suggest.ts";
import { addOptions } from "../option-table.ts";
import { printWarning } from "../options.ts";
import { printNote } from "./load-crystal.ts";
import { outputFolder, withDestinationOptions, writeOutputs, type OutputFlags } from "./output.ts";

type Flags = PlanValues & OutputFlags;

async function writePlan(
  folder: string,
  file: string | undefined,
  plan: ScanPlan,
  suggestions: Suggestion[] | undefined,
  flags: Flags,
): Promise<string[]> {
  const { PLAN_PAGES, planPage } = await import("../../plot/plan/pages.ts");
  const recorded = recordedCommand(file, flags);
  const outputs = {
    command: "spurions",
    name: planName(file),
    inputs: [
      file ?? [],
      flags.spectrometer ?? [],
      flags.crystal ?? [],
      flags.powder ?? [],
      flags.addPowder ?? [],
    ].flat(),
    texts: planFiles(plan, suggestions, recorded),
    figures: Object.fromEntries(PLAN_PAGES.map((page) => [`_${page}`, planPage(plan, page, flags, recorded)])),
  };
  return writeOutputs(folder, outputs, flags);
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const folder = outputFolder(command, `${planName(file)}_spurions`, DISPLAY_OPTIONS);
  const inputs = readPlanInputs(file, flags, readSource);
  inputs.notes.forEach(printNote);
  inputs.warnings.forEach(printWarning);
  const plan = planFromOptions(inputs, flags);
  plan.warnings.forEach(printWarning);

  const { crystal } = inputs;
  const suggestions = flags.suggest ? suggestScans(plan, flags) : undefined;
  const reflections = crystal && flags.hkl?.map((hkl) => reflectionOf(crystal, hkl));
  if (!flags.json) {
    const { measurement } = plan.scan;
    const hasOnlyCounts = plan.points.length < (measurement?.lines.length ?? 0);
    const tables = [
      measurement && (flags.counts || hasOnlyCounts) && formatCounts(measurement),
      flags.angles && formatAngles(plan),
      flags.widths && formatResolution(plan),
      reflections && formatReflections(reflections),
    ];
    process.stdout.write([formatPlan(plan, suggestions), ...tables].filter(Boolean).join("\n"));
  }
  const files = folder === undefined ? undefined : await writePlan(folder, file, plan, suggestions, flags);
  // Not through printJson, whose look at every value doubles the time for a long scan.
  if (flags.json)
    console.log(JSON.stringify({ ...planToJson(plan, suggestions, recordedCommand(file, flags)), reflections, files }));
  else if (files) console.log(`\nWrote the two pages and the tables, ${files.length} files, in ${folder}`);
}

export function define(command: Command): void {
  command.argument(
    "[scan]",
    "An ICP buffer, or an ICP, ICE, SPICE or ILL data file, whose values the flags override. (default: SPURION's default scan)",
  );
  withDestinationOptions(addOptions(command, PLAN_OPTIONS), "NAME_spurions").action(run);
}
