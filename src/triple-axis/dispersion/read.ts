/** Reads a dispersion from its YAML file. All mistakes are told at once. */
import { aSourceFile } from "../../text/arguments.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { tryNumber } from "../../text/numbers.ts";
import { didYouMean } from "../../text/suggest.ts";
import { checkFormat, parseYamlFile, type YamlKind } from "../../text/yaml-file.ts";
import type { Entry, Tree } from "../../text/yaml-tree.ts";
import {
  BACKGROUND,
  BRANCH_KEYS,
  CENTRINGS,
  DISPERSION_FORMAT,
  DISPERSION_KEYS,
  PARAMETER_KEYS,
  SCALE,
} from "./description.ts";
import type { Branch, Dispersion, DispersionParameter, Formula } from "./description.ts";
import { compileFormula, RESERVED_NAMES, type FormulaRole } from "./formulas.ts";

export const MAX_DISPERSION_BYTES = 100_000;
const MAX_PARAMETERS = 50;
const MAX_BRANCHES = 20;

/** A value with the key that it stands under, and that key's line. */
type Member = Tree & { readonly key: string };

class Reader {
  readonly problems: Problem[] = [];
  private readonly file: string;
  private readonly used = new Set<string>();
  private parameters: DispersionParameter[] = [];

  constructor(file: string) {
    this.file = file;
  }

  complain(line: number, message: string): undefined {
    this.problems.push({ file: this.file, line, message });
  }

  /** The members of a mapping by their declared names, which may be written in any case. */
  members<Key extends string>(tree: Tree, keys: Record<Key, string>, owner: string): Partial<Record<Key, Member>> {
    const known = Object.keys(keys) as Key[];
    const members: Partial<Record<Key, Member>> = {};
    if (!("entries" in tree)) this.complain(tree.line, `${owner} must hold keys, out of ${known.join(", ")}`);
    for (const { key, line, value } of "entries" in tree ? tree.entries : []) {
      const name = known.find((own) => own.toLowerCase() === key.toLowerCase());
      const hint = (): string => didYouMean(key, known) || `; its keys are ${known.join(", ")}`;
      if (name) members[name] = { ...value, line, key: name };
      else this.complain(line, `${owner} has no key ${quote(key)}${hint()}`);
    }
    return members;
  }

  /** Reads a single value with `read`, which gives undefined unless the text is what is `wanted`. */
  private value<T>(member: Member | undefined, wanted: string, read: (text: string) => T | undefined): T | undefined {
    if (!member) return undefined;
    const text = "text" in member ? member.text.trim() : "";
    const value = text === "" ? undefined : read(text);
    return value ?? this.complain(member.line, `${member.key} must be ${wanted}${text && `, not ${quote(text)}`}`);
  }

  private text(member: Member | undefined): string | undefined {
    return this.value(member, "a text", (text) => text);
  }

  private number(member: Member | undefined): number | undefined {
    return this.value(member, "a number without a unit", tryNumber);
  }

  private toggle(member: Member | undefined): boolean | undefined {
    return this.value(member, "true or false", (text) =>
      /^(true|yes)$/i.test(text) ? true : /^(false|no)$/i.test(text) ? false : undefined,
    );
  }

  private formula(member: Member | undefined, role: FormulaRole): Formula | undefined {
    const formula = this.value(member, "an expression", (text) => ({ text, line: member?.line }));
    if (!formula) return undefined;
    const inputs = { values: [], sites: new Float64Array(), temperature: NaN, energy: NaN };
    try {
      const { uses } = compileFormula({ file: this.file, parameters: this.parameters }, role, formula, inputs);
      uses.forEach((name) => this.used.add(name));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push(...error.problems);
    }
    return formula;
  }

  private parameter({ key: name, line, value }: Entry): DispersionParameter {
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
      this.complain(line, `${quote(name)} cannot name a parameter; use letters, and after the first also digits`);
    if (RESERVED_NAMES.includes(name))
      this.complain(line, `${quote(name)} has a meaning of its own in expressions, so it cannot name a parameter`);
    if (!("entries" in value)) return { name, start: this.number({ ...value, line, key: name }) ?? NaN };
    const given = this.members(value, PARAMETER_KEYS, `the parameter ${name}`);
    if (!given.start) this.complain(line, `the parameter ${name} needs the key "start"`);
    const start = this.number(given.start) ?? NaN;
    const min = this.number(given.min);
    const max = this.number(given.max);
    if ((min ?? -Infinity) >= (max ?? Infinity)) this.complain(line, `the min of ${name} must be below its max`);
    else if (start < (min ?? start) || start > (max ?? start))
      this.complain(line, `${name} starts at ${start}, outside its bounds`);
    return { name, start, fixed: this.toggle(given.fixed), min, max };
  }

