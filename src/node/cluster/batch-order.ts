/** One batch of an optimisation as it goes to a cluster. Each task traces whole candidates, and its part holds their outcomes. */
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { attempt } from "../../simulate/document/lazy.ts";
import { CHUNK_SIZE } from "../../simulate/engine/rays.ts";
import { buildCandidate, traceBatch, type Batch } from "../../simulate/optimise/batch.ts";
import type { Optimisation } from "../../simulate/optimise/optimisation.ts";
import { Runner } from "../../simulate/run/runner.ts";
import type { Outcome } from "../../simulate/series/outcome.ts";
import { VERSION } from "../../text/version.ts";
import { digestOf } from "../digest.ts";
import { optimisationFingerprint } from "../optimise/stored-state.ts";
import { removeUnfinished } from "../output/unfinished.ts";
import { Snapshot } from "../series/snapshot.ts";
import { withThreads } from "../simulate/threads.ts";
import { cutAt, type Order } from "./order.ts";
import { DamagedPart, partName, PartWriter, readHead, readPart } from "./part-file.ts";
import type { PartOptions } from "./part.ts";

export interface BatchOrder extends Pick<Order, "inputs" | "chunks" | "fingerprint"> {
  readonly command: "optimise";
  readonly optimisation: Optimisation;
  readonly batch: Batch;
}

export function orderBatch(optimisation: Optimisation, batch: Batch, inputs: Snapshot): BatchOrder {
  // Building the candidates puts every file that one of them reads into the snapshot.
  for (const index of batch.candidates.keys()) attempt(() => buildCandidate(optimisation, batch, index, inputs));
  return {
    command: "optimise",
    optimisation,
    batch,
    inputs: inputs.store(),
    chunks: batch.candidates.map(() => Math.ceil(batch.trajectories / CHUNK_SIZE)),
    fingerprint: digestOf(JSON.stringify([VERSION, optimisationFingerprint(optimisation, inputs), batch])),
  };
}

/** Traces one part's share of the candidates into a file. A part that is stopped leaves none. */
export async function traceBatchPart(order: BatchOrder, options: PartOptions): Promise<void> {
  const { optimisation, batch, fingerprint } = order;
  const { part, parts, out, threads, signal } = options;
  const all = [...batch.candidates.keys()];
  const only = all.slice(cutAt(all.length, part - 1, parts), cutAt(all.length, part, parts));
  const files = Snapshot.restore(order.inputs);
  const outcomes = await withThreads(threads, (pool) =>
    traceBatch(optimisation, batch, { files, runner: new Runner(pool, signal), only }),
  );
  if (only.some((index) => outcomes[index].status === "waiting"))
    throw new Error(`part ${part} of ${parts} was stopped, and nothing of it is kept`);

  removeUnfinished(out);
  const path = join(out, partName(part, parts));
  const writer = new PartWriter(path, { kind: "head", part, parts, fingerprint, beamtime: VERSION });
  try {
    // JSON would turn the NaN of an empty monitor into null, which counts as 0 and would hide a bad point.
    for (const run of only) writer.add({ kind: "outcome", run }, [serialize(outcomes[run])]);
    writer.commit();
  } catch (error) {
    writer.discard();
    throw error;
  }
}

/** The outcomes of all candidates, from the parts in their order. */
export function readOutcomes(files: readonly string[], { fingerprint }: BatchOrder): Outcome[] {
  return files.flatMap((file) => {
    // A task of an earlier batch may have ended late, and left its part under this name.
    if (readHead(file).fingerprint !== fingerprint) throw new DamagedPart(file);
    const entries = [...readPart(file)].filter(({ entry }) => entry.kind === "outcome");
    return entries.map(({ payload }) => deserialize(payload) as Outcome);
  });
}
