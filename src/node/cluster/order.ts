/** A simulation or series as it goes to other machines: whole, with its input files, and cut into parts by rule. */
import type { Beamline } from "../../simulate/engine/beamline.ts";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import type { SamplingPlan } from "../../simulate/engine/plan.ts";
import { chunkCount } from "../../simulate/engine/tracer.ts";
import type { ChunkRange } from "../../simulate/run/chunk-queue.ts";
import { runSettingsOf } from "../../simulate/run/simulate.ts";
import type { Series } from "../../simulate/series/series.ts";
import { digestOf } from "../digest.ts";
import { finishedRecord } from "../series/folder.ts";
import { buildRun, planSeries, workOf, type Plan, type Work } from "../series/plan.ts";
import type { RunSeriesOptions } from "../series/run.ts";
import { Snapshot, type StoredSnapshot } from "../series/snapshot.ts";
import { prepareRun, type RunInstrumentOptions } from "../simulate/run.ts";

/** How the merged results are drawn. */
export type Presentation = Pick<RunInstrumentOptions, "figures" | "log" | "geometry" | "nexus">;

export interface Order extends Omit<Work, "inputs"> {
  /** A simulation is a series of one run, whose files keep their names. */
  readonly command: "simulate" | "series";
  readonly inputs: StoredSnapshot;
  /** For each run; 0 for one that is done already. */
  readonly chunks: readonly number[];
  /** The same for two orders only if their parts fit together. */
  readonly fingerprint: string;
  readonly presentation: Presentation;
  /** By the index of the run, one for each of its members. A task does the pilot runs that are missing here. */
  readonly plans?: Readonly<Record<number, readonly (SamplingPlan | null)[]>>;
}

export const workIn = (order: Order): Work => ({ ...order, inputs: Snapshot.restore(order.inputs) });

/** Rays from a file are counted by reading it. */
export async function countChunks(beamline: Beamline): Promise<number> {
  const { supply } = beamline;
  if (typeof supply === "number") return chunkCount(beamline);
  let count = 0;
  for (const batches = supply.batches()[Symbol.asyncIterator](); !(await batches.next()).done;) count++;
  return Math.max(count, 1);
}

async function orderOf(
  command: Order["command"],
  plan: Plan,
  { figures, log, geometry, nexus }: Presentation,
  isDone: (index: number) => boolean = () => false,
): Promise<Order> {
  const { series, inputs, fingerprints } = plan;
  const chunks: number[] = [];
  for (const [index, known] of plan.chunks.entries())
    chunks.push(isDone(index) ? 0 : known < Infinity ? known : await countChunks(buildRun(plan, index)));
  const names = series.runs.map(({ name }) => name);
  const fingerprint = digestOf(JSON.stringify([command, names, fingerprints, chunks]));
  const presentation = { figures, log, geometry, nexus };
  return { command, series, ...runSettingsOf(plan), inputs: inputs.store(), chunks, fingerprint, presentation };
}

export function orderSimulation(instrument: Instrument, options: RunInstrumentOptions): Promise<Order> {
  prepareRun(instrument, options);
  const series = { title: "", varied: [], runs: [{ name: "the run", values: [] }], base: { instrument, targets: [] } };
  return orderOf("simulate", planSeries(workOf(series, options)), options);
}

/** With `resume`, the runs that the output folder holds are left out. */
export function orderSeries(series: Series, options: RunSeriesOptions, resume: boolean): Promise<Order> {
  const plan = planSeries(workOf(series, options), options.out);
  return orderOf("series", plan, options, (index) => resume && finishedRecord(plan, options.out, index) !== undefined);
}

export const totalChunks = ({ chunks }: Pick<Order, "chunks">): number => chunks.reduce((sum, own) => sum + own, 0);

/** ⌊whole·share/of⌋, exactly, so that neighbouring parts meet however large the numbers. */
export const cutAt = (whole: number, share: number, of: number): number =>
  Number((BigInt(whole) * BigInt(share)) / BigInt(of));

/** The chunks of all runs are laid end to end, and part `part` of `parts`, counted from 1, takes its stretch. */
export function piecesOf(order: Order, part: number, parts: number): (ChunkRange & { readonly run: number })[] {
  const [from, to] = [part - 1, part].map((share) => cutAt(totalChunks(order), share, parts));
  let before = 0;
  return order.chunks.flatMap((chunks, run) => {
    const [start, end] = [Math.max(from - before, 0), Math.min(to - before, chunks)];
    before += chunks;
    return start < end ? { run, start, end } : [];
  });
}
