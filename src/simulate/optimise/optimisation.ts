/** An optimisation as plain data: the instrument, what may change in it, and what is sought. */
import type { Place } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import type { Overrides, ResolvedInstrument } from "../document/document.ts";
import { withOverrides } from "../document/overrides.ts";
import type { InputFiles } from "../engine/input-files.ts";
import type { OptimiseSection } from "../engine/instrument.ts";

/** A free parameter. All its numbers are in `unit`. */
export interface Variable {
  /** As the user wrote it. It may name several paths between commas, which take the same value. */
  readonly label: string;
  readonly unit: string;
  readonly min: number;
  readonly max: number;
  readonly start: number;
  readonly isInteger: boolean;
}

/** One value for each free parameter. */
export type Values = readonly number[];

export interface Constraint {
  readonly condition: string;
  /** It names a monitor, so that only a run can tell whether it is met. */
  readonly needsRun: boolean;
  readonly written?: Place;
}

export interface Optimisation {
  readonly title: string;
  readonly instrument: ResolvedInstrument;
  /** What all the rest was worked out from. */
  readonly section: OptimiseSection;
  readonly free: readonly Variable[];
  readonly goal: "maximise" | "minimise";
  readonly merit: string;
  readonly meritUnit: string;
  readonly constraints: readonly Constraint[];
  /** Where the search begins: at the start or, if that breaks a constraint on parameters, at a point that meets them. */
  readonly origin: Values;
  /** The search ends when the merits of a generation differ by less than this share. */
  readonly precision: number;
  readonly maxRuns: number;
  readonly population: number;
  /** All other seeds are drawn from this one. */
  readonly seed: number;
  /** The most that one run traces. */
  readonly trajectories: number;
  readonly warnings: readonly string[];
}

/** What is needed to make a candidate's instrument. */
export type Space = Pick<Optimisation, "instrument" | "free">;

export const pathsOf = (label: string): string[] => label.split(",").map((path) => path.trim());

export const overridesAt = ({ free }: Space, values: Values): Overrides =>
  Object.fromEntries(free.flatMap(({ label }, i) => pathsOf(label).map((path) => [path, values[i]])));

export const instrumentAt = (space: Space, values: Values, files?: InputFiles): ResolvedInstrument =>
  withOverrides(space.instrument, overridesAt(space, values), files);

export const startOf = ({ free }: Space): Values => free.map(({ start }) => start);

/**
 * The nearest value within the bounds that is whole, or else a multiple of the largest power of ten below `resolution`.
 * Candidates are rounded before they are run, so that the best one can be written with few digits just as it was run.
 */
export function tidied({ min, max, isInteger }: Variable, value: number, resolution: number): number {
  const step = isInteger ? 1 : 10 ** Math.floor(Math.log10(Math.max(resolution, 1e-12 * (max - min))));
  return Math.min(max, Math.max(min, Number((Math.round(value / step) * step).toPrecision(14)) + 0));
}

export const quantityText = (value: number, unit: string, digits = 14): string =>
  `${significant(value, digits)}${unit === "" || unit === "°" ? "" : " "}${unit}`;
