/** Reads monitor and evaluation files of any VITESS version, in all their layouts. It hands McStas's files on. */
import { aSourceFile } from "../../../text/arguments.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError, type Place } from "../../../text/errors.ts";
import { parseNumber, tryNumber } from "../../../text/numbers.ts";
import { readRows, type Row } from "../../../text/rows.ts";
import type { BinnedAxis, BinnedMap, Quantity, Spectrum } from "../../engine/outputs.ts";
import { isMcStasHeader, readMcStasMonitor } from "../mcstas/monitor-reader.ts";

const MAX_CELLS = 16_000_000;
/** Where a label ends, as some versions run the comments together on one line. */
const LABEL_END = String.raw`(?=\s*(?:#|$|[xy]_(?:label|range)|Date:))`;

function quantityOf(label: string | undefined, fallback: string): Quantity {
  if (!label) return { name: fallback, unit: "" };
  const [, name, unit = ""] = /^(.*?)\s*(?:\[(.*)\])?$/.exec(label.trim()) ?? [];
  return { name, unit: unit.replace("Ang", "Å").replace("deg", "°").replace("^2", "²"), label };
}

function labelsIn(comments: string): { x?: string; y?: string } {
  const find = (axis: string): string | undefined =>
    new RegExp(String.raw`${axis}_label\s*:\s*(.{1,200}?)${LABEL_END}`, "im").exec(comments)?.[1] ??
    new RegExp(String.raw`${axis}-axis\s*:\s*(?:\d+ bins\s*:)?\s*(.{1,200}?)${LABEL_END}`, "im").exec(comments)?.[1];
  return { x: find("x"), y: find("y") };
}

