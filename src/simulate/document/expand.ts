/** Unrolls includes and repeats into one list of modules, whose values are still as typed. */
import { InputError, quote, type Place, type Problem } from "../../text/errors.ts";
import { constantTerm } from "../../text/expression/term.ts";
import { groupDigits } from "../../text/format.ts";
import { didYouMean } from "../../text/suggest.ts";
import { MAX_MODULES } from "../engine/beamline.ts";
import { fileName } from "../engine/input-files.ts";
import type { ScalarParameter } from "../engine/parameters.ts";
import { whyBad } from "../engine/values.ts";
import type { DocumentEntry, IncludeEntry, InstrumentDocument, ModuleEntry, Overrides } from "./document.ts";
import type { RepeatEntry, Scalar } from "./document.ts";
import { evaluate } from "./evaluate.ts";
import { pathInside, type KeptFiles } from "./includes.ts";
import { attempt, type Dependencies } from "./lazy.ts";
import { qualified, type Named, type Namespace, type Surroundings, type Written } from "./namespace.ts";
import { InstrumentParameter, whyBadName, type GivenValue } from "./parameters.ts";
import { MODULE_SETTINGS, REPEAT_COUNT, REPEAT_SETTINGS } from "./settings.ts";

export const MAX_NESTING = 10;
/** Rounds of repeats, includes and parameters, all together. */
export const MAX_EXPANSION_STEPS = 10_000;
/** Of all values as typed, once includes and repeats are unrolled. */
export const MAX_EXPANDED_CHARACTERS = 2 ** 21;

/** Where an entry stands. */
interface Site {
  readonly namespace: Namespace;
  /** Its indices in the instrument's own document; all that an include holds has those of the include. */
  readonly path: readonly number[];
  /** The files that lead to it, from the instrument's own on. */
  readonly files: readonly string[];
  /** The `disabled` of each include and repeat around it. */
  readonly switches: readonly Written[];
  readonly depth: number;
}

/** One module of the unrolled list. */
export interface Instance extends Pick<Site, "namespace" | "path" | "switches"> {
  readonly entry: ModuleEntry;
  readonly name?: string;
  readonly position?: number;
}

export interface ExpansionOptions {
  readonly overrides: Overrides;
  readonly files: KeptFiles;
  readonly dependencies: Dependencies;
  readonly surroundings: Surroundings;
}

/** Past a limit, nothing more is unrolled. */
class LimitReached extends InputError {}

export class Expansion {
  readonly root: Namespace;
  readonly instances: Instance[] = [];
  /** By their paths in lower case. */
  readonly parameters = new Map<string, InstrumentParameter>();
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** Whether there was any include or repeat. */
  hasParts = false;
  readonly #options: ExpansionOptions;
  readonly #overrides: ReadonlyMap<string, Scalar>;
  readonly #prefixes = new Set<string>();
  #steps = 0;
  #characters = 0;

  constructor(document: InstrumentDocument, options: ExpansionOptions) {
    this.#options = options;
    this.#overrides = new Map(Object.entries(options.overrides).map(([path, value]) => [path.toLowerCase(), value]));
    const { file } = document;
    const variables = new Map<string, () => Named>();
    this.root = { surroundings: options.surroundings, variables, file, folder: "", prefix: "", suffix: "" };
    const site = { namespace: this.root, path: [], files: [fileName(file ?? "")], switches: [], depth: 0 };
    try {
      this.#declare(document, this.root, variables, new Map());
      this.#entries(document.modules, site);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.errors.push(...error.problems);
      this.instances.length = 0;
      this.parameters.clear();
    }
  }

