/** Sends the batches of `beamtime optimise` to Slurm, and tells the user how the present one goes. */
import { tracerOnSlurm } from "../../node/cluster/batch-tracer.ts";
import type { TracerFor } from "../../node/optimise/run.ts";
import { allocationIn, describeTasks } from "./dispatch.ts";
import type { SlurmFlags } from "./options.ts";

interface Listeners {
  readonly signal: AbortSignal;
  /** Gets a few words on the tasks, for the progress line. */
  readonly onTasks: (text: string) => void;
  readonly onNotice: (text: string) => void;
}

export function slurmTracer(out: string, flags: SlurmFlags, { signal, onTasks, onNotice }: Listeners): TracerFor {
  return tracerOnSlurm({
    out,
    allocation: allocationIn(flags),
    tasks: flags.tasks,
    signal,
    onStatus: (status) => onTasks(describeTasks(status)),
    onNotice,
  });
}
