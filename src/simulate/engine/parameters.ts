/** Declarations of module parameters. Flags, YAML, the schema, help, forms and the reference are all made from them. */
import type { PlausibleRange } from "../../text/plausible.ts";
import type { Applicability } from "./applicability.ts";

/** A parameter's value in an instrument. */
export type Value = number | boolean | string | readonly Readonly<Record<string, number | boolean | string>>[];

interface Described {
  /** A whole sentence that stands alone: "Distance from the previous module to the slit." */
  readonly help?: string;
  /** The VITESS flag's letter. Without one, a pipe spells the parameter `--name=value`. */
  readonly flag?: string;
  /** Its variable in a `.gui` file; where the module's forms in the GUI differ, the variable for each form that has it. */
  readonly gui?: string | Readonly<Record<string, string>>;
  /** The flag's value for each label that the GUI stores. A choice's own names, yes, no, on and off need no entry. */
  readonly guiLabels?: Readonly<Record<string, number | string>>;
  /** For a row of check boxes in the GUI: the endings of their variables, whose 1s and 0s join up to the flag's value. */
  readonly guiBoxes?: readonly string[];
  /** A heading under which forms fold rarely used parameters away. */
  readonly group?: string;
  /** When it has an effect; by default always. Setting it at other times draws a warning. */
  readonly applies?: Applicability;
  /** A flag with nothing after it reads as 0 in VITESS, except for these. */
  readonly emptyKeepsDefault?: boolean;
}

/** A parameter is required unless it has a default or is optional. */
interface Presence<T> {
  readonly default?: T;
  readonly optional?: true;
}

export interface NumberOptions extends Described, Presence<number> {
  readonly unit?: string;
  /** For a limit whose unit depends on other values, such as the quantity that a monitor bins. */
  readonly unitFrom?: (values: Readonly<Record<string, unknown>>) => string | undefined;
  readonly min?: number;
  readonly max?: number;
  /** An exclusive lower bound. */
  readonly above?: number;
  /** What real instruments have. A value outside is used, with a warning. */
  readonly plausible?: PlausibleRange;
}

type Code = number | string;

interface ChoiceOptions extends Described, Presence<string> {
  /** The flag's code for each name. Of several codes, all are read and the first is written. */
  readonly options: Readonly<Record<string, Code | readonly Code[]>>;
}

interface TableOptions extends Described {
  readonly columns: Readonly<Record<string, ScalarParameter>>;
  readonly maxRows: number;
  readonly optional?: true;
}

export interface ForeignOptions extends Described {
  readonly flag: string;
  /** What the flag asks for, to be named when it is refused. */
  readonly feature: string;
  /** The values that ask for nothing; "any" if the flag only qualifies another one, or has no effect in VITESS either. */
  readonly neutral: readonly Code[] | "any";
}

export type ScalarParameter =
  | (NumberOptions & { readonly kind: "real" | "integer" })
  | (Described & Presence<boolean> & { readonly kind: "toggle" })
  | (ChoiceOptions & { readonly kind: "choice" })
  | (Described & Presence<string> & { readonly kind: "text" | "input-file" | "output-file" });

export type Parameter = ScalarParameter | (TableOptions & { readonly kind: "table" });
export type Parameters = Readonly<Record<string, Parameter>>;

/** A VITESS flag for something that Beamtime does not do. Its neutral values are accepted, and others refused by name. */
export type ForeignFlag = ForeignOptions;

const declare =
  <Kind extends Parameter["kind"], Options>(kind: Kind) =>
  <const O extends Options>(options: O): O & { readonly kind: Kind } => ({ ...options, kind });

/** Declares a module's parameter that is a real number. */
export const real = declare<"real", NumberOptions>("real");
/** Declares a module's parameter that is a whole number. */
export const integer = declare<"integer", NumberOptions>("integer");
/** true or false; 1 or 0 after a flag. */
export const toggle = declare<"toggle", Described & Presence<boolean>>("toggle");
/** Declares a module's parameter that is one of several words. */
export const choice = declare<"choice", ChoiceOptions>("choice");
/** Declares a module's parameter that is free text. */
export const text = declare<"text", Described & Presence<string>>("text");
/** The name of a file to read. In a pipe, `none` or nothing leaves it out. */
export const inputFile = declare<"input-file", Described & Presence<string>>("input-file");
/** The name of a file in the output folder. */
export const outputFile = declare<"output-file", Described & Presence<string>>("output-file");
/** Rows of named values, such as a chopper's windows. VITESS keeps these in parameter files. */
export const table = declare<"table", TableOptions>("table");

/** For `gui`: a variable that only these forms have. */
export const onForms = (variable: string, ...forms: readonly string[]): Record<string, string> =>
  Object.fromEntries(forms.map((form) => [form, variable]));

type TypeOf<P, Side extends "given" | "resolved"> = P extends { kind: "real" | "integer" }
  ? number
  : P extends { kind: "toggle" }
    ? boolean
    : P extends { options: infer Options }
      ? keyof Options & string
      : P extends { columns: infer Columns }
        ? readonly (Side extends "given" ? Given<Columns> : Values<Columns>)[]
        : string;

/** What `build` receives: checked, with defaults filled in. */
export type Values<P> = {
  readonly [Name in keyof P]: TypeOf<P[Name], "resolved"> | (P[Name] extends { optional: true } ? undefined : never);
};

/** What a user writes. Whether something required is missing depends on parameter files, so it is checked on running. */
export type Given<P> = { readonly [Name in keyof P]?: TypeOf<P[Name], "given"> };
