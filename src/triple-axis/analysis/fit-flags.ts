/** Reads what users type to describe a fit, and makes the fitter's model of it. */
import { MAX_PEAKS } from "../../numerics/peak-fit.ts";
import type { BackgroundShape, Constraint, PeakModel, PeakShape } from "../../numerics/peak-model.ts";
import { InputError, quote } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { demand, readNumber, readNumbers, type Declaration, type Option } from "../../text/options/index.ts";

const SHAPES: readonly PeakShape[] = ["gaussian", "lorentzian", "voigt", "dho"];
const STEMS = ["area", "centre", "fwhm", "gaussianFwhm", "lorentzianFwhm", "background", "slope", "curvature"];

/** The limits of a parameter. One that is absent is open. */
export type Bounds = Pick<Constraint, "min" | "max">;
export type Assignments<Value> = readonly (readonly [name: string, value: Value])[];

/** The words between commas. */
export function wordsOf(text: string): string[] {
  const words = text.split(",").map((word) => word.trim());
  demand(!words.includes(""), "It needs a word on each side of every comma");
  return words;
}

/** Reads shapes such as `gaussian,2dho`. A shape may be cut short, as in `gauss` or `g`. */
export const peakShapes = (declared: Declaration): Option<PeakShape[]> => ({
  ...declared,
  read(text) {
    const shapes = wordsOf(text.replaceAll("+", ",")).flatMap((word) => {
      const [, count, name] = /^([1-9]\d?)?\s?\*?\s?([a-z]+)$/.exec(word.toLowerCase()) ?? [];
      const shape = name && SHAPES.find((known) => `${known}s`.startsWith(name));
      if (!shape) throw new InputError(`${quote(word)} is no peak shape; the shapes are ${SHAPES.join(", ")}`);
      return Array.from({ length: Number(count ?? 1) }, () => shape);
    });
    demand(shapes.length <= MAX_PEAKS, `It must have at most ${MAX_PEAKS} peaks`);
    return shapes;
  },
});

/** Reads peaks' numbers, or `all`. */
export const peakNumbers = (declared: Declaration): Option<"all" | number[]> => ({
  ...declared,
  read(text) {
    if (text.trim().toLowerCase() === "all") return "all";
    demand(/^[\d,\s]+$/.test(text), "It must be the numbers of peaks, such as 2,3, or the word all");
    return readNumbers(text);
  },
});

function readAssignments<Value>(
  text: string,
  example: string,
  read: (value: string, name: string) => Value,
): Assignments<Value> {
  return wordsOf(text).map((word) => {
    const [name, value, ...more] = word.split("=").map((part) => part.trim());
    demand(Boolean(name && value) && more.length === 0, `${quote(word)} must have the form ${example}`);
    return [name, read(value, quote(name))];
  });
}

/** Reads `centre=0,fwhm1=1.2`. */
export const parameterValues = (declared: Declaration): Option<Assignments<number>> => ({
  ...declared,
  argument: "<name=value,...>",
  read: (text) => readAssignments(text, "centre1=2.5", readNumber),
  write: (pairs) => pairs.map(([name, value]) => `${name}=${value}`).join(","),
});

function readBounds(text: string, name: string): Bounds {
  const ends = text.split(/:|\.\./).map((end) => end.trim());
  demand(ends.length === 2 && ends.join("") !== "", `The bounds of ${name} must have the form 2:4, 2: or :4`);
  const [min, max] = ends.map((end) => (end === "" ? undefined : readNumber(end, `A bound of ${name}`)));
  demand((min ?? -Infinity) < (max ?? Infinity), `The lower bound of ${name} must be below the upper one`);
  return { ...(min === undefined ? {} : { min }), ...(max === undefined ? {} : { max }) };
}

/** Reads `centre1=2:4,area=0:`. */
export const parameterBounds = (declared: Declaration): Option<Assignments<Bounds>> => ({
  ...declared,
  argument: "<name=low:high,...>",
  read: (text) => readAssignments(text, "centre1=2:4", readBounds),
  write: (pairs) => pairs.map(([name, { min, max }]) => `${name}=${min ?? ""}:${max ?? ""}`).join(","),
});

export const parameterNames = (declared: Declaration): Option<string[]> => ({
  ...declared,
  argument: "<name,...>",
  read: wordsOf,
});

/** The fitter's spelling of a peak parameter that was typed in any case, or as `center` or `width`. */
export function peakParameterName(typed: string): string {
  const spelled = typed.toLowerCase().replace("center", "centre").replace("width", "fwhm");
  const stem = STEMS.find((known) => known.toLowerCase() === spelled.replace(/\d{1,2}$/, ""));
  return stem ? stem + spelled.slice(stem.length) : typed;
}

/** The values of --fix, --start and --bound, with an item for each time that the flag was given. */
export interface ConstraintValues {
  readonly fix?: readonly Assignments<number>[];
  readonly start?: readonly Assignments<number>[];
  readonly bound?: readonly Assignments<Bounds>[];
}

/** Gathers what is asked of each parameter. `spell` gives the model's name for a typed one. */
export function constraintsOf(
  { fix = [], start = [], bound = [] }: ConstraintValues,
  spell: (typed: string) => string,
): Record<string, Constraint> {
  const constraints = new Map<string, Constraint>();
  function add(typed: string, more: Constraint): void {
    const name = spell(typed);
    const earlier = constraints.get(name) ?? {};
    if (Object.keys(more).some((key) => key in earlier))
      throw new InputError(`the parameter ${quote(name)} is given two values by --fix, --start or --bound`);
    constraints.set(name, { ...earlier, ...more });
  }
  for (const [name, value] of fix.flat()) add(name, { value, fixed: true });
  for (const [name, value] of start.flat()) add(name, { value, fixed: false });
  for (const [name, bounds] of bound.flat()) add(name, bounds);
  return Object.fromEntries(constraints);
}

export interface PeakModelValues extends ConstraintValues {
  readonly fit?: readonly PeakShape[];
  readonly bose?: "all" | readonly number[];
  readonly background?: BackgroundShape;
  readonly share?: readonly (readonly string[])[];
}

/** The model that the flags describe, if they ask for a fit of peaks. */
export function peakModelOf(values: PeakModelValues): PeakModel | undefined {
  const { fit: shapes, bose = [], background, share = [] } = values;
  if (!shapes) return undefined;
  const stray = bose === "all" ? undefined : bose.find((number) => shapes[number - 1] === undefined);
  if (stray !== undefined)
    throw new InputError(`--bose names peak ${stray}, but the fit has ${counted(shapes.length, "peak")}`);
  return {
    peaks: shapes.map((shape, i) => ({ shape, bose: bose === "all" || bose.includes(i + 1) })),
    background,
    constraints: constraintsOf(values, peakParameterName),
    shared: share.flat().map(peakParameterName),
  };
}
