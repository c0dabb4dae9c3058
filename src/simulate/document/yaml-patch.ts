/** Carries a change of values into the text of a YAML file, and leaves all else, comments included, as it was. */
import { isAlias, isCollection, isMap, isNode, isPair, isScalar, parseDocument, type Node } from "yaml";
import type { YAMLMap, YAMLSeq } from "yaml";
import { isSame } from "./same.ts";
import { blockChildText, flowChildText, plainOf, scalarText } from "./yaml-layout.ts";
import type { Child, Collection, Data } from "./yaml-layout.ts";
import { withoutTabs } from "../../text/yaml-tree.ts";

/** One item of a list, or one key with its value, as it stands in the text. */
interface Piece {
  readonly key?: Node;
  readonly value?: Node;
  readonly start: number;
  readonly end: number;
}

/** What becomes of one child: `piece` and `before` are absent if it is new, and `after` if it is to stay as it is. */
interface Step {
  readonly piece?: Piece;
  readonly before?: Child;
  readonly after?: Child;
}

/** New text for the characters from `start` up to `end`. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface PatchOptions {
  /** Whether the key in the file is a spelling of this one. */
  readonly isSpelling: (typed: string, key: string) => boolean;
  /** Writes out what aliases stand for, which is needed once their anchors have changed. */
  readonly expandAliases: boolean;
}

const hasSameValue = (a: Child, b: Child): boolean => isSame(plainOf(a.value), plainOf(b.value));

function holdsAlias(node: unknown): boolean {
  if (isPair(node)) return holdsAlias(node.value);
  return isAlias(node) || (isCollection(node) && node.items.some(holdsAlias));
}

/** The index of the child of `before` that each child of `after` comes from; −1 for a new one. */
function originsOf(before: Collection, after: Collection): number[] {
  const old = before.children;
  if (after.isMap)
    return after.children.map(({ key, id }) => {
      const same = old.findIndex((own) => own.key === key);
      const isRenamed = (own: Child): boolean => own.id === id && !after.children.some((now) => now.key === own.key);
      return same >= 0 || id === undefined ? same : old.findIndex(isRenamed);
    });
  if (old.some(({ id }) => id !== undefined))
    return after.children.map((child) => {
      const same = old.findIndex((own) => own.id === child.id && hasSameValue(own, child));
      return same >= 0 ? same : old.findIndex(({ id }) => id === child.id);
    });
  if (old.length === after.children.length) return [...old.keys()];
  // Rows have no identity, so an unchanged one is known by its values.
  const left: (string | undefined)[] = old.map(({ value }) => JSON.stringify(plainOf(value)));
  return after.children.map(({ value }) => {
    const index = left.indexOf(JSON.stringify(plainOf(value)));
    if (index >= 0) left[index] = undefined;
    return index;
  });
}

class Patcher {
  readonly #text: string;
  readonly #options: PatchOptions;

  constructor(text: string, options: PatchOptions) {
    this.#text = text;
    this.#options = options;
  }

