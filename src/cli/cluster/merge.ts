import { dirname } from "node:path";
import type { Command } from "commander";
import { mergeParts, partFiles } from "../../node/cluster/merge.ts";
import { NEXUS_OPTION } from "../../text/nexus/option.ts";
import { printMerged } from "./dispatch.ts";

async function merge(
  paths: string[],
  flags: { out?: string; plots: boolean; nexus?: boolean; json?: boolean },
): Promise<void> {
  const files = partFiles(paths);
  const { out = dirname(files[0]), plots, nexus, json } = flags;
  printMerged(await mergeParts(files, out, { ...(!plots && { figures: [] }), ...(nexus && { nexus }) }), out, json);
}

export function define(command: Command): void {
  command
    .argument("<parts...>", "The files that --part wrote, or their folder.")
    .option("--out <folder>", "The folder for all results. (default: that of the parts)")
    .option("--no-plots", "Writes no figures and no report.")
    .option("--nexus", NEXUS_OPTION.help)
    .option("--json", "Prints the results as JSON.")
    .action(merge);
}
