import type { Beamline } from "../engine/beamline.ts";
import type { FileBatch } from "../engine/module.ts";
import type { Task, TaskResult } from "./job.ts";

/** The chunks from `start` to before `end`. An infinite end is that of the file which the rays come from. */
export interface ChunkRange {
  readonly start: number;
  readonly end: number;
}

/** Takes what a task wrote to each stream. It is called in the order of the chunks. */
export type WriteStreams = (written: TaskResult["written"], firstChunk: number) => void | Promise<void>;

async function* skipping<Item>(count: number, items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  let seen = 0;
  for await (const item of items) if (seen++ >= count) yield item;
}

/** A range of one beamline's chunks. It is cut into tasks, whose results are added to the beamline's tallies. */
export class ChunkQueue {
  readonly beamline: Beamline;
  /** The beamline's number among the members of its run. */
  readonly member: number;
  /** The chunks that have been handed out as tasks. */
  dealt = 0;
  /** Measured on the task that ended last, and infinite until one has. */
  secondsPerChunk = Infinity;
  readonly #range: ChunkRange;
  readonly #write: WriteStreams | undefined;
  readonly #fileRays: AsyncGenerator<FileBatch, void> | undefined;
  #fileEnded = false;
  /** Settles when the task that was dealt last has been written, and rejects if it or an earlier one failed. */
  #written: Promise<unknown> = Promise.resolve();

  constructor(beamline: Beamline, member: number, range: ChunkRange, write?: WriteStreams) {
    const { supply } = beamline;
    this.beamline = beamline;
    this.member = member;
    this.#range = range;
    this.#write = write;
    this.#fileRays = typeof supply === "number" ? undefined : skipping(range.start, supply.batches());
  }

  /** The chunks that are still to be dealt. */
  get remaining(): number {
    return this.#fileEnded ? 0 : Math.max(this.#range.end - this.#range.start - this.dealt, 0);
  }

  /** Whether tasks bring rays from a file or return some to be written. They are then single chunks, to bound memory. */
  get carriesRays(): boolean {
    return this.#fileRays !== undefined || this.beamline.streams.length > 0;
  }

  /** Has `trace` do the next `chunks` chunks. Resolves to the seconds that tracing them took. */
  deal(chunks: number, trace: (task: Task) => Promise<TaskResult>): Promise<number> {
    const task = { member: this.member, firstChunk: this.#range.start + this.dealt, chunks };
    this.dealt += chunks;
    const done = this.#complete(task, trace, this.#written);
    if (this.beamline.streams.length > 0) this.#written = done;
    return done;
  }

  /** Closes the file that the rays come from, if there is one. */
  async close(): Promise<void> {
    await this.#fileRays?.return();
  }

  async #complete(bare: Task, trace: (task: Task) => Promise<TaskResult>, earlier: Promise<unknown>): Promise<number> {
    const task = await this.#withRays(bare);
    if (!task) return 0;
    const { tallies, written, seconds } = await trace(task);
    if (tallies) this.beamline.tallies.mergeChanges(tallies);
    this.secondsPerChunk = seconds / task.chunks;
    await earlier;
    await this.#write?.(written, task.firstChunk);
    return seconds;
  }

  async #withRays(task: Task): Promise<Task | undefined> {
    if (!this.#fileRays) return task;
    const next = await this.#fileRays.next();
    if (next.done) {
      this.#fileEnded = true;
      return undefined;
    }
    const { rays, share } = next.value;
    return { ...task, rays: { buffer: rays.buffer, capacity: rays.capacity, count: rays.count, share } };
  }
}
