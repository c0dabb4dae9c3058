/**
 * An order on a Slurm cluster. All that is known of it is in the folder `slurm` of its results, and in the queue: a
 * task is done when its part is there, and a part replaces itself, so none can be counted twice.
 */
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { quoteForSh } from "../../text/shell.ts";
import { InputError } from "../../text/errors.ts";
import { VERSION } from "../../text/version.ts";
import { writeAtomically } from "../files.ts";
import { clustersFor, coresOfTask, type Allocation } from "./allocation.ts";
import { traceBatchPart, type BatchOrder } from "./batch-order.ts";
import { mergeParts, type Merged } from "./merge.ts";
import { totalChunks, type Order } from "./order.ts";
import { DamagedPart, PART_NAME, partName } from "./part-file.ts";
import { tracePart } from "./part.ts";
import { withPlans } from "./plans.ts";
import { cancelTasks, logName, maxArrayTasks, NoAnswer, queuedTasks, submitArray } from "./slurm-commands.ts";

export const SLURM_STATE_VERSION = 1;
const [STATE_FILE, ORDER_FILE, SCRIPT_FILE] = ["state.json", "order.json", "task.sh"];
/** By default a task has at least a million rays, and there are at most this many. */
const [USUAL_CHUNKS, USUAL_TASKS] = [128, 100];

interface State {
  readonly phase: "submitted" | "cancelled" | "collected";
  /** Of all its jobs, and of no other. */
  readonly name: string;
  readonly fingerprint: string;
  /** The order is one batch of an optimisation, which only `beamtime optimise` can collect. */
  readonly isBatch?: boolean;
  readonly tasks: number;
  readonly allocation: Allocation;
  readonly jobs: readonly string[];
  /** The clusters to which tasks are submitted, where "" is the local one. Release 0.1.0 stored neither list. */
  readonly targets?: readonly string[];
  /** The clusters on which tasks may be queued. */
  readonly clusters?: readonly string[];
}

export interface Status extends Pick<State, "phase" | "name" | "tasks" | "jobs"> {
  readonly done: number;
  readonly running: number;
  readonly waiting: number;
  /** Why tasks wait, in Slurm's words. */
  readonly reasons: readonly string[];
  /** The indices of the tasks that left the queue without their part. */
  readonly lost: readonly number[];
}

function readVersioned<T>(file: string): T {
  let stored: (T & { version?: number }) | undefined;
  try {
    stored = JSON.parse(readFileSync(file, "utf8")) as typeof stored;
  } catch {
    // Reported below, like any other file that is not ours.
  }
  if (stored?.version === SLURM_STATE_VERSION) return stored;
  const newer = Number(stored?.version) > SLURM_STATE_VERSION;
  throw new InputError(newer ? "a newer Beamtime wrote this" : "the file is missing or damaged", { file });
}

const writeVersioned = (file: string, content: object): void =>
  writeAtomically(file, `${JSON.stringify({ version: SLURM_STATE_VERSION, ...content })}\n`);

export class Submission {
  readonly out: string;
  readonly #folder: string;

  private constructor(out: string) {
    this.out = out;
    this.#folder = join(out, "slurm");
  }

