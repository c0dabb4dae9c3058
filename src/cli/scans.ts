import type { Command } from "commander";
import { readSource } from "../node/files.ts";
import { analyseScans } from "../triple-axis/analysis/job.ts";
import { SCANS_OPTIONS, type ScansValues } from "../triple-axis/analysis/options.ts";
import { analysisToJson, formatAnalysis } from "../triple-axis/analysis/report.ts";
import { readScanData } from "../triple-axis/analysis/scan-data.ts";
import { MAX_SCAN_BYTES } from "../triple-axis/read.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";

function run(files: readonly string[], flags: ScansValues & { json?: boolean }): void {
  const data = files.map((file) => readScanData(readSource(file, MAX_SCAN_BYTES)));
  const analysis = analyseScans(data, flags);
  analysis.warnings.forEach(printWarning);
  if (flags.json) printJson(analysisToJson(analysis));
  else process.stdout.write(formatAnalysis(analysis));
}

export function define(command: Command): void {
  command.argument("<files...>", "ICP, ICE, SPICE or ILL data files of one scan and its repeats");
  addOptions(command, SCANS_OPTIONS).option("--json", "Prints the points and the fit as JSON.").action(run);
}
