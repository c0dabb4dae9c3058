/**
 * What passes between the thread that coordinates a run and those that help it. All of it is copied, not transferred:
 * once a thread has given a buffer away, V8 checks every access to a typed array, and tracing is a tenth slower.
 */
import { Beamline } from "../engine/beamline.ts";
import { filesInMemory, type InputFiles } from "../engine/input-files.ts";
import type { Instrument, ModuleUse } from "../engine/instrument.ts";
import type { AnyModule } from "../engine/module.ts";
import { Rays } from "../engine/rays.ts";
import { Tracer } from "../engine/tracer.ts";
import { findModule } from "../catalogue.ts";

/** All that another thread needs to build the same beamline. */
export interface Job {
  readonly instrument: Instrument;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly trajectories?: number;
  /** Where to load the user's own modules from, by their index in the instrument. */
  readonly moduleUrls: Readonly<Record<number, string | undefined>>;
}

/** Consecutive chunks, or one chunk whose rays come from a file. */
export interface Task {
  readonly firstChunk: number;
  readonly chunks: number;
  readonly parcel?: {
    readonly buffer: ArrayBuffer;
    readonly capacity: number;
    readonly count: number;
    readonly share: number;
  };
}

export interface TaskResult {
  /** Absent from the coordinating thread, which adds straight to the run's own. */
  readonly tallies?: Float64Array<ArrayBuffer>;
  /** For each stream, what was written to it. */
  readonly written: readonly (readonly Uint8Array[])[];
  readonly seconds: number;
}

export function describeJob({ instrument, filesRead, options }: Beamline): Job {
  const own = instrument.modules.flatMap(({ definition }, index) => (definition ? [[index, definition.url]] : []));
  return {
    instrument: { ...instrument, modules: instrument.modules.map(({ definition, ...use }) => use) },
    files: Object.fromEntries(filesRead),
    trajectories: options.trajectories,
    moduleUrls: Object.fromEntries(own),
  };
}

async function withOwnModule(use: ModuleUse, url: string | undefined): Promise<ModuleUse> {
  if (url === undefined) return use;
  const exported: (Partial<AnyModule> | undefined)[] = Object.values(await import(/* @vite-ignore */ url));
  const definition = exported.find((item) => item?.name === use.module && item.build) as AnyModule | undefined;
  if (!definition) throw new Error(`${url} does not export the module "${use.module}"`);
  return { ...use, definition };
}

export async function buildJob({ instrument, files, trajectories, moduleUrls }: Job): Promise<Beamline> {
  const modules = await Promise.all(instrument.modules.map((use, index) => withOwnModule(use, moduleUrls[index])));
  const inputs: InputFiles = {
    read: filesInMemory(files).read,
    // Only the coordinating thread reads large files.
    open: (name) => ({ name, size: 0, async *blocks() {} }),
  };
  return new Beamline({ ...instrument, modules }, { files: inputs, find: findModule, trajectories });
}

/** Traces a task into the beamline's tallies. */
export function perform(beamline: Beamline, tracer: Tracer, { firstChunk, chunks, parcel }: Task): TaskResult {
  const start = performance.now();
  if (parcel) {
    const rays = new Rays(parcel.capacity, parcel.buffer);
    rays.count = parcel.count;
    tracer.traceChunk(firstChunk, { rays, share: parcel.share });
  } else for (let chunk = firstChunk; chunk < firstChunk + chunks; chunk++) tracer.traceChunk(chunk);
  const written = beamline.streams.map(({ pending }) => pending.splice(0));
  return { written, seconds: (performance.now() - start) / 1000 };
}

export interface Request {
  /** Sent only when it differs from the last one. */
  readonly job?: Job;
  readonly task: Task;
}

export type Reply = { readonly ready: true } | { readonly result: TaskResult } | { readonly failure: string };

/** The whole life of a helping thread: returns the handler for its requests, which are answered in order. */
export function serveTasks(send: (reply: Reply) => void): (request: Request) => void {
  let current: { beamline: Beamline; tracer: Tracer } | undefined;
  let queue = Promise.resolve();
  const answer = async ({ job, task }: Request): Promise<void> => {
    if (job) {
      current = undefined;
      const beamline = await buildJob(job);
      current = { beamline, tracer: new Tracer(beamline) };
    }
    if (!current) throw new Error("a thread could not build the instrument");
    const result = perform(current.beamline, current.tracer, task);
    const tallies = current.beamline.tallies.drain();
    send({ result: { ...result, tallies } });
  };
  send({ ready: true });
  return (request) => {
    queue = queue
      .then(() => answer(request))
      .catch((error: unknown) => send({ failure: error instanceof Error ? error.message : String(error) }));
  };
}
