/** A command's options, declared once for the form, for the library and for the command line that repeats the form. */
import { InputError } from "../../text/errors.ts";
import { parseNumber } from "../../text/numbers.ts";
import { messageOf } from "../threads/remote.ts";

interface Look {
  readonly label: string;
  readonly unit?: string;
  readonly help?: string;
  /** What holds while nothing is entered. */
  readonly usual?: string | number;
  /** Its values are long. */
  readonly isWide?: boolean;
}

export interface Option<Value = unknown> extends Look {
  /** Makes it a list to choose from: the label of each value. */
  readonly choices?: Readonly<Record<string, string>>;
  /** Makes it a switch, and gives its usual state. */
  readonly isOn?: boolean;
  read(text: string): Value;
  /** What follows the flag; by default the value, with commas in a list. */
  write?(value: Value): string;
}

/** By the flag's name in camel case. */
export type Options = Readonly<Record<string, Option>>;
/** What the user has typed or chosen, by the same names. */
export type Entries = Readonly<Record<string, string | undefined>>;
export type ValuesOf<O extends Options> = { readonly [Name in keyof O]?: ReturnType<O[Name]["read"]> };

export const readNumber = (text: string): number => parseNumber(text, "It");
export const readNumbers = (text: string): number[] =>
  text.split(/\s*[,;]\s*|\s+/).map((word) => parseNumber(word, "A value"));

export function demand(condition: boolean, complaint: string): void {
  if (!condition) throw new InputError(complaint);
}

const checked =
  (isGood: (value: number) => boolean, rule: string) =>
  (look: Look): Option<number> => ({
    ...look,
    read(text) {
      const value = readNumber(text);
      demand(isGood(value), `It must be ${rule}`);
      return value;
    },
  });

export const number = (look: Look): Option<number> => ({ ...look, read: readNumber });
export const positive = checked((value) => value > 0, "above 0");
export const whole = (min: number, max: number, look: Look): Option<number> =>
  checked(
    (value) => Number.isInteger(value) && value >= min && value <= max,
    `a whole number from ${min} to ${max}`,
  )(look);

type Tuple<Length, Items extends number[] = []> = Items["length"] extends Length
  ? Items
  : Tuple<Length, [...Items, number]>;

export const numbers = <Length extends number>(length: Length, look: Look): Option<Tuple<Length>> => ({
  ...look,
  read(text) {
    const values = readNumbers(text);
    demand(values.length === length, `It needs ${length} numbers`);
    return values as Tuple<Length>;
  },
});

export const choice = <const Name extends string>(
  choices: Readonly<Record<Name, string>>,
  look: Look,
): Option<Name> => ({
  usual: Object.keys(choices)[0],
  ...look,
  choices,
  read: (text) => text as Name,
});

export const toggle = (isOn: boolean, look: Look): Option<boolean> => ({
  ...look,
  isOn,
  read: (text) => text === "true",
});

export interface Reading<O extends Options> {
  readonly values: ValuesOf<O>;
  readonly errors: Readonly<Record<string, string>>;
  /** The first error, with the label of its field. */
  readonly failure?: string;
  readonly flags: readonly string[];
}

function flagFor(name: string, option: Option, value: unknown): string[] {
  const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  if (option.isOn !== undefined) return value === option.isOn ? [] : [value ? `--${flag}` : `--no-${flag}`];
  return [`--${flag}=${option.write?.(value) ?? String(value)}`];
}

export function readOptions<O extends Options>(options: O, entries: Entries): Reading<O> {
  const values: Record<string, unknown> = {};
  const errors: Record<string, string> = {};
  const flags: string[] = [];
  let failure: string | undefined;
  for (const [name, option] of Object.entries(options)) {
    const text = entries[name]?.trim();
    if (!text) continue;
    try {
      values[name] = option.read(text);
      flags.push(...flagFor(name, option, values[name]));
    } catch (error) {
      errors[name] = `${messageOf(error)}.`;
      failure ??= `${option.label}: ${errors[name]}`;
    }
  }
  return { values: values as ValuesOf<O>, errors, failure, flags };
}

/** A value as a form shows it. */
export const entryOf = (value: unknown): string | undefined =>
  value === undefined
    ? undefined
    : [value]
        .flat()
        .map((item) => (typeof item === "number" ? Number(item.toPrecision(10)) : item))
        .join(", ");
