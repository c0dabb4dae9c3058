import { decodeText, type SourceFile } from "./decode.ts";
import { InputError } from "./errors.ts";
import { parseNumber } from "./numbers.ts";

/** A line of a table, split at white space. It serves as the Place of an error. */
export interface Row {
  readonly file: string;
  readonly line: number;
  readonly words: readonly string[];
}

/** The lines that hold anything once `#` comments are cut. */
export function readRows(source: SourceFile): Row[] {
  const rows: Row[] = [];
  decodeText(source)
    .split("\n")
    .forEach((text, index) => {
      const content = text.split("#", 1)[0].trim();
      if (content) rows.push({ file: source.name, line: index + 1, words: content.split(/\s+/) });
    });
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
