/** Finds the names of parameters and modules wherever a document uses them, and rewrites them in place. */
import { moduleNamed } from "../../simulate/catalogue.ts";
import type { DocumentEntry, InstrumentDocument, ParameterEntry } from "../../simulate/document/document.ts";
import type { ResolvedInstrument, Typed } from "../../simulate/document/document.ts";
import { INSTRUMENT_SETTINGS, isNumeric } from "../../simulate/document/settings.ts";
import type { Parameter, Parameters } from "../../simulate/engine/parameters.ts";
import { unitAt } from "../../text/expression/units.ts";
import { withMeasures } from "./sections.ts";

/** Each gives the new spelling of a name, or the name as it is. */
export interface Rewriting {
  parameter?(name: string): string;
  /** A module's name with whatever follows it, such as `guide.length`. `isArgument` allows quotes around the result. */
  module?(path: string, isArgument: boolean): string;
  /** The monitor in a measure such as `total(exit)`, without quotes. */
  monitor?(name: string): string;
}

export const PLAIN_PATH = /^[\p{L}_][\p{L}\d_]*(\.[\p{L}\d_]+)*$/u;
const TOKEN = /"[^"]*"|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*|[\p{L}_][\p{L}\d_]*(?:\.[\p{L}\d_]+)*|./isuy;

/** A monitor's name as the argument of a measure. */
export const asArgument = (name: string): string => (PLAIN_PATH.test(name) || /^\d+$/.test(name) ? name : `"${name}"`);

/** It goes token by token, so that spacing stays as typed and a half-written expression is followed too. */
export function rewriteExpression(text: string, rewriting: Rewriting): string {
  let written = "";
  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(text) as RegExpExecArray;
    // What follows a number is its unit, even if a parameter is called m or s.
    const end = (/^\.?\d/.test(token) && unitAt(text, at + token.length)?.end) || at + token.length;
    const isQuoted = /^".*"$/s.test(token);
    const isName = PLAIN_PATH.test(token) && !/^\s*\(/.test(text.slice(end));
    const before = text.slice(0, at);
    if ((isQuoted || isName || /^\d+$/.test(token)) && /\b(total|mean|width|transfer)\s*\(\s*$/.test(before)) {
      const name = isQuoted ? token.slice(1, -1) : token;
      const next = rewriting.monitor?.(name) ?? name;
      written += next === name ? text.slice(at, end) : asArgument(next);
    } else if (isName && /\b(mean|width)\s*\(\s*("[^"]*"|[^(),]*)\s*,\s*$/.test(before)) {
      // This is the axis of a map, even if a parameter is called x or y.
      written += token;
    } else if ((isQuoted || isName) && /\b(distance|took)\s*\(\s*$/.test(before)) {
      const name = isQuoted ? rewriteText(token.slice(1, -1), rewriting) : token;
      const next = rewriting.module?.(name, true) ?? name;
      written += isQuoted || !PLAIN_PATH.test(next) ? `"${next}"` : next;
    } else if (!isName) written += text.slice(at, end);
    else written += (token.includes(".") ? rewriting.module?.(token, false) : rewriting.parameter?.(token)) ?? token;
    at = end;
  }
  return written;
}

/** In text, names stand only in `$name` and `$(expression)`. */
const rewriteText = (text: string, rewriting: Rewriting): string =>
  text.replace(/\$\$|\$([\p{L}_][\p{L}\d_]*|\((?:[^()]|\([^()]*\))*\))/gu, (whole, inner?: string) =>
    inner ? `$${rewriteExpression(inner, rewriting)}` : whole,
  );

/** The kind of a value decides whether it is an expression or text, as it does in `evaluate`. */
function rewriteValue(parameter: Parameter | undefined, value: Typed, rewriting: Rewriting): Typed {
  if (typeof value !== "string")
    return value.map((row) => rewriteValues(parameter?.kind === "table" ? parameter.columns : {}, row, rewriting));
  if (parameter?.kind === "choice" && Object.hasOwn(parameter.options, value)) return value;
  const isComputed = !parameter || isNumeric(parameter) || parameter.kind === "toggle";
  // A choice or a file's name is text, unless it is a bare name or an if().
  const isText = !isComputed && (parameter.kind === "text" || !/^([\p{L}\d_]+$|if\s*\()/u.test(value));
  return (isText ? rewriteText : rewriteExpression)(value, rewriting);
}

const rewriteValues = <Values extends object>(declared: Parameters, values: Values, rewriting: Rewriting): Values =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, value && rewriteValue(declared[name], value, rewriting)]),
  ) as Values;

/** `instrument` is what the document works out to; it tells the kinds of the parameters. */
export function rewriteDocument<Document extends InstrumentDocument>(
  document: Document,
  instrument: ResolvedInstrument,
  rewriting: Rewriting,
): Document {
  const resolved = instrument.source?.parameters ?? [];
  const expression = (text: string): string => rewriteExpression(text, rewriting);

  function rewriteSetting(name: string, value: string | string[]): string | string[] {
    if (typeof value !== "string") return value.map(expression);
    if (name === "index") return value;
    if (!["name", "group", "relativeTo"].includes(name)) return expression(value);
    const text = rewriteText(value, rewriting);
    return name === "relativeTo" ? (rewriting.module?.(text, true) ?? text) : text;
  }
  function rewriteEntry(entry: DocumentEntry): DocumentEntry {
    const settings = Object.fromEntries(
      Object.entries(entry.settings).map(([name, value]) => [name, value && rewriteSetting(name, value)]),
    );
    if ("repeat" in entry)
      return { ...entry, settings, repeat: expression(entry.repeat), modules: entry.modules.map(rewriteEntry) };
    if ("module" in entry) {
      const declared = moduleNamed(entry.module)?.definition.parameters ?? {};
      return { ...entry, settings, values: rewriteValues(declared, entry.values, rewriting) };
    }
    const ofIncludes = resolved.filter(({ name }) => name.includes("."));
    const declared = Object.fromEntries(
      ofIncludes.map(({ name, declaration }) => [name.split(".").pop(), declaration]),
    );
    const include = rewriteValue({ kind: "input-file" }, entry.include, rewriting) as string;
    return { ...entry, settings, include, values: rewriteValues(declared, entry.values, rewriting) };
  }
  function rewriteParameter(entry: ParameterEntry): ParameterEntry {
    const { declaration } = resolved.find(({ name }) => name === entry.name) ?? {};
    return {
      ...entry,
      default: rewriteValue(declaration, entry.default, rewriting) as string,
      ...(entry.min && { min: expression(entry.min) }),
      ...(entry.max && { max: expression(entry.max) }),
    };
  }

  // A description is prose, in which a dollar sign has no meaning.
  const { description, ...others } = document.settings;
  return {
    ...withMeasures(document, expression),
    settings: { ...document.settings, ...rewriteValues(INSTRUMENT_SETTINGS, others, rewriting) },
    parameters: document.parameters.map(rewriteParameter),
    modules: document.modules.map(rewriteEntry),
  };
}
