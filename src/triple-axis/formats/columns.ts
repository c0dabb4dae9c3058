/** What the readers of data files share: named columns, and the steps from rows to a scan. */
import { scatteringPlane } from "../../crystal/orientation.ts";
import type { Vec3 } from "../../physics/vector.ts";
import { InputError, type Place, type Problem } from "../../text/errors.ts";
import { parseNumber } from "../../text/numbers.ts";
import { settingAt } from "../angles.ts";
import { checkPointCount, type Collimations, type Scan, type ScanPoint } from "../scan.ts";
import type { Line, TableRow } from "./table.ts";

/** The lines that hold anything, and the number of a last one that has no line end. */
export function linesOf(text: string): { lines: Line[]; unfinished: number } {
  const all = text.split("\n");
  const lines: Line[] = [];
  all.forEach((content, i) => /\S/.test(content) && lines.push({ line: i + 1, text: content }));
  return { lines, unfinished: all.length };
}

export const cutOff = (what: string, file: string, lines: readonly Line[]): InputError =>
  new InputError(`the header is cut off: the file ends before ${what}`, { file, line: lines.at(-1)?.line });

/** One number for each name, from the start of `words`. */
export const namedNumbers = (words: readonly string[], names: readonly string[], place: Place): number[] =>
  names.map((name, i) => parseNumber(words[i], name, place));

export const CELL_NAMES = ["a", "b", "c", "alpha", "beta", "gamma"].map((name) => `the cell's ${name}`);

export const vectorAt = (values: readonly number[], at = 0): Vec3 => [values[at], values[at + 1], values[at + 2]];

/** A row's number in the first of these columns that has one. Letter case does not matter. */
export type RowValue = (...names: string[]) => number | undefined;

/** A row's three numbers, if it has them all. */
export function rowVector(value: RowValue, ...names: [string, string, string]): Vec3 | undefined {
  const [h, k, l] = names.map((name) => value(name));
  return h === undefined || k === undefined || l === undefined ? undefined : [h + 0, k + 0, l + 0];
}

export function rowValues(columns: readonly string[]): (row: TableRow) => RowValue {
  const indices = new Map(columns.map((name, i) => [name.toLowerCase(), i] as const).reverse());
  return ({ values }) =>
    (...names) =>
      names.map((name) => values[indices.get(name.toLowerCase()) ?? -1]).find((value) => value !== undefined);
}

/** One damaged row is left out, but if none fits the column names, the fault is theirs. */
export function checkSomeRowFits(rows: readonly TableRow[], problems: readonly Problem[]): void {
  if (rows.length > 0 || problems.length < 2) return;
  throw new InputError(
    problems[0].message.replace("row left out: it", "no row fits the column names: this one"),
    problems[0],
  );
}

/** A point for each row that says where it is; the others are named in `problems`. */
export function readPoints(
  table: { readonly columns: readonly string[]; readonly rows: readonly TableRow[] },
  file: string,
  problems: Problem[],
  read: (value: RowValue, index: number) => ScanPoint | undefined,
): ScanPoint[] {
  checkSomeRowFits(table.rows, problems);
  checkPointCount(table.rows.length, { file, line: table.rows.at(-1)?.line });
  const valuesOf = rowValues(table.columns);
  return table.rows.flatMap((row, index) => {
    const point = read(valuesOf(row), index);
    if (point && [...point.hkl, point.e].every((value) => Math.abs(value) < 1e6)) return [point];
    problems.push({ file, line: row.line, message: "row left out: it gives no h, k, l and energy" });
    return [];
  });
}

/** Files hold 0 for a collimation or mosaic that nobody entered. */
export const ifEntered = (width: number | undefined): number | undefined =>
  width !== undefined && width >= 0.01 && width <= 10_000 ? width : undefined;

export function collimations(widths: readonly (number | undefined)[]): Collimations | undefined {
  const [a, b, c, d] = widths.map(ifEntered);
  return a && b && c && d ? [a, b, c, d] : undefined;
}

/** The scan with the zero of A3 that its first recorded A3 implies, after `round` has removed the noise. */
export function withRecordedA3Zero(scan: Scan, round: (offset: number) => number): Scan {
  const plane = scatteringPlane(scan.cell, scan.u, scan.v);
  for (const point of scan.points) {
    const [recorded, computed] = [point.recorded?.a3, settingAt(scan, plane, point).a3];
    if (recorded === undefined || computed === undefined) continue;
    const a3Offset = round(scan.spectrometer.a3Offset + recorded - computed) + 0;
    return { ...scan, spectrometer: { ...scan.spectrometer, a3Offset } };
  }
  return scan;
}

/** NIST's motors add whole turns to stay within their limits. */
export const wholeTurns = (offset: number): number => 360 * Math.round(offset / 360);
