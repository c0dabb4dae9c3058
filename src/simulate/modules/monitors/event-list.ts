/** A monitor that writes a row of chosen quantities for each ray, instead of binning them. */
import { defineModule, type BuildContext, type StreamFraming } from "../../engine/module.ts";
import { choice, integer, outputFile, real, table, text, type Values } from "../../engine/parameters.ts";
import { BATCH_SIZE, column, type Rays } from "../../engine/rays.ts";
import { EVENT_LIST_FORMAT } from "../../formats/event-files.ts";
import { anchorForSurface, countingParameters, weighting } from "./counting.ts";
import { FURTHER_QUANTITIES, MONITORED } from "./further-quantities.ts";
import { QUANTITY_CODES, quantity, type RayQuantity } from "./quantities.ts";
import { Selection, within } from "./selection.ts";
import { surfaceOf, surfaceParameters } from "./surface.ts";

const MOST_COLUMNS = 30;
const NEWLINE = 10;
/** The header is written again at the end, and must keep its length. So each line with the count has this much room. */
const COUNT_LINE_WIDTH = 40;

const FURTHER_NAMES = [...Object.keys(FURTHER_QUANTITIES), "variable", "number", "pixel"];
const OPTIONS = { ...QUANTITY_CODES, ...Object.fromEntries(FURTHER_NAMES.map((name) => [name, name])) } as Readonly<
  Record<keyof typeof MONITORED | "variable" | "number" | "pixel", string | number>
>;

const { capture, perArea, factor } = countingParameters;

const parameters = {
  file: outputFile({ help: "The file to write." }),
  columns: table({
    maxRows: MOST_COLUMNS,
    help: "What is written after each ray's weight, one quantity to a row.",
    columns: {
      quantity: choice({ options: OPTIONS, help: "Any quantity of `monitor1D`, or `variable`, `number` or `pixel`." }),
      heading: text({ optional: true, help: "The column's name in the header; by default that of the quantity." }),
      variable: text({ optional: true, help: "Name of the ray variable that the quantity `variable` stands for." }),
      scale: real({ default: 1, help: "Factor on what is written, for another unit." }),
      min: real({ optional: true, help: "Rays below this are left out. For `pixel`, it is the first pixel's number." }),
      max: real({ optional: true, help: "Rays above this are left out. Both limits are in the quantity's own unit." }),
      bins: integer({ default: 1, min: 1, help: "Number of pixels between the limits, for a later `pixel` column." }),
    },
  }),
  most: integer({ optional: true, min: 1, help: "Only the first so many rays are written; by default all are." }),
  title: text({ default: "", help: "The monitor's name in the header." }),
  ...surfaceParameters,
  capture,
  perArea,
  factor,
};
type EventList = Values<typeof parameters>;
type Column = EventList["columns"][number];
type Context = BuildContext<keyof EventList>;

/** Numbers the cells that the limits and bins of the earlier columns make. The first of those runs fastest. */
function pixelNumbers(earlier: readonly Column[], first: number, context: Context): RayQuantity {
  const axes = earlier
    .filter(({ quantity: name, bins }) => name !== "number" && name !== "pixel" && bins > 1)
    .map((own) => {
      const { min, max, bins } = own;
      if (min === undefined || max === undefined || max <= min)
        throw context.error("columns", "needs limits for each quantity that a pixel is made of");
      return { binned: quantityOf(own, [], context), min, bins, width: (max - min) / bins };
    });
  const scratch = column();
  return quantity("Pixel", "", "pixel", (rays, out) => {
    out.fill(first);
    let stride = 1;
    for (const { binned, min, bins, width } of axes) {
      const values = binned.of(rays, scratch);
      for (let i = 0; i < rays.count; i++) out[i] += stride * Math.min(Math.floor((values[i] - min) / width), bins - 1);
      stride *= bins;
    }
    return out;
  });
}

function quantityOf(
  { quantity: name, variable, min }: Column,
  earlier: readonly Column[],
  context: Context,
): RayQuantity {
  if (name === "pixel") return pixelNumbers(earlier, min ?? 0, context);
  if (name === "number") return quantity("Number of the source ray", "", name, ({ id }) => id.map((own) => own - 1));
  if (name !== "variable") return MONITORED[name];
  if (variable === undefined) throw context.error("columns", "needs a name for each `variable`");
  const index = context.rayVariable(variable);
  return quantity(variable, "", name, (rays) => rays.variables[index]);
}

