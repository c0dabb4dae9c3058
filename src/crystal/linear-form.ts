/** Sums such as `2a-b/2+1/4`, in which changes of basis and twin laws are written. */
import type { Mat3, Vec3 } from "../physics/vector.ts";

const TERM = /([+-]|^)(?:(\d+\.?\d*|\.\d+)(?:\/(\d+))?\*?)?(?:([a-z])(?:\/(\d+))?)?/gy;

/** The factors of the three `letters` and the constant, or undefined if the text is no such sum. */
function parseLinearForm(text: string, letters: string): { factors: Vec3; constant: number } | undefined {
  const plain = text.toLowerCase().replace(/\s/g, "").replaceAll("\u2212", "-");
  const factors: [number, number, number] = [0, 0, 0];
  let constant = 0;
  let read = 0;
  for (const match of plain.matchAll(TERM)) {
    const [term, sign, numerator, denominator, letter, divisor] = match as readonly (string | undefined)[];
    if (letter === undefined ? numerator === undefined : !letters.includes(letter)) return undefined;
    const value = ((sign === "-" ? -1 : 1) * Number(numerator ?? 1)) / Number(denominator ?? 1) / Number(divisor ?? 1);
    if (letter === undefined) constant += value;
    else factors[letters.indexOf(letter)] += value;
    read += term?.length ?? 0;
  }
  const isSound = read > 0 && read === plain.length && [...factors, constant].every(Number.isFinite);
  return isSound ? { factors, constant } : undefined;
}

/** Numbers between commas or blanks, each of which may be a fraction such as `-1/3`. */
export function parseFractions(text: string): number[] | undefined {
  const numbers = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((word) => parseLinearForm(word, "")?.constant);
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

/** Three such numbers, with or without brackets around them. */
export function parseTriple(text: string): Vec3 | undefined {
  const numbers = parseFractions(text.trim().replace(/^[[(]([^]*)[\])]$/, "$1"));
  return numbers?.length === 3 ? [numbers[0], numbers[1], numbers[2]] : undefined;
}

/** Three sums between commas and without constants, such as `k,h,-l`. Each becomes a row. */
export function parseLinearMap(text: string, letters: string): Mat3 | undefined {
  const forms = text.split(",").map((part) => parseLinearForm(part, letters));
  const rows = forms.flatMap((form) => (form?.constant === 0 ? [form.factors] : []));
  return forms.length === 3 && rows.length === 3 ? [rows[0], rows[1], rows[2]] : undefined;
}
