import { decodeText, type SourceFile } from "./decode.ts";
import { InputError } from "./errors.ts";
import { groupDigits } from "./format.ts";
import { parseNumber } from "./numbers.ts";

/** A line of a table, split at white space. It serves as the Place of an error. */
export interface Row {
  readonly file: string;
  readonly line: number;
  readonly words: readonly string[];
}

/** Of a table that has no lower limit of its own. */
const MAX_ROWS = 2_000_000;
const MAX_ROW_CHARACTERS = 2 ** 21;

/** Visits the lines that hold anything once `#` comments are cut. */
function eachRow(text: string, visit: (content: string, line: number) => void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const newline = text.indexOf("\n", start);
    const whole = text.slice(start, newline < 0 ? text.length : newline);
    const comment = whole.indexOf("#");
    const content = (comment < 0 ? whole : whole.slice(0, comment)).trim();
    if (content) visit(content, line);
    start += whole.length + 1;
  }
}

/** Rows take many times the memory of their text, so they are counted before they are made. */
export function readRows(source: SourceFile, most = MAX_ROWS): Row[] {
  const [text, file] = [decodeText(source), source.name];
  let count = 0;
  eachRow(text, (content, line) => {
    if (++count > most)
      throw new InputError(`the file has more than the limit of ${groupDigits(most)} rows`, { file, line });
    if (content.length > MAX_ROW_CHARACTERS)
      throw new InputError(`the row is longer than the limit of ${MAX_ROW_CHARACTERS / 2 ** 20} MB`, { file, line });
  });
  const rows: Row[] = [];
  eachRow(text, (content, line) => rows.push({ file, line, words: content.split(/\s+/) }));
  return rows;
}

/** The leading numbers of a row, one for each name. */
export const numbersOf = (row: Row, names: readonly string[]): number[] =>
  names.map((name, column) => parseNumber(row.words[column], name, row));

/** Row `index` of a file whose rows have fixed meanings, as numbers; a missing row is named by what it should hold. */
export function numbersInRow(rows: readonly Row[], index: number, names: readonly string[], file: string): number[] {
  if (index < rows.length) return numbersOf(rows[index], names);
  throw new InputError(`the file ends before its row with ${names.join(", ")}`, { file, line: rows.at(-1)?.line });
}
