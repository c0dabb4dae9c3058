import type { Command } from "commander";
import { Submission } from "../../node/cluster/submission.ts";
import { InputError } from "../../text/errors.ts";
import { wholeNumber } from "../options.ts";
import { interruptible } from "../progress.ts";
import { follow, printStatus } from "./dispatch.ts";

interface Flags {
  readonly json?: boolean;
  readonly wait: boolean;
}

async function status(out: string, { json }: Flags): Promise<void> {
  const submission = Submission.in(out);
  printStatus(await submission.status(), submission, json);
}

async function collect(out: string, flags: Flags): Promise<void> {
  const submission = Submission.in(out);
  if (submission.isBatch)
    throw new InputError("this is an optimisation, which goes on when you repeat its command", { file: out });
  const before = await submission.status();
  if (before.phase === "collected") printStatus(before, submission, flags.json);
  else await follow(submission, flags);
}

async function cancel(out: string, flags: Flags): Promise<void> {
  await Submission.in(out).cancel();
  await status(out, flags);
}

export function define(command: Command): void {
  const verb = (name: string, summary: string): Command =>
    command
      .command(name)
      .description(summary)
      .argument("<folder>", "The output folder of the run.")
      .option("--json", "Prints the result as JSON.");
  verb("status", "Say how many tasks are done, running and waiting.").action(status);
  verb("collect", "Submit failed tasks again, wait for all, and write the results.")
    .option("--no-wait", "Does not wait, and writes the results only if every task is done.")
    .action(collect);
  verb("cancel", "Stop the tasks, and keep those that are done.").action(cancel);
  command
    .command("task", { hidden: true })
    .argument("<folder>")
    .argument("<index>", "in the array", wholeNumber(0))
    .action((out: string, index: number) => interruptible((signal) => Submission.in(out).work(index, signal)));
}
