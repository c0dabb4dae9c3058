/** Sorts |F|² into classes that share a letter. */
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import type { LatticeDisplay } from "./display.ts";

export interface IntensityClass {
  /** A, B, C … from the strongest, and … c, b, a to the weakest; empty in the middle of over 52 classes. */
  readonly letter: string;
  readonly low: number;
  readonly high: number;
}

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

export function intensityClasses(
  values: readonly number[],
  { sortTolerance = 0.007, sortBase }: Pick<LatticeDisplay, "sortTolerance" | "sortBase">,
): IntensityClass[] {
  if (sortBase !== undefined && !(sortBase > 1)) throw new InputError("the base for sorting |F|² must be above 1");
  const together = (high: number, value: number): boolean =>
    sortBase === undefined
      ? high - value <= 2 * sortTolerance + 1e-9 * high
      : Math.floor(Math.log(high) / Math.log(sortBase)) === Math.floor(Math.log(value) / Math.log(sortBase));
  const ranges: { low: number; high: number }[] = [];
  for (const value of values.toSorted((a, b) => b - a)) {
    const last = ranges.at(-1);
    if (last && together(last.high, value)) last.low = value;
    else ranges.push({ low: value, high: value });
  }
  return ranges.map((range, rank) => {
    const letter = rank < ranges.length / 2 ? ALPHABET[rank] : ALPHABET[ranges.length - 1 - rank]?.toLowerCase();
    return { letter: letter ?? "", ...range };
  });
}

/** `A 12.3, B 4.1–4.4, a 0.02` */
export const describeClasses = (classes: readonly IntensityClass[]): string =>
  classes
    .filter(({ letter }) => letter)
    .map(
      ({ letter, low, high }) =>
        `${letter}\u00a0${[...new Set([low, high].map((f2) => significant(f2, 3)))].join("–")}`,
    )
    .join(", ");
