/** One line of a list of scans: an optional name and a colon, and then keywords, each followed by its values. */
import { InputError, quote } from "../../text/errors.ts";
import { readNumber } from "../../text/options/index.ts";
import { didYouMean } from "../../text/suggest.ts";

/** How many numbers each keyword takes. */
const KEYWORDS = {
  q: [3],
  e: [1],
  points: [1],
  step: [1],
  ei: [1],
  ef: [1],
  time: [1],
  monitor: [1],
  temperature: [1],
  lattice: [3, 6],
  u: [3],
  v: [3],
  collimation: [4],
} as const;

export type Keyword = keyof typeof KEYWORDS;

/** The numbers after each keyword. `to` has the far ends of the ranges of `q` and `e`. Times are in seconds. */
export interface ListLine {
  readonly name?: string;
  readonly values: Partial<Record<Keyword, readonly number[]>>;
  readonly to: Partial<Record<"q" | "e", readonly number[]>>;
}

const SECONDS_PER_UNIT = new Map([
  ["s", 1],
  ["min", 60],
  ["h", 3600],
]);

const isKeyword = (word: string): word is Keyword => Object.hasOwn(KEYWORDS, word);
const isNumeric = (word: string | undefined): boolean => word !== undefined && /^[-+−.\d]/.test(word);

/** Brackets, commas and equals signs only separate. So do the dashes of 48-40-40-120, and a unit may touch its number. */
const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replace(/(?<=collimation[\s=]{1,9})[\d.-]+/g, (widths) => widths.replaceAll("-", " "))
    .replace(/(?<=\d)(?=(s|min|h)\b)/g, " ")
    .split(/[\s,;=()[\]]+/)
    .filter((word) => word !== "");

/** Takes the numbers at the front of `words`, which belong to this keyword. */
function takeNumbers(words: string[], keyword: Keyword): number[] {
  const counts: readonly number[] = KEYWORDS[keyword];
  const end = words.findIndex((word) => !isNumeric(word));
  const own = words.splice(0, end < 0 ? words.length : end);
  if (counts.includes(own.length)) return own.map((word) => readNumber(word, `a value of ${keyword}`));
  const wanted = counts[0] === 1 ? "one number" : `${counts.join(" or ")} numbers`;
  const hint = own.length > counts[0] ? "; decimals take a point, not a comma" : "";
  throw new InputError(`${keyword} needs ${wanted}, but has ${own.length}${hint}`);
}

/** `text` has no comment any more. Errors have no place yet. */
export function readListLine(text: string): ListLine {
  const colon = text.lastIndexOf(":");
  const name = text
    .slice(0, Math.max(0, colon))
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  const words = wordsOf(text.slice(colon + 1));
  const values: ListLine["values"] = {};
  const to: ListLine["to"] = {};
  for (let keyword = words.shift(); keyword !== undefined; keyword = words.shift()) {
    if (!isKeyword(keyword)) {
      const known = Object.keys(KEYWORDS);
      const advice = didYouMean(keyword, known, keyword.length / 3) || `; the keywords are ${known.join(", ")}`;
      throw new InputError(`${quote(keyword)} is no keyword of a list of scans${advice}`);
    }
    if (values[keyword]) throw new InputError(`${keyword} stands twice on the line`);
    const numbers = takeNumbers(words, keyword);
    const unit = keyword === "time" ? SECONDS_PER_UNIT.get(words[0]) : undefined;
    if (unit) words.shift();
    values[keyword] = unit ? [numbers[0] * unit] : numbers;
    if ((keyword === "q" || keyword === "e") && words[0] === "to") {
      words.shift();
      to[keyword] = takeNumbers(words, keyword);
    }
  }
  return { name: name || undefined, values, to };
}
