import { InvalidArgumentError } from "commander";
import type { Vec3 } from "../physics/vector.ts";
import type { FigureFormat } from "../plot/figure.ts";
import { describeProblem, InputError, type Problem } from "../text/errors.ts";
import * as kinds from "../text/options/index.ts";
import { writeJson } from "./json-writer.ts";

/** Parsers for the values of flags that are not in an option table, and the two ways in which every command prints. */

/** Makes a parser for commander, which puts the flag's name before the complaint. */
export const argumentParser =
  <Value>(read: (word: string) => Value) =>
  (word: string): Value => {
    try {
      return read(word);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(`${error.message}.`) : error;
    }
  };

const UNLABELLED = { label: "" };

export const positive = argumentParser(kinds.positive(UNLABELLED).read);

export const wholeNumber = (min: number, max = Number.MAX_SAFE_INTEGER): ((word: string) => number) =>
  argumentParser(kinds.whole(min, max, UNLABELLED).read);

/** Numbers between commas; exactly `length` of them if that is given. */
export const numberList = (length?: number): ((word: string) => number[]) =>
  argumentParser<number[]>(length === undefined ? kinds.readNumbers : kinds.numbers(length, UNLABELLED).read);

/** For an option that may be given several times. */
export const repeated = (word: string, earlier: readonly string[] = []): string[] => [...earlier, word];

/** `1,0,-0.4` */
export function vector(word: string): Vec3 {
  const [x, y, z] = numberList(3)(word);
  return [x, y, z];
}

/** `svg,png` */
export const figureFormats = argumentParser<FigureFormat[]>(kinds.readFigureFormats);

/** Typed arrays come out as lists. */
export function printJson(value: unknown): void {
  writeJson(value, (text) => process.stdout.write(text));
}

export function printWarning(problem: Problem | string): void {
  console.error(`warning: ${typeof problem === "string" ? problem : describeProblem(problem)}`);
}
