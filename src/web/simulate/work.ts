/** The instrument that is being edited, and the edits that can be made to it. */
import type { Instrument, ModuleUse } from "../../simulate/engine/instrument.ts";
import type { Value } from "../../simulate/engine/parameters.ts";
import { parentOf, stemOf, type Location } from "../files/places.ts";

export interface InstrumentFile extends Location {
  readonly version?: string;
  /** What it held when it was last read or written. */
  readonly instrument: Instrument;
}

export interface Work {
  readonly instrument: Instrument;
  readonly file?: InstrumentFile;
  /** Where input files are looked for, in order. */
  readonly folders: readonly Location[];
  /** Input files that were chosen elsewhere, by the name that the instrument gives them. */
  readonly attached: Readonly<Record<string, Location>>;
}

/** All that a thread needs to build the instrument. */
export type Setup = Omit<Work, "file">;
export const setupOf = ({ file: _file, ...setup }: Work): Setup => setup;

export const workFrom = (file: InstrumentFile): Work => ({
  instrument: file.instrument,
  file,
  folders: [parentOf(file)],
  attached: {},
});

export const stemFor = ({ file }: Work): string => (file ? stemOf(file.path) : "instrument");

/** Without the lines at which things were written, and with names in one order. */
export const essenceOf = (value: unknown): string =>
  JSON.stringify(value, (key, item: unknown) => {
    if (key === "written") return undefined;
    return item?.constructor === Object
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item;
  });

/** What decides the rays of one run. */
export const physicsOf = ({ modules, seed, gravity, minWeight }: Instrument): string =>
  essenceOf({ modules, seed, gravity, minWeight });

export const isUnsaved = ({ instrument, file }: Work): boolean =>
  file ? essenceOf(instrument) !== essenceOf(file.instrument) : instrument.modules.length > 0;

/** Undefined takes a value out. */
export function withEntry<Values extends object>(values: Values, name: string, value: Value | undefined): Values {
  return Object.fromEntries(
    Object.entries({ ...values, [name]: value }).filter(([, kept]) => kept !== undefined),
  ) as Values;
}

/** An edited module is no longer what its file says at that line. */
export const withModule = (
  instrument: Instrument,
  index: number,
  { written: _written, ...use }: ModuleUse,
): Instrument => ({
  ...instrument,
  modules: instrument.modules.with(index, use),
});

/** Numbers from a VITESS file are dropped: two modules that came to share one would share their random numbers. */
export const withModules = (instrument: Instrument, modules: readonly ModuleUse[]): Instrument => ({
  ...instrument,
  modules: modules.map(({ position: _position, ...use }) => use),
});

export const withMove = (instrument: Instrument, from: number, to: number): Instrument =>
  withModules(instrument, instrument.modules.toSpliced(from, 1).toSpliced(to, 0, instrument.modules[from]));
