/** Writes a document as YAML. */
import { moduleNamed } from "../catalogue.ts";
import type { OptimiseSection, ParameterScan } from "../engine/instrument.ts";
import { aDocument } from "./arguments.ts";
import type { DocumentEntry, InstrumentDocument, ParameterEntry } from "./document.ts";
import { attempt } from "./lazy.ts";
import { readYamlDocument } from "./read-yaml.ts";
import { isSame } from "./same.ts";
import { FORMAT_VERSION, plainKey } from "./settings.ts";
import { blockText, plainOf, type Child, type Collection, type Data } from "./yaml-layout.ts";
import { patchYaml } from "./yaml-patch.ts";

function dataOf(value: unknown): Data {
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return { isMap: false, children: value.map((item) => ({ value: dataOf(item) })) };
  return { isMap: true, children: childrenOf(value) };
}

const childrenOf = (record: object): Child[] =>
  Object.entries(record).flatMap(([key, value]) => (value === undefined ? [] : { key, value: dataOf(value) }));

const block = (children: readonly Child[]): Collection => ({ isMap: true, isBlock: true, children });

function entryData(entry: DocumentEntry): Collection {
  const settings = childrenOf(entry.settings);
  if ("module" in entry) return block([{ key: entry.module, value: dataOf(entry.values) }, ...settings]);
  if ("repeat" in entry) return block([{ key: "repeat", value: entry.repeat }, ...settings, listData(entry.modules)]);
  const values = Object.keys(entry.values).length > 0 ? entry.values : undefined;
  return block([{ key: "include", value: entry.include }, ...settings, ...childrenOf({ with: values })]);
}

function listData(entries: readonly DocumentEntry[]): Child {
  const children = entries.map((entry) => ({ id: entry.line, value: entryData(entry) }));
  return { key: "modules", value: { isMap: false, isBlock: true, children } };
}

/** A parameter that has only a default is written as that alone. */
function parameterData({ name, line, default: usual, type, unit, min, max, options, help }: ParameterEntry): Child {
  const children = childrenOf({ default: usual, type, unit, min, max, options, help });
  return { key: name, id: line, value: children.length === 1 ? usual : { isMap: true, children } };
}

function scanData({ vary, together, best, columns = [] }: ParameterScan): Child {
  const varied = vary.map(({ parameter, values }) => ({ key: parameter, value: dataOf(values) }));
  const settings = childrenOf({ together: together || undefined, best });
  const named = columns.map(({ name, expression }) => ({ key: name, value: expression }));
  if (named.length > 0) settings.push({ key: "columns", value: { ...block(named), isOrdered: true } });
  return { key: "scan", value: block([{ key: "vary", value: { ...block(varied), isOrdered: true } }, ...settings]) };
}

function optimiseData(section: OptimiseSection): Child {
  const { maximise, minimise, free, constraints = [], precision, maxRuns, population } = section;
  const bounds = free.map(({ path, min, max, start }) => ({ key: path, value: dataOf({ min, max, start }) }));
  const conditions = { isMap: false, isBlock: true, children: constraints.map((own) => ({ value: own.condition })) };
  const children = [
    ...childrenOf({ maximise, minimise }),
    ...(free.length > 0 ? [{ key: "free", value: { ...block(bounds), isOrdered: true } }] : []),
    ...(constraints.length > 0 ? [{ key: "constraints", value: conditions }] : []),
    ...childrenOf({ precision, maxRuns, population }),
  ];
  return { key: "optimise", value: block(children) };
}

function documentData({ settings, parameters, modules, scan, optimise }: InstrumentDocument): Collection {
  const declared = { ...block(parameters.map(parameterData)), isOrdered: true };
  return block([
    ...childrenOf({ beamtime: FORMAT_VERSION, ...settings }),
    ...(parameters.length > 0 ? [{ key: "parameters", value: declared }] : []),
    listData(modules),
    ...(scan ? [scanData(scan)] : []),
    ...(optimise ? [optimiseData(optimise)] : []),
  ]);
}

const isSpelling = (typed: string, key: string): boolean =>
  plainKey(typed) === plainKey(key) || moduleNamed(typed)?.definition.name === key;

const dataIn = (content: string): Collection | undefined =>
  attempt(() => documentData(readYamlDocument({ name: "", content }))).value;

/** The earlier text with the changes in it. Each try is read back, so that the file is sure to say what it should. */
function patched(text: string, after: Collection, fresh: string): string | undefined {
  const before = dataIn(text);
  if (!before) return undefined;
  if (isSame(plainOf(before), plainOf(after))) return text;
  const wanted = plainOf(dataIn(fresh) ?? after);
  for (const expandAliases of [false, true]) {
    const candidate = patchYaml(text, before, after, { isSpelling, expandAliases });
    const said = candidate && dataIn(candidate);
    if (said && isSame(plainOf(said), wanted)) return candidate;
  }
  return undefined;
}

/** If the document was read from YAML, its comments are kept, and so is every line that has not changed. */
export function writeDocument(document: InstrumentDocument): string {
  aDocument(document, "document");
  if (document.language === "mcstas") return document.text ?? "";
  const { text, lineEnd = "\n" } = document;
  const data = documentData(document);
  const fresh = `${blockText(data, 0)}\n`;
  if (text === undefined) return fresh;
  // Should the text be past patching, its comments go to the top, so that none is lost.
  const comments = (): string => (text.match(/(?<=^|\s)#.*/gm) ?? []).map((comment) => `${comment}\n`).join("");
  return (patched(text, data, fresh) ?? comments() + fresh).replaceAll("\n", lineEnd);
}
