/** The width or height of a guide along its length, and the file that lists them. */
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { fixed } from "../../../text/format.ts";
import { tryNumber } from "../../../text/numbers.ts";
import { numbersOf, readRows } from "../../../text/rows.ts";
import type { Joint } from "./tube.ts";

export const MAX_PIECES = 10_000;

/** The full size at distance x from the entrance. */
export type Profile = (x: number) => number;

export const linear =
  (entrance: number, exit: number, length: number): Profile =>
  (x) =>
    entrance + ((exit - entrance) * x) / length;

/** A parabola with its axis along the guide: the square of the size is linear in x. */
export const parabolic =
  (entrance: number, exit: number, length: number): Profile =>
  (x) =>
    Math.sqrt(linear(entrance ** 2, exit ** 2, length)(x));

/**
 * The ellipse through both ends with a focus `focus` beyond the exit; undefined if there is none. About that focus
 * r = p + e·d, with d the distance back along the axis, and the two ends fix p and e.
 */
export function elliptic(entrance: number, exit: number, length: number, focus: number): Profile | undefined {
  const toExit = Math.hypot(focus, exit / 2);
  const toEntrance = Math.hypot(focus + length, entrance / 2);
  // r − d, in a form that keeps its digits although the two are nearly equal.
  const [nearExcess, farExcess] = [
    (exit / 2) ** 2 / (toExit + focus),
    (entrance / 2) ** 2 / (toEntrance + focus + length),
  ];
  if (!(farExcess < nearExcess)) return undefined;
  return (x) => {
    const excess = linear(farExcess, nearExcess, length)(x);
    return 2 * Math.sqrt(excess * (excess + 2 * (focus + length - x)));
  };
}

/** A joint, with the m values or files of the left, right, top and bottom of the piece that starts there, if given. */
export interface ShapeRow extends Joint {
  readonly coatings: readonly (string | number)[];
}

export function readShape(source: SourceFile): ShapeRow[] {
  const rows = readRows(source, MAX_PIECES + 1);
  if (rows.length < 2)
    throw new InputError(`a guide's shape needs from 2 to ${MAX_PIECES + 1} rows`, { file: source.name });
  let last = -Infinity;
  return rows.map((row) => {
    const [metres, width, height] = numbersOf(row, ["the position", "the width", "the height"]);
    if (!(metres > last)) throw new InputError(`positions must ascend, but ${metres} m follows ${last} m`, row);
    if (!(width > 0 && height > 0)) throw new InputError("the width and height must be above 0", row);
    last = metres;
    return { x: 100 * metres, width, height, coatings: row.words.slice(3, 7).map((word) => tryNumber(word) ?? word) };
  });
}

export const formatShape = (joints: readonly Joint[]): string =>
  [
    "# length [m]  width [cm]  height [cm]",
    "#-------------------------------------",
    ...joints.map(({ x, width, height }) => fixed(x / 100, 4, 10) + fixed(width, 6, 12) + fixed(height, 6, 12)),
    "",
  ].join("\n");
