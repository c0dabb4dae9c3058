/** Sees a submission through: submits what is missing, waits, and collects. */
import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { counted } from "../../text/format.ts";
import { formatRanges } from "./ranges.ts";
import { NoAnswer } from "./slurm-commands.ts";
import type { Status, Submission } from "./submission.ts";

export const MAX_ATTEMPTS = 3;
/** A controller may be busy or restarting for minutes while the tasks run on. */
const MAX_SILENT_SECONDS = 900;
/** After any other failure of squeue, it is asked this many times more. */
const MAX_FAILURES = 5;
/** Why tasks wait that will not start by themselves, from the job reason codes in squeue's manual, and the cure. */
const OBSTACLES: readonly (readonly [reason: RegExp, cure: string])[] = [
  [/^(PartitionTimeLimit|(QOS|Assoc)MaxWallDurationPerJob.*)$/, "a shorter --time or another --partition"],
  [
    /^(PartitionNodeLimit|PartitionConfig|BadConstraints|MaxMemPerLimit|(QOS|Assoc)(Max.*Per(Job|Node)|Min).*)$/,
    "other --cores, --sbatch options or --partition",
  ],
  [/^Partition(Down|Inactive)$/, "another --partition"],
  [/^(InvalidAccount|AccountNotAllowed|InvalidQOS|QOSNotAllowed)$/, "another --account or --sbatch=--qos=NAME"],
  [/^DependencyNeverSatisfied$/, "no --sbatch=--dependency"],
];
/** The queue is asked less and less often, to spare the controller. */
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [0.5, 30];

export interface WatchOptions {
  /** False to submit what is missing, and merge only if all is there. */
  readonly wait: boolean;
  /** Ends the waiting, not the tasks. */
  readonly signal?: AbortSignal;
  readonly onStatus?: (status: Status, seconds: number) => void;
  readonly onNotice?: (text: string) => void;
}

function lastWords(log: string): string {
  const line = existsSync(log) && readFileSync(log, "utf8").trim().split("\n").slice(-2).join(" ");
  return line ? `${log} ends: ${line.replace(/\p{Cc}/gu, " ")}` : "it left no message";
}

/** What to tell the user of a reason for waiting, if it is one that waiting does not end. */
export function describeObstacle(reason: string): string | undefined {
  const cure = OBSTACLES.find(([pattern]) => pattern.test(reason))?.[1];
  return (
    cure &&
    `Slurm cannot start the tasks as they are (${reason}); repeat the first command with ${cure}, or cancel them with beamtime slurm cancel`
  );
}

/** Gives what `collect` makes of the parts once all are there, or undefined if the waiting ends before that. */
export async function watch<T>(
  submission: Submission,
  collect: () => Promise<T | undefined>,
  { wait, signal, onStatus, onNotice }: WatchOptions,
): Promise<T | undefined> {
  const began = performance.now();
  const attempts = new Map<number, number>();
  const isHopeless = (index: number): boolean => (attempts.get(index) ?? 0) >= MAX_ATTEMPTS;

  const told = new Set<string>();
  const tellOnce = (text: string | undefined): void => {
    if (text === undefined || told.has(text)) return;
    told.add(text);
    onNotice?.(text);
  };
  let unanswered = 0;

  /** Submits the lost tasks. False if sbatch got no answer, so that only the queue can tell whether it did. */
  const attend = async (status: Status): Promise<boolean> => {
    const { phase, lost, running, waiting, jobs, reasons } = status;
    reasons.map(describeObstacle).forEach(tellOnce);
    if (phase !== "submitted") throw new Error(`the run was ${phase} by another command`);
    const again = lost.filter((index) => !isHopeless(index));
    if (again.length === 0 && running + waiting === 0)
      throw new Error(
        `${counted(lost.length, "task")} failed ${MAX_ATTEMPTS} times (${formatRanges(lost)}); ${lastWords(submission.logOf(lost[0]))}\n` +
          "the other tasks' parts are kept, and the same command tries again",
      );
    if (again.length === 0) return true;
    if (jobs.length > 0) onNotice?.(`submitting again what ended without a result: task ${formatRanges(again)}`);
    try {
      await submission.submit(again);
    } catch (error) {
      if (!(error instanceof NoAnswer) || ++unanswered >= MAX_ATTEMPTS) throw error;
      tellOnce(`${error.message}; looking in the queue before submitting again`);
      return false;
    }
    unanswered = 0;
    for (const index of again) attempts.set(index, (attempts.get(index) ?? 0) + 1);
    return true;
  };

  submission.revive();
  let answered = began;
  for (let round = 0, silences = 0; !signal?.aborted; round++) {
    const status = await submission.status().catch((error: unknown) => {
      const isHopeful =
        error instanceof NoAnswer ? performance.now() - answered < 1000 * MAX_SILENT_SECONDS : silences < MAX_FAILURES;
      if (error instanceof NoAnswer && (round === 0 || !wait || !isHopeful))
        throw new Error(
          `${error.message}\nsubmitted tasks go on; when Slurm answers again, ${submission.isBatch ? "repeat this command" : "use beamtime slurm collect"}`,
          { cause: error },
        );
      if (round === 0 || !wait || !isHopeful) throw error;
      silences++;
      tellOnce(`${(error as Error).message}; the tasks go on, and Slurm will be asked again`);
    });
    const seconds = (performance.now() - began) / 1000;
    let isSubmitted = true;
    if (status) {
      silences = 0;
      answered = performance.now();
      if (status.phase === "submitted" && status.done === status.tasks) {
        const collected = await collect();
        if (collected) return collected;
        continue;
      }
      isSubmitted = await attend(status);
      onStatus?.(status, seconds);
    }
    if (!wait && isSubmitted) break;
    const pause = Math.min(Math.max(SHORTEST_PAUSE, seconds / 20) * 2 ** (silences + 2 * unanswered), LONGEST_PAUSE);
    await setTimeout(1000 * pause, undefined, { signal }).catch(() => {});
  }
  return undefined;
}
