/** YAML as plain text values with their lines, within limits that keep any file quick to refuse. */
import { isAlias, isCollection, isMap, isPair, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { Document, Scalar } from "yaml";
import { InputError, quote } from "./errors.ts";

export const MAX_YAML_DEPTH = 20;
/** After aliases have been expanded. */
export const MAX_YAML_VALUES = 200_000;

export interface Entry {
  readonly key: string;
  readonly line: number;
  readonly value: Tree;
}

export type Tree = { readonly line: number } & (
  { readonly text: string } | { readonly items: readonly Tree[] } | { readonly entries: readonly Entry[] }
);

/** The parser recurses, and takes a kilobyte for each value, so nesting and commas are counted before it starts. */
function demandModest(text: string, file: string): void {
  let [flow, commas] = [0, 0];
  text.split("\n").forEach((line, index) => {
    let deepest = (/^[\s?:-]*/.exec(line)?.[0].length ?? 0) / 10;
    for (const sign of line.replace(/"[^"]*"|(^|\s)#.*/g, "")) {
      flow = Math.max(0, flow + Number(sign === "[" || sign === "{") - Number(sign === "]" || sign === "}"));
      deepest = Math.max(deepest, flow);
      if (flow > 0 && sign === ",") commas++;
    }
    if (commas > MAX_YAML_VALUES)
      throw new InputError(`the file has more than the limit of ${MAX_YAML_VALUES} values`, { file, line: index + 1 });
    if (deepest > MAX_YAML_DEPTH && /[^\s-]/.test(line))
      throw new InputError(`this is nested deeper than the limit of ${MAX_YAML_DEPTH}`, { file, line: index + 1 });
  });
}

/** YAML forbids the tabs that many editors indent with. */
export const withoutTabs = (source: string): string =>
  source.replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", "    "));

const openBrackets = (text: string): number => text.split("(").length - text.split(")").length;
const plainText = (node: unknown): string | undefined =>
  isScalar(node) && node.type === "PLAIN" ? String(node.value) : undefined;

/** The closing bracket is looked for within so many commas. */
const MOST_PIECES = 50;

/**
 * Between `{ }` or `[ ]`, YAML ends a value at any comma, and so cuts `f(a, b)` in two. This joins such pieces again,
 * so that they cause no further errors, and gives the values that were cut.
 */
function rejoinCutValues(items: unknown[]): Scalar[] {
  const cut: Scalar[] = [];
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const value = isPair(item) ? item.value : item;
    let whole = plainText(value) ?? "";
    for (let next = i + 1; openBrackets(whole) > 0 && next < i + MOST_PIECES; next++) {
      const other = items[next];
      const piece = plainText(isPair(other) && other.value === null ? other.key : other);
      if (piece === undefined) break;
      whole += `, ${piece}`;
      if (openBrackets(whole) > 0 || !isScalar(value)) continue;
      value.value = whole;
      items.splice(i + 1, next - i);
      cut.push(value);
    }
  }
  return cut;
}

/** `complain` is told of mistakes that do not stop the reading. */
export function parseTree(source: string, file: string, complain: (line: number, message: string) => void): Tree {
  const text = withoutTabs(source);
  demandModest(text, file);
  const lineCounter = new LineCounter();
  const document: Document = parseDocument(text, {
    schema: "failsafe",
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error) {
    const { line } = lineCounter.linePos(error.pos[0]);
    const nearby = source.split("\n").slice(Math.max(0, line - 2), line + 1);
    const hint = nearby.some((own) => /^ *\t/.test(own)) ? "; a tab counts as four spaces, so indent with spaces" : "";
    throw new InputError(error.message.split("\n")[0].slice(0, 200) + hint, { file, line });
  }

  let values = 0;
  const anchors = new Map<string, unknown>();
  function convert(node: unknown, depth: number, outerLine: number): Tree {
    const { range, anchor } = (node ?? {}) as { range?: number[]; anchor?: string };
    const line = range ? lineCounter.linePos(range[0]).line : outerLine;
    const refuse = (cause: string): Error => new InputError(cause, { file, line });
    if (depth > MAX_YAML_DEPTH) throw refuse(`this is nested deeper than the limit of ${MAX_YAML_DEPTH}`);
    if (++values > MAX_YAML_VALUES)
      throw refuse(`with its aliases, the file has more than the limit of ${MAX_YAML_VALUES} values`);
    if (anchor) anchors.set(anchor, node);
    if (isAlias(node)) {
      if (!anchors.has(node.source)) throw refuse(`there is no anchor ${quote(node.source)}`);
      return convert(anchors.get(node.source), depth + 1, line);
    }
    if (isCollection(node) && node.flow)
      for (const { value, range: own } of rejoinCutValues(node.items))
        complain(
          lineCounter.linePos(own?.[0] ?? 0).line,
          `between { } or [ ] a comma ends a value, so put ${quote(String(value))} in quotes`,
        );
    if (isSeq(node)) return { line, items: node.items.map((item) => convert(item, depth + 1, line)) };
    if (!isMap(node)) return { line, text: isScalar(node) ? String(node.value ?? "") : "" };
    const entries = new Map<string, Entry>();
    const merged: Entry[] = [];
    for (const pair of node.items) {
      const [name, value] = [convert(pair.key, depth + 1, line), convert(pair.value, depth + 1, line)];
      if (!("text" in name)) throw refuse("a key must be a word");
      if (entries.has(name.text.toLowerCase()))
        throw new InputError(`${quote(name.text)} is given twice`, { file, line: name.line });
      if (name.text === "<<" && "entries" in value) merged.push(...value.entries);
      else entries.set(name.text.toLowerCase(), { key: name.text, line: name.line, value });
    }
    return { line, entries: [...merged.filter(({ key }) => !entries.has(key.toLowerCase())), ...entries.values()] };
  }
  return convert(document.contents, 0, 1);
}
