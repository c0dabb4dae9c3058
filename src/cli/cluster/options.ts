/** The options with which `simulate`, `series` and `optimise` go to other machines. The code for that is loaded only if they do. */
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Allocation } from "../../node/cluster/allocation.ts";
import { MAX_THREADS } from "../../node/simulate/threads.ts";
import { InputError } from "../../text/errors.ts";
import { repeated, wholeNumber } from "../options.ts";

const MAX_PARTS = 100_000;

export interface SlurmFlags extends Allocation {
  readonly slurm?: boolean;
  readonly tasks?: number;
}

export interface ClusterFlags extends SlurmFlags {
  readonly part?: readonly [part: number, parts: number];
  readonly wait: boolean;
  readonly threads?: number;
  readonly json?: boolean;
}

function part(word: string): [number, number] {
  const [own, parts] = (/^(\d+)\/(\d+)$/.exec(word) ?? []).slice(1).map(Number);
  if (own >= 1 && own <= parts && parts <= MAX_PARTS) return [own, parts];
  throw new InvalidArgumentError(`It must be K/N, with K from 1 to N and N at most ${MAX_PARTS}.`);
}

/** `summary` is the help of --slurm itself. */
export function addSlurmOptions(command: Command, summary: string): Command {
  return command
    .optionsGroup("On a cluster:")
    .addOption(new Option("--slurm", summary).conflicts(["part", "threads"]))
    .option("--partition <name>", "The Slurm partition to submit to.")
    .option("--account <name>", "The Slurm account to charge.")
    .option("--time <limit>", "The time limit of each task, as sbatch takes it.")
    .option("--cores <n>", "The number of cores for each task. (default: 1)", wholeNumber(1, MAX_THREADS))
    .option(
      "--tasks <n>",
      "The number of tasks in the array. (default: one for each million rays, up to 100)",
      wholeNumber(1, MAX_PARTS),
    )
    .option(
      "--sbatch <option>",
      "Passes any other option to sbatch, as in --sbatch=--mem=2G. (may be repeated)",
      repeated,
    );
}

export function addClusterOptions(command: Command): void {
  addSlurmOptions(command, "Submits the work to Slurm as a job array, waits for it, and merges the results.")
    .option("--no-wait", "Returns once the job is submitted. Follow it with beamtime slurm.")
    .option("--part <k/n>", "Traces only part k of n. Add the parts up with beamtime merge.", part);
}

export function goesElsewhere(flags: Partial<ClusterFlags>): boolean {
  const given = (["partition", "account", "time", "cores", "tasks", "sbatch"] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (!flags.slurm && (given || flags.wait === false)) throw new InputError(`--${given ?? "no-wait"} needs --slurm`);
  return Boolean(flags.slurm || flags.part);
}