/** The header of a list as McStas writes it, which gives the number of columns and of rows. */
function headerOf({ file, title, columns }: EventList, rows: number): string {
  const names = ["p", ...columns.map((own) => own.heading ?? own.quantity)];
  const lines = [
    EVENT_LIST_FORMAT,
    `type: list(${names.length}, ${rows})`.padEnd(COUNT_LINE_WIDTH),
    `component: ${title}`,
    "title: List of neutron events",
    `filename: ${file}`,
    "xvar: Li",
    "yvar: p",
    "xlabel: List of neutron events",
    `ylabel: ${names.join(" ")}`,
    "zvar: I",
    "zlabel: Signal per bin",
    `xylimits: 1 ${rows} 1 ${names.length}`.padEnd(COUNT_LINE_WIDTH),
    `variables: ${names.join(" ")}`,
    `Data [${title}/${file}] I:`,
  ];
  return lines.map((line) => `# ${line.replace(/\p{Cc}/gu, " ")}\n`).join("");
}

/** Passes on only the first `most` lines. Threads do not know each other's counts, so this is done where they meet. */
function firstLines(most: number): StreamFraming["transcode"] {
  let left = most;
  return (bytes) => {
    let end = 0;
    for (; left > 0 && end < bytes.length; left--) end = bytes.indexOf(NEWLINE, end) + 1;
    return bytes.subarray(0, end);
  };
}

export const eventList = defineModule({
  name: "event_list",
  summary: "Writes a row for each ray that it counts: the weight, and any quantities.",
  description:
    "The file has the layout of the lists of McStas's Monitor_nD. The weights add up to the rate in n/s, unless `most` " +
    "or a stopped run cuts the list short. `number` counts the source's rays from 0. `pixel` numbers the cells that " +
    "the limits and bins of the columns before it make, with the first of them running fastest.",
  anchorFor: anchorForSurface,
  parameters,
  example: { file: "events.dat", columns: [{ quantity: "lambda" }, { quantity: "time" }] },
  build(values, context) {
    const { columns, most = Infinity } = values;
    context.demand(!values.absorbsOthers, "absorbsOthers", "is only for monitors that have bins");
    const surface = surfaceOf(values, context);
    const weighed = weighting(values, surface, context).factor;
    const quantities = columns.map((own, k) => quantityOf(own, columns.slice(0, k), context));
    const limits = columns.flatMap((own, k) =>
      own.quantity === "pixel" ? [] : within(quantities[k], own.min, own.max),
    );
    const selection = new Selection([...(surface ? [surface.hit] : []), ...limits]);
    const counted = context.tally(1);
    const written = (): number => Math.min(counted[0], most);
    const encoder = new TextEncoder();
    const write = context.stream(values.file, {
      header: () => encoder.encode(headerOf(values, written())),
      transcode: most < Infinity ? firstLines(most) : undefined,
    });
    const marks = new Int32Array(BATCH_SIZE);
    const scratch = column();
    const digits = (value: number): number => Number(value.toPrecision(10));
    const trace = (rays: Rays): void => {
      surface?.reach(rays);
      selection.mark(rays, marks);
      const chosen: number[] = [];
      for (let i = 0; i < rays.count; i++) if (marks[i] === 0 && rays.weight[i] > 0) chosen.push(i);
      if (chosen.length === 0) return;
      const factors = weighed?.(rays, scratch);
      const rows = chosen.map((i) => String(digits(rays.weight[i] * (factors?.[i] ?? 1))));
      for (const [k, own] of quantities.entries()) {
        const found = own.of(rays, scratch);
        for (const [row, i] of chosen.entries()) rows[row] += ` ${digits(found[i] * columns[k].scale)}`;
      }
      counted[0] += rows.length;
      write(encoder.encode(`${rows.join("\n")}\n`));
    };
    return {
      passive: !surface,
      shapes: surface && [surface.shape],
      trace,
      report: () => ({ log: [`${written()} of ${counted[0]} events written to the file`] }),
    };
  },
});
