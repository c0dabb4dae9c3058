import { groupDigits } from "../text/format.ts";

const BAR_WIDTH = 30;
const TERMINAL_SECONDS = 0.1;
const LOG_SECONDS = 10;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** What is `done` is said in words, or as a number of trajectories. */
type Step = { readonly fraction: number; readonly seconds: number } & (
  { readonly trajectories: number } | { readonly done: string }
);

/** A bar with the time left on a terminal; elsewhere, a plain line now and then. It goes to standard error. */
export class ProgressBar {
  readonly #terminal = Boolean(process.stderr.isTTY);
  #due = this.#terminal ? TERMINAL_SECONDS : LOG_SECONDS / 2;
  #drawn = false;

  update(step: Step): void {
    const { fraction, seconds } = step;
    if (seconds < this.#due) return;
    this.#due = seconds + (this.#terminal ? TERMINAL_SECONDS : Math.max(LOG_SECONDS, seconds / 10));
    const left = fraction > 0 ? `, ${duration(seconds / fraction - seconds)} left` : "";
    const done = "done" in step ? step.done : `${groupDigits(step.trajectories)} trajectories`;
    const text = `${Math.floor(100 * fraction)} %, ${done}${left}`;
    const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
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

/** Runs `body` with a signal that the first Ctrl-C or termination fires; a second one ends the process. */
export async function interruptible<T>(body: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM"] as const;
  const stop = (): void => {
    release();
    controller.abort();
  };
  const release = (): void => signals.forEach((name) => process.off(name, stop));
  signals.forEach((name) => process.on(name, stop));
  try {
    return await body(controller.signal);
  } finally {
    release();
  }
}
