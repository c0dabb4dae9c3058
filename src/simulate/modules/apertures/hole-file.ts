import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { numbersOf, readRows, type Row } from "../../../text/rows.ts";

export const MAX_HOLES = 10_000;

/** A row for each hole: its y, its z, and the sizes that `sizesIn` names for that row. */
export function readHoles<Size extends string>(
  source: SourceFile,
  sizesIn: (row: Row) => readonly Size[],
): (Record<"y" | "z", number> & Partial<Record<Size, number>>)[] {
  const rows = readRows(source, MAX_HOLES);
  if (rows.length === 0)
    throw new InputError(`the file must have from 1 to ${MAX_HOLES} rows of holes`, { file: source.name });
  return rows.map((row) => {
    const names = sizesIn(row);
    const [y, z, ...sizes] = numbersOf(
      row,
      ["y", "z", ...names].map((name) => `the hole's ${name}`),
    );
    if (sizes.some((size) => size < 0)) throw new InputError("a hole's size must not be negative", row);
    return { y, z, ...(Object.fromEntries(names.map((name, k) => [name, sizes[k]])) as Record<Size, number>) };
  });
}
