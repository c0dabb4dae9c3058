/** Chooses scans by the numbers in their files' names. */
import { InputError } from "../../text/errors.ts";
import { demand, type Declaration, type Option } from "../../text/options/index.ts";
import { wordsOf } from "./fit-flags.ts";
import { baseName } from "./run.ts";

export type NumberRanges = readonly (readonly [first: number, last: number])[];

const describeRange = ([first, last]: NumberRanges[number]): string =>
  first === last ? `${first}` : `${first}-${last}`;

/** Reads `40-44,50`. */
export const scanNumbers = (declared: Declaration): Option<NumberRanges> => ({
  ...declared,
  read: (text) =>
    wordsOf(text).map((word) => {
      const [, first, last = first] = /^(\d{1,12})(?:-(\d{1,12}))?$/.exec(word) ?? [];
      demand(Number(first) <= Number(last), "It must be numbers and rising ranges, such as 40-44,50");
      return [Number(first), Number(last)];
    }),
  write: (ranges) => ranges.map(describeRange).join(","),
});

/** The last digits of the name before its extension, which may have digits of its own, as `.bt7` has. */
function numberOf(file: string): number {
  const stem = baseName(file).replace(/(?<=.)\.[^.]*$/, "");
  return Number(stem.match(/\d+/g)?.at(-1));
}

/** The files whose numbers lie in the ranges. A range without any file is a mistake. */
export function withNumbers(files: readonly string[], ranges: NumberRanges): string[] {
  const isIn = (file: string, [first, last]: NumberRanges[number]): boolean =>
    numberOf(file) >= first && numberOf(file) <= last;
  const empty = ranges.find((range) => !files.some((file) => isIn(file, range)));
  if (empty) throw new InputError(`no file has the number ${describeRange(empty)}`);
  return files.filter((file) => ranges.some((range) => isIn(file, range)));
}