  #spend(place: Place, steps: number, written: unknown): void {
    this.#steps += steps;
    this.#characters += JSON.stringify(written).length;
    const refuse = (limit: number, what: string): never => {
      throw new LimitReached(`here the instrument grows past the limit of ${groupDigits(limit)} ${what}`, place);
    };
    if (this.#steps > MAX_EXPANSION_STEPS) refuse(MAX_EXPANSION_STEPS, "parameters, includes and rounds of repeats");
    if (this.hasParts && this.instances.length > MAX_MODULES) refuse(MAX_MODULES, "modules");
    if (this.hasParts && this.#characters > MAX_EXPANDED_CHARACTERS) refuse(MAX_EXPANDED_CHARACTERS, "characters");
  }

  #declare(
    { parameters, errors = [] }: InstrumentDocument,
    namespace: Namespace,
    variables: Map<string, () => Named>,
    given: ReadonlyMap<string, GivenValue>,
  ): void {
    this.errors.push(...errors);
    for (const entry of parameters) {
      const place = { file: namespace.file, line: entry.line };
      this.#spend(place, 1, entry);
      const key = (namespace.prefix + entry.name).toLowerCase();
      if (this.parameters.has(key)) this.errors.push({ ...place, message: `${quote(entry.name)} is given twice` });
      const override = this.#overrides.get(key);
      const value = override === undefined ? given.get(entry.name) : { text: String(override), namespace: this.root };
      const parameter = new InstrumentParameter(entry, namespace, this.#options.dependencies, value);
      this.parameters.set(key, parameter);
      variables.set(entry.name, () => parameter.named());
    }
  }

  #entries(entries: readonly DocumentEntry[], outer: Site): void {
    entries.forEach((entry, index) => {
      const site = outer.files.length > 1 ? outer : { ...outer, path: [...outer.path, index] };
      if ("module" in entry) return this.#module(entry, site);
      this.hasParts = true;
      const { namespace, switches, depth } = site;
      const place = { file: namespace.file, line: entry.line };
      this.#spend(place, 1, entry.settings);
      if (depth >= MAX_NESTING)
        throw new LimitReached(`includes and repeats are nested deeper than the limit of ${MAX_NESTING}`, place);
      const { disabled } = entry.settings;
      const isSound = this.#setting("disabled", MODULE_SETTINGS.disabled, disabled, entry, namespace) !== undefined;
      const own = disabled !== undefined && isSound ? [{ text: disabled, namespace }] : [];
      const inner = { ...site, switches: [...switches, ...own], depth: depth + 1 };
      if ("repeat" in entry) this.#repeat(entry, inner);
      else this.#include(entry, inner);
    });
  }

