/** The elements of Takin's files. They look like XML, but names such as `<0>` make XML parsers refuse them. */
import { InputError, quote, type Place } from "../../../text/errors.ts";

export interface TazElement {
  readonly text: string;
  readonly place: Place;
}

const MAX_DEPTH = 20;

/** Every element by its path in lower case, such as `taz/reso/mono_d`. */
export function parseTaz(text: string, file: string): Map<string, TazElement> {
  const elements = new Map<string, TazElement>();
  const open: { name: string; text: string; place: Place }[] = [];
  let line = 1;
  for (const [token] of text.matchAll(/<!--[^]*?(?:-->|$)|<[^<>]*>?|[^<]+/g)) {
    const place = { file, line };
    line += token.split("\n").length - 1;
    const inner = open.at(-1);
    if (!token.startsWith("<")) {
      if (inner) inner.text += token;
      continue;
    }
    if (/^<[?!]/.test(token)) continue;
    const name = /^<\/?([^\s/>]+)/.exec(token)?.[1].toLowerCase();
    if (name === undefined || !token.endsWith(">")) throw new InputError(`cannot read the tag ${quote(token)}`, place);
    if (token.startsWith("</")) {
      if (inner?.name !== name) throw new InputError(`${quote(token)} closes no element that is open here`, place);
      const path = open.map((element) => element.name).join("/");
      const own = inner.text.trim();
      if (path.startsWith("taz/reso/") && (elements.get(path)?.text ?? own) !== own)
        throw new InputError(`${quote(name)} is given twice, with different values`, place);
      elements.set(path, { text: own, place: inner.place });
      open.pop();
    } else if (!token.endsWith("/>") && open.push({ name, text: "", place }) > MAX_DEPTH)
      throw new InputError(`elements are nested deeper than the limit of ${MAX_DEPTH}`, place);
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new InputError(`the element ${quote(unclosed.name)} is never closed`, unclosed.place);
  return elements;
}
