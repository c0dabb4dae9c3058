/** The kinds of value in a spectrometer file. Each is an option, so a form can show it, and has a JSON Schema. */
import { BUILT_IN_MATERIALS, findBuiltIn } from "../../materials/built-in.ts";
import { InputError } from "../../text/errors.ts";
import { tryQuantity } from "../../text/expression/quantity.ts";
import { demand, type Declaration, type Option } from "../../text/options/index.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { Sense } from "../kinematics.ts";
import type { Radius } from "./description.ts";

export interface Key<Value = unknown> extends Option<Value> {
  readonly help: string;
  /** The JSON Schema of its value. */
  readonly schema: object;
  /** Its value may be written as a YAML list, whose items are read as if they stood between commas. */
  readonly takesList?: boolean;
}

export type KeyDeclaration = Declaration & { readonly help: string };

/** A number may carry a unit of its own, as in `2.1 m`, which makes it text to a schema. */
const WITH_UNIT = { type: "string", pattern: "^\\s*[-+.\\d]" };

/** A number within limits, or one of some words that stand in for a number. */
export function quantity<const Word extends string = never>(
  min: number,
  max: number,
  declared: KeyDeclaration,
  words: readonly Word[] = [],
): Key<number | Word> {
  const { unit } = declared;
  const rule = [`a number from ${min} to ${max}${unit ? ` ${unit}` : ""}`, ...words].join(", or ");
  const kinds = [{ type: "number", minimum: min, maximum: max }, WITH_UNIT];
  return {
    ...declared,
    schema: { anyOf: words.length > 0 ? [...kinds, { enum: words }] : kinds },
    read(text) {
      const word = words.find((own) => own === text.toLowerCase());
      if (word !== undefined) return word;
      const value = tryQuantity(text, unit) ?? NaN;
      demand(value >= min && value <= max, `It must be ${rule}`);
      return value;
    },
  };
}

export function radius(declared: KeyDeclaration): Key<Radius> {
  const signed = quantity(-1e7, 1e7, { unit: "cm", usual: "flat", ...declared }, ["flat", "optimal"]);
  return {
    ...signed,
    read(text) {
      const value = signed.read(text);
      demand(
        typeof value === "string" || Math.abs(value) >= 1,
        'It must be at least 1 cm; write "flat" for no curvature',
      );
      return value;
    },
  };
}

/** Exactly so many values of one kind, between commas or spaces. */
export function listOf<Value>(length: number, item: Key<Value>): Key<Value[]> {
  return {
    ...item,
    write: undefined,
    isWide: true,
    takesList: true,
    schema: { type: "array", items: item.schema, minItems: length, maxItems: length },
    read(text) {
      const words = text.split(/[,;]/.test(text) ? /[,;]/ : /\s+/);
      demand(words.length === length, `It needs ${length} values between commas`);
      return words.map((word) => item.read(word.trim()));
    },
  };
}

/** The least and the greatest of an angle. */
export function angleRange(min: number, max: number, declared: KeyDeclaration): Key<number[]> {
  const pair = listOf(2, quantity(min, max, { unit: "°", ...declared }));
  return {
    ...pair,
    read(text) {
      const range = pair.read(text);
      demand(range[0] < range[1], "It must give the lower limit first");
      return range;
    },
  };
}

/** One of some names, each with its label in a form. Case, spaces and brackets do not matter: `pg(002)` is PG002. */
export function oneOf(choices: Readonly<Record<string, string>>, declared: KeyDeclaration): Key<string> {
  const names = Object.keys(choices);
  const plain = (name: string): string => name.toLowerCase().replace(/[\s()]/g, "");
  return {
    ...declared,
    choices,
    schema: { enum: names },
    read(text) {
      const name = names.find((own) => plain(own) === plain(text));
      if (name === undefined) throw new InputError(`It must be one of ${names.join(", ")}${didYouMean(text, names)}`);
      return name;
    },
  };
}

export const words = (declared: KeyDeclaration): Key<string> => ({
  ...declared,
  schema: { type: "string" },
  read: (text) => text,
});

export const yesOrNo = (declared: KeyDeclaration): Key<boolean> => ({
  ...declared,
  isOn: false,
  schema: { type: "boolean" },
  read(text) {
    demand(/^(true|yes|false|no)$/i.test(text), "It must be true or false");
    return /^(true|yes)$/i.test(text);
  },
});

export const senses = (declared: KeyDeclaration): Key<Sense[]> => ({
  ...declared,
  takesList: true,
  schema: {
    anyOf: [
      { type: "string", pattern: "^[-+]{3}$" },
      { type: "array", items: { enum: [1, -1] } },
    ],
  },
  read(text) {
    // Senses are also written as numbers, such as `-1, 1, -1`.
    const signs = text
      .replaceAll("−", "-")
      .replace(/([-+]?)1/g, (_, sign: string) => sign || "+")
      .replace(/[\s,]/g, "");
    demand(/^[-+]{3}$/.test(signs), 'It must be three signs, such as "-+-"');
    return Array.from(signs, (sign) => (sign === "+" ? 1 : -1));
  },
  write: (value) => value.map((sense) => (sense > 0 ? "+" : "-")).join(""),
});

/** PG, which is a measured filter, or a built-in material by any of its names. */
export const filterMaterial = (declared: KeyDeclaration): Key<string> => ({
  ...declared,
  schema: { type: "string", examples: ["PG", ...BUILT_IN_MATERIALS] },
  read(text) {
    if (/^(HO)?PG$/i.test(text)) return "PG";
    const names = ["PG", ...BUILT_IN_MATERIALS];
    const name = findBuiltIn(text)?.name ?? names.find((own) => own.toLowerCase() === text.toLowerCase());
    if (name === undefined) throw new InputError(`It must be one of ${names.join(", ")}${didYouMean(text, names)}`);
    return name;
  },
});