  /** A value that shapes the list of modules, and so is needed at once. Undefined if it is absent or wrong. */
  #setting(
    key: string,
    parameter: ScalarParameter,
    text: string | undefined,
    entry: DocumentEntry,
    namespace: Namespace,
  ): Scalar | undefined {
    if (text === undefined) return undefined;
    const { value, cause } = attempt(() => evaluate(parameter, { text, namespace }));
    const why = cause ? `is ${quote(text)}, but ${cause}` : whyBad(parameter, value);
    if (!why) return value;
    this.errors.push({ file: namespace.file, line: entry.lines?.[key] ?? entry.line, message: `${quote(key)} ${why}` });
    return undefined;
  }

  /** A name that has the counter in it already needs no suffix. */
  #nameOf(entry: DocumentEntry, namespace: Namespace): string | undefined {
    const typed = entry.settings.name;
    const name = this.#setting("name", MODULE_SETTINGS.name, typed, entry, namespace);
    if (name === undefined) return undefined;
    return name === typed ? qualified(namespace, name) : namespace.prefix + String(name);
  }

  #module(entry: ModuleEntry, { namespace, path, switches, depth }: Site, name = this.#nameOf(entry, namespace)): void {
    const place = { file: namespace.file, line: entry.line };
    const typed = entry.settings.position;
    if (depth > 0 && typed !== undefined)
      this.errors.push({ ...place, message: "modules in includes and repeats are numbered in turn; remove position" });
    const position = this.#setting("position", MODULE_SETTINGS.position, depth ? undefined : typed, entry, namespace);
    this.instances.push({ entry, namespace, path, switches, name, position: position as number | undefined });
    this.#spend(place, 0, [entry.values, entry.settings]);
  }

  #repeat(entry: RepeatEntry, site: Site): void {
    const outer = site.namespace;
    const place = { file: outer.file, line: entry.line };
    const count = this.#setting("repeat", REPEAT_COUNT, entry.repeat, entry, outer) ?? 0;
    const { index = REPEAT_SETTINGS.index.default } = entry.settings;
    const why = outer.variables.has(index) ? 'is in use already; give this repeat another "index"' : whyBadName(index);
    if (why) return void this.errors.push({ ...place, message: `the counter ${quote(index)} ${why}` });
    for (let round = 1; round <= Number(count); round++) {
      this.#spend(place, 1, [...outer.variables.keys()]);
      const variables = new Map(outer.variables).set(index, () => ({ term: constantTerm(round) }));
      const namespace = { ...outer, parent: outer, variables, suffix: `${outer.suffix}_${round}` };
      this.#entries(entry.modules, { ...site, namespace });
    }
  }

  #open(entry: IncludeEntry, { namespace, files }: Site): { path: string; document: InstrumentDocument } | undefined {
    const typed = this.#setting("include", { kind: "input-file" }, entry.include, entry, namespace);
    if (typed === undefined) return undefined;
    try {
      const path = pathInside(String(typed));
      if (files.includes(path)) throw new InputError(`the includes form a circle: ${[...files, path].join(" → ")}`);
      return { path, document: this.#options.files.include(path, this.root.file) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const here = ({ message }: Problem): Problem => ({
        file: namespace.file,
        line: entry.line,
        message: `${quote(entry.include)} cannot be included: ${message}`,
      });
      this.errors.push(...error.problems.map((problem) => (problem.line ? problem : here(problem))));
      return undefined;
    }
  }

  /** What an include gives to the parameters of its file. */
  #argumentsOf(entry: IncludeEntry, document: InstrumentDocument, namespace: Namespace): Map<string, GivenValue> {
    const names = document.parameters.map(({ name }) => name);
    const given = new Map<string, GivenValue>();
    for (const [key, text] of Object.entries(entry.values)) {
      const name = names.find((own) => own.toLowerCase() === key.toLowerCase());
      const line = entry.lines?.[key] ?? entry.line;
      const message = `${quote(entry.include)} has no parameter ${quote(key)}`;
      if (name) given.set(name, { text, namespace, line });
      else this.errors.push({ file: namespace.file, line, message: message + didYouMean(key, names) });
    }
    return given;
  }

  #include(entry: IncludeEntry, site: Site): void {
    const outer = site.namespace;
    const place = { file: outer.file, line: entry.line };
    this.#spend(place, 0, entry.values);
    const { path, document } = this.#open(entry, site) ?? {};
    if (path === undefined || !document) return;
    const name = this.#nameOf(entry, outer) ?? qualified(outer, fileName(path).replace(/\..*/, ""));
    if (this.#prefixes.has(name.toLowerCase()))
      return void this.errors.push({ ...place, message: `two includes are called ${quote(name)}; give each a name` });
    this.#prefixes.add(name.toLowerCase());

    const { title, description, ...settings } = document.settings;
    const unused = [...Object.keys(settings), ...(["scan", "optimise"] as const).filter((key) => document[key])];
    if (unused.length > 0)
      this.warnings.push({ ...place, message: `in an included file these have no effect: ${unused.join(", ")}` });
    // A placed include starts with an arm at that place, which has the include's name.
    const { name: _name, disabled, ...placement } = entry.settings;
    const arm = { module: "arm", values: {}, settings: placement, line: entry.line, lines: entry.lines };
    if (Object.values(placement).some((own) => own !== undefined)) this.#module(arm, site, name);

    const variables = new Map<string, () => Named>();
    const folder = path.slice(0, path.length - fileName(path).length);
    const namespace = {
      ...outer,
      parent: outer,
      variables,
      file: document.file,
      folder,
      prefix: `${name}.`,
      suffix: "",
    };
    this.#declare(document, namespace, variables, this.#argumentsOf(entry, document, outer));
    this.#entries(document.modules, { ...site, namespace, files: [...site.files, path] });
  }
}
