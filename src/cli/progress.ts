import { InputError, quote } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";

const BAR_WIDTH = 30;
const LIVE_SECONDS = 0.1;
const LOG_SECONDS = 10;

/** With `BEAMTIME_PROGRESS=json`, a program reads the progress. docs/results.md describes the lines. */
const PROGRESS_FORMAT = process.env.BEAMTIME_PROGRESS;
// Slurm's tasks inherit the environment, and would fill their logs with those lines.
delete process.env.BEAMTIME_PROGRESS;
const IS_JSON = PROGRESS_FORMAT === "json";

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** What is `done` is said in words, or as a number of trajectories. Work of unknown length has no `fraction`. */
type Step = { readonly fraction?: number; readonly seconds: number } & (
  { readonly trajectories: number } | { readonly done: string }
);

/**
 * A bar with the time left on a terminal; elsewhere, a plain line now and then, or lines of JSON for a program that
 * asks for them. It goes to standard error.
 */
export class ProgressBar {
  readonly #terminal = Boolean(process.stderr.isTTY);
  readonly #isLive = this.#terminal || IS_JSON;
  #due = this.#isLive ? LIVE_SECONDS : LOG_SECONDS / 2;
  #drawn = false;

  constructor() {
    if (PROGRESS_FORMAT && !IS_JSON)
      throw new InputError(`BEAMTIME_PROGRESS must be json or empty, but is ${quote(PROGRESS_FORMAT)}`);
  }

  update(step: Step): void {
    const { fraction, seconds } = step;
    if (seconds < this.#due) return;
    this.#due = seconds + (this.#isLive ? LIVE_SECONDS : Math.max(LOG_SECONDS, seconds / 10));
    const left = fraction ? `, ${duration(seconds / fraction - seconds)} left` : "";
    const done = "done" in step ? step.done : `${groupDigits(step.trajectories)} trajectories`;
    const text = fraction === undefined ? done : `${Math.floor(100 * fraction)} %, ${done}${left}`;
    if (IS_JSON) {
      process.stderr.write(`progress: ${JSON.stringify({ fraction, seconds, text })}\n`);
      return;
    }
    const bar =
      fraction === undefined ? duration(seconds) : "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
    process.stderr.write(
      this.#terminal ? `\r${`${bar} ${text}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${text}\n`,
    );
    this.#drawn = this.#terminal;
  }

  clear(): void {
    if (this.#drawn) process.stderr.write("\r\x1b[K");
    this.#drawn = false;
  }
}

/** Ctrl-C, `kill` or a scheduler's time limit, and the closing of the terminal. */
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Shells, `npm` and `timeout` pass a signal on, so that one request can arrive twice within this time. */
const ECHO_MS = 500;

/**
 * Runs `body` with a signal that fires when the process is asked to stop, so that it can save what it has. Being
 * asked again ends the process at once, except by a hang-up, which says nothing of the user's patience. The signal
 * also fires after `timeLimit` seconds, and when the program that read the progress has died.
 */
export async function interruptible<T>(body: (signal: AbortSignal) => Promise<T>, timeLimit?: number): Promise<T> {
  const controller = new AbortController();
  let firstAsked: number | undefined;
  const stop = (name: NodeJS.Signals): void => {
    firstAsked ??= performance.now();
    if (name !== "SIGHUP" && performance.now() - firstAsked > ECHO_MS) process.exit(1);
    controller.abort();
  };
  STOP_SIGNALS.forEach((name) => process.on(name, stop));
  const abort = (): void => controller.abort();
  if (IS_JSON) process.stderr.on("error", abort);
  const timer = timeLimit === undefined ? undefined : setTimeout(abort, 1000 * timeLimit);
  try {
    return await body(controller.signal);
  } finally {
    clearTimeout(timer);
    process.stderr.off("error", abort);
    // The handlers stay after a stop, so that its echo does not cut off the writing that follows.
    if (firstAsked === undefined) STOP_SIGNALS.forEach((name) => process.off(name, stop));
  }
}
