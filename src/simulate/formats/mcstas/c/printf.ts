/** The formats of C's `printf`. */
import { exponential } from "../../../../text/format.ts";
import type { Machine } from "./machine.ts";

const CONVERSION = /%([-+ 0#]*)(\*|\d{0,3})(?:\.(\*|\d{0,2}))?[hlLz]*([^]?)/g;

/** Drops the zeros at the end of a decimal fraction, and then a point that has no digits left. */
function withoutZeros(text: string): string {
  if (!text.includes(".")) return text;
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return text.slice(0, text[end - 1] === "." ? end - 1 : end);
}

/** C's `%g`: the shorter of the two notations, to so many significant digits, without trailing zeros. */
export function general(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  // A monitor's file holds millions of numbers, most of them zeros and counts.
  if (Number.isInteger(value) && Math.abs(value) < 10 ** Math.min(digits, 15)) return String(value);
  const scientific = exponential(value, digits - 1);
  const mark = scientific.indexOf("e");
  const power = Number(scientific.slice(mark + 1));
  if (power < -4 || power >= digits) return withoutZeros(scientific.slice(0, mark)) + scientific.slice(mark);
  return withoutZeros(value.toFixed(digits - 1 - power));
}

function converted(machine: Machine, letter: string, value: number, precision: number | undefined): string {
  if (letter === "s") return value === 0 ? "(null)" : machine.readString(value).slice(0, precision);
  if (letter === "c") return String.fromCharCode(value);
  if (!/[diuxfeg]/.test(letter)) throw machine.error(`the format %${letter} is not supported`);
  if (letter === "g" || !Number.isFinite(value)) return general(value, Math.max(precision ?? 6, 1));
  if (letter === "f") return value.toFixed(precision ?? 6);
  if (letter === "e") return exponential(value, precision ?? 6);
  const digits = Math.abs(Math.trunc(value)).toString(letter === "x" ? 16 : 10);
  return (value <= -1 ? "-" : "") + digits.padStart(precision ?? 0, "0");
}

/** The first argument is the address of the format. */
export function formatted(machine: Machine, [format, ...values]: readonly number[]): string {
  const next = (): number => values.shift() ?? 0;
  const count = (text: string): number => (text === "*" ? Math.min(Math.abs(next()), 90) : Math.min(Number(text), 999));
  const convert = (_: string, flags: string, wide: string, precise: string | undefined, letter: string): string => {
    if (letter === "%") return "%";
    // A per cent sign that was meant as such is printed by C's libraries as it stands.
    if (!/[a-z]/i.test(letter)) return `%${flags}${wide}${letter}`;
    const width = count(wide);
    const precision = precise === undefined ? undefined : Math.min(count(precise), 90);
    const value = next();
    let text = converted(machine, letter.toLowerCase(), value, precision);
    if (/[EGX]/.test(letter)) text = text.toUpperCase();
    if (!/[sc]/.test(letter) && value >= 0) text = (/[+ ]/.exec(flags)?.[0] ?? "") + text;
    machine.spend(width + 20);
    if (flags.includes("-")) return text.padEnd(width);
    if (!flags.includes("0")) return text.padStart(width);
    return text.replace(
      /^([-+ ]?)(.*)$/,
      (__, sign: string, rest: string) => sign + rest.padStart(width - sign.length, "0"),
    );
  };
  return machine.readString(format).replace(CONVERSION, convert);
}
