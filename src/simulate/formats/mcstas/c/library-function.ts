/** How a built-in function of the C is declared. */
import type { Machine } from "./machine.ts";
import type { Type } from "./types.ts";

/** What a call knows before it runs. */
export interface CallSite {
  readonly machine: Machine;
  /** The cells for a struct that it returns. */
  readonly result: number;
  /** The length of the first argument, if that is an array. */
  readonly room?: number;
}

export interface LibraryFunction {
  readonly returns: Type;
  /** The least number of arguments. */
  readonly takes: number;
  /** The arguments through which it writes. */
  readonly writes?: readonly number[];
  readonly effect?: "random" | "prints" | "asks for the number of rays";
  run(args: readonly number[], site: CallSite): number;
}

export type Run = LibraryFunction["run"];
export const giving = (returns: Type, takes: number, run: Run, writes?: number[]): LibraryFunction => ({
  returns,
  takes,
  run,
  writes,
});
