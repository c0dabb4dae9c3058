/** Traces the batches of an optimisation on Slurm, each as one job array. */
import type { Outcome } from "../../simulate/series/outcome.ts";
import type { TracerFor } from "../optimise/run.ts";
import type { Allocation } from "./allocation.ts";
import { orderBatch, readOutcomes } from "./batch-order.ts";
import { Submission } from "./submission.ts";
import { watch, type WatchOptions } from "./watch.ts";

export interface SlurmTracerOptions extends Omit<WatchOptions, "wait"> {
  readonly out: string;
  readonly allocation: Allocation;
  /** The most tasks for one batch. */
  readonly tasks?: number;
}

/**
 * The optimisation's state decides its next batch. So after a kill the same order is made again, and the submission
 * takes up the tasks that are done or still in the queue.
 */
export function tracerOnSlurm({ out, allocation, tasks, ...watching }: SlurmTracerOptions): TracerFor {
  return (optimisation, inputs) => async (batch) => {
    const order = orderBatch(optimisation, batch, inputs);
    const submission = await Submission.prepare(order, out, allocation, tasks);
    const collect = (): Promise<Outcome[] | undefined> => submission.collect((files) => readOutcomes(files, order));
    const outcomes = await watch(submission, collect, { ...watching, wait: true });
    return outcomes ?? batch.candidates.map((): Outcome => ({ status: "waiting" }));
  };
}
