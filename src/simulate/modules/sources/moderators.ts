/** A source's moderators: their parameters, and the VITESS `.mod` file that holds them. */
import type { SourceFile } from "../../../text/decode.ts";
import { InputError, quote } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { readRows, type Row } from "../../../text/rows.ts";
import { choice, inputFile, integer, real, type Given, type Values } from "../../engine/parameters.ts";
import { DISTANCE, MAX_COLOUR, POSITION } from "../common.ts";

export const MAX_MODERATORS = 100;

const AMOUNT = { min: 0, default: 0 } as const;
const TYPES = { any: 0, poisoned: 1, decoupled: 2, coupled: 3, bispectral: 4 } as const;

export const moderatorColumns = {
  shape: choice({ options: { rectangular: "R", circular: "C" }, default: "rectangular" }),
  width: real({ ...DISTANCE, help: "or diameter" }),
  height: real(DISTANCE),
  x: real(POSITION),
  y: real(POSITION),
  z: real(POSITION),
  temperature: real({ unit: "K", ...AMOUNT, help: "of the Maxwellian" }),
  flux: real({ unit: "n/(cm² s)", ...AMOUNT, help: "into 2π sr, over all wavelengths, averaged over time" }),
  current: real({ unit: "n/s", ...AMOUNT, help: "into the band and directions traced; overrides the flux" }),
  spectrumFile: inputFile({ optional: true, help: "of Å and n/(cm² s sr Å), instead of the Maxwellian" }),
  colour: integer({ min: -1, max: MAX_COLOUR, default: 0, help: "of its rays" }),
  order: integer({ ...AMOUNT, help: "of depth: a moderator hides those with higher numbers" }),
  performance: real({ min: 0, default: 1, help: "factor" }),
  type: choice({ options: TYPES, default: "any", help: "for the ESS and SNS models" }),
  rise: real({ unit: "µs", ...AMOUNT, help: "time of the pulse" }),
  decay: real({ unit: "µs", ...AMOUNT, help: "time of the pulse" }),
  pulseFile: inputFile({ optional: true, help: "of ms and amplitude, instead of the two times" }),
  spectrumPulseFile: inputFile({ optional: true, help: "with a row of wavelengths, then rows of time and brightness" }),
  undermoderatedFlux: real({ unit: "n/(cm² s)", ...AMOUNT, help: "with the spectrum 1/(λ·(1 + exp(χλ − κ)))" }),
  chi: real({ unit: "1/Å", default: 2.5 }),
  kappa: real({ default: 2.2 }),
  undermoderatedRise: real({ unit: "µs", min: 0, default: 2.4 }),
  undermoderatedDecay: real({ unit: "µs", min: 0, default: 12 }),
};
export type Moderator = Values<typeof moderatorColumns>;

// prettier-ignore
const FILE_COLUMNS = [
  "temperature", "colour", "shape", "x", "y", "z", "width", "height", "order", "flux", "current", "spectrumFile",
  "pulseFile", "spectrumPulseFile", "type", "rise", "decay", "performance", "undermoderatedFlux", "chi", "kappa",
  "undermoderatedRise", "undermoderatedDecay",
] as const;
const LEAST_COLUMNS = FILE_COLUMNS.indexOf("current") + 1;

function readCell(name: (typeof FILE_COLUMNS)[number], word: string, row: Row): string | number | undefined {
  if (name.endsWith("File")) return /^(none|0|-)$/i.test(word) ? undefined : word;
  if (name === "shape") {
    if (/^[RS]$/i.test(word)) return "rectangular";
    if (/^C$/i.test(word)) return "circular";
    throw new InputError(`the shape must be R or C, not ${quote(word)}`, row);
  }
  const value = parseNumber(word, `the moderator's ${name}`, row);
  if (name === "performance") return value || undefined;
  if (name !== "type") return value;
  const type = Object.keys(TYPES)[value];
  if (!type) throw new InputError(`the moderator's type must be from 0 to 4, not ${value}`, row);
  return type;
}

export function formatModerators(moderators: readonly Moderator[]): string {
  const rows = moderators.map((moderator) => {
    const coded = { ...moderator, shape: moderatorColumns.shape.options[moderator.shape], type: TYPES[moderator.type] };
    return FILE_COLUMNS.map((name) => coded[name] ?? "none").join(" ");
  });
  return `# ${FILE_COLUMNS.join(" ")}\n${rows.join("\n")}\n`;
}

export function readModerators(source: SourceFile): Given<typeof moderatorColumns>[] {
  const rows = readRows(source, MAX_MODERATORS);
  if (rows.length === 0) throw new InputError("the file describes no moderator", { file: source.name });
  return rows.map((row) => {
    if (row.words.length < LEAST_COLUMNS)
      throw new InputError(`the row ends before the moderator's ${FILE_COLUMNS[row.words.length]}`, row);
    const cells = FILE_COLUMNS.slice(0, row.words.length).map((name, i) => [name, readCell(name, row.words[i], row)]);
    return Object.fromEntries(cells.filter(([, value]) => value !== undefined));
  });
}
