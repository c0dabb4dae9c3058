/** The rows of a scan file, which instruments write in fixed-width fields that can touch or overflow. */
import type { Problem } from "../../text/errors.ts";
import { tryNumber } from "../../text/numbers.ts";

export interface Line {
  /** Counted from 1. */
  readonly line: number;
  readonly text: string;
}

export interface TableRow {
  readonly line: number;
  /** One for each column; undefined for a word or an overflow (asterisks). */
  readonly values: readonly (number | undefined)[];
  /** The same values as text. */
  readonly words: readonly string[];
}

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Parts numbers that touch where a sign or a run of asterisks shows the joint. */
export const partAtSigns = (text: string): string[] =>
  wordsOf(text.replace(/\*+/g, " $& ").replace(/(?<=[\d.])[-+]/g, " $&"));

const fieldEnds = (text: string): number[] => [...text.matchAll(/\S+/g)].map((word) => word.index + word[0].length);

function cutAt(text: string, ends: readonly number[]): string[] | undefined {
  if (text.trimEnd().length !== ends.at(-1)) return undefined;
  const fields = ends.map((end, i) => text.slice(ends[i - 1] ?? 0, end).trimStart());
  return fields.every((field) => /^\*+$/.test(field) || (!/\s/.test(field) && tryNumber(field) !== undefined))
    ? fields
    : undefined;
}

/**
 * Splits each line into `width` values. Numbers that touch are split at their signs, or else at the field edges of a
 * sound row. A line that still does not fit is left out and named in `problems`, so no value shifts to another column.
 * `unfinished` is the number of a last line that has no line end, and so may have been cut within its last number.
 */
export function splitRows(
  lines: readonly Line[],
  width: number,
  file: string,
  unfinished?: number,
): { rows: TableRow[]; problems: Problem[] } {
  const rows: TableRow[] = [];
  const problems: Problem[] = [];
  const sound = lines.find(({ text }) => wordsOf(text).length === width);
  const ends = sound ? fieldEnds(sound.text) : [];
  for (const { line, text } of lines) {
    let words = wordsOf(text);
    if (words.length < width) words = partAtSigns(text);
    if (words.length < width) words = cutAt(text, ends) ?? words;
    if (words.length !== width)
      problems.push({ file, line, message: `row left out: it has ${words.length} values for ${width} columns` });
    else if (line === unfinished && isCutShort(text, ends))
      problems.push({ file, line, message: "row left out: the file ends within its last number" });
    else rows.push({ line, values: words.map(tryNumber), words });
  }
  return { rows, problems };
}

/** Every field but the last ends where it should, and the last ends early. */
function isCutShort(text: string, ends: readonly number[]): boolean {
  const own = fieldEnds(text);
  const isPadded = /\s\s/.test(text);
  return isPadded && own.every((end, i) => (i < ends.length - 1 ? end === ends[i] : end < ends[i]));
}
