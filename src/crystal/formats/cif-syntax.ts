/** The syntax of CIF 1.1 and 2.0: blocks, items, loops, quotes, text fields, lists and tables. */
import { InputError, quote, type Place } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { parseNumber } from "../../text/numbers.ts";

export interface CifValue {
  /** Empty for the `?` and `.` that stand for an unknown value. */
  readonly text: string;
  readonly place: Place;
}

export interface CifBlock {
  readonly name: string;
  readonly place: Place;
  /** By tag in lower case, with `_` for the `.` of newer dictionaries. An item outside a loop is a column of one. */
  readonly columns: Map<string, CifValue[]>;
}

interface Token extends CifValue {
  readonly kind: "block" | "loop" | "tag" | "value";
}

/** Each pattern skips blanks, and then takes a comment, a text field, quoted text or a bare word. */
const WORD = {
  // A quote closes only before a blank, so 'O'Neill' is one word. One that is left open ends with its line.
  1: /(\s*)(?:#.*|(?<=^|\n);([^]*?)\n;|'(.*?)'(?=\s|$)|"(.*?)"(?=\s|$)|['"](.*)|(\S+))/y,
  2: /(\s*)(?:#.*|(?<=^|\n);([^]*?)\n;|(?:'{3}([^]*?)'{3}|"{3}([^]*?)"{3}|'(.*?)'|"(.*?)")(?=[\s:\]}]|$):?|['"](.*)|([[\]{}]|[^\s[\]{}]\S*?(?=[\]}]*(?:\s|$))))/y,
};

const countLineEnds = (text: string): number => text.split("\n").length - 1;

/** Words with their place. `bare` ones had no quotes, and so may be keywords. */
function* words(text: string, file: string, version: 1 | 2): Generator<CifValue & { bare: boolean }> {
  const pattern = new RegExp(WORD[version]);
  let line = 1;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [whole, blanks, ...kinds] = match as readonly string[] as [string, string, ...(string | undefined)[]];
    const place = { file, line: blanks.includes("\n") ? line + countLineEnds(blanks) : line };
    if (whole.includes("\n")) line += countLineEnds(whole);
    const word = kinds.find((kind) => kind !== undefined);
    if (word === undefined) continue;
    const bare = kinds.at(-1) !== undefined;
    if (bare && word.startsWith(";") && blanks.endsWith("\n"))
      throw new InputError("the text field that opens here with ; is never closed", place);
    yield { text: word.trim(), bare, place };
  }
}

function* tokens(text: string, file: string): Generator<Token> {
  const version = /^\s*#\\#CIF_2\.0/.test(text) ? 2 : 1;
  // A list or table of CIF 2.0 is one value. Only its first words are kept, as a propagation vector has three.
  let members: string[] = [];
  let depth = 0;
  let opening: Place = {};
  let inFrame = false;
  for (const { text: word, bare, place } of words(text, file, version)) {
    const bracket = version === 2 && bare ? "[{]}".indexOf(word) : -1;
    if (bracket >= 0 && bracket < 2) {
      if (depth++ > 0) continue;
      opening = place;
      members = [];
    } else if (depth > 0) {
      if (bracket < 0 && members.length < 4) members.push(word);
      if (bracket >= 2 && --depth === 0 && !inFrame)
        yield { kind: "value", text: `[${members.join(" ")}]`, place: opening };
    } else if (bare && /^save_/i.test(word)) inFrame = word.length > "save_".length;
    else if (inFrame || bracket >= 2 || (bare && /^stop_$/i.test(word))) continue;
    else if (!bare) yield { kind: "value", text: word === "?" ? "" : word, place };
    else if (word.startsWith("_")) yield { kind: "tag", text: word.toLowerCase().replace(".", "_"), place };
    else if (/^(data_|global_$)/i.test(word)) yield { kind: "block", text: word.slice(word.indexOf("_") + 1), place };
    else if (/^loop_$/i.test(word)) yield { kind: "loop", text: word, place };
    else yield { kind: "value", text: word === "?" || word === "." ? "" : word, place };
  }
  if (depth > 0) throw new InputError("the list or table that opens here is never closed", opening);
}

/** An item or a loop. */
interface Table {
  readonly loop: boolean;
  readonly tags: Token[];
  readonly values: Token[];
}

/** Databases hold files with slips in their bibliography, which are no reason to refuse the structure. */
const MATTERS = /^_(cell_(length|angle)|atom_site|atom_type|symmetry|space_group)_/;

/** Names and operators are often left without the quotes that their blanks need. Their line shows what belongs together. */
function rejoined({ loop, tags, values }: Table): Token[] {
  const isName = !loop && /_name_|^_chemical_|_setting$|_system$/.test(tags[0].text);
  const hasOperators = tags.some(({ text }) => text.endsWith("_xyz"));
  // A vector in square brackets is a list of CIF 2.0, which files also write without declaring that version.
  const hasVectors = tags.some(({ text }) => text.endsWith("_kxkykz"));
  const isUnfinished = (text: string): boolean =>
    (hasOperators && text.endsWith(",")) || (hasVectors && text.length < 100 && /^\[[^\]]*$/.test(text));
  const whole: Token[] = [];
  for (const value of values) {
    const last = whole.at(-1);
    const continues = last && last.place.line === value.place.line && (isName || isUnfinished(last.text));
    if (continues) whole[whole.length - 1] = { ...last, text: `${last.text} ${value.text}` };
    else whole.push(value);
  }
  return whole;
}

function store(given: Table, { columns }: CifBlock): void {
  const { loop, tags } = given;
  if (tags.length === 0) return;
  const values = rejoined(given);
  const [{ text: first, place }] = tags;
  if (MATTERS.test(first)) {
    if (!loop && values.length === 0) throw new InputError(`${quote(first)} has no value`, place);
    if (!loop && values.length > 1)
      throw new InputError(`${quote(first)} has more than one value; text with blanks needs quotes`, values[1].place);
    if (values.length % tags.length !== 0)
      throw new InputError(
        `the loop of ${quote(first)} has ${values.length} values, which do not fill rows of ${tags.length}`,
        values[values.length - 1].place,
      );
  }
  const table = tags.map((): CifValue[] => []);
  values.forEach((value, i) => table[i % tags.length].push(value));
  tags.forEach((tag, i) => {
    const earlier = columns.get(tag.text);
    if (
      earlier &&
      MATTERS.test(tag.text) &&
      (earlier.length !== table[i].length || earlier.some(({ text }, row) => text !== table[i][row].text))
    )
      throw new InputError(`${quote(tag.text)} is given twice, with different values`, tag.place);
    columns.set(tag.text, table[i]);
  });
}

const MAX_TOKENS = 500_000;

export function parseCif(text: string, file: string): CifBlock[] {
  // Fragments pasted without their data_ line are common.
  const blocks: CifBlock[] = [{ name: "", place: { file, line: 1 }, columns: new Map() }];
  let table: Table = { loop: false, tags: [], values: [] };
  let count = 0;
  for (const token of tokens(text, file)) {
    // Tables of measured reflections and patterns are by far the longest, and are not used.
    if (token.kind === "value" && /^_(refln|diffrn_refln|pd)_/.test(table.tags[0]?.text ?? "")) continue;
    if (++count > MAX_TOKENS)
      throw new InputError(`the CIF has more values than the limit of ${groupDigits(MAX_TOKENS)}`, token.place);
    if (token.kind === "value") table.values.push(token);
    else if (token.kind === "tag" && table.loop && table.values.length === 0) table.tags.push(token);
    else {
      store(table, blocks[blocks.length - 1]);
      table = { loop: token.kind === "loop", tags: token.kind === "tag" ? [token] : [], values: [] };
      if (token.kind === "block") blocks.push({ name: token.text, place: token.place, columns: new Map() });
    }
  }
  store(table, blocks[blocks.length - 1]);
  return blocks;
}

/** The column of the first of these tags that has a known value. */
export const columnOf = ({ columns }: CifBlock, ...tags: string[]): CifValue[] | undefined =>
  tags.map((tag) => columns.get(tag)).find((column) => column?.some(({ text }) => text !== ""));

export const itemOf = (block: CifBlock, ...tags: string[]): CifValue | undefined => columnOf(block, ...tags)?.[0];

/** Drops the uncertainty of `5.4309(2)`. */
export const cifNumber = ({ text, place }: CifValue, what: string): number =>
  parseNumber(text.replace(/\([\d.]*\)/, ""), what, place);

export const optionalNumber = (value: CifValue | undefined, what: string): number | undefined =>
  value?.text ? cifNumber(value, what) : undefined;
