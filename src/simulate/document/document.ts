/**
 * An instrument as the user wrote it. It is plain JSON, and every value is text as it was typed: `30 m`, `yes` or
 * `wavelength(Ei)`. `resolve` works the values out, and gives the `Instrument` that the engine builds.
 */
import type { Problem } from "../../text/errors.ts";
import type { Instrument, OptimiseSection, ParameterScan } from "../engine/instrument.ts";
import type { ScalarParameter } from "../engine/parameters.ts";

export type Texts = Readonly<Record<string, string>>;
/** One value, or the rows of a table. */
export type Typed = string | readonly Texts[];

/** Where something stands in `InstrumentDocument.text`. What an editor adds has no lines. */
export interface Lines {
  /** By this line the writer finds an entry's text and comments again, wherever the entry has been moved. */
  readonly line?: number;
  /** The line of each of its values and settings. */
  readonly lines?: Readonly<Record<string, number>>;
}

/** A value with a name, which expressions can use and `--set` can change. */
export interface ParameterEntry extends Pick<Lines, "line"> {
  readonly name: string;
  readonly default: string;
  /** One of PARAMETER_TYPES. Without it, `options` make a choice, true or false a switch, and all else a number. */
  readonly type?: string;
  readonly unit?: string;
  readonly min?: string;
  readonly max?: string;
  readonly options?: readonly string[];
  readonly help?: string;
}

/** What stands beside a module, an include or a repeat. settings.ts declares which of these each one takes. */
export interface EntrySettings {
  readonly name?: string;
  readonly disabled?: string;
  readonly position?: string;
  readonly gravity?: string;
  readonly minWeight?: string;
  readonly relativeTo?: string;
  /** Three values each. */
  readonly at?: readonly string[];
  readonly rotation?: readonly string[];
  readonly when?: string;
  readonly group?: string;
  /** The name of a repeat's counter, which runs from 1. */
  readonly index?: string;
}

export interface ModuleEntry extends Lines {
  /** The name of its declaration. An alias has been replaced, and what it implies is among the values. */
  readonly module: string;
  readonly values: Readonly<Record<string, Typed>>;
  readonly settings: EntrySettings;
}

/** The modules of another file. */
export interface IncludeEntry extends Lines {
  readonly include: string;
  /** For that file's parameters. */
  readonly values: Texts;
  readonly settings: EntrySettings;
}

/** A run of entries, so many times over. */
export interface RepeatEntry extends Lines {
  readonly repeat: string;
  readonly modules: readonly DocumentEntry[];
  readonly settings: EntrySettings;
}

export type DocumentEntry = ModuleEntry | IncludeEntry | RepeatEntry;

export interface InstrumentDocument extends Pick<Lines, "lines"> {
  /** A McStas instrument is its `text`, and has no modules here. Its `parameters` and `settings` act as `--set` does. */
  readonly language?: "mcstas";
  /** Its name in messages. */
  readonly file?: string;
  /** The YAML as it was read, with its comments. The writer changes only what differs from it. */
  readonly text?: string;
  /** How that file's lines ended, if not with `\n` as in `text`. */
  readonly lineEnd?: string;
  /** Those of INSTRUMENT_SETTINGS. */
  readonly settings: Texts;
  readonly parameters: readonly ParameterEntry[];
  readonly modules: readonly DocumentEntry[];
  readonly scan?: ParameterScan;
  readonly optimise?: OptimiseSection;
  /** Present if it was a VITESS pipe or `.gui` file: what that says besides, and YAML cannot. */
  readonly imported?: Pick<Instrument, "general" | "warnings">;
  /** What the reader could not make sense of, and so left out. */
  readonly errors?: readonly Problem[];
}

export type Scalar = number | boolean | string;

/** Values that replace the document's, by their paths: `{ Ei: 5, "guide.length": "L - 2 m" }`. */
export type Overrides = Readonly<Record<string, Scalar>>;

export interface ResolvedParameter {
  /** Its path: `Ei`, or `guide.length` for one of an included file. */
  readonly name: string;
  /** Its kind, unit, range and help. */
  readonly declaration: ScalarParameter;
  /** In that unit; undefined if it could not be worked out. */
  readonly value?: Scalar;
}

/** All that is needed to work an instrument out again with other values, on any machine. */
export interface InstrumentSource {
  readonly document: InstrumentDocument;
  readonly overrides: Overrides;
  /** The text of included files, and of those that were read to find a distance. */
  readonly files: Texts;
  readonly parameters: readonly ResolvedParameter[];
}

/** An instrument has a source if any of its values depends on another. */
export interface ResolvedInstrument extends Instrument {
  readonly source?: InstrumentSource;
}
