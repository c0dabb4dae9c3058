/** Reads the native instrument file into a document. Values stay text; only the file's shape is checked here. */
import { decodeText, type SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { splitAtCommas } from "../../text/expression/syntax.ts";
import { didYouMean } from "../../text/suggest.ts";
import { moduleNamed } from "../catalogue.ts";
import type { NamedMeasure, ParameterScan, Variation } from "../engine/instrument.ts";
import type { Parameter } from "../engine/parameters.ts";
import { whyBad } from "../engine/values.ts";
import type { DocumentEntry, InstrumentDocument, ParameterEntry, Texts, Typed } from "./document.ts";
import { readOptimise } from "./read-optimise.ts";
import { declaredAs, FORMAT_VERSION, INCLUDE_SETTINGS, INSTRUMENT_SETTINGS, MODULE_SETTINGS } from "./settings.ts";
import { PLACE_VECTORS, plainKey, REPEAT_SETTINGS, SCAN_SETTINGS, valueFromText, VECTOR_NAMES } from "./settings.ts";
import type { PlaceVector } from "./settings.ts";
import { parseTree, type Entry, type Tree } from "../../text/yaml-tree.ts";

/** The YAML parser is slower than those of the other formats. */
export const MAX_YAML_CHARACTERS = 2 ** 19;

const BESIDE_MODULE = [...Object.keys(MODULE_SETTINGS), ...VECTOR_NAMES];
const BESIDE_INCLUDE = [...Object.keys(INCLUDE_SETTINGS), ...VECTOR_NAMES];
const OF_PARAMETER = ["default", "type", "unit", "min", "max", "options", "help"];

const isEmpty = (tree: Tree): boolean => "text" in tree && tree.text === "";
const entryNamed = (entries: readonly Entry[], name: string): Entry | undefined =>
  entries.find(({ key }) => plainKey(key) === name);
const without = (entries: readonly Entry[], ...taken: (Entry | undefined)[]): Entry[] =>
  entries.filter((entry) => !taken.includes(entry));
const linesOf = (entries: readonly Entry[]): Record<string, number> =>
  Object.fromEntries(entries.map(({ key, line }) => [key, line]));

/** With each key spelt as it is declared. */
const respelt = (entries: readonly Entry[], names: readonly string[]): Entry[] =>
  entries.map((entry) => ({ ...entry, key: declaredAs(names, entry.key) ?? entry.key }));

class Reader {
  readonly errors: Problem[] = [];
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  complain(line: number, message: string): [] {
    this.errors.push({ file: this.#file, line, message });
    return [];
  }

  #texts(entries: readonly Entry[]): Texts {
    const pairs = entries.flatMap(({ key, line, value }) =>
      "text" in value ? [[key, value.text]] : this.complain(line, `${quote(key)} takes a single value, not a list`),
    );
    return Object.fromEntries(pairs);
  }

  #list({ key, line, value }: Entry, expected: string, length?: number): [string, string[]][] {
    const items = "items" in value ? value.items : [];
    const texts = items.flatMap((item) => ("text" in item ? item.text : []));
    const isSound = texts.length === items.length && texts.length > 0 && texts.length === (length ?? texts.length);
    return isSound ? [[key, texts]] : this.complain(line, `${quote(key)} must be a list of ${expected}`);
  }

  /** Those that `names` allows. `others` may stand here too, and serve only as suggestions. */
  settings(
    given: readonly Entry[],
    names: readonly string[],
    others: readonly string[] = [],
  ): { settings: Texts; lines: Record<string, number> } {
    const entries = respelt(given, names);
    const pairs = entries.flatMap((entry): [string, unknown][] => {
      const { key, line } = entry;
      if (!names.includes(key))
        return this.complain(line, `${quote(key)} is not known here${didYouMean(key, [...names, ...others])}`);
      if (key === "options") return this.#list(entry, "words, such as [high, low]");
      if (!Object.hasOwn(PLACE_VECTORS, key)) return Object.entries(this.#texts([entry]));
      return this.#list(entry, `three values: [${PLACE_VECTORS[key as PlaceVector].axes.join(", ")}]`, 3);
    });
    return { settings: Object.fromEntries(pairs) as Texts, lines: linesOf(entries) };
  }

  #typed({ key, line, value }: Entry, parameter: Parameter | undefined): [string, Typed][] {
    if ("text" in value) return [[key, value.text]];
    const columns = parameter?.kind === "table" ? Object.keys(parameter.columns) : [];
    const rows = "items" in value ? value.items : [value];
    if (rows.every((row) => "entries" in row))
      return [[key, rows.map((row) => this.#texts(respelt(row.entries, columns)))]];
    const expected = columns.length > 0 ? `a list of rows with ${columns.join(", ")}` : "a single value, not a list";
    return this.complain(line, `${quote(key)} must be ${expected}`);
  }

  #module(entries: readonly Entry[], itemLine: number): DocumentEntry[] {
    const others = entries.filter(({ key }) => !declaredAs(BESIDE_MODULE, key));
    const own = others.find(({ key }) => moduleNamed(key)) ?? others.at(0);
    if (!own || !("entries" in own.value || isEmpty(own.value)))
      return this.complain(
        itemLine,
        "a module is written as its name, a colon, and its parameters by name: `- slit: { width: 1, height: 3 }`",
      );
    const named = moduleNamed(own.key);
    const declared = named?.definition.parameters ?? {};
    const names = Object.keys(declared);
    const inside = respelt("entries" in own.value ? own.value.entries : [], names);
    const outdented = others.filter((entry) => entry !== own && declaredAs(names, entry.key));
    for (const { key, line } of outdented)
      this.complain(line, `${quote(key)} is a parameter of ${own.key}, and must be indented further`);
    const indented = inside.filter(({ key }) => named && !names.includes(key) && declaredAs(BESIDE_MODULE, key));
    for (const { key, line } of indented)
      this.complain(line, `${quote(key)} is not a parameter of ${own.key}; it stands beside it, indented alike`);

    const implied = Object.entries(named?.implied ?? {}).map(([key, value]) => [key, String(value)]);
    const given = without(inside, ...indented).flatMap((entry) =>
      this.#typed(entry, names.includes(entry.key) ? declared[entry.key] : undefined),
    );
    const { settings, lines } = this.settings(without(entries, own, ...outdented), BESIDE_MODULE);
    const module = named?.definition.name ?? own.key;
    const values = Object.fromEntries([...implied, ...given]);
    return [{ module, values, settings, line: own.line, lines: { ...lines, ...linesOf(inside) } }];
  }

  #include(entries: readonly Entry[], own: Entry): DocumentEntry[] {
    if (!("text" in own.value) || isEmpty(own.value))
      return this.complain(own.line, "an include names a file: `- include: guide.yaml`");
    const given = entryNamed(entries, "with");
    const inside = given && "entries" in given.value ? given.value.entries : [];
    if (given && !("entries" in given.value) && !isEmpty(given.value))
      this.complain(given.line, '"with" gives the file\'s parameters by name: `with: { length: 3 m }`');
    const { settings, lines } = this.settings(without(entries, own, given), BESIDE_INCLUDE, ["with"]);
    const values = this.#texts(inside);
    return [{ include: own.value.text, values, settings, line: own.line, lines: { ...lines, ...linesOf(inside) } }];
  }

  #repeat(entries: readonly Entry[], own: Entry): DocumentEntry[] {
    const list = entryNamed(entries, "modules");
    if (!("text" in own.value) || !list || !("items" in list.value))
      return this.complain(own.line, "a repeat is written `- repeat: 5`, with a list of `modules:` indented alike");
    const { settings, lines } = this.settings(without(entries, own, list), Object.keys(REPEAT_SETTINGS));
    return [{ repeat: own.value.text, modules: this.entries(list.value.items), settings, line: own.line, lines }];
  }

  entries(items: readonly Tree[]): DocumentEntry[] {
    return items.flatMap((item) => {
      const { line } = item;
      if ("text" in item) return this.#module([{ key: item.text, line, value: { line, text: "" } }], line);
      const entries = "entries" in item ? item.entries : [];
      const include = entryNamed(entries, "include");
      if (include) return this.#include(entries, include);
      const repeat = entryNamed(entries, "repeat");
      return repeat ? this.#repeat(entries, repeat) : this.#module(entries, line);
    });
  }

  parameters({ value: all, line: start }: Entry): ParameterEntry[] {
    const example = "`Ei: { default: 5, unit: meV }`";
    if (!("entries" in all))
      return isEmpty(all) ? [] : this.complain(start, `parameters are given by name, without dashes: ${example}`);
    return all.entries.flatMap(({ key: name, value, line }): ParameterEntry[] => {
      if ("text" in value) return [{ name, default: value.text, line }];
      const { settings } = this.settings("entries" in value ? value.entries : [], OF_PARAMETER);
      if (Object.hasOwn(settings, "default")) return [{ name, default: settings.default, ...settings, line }];
      return this.complain(line, `the parameter ${quote(name)} needs a default, as in ${example}`);
    });
  }

  #columns({ value, line }: Entry): NamedMeasure[] {
    if (!("entries" in value))
      return this.complain(line, "columns are given by name: `columns: { gain: total(exit) / total(entrance) }`");
    const lines = linesOf(value.entries);
    return Object.entries(this.#texts(value.entries)).map(([name, expression]) => ({
      name,
      expression,
      written: { file: this.#file, line: lines[name] },
    }));
  }

  scan({ value, line }: Entry): ParameterScan {
    const entries = "entries" in value ? value.entries : [];
    const list = entryNamed(entries, "vary");
    const varied = list && "entries" in list.value ? list.value.entries : [];
    if (varied.length === 0)
      this.complain(line, "a scan names parameters and their values: `vary: { guide.m: [1, 2, 3] }`");
    const vary = varied.map(({ key, value: given, line: own }): Variation => {
      const items = "items" in given ? given.items : [given];
      if (!items.every((item) => "text" in item))
        this.complain(own, `${quote(key)} takes a list of values, or FROM:TO:STEP`);
      const values =
        "text" in given ? splitAtCommas(given.text) : items.flatMap((item) => ("text" in item ? item.text.trim() : []));
      return { parameter: key, values, written: { file: this.#file, line: own } };
    });
    const columns = entryNamed(entries, "columns");
    const rest = without(entries, list, columns);
    const { settings, lines } = this.settings(rest, Object.keys(SCAN_SETTINGS), ["vary", "columns"]);
    const sound = Object.entries(settings).flatMap(([key, text]) => {
      const parameter = SCAN_SETTINGS[key as keyof typeof SCAN_SETTINGS];
      const own = valueFromText(parameter, text);
      const why = whyBad(parameter, own);
      return why ? this.complain(lines[key], `${quote(key)} ${why}`) : [[key, own]];
    });
    return { vary, ...Object.fromEntries(sound), ...(columns && { columns: this.#columns(columns) }) };
  }
}

const hasWindowsLineEnds = ({ content }: SourceFile): boolean =>
  typeof content === "string" ? content.includes("\r\n") : content.includes(13) && content.includes(10);

/** Only a file that cannot be read at all is an InputError. Other mistakes are kept in the document's `errors`. */
export function readYamlDocument(source: SourceFile): InstrumentDocument {
  const file = source.name;
  const text = decodeText(source);
  if (text.length > MAX_YAML_CHARACTERS)
    throw new InputError(`a YAML instrument may be at most ${MAX_YAML_CHARACTERS / 2 ** 10} kB`, { file });
  const reader = new Reader(file);
  const tree = parseTree(text, file, (line, message) => reader.complain(line, message));
  const entries = "entries" in tree ? tree.entries : [];
  const sections = ["beamtime", "parameters", "modules", "scan", "optimise"];
  const [version, parameters, list, scan, optimise] = sections.map((name) => entryNamed(entries, name));
  if (!version)
    throw new InputError(`an instrument file starts with "beamtime: ${FORMAT_VERSION}"`, { file, line: tree.line });
  if (!("text" in version.value) || Number(version.value.text) !== FORMAT_VERSION)
    throw new InputError(`this Beamtime reads version ${FORMAT_VERSION} of the format; the file may need a newer one`, {
      file,
      line: version.line,
    });
  if (!list || !("items" in list.value))
    throw new InputError('"modules" must be a list', { file, line: list?.line ?? tree.line });
  return {
    file,
    text,
    ...(hasWindowsLineEnds(source) && { lineEnd: "\r\n" }),
    ...reader.settings(
      without(entries, version, parameters, list, scan, optimise),
      Object.keys(INSTRUMENT_SETTINGS),
      sections,
    ),
    parameters: parameters ? reader.parameters(parameters) : [],
    modules: reader.entries(list.value.items),
    ...(scan && { scan: reader.scan(scan) }),
    ...(optimise && { optimise: readOptimise(optimise, file, reader) }),
    errors: reader.errors,
  };
}
