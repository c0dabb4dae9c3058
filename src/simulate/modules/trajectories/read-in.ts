import { Random } from "../../../physics/random.ts";
import { defineModule, type LargeFile, type Parcel } from "../../engine/module.ts";
import { choice, inputFile, integer, real, toggle, type Values } from "../../engine/parameters.ts";
import { CHUNK_SIZE, Rays } from "../../engine/rays.ts";
import { repeating } from "../../engine/splitting.ts";
import type { Batch } from "../../formats/trajectories/decoding.ts";
import { readTrajectories } from "../../formats/trajectories/read.ts";
import { ANY_COLOUR, MAX_REPEATS } from "../common.ts";
import { FORMAT, NO_MCNP, STORAGE } from "./formats.ts";

const MORE = { group: "More files" } as const;

const parameters = {
  file: inputFile({ flag: "A", gui: "fname" }),
  format: choice({ ...FORMAT, gui: "inprgf" }),
  storage: choice({ ...STORAGE, gui: "inform", help: "is recognised; `binary` refuses text" }),
  repeats: integer({
    flag: "R",
    gui: "inrep",
    min: 1,
    max: MAX_REPEATS,
    default: 1,
    help: "of each ray, which share its weight",
  }),
  colour: integer({ flag: "C", gui: "incolor", ...ANY_COLOUR }),
  maxEvents: real({ flag: "M", gui: "maxEv", min: -1, default: 0, help: "from each file; 0 for all" }),
  randomSubset: toggle({ flag: "J", gui: "sampleF", default: false, help: "of that many, with weights scaled up" }),
  weight: real({
    flag: "a",
    gui: "ri_frc1",
    min: 0,
    default: 1,
    help: "of the file; the three are scaled to add up to 1",
    ...MORE,
  }),
  file2: inputFile({ flag: "B", gui: "fname2", optional: true, ...MORE }),
  weight2: real({ flag: "b", gui: "ri_frc2", min: 0, default: 0, ...MORE }),
  file3: inputFile({ flag: "D", gui: "fname3", optional: true, ...MORE }),
  weight3: real({ flag: "d", gui: "ri_frc3", min: 0, default: 0, ...MORE }),
};
type ReadIn = Values<typeof parameters>;

/** Batches of the wanted colour, each with the number of the file's bytes that had been read by then. */
async function* batchesOf(
  file: LargeFile,
  { format, storage, colour }: ReadIn,
): AsyncGenerator<Batch & { bytes: number }> {
  let bytes = 0;
  async function* counted(): AsyncIterable<Uint8Array> {
    for await (const block of file.blocks()) {
      bytes += block.length;
      yield block;
    }
  }
  for await (const batch of readTrajectories(counted(), file.name, format as "vitess", storage === "binary")) {
    if (colour >= 0) keep(batch.rays, (i) => batch.rays.colour[i] === colour);
    yield { ...batch, bytes };
  }
}

function keep(rays: Rays, wanted: (i: number) => boolean): void {
  const indices = Int32Array.from({ length: rays.count }, (_, i) => i).filter(wanted);
  rays.gather(rays, indices, indices.length);
}

/** The rays of one file, weighted, with shares that add up to 1. */
async function* parcelsOf(
  file: LargeFile,
  factor: number,
  values: ReadIn,
  random: Random,
): AsyncGenerator<Parcel & Batch> {
  let wanted = values.maxEvents > 0 ? Math.floor(values.maxEvents) : Infinity;
  let unseen = 0;
  if (values.randomSubset) for await (const { rays } of batchesOf(file, values)) unseen += rays.count;
  const scale = factor * Math.max(1, unseen / wanted);
  const limit = values.randomSubset ? Infinity : wanted;
  let [done, taken] = [0, 0];
  for await (const { rays, marks, bytes } of batchesOf(file, values)) {
    // Selection sampling: each ray is taken with the chance of those still wanted among those still to come.
    if (values.randomSubset) keep(rays, () => random.next() * unseen-- < wanted && wanted-- > 0);
    rays.count = Math.min(rays.count, limit - taken);
    taken += rays.count;
    if (scale !== 1) for (let i = 0; i < rays.count; i++) rays.weight[i] *= scale;
    const reached = Math.max(file.size > 0 ? bytes / file.size : 0, taken / limit);
    yield { rays, marks, share: reached - done };
    done = reached;
    if (taken >= limit) return;
  }
  if (done < 1) yield { rays: new Rays(CHUNK_SIZE), marks: 0, share: 1 - done };
}

export const readIn = defineModule({
  name: "read_in",
  summary: "Rays from up to three files: VITESS text or binary, McStas event text, or MCPL.",
  description:
    "Files are streamed, whatever their size, and unpacked on the way if they are gzipped. Records of 120, 112 and 108 " +
    "bytes and both compression modes are told apart by content. MCPL keeps its axes, and its neutrons alone are read. " +
    "Rays from a file count as independent, so errors come out too small if an earlier run split them.",
  differences: ["A random subset keeps the file's total intensity. MCNP, SSW and KDSource files are not available."],
  vitess: { id: 190, name: "EventsIn" },
  parameters,
  foreignFlags: [
    ...NO_MCNP,
    { flag: "t", gui: "intrace", guiLabels: { no: 0 }, feature: "ray-tracing files", neutral: [0] },
    { flag: "T", feature: "ray-tracing files", neutral: "any" },
  ],
  build(values, context) {
    const { format, repeats, randomSubset, maxEvents } = values;
    context.demand(
      ["vitess", "mcstas", "mcpl"].includes(format),
      "format",
      `asks for ${format} files, which are not available`,
    );
    context.demand(!randomSubset || maxEvents >= 1, "maxEvents", "is missing, which a random subset needs");
    const files = (["", "2", "3"] as const).flatMap((n) => {
      const [name, weight] = [values[`file${n}`], values[`weight${n}`]];
      context.demand(name === undefined || weight > 0, `weight${n}`, `must be above 0, or ${name} counts for nothing`);
      return name === undefined ? [] : [{ file: context.open(`file${n}`, name), weight }];
    });
    const totalWeight = files.reduce((sum, { weight }) => sum + weight, 0);
    const marks = new Map<number, number>();
    async function* parcels(): AsyncIterable<Parcel> {
      const random = new Random(context.seed, 0, 0);
      let chunk = 0;
      for (const { file, weight } of files)
        for await (const parcel of parcelsOf(file, weight / totalWeight / repeats, values, random)) {
          if (parcel.marks > 0) marks.set(chunk, parcel.marks);
          chunk++;
          yield { rays: parcel.rays, share: parcel.share / files.length };
        }
    }
    const supply = { parcels, marksAfter: (chunk: number) => marks.get(chunk) ?? 0 };
    const beam = context.inherited;
    return repeats > 1 ? { supply, beam, split: repeating(repeats, () => {}) } : { supply, beam, trace() {} };
  },
});