  #lineStart(at: number): number {
    return at === 0 ? 0 : this.#text.lastIndexOf("\n", at - 1) + 1;
  }

  #lineEnd(at: number): number {
    const end = this.#text.indexOf("\n", at);
    return end < 0 ? this.#text.length : end;
  }

  /** Where a node's last value ends, without the comments and blank lines after it. */
  #endOf(node: Node): number {
    const last = isCollection(node) && !node.flow ? node.items.at(-1) : undefined;
    if (last) return this.#pieceOf(last).end;
    const [start, end] = node.range ?? [0, 0];
    return start + this.#text.slice(start, end).trimEnd().length;
  }

  #pieceOf(item: unknown): Piece {
    const [key, value] = (isPair(item) ? [item.key, item.value] : [undefined, item]).map((own) =>
      isNode(own) ? own : undefined,
    );
    const ends = [key, value].flatMap((node) => (node ? this.#endOf(node) : []));
    return { key, value, start: (key ?? value)?.range?.[0] ?? 0, end: Math.max(...ends) };
  }

  /** The children in their new order. Undefined if the text does not hold what has changed, as with a merged map. */
  #stepsOf(pieces: readonly Piece[], before: Collection, after: Collection): Step[] | undefined {
    const { isSpelling, expandAliases } = this.#options;
    const typed = pieces.map(({ key }) => (isScalar(key) ? String(key.value) : ""));
    if (before.isMap ? expandAliases && typed.includes("<<") : pieces.length !== before.children.length)
      return undefined;
    const pieceOf = before.children.map(({ key = "" }, i): Piece | undefined => {
      if (!before.isMap) return pieces[i];
      return pieces[typed.includes(key) ? typed.indexOf(key) : typed.findIndex((own) => isSpelling(own, key))];
    });
    const origins = originsOf(before, after);
    const isUnchanged = (child: Child, i: number): boolean =>
      origins.includes(i) && hasSameValue(child, after.children[origins.indexOf(i)]);
    if (!before.children.every((child, i) => pieceOf[i] ?? isUnchanged(child, i))) return undefined;

    const steps = after.children
      .map((child, i): Step => ({ piece: pieceOf[origins[i]], before: before.children[origins[i]], after: child }))
      .filter((step) => step.piece ?? !step.before);
    const strangers = pieces.filter((piece) => !pieceOf.includes(piece)).map((piece): Step => ({ piece }));
    if (!after.isMap || after.isOrdered) return [...steps, ...strangers];
    // Keys keep the order of the file, and a new one follows the one that it follows in the data.
    const ordered = [...steps.filter(({ piece }) => piece), ...strangers];
    ordered.sort((a, b) => (a.piece?.start ?? 0) - (b.piece?.start ?? 0));
    steps.forEach((step, i) => step.piece ?? ordered.splice(ordered.indexOf(steps[i - 1]) + 1, 0, step));
    return ordered;
  }

  /** The text from `start` to `end` with one child changed in it. Undefined if the child must be written anew. */
  #patched({ piece, before, after }: Step, start: number, end: number, inFlow: boolean): string | undefined {
    if (!piece) return undefined;
    const edits: Edit[] = [];
    if (before && after) {
      if (before.key !== after.key && piece.key)
        edits.push({ start: piece.start, end: this.#endOf(piece.key), text: scalarText(after.key ?? "", inFlow) });
      if (!hasSameValue(before, after) || (this.#options.expandAliases && holdsAlias(piece.value))) {
        const edit = piece.value && this.edit(piece.value, before.value, after.value, inFlow);
        if (!edit) return undefined;
        edits.push(edit);
      }
    }
    const kept = (i: number): string => this.#text.slice(edits[i - 1]?.end ?? start, edits[i]?.start ?? end);
    return edits.map(({ text }, i) => kept(i) + text).join("") + kept(edits.length);
  }

  #flowEdit(pieces: readonly Piece[], steps: readonly Step[]): Edit {
    // What stands between two children begins after the first and ends at the comma and what follows it.
    const gaps = pieces.slice(1).map(({ start }, i) => this.#text.slice(pieces[i].end, start));
    const usual = /\n *$/.exec(gaps.at(-1) ?? "")?.[0] ?? " ";
    const texts = steps.map((step, i) => {
      const { piece, after } = step;
      const text = (piece && this.#patched(step, piece.start, piece.end, true)) ?? flowChildText(after as Child);
      return i === 0 ? text : (gaps[i - 1]?.replace(/[&!]\S* *$/, "") ?? `,${usual}`) + text;
    });
    return { start: pieces[0].start, end: pieces[pieces.length - 1].end, text: texts.join("") };
  }

  /** Each child owns its lines, and the comments and blank lines above them. */
  #blockEdit(first: number, pieces: readonly Piece[], steps: readonly Step[], isWholeFile: boolean): Edit {
    const lineStart = this.#lineStart(first);
    const indent = first - lineStart;
    // The first key of an item shares its line with the dash.
    const followsDash = this.#text.slice(lineStart, first).trim() !== "";
    let start = followsDash ? first : lineStart;
    const isComment = (end: number): boolean => /^ *#/.test(this.#text.slice(this.#lineStart(end), end));
    while (!followsDash && !isWholeFile && start > 0 && isComment(start - 1)) start = this.#lineStart(start - 1);

    const texts = steps.map((step) => {
      const { piece, after } = step;
      if (!piece) return blockChildText(after as Child, indent);
      const index = pieces.indexOf(piece);
      const from = index === 0 ? start : this.#lineEnd(pieces[index - 1].end) + 1;
      const to = this.#lineEnd(piece.end);
      const patched = this.#patched(step, from, to, false);
      if (patched !== undefined) return (index === 0 && followsDash ? " ".repeat(indent) : "") + patched;
      // It is written anew, below all the comments that it had.
      const lines = this.#text.slice(from, piece.end).split("\n");
      const firstOwn = lines.findIndex((line) => !/^ *(#|$)/.test(line));
      const comments = lines.filter((line, i) => i < firstOwn || /^ *#/.test(line));
      const remark = this.#text.slice(piece.end, to).replace(/^(?=#)/, " ");
      const [head, ...rest] = blockChildText(after as Child, indent).split("\n");
      return [...comments, head + (remark.includes("#") ? remark : ""), ...rest].join("\n");
    });
    const text = texts.join("\n");
    const end = this.#lineEnd(pieces[pieces.length - 1].end);
    return { start, end, text: followsDash ? text.replace(new RegExp(`^ {0,${indent}}`), "") : text };
  }

  /** Undefined if the node cannot become `after` where it stands. */
  edit(node: Node, before: Data, after: Data, inFlow: boolean, isWholeFile = false): Edit | undefined {
    const start = node.range?.[0] ?? 0;
    if (typeof after === "string") {
      const end = this.#endOf(node);
      return isCollection(node) || end === start ? undefined : { start, end, text: scalarText(after, inFlow) };
    }
    if (typeof before === "string" || !isCollection(node) || isMap(node) !== after.isMap) return undefined;
    const { items, flow } = node as YAMLMap | YAMLSeq;
    const pieces = items.map((item) => this.#pieceOf(item));
    const steps = pieces.length > 0 && before.isMap === after.isMap && this.#stepsOf(pieces, before, after);
    if (!steps || steps.length === 0) return undefined;
    return flow ? this.#flowEdit(pieces, steps) : this.#blockEdit(start, pieces, steps, isWholeFile);
  }
}

/** `source`, which says `before`, changed to say `after`. Undefined if nothing of it can be kept. */
export function patchYaml(source: string, before: Data, after: Data, options: PatchOptions): string | undefined {
  const text = withoutTabs(source);
  const { contents } = parseDocument(text, { schema: "failsafe", uniqueKeys: false });
  const edit = contents && new Patcher(text, options).edit(contents, before, after, false, true);
  return edit ? text.slice(0, edit.start) + edit.text + text.slice(edit.end) : undefined;
}
