/** The counts of one scan step, with the ways in which a fixed-width field spoils them. */
import { quote } from "../../../text/errors.ts";
import type { Pixels } from "../../pixels.ts";
import type { BackEnd } from "./back-end.ts";
import { describeDetector } from "./detector.ts";

/** Stands for a count that overflowed its field. */
export const UNKNOWN_COUNT = -1;

/** Characters per count in the files of 2016 and of 2017. */
const FIELD_WIDTHS = [5, 6];
const MAX_SUSPECT_PAIRS = 10;

export interface CountBlock {
  /** Absent if the block cannot be used. */
  readonly counts?: ArrayLike<number>;
  /** The counts were kept although they miss CNTS for no known reason. */
  readonly unexplained?: boolean;
  /** What is wrong, and what was done about it. */
  readonly trouble?: string;
}

const isCount = (word: string): boolean => /^(\d{1,9}|\*+)$/.test(word);
const toCount = (word: string): number => (word[0] === "*" ? UNKNOWN_COUNT : Number(word));
const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + Math.max(count, 0), 0);

/** Fields are right-aligned, so a full one touches its left neighbour, and long words are cut from the right. */
function separate(word: string, width: number): string[] {
  const pieces: string[] = [];
  for (let end = word.length; end > 0; end -= width) pieces.push(word.slice(Math.max(0, end - width), end));
  return pieces.reverse();
}

/** The field width follows from the length of the line or, if an editor has changed that, from the total. */
function separateAll(
  text: string,
  words: readonly string[],
  total: number | undefined,
  blockLength: number,
): string[] | undefined {
  const readings = FIELD_WIDTHS.map((width) => ({ width, fields: words.flatMap((word) => separate(word, width)) }));
  const whole = readings.filter(({ fields }) => fields.length === blockLength);
  const lineWidth = Math.ceil(text.trim().length / blockLength);
  const isIntact = / {2}/.test(text);
  return (
    whole.find(({ fields }) => sumOf(fields.map(toCount)) === total) ??
    whole.find(({ width }) => isIntact && width === lineWidth)
  )?.fields;
}

/**
 * Touching counts were sometimes split one digit too late, so that 11 and 17513 read "111 7513". Returns the counts
 * with the one set of such pairs mended that makes up `missing`, if there is exactly one.
 */
function mendPairs(words: readonly string[], missing: number): number[] | undefined {
  const suspects = words.flatMap((left, at) => {
    const right = words[at + 1] ?? "";
    if (left.length < 2 || left.endsWith("0") || !FIELD_WIDTHS.includes(right.length + 1)) return [];
    const pair = [Number(left.slice(0, -1)), Number(left.slice(-1) + right)];
    return [{ at, pair, gain: pair[0] + pair[1] - Number(left) - Number(right) }];
  });
  if (suspects.length > MAX_SUSPECT_PAIRS) return undefined;
  const fitting = Array.from({ length: 2 ** suspects.length }, (_, bits) =>
    suspects.filter((_suspect, i) => bits & (1 << i)),
  ).filter(
    (set) =>
      set.reduce((sum, { gain }) => sum + gain, 0) === missing && set.every(({ at }, i) => at + 1 !== set[i + 1]?.at),
  );
  if (fitting.length !== 1) return undefined;
  const counts = words.map(Number);
  for (const { at, pair } of fitting[0]) counts.splice(at, 2, ...pair);
  return counts;
}

function withOverflow(counts: number[], total: number | undefined, repair: boolean, pixels: Pixels): CountBlock {
  const overflowed = counts.flatMap((count, index) => (count === UNKNOWN_COUNT ? [index] : []));
  const what = `the count of ${overflowed
    .slice(0, 5)
    .map((index) => describeDetector(pixels, index))
    .join(" and ")}${overflowed.length > 5 ? " and more" : ""} overflowed`;
  const rest = (total ?? 0) - sumOf(counts);
  const isRecoverable = overflowed.length === 1 && rest >= 10 ** FIELD_WIDTHS[0];
  if (isRecoverable && repair)
    return { counts: counts.with(overflowed[0], rest), trouble: `${what}; repaired from CNTS to ${rest}` };
  return { counts, trouble: `${what} and is left out${isRecoverable ? ` (--repair makes it ${rest})` : ""}` };
}

function withWrongSum(
  words: readonly string[],
  counts: number[],
  total: number,
  repair: boolean,
  pixels: Pixels,
): CountBlock {
  const what = `the counts add up to ${sumOf(counts)}, but CNTS is ${total}`;
  const mended = mendPairs(words, total - sumOf(counts));
  if (!mended)
    return repair
      ? { trouble: `${what}, and no repair fits; the point is left out` }
      : {
          counts,
          unexplained: true,
          trouble: `${what}; kept as written (no repair fits, so --repair leaves the point out)`,
        };
  const changes = mended
    .flatMap((count, i) =>
      count === counts[i] ? [] : [`${describeDetector(pixels, i)} from ${counts[i]} to ${count}`],
    )
    .join(", ");
  return repair
    ? { counts: mended, trouble: `${what}; repaired ${changes}` }
    : { counts, trouble: `${what}; kept as written (--repair changes ${changes})` };
}

/** The counts of a block that has nothing wrong with it. Nearly all are such, so they take this short cut. */
function soundCounts(text: string, total: number | undefined, blockLength: number): Int32Array | undefined {
  const counts = new Int32Array(blockLength);
  let [length, sum] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === " ") continue;
    let count = 0;
    for (; i < text.length && text[i] !== " "; i++) {
      const digit = text.charCodeAt(i) - 48;
      if (digit < 0 || digit > 9 || count >= 1e8) return undefined;
      count = 10 * count + digit;
    }
    counts[length++] = count;
    sum += count;
  }
  return length === blockLength && sum === total ? counts : undefined;
}

/** Reads what follows `flat:` and checks it against `total`, the CNTS column, where that is known. */
export function readCountBlock(
  text: string,
  total: number | undefined,
  repair: boolean,
  { blockLength, pixels }: BackEnd,
): CountBlock {
  const sound = soundCounts(text, total, blockLength);
  if (sound) return { counts: sound };
  const found = text.trim().split(/\s+/);
  const words = found.length < blockLength ? separateAll(text, found, total, blockLength) : found;
  if (words?.length !== blockLength)
    return { trouble: `the block has ${found.length} counts instead of ${blockLength}; the point is left out` };
  const stranger = words.find((word) => !isCount(word));
  if (stranger !== undefined) return { trouble: `${quote(stranger)} is not a count; the point is left out` };
  const counts = words.map(toCount);
  if (counts.includes(UNKNOWN_COUNT)) return withOverflow(counts, total, repair, pixels);
  return total === undefined || total === sumOf(counts)
    ? { counts }
    : withWrongSum(words, counts, total, repair, pixels);
}
