import { InputError, quote, type Place } from "../../text/errors.ts";
import { parseNumber } from "../../text/numbers.ts";

/** One line of a Lazy-Pulverix file. */
export interface Card {
  /** The whole line, for the cards that have fixed columns. */
  readonly line: string;
  /** What follows the card's name. */
  readonly text: string;
  readonly place: Place;
}

/** Fields between blanks or commas. Two commas enclose an empty one, and a sign parts numbers that touch: 0.6667-0.512. */
export function splitFields(text: string): string[] {
  const fields = text
    .replace(/\u2212/g, "-")
    .replace(/(?<=[\d.])(?=[+-]\.?\d)/g, " ")
    .replace(/\s+/g, " ")
    .trim()
    .split(/ ?, ?| /);
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** A decimal number or a fraction such as 1/3. */
export function parseValue(field: string, what: string, place: Place): number {
  const fraction = /^([+-]?\d+)\/(\d+)$/.exec(field);
  if (!fraction) return parseNumber(field, what, place);
  const value = Number(fraction[1]) / Number(fraction[2]);
  if (!Number.isFinite(value)) throw new InputError(`${what} must be a number, not ${quote(field)}`, place);
  return value;
}

export const optionalValue = (field: string | undefined, what: string, place: Place): number | undefined =>
  field ? parseValue(field, what, place) : undefined;
