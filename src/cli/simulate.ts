import { join, parse } from "node:path";
import type { Command } from "commander";
import { REPORT_FILE } from "../node/simulate/results.ts";
import { loadInstrument, runInstrument } from "../node/simulate/run.ts";
import { MAX_THREADS } from "../node/simulate/threads.ts";
import type { FigureFormat } from "../plot/figure.ts";
import type { Instrument } from "../simulate/engine/instrument.ts";
import type { SimulationResult } from "../simulate/engine/result.ts";
import { partialNote } from "../simulate/formats/monitor-writer.ts";
import { throughputTable } from "../simulate/formats/throughput.ts";
import { withSetting } from "../simulate/formats/settings.ts";
import { MAX_TRAJECTORIES } from "../simulate/run/simulate.ts";
import { InputError } from "../text/errors.ts";
import { alignColumns, significant } from "../text/format.ts";
import { figureFormats, printJson, printWarning, wholeNumber } from "./options.ts";
import { interruptible, ProgressBar } from "./progress.ts";

export interface SimulateFlags {
  readonly out?: string;
  readonly threads?: number;
  readonly seed?: number;
  readonly trajectories?: number;
  readonly set: readonly string[];
  readonly plots: boolean;
  readonly formats: FigureFormat[];
  readonly log?: boolean;
  readonly geometry?: boolean;
  readonly sansReference?: boolean;
  readonly allowExternal?: boolean;
  readonly refresh?: number;
  readonly json?: boolean;
}

function instrumentOf(path: string, { set, sansReference }: SimulateFlags): Instrument {
  const instrument = set.reduce(withSetting, loadInstrument(path));
  if (!sansReference) return instrument;
  if (!instrument.modules.some(({ module }) => module === "eval_sans"))
    throw new InputError("--sans-reference needs an eval_sans module", { file: path });
  const modules = instrument.modules.map((use) =>
    use.module === "eval_sans" ? { ...use, parameters: { ...use.parameters, makeReference: true } } : use,
  );
  return { ...instrument, modules };
}

export function printResult(
  result: SimulationResult,
  out: string,
  { json, plots }: Pick<SimulateFlags, "json" | "plots">,
): void {
  result.warnings.forEach(printWarning);
  if (result.partial) printWarning(partialNote(result));
  if (json)
    return printJson({
      ...result,
      out,
      stages: result.stages.map((stage) => ({ ...stage, outputs: stage.outputs.map(({ file }) => file) })),
    });
  const { header, rows, numeric } = throughputTable(result);
  console.log(alignColumns([header, ...rows], numeric));
  console.log(
    `\nTraced in ${significant(result.seconds, 2)} s. ${plots ? `Report: ${join(out, REPORT_FILE)}` : `Files: ${out}`}`,
  );
}

async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  const { out = `${parse(path).name}-results`, plots, formats, refresh } = flags;
  const instrument = instrumentOf(path, flags);
  const bar = new ProgressBar();
  const options = { ...flags, out, figures: plots ? formats : [], refreshSeconds: refresh };
  const result = await interruptible((signal) =>
    runInstrument(instrument, { ...options, signal, onProgress: (progress) => bar.update(progress) }),
  ).finally(() => bar.clear());
  printResult(result, out, flags);
  if (result.partial && !instrument.general?.dryRun) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument("<instrument>", "native YAML, a VITESS pipe, or a .gui file")
    .option("--out <folder>", "for all results (default: NAME-results)")
    .option("--threads <n>", "cores to use (default: all)", wholeNumber(1, MAX_THREADS))
    .option("--seed <n>", "instead of the instrument's", wholeNumber(0, 2 ** 52))
    .option("--trajectories <n>", "instead of the source's", wholeNumber(1, MAX_TRAJECTORIES))
    .option(
      "--set <module.parameter=value>",
      "change a value, such as guide.m=3; may be repeated",
      (word, all: string[]) => [...all, word],
      [],
    )
    .option("--no-plots", "write no figures and no report")
    .option("--formats <list>", "of figures: svg, png, pdf", figureFormats, ["svg", "png"] as FigureFormat[])
    .option("--log", "draw intensities on a logarithmic scale")
    .option("--geometry", "write geometry.json, with shapes and sample paths")
    .option("--sans-reference", "run an isotropic scatterer first, so that eval_sans gives S(Q)")
    .option("--allow-external", "let the instrument start the programs that it names")
    .option("--refresh <seconds>", "between updates of a long run's files (default: 10)", wholeNumber(0))
    .option("--json", "print the results as JSON")
    .action(simulate);
}