function axisOf(quantity: Quantity, values: readonly number[]): BinnedAxis {
  const centres = Float64Array.from(values);
  const last = centres.length - 1;
  const steady = (step: (i: number) => number): boolean => Math.abs(step(last) / step(1) - 1) < 0.1;
  const log =
    last > 2 &&
    centres[0] > 0 &&
    !steady((i) => centres[i] - centres[i - 1]) &&
    steady((i) => Math.log(centres[i] / centres[i - 1]));
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const beyond = (end: number, next: number): number =>
    last === 0 ? 2 * next + to(centres[0]) - 1 : 2 * to(centres[end]) - to(centres[next]);
  const padded = [
    beyond(0, last === 0 ? 0 : 1),
    ...values.map((value) => to(value)),
    beyond(last, last === 0 ? 1 : last - 1),
  ];
  return {
    ...quantity,
    centres,
    log,
    edges: Float64Array.from(padded.slice(1), (upper, i) => from((padded[i] + upper) / 2)),
  };
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
type Table = readonly (Row & { numbers: number[] })[];
type Cells = Pick<Spectrum, "values" | "errors" | "counts">;

function demandWidth(table: Table, width: number): void {
  const odd = table.find(({ numbers }) => numbers.length !== width);
  if (odd) throw new InputError(`this row has ${odd.numbers.length} values, and the others ${width}`, odd);
}

function readSpectrum(table: Table): { xs: number[]; cells: Cells } {
  demandWidth(table, table[0].numbers.length);
  const unordered = table.find(({ numbers }, i) => i > 0 && numbers[0] < table[i - 1].numbers[0]);
  if (unordered) throw new InputError("the bin centres must ascend", unordered);
  const column = (c: number): Float64Array => Float64Array.from(table, ({ numbers }) => numbers[c] ?? 0);
  return {
    xs: Array.from(column(0)),
    cells: { values: column(1), errors: column(2).map(Math.abs), counts: column(3) },
  };
}

const emptyCells = (size: number): Cells => ({
  values: new Float64Array(size),
  errors: new Float64Array(size),
  counts: new Float64Array(size),
});

function readMatrix([head, ...body]: Table): { xs: number[]; ys: number[]; cells: Cells } {
  demandWidth(body, head.numbers.length + 1);
  const cells = emptyCells(head.numbers.length * body.length);
  body.forEach(({ numbers }, j) => cells.values.set(numbers.slice(1), j * head.numbers.length));
  const ys = body.map(({ numbers }) => numbers[0]);
  // Two formats round these centres to one decimal, which can make neighbours equal.
  const rounded = ys.some((y, j) => y === ys[j - 1]);
  const spread = (_: number, j: number): number => ys[0] + ((ys[ys.length - 1] - ys[0] || 1) * j) / (ys.length - 1);
  return { xs: head.numbers, ys: rounded ? ys.map(spread) : ys, cells };
}

/** Rows of x, y, value, and then the error and count, or the count alone. */
function readList(table: Table): { xs: number[]; ys: number[]; cells: Cells } {
  const width = table[0].numbers.length;
  if (width < 3) throw new InputError("a row of a map needs x, y and a value", table[0]);
  demandWidth(table, width);
  const [xs, ys] = [0, 1].map((c) => [...new Set(table.map(({ numbers }) => numbers[c]))].sort((a, b) => a - b));
  if (xs.length * ys.length > MAX_CELLS)
    throw new InputError(`the map has more than ${MAX_CELLS} bins`, { file: table[0].file });
  const [columns, rows] = [xs, ys].map((centres) => new Map(centres.map((centre, i) => [centre, i])));
  const cells = emptyCells(xs.length * ys.length);
  for (const { numbers } of table) {
    const bin = (columns.get(numbers[0]) ?? 0) + xs.length * (rows.get(numbers[1]) ?? 0);
    cells.values[bin] = numbers[2];
    cells.errors[bin] = width > 4 ? Math.abs(numbers[3]) : 0;
    cells.counts[bin] = width > 3 ? numbers[Math.min(width - 1, 4)] : 0;
  }
  return { xs, ys, cells };
}

/** Header lines that give away other tables of numbers. */
const OTHER_TABLES: readonly (readonly [RegExp, string])[] = [
  [/^#\s*(col_headers|def_x)\s*=|^#\s*(Columns|ICE)\b/im, 'a triple-axis scan, which "beamtime scans" reads'],
  [/^#\s*Trajectories\s+(detector|writeout)|^#.*\bpos_x\b.*\bpos_z\b.*\bweight\b/im, "a list of rays or events"],
];
/** A map's list has the longest rows: x, y, value, error and count. */
const MAX_COLUMNS = 5;

const notAMonitorFile = (why: string, place: Place): InputError =>
  new InputError(`this is not a monitor file: ${why}`, place);

/** Refuses a table without a monitor's header whose columns cannot be bins. */
function demandBins(table: Table, comments: string): void {
  if (/\b[12]D\b/i.test(comments)) return;
  const width = table[0].numbers.length;
  if (width > MAX_COLUMNS)
    throw notAMonitorFile(`its rows have ${width} values, and a monitor's at most ${MAX_COLUMNS}`, table[0]);
  const distinct = (column: number): number => new Set(table.map(({ numbers }) => numbers[column])).size;
  if (width === MAX_COLUMNS && table.length > 1 && distinct(0) === table.length && distinct(1) === table.length)
    throw notAMonitorFile("its first two columns are not the centres of a map's bins", table[0]);
}

/** Old files have a caption that is not marked as a comment. A row of numbers whose first is spoilt is not one. */
function isCaption({ words }: Row): boolean {
  const [startsWithNumber, ...others] = words.map((word) => tryNumber(word) !== undefined);
  return !startsWithNumber && (others.length === 0 || others.includes(false));
}

/** Reads the spectrum or map in a monitor's file. */
export function readMonitorFile(source: SourceFile): Spectrum | BinnedMap {
  aSourceFile(source, "source");
  const file = source.name;
  const text = decodeText(source);
  if (/^McStas simulation description/i.test(text))
    throw notAMonitorFile("it is the index of a McStas run, whose monitors' files lie beside it", { file });
  const allComments = text.match(/#.*/g) ?? [];
  if (isMcStasHeader(allComments)) return readMcStasMonitor(source);
  const other = OTHER_TABLES.find(([header]) => allComments.some((line) => header.test(line.slice(0, 200))));
  if (other) throw notAMonitorFile(`it is ${other[1]}`, { file });
  const comments = allComments.slice(0, 50).join("\n");
  const rows = readRows(source).filter((row, i) => i > 0 || !isCaption(row));
  const table = rows.map((row) => ({ ...row, numbers: row.words.map((word) => parseNumber(word, "a value", row)) }));
  if (table.length === 0) throw new InputError("the file holds no bins", { file });
  const labels = labelsIn(comments);
  const [first, second] = table.map(({ numbers }) => numbers);
  const matrix = second?.length === first.length + 1;
  if (first.length < 2 && !matrix) throw new InputError("a row needs a bin centre and a value", table[0]);
  if (!matrix) demandBins(table, comments);
  const repeats = new Set(table.map(({ numbers }) => numbers[0])).size < table.length;
  const flat =
    /\b1D\b/i.test(comments) ||
    (!/\b2D\b/i.test(comments) && !matrix && first.length < 5 && !(repeats && first.length > 2));
  const within = ({ values, errors, counts }: Cells): Spectrum["within"] => ({
    rate: sum(values),
    error: Math.sqrt(sum(errors.map((error) => error * error))),
    trajectories: sum(counts),
  });

  if (flat) {
    const { xs, cells } = readSpectrum(table);
    const x = axisOf(quantityOf(labels.x, "x"), xs);
    return { kind: "spectrum", file, x, value: quantityOf(labels.y, "Intensity"), ...cells, within: within(cells) };
  }
  const { xs, ys, cells } = matrix ? readMatrix(table) : readList(table);
  const intensity = /Total counts/i.test(comments) ? { name: "Counts", unit: "" } : { name: "Intensity", unit: "n/s" };
  const value = /polari[sz]ation/i.test(comments) ? { name: "Polarisation", unit: "" } : intensity;
  const [x, y] = [axisOf(quantityOf(labels.x, "x"), xs), axisOf(quantityOf(labels.y, "y"), ys)];
  return { kind: "map", file, x, y, value, ...cells, within: within(cells) };
}
