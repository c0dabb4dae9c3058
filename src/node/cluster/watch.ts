/** Sees a submission through: submits what is missing, waits, and merges. */
import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { counted } from "../../text/format.ts";
import type { Merged } from "./merge.ts";
import { formatRanges } from "./ranges.ts";
import type { Status, Submission } from "./submission.ts";

export const MAX_ATTEMPTS = 3;
/** A busy controller fails to answer now and then. */
const MAX_SILENCES = 5;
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

/** Gives the results, or undefined if there are none yet. */
export async function watch(
  submission: Submission,
  { wait, signal, onStatus, onNotice }: WatchOptions,
): Promise<Merged | undefined> {
  const began = performance.now();
  const attempts = new Map<number, number>();
  const isHopeless = (index: number): boolean => (attempts.get(index) ?? 0) >= MAX_ATTEMPTS;

  const attend = async (status: Status): Promise<void> => {
    const { phase, lost, running, waiting, jobs } = status;
    if (phase !== "submitted") throw new Error(`the run was ${phase} by another command`);
    const again = lost.filter((index) => !isHopeless(index));
    if (again.length === 0 && running + waiting === 0)
      throw new Error(
        `${counted(lost.length, "task")} failed ${MAX_ATTEMPTS} times (${formatRanges(lost)}); ${lastWords(submission.logOf(lost[0]))}\n` +
          "the other tasks' parts are kept, and the same command tries again",
      );
    if (again.length === 0) return;
    if (jobs.length > 0) onNotice?.(`submitting again what ended without a result: task ${formatRanges(again)}`);
    await submission.submit(again);
    for (const index of again) attempts.set(index, (attempts.get(index) ?? 0) + 1);
  };

  submission.revive();
  for (let round = 0, silences = 0; !signal?.aborted; round++) {
    const status = await submission.status().catch((error: unknown) => {
      if (round === 0 || ++silences > MAX_SILENCES) throw error;
    });
    const seconds = (performance.now() - began) / 1000;
    if (status) {
      silences = 0;
      if (status.phase === "submitted" && status.done === status.tasks) {
        const merged = await submission.merge();
        if (merged) return merged;
        continue;
      }
      await attend(status);
      onStatus?.(status, seconds);
    }
    if (!wait) break;
    const pause = Math.min(Math.max(SHORTEST_PAUSE, seconds / 20) * 2 ** silences, LONGEST_PAUSE);
    await setTimeout(1000 * pause, undefined, { signal }).catch(() => {});
  }
  return undefined;
}