  private parameterEntries(member: Member | undefined): readonly Entry[] {
    if (!member || ("text" in member && member.text === "")) return [];
    if (!("entries" in member)) this.complain(member.line, 'parameters must hold names, such as "gap: 1.5"');
    else if (member.entries.length <= MAX_PARAMETERS) return member.entries;
    else this.complain(member.line, `there are more than the limit of ${MAX_PARAMETERS} parameters`);
    return [];
  }

  private branch(tree: Tree, index: number): Branch {
    const given = this.members(tree, BRANCH_KEYS, `branch ${index + 1}`);
    if (!given.energy) this.complain(tree.line, `branch ${index + 1} needs the key "energy"`);
    return {
      name: this.text(given.name),
      energy: this.formula(given.energy, "energy") ?? { text: "" },
      intensity: this.formula(given.intensity, "intensity"),
      width: this.formula(given.width, "width"),
      bose: this.toggle(given.bose),
    };
  }

  private branches(member: Tree): Branch[] {
    if (!("items" in member) || member.items.length === 0)
      this.complain(member.line, 'the dispersion needs "branches": a list, with a dash before each item');
    else if (member.items.length <= MAX_BRANCHES) return member.items.map((item, i) => this.branch(item, i));
    else this.complain(member.line, `there are more than the limit of ${MAX_BRANCHES} branches`);
    return [];
  }

  private zoneCentre(member: Member | undefined): Dispersion["zoneCentre"] {
    if (!member) return undefined;
    const indices =
      "items" in member ? member.items.map((item) => ("text" in item ? tryNumber(item.text) : undefined)) : [];
    const [h, k, l] = indices;
    if (indices.length === 3 && h !== undefined && k !== undefined && l !== undefined) return [h, k, l];
    return this.complain(member.line, "zoneCentre must be three numbers, such as [0.5, 0.5, 0]");
  }

  dispersion(tree: Tree): Dispersion {
    const given = this.members(tree, DISPERSION_KEYS, "the dispersion");
    const entries = this.parameterEntries(given.parameters);
    this.parameters = entries.map((entry) => this.parameter(entry));
    if (given.centring && given.zoneCentre)
      this.complain(given.zoneCentre.line, "zoneCentre and centring both say where q counts from; keep one");
    const dispersion = {
      file: this.file,
      title: this.text(given.title),
      parameters: this.parameters,
      branches: this.branches(given.branches ?? tree),
      background: this.formula(given.background, "background"),
      temperature: this.value(given.temperature, "a number of kelvin above 0", (text) =>
        (tryNumber(text) ?? 0) > 0 ? tryNumber(text) : undefined,
      ),
      centring: this.value(given.centring, `one of ${CENTRINGS.join(", ")}`, (text) =>
        CENTRINGS.find((own) => own === text.toUpperCase()),
      ),
      zoneCentre: this.zoneCentre(given.zoneCentre),
    };
    // After a mistake in an expression, it is not known what that one uses.
    if (this.problems.length > 0) return dispersion;
    for (const { key, line } of entries) {
      const isBuiltIn = key === SCALE || (key === BACKGROUND && !given.background);
      if (!isBuiltIn && !this.used.has(key)) this.complain(line, `no expression uses the parameter ${key}`);
      if (key === SCALE && this.used.has(key))
        this.complain(line, "scale multiplies every branch by itself, so leave it out of the expressions");
    }
    return dispersion;
  }
}

/** Tells a dispersion from the other kinds of YAML file. */
export const isDispersionText = (text: string): boolean => /^dispersion[ \t]*:/im.test(text);

const KIND: YamlKind = {
  name: "dispersion file",
  plural: "dispersions",
  maxBytes: MAX_DISPERSION_BYTES,
  format: DISPERSION_FORMAT,
};

/** Reads the YAML file that describes a dispersion. */
export function readDispersion(source: SourceFile): Dispersion {
  aSourceFile(source, "source");
  const file = source.name;
  const reader = new Reader(file);
  const complain = (line: number, message: string): void => reader.complain(line, message);
  const tree = parseYamlFile(source, KIND, complain);
  const { beamtime: version, dispersion: body } = reader.members(tree, { beamtime: "", dispersion: "" }, "the file");
  if (!body) throw new InputError('this is not a dispersion file, as it has no key "dispersion"', { file, line: 1 });
  checkFormat(version, KIND, file, complain);
  const dispersion = reader.dispersion(body);
  if (reader.problems.length > 0)
    throw new InputError(reader.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  return dispersion;
}
