/** Adds up the parts of an order, and writes what the whole run would have. */
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Beamline } from "../../simulate/engine/beamline.ts";
import { NO_PLAN } from "../../simulate/engine/plan.ts";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import { Run } from "../../simulate/run/run.ts";
import { withStreams, type StreamSink } from "../../simulate/run/streams.ts";
import { InputError } from "../../text/errors.ts";
import { withOutputFolder } from "../output/folder.ts";
import { SeriesFolder } from "../series/folder.ts";
import { buildRun, planSeries, protectNexusFile } from "../series/plan.ts";
import type { Times } from "../series/records.ts";
import { finishSeries, type SeriesOnDisk } from "../series/run.ts";
import { protectInputs, writeResults } from "../simulate/run.ts";
import { fileSink } from "../simulate/sinks.ts";
import { countChunks, workIn, type Order, type Presentation } from "./order.ts";
import { PART_NAME, readHead, readPart, type ReadEntry } from "./part-file.ts";
import { formatRanges } from "./ranges.ts";

export type Merged = { readonly presentation: Presentation } & (
  { readonly simulation: SimulationResult } | { readonly series: SeriesOnDisk }
);

/** A folder stands for the parts in it. */
export function partFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
    const names = readdirSync(path).filter((name) => PART_NAME.test(name));
    if (names.length === 0) throw new InputError("this folder holds no parts", { file: path });
    return names.sort().map((name) => join(path, name));
  });
  return [...new Map(files.map((file) => [resolve(file), file])).values()];
}

/** Every part exactly once, all of one order, from first to last. */
function inOrder(files: readonly string[]): { order: Order; sorted: string[]; release: string } {
  const first = readHead(files[0]);
  const byPart = new Map<number, string>();
  let order: Order | undefined;
  for (const file of files) {
    const head = readHead(file);
    const refuse = (why: string): Error => new InputError(why, { file });
    if (head.beamtime !== first.beamtime)
      throw refuse(`Beamtime ${head.beamtime} traced this part, but ${first.beamtime} traced ${files[0]}`);
    if (head.fingerprint !== first.fingerprint)
      throw refuse(
        `this is part of another run than ${files[0]}: instrument, input files, seed, trajectories, sampling or release differ`,
      );
    if (head.parts !== first.parts)
      throw refuse(`this is one of ${head.parts} parts, but ${files[0]} one of ${first.parts}`);
    if (byPart.has(head.part)) throw refuse(`this is part ${head.part}, and so is ${byPart.get(head.part)}`);
    byPart.set(head.part, file);
    order ??= head.order;
  }
  const numbers = Array.from({ length: first.parts }, (_, i) => i + 1);
  const missing = numbers.filter((part) => !byPart.has(part));
  if (missing.length > 0) throw new InputError(`of ${first.parts} parts, these are missing: ${formatRanges(missing)}`);
  if (!order)
    throw new InputError("this is part of an optimisation, which beamtime optimise collects", { file: files[0] });
  return { order, release: first.beamtime, sorted: numbers.flatMap((part) => byPart.get(part) ?? []) };
}

/** The entries of all parts, a run at a time. */
class Entries {
  /** Set if a part could not be read, which is not the fault of one run. */
  unreadable = false;
  readonly #all: Generator<ReadEntry, void>;
  #next: ReadEntry | undefined;

  constructor(files: readonly string[]) {
    this.#all = (function* () {
      for (const file of files) yield* readPart(file);
    })();
  }

  *of(run: number): Iterable<ReadEntry> {
    for (;;) {
      this.unreadable = true;
      const next = (this.#next ??= this.#all.next().value ?? undefined);
      this.unreadable = false;
      if (!next || (next.entry.kind !== "head" && next.entry.run > run)) return;
      this.#next = undefined;
      if (next.entry.kind !== "head" && next.entry.run === run) yield next;
    }
  }

  close(): void {
    this.#all.return();
  }
}

function cutUp(payload: Buffer, sizes: readonly number[][]): Uint8Array[][] {
  let at = 0;
  // Copies, as an encoder may read them as aligned numbers.
  return sizes.map((stream) => stream.map((size) => new Uint8Array(payload.subarray(at, (at += size)))));
}

