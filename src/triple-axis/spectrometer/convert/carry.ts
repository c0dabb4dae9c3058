/** What the converters share: values that know their line, and the stand-ins for what our file cannot say. */
import { InputError, type Place, type Problem } from "../../../text/errors.ts";
import { significant } from "../../../text/format.ts";
import type { Aperture, Collimation, PerFlightPath, SampleBody, SpectrometerFile } from "../description.ts";
import type { Key } from "../key-kinds.ts";
import { SPECTROMETER_KEYS, SPECTROMETER_PARTS } from "../keys.ts";

/** A number from the other program's file, under its name there. */
export interface Field {
  readonly name: string;
  readonly value: number;
  readonly place: Place;
}

export interface Conversion {
  readonly spectrometer: SpectrometerFile;
  /** What was left out, or replaced by something near to it. */
  readonly losses: readonly Problem[];
}

/** In minutes. Both programs have no word for an open path, so their files give a width such as 9999. */
const OPEN = 9999;
/** A disc of diameter d has the variance d²/16, and a rectangle of width w has w²/12. */
const DISC_TO_RECTANGLE = Math.sqrt(12 / 16);

export const rounded = (value: number): number => Number(value.toPrecision(7));

export const withValue = (field: Field, value: number): Field => ({ ...field, value: rounded(value) });

/** Checks a value by the rule of the key that it goes to, so that a complaint names the line that it came from. */
export function carry({ name, value, place }: Field, path: string): number {
  const [part, inner] = path.split(".");
  const key: Key = path.includes(".") ? SPECTROMETER_PARTS[part].keys[inner] : SPECTROMETER_KEYS[part];
  try {
    key.read(key.takesList ? Array(4).fill(value).join(" ") : String(value));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name} gives ${value} for ${path}. ${error.message}`, place);
  }
  return rounded(value);
}

/** Both programs write 0 for a size that is not known. */
export const carryIfSet = (field: Field | undefined, path: string): number | undefined =>
  field?.value ? carry(field, path) : undefined;

export function forEachPath<Value>(fields: readonly Field[], convert: (field: Field) => Value): PerFlightPath<Value> {
  const [a, b, c, d] = fields.map(convert);
  return [a, b, c, d];
}

export const collimationOf = (fields: readonly Field[], key: string): PerFlightPath<Collimation> =>
  forEachPath(fields, (field) => (field.value >= OPEN ? "open" : carry(field, key)));

/** A guide's divergence grows with the wavelength, so it is fixed at that of the wavenumber k. */
export function guideCollimation(perAngstrom: readonly Field[], k: number, losses: Problem[]): Field[] {
  const wavelength = (2 * Math.PI) / k;
  const widths = perAngstrom.map((field) => withValue(field, field.value * wavelength));
  const both = widths.map(({ value }) => `${significant(value)}′`).join(" by ");
  const message = `the guide becomes a first collimation of ${both}, which holds only at ${significant(wavelength)} Å`;
  losses.push({ ...perAngstrom[0].place, message });
  return widths;
}

export function apertureOf(
  part: "source" | "detector",
  sizes: readonly [width: Field | undefined, height: Field | undefined],
  isRound: boolean,
  losses: Problem[],
): Aperture | undefined {
  const [width, height] = sizes.map((size, i) =>
    carryIfSet(
      size && isRound ? withValue(size, size.value * DISC_TO_RECTANGLE) : size,
      `${part}.${i ? "height" : "width"}`,
    ),
  );
  if (width === undefined && height === undefined) return undefined;
  const message = `the round ${part} becomes a rectangle 0.866 times as large, which has the same variance`;
  if (isRound) losses.push({ ...sizes[0]?.place, message });
  return { width, height };
}

/** `depth` lies along the bisector of ki and kf. A cylinder with two different diameters is an elliptic one. */
export function sampleBodyOf(
  { width, depth, height }: Readonly<Record<"width" | "depth" | "height", Field | undefined>>,
  isCylinder: boolean,
  losses: Problem[],
): SampleBody {
  const upright = { height: carryIfSet(height, "sample.height") };
  if (!width?.value || !depth?.value) return upright;
  if (isCylinder && width.value === depth.value)
    return { shape: "cylinder", diameter: carry(width, "sample.diameter"), ...upright };
  const factor = isCylinder ? DISC_TO_RECTANGLE : 1;
  const message = "the elliptic sample becomes a cuboid 0.866 times as wide and deep, which has the same variance";
  if (isCylinder) losses.push({ ...width.place, message });
  return {
    shape: "cuboid",
    width: carry(withValue(width, factor * width.value), "sample.width"),
    depth: carry(withValue(depth, factor * depth.value), "sample.depth"),
    ...upright,
  };
}
