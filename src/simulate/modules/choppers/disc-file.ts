import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { numbersOf, type Row } from "../../../text/rows.ts";
import { RowReader } from "../samples/sample-file.ts";

export const MAX_WINDOWS = 1000;

export type DiscWindow = Readonly<Record<"position" | "height" | "width" | "leftSlant" | "rightSlant", number>>;

export interface Disc {
  readonly radius: number;
  readonly axleY: number;
  readonly axleZ: number;
  readonly windows: readonly DiscWindow[];
}

/** Files from before the axle could sit sideways and edges could slant end their rows early. */
const orZero = (row: Row, column: number, what: string): number => parseNumber(row.words[column] ?? "0", what, row);

/** Rows: the number of windows; the radius; the axle's z and y; then one for each window. */
export function readDisc(source: SourceFile): Disc {
  const rows = new RowReader(source);
  const first = rows.ahead;
  const [count] = rows.numbers("the number of windows");
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_WINDOWS))
    throw new InputError(`the number of windows must be from 1 to ${MAX_WINDOWS}, not ${count}`, first);
  const [radius] = rows.numbers("the radius");
  const axle = rows.row("the axle's z and y");
  const [axleZ] = numbersOf(axle, ["the axle's z"]);
  const windows = Array.from({ length: count }, (_, k) => {
    const row = rows.row(`window ${k + 1} of ${count}`);
    const [position, height, width] = numbersOf(row, ["the window's position", "its height", "its width"]);
    const [leftSlant, rightSlant] = [orZero(row, 3, "the left slant"), orZero(row, 4, "the right slant")];
    return { position, height, width, leftSlant, rightSlant };
  });
  return { radius: Math.abs(radius), axleY: orZero(axle, 1, "the axle's y"), axleZ, windows };
}
