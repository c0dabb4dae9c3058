import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Helper, type Crew } from "../../simulate/run/crew.ts";
import { InputError } from "../../text/errors.ts";

export const MAX_THREADS = 1024;

/** This thread and `threads` − 1 workers, which start when first needed and serve any number of runs. */
export class ThreadPool implements Crew {
  readonly tracesHere = true;
  readonly threads: number;
  readonly #workers: Worker[] = [];
  #helpers: Helper[] | undefined;

  constructor(threads = availableParallelism()) {
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
      throw new InputError(`the number of threads must be from 1 to ${MAX_THREADS}, not ${threads}`);
    this.threads = threads;
  }

  helpers(): readonly Helper[] {
    return (this.#helpers ??= Array.from({ length: this.threads - 1 }, () => this.#start()));
  }

  pause(): Promise<void> {
    return setImmediate();
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.splice(0).map((worker) => worker.terminate()));
  }

  #start(): Helper {
    // The build puts the worker's entry beside every other file of dist/.
    const worker = new Worker(new URL("./worker.js", import.meta.url));
    const helper = new Helper((request) => worker.postMessage(request));
    worker.on("message", (reply) => helper.receive(reply));
    worker.on("error", (error) => helper.died(error.message));
    worker.on("exit", (code) => helper.died(`it ended with code ${code}`));
    this.#workers.push(worker);
    return helper;
  }
}

/** Lends `body` a pool, and closes it afterwards. */
export async function withThreads<T>(threads: number | undefined, body: (pool: ThreadPool) => Promise<T>): Promise<T> {
  const pool = new ThreadPool(threads);
  try {
    return await body(pool);
  } finally {
    await pool.close();
  }
}