  static in(out: string): Submission {
    const submission = new Submission(out);
    if (submission.#exists) return submission;
    throw new InputError("nothing was submitted with this as its output folder", { file: out });
  }

  /** Readies the folder for an order or, if the same is under way there, takes that up. Nothing is submitted yet. */
  static async prepare(
    order: Order | BatchOrder,
    out: string,
    allocation: Allocation,
    wanted?: number,
  ): Promise<Submission> {
    const submission = new Submission(out);
    const targets = clustersFor(allocation);
    const isBatch = order.command === "optimise";
    // A candidate is never shared among tasks, as each must give whole outcomes.
    const pieces = isBatch ? order.chunks.length : totalChunks(order);
    const most = Math.min(...(await Promise.all(targets.map(maxArrayTasks))), pieces);
    const planned = isBatch ? order : await withPlans(order);
    const before = submission.#exists ? await submission.status() : undefined;
    const isBegun = before && before.phase !== "collected" && before.done + before.running + before.waiting > 0;
    if (isBegun && submission.#state.fingerprint === order.fingerprint)
      await submission.#reallocate(allocation, targets, before);
    else if (isBegun && before.phase === "submitted" && !(isBatch && submission.isBatch))
      throw new InputError("another run is under way here; collect or cancel it first, or choose another folder", {
        file: out,
      });
    else {
      // An optimisation holds the folder's lock, so nobody waits for a batch that an earlier one left behind.
      if (isBegun && submission.isBatch) await submission.cancel();
      const usual = Math.min(Math.ceil(totalChunks(order) / USUAL_CHUNKS), USUAL_TASKS);
      const [name, tasks] = [`beamtime-${randomBytes(6).toString("hex")}`, Math.min(wanted ?? usual, most)];
      submission.#clear();
      const state: State = {
        phase: "submitted",
        name,
        fingerprint: order.fingerprint,
        ...(isBatch && { isBatch }),
        tasks,
        allocation,
        jobs: [],
        targets,
        clusters: [],
      };
      writeVersioned(submission.#path(STATE_FILE), state);
    }
    writeVersioned(submission.#path(ORDER_FILE), { beamtime: VERSION, order: planned });
    return submission;
  }

  /** The queue is asked before the folder is listed, so that a task which ends in between is not taken for lost. */
  async status(): Promise<Status> {
    const needsQueue = this.#state.phase !== "collected" && !this.#hasAllParts;
    const queued = needsQueue ? (await this.#onEachCluster(queuedTasks)).flat() : [];
    const { phase, name, tasks, jobs } = this.#state;
    const files = new Set(readdirSync(this.#folder));
    const isDone = (index: number): boolean => phase === "collected" || files.has(partName(index + 1, tasks));
    const open = new Map(queued.filter(({ index }) => !isDone(index)).map((task) => [task.index, task]));
    const waiting = [...open.values()].filter((task) => task.waiting);
    const lost = Array.from({ length: tasks }, (_, index) => index).filter(
      (index) => !isDone(index) && !open.has(index),
    );
    const counts = {
      done: tasks - open.size - lost.length,
      running: open.size - waiting.length,
      waiting: waiting.length,
    };
    return { phase, name, tasks, jobs, ...counts, reasons: [...new Set(waiting.map(({ reason }) => reason))], lost };
  }

  async submit(indices: readonly number[]): Promise<void> {
    const { name, allocation, jobs, targets = clustersFor(allocation) } = this.#state;
    // The build puts the command beside every other file of dist/.
    const command = [
      process.execPath,
      fileURLToPath(new URL("./beamtime.js", import.meta.url)),
      "slurm",
      "task",
      resolve(this.out),
    ];
    writeAtomically(
      this.#path(SCRIPT_FILE),
      `#!/bin/sh\nexec ${command.map(quoteForSh).join(" ")} "$SLURM_ARRAY_TASK_ID"\n`,
    );
    // The targets are noted first, as a job may be queued there even if sbatch never gets to say so.
    const known = this.#clusters;
    const knownAnd = (more: readonly string[]): string[] => [...new Set([...known, ...more])];
    this.#update({ clusters: knownAnd(targets) });
    try {
      const { job, cluster } = await submitArray(this.#folder, SCRIPT_FILE, name, indices, allocation, targets);
      this.#update({ jobs: job ? [...jobs, job] : jobs, clusters: knownAnd(cluster ? [cluster] : targets) });
    } catch (error) {
      if (!(error instanceof NoAnswer)) this.#update({ clusters: known });
      throw error;
    }
  }

  /** What a task of the array does. */
  async work(index: number, signal?: AbortSignal): Promise<void> {
    const { tasks, allocation } = this.#state;
    const { beamtime, order } = readVersioned<{ beamtime: string; order: Order | BatchOrder }>(this.#path(ORDER_FILE));
    if (beamtime !== VERSION)
      throw new InputError(`Beamtime ${beamtime} submitted this, but ${VERSION} is installed now`);
    if (index >= tasks) throw new InputError(`there are only ${tasks} tasks, counted from 0`);
    const options = { part: index + 1, parts: tasks, out: this.#folder, threads: coresOfTask(allocation), signal };
    await (order.command === "optimise" ? traceBatchPart(order, options) : tracePart(order, options));
  }

  get isBatch(): boolean {
    return this.#state.isBatch === true;
  }

  logOf(index: number): string {
    return this.#path(logName(index));
  }

  /** Finished parts are kept, and `revive` goes on from them. */
  async cancel(): Promise<void> {
    if (this.#state.phase === "collected") return;
    this.#update({ phase: "cancelled" });
    await this.#onEachCluster(cancelTasks);
  }

  revive(): void {
    if (this.#state.phase === "cancelled") this.#update({ phase: "submitted" });
  }

  /** Collects a simulation or a series, and writes its results. */
  merge(): Promise<Merged | undefined> {
    const { order } = readVersioned<{ order: Order }>(this.#path(ORDER_FILE));
    return this.collect((files) => mergeParts(files, this.out, order.presentation));
  }

  /** Reads all parts, and then gives them up. A damaged part is given up instead, so that its task is lost. */
  async collect<T>(read: (files: readonly string[]) => T | Promise<T>): Promise<T | undefined> {
    const { tasks } = this.#state;
    const files = Array.from({ length: tasks }, (_, index) => this.#path(partName(index + 1, tasks)));
    let collected: T;
    try {
      collected = await read(files);
    } catch (error) {
      if (!(error instanceof DamagedPart)) throw error;
      rmSync(error.file);
      return undefined;
    }
    this.#update({ phase: "collected" });
    // A task that was submitted again in vain may still be queued; the results do not depend on stopping it.
    await this.#onEachCluster(cancelTasks).catch(() => {});
    this.#clear();
    return collected;
  }

  /** Takes tasks that still wait out of the queue if the options have changed, so that they are submitted anew. */
  async #reallocate(allocation: Allocation, targets: readonly string[], { waiting }: Status): Promise<void> {
    const old = this.#state;
    const isChanged =
      JSON.stringify([old.allocation, old.targets ?? targets]) !== JSON.stringify([allocation, targets]);
    if (isChanged && waiting > 0) await this.#onEachCluster((name, cluster) => cancelTasks(name, cluster, "waiting"));
    this.#update({ allocation, targets, clusters: this.#clusters });
  }

  /** One request for each cluster, as scancel takes only one. */
  #onEachCluster<T>(request: (name: string, cluster: string) => Promise<T>): Promise<T[]> {
    const { name } = this.#state;
    return Promise.all(this.#clusters.map((cluster) => request(name, cluster)));
  }

  get #clusters(): readonly string[] {
    const { clusters, allocation } = this.#state;
    return clusters ?? clustersFor(allocation);
  }

  get #hasAllParts(): boolean {
    const { tasks } = this.#state;
    const files = new Set(readdirSync(this.#folder));
    return Array.from({ length: tasks }, (_, index) => partName(index + 1, tasks)).every((name) => files.has(name));
  }

  get #exists(): boolean {
    return existsSync(this.#path(STATE_FILE));
  }

  /** Read each time, as another process may cancel or collect. */
  get #state(): State {
    return readVersioned<State>(this.#path(STATE_FILE));
  }

  #update(change: Partial<State>): void {
    writeVersioned(this.#path(STATE_FILE), { ...this.#state, ...change });
  }

  #path(name: string): string {
    return join(this.#folder, name);
  }

  #clear(): void {
    const isOurs = (name: string): boolean =>
      PART_NAME.test(name) ||
      /^task-\d+\.log$|^\.part-.*\.part$/.test(name) ||
      name === ORDER_FILE ||
      name === SCRIPT_FILE;
    for (const name of this.#exists ? readdirSync(this.#folder) : [])
      if (isOurs(name)) rmSync(this.#path(name), { force: true });
  }
}
