import { parse } from "node:path";
import { Option, type Command } from "commander";
import { runInstrument } from "../node/simulate/run.ts";
import { addClusterOptions, goesElsewhere } from "./cluster/options.ts";
import { printWarning, wholeNumber } from "./options.ts";
import { interruptible, ProgressBar } from "./progress.ts";
import { printResult } from "./results.ts";
import { addRunOptions, instrumentOf, type RunFlags } from "./run-options.ts";

interface SimulateFlags extends RunFlags {
  readonly geometry?: boolean;
  readonly allowExternal?: boolean;
  readonly refresh?: number;
}

async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  const { out = `${parse(path).name}-results`, plots, formats, refresh } = flags;
  const instrument = instrumentOf(path, flags);
  if (instrument.scan) printWarning({ file: path, message: "this is one run; beamtime series does the file's scan" });
  const options = { ...flags, out, figures: plots ? formats : [], refreshSeconds: refresh };
  if (goesElsewhere(flags)) {
    const [{ orderSimulation }, { dispatch }] = await Promise.all([
      import("../node/cluster/order.ts"),
      import("./cluster/dispatch.ts"),
    ]);
    return dispatch(await orderSimulation(instrument, options), out, flags);
  }
  const bar = new ProgressBar();
  const result = await interruptible((signal) =>
    runInstrument(instrument, { ...options, signal, onProgress: (progress) => bar.update(progress) }),
  ).finally(() => bar.clear());
  printResult(result, out, flags);
  if (result.partial && !instrument.general?.dryRun) process.exitCode = 1;
}

export function define(command: Command): void {
  command.argument("<instrument>", "native YAML, a VITESS pipe, or a .gui file");
  addRunOptions(command);
  command
    .option("--geometry", "write geometry.json, with shapes and sample paths")
    .addOption(
      new Option("--allow-external", "let the instrument start the programs that it names").conflicts([
        "slurm",
        "part",
      ]),
    )
    .option("--refresh <seconds>", "between updates of a long run's files (default: 10)", wholeNumber(0));
  addClusterOptions(command);
  command.action(simulate);
}
