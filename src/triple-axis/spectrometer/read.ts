/** Reads a spectrometer from its YAML file, or from the entries of a form. All mistakes are told at once. */
import { aSourceFile } from "../../text/arguments.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { didYouMean } from "../../text/suggest.ts";
import { checkFormat, parseYamlFile, type YamlKind } from "../../text/yaml-file.ts";
import type { Tree } from "../../text/yaml-tree.ts";
import { conflictsIn } from "./conflicts.ts";
import { CRYSTALS } from "./crystals.ts";
import type { BraggCrystal, SpectrometerEntries, SpectrometerFile } from "./description.ts";
import type { Key } from "./key-kinds.ts";
import { SPECTROMETER_FORMAT, SPECTROMETER_KEYS, SPECTROMETER_PARTS, type Keys, type Part } from "./keys.ts";

/** A real file has a few thousand characters. */
export const MAX_SPECTROMETER_BYTES = 100_000;
/** The most filters, and the most dark angles. */
const MAX_LIST_ITEMS = 100;

type Values = Record<string, unknown>;

const isBlank = (tree: Tree): boolean => "text" in tree && tree.text.trim() === "";

/** Walks a tree along the declaration, and collects what is wrong with it. */
class Reader {
  readonly problems: Problem[] = [];
  /** The line of each key by its path, for mistakes that show only at the end. */
  private readonly lines = new Map<string, number>();
  private readonly file: string | undefined;

  constructor(file?: string) {
    this.file = file;
  }

  /** The entries of a form have no lines, and give 0. */
  complain(line: number | undefined, message: string): undefined {
    this.problems.push({ file: this.file, line: line || undefined, message });
  }

  /** The members of a mapping by their declared names, which may be written in any case. */
  membersOf(tree: Tree, known: readonly string[], owner: string): Map<string, Tree> | undefined {
    if (!("entries" in tree)) return this.complain(tree.line, `${owner} must hold keys, such as "${known[0]}: …"`);
    const members = new Map<string, Tree>();
    for (const { key, line, value } of tree.entries) {
      const name = known.find((own) => own.toLowerCase() === key.toLowerCase());
      const hint = (): string => didYouMean(key, known) || `; its keys are ${known.join(", ")}`;
      if (name === undefined) this.complain(line, `${owner} has no key ${quote(key)}${hint()}`);
      else members.set(name, { ...value, line });
    }
    return members;
  }

  private value(tree: Tree, key: Key, path: string): unknown {
    const pieces = "items" in tree && key.takesList ? tree.items : [tree];
    if (!pieces.every((piece) => "text" in piece))
      return this.complain(tree.line, `${path} must be ${key.takesList ? "a list of values" : "a single value"}`);
    const text = pieces.map((piece) => piece.text.trim()).join(", ");
    if (text === "") return this.complain(tree.line, `${path} has no value`);
    try {
      return key.read(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.complain(tree.line, `${path} is ${quote(text)}, but ${error.message.replace(/^It/, "it")}`);
    }
  }

  private part(tree: Tree, { keys, isList }: Part, path: string): unknown {
    if (!isList) return this.mapping(tree, keys, {}, path);
    if (isBlank(tree)) return [];
    if (!("items" in tree)) return this.complain(tree.line, `${path} must be a list, with a dash before each item`);
    if (tree.items.length > MAX_LIST_ITEMS)
      return this.complain(tree.line, `${path} has more than the limit of ${MAX_LIST_ITEMS} items`);
    return tree.items.map((item, i) => this.mapping(item, keys, {}, `${path}.${i + 1}`));
  }

  private mapping(tree: Tree, keys: Keys, parts: Readonly<Record<string, Part>>, path?: string): Values {
    const owner = path ?? "spectrometer";
    const declared = { ...keys, ...parts };
    const members = this.membersOf(tree, Object.keys(declared), owner);
    const values: Values = {};
    for (const [name, { isRequired }] of Object.entries(declared)) {
      const member = members?.get(name);
      if (members && !member && isRequired) this.complain(tree.line, `${owner} needs the key "${name}"`);
      if (!member) continue;
      const own = path === undefined ? name : `${path}.${name}`;
      this.lines.set(own, member.line);
      values[name] = name in keys ? this.value(member, keys[name], own) : this.part(member, parts[name], own);
    }
    return values;
  }

  stopOnProblems(): void {
    if (this.problems.length > 0) throw new InputError(this.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }

  spectrometer(tree: Tree): SpectrometerFile {
    // The declaration gives each value the type that `SpectrometerFile` states.
    const given = this.mapping(tree, SPECTROMETER_KEYS, SPECTROMETER_PARTS) as unknown as SpectrometerFile;
    this.stopOnProblems();
    const spectrometer = {
      ...given,
      monochromator: withSpacing(given.monochromator),
      analyser: withSpacing(given.analyser),
    };
    for (const { path, cause } of conflictsIn(spectrometer)) this.complain(this.lines.get(path), `${path} ${cause}`);
    this.stopOnProblems();
    return this.file === undefined ? spectrometer : { file: this.file, ...spectrometer };
  }
}

/** A named crystal has its tabulated spacing, unless the file gives one. */
const withSpacing = (given: BraggCrystal): BraggCrystal =>
  given.crystal === undefined ? given : { ...given, dSpacing: given.dSpacing ?? CRYSTALS[given.crystal].dSpacing };

/** Tells a spectrometer file from an instrument to simulate, which is YAML too. */
export const isSpectrometerText = (text: string): boolean => /^spectrometer[ \t]*:/im.test(text);

const KIND: YamlKind = {
  name: "spectrometer file",
  plural: "spectrometer files",
  maxBytes: MAX_SPECTROMETER_BYTES,
  format: SPECTROMETER_FORMAT,
};

/** Reads the YAML file that describes a triple-axis spectrometer. */
export function readSpectrometer(source: SourceFile): SpectrometerFile {
  aSourceFile(source, "source");
  const file = source.name;
  const reader = new Reader(file);
  const complain = (line: number, message: string): void => reader.complain(line, message);
  const tree = parseYamlFile(source, KIND, complain);
  const isSpectrometer = "entries" in tree && tree.entries.some(({ key }) => key.toLowerCase() === "spectrometer");
  const members = isSpectrometer ? reader.membersOf(tree, ["beamtime", "spectrometer"], "the file") : undefined;
  const body = members?.get("spectrometer");
  if (!body)
    throw new InputError('this is not a spectrometer file, as it has no key "spectrometer"', { file, line: 1 });
  const version = members?.get("beamtime");
  checkFormat(version, KIND, file, complain);
  return reader.spectrometer(body);
}

/** A tree of what is entered. Blank fields are left out, and so are parts that have nothing else. */
function treeOf(entered: SpectrometerEntries | SpectrometerEntries[string] = ""): Tree {
  if (typeof entered === "string") return { line: 0, text: entered };
  if (Array.isArray(entered)) return { line: 0, items: entered.map(treeOf) };
  const entries = Object.entries(entered as SpectrometerEntries)
    .map(([key, value]) => ({ key, line: 0, value: treeOf(value) }))
    .filter(({ value }) => ("entries" in value ? value.entries.length > 0 : !isBlank(value)));
  return { line: 0, entries };
}

/** Reads a form's entries by the same rules as a file. Each message starts with the path of its key. */
export const spectrometerFromEntries = (entries: SpectrometerEntries): SpectrometerFile =>
  new Reader().spectrometer(treeOf(entries));
