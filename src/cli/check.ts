import type { Command } from "commander";
import { loadInstrument, prepareRun } from "../node/simulate/run.ts";
import { InputError } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import { printJson, printWarning } from "./options.ts";

function check(
  path: string,
  { json, allowExternal, out }: { json?: boolean; allowExternal?: boolean; out?: string },
): void {
  try {
    const { beamlines, instrument } = prepareRun(loadInstrument(path), { allowExternal, out });
    const warnings = beamlines.flatMap((beamline) => beamline.warnings);
    if (json) return printJson({ valid: true, errors: [], warnings });
    warnings.forEach(printWarning);
    const length = beamlines.reduce((sum, { stations }) => sum + (stations.at(-1)?.pathLength ?? 0), 0);
    const active = instrument.modules.filter(({ disabled }) => !disabled);
    console.log(`${path} is valid: ${counted(active.length, "module")} over ${significant(length / 100)} m.`);
  } catch (error) {
    if (json && error instanceof InputError) printJson({ valid: false, errors: error.problems, warnings: [] });
    throw error;
  }
}

export function define(command: Command): void {
  command
    .argument("<instrument>", "native YAML, a VITESS pipe, or a .gui file")
    .option("--out <folder>", "where an earlier run may have left inputs")
    .option("--allow-external", "accept external programs; none is started")
    .option("--json", "print the errors and warnings as JSON")
    .action(check);
}
