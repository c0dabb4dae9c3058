/** The content of a NeXus file as plain data, and the groups that every kind of result is made of. */
import { VERSION } from "../version.ts";
import { udunits } from "./units.ts";

/** A `bigint` is stored as an integer, and a `number` as a float. */
export type Scalar = string | number | bigint;
export type Values = Float64Array | Float32Array | Int32Array | Uint8Array | readonly string[];
export type Attributes = Readonly<Record<string, Scalar | Values | undefined>>;

export interface Field {
  readonly value: Scalar | Values;
  /** The last dimension runs fastest. By default an array has one dimension. */
  readonly shape?: readonly number[];
  readonly attributes?: Attributes;
}

export interface Group {
  /** The base class, such as `NXdata`. */
  readonly nxClass: string;
  readonly attributes?: Attributes;
  readonly members: Members;
}

/** Those that are undefined are left out. */
export type Members = Readonly<Record<string, Field | Group | undefined>>;
export type NamedGroup = readonly [name: string, group: Group];

/** An array that knows what it is. */
export interface Column {
  readonly values: Values;
  /** One standard deviation. */
  readonly errors?: Float64Array;
  /** For the axis of a figure: "Wavelength". */
  readonly label: string;
  /** As figures spell it. Without one, the field has no `units`. */
  readonly unit?: string;
}

/** A further array beside a signal. */
export interface Coordinate extends Column {
  /** The dimensions of the signal along which it runs. */
  readonly along: readonly number[];
}

/** A signal with its axes, which becomes an NXdata group. */
export interface Plottable {
  readonly title: string;
  readonly signal: Column;
  /** By default that of a list. */
  readonly shape?: readonly number[];
  /** One for each dimension, the slowest first. An axis of bin edges is one longer than its dimension. */
  readonly axes: Readonly<Record<string, Column>>;
  /** Other ways to say where a value lies, such as h, k and l along a cut. */
  readonly coordinates?: Readonly<Record<string, Coordinate | undefined>>;
  /** Arrays of the signal's shape, such as the counts behind it. */
  readonly companions?: Readonly<Record<string, Column | undefined>>;
  readonly members?: Members;
}

/** Makes a name of letters, digits and underscores, as NeXus asks, and numbers it if it is among those `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
  let name = plain;
  for (let number = 2; taken.has(name); number++) name = `${plain}_${number}`;
  taken.add(name);
  return name;
}

/** One number of each item, with NaN where it is missing. */
export const numbersOf = <Item>(items: readonly Item[], of: (item: Item) => number | undefined): Float64Array =>
  Float64Array.from(items, (item) => of(item) ?? NaN);

export const indices = (count: number): Int32Array => Int32Array.from({ length: count }, (_, i) => i);

export const field = (value: Field["value"], unit?: string): Field => ({
  value,
  attributes: { units: unit ? udunits(unit) : undefined },
});

/** The errors of a field stand beside it as FIELDNAME_errors. */
function fieldsOf(name: string, { values, errors, label, unit }: Column, shape?: readonly number[]): Members {
  const units = unit ? udunits(unit) : undefined;
  const longName = unit && unit !== "1" ? `${label} (${unit})` : label;
  return {
    [name]: { value: values, shape, attributes: { units, long_name: longName } },
    [`${name}_errors`]: errors && { value: errors, shape, attributes: { units } },
  };
}

/** The signal is always called `data`. The group's attributes `signal`, `axes` and AXISNAME_indices say how to plot it. */
export function nxData(plottable: Plottable): Group {
  const { title, signal, shape = [signal.values.length], axes, coordinates = {}, companions = {} } = plottable;
  const members = { title: field(title), ...fieldsOf("data", signal, shape), ...plottable.members };
  const attributes: Record<string, Attributes[string]> = { signal: "data", axes: Object.keys(axes) };
  for (const [dimension, [name, axis]] of Object.entries(axes).entries()) {
    Object.assign(members, fieldsOf(name, axis));
    attributes[`${name}_indices`] = BigInt(dimension);
  }
  for (const [name, coordinate] of Object.entries(coordinates)) {
    if (!coordinate) continue;
    const { along } = coordinate;
    const sizes = along.map((dimension) => shape[dimension]);
    Object.assign(members, fieldsOf(name, coordinate, sizes));
    attributes[`${name}_indices`] = along.length === 1 ? BigInt(along[0]) : Int32Array.from(along);
  }
  for (const [name, column] of Object.entries(companions))
    if (column) Object.assign(members, fieldsOf(name, column, shape));
  return { nxClass: "NXdata", attributes, members };
}

export const nxParameters = (members: Members): Group => ({ nxClass: "NXparameters", members });

/** The parameters of a fit, each with its error beside it if it has one, and `more` about the fit as a whole. */
export function nxFit(
  estimates: Readonly<Record<string, { readonly value: number; readonly error?: number }>>,
  more: Members,
): Group {
  const members = { ...more };
  const taken = new Set(Object.keys(more));
  for (const [wanted, { value, error }] of Object.entries(estimates)) {
    const name = claimName(wanted, taken);
    members[name] = field(value);
    if (error !== undefined) members[claimName(`${name}_errors`, taken)] = field(error);
  }
  return nxParameters(members);
}

export const nxNote = (description: string, type: string, text: string): Group => ({
  nxClass: "NXnote",
  members: { description: field(description), type: field(type), data: field(text) },
});

export interface Entry {
  readonly title: string;
  /** An NXnote with what the results were made from. */
  readonly input?: Group;
  /** The seed and other settings. */
  readonly parameters?: Members;
  /** Warnings and other sentences about the results. */
  readonly notes: readonly string[];
  /** The first NXdata among them is what a viewer shows on opening the file. */
  readonly groups: readonly NamedGroup[];
}

/** The root of a file with one entry. The `default` attributes lead from the root to the first plot. */
export function nxRoot({ title, input, parameters, notes, groups }: Entry): Group {
  const members: Record<string, Members[string]> = {
    title: field(title),
    program_name: { value: "beamtime", attributes: { version: VERSION } },
    input,
    parameters: parameters && nxParameters(parameters),
    notes: notes.length > 0 ? nxNote("Notes and warnings", "text/plain", notes.join("\n")) : undefined,
  };
  const taken = new Set([...Object.keys(members), "__proto__"]);
  let firstPlot: string | undefined;
  for (const [wanted, group] of groups) {
    const name = claimName(wanted, taken);
    members[name] = group;
    if (group.nxClass === "NXdata") firstPlot ??= name;
  }
  return {
    nxClass: "NXroot",
    attributes: {
      default: "entry",
      creator: "beamtime",
      creator_version: VERSION,
      file_time: new Date().toISOString(),
    },
    members: { entry: { nxClass: "NXentry", attributes: { default: firstPlot }, members } },
  };
}
