/** The syntax of CIF 1.1: blocks, items, loops, quotes and text fields. */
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

/** A quote closes only before a blank, so 'O'Neill' is one word. */
const WORD = /#.*|'(.*?)'(?=\s|$)|"(.*?)"(?=\s|$)|(['"].*)|\S+/g;

function* tokens(text: string, file: string): Generator<Token> {
  const lines = text.split("\n");
  for (let index = 0; index < lines.length; index++) {
    let line = lines[index];
    if (line.startsWith(";")) {
      const start = index;
      do index++;
      while (index < lines.length && !lines[index].startsWith(";"));
      const place = { file, line: start + 1 };
      if (index === lines.length) throw new InputError("the text field that opens here with ; is never closed", place);
      yield { kind: "value", text: lines.slice(start, index).join("\n").slice(1).trim(), place };
      line = lines[index].slice(1);
    }
    const place = { file, line: index + 1 };
    for (const [word, single, double, unclosed] of line.matchAll(WORD)) {
      if (word.startsWith("#")) break;
      if (unclosed) throw new InputError(`the quote in ${quote(word)} is never closed`, place);
      if (word.startsWith("_")) yield { kind: "tag", text: word.toLowerCase().replace(".", "_"), place };
      else if (/^data_/i.test(word)) yield { kind: "block", text: word.slice(5), place };
      else if (/^loop_$/i.test(word)) yield { kind: "loop", text: word, place };
      else yield { kind: "value", text: word === "?" || word === "." ? "" : (single ?? double ?? word).trim(), place };
    }
  }
}

/** An item or a loop. */
interface Table {
  readonly loop: boolean;
  readonly tags: Token[];
  readonly values: Token[];
}

/** Databases hold files with slips in their bibliography, which are no reason to refuse the structure. */
const MATTERS = /^_(cell|atom_site|atom_type|symmetry|space_group)_/;

function store({ loop, tags, values }: Table, { columns }: CifBlock): void {
  if (tags.length === 0) return;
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
