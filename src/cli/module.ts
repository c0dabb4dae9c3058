import type { Command } from "commander";
import { runFilter } from "../node/simulate/filter.ts";
import { MAX_THREADS } from "../node/simulate/threads.ts";
import { wholeNumber } from "./options.ts";

export function define(command: Command): void {
  command
    .argument("<name>", "of the module, as VITESS or its GUI calls it")
    .argument("[flags...]", "the module's own, and the general options")
    .option("--threads <n>", "before the name: cores to use", wholeNumber(1, MAX_THREADS), 1)
    .passThroughOptions()
    .action((name: string, flags: string[], { threads }: { threads: number }) => {
      // A closed pipe is reported by the run, with its cause.
      process.stdout.removeAllListeners("error");
      return runFilter(name, flags, threads).finally(() => process.stdin.destroy());
    });
}
