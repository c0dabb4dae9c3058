import type { Command } from "commander";
import { readSource } from "../../node/files.ts";
import { readPlanInputs } from "../../triple-axis/options/job.ts";
import { POWDER_LINE_OPTIONS, type PowderLineValues } from "../../triple-axis/options/powder-lines.ts";
import { formatPowderLines } from "../../triple-axis/reports/powder-lines.ts";
import { powderAngles } from "../../triple-axis/spurions/powder-angles.ts";
import { MAX_RING_RADIUS } from "../../triple-axis/spurions/powders.ts";
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import { addOptions } from "../option-table.ts";
import { printJson, printWarning } from "../options.ts";
import { printNote } from "./load-crystal.ts";

function run(flags: PowderLineValues & { readonly energy: number; readonly json?: boolean }): void {
  const { energy, orders = 1 } = flags;
  const { powders, notes, warnings } = readPlanInputs(undefined, flags, readSource);
  notes.forEach(printNote);
  warnings.forEach(printWarning);
  if (2 * orders * wavenumberFromEnergy(energy) > MAX_RING_RADIUS)
    printWarning(`lines beyond ${MAX_RING_RADIUS} Å⁻¹ are within reach, but are not listed`);
  const lines = powderAngles(energy, powders, orders);
  if (flags.json) printJson({ formatVersion: 1, energy, lines });
  else console.log(formatPowderLines(energy, lines));
}

export function define(command: Command): void {
  addOptions(command, POWDER_LINE_OPTIONS).option("--json", "Prints the lines as JSON.").action(run);
}
