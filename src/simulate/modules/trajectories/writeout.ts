import { gzipSync } from "fflate";
import { defineModule, type BuildContext, type StreamFraming } from "../../engine/module.ts";
import { choice, integer, outputFile, real, text, toggle, type Values } from "../../engine/parameters.ts";
import { BATCH_SIZE, Rays } from "../../engine/rays.ts";
import { compressionMagic, compressor } from "../../formats/trajectories/compressed.ts";
import { joined } from "../../formats/trajectories/decoding.ts";
import { encodeMcpl, mcplHeader } from "../../formats/trajectories/mcpl.ts";
import { bunchMarks, bunchSeparator, encodeRecords, RECORD_LAYOUTS } from "../../formats/trajectories/records.ts";
import { mcstasLines, textHeader, vitessLines } from "../../formats/trajectories/text.ts";
import { ANY_COLOUR } from "../common.ts";
import { LIMIT, wavelengthFilter } from "../monitors/parameters.ts";
import { PROJECTED_Y, PROJECTED_Z, QUANTITIES, RADIAL_DIVERGENCE, type RayQuantity } from "../monitors/quantities.ts";
import { ofColours, ofWavelengths, Selection, within, withinPositive } from "../monitors/selection.ts";
import { FORMAT, NO_MCNP, STORAGE } from "./formats.ts";

const TEXT = { group: "Text" } as const;
const BINARY = { group: "Binary" } as const;
const DIVERGENCE = { unit: "°", ...LIMIT } as const;

const parameters = {
  file: outputFile({ flag: "A", gui: "fname", help: "gzipped if it ends in .gz" }),
  active: toggle({ flag: "a", gui: "woActive", default: true }),
  format: choice({ ...FORMAT, gui: "outprgf" }),
  storage: choice({ ...STORAGE, gui: "outform", help: "of VITESS's format" }),
  header: toggle({ flag: "h", gui: "woHeader", default: true, ...TEXT }),
  title: text({ flag: "T", default: "", ...TEXT }),
  separator: choice({
    flag: "S",
    gui: "outSeparator",
    guiLabels: { Tabulator: 1 },
    options: { space: 0, tab: 1 },
    default: "space",
    ...TEXT,
  }),
  columns: text({
    flag: "c",
    gui: "outCol",
    guiBoxes: ["id", "trace", "color", "tof", "lambda", "counts", "position", "direction", "spin"],
    default: "111111111",
    help: "as 1 or 0 for ID, flag, colour, time, wavelength, weight, position, direction and spin",
    ...TEXT,
  }),
  compression: choice({
    options: { none: 0, nodebug: 1, float: 2 },
    optional: true,
    help: "by default as the name says",
    ...BINARY,
  }),
  records: choice({ options: { unix: 120, windows: 112 }, default: "unix", help: "of 120 or 112 bytes", ...BINARY }),
  colour: integer({ flag: "C", gui: "detectcolor", ...ANY_COLOUR, group: LIMIT.group }),
  ...wavelengthFilter,
  minY: real({ flag: "y", gui: "filtYMin", unit: "cm", ...LIMIT }),
  maxY: real({ flag: "Y", gui: "filtYMax", unit: "cm", ...LIMIT }),
  minZ: real({ flag: "z", gui: "filtZMin", unit: "cm", ...LIMIT }),
  maxZ: real({ flag: "Z", gui: "filtZMax", unit: "cm", ...LIMIT }),
  minDivergenceY: real({ flag: "e", gui: "filtYDivMin", ...DIVERGENCE, help: "to either side; −1 for any" }),
  maxDivergenceY: real({ flag: "d", gui: "filtYDiv", ...DIVERGENCE }),
  minDivergenceZ: real({ flag: "E", gui: "filtZDivMin", ...DIVERGENCE }),
  maxDivergenceZ: real({ flag: "D", gui: "filtZDiv", ...DIVERGENCE }),
  minDivergence: real({ flag: "g", gui: "filtDivMin", ...DIVERGENCE, help: "from the axis" }),
  maxDivergence: real({ flag: "G", gui: "filtDivMax", ...DIVERGENCE }),
};
type Writeout = Values<typeof parameters>;
type Context = BuildContext<keyof Writeout>;

interface Encoding extends StreamFraming {
  encode(rays: Rays): Uint8Array;
}

const sizeOf = (signed: RayQuantity): RayQuantity => ({
  ...signed,
  of: (rays, out) => (out.set(signed.of(rays, out).map(Math.abs)), out),
});

const selectionOf = (values: Writeout): Selection =>
  new Selection([
    ...ofColours(values.colour),
    ...ofWavelengths(values),
    ...within(QUANTITIES.pos_y, values.minY, values.maxY),
    ...within(QUANTITIES.pos_z, values.minZ, values.maxZ),
    ...withinPositive(sizeOf(PROJECTED_Y), values.minDivergenceY, values.maxDivergenceY),
    ...withinPositive(sizeOf(PROJECTED_Z), values.minDivergenceZ, values.maxDivergenceZ),
    ...withinPositive(RADIAL_DIVERGENCE, values.minDivergence, values.maxDivergence),
  ]);

