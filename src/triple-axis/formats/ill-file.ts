/** The structure of an ILL triple-axis ASCII file, whatever instrument wrote it. Names are held in upper case. */
import { decodeText, utf16Order, type SourceFile } from "../../text/decode.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { parseNumber, tryNumber } from "../../text/numbers.ts";
import { splitRows, wordsOf, type Line, type TableRow } from "./table.ts";

export interface IllValue {
  readonly line: number;
  readonly text: string;
  /** Undefined for a word or an overflow (asterisks). */
  readonly value: number | undefined;
}

const PAIR_TAGS = ["PARAM", "VARIA", "ZEROS", "STEPS", "POSQE"] as const;
export type IllPairTag = (typeof PAIR_TAGS)[number];

export interface IllRow extends TableRow {
  /** The lines between this row and the next, such as MultiFLEXX's `flat:` and `endflat`. */
  readonly following: readonly Line[];
}

export interface IllFile {
  readonly name: string;
  /** What follows each tag, such as TITLE or COMND, where it first appears. */
  readonly tags: ReadonlyMap<string, Line>;
  /** The NAME=value pairs, gathered over all lines of their tag. */
  readonly pairs: Readonly<Record<IllPairTag, ReadonlyMap<string, IllValue>>>;
  /** In file order; a name can occur twice. */
  readonly columns: readonly string[];
  readonly columnsLine: number;
  readonly rows: readonly IllRow[];
  /** The lines after a `MULTI:` tag, which some multi-detectors append. */
  readonly multi: readonly Line[];
  /** Whether a `Finished at` line closes the file. Not every instrument writes one. */
  readonly finished: boolean;
  /** Rows that were left out, together with the lines that follow them. */
  readonly problems: readonly Problem[];
}

const TAGGED = /^\s*([A-Z][A-Z_]{4}):(.*)$/i;
const ROW_START = /^\s*(\d|\*)/;

/** As `decodeText`, but allows the NUL bytes that FLEXX leaves in its banner in place of its name. */
export function decodeBanneredText({ name, content }: SourceFile): string {
  const order = typeof content === "string" ? undefined : utf16Order(content);
  const source = typeof content === "string" || !order ? content : new TextDecoder(order).decode(content);
  const head = typeof source === "string" ? source.slice(0, 64) : String.fromCharCode(...source.subarray(0, 64));
  if (!/R{20}/i.test(head)) return decodeText({ name, content });
  if (typeof source === "string") return decodeText({ name, content: source.replaceAll("\0", " ") });
  const blanked = new Uint8Array(source);
  blanked.subarray(0, 4096).forEach((byte, i) => (blanked[i] = byte || 0x20));
  return decodeText({ name, content: blanked });
}

export const looksLikeIll = (text: string): boolean =>
  /^[ \t]*(R{20}|(INSTR|COMND|POSQE|PARAM|DATA_):)/im.test(text.slice(0, 4096));

function addPairs(pairs: Map<string, IllValue>, { line, text }: Line): void {
  // A value ends at a comma or a space; the next name may follow either.
  for (const [, name, word] of text.matchAll(/\b([A-Z]\w{0,31})\s*=\s*([^\s,=]*)(?![^\s,]|\s*=)/gi))
    pairs.set(name.toUpperCase(), { line, text: word, value: tryNumber(word) });
}

function readBody(
  lines: readonly Line[],
  width: number,
  name: string,
  unfinished: number,
): Pick<IllFile, "rows" | "problems"> {
  const starts: Line[] = [];
  const following = new Map<number, Line[]>();
  let current: Line[] = [];
  let inBlock = false;
  for (const entry of lines) {
    // A block of counts may be wrapped over lines that start with digits but, unlike rows, hold no decimal point.
    if (ROW_START.test(entry.text) && (!inBlock || entry.text.includes("."))) {
      starts.push(entry);
      following.set(entry.line, (current = []));
      inBlock = false;
    } else {
      current.push(entry);
      inBlock = (inBlock || /^\s*flat:/i.test(entry.text)) && !/endflat\s*$/i.test(entry.text.slice(-40));
    }
  }
  const { rows, problems } = splitRows(starts, width, name, unfinished);
  return { rows: rows.map((row) => ({ ...row, following: following.get(row.line) ?? [] })), problems };
}

/** A file of another kind, or one that ends before its column names, is an InputError. */
export function readIllFile(source: SourceFile): IllFile {
  const { name } = source;
  const text = decodeBanneredText(source);
  if (!looksLikeIll(text)) throw new InputError("this is not an ILL triple-axis file", { file: name, line: 1 });
  const all = text.split("\n");
  const lines = all.map((content, i) => ({ line: i + 1, text: content })).filter((entry) => /\S/.test(entry.text));

  const tags = new Map<string, Line>();
  const pairs = { PARAM: new Map(), VARIA: new Map(), ZEROS: new Map(), STEPS: new Map(), POSQE: new Map() };
  let next = 0;
  while (next < lines.length && !tags.has("DATA_")) {
    const { line, text: content } = lines[next++];
    const match = TAGGED.exec(content);
    if (!match) continue;
    const [tag, entry] = [match[1].toUpperCase(), { line, text: match[2].trim() }];
    if (!tags.has(tag)) tags.set(tag, entry);
    const pairTag = PAIR_TAGS.find((known) => known === tag);
    if (pairTag) addPairs(pairs[pairTag], entry);
  }
  if (next === lines.length)
    throw new InputError("the header is cut off: the file ends before DATA_: and its column names", {
      file: name,
      line: lines.at(-1)?.line,
    });

  const columns = wordsOf(lines[next].text.toUpperCase());
  const body = lines.slice(next + 1);
  const isClosing = (entry: Line): boolean => /^\s*Finished/i.test(entry.text);
  const content = body.filter((entry) => !isClosing(entry));
  const multiAt = content.findIndex((entry) => /^\s*MULTI:/i.test(entry.text));
  return {
    name,
    tags,
    pairs,
    columns,
    columnsLine: lines[next].line,
    ...readBody(multiAt < 0 ? content : content.slice(0, multiAt), columns.length, name, all.length),
    multi: multiAt < 0 ? [] : content.slice(multiAt + 1),
    finished: content.length < body.length,
  };
}

/** A number that the header must hold. */
export function requireIllValue(file: IllFile, tag: IllPairTag, name: string): number {
  const entry = file.pairs[tag].get(name);
  if (entry) return parseNumber(entry.text, name, { file: file.name, line: entry.line });
  throw new InputError(`the header has no ${name} on its ${tag}: lines`, {
    file: file.name,
    line: file.tags.get(tag)?.line ?? file.columnsLine,
  });
}
