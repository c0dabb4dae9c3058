/** Modules that keep or weaken rays by their properties, with no physical counterpart. */
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { readRows } from "../../../text/rows.ts";
import { defineModule } from "../../engine/module.ts";
import { choice, inputFile, real } from "../../engine/parameters.ts";
import { BATCH_SIZE, column, LOST } from "../../engine/rays.ts";
import { demandRange } from "../common.ts";
import { evenAxis, locate } from "./axis.ts";
import { Meter, metering } from "./meter.ts";
import { PROJECTED_Y, PROJECTED_Z, QUANTITIES, QUANTITY_CODES, wavenumberFromAngle } from "./quantities.ts";
import { Selection, within } from "./selection.ts";

const FILTERED = {
  ...QUANTITIES,
  div_y: PROJECTED_Y,
  div_z: PROJECTED_Z,
  k_y: wavenumberFromAngle(QUANTITIES.k_y, PROJECTED_Y),
  k_z: wavenumberFromAngle(QUANTITIES.k_z, PROJECTED_Z),
};
const QUANTITY = { options: { none: 0, ...QUANTITY_CODES }, guiLabels: { r: 10, phi: 11 }, default: "none" } as const;

export const filter = defineModule({
  name: "filter",
  summary: "Keeps the rays whose quantities lie in up to four ranges.",
  description:
    "The quantities are those of `monitor1D`, but divergences are projected angles, atan(dy/dx) and atan(dz/dx).",
  vitess: { id: 720, name: "Filter" },
  parameters: {
    filter1: choice({ flag: "I", gui: "filter_param1", ...QUANTITY }),
    filter1Min: real({ flag: "u", gui: "filtIMin", optional: true }),
    filter1Max: real({ flag: "U", gui: "filtIMax", optional: true }),
    filter2: choice({ flag: "J", gui: "filter_param2", ...QUANTITY }),
    filter2Min: real({ flag: "v", gui: "filtJMin", optional: true }),
    filter2Max: real({ flag: "V", gui: "filtJMax", optional: true }),
    filter3: choice({ flag: "K", gui: "filter_param3", ...QUANTITY }),
    filter3Min: real({ flag: "w", gui: "filtKMin", optional: true }),
    filter3Max: real({ flag: "W", gui: "filtKMax", optional: true }),
    filter4: choice({ flag: "L", gui: "filter_param4", ...QUANTITY }),
    filter4Min: real({ flag: "x", gui: "filtLMin", optional: true }),
    filter4Max: real({ flag: "X", gui: "filtLMax", optional: true }),
    combine: choice({
      flag: "C",
      gui: "filter_comb",
      guiLabels: { AND_OR_AND: 2 },
      options: { or: 0, and: 1, pairs: 2 },
      default: "and",
      help: "them; `pairs` is (1 and 2) or (3 and 4)",
    }),
  },
  example: { filter1: "lambda", filter1Min: 4, filter1Max: 6 },
  build(values, context) {
    const each = ([1, 2, 3, 4] as const).map((n) => {
      const name = values[`filter${n}`];
      return name === "none" ? [] : within(FILTERED[name], values[`filter${n}Min`], values[`filter${n}Max`]);
    });
    const alternatives = { or: each, and: [each.flat()], pairs: [each.slice(0, 2).flat(), each.slice(2).flat()] };
    const selection = new Selection([], alternatives[values.combine]);
    return metering([new Meter({ file: "the filter", axes: [], selection }, context)], true, () => ({}));
  },
});

function readFactors(source: SourceFile): number[][] {
  const rows = readRows(source);
  if (rows.length === 0) throw new InputError("the file holds no factors", { file: source.name });
  return rows.map((row) => {
    const factors = row.words.map((word) => parseNumber(word, "a factor", row));
    if (factors.length !== rows[0].words.length || factors.some((factor) => factor < 0))
      throw new InputError(`each row needs ${rows[0].words.length} factors like the first, none negative`, row);
    return factors;
  });
}

export const filter2D = defineModule({
  name: "filter2D",
  summary: "Multiplies weights by a table over position or divergence, and loses what lies outside it.",
  description:
    "The table's rows run from the lowest z to the highest, and its columns from the lowest y to the highest.",
  vitess: { id: 722, name: "Filter2D" },
  parameters: {
    kind: choice({ flag: "P", gui: "filt_par", options: { position: 1, divergence: 2 }, default: "position" }),
    table: inputFile({ flag: "F", gui: "filt_file" }),
    minY: real({ flag: "y", gui: "filt_miny", help: "in cm or degrees" }),
    maxY: real({ flag: "Y", gui: "filt_maxy" }),
    minZ: real({ flag: "z", gui: "filt_minz" }),
    maxZ: real({ flag: "Z", gui: "filt_maxz" }),
  },
  build({ kind, table, minY, maxY, minZ, maxZ }, context) {
    demandRange(context, "maxY", minY, maxY);
    demandRange(context, "maxZ", minZ, maxZ);
    const rows = readFactors(context.read("table", table));
    const factors = Float64Array.from(rows.flat());
    const y = evenAxis(kind === "position" ? QUANTITIES.pos_y : PROJECTED_Y, minY, maxY, rows[0].length);
    const z = evenAxis(kind === "position" ? QUANTITIES.pos_z : PROJECTED_Z, minZ, maxZ, rows.length);
    const [bins, values] = [new Int32Array(BATCH_SIZE), column()];
    return {
      trace(rays) {
        const { weight, count } = rays;
        locate(y, y.quantity.of(rays, values), 1, bins.fill(0), count);
        locate(z, z.quantity.of(rays, values), y.centres.length, bins, count);
        for (let i = 0; i < count; i++)
          weight[i] = bins[i] >= 0 && factors[bins[i]] > 0 ? weight[i] * factors[bins[i]] : LOST;
      },
    };
  },
});
