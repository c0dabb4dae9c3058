/** Sends an order to Slurm or traces one part of it, and tells the user how it goes. */
import { checkSbatchOptions, type Allocation } from "../../node/cluster/allocation.ts";
import type { Merged } from "../../node/cluster/merge.ts";
import type { Order } from "../../node/cluster/order.ts";
import { tracePart } from "../../node/cluster/part.ts";
import { formatRanges } from "../../node/cluster/ranges.ts";
import { Submission, type Status } from "../../node/cluster/submission.ts";
import { describeObstacle, watch } from "../../node/cluster/watch.ts";
import { quoteForSh } from "../../text/shell.ts";
import { jsonHead } from "../../simulate/formats/json.ts";
import { counted } from "../../text/format.ts";
import { printJson, printWarning } from "../options.ts";
import { interruptible, ProgressBar } from "../progress.ts";
import { printResult, printSeries } from "../results.ts";
import type { ClusterFlags } from "./options.ts";

export function printMerged(merged: Merged, out: string, json?: boolean): void {
  const plots = merged.presentation.figures?.length !== 0;
  if ("simulation" in merged) printResult(merged.simulation, out, { json, plots });
  else printSeries(merged.series, out, { json, plots });
}

export function describeTasks({ done, tasks, running, waiting, reasons }: Status): string {
  const why = reasons.filter((reason) => reason !== "None").join(", ");
  return `${done} of ${counted(tasks, "task")} done, ${running} running, ${waiting} waiting${why && ` (${why})`}`;
}

export function printStatus(status: Status, { out, isBatch }: Submission, json?: boolean): void {
  if (json) return printJson({ ...jsonHead("slurm"), ...status, out });
  const { phase, name, jobs, tasks, lost, reasons } = status;
  const goOn = "An optimisation goes on, or shows its results, when you repeat its command.";
  if (phase === "collected")
    return console.log(isBatch ? `No batch is in the queue. ${goOn}` : `Collected: the results are in ${out}`);
  // If sbatch got no answer, the job's ID is unknown.
  const job = jobs.length > 0 ? `Job ${jobs.join(", ")}` : lost.length < tasks ? `Job ${name}` : "Not submitted";
  const lines = [
    `${job}${phase === "cancelled" ? ", cancelled" : ""}: ${describeTasks(status)}.`,
    ...reasons.flatMap((reason) => describeObstacle(reason) ?? []).map((text) => `${text}.`),
    ...(lost.length > 0
      ? [`Ended without a result, and submitted again on collecting: task ${formatRanges(lost)}.`]
      : []),
    isBatch ? goOn : `For the results: beamtime slurm collect ${quoteForSh(out)}`,
  ];
  console.log(lines.join("\n"));
}

export async function follow(
  submission: Submission,
  { wait, json }: Pick<ClusterFlags, "wait" | "json">,
): Promise<void> {
  const bar = new ProgressBar();
  const merged = await interruptible((signal) =>
    watch(submission, () => submission.merge(), {
      wait,
      signal,
      onStatus: (status, seconds) =>
        bar.update({ fraction: status.done / status.tasks, seconds, done: describeTasks(status) }),
      onNotice(text) {
        bar.clear();
        printWarning(text);
      },
    }),
  ).finally(() => bar.clear());
  if (merged) return printMerged(merged, submission.out, json);
  printStatus(await submission.status(), submission, json);
  if (wait) process.exitCode = 1;
}

/** What the flags ask of Slurm for each task. It warns of options that will have no effect. */
export function allocationIn({ partition, account, time, cores, sbatch }: Allocation): Allocation {
  const allocation = { partition, account, time, cores, sbatch };
  checkSbatchOptions(allocation).forEach(printWarning);
  return allocation;
}

export async function dispatch(order: Order, out: string, flags: ClusterFlags): Promise<void> {
  const { tasks, threads, json } = flags;
  if (!flags.part) return follow(await Submission.prepare(order, out, allocationIn(flags), tasks), flags);
  const [part, parts] = flags.part;
  const bar = new ProgressBar();
  const file = await interruptible((signal) =>
    tracePart(order, { part, parts, out, threads, signal, onProgress: (progress) => bar.update(progress) }),
  ).finally(() => bar.clear());
  if (json) printJson({ ...jsonHead("part"), part, parts, file });
  else console.log(`Wrote ${file}. When all parts are there: beamtime merge ${quoteForSh(out)}`);
}
