/**
 * What passes between the thread that coordinates a run and its workers. All of it is copied, not transferred:
 * once a thread has given a buffer away, V8 checks every access to a typed array, and tracing is a tenth slower.
 */
import { Beamline } from "../engine/beamline.ts";
import { filesInMemory, type InputFiles } from "../engine/input-files.ts";
import type { Instrument, ModuleUse } from "../engine/instrument.ts";
import type { AnyModule } from "../engine/module.ts";
import { Rays } from "../engine/rays.ts";
import { Tracer } from "../engine/tracer.ts";
import { findModule } from "../catalogue.ts";
import type { SamplingPlan } from "../engine/plan.ts";

/** All that another thread needs to build the same beamline. */
interface BeamlineDescription {
  readonly instrument: Instrument;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly trajectories?: number;
  readonly plan?: SamplingPlan;
  /** Where to load the user's own modules from, by their index in the instrument. */
  readonly moduleUrls: Readonly<Record<number, string | undefined>>;
}

/** A run as a worker gets it. */
export interface Job {
  readonly members: readonly BeamlineDescription[];
}

/** Consecutive chunks, or one chunk whose rays come from a file. */
export interface Task {
  /** Which of the job's beamlines is traced. */
  readonly member: number;
  readonly firstChunk: number;
  readonly chunks: number;
  readonly rays?: {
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

export function describeBeamline({ instrument, filesRead, options, sampler }: Beamline): BeamlineDescription {
  const own = instrument.modules.flatMap(({ definition }, index) => (definition ? [[index, definition.url]] : []));
  return {
    instrument: { ...instrument, modules: instrument.modules.map(({ definition, ...use }) => use) },
    files: Object.fromEntries(filesRead),
    trajectories: options.trajectories,
    plan: sampler.plan,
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

async function buildBeamline(description: BeamlineDescription): Promise<Beamline> {
  const { instrument, files, trajectories, plan, moduleUrls } = description;
  const modules = await Promise.all(instrument.modules.map((use, index) => withOwnModule(use, moduleUrls[index])));
  const inputs: InputFiles = {
    read: filesInMemory(files).read,
    // Only the coordinating thread reads large files.
    open: (name) => ({ name, size: 0, async *blocks() {} }),
  };
  const beamline = new Beamline({ ...instrument, modules }, { files: inputs, find: findModule, trajectories });
  beamline.sampler.adopt(plan);
  return beamline;
}

/** Traces a task into the beamline's tallies. */
export function perform(beamline: Beamline, tracer: Tracer, { firstChunk, chunks, rays: given }: Task): TaskResult {
  const start = performance.now();
  if (given) {
    const rays = new Rays(given.capacity, given.buffer);
    rays.count = given.count;
    tracer.traceChunk(firstChunk, { rays, share: given.share });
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

/** The whole life of a worker: returns the handler for its requests, which are answered in order. */
export function serveTasks(send: (reply: Reply) => void): (request: Request) => void {
  let job: Job | undefined;
  /** The members of that job, each built when its first task comes. */
  let built: { beamline: Beamline; tracer: Tracer }[] = [];
  let queue = Promise.resolve();
  const answer = async ({ job: newJob, task }: Request): Promise<void> => {
    if (newJob) {
      job = newJob;
      built = [];
    }
    if (!job) throw new Error("a thread was given a task before its instrument");
    if (!built[task.member]) {
      const beamline = await buildBeamline(job.members[task.member]);
      built[task.member] = { beamline, tracer: new Tracer(beamline) };
    }
    const { beamline, tracer } = built[task.member];
    const result = perform(beamline, tracer, task);
    const tallies = beamline.tallies.drainChanges();
    send({ result: { ...result, tallies } });
  };
  send({ ready: true });
  return (request) => {
    queue = queue
      .then(() => answer(request))
      .catch((error: unknown) => send({ failure: error instanceof Error ? error.message : String(error) }));
  };
}
