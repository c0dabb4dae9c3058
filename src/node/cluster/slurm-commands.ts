/** The four programs through which Slurm is asked. None is given to a shell. */
import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { InputError } from "../../text/errors.ts";
import { formatRanges } from "./ranges.ts";

const TIMEOUT_MS = 120_000;

/** What the user passes on to `sbatch`. */
export interface Allocation {
  readonly partition?: string;
  readonly account?: string;
  /** For each task, in any of Slurm's forms. */
  readonly time?: string;
  /** For each task; 1 by default. */
  readonly cores?: number;
  /** Further options, word for word. */
  readonly sbatch?: readonly string[];
}

export interface QueuedTask {
  /** In its array. */
  readonly index: number;
  readonly waiting: boolean;
  /** Why it waits, in Slurm's word. */
  readonly reason: string;
}

function ask(program: string, args: readonly string[], cwd?: string): Promise<string> {
  // A user's own defaults for these programs could hide tasks, which would then be submitted twice.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return new Promise((answer, reject) => {
    execFile(program, args, { cwd, env, timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (!error) return answer(stdout);
      if (error.code === "ENOENT")
        return reject(new Error(`${program} was not found; without Slurm, use --part K/N and beamtime merge`));
      const said = stderr.trim().replaceAll(`${program}: error: `, "") || error.message;
      const Failure = /invalid|unrecognized|not available/i.test(said) ? InputError : Error;
      reject(new Failure(`${program} failed: ${said}`));
    });
  });
}

/** The most tasks that one array may have. Its indices must stay below MaxArraySize, so they start at 0. */
export async function maxArrayTasks(): Promise<number> {
  const configuration = await ask("scontrol", ["show", "config"]);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].map((name) => name.exec(configuration)?.[1]);
  if (limits[0] === undefined) throw new Error("scontrol does not give this cluster's MaxArraySize");
  const most = Math.min(...limits.map((limit) => Number(limit ?? Infinity)));
  if (most === 0) throw new Error("this cluster allows no job arrays; use --part K/N and beamtime merge");
  return most;
}

export const logName = (index: number | "%a"): string => `task-${index}.log`;

/** Slurm expands percent signs in the whole path, and cannot spell one that has a backslash. */
const logPattern = (folder: string): string =>
  resolve(folder).includes("\\") ? "/dev/null" : join(resolve(folder).replaceAll("%", "%%"), logName("%a"));

/** Submits `script` in `folder` once for each index, and gives the job's ID. */
export async function submitArray(
  folder: string,
  script: string,
  name: string,
  indices: readonly number[],
  { partition, account, time, cores = 1, sbatch = [] }: Allocation,
): Promise<string> {
  const named = Object.entries({ partition, account, time }).flatMap(([key, value]) =>
    value ? `--${key}=${value}` : [],
  );
  // Of repeated options the last counts, so those on which the bookkeeping rests follow the user's.
  const own = [
    `--job-name=${name}`,
    `--array=${formatRanges(indices)}`,
    `--output=${logPattern(folder)}`,
    "--parsable",
  ];
  const shape = ["--nodes=1", "--ntasks=1", `--cpus-per-task=${cores}`, "--requeue"];
  return (await ask("sbatch", [...shape, ...named, ...sbatch, ...own, script], folder)).trim().split(";")[0];
}

/** Asked for by name, as Slurm forgets the ID of a job that has ended and then calls it an error. */
export async function queuedTasks(name: string): Promise<QueuedTask[]> {
  const table = await ask("squeue", ["--all", "--array", "--noheader", `--name=${name}`, "--format=%K %T %r"]);
  return [...table.matchAll(/^(\d+) (\S+) (.*)$/gm)].map(([, index, state, reason]) => ({
    index: Number(index),
    waiting: state !== "RUNNING" && state !== "COMPLETING",
    reason,
  }));
}

export const cancelTasks = (name: string): Promise<unknown> => ask("scancel", [`--name=${name}`]);
