import type { Command } from "commander";
import { readSource } from "../node/files.ts";
import { withThreads } from "../node/simulate/threads.ts";
import {
  asMeasured,
  prepareSimulation,
  rayNoiseWarnings,
  simulatedRows,
  type PreparedSimulation,
} from "../simulate/triple-axis/scan-job.ts";
import {
  SCAN_DEFAULTS,
  SIMULATE_SCAN_OPTIONS,
  SIZED_TRAJECTORIES,
  type SimulateScanValues,
} from "../simulate/triple-axis/scan-options.ts";
import { hasSizes, simulateScan, type SimulatedScan } from "../simulate/triple-axis/scan.ts";
import { alignColumns } from "../text/format.ts";
import { planName } from "../triple-axis/options/job.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { printNote } from "./plan/load-crystal.ts";
import { outputFolder, withOutputOptions, writeOutputs, type OutputFlags } from "./plan/output.ts";
import { interruptible, ProgressBar } from "./progress.ts";

type Flags = SimulateScanValues & OutputFlags;

async function trace({ plan, crystal, options }: PreparedSimulation, flags: Flags): Promise<SimulatedScan> {
  const [bar, start] = [new ProgressBar(), performance.now()];
  const onPoint = (done: number, total: number): void =>
    bar.update({
      fraction: done / total,
      trajectories: done * (flags.trajectories ?? (hasSizes(plan) ? SIZED_TRAJECTORIES : SCAN_DEFAULTS.trajectories)),
      seconds: (performance.now() - start) / 1000,
    });
  return interruptible((signal) =>
    withThreads(flags.threads, (pool) => simulateScan(plan, crystal, { ...options, signal, onPoint }, pool)),
  ).finally(() => bar.clear());
}

function tableOf(simulated: SimulatedScan): string {
  const rows = simulatedRows(simulated);
  return alignColumns(rows, [...rows[0].keys()]);
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const name = planName(file);
  const folder = outputFolder(command, `${name}_simulated`);
  const prepared = prepareSimulation(file, flags, readSource);
  prepared.notes.forEach(printNote);
  prepared.warnings.forEach(printWarning);

  const simulated = await trace(prepared, flags);
  if (flags.noise) rayNoiseWarnings(simulated).forEach(printWarning);
  if (simulated.partial) {
    printWarning({ message: `stopped after ${simulated.points.length} points` });
    process.exitCode = 1;
  }
  let files: string[] | undefined;
  if (folder !== undefined && simulated.points.length > 0) {
    const { scanFigure } = await import("../plot/plan/scan.ts");
    const { text, measured } = asMeasured(simulated, prepared.plan, name);
    const outputs = {
      command: "simulate-scan",
      name,
      inputs: [file ?? [], flags.crystal ?? [], flags.dispersion ?? [], flags.spectrometer ?? []].flat(),
      texts: { ".dat": text },
      figures: { _scan: scanFigure(measured) },
    };
    files = await writeOutputs(folder, outputs, flags);
  }
  if (!flags.json) return console.log(tableOf(simulated) + (files ? `\n\nWrote ${files.join(" and ")}` : ""));
  const points = simulated.points.map(({ hkl, e, a1, a2, a3, a4, a5, a6, monitor, seconds, counts, error }) => {
    return { hkl, e, a1, a2, a3, a4, a5, a6, monitor, seconds, counts, error };
  });
  printJson({ points, partial: simulated.partial, files });
}

export function define(command: Command): void {
  command.argument(
    "[scan]",
    "An ICP buffer, or an ICP, ICE, SPICE or ILL data file, whose values the flags override. (default: SPURION's default scan)",
  );
  withOutputOptions(addOptions(command, SIMULATE_SCAN_OPTIONS), "NAME_simulated").action(run);
}
