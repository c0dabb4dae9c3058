import { InvalidArgumentError } from "commander";
import type { Vec3 } from "../physics/vector.ts";
import type { FigureFormat } from "../plot/figure.ts";
import { describeProblem, type Problem } from "../text/errors.ts";
import { tryNumber, whyNotANumber } from "../text/numbers.ts";

/** Parsers for option values, and the two ways in which every command prints. */

export function number(word: string): number {
  const value = tryNumber(word);
  if (value === undefined) throw new InvalidArgumentError(`It ${whyNotANumber(word)}.`);
  return value;
}

export function positive(word: string): number {
  const value = number(word);
  if (value <= 0) throw new InvalidArgumentError("It must be above 0.");
  return value;
}

export const wholeNumber =
  (min: number, max = Number.MAX_SAFE_INTEGER) =>
  (word: string): number => {
    const value = number(word);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };

/** Numbers between commas; exactly `length` of them if that is given. */
export const numberList =
  (length?: number) =>
  (word: string): number[] => {
    const values = word.split(",").map(number);
    if (length === undefined || values.length === length) return values;
    throw new InvalidArgumentError(`It needs ${length} numbers between commas.`);
  };

/** For an option that may be given several times. */
export const repeated = (word: string, earlier: readonly string[] = []): string[] => [...earlier, word];

/** `1,0,-0.4` */
export function vector(word: string): Vec3 {
  const [x, y, z] = numberList(3)(word);
  return [x, y, z];
}

/** `svg,png` */
export function figureFormats(word: string): FigureFormat[] {
  return word.split(",").map((name) => {
    const format = name.trim().toLowerCase();
    if (format === "svg" || format === "png" || format === "pdf") return format;
    throw new InvalidArgumentError("The formats are svg, png and pdf.");
  });
}

/** Typed arrays come out as lists. */
export function printJson(value: unknown): void {
  const lists = (_key: string, item: unknown): unknown => (item instanceof Float64Array ? Array.from(item) : item);
  process.stdout.write(`${JSON.stringify(value, lists)}\n`);
}

export function printWarning(problem: Problem | string): void {
  console.error(`warning: ${typeof problem === "string" ? problem : describeProblem(problem)}`);
}
