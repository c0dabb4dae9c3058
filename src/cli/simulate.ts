import type { Command } from "commander";
import { withThreads } from "../node/simulate/threads.ts";
import { SIMULATE_OPTIONS } from "../simulate/run/options.ts";
import { addClusterOptions, goesElsewhere } from "./cluster/options.ts";
import { addOptions } from "./option-table.ts";
import type { SimulateFlags } from "./simulation.ts";

/** The other threads are started first, so that they load the engine while this one does. */
const simulate = (path: string, flags: SimulateFlags): Promise<void> =>
  withThreads(flags.threads, async (pool) => {
    if (!goesElsewhere(flags)) pool.workers();
    await (await import("./simulation.ts")).simulate(path, flags, pool);
  });

export function define(command: Command): void {
  command.argument("<instrument>", "Beamtime's YAML, a McStas .instr file, or a VITESS pipe or .gui file.");
  addOptions(command, SIMULATE_OPTIONS);
  addClusterOptions(command);
  command.action(simulate);
}
