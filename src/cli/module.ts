import type { Command } from "commander";
import { runFilter } from "../node/simulate/filter.ts";
import { MAX_THREADS } from "../node/simulate/threads.ts";
import { wholeNumber } from "./options.ts";

export function define(command: Command): void {
  command
    .argument("<name>", "The module's name, as VITESS or its GUI calls it.")
    .argument("[flags...]", "The module's own flags, and VITESS's general options.")
    .option(
      "--threads <n>",
      "The number of cores to use. It must stand before the module's name.",
      wholeNumber(1, MAX_THREADS),
      1,
    )
    .passThroughOptions()
    .action((name: string, flags: string[], { threads }: { threads: number }) => {
      // A closed pipe is reported by the run, with its cause.
      process.stdout.removeAllListeners("error");
      return runFilter(name, flags, threads).finally(() => process.stdin.destroy());
    });
}
