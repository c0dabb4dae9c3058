/** Gives a parameter or a module another name, and makes all that refers to it follow. */
import type { DocumentEntry, IncludeEntry, ResolvedInstrument } from "../../simulate/document/document.ts";
import { fileName } from "../../simulate/engine/input-files.ts";
import { identified, rowsOf, splicedAt, type Row } from "./entries.ts";
import { PLAIN_PATH, rewriteDocument, rewriteExpression } from "./mentions.ts";
import { withPaths } from "./sections.ts";
import { withEntry, type EditedDocument, type Entry } from "./work.ts";

/** Makes the uses of the parameter `from` say `to`. Its own entry is the caller's to change. */
export function withParameterRenamed(
  document: EditedDocument,
  instrument: ResolvedInstrument,
  from: string,
  to: string,
): EditedDocument {
  const rewriting = { parameter: (name: string): string => (name === from ? to : name) };
  const renamed = withPaths(rewriteDocument(document, instrument, rewriting), (path) =>
    path.toLowerCase() === from.toLowerCase() ? to : path,
  );
  if (!renamed.scan) return renamed;
  const vary = renamed.scan.vary.map((own) => ({
    ...own,
    values: own.values.map((value) => (typeof value === "string" ? rewriteExpression(value, rewriting) : value)),
  }));
  return { ...renamed, scan: { ...renamed.scan, vary } };
}

/** An include without a name is called after its file. */
export const includeName = ({ include, settings }: IncludeEntry): string =>
  settings.name ?? fileName(include).replace(/\..*/, "");

const nameOf = (entry: DocumentEntry): string | undefined =>
  "include" in entry ? includeName(entry) : entry.settings.name;

/**
 * A name is typed letter by letter, and on the way it may be empty, belong to another module, or be unfit for an
 * expression. References then keep the last name that they could follow, which the entry remembers as `knownAs`.
 */
export function withEntryRenamed(
  document: EditedDocument,
  instrument: ResolvedInstrument,
  { entry, path }: Row,
  typed: string | undefined,
): EditedDocument {
  const from = (entry as Entry).knownAs ?? nameOf(entry);
  const named = { ...entry, settings: withEntry(entry.settings, "name", typed) };
  const to = nameOf(named);
  const withName = (knownAs?: string): EditedDocument => ({
    ...document,
    modules: identified(splicedAt(document.modules, path, 1, withEntry(named, "knownAs", knownAs))),
  });
  if (from === undefined || from === to) return withName();
  if (to === undefined) return withName(from);

  /** What follows the name in a reference to it: a value's path, and in a repeat the number of the round. */
  function restAfter(name: string, reference: string): string | undefined {
    const rest = reference.slice(name.length);
    const fits = (path.length > 1 ? /^(_\d+|_\$[^.]+)*(\.|$)/ : /^(\.|$)/).test(rest);
    return fits && reference.toLowerCase().startsWith(name.toLowerCase()) ? rest : undefined;
  }
  const others = rowsOf(document.modules).flatMap((row) => (row.entry.id === entry.id ? [] : row.entry));
  const isTo = (name: string | undefined): boolean => name?.toLowerCase() === to.toLowerCase();
  const isAnothersKind = others.some((other) => "module" in other && isTo(other.module));
  let canFollow = !others.some((other) => isTo(nameOf(other)));
  function follow(reference: string, isArgument: boolean): string {
    const rest = restAfter(from as string, reference);
    if (rest === undefined) canFollow &&= !isAnothersKind || restAfter(to as string, reference) === undefined;
    else canFollow &&= isArgument ? !/["$]/.test(to as string) : PLAIN_PATH.test(to + rest);
    return rest === undefined ? reference : to + rest;
  }
  const followed = rewriteDocument(withName(), instrument, { module: follow });
  // The editor makes varied and free values follow their modules, but the parameters of an include belong to no module.
  const result = "include" in entry ? withPaths(followed, (own) => follow(own, true)) : followed;
  return canFollow ? result : withName(from);
}
