import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { PoolWorker, type Pool } from "../../simulate/run/pool.ts";
import { MAX_THREADS } from "../../simulate/run/options.ts";
import { InputError } from "../../text/errors.ts";

export { MAX_THREADS };

/** Workers inherit Node's flags, but `--input-type`, which a program on the command line needs, would stop them. */
const WORKER_FLAGS = process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined;

/** Tracing allocates little, but building run after run would let the space for new objects grow to 48 MB a thread. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** This thread and `threads` − 1 workers, which start when first needed and serve any number of runs. */
export class ThreadPool implements Pool {
  readonly threads: number;
  readonly #started: Worker[] = [];
  #workers: PoolWorker[] | undefined;

  constructor(threads = availableParallelism()) {
    if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
      throw new InputError(`the number of threads must be from 1 to ${MAX_THREADS}, not ${threads}`);
    this.threads = threads;
  }

  workers(): readonly PoolWorker[] {
    return (this.#workers ??= Array.from({ length: this.threads - 1 }, () => this.#start()));
  }

  pause(): Promise<void> {
    return setImmediate();
  }

  async close(): Promise<void> {
    await Promise.all(this.#started.splice(0).map((thread) => thread.terminate()));
  }

  #start(): PoolWorker {
    // The build puts the worker's entry beside every other file of dist/.
    const thread = new Worker(new URL("./worker.js", import.meta.url), {
      execArgv: WORKER_FLAGS,
      resourceLimits: WORKER_LIMITS,
    });
    const worker = new PoolWorker((request) => thread.postMessage(request));
    thread.on("message", (reply) => worker.receive(reply));
    thread.on("error", (error) => worker.died(error.message));
    thread.on("exit", (code) => worker.died(`it ended with code ${code}`));
    this.#started.push(thread);
    return worker;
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