function binaryEncoding({ file, records, ...values }: Writeout, { supply, beam }: Context): Encoding {
  const { compression = /\.(nodebug|float)\./.exec(file)?.[1] ?? "none" } = values;
  if (compression !== "none") {
    const mode = compression === "float" ? 2 : 1;
    const encode = (rays: Rays): Uint8Array => encodeRecords(rays, RECORD_LAYOUTS.unix);
    return { header: () => compressionMagic(mode), encode, transcode: compressor(mode) };
  }
  const layout = RECORD_LAYOUTS[records];
  const separate =
    typeof supply === "number" && beam.bunches > 1 && bunchSeparator(Math.ceil(supply / beam.bunches), layout);
  return {
    encode: (rays) => encodeRecords(rays, layout),
    transcode: separate ? (bytes) => joined(separate(bytes)) : undefined,
    afterChunk: (chunk) => {
      const marks = typeof supply === "object" && supply.marksAfter?.(chunk);
      return marks ? bunchMarks(marks, layout) : undefined;
    },
  };
}

function encodingOf(values: Writeout, written: Float64Array, context: Context): Encoding {
  const { format, storage, columns } = values;
  if (format === "mcpl") return { header: () => mcplHeader(written[0]), encode: encodeMcpl };
  if (format !== "vitess" && format !== "mcstas")
    throw context.error("format", `asks for ${format} files, which are not available`);
  if (storage === "binary") {
    context.demand(format === "vitess", "storage", "is binary, which McStas event files cannot be");
    return binaryEncoding(values, context);
  }
  context.demand(/^[01]{9}$/.test(columns), "columns", `must be nine digits, each 1 or 0, not ${columns}`);
  const separator = values.separator === "tab" ? "\t" : " ";
  const style = { exponents: storage === "exponents", separator, shown: Array.from(columns, (digit) => digit === "1") };
  const encoder = new TextEncoder();
  const header = encoder.encode(values.header ? textHeader(format, values.title, style) : `${separator.repeat(14)}\n`);
  return {
    header: () => header,
    encode: (rays) => encoder.encode((format === "vitess" ? vitessLines : mcstasLines)(rays, style)),
  };
}

/** Each piece becomes a gzip member of its own. The header's is stored, so that its size does not change. */
function gzipped({ header, encode, transcode, afterChunk }: Encoding): Encoding {
  const pack = (bytes: Uint8Array, level: 0 | 1 = 1): Uint8Array => gzipSync(bytes, { level, mtime: 0 });
  return {
    header: () => pack(header?.() ?? new Uint8Array(), 0),
    encode: transcode ? encode : (rays) => pack(encode(rays)),
    transcode: transcode && ((bytes) => pack(transcode(bytes))),
    afterChunk: (chunk) => {
      const trailer = afterChunk?.(chunk);
      return trailer && pack(trailer);
    },
  };
}

/** Copies of a ray get the next first letters, as VITESS wants no ID twice in a row. */
function renamer(): (rays: Rays) => void {
  let [last, copy] = [-1, 0];
  return ({ family, tag, count }) => {
    for (let i = 0; i < count; i++) {
      copy = family[i] === last ? copy + 1 : 0;
      last = family[i];
      if (copy > 0) tag[i] = (tag[i] & ~0xff) | (65 + (((tag[i] & 0xff) - 65 + copy) % 26));
    }
  };
}

export const writeout = defineModule({
  name: "writeout",
  summary: "Writes the rays to a file: VITESS text or binary, McStas event text, or MCPL.",
  description:
    "Filters act on the file alone. Rays stand in the order of the source, on any number of threads. A binary file " +
    "with `.nodebug.` or `.float.` in its name is compressed in that mode.",
  vitess: { id: 590, name: "EventsOut" },
  parameters,
  foreignFlags: [...NO_MCNP, { flag: "r", gui: "rfname", feature: "an SSW template", neutral: [""] }],
  example: { file: "rays.dat" },
  build(values, context) {
    if (!values.active) return { passive: true, trace() {} };
    const written = context.tally(1);
    const plain = encodingOf(values, written, context);
    const encoding = /\.gz$/i.test(values.file) ? gzipped(plain) : plain;
    const write = context.stream(values.file, encoding);
    const selection = selectionOf(values);
    const rename = context.afterSplit && renamer();
    const [marks, indices, chosen] = [new Int32Array(BATCH_SIZE), new Int32Array(BATCH_SIZE), new Rays()];
    const choose = (rays: Rays): Rays => {
      if (selection.conditions.length === 0 && !rename) return rays;
      selection.mark(rays, marks);
      let count = 0;
      for (let i = 0; i < rays.count; i++) if (marks[i] === 0) indices[count++] = i;
      chosen.gather(rays, indices, count);
      if (rename) rename(chosen);
      return chosen;
    };
    return {
      passive: true,
      trace(all) {
        const rays = choose(all);
        written[0] += rays.count;
        if (rays.count > 0) write(encoding.encode(rays));
      },
      report: () => ({ log: [`${written[0]} trajectories written to the file`] }),
    };
  },
});
