/** The command `optimise`. */
import { keepHeapSmall } from "../node/garbage.ts";
import { join, parse } from "node:path";
import type { Command } from "commander";
import { HISTORY_TABLE } from "../node/optimise/results.ts";
import { runOptimisationWith, type OptimisationOnDisk } from "../node/optimise/run.ts";
import { REPORT_FILE } from "../node/simulate/results.ts";
import { loadInstrument } from "../node/simulate/run.ts";
import { readSetting } from "../simulate/document/overrides.ts";
import { OPTIMISE_OPTIONS, sectionWith } from "../simulate/optimise/options.ts";
import { optimisationJson, type OptimisationResult } from "../simulate/optimise/result.ts";
import { describeOptimisation, parameterTable } from "../simulate/optimise/tables.ts";
import { formatEstimate } from "../simulate/series/table.ts";
import { alignColumns, counted } from "../text/format.ts";
import type { ValuesOf } from "../text/options/index.ts";
import { addSlurmOptions, goesElsewhere, type SlurmFlags } from "./cluster/options.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { interruptible, ProgressBar } from "./progress.ts";

type OptimiseFlags = ValuesOf<typeof OPTIMISE_OPTIONS> & SlurmFlags;

function progressText({ stage, history, runs }: OptimisationResult): string {
  if (stage === "limits") return `${counted(runs, "run")}; finding how far each parameter can move`;
  if (stage !== "search") return `${counted(runs, "run")}; checking on fresh seeds`;
  const merit = history.at(-1)?.merit;
  return `${counted(runs, "run")}; generation ${history.length} has ${merit ? formatEstimate(merit) : "no merit"}`;
}

/** Sets the exit code to 1 unless the optimisation has succeeded. */
function printOptimisation(onDisk: OptimisationOnDisk, out: string, { json, plots }: OptimiseFlags): void {
  const { folderWarnings, resumed, bestFile, ...result } = onDisk;
  [...result.warnings, ...folderWarnings].forEach(printWarning);
  if (result.stage !== "done") printWarning("stopped before the final check; the same command goes on from here");
  if (!result.succeeded) process.exitCode = 1;
  if (json) return printJson({ ...optimisationJson(result), resumed, bestFile, out });
  const { header, rows, numeric } = parameterTable(result);
  const lines = [
    alignColumns([header, ...rows], numeric),
    "",
    ...describeOptimisation(result),
    ...(resumed > 0 ? [`Already done before: ${counted(resumed, "run")}.`] : []),
    ...(bestFile ? [`Best instrument: ${bestFile}`] : []),
    `History: ${join(out, HISTORY_TABLE)}`,
    ...(plots && result.history.length > 0 ? [`Report: ${join(out, REPORT_FILE)}`] : []),
  ];
  console.log(lines.join("\n"));
}

async function optimise(path: string, flags: OptimiseFlags): Promise<void> {
  const { out = `${parse(path).name}-results`, seed, trajectories, sampling, favour, threads, restart } = flags;
  const section = sectionWith(loadInstrument(path).optimise, flags);
  const set = Object.fromEntries((flags.set ?? []).map(readSetting));
  const figures = flags.plots ? flags.formats : [];
  const options = {
    section,
    set,
    seed,
    trajectories,
    sampling,
    favour,
    threads,
    restart,
    out,
    figures,
    nexus: flags.nexus,
  };
  keepHeapSmall();
  const cluster = goesElsewhere(flags) ? await import("./cluster/optimise.ts") : undefined;
  const bar = new ProgressBar();
  const started = performance.now();
  const show = (done: string): void => bar.update({ seconds: (performance.now() - started) / 1000, done });
  let progress = "starting";
  const onProgress = (soFar: OptimisationResult): void => show((progress = progressText(soFar)));
  const onTasks = (tasks: string): void => show(`${progress}; ${tasks}`);
  const onNotice = (text: string): void => {
    bar.clear();
    printWarning(text);
  };
  const result = await interruptible((signal) => {
    const tracerFor = cluster?.slurmTracer(out, flags, { signal, onTasks, onNotice });
    return runOptimisationWith(tracerFor, path, { ...options, signal, onProgress });
  }, flags.timeLimit).finally(() => bar.clear());
  printOptimisation(result, out, flags);
}

export function define(command: Command): void {
  command.argument("<file>", "An instrument. The flags add to its optimise section, or replace parts of it.");
  addOptions(command, OPTIMISE_OPTIONS);
  addSlurmOptions(command, "Submits each generation to Slurm as a job array, and waits for it.");
  command.action(optimise);
}