async function mergeRun(
  beamline: Beamline,
  entries: Iterable<ReadEntry>,
  openStream: (name: string) => StreamSink,
): Promise<{ result: SimulationResult; times: Times }> {
  const run = new Run(beamline);
  const { members } = run;
  // Reading its rays is how a source learns where their bunches end, which a written file repeats.
  if (beamline.streams.length > 0) await countChunks(beamline);
  let [started, ended, seconds] = [Infinity, -Infinity, 0];
  await withStreams(beamline, openStream, async (write) => {
    for (const { entry, payload, version } of entries) {
      if (entry.kind === "failure") throw new Error(entry.cause);
      if (entry.kind === "rays") await write(cutUp(payload, entry.sizes), entry.chunk);
      if (entry.kind !== "tallies") continue;
      const { tallies, sampler } = members[entry.member].beamline;
      // Nothing is traced here, so only the notes of the plan are needed.
      if (entry.notes) sampler.adopt({ ...NO_PLAN, notes: entry.notes });
      else sampler.whyPlain ??= "an earlier release traced the parts";
      if (payload.length !== tallies.lengthIn(version) * Float64Array.BYTES_PER_ELEMENT)
        throw new InputError("this Beamtime keeps other sums than the one that traced the parts; merge them with that");
      tallies.merge(new Float64Array(new Uint8Array(payload).buffer), version);
      const [from, to] = entry.times;
      [started, ended, seconds] = [Math.min(started, from), Math.max(ended, to), seconds + (to - from) / 1000];
    }
    for (const { supply, progress } of members.map((member) => member.beamline))
      if (typeof supply === "number" && progress[0] !== supply)
        throw new Error(`the parts hold ${progress[0]} trajectories instead of ${supply}`);
    return { complete: true };
  });
  return { result: run.result(true, seconds), times: [started, ended] };
}

async function mergeSimulation(
  order: Order,
  entries: Entries,
  out: string,
  presentation: Presentation,
): Promise<SimulationResult> {
  const work = workIn(order);
  const beamline = buildRun(work, 0);
  const { instrument } = beamline;
  const earlier = work.inputs.earlier(instrument).part;
  const prepared = { instrument, beamlines: [beamline], programs: [], files: work.inputs.disk, earlier };
  protectInputs(prepared, { ...presentation, out });
  const [merged, warnings] = await withOutputFolder(out, "simulate", async (folder) => {
    const { result } = await mergeRun(beamline, entries.of(0), (name) => fileSink(folder.pathOf(name), folder));
    await writeResults(prepared, result, folder, presentation);
    return result;
  });
  return { ...merged, warnings: [...merged.warnings, ...warnings] };
}

async function mergeSeries(
  order: Order,
  entries: Entries,
  out: string,
  presentation: Presentation,
  release: string,
): Promise<SeriesOnDisk> {
  const plan = planSeries(workIn(order), out);
  if (presentation.nexus) protectNexusFile(plan, out);
  const [result, folderWarnings] = await withOutputFolder(out, "series", async (owner) => {
    const folder = new SeriesFolder(plan, owner);
    for (const [index, chunks] of order.chunks.entries()) {
      if (chunks === 0) continue;
      try {
        const { result, times } = await mergeRun(buildRun(plan, index), entries.of(index), (name) =>
          folder.openStream(index, name),
        );
        folder.keep(index, result, times, release);
      } catch (error) {
        if (entries.unreadable) throw error;
        folder.fail(index, error);
      }
    }
    const resumed = order.chunks.filter((chunks, index) => chunks === 0 && folder.isDone(index)).length;
    return { ...(await finishSeries(folder, owner, presentation)), resumed };
  });
  return { ...result, folderWarnings: [...(result.folderWarnings ?? []), ...folderWarnings] };
}

/** Refuses parts of different runs, a part that is there twice, and a set that lacks one. */
export async function mergeParts(files: readonly string[], out: string, overrides: Presentation = {}): Promise<Merged> {
  const { order, sorted, release } = inOrder(files);
  const presentation = { ...order.presentation, ...overrides };
  const entries = new Entries(sorted);
  try {
    return order.command === "simulate"
      ? { presentation, simulation: await mergeSimulation(order, entries, out, presentation) }
      : { presentation, series: await mergeSeries(order, entries, out, presentation, release) };
  } finally {
    entries.close();
  }
}
