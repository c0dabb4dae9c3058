/** Turns a McStas instrument file into our instrument. */
import { decodeText } from "../../../text/decode.ts";
import { distinctProblems, InputError, quote } from "../../../text/errors.ts";
import type {
  InstrumentDocument,
  InstrumentSource,
  Overrides,
  ResolvedInstrument,
  Scalar,
  Texts,
} from "../../document/document.ts";
import { KeptFiles } from "../../document/includes.ts";
import { findOtherTarget, withValue } from "../../document/paths.ts";
import { valueFromText } from "../../document/settings.ts";
import type { InputFiles } from "../../engine/input-files.ts";
import type { Instrument, ModuleUse } from "../../engine/instrument.ts";
import { whyBad } from "../../engine/values.ts";
import { assemble } from "./assemble.ts";
import { preferParameters } from "./hidden-variables.ts";
import { evaluateInstances } from "./instances.ts";
import { Interpreter } from "./interpreter.ts";
import { readLanguage, type InstrumentText, type ReadText } from "./language.ts";

export const isMcStasFile = (file: string, content: string): boolean =>
  /\.instr$/i.test(file) || (!/\.ya?ml$/i.test(file) && /^[ \t]*DEFINE[ \t]+INSTRUMENT\b/im.test(content));

/** Such a document is only its text, as its C has to run before anything is known of its modules. */
export const mcstasDocument = (file: string, text: string): InstrumentDocument => ({
  language: "mcstas",
  file,
  text,
  settings: {},
  parameters: [],
  modules: [],
});

/** The values that an editor has set beside the file's text, by the paths that `--set` gives them. */
export const valuesBeside = ({ settings, parameters }: InstrumentDocument): Texts => ({
  ...settings,
  ...Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.default])),
});

/** Each `--set` and each run of a series works the instrument out again, but need not parse it again. */
const parsed = new WeakMap<InstrumentDocument, { text: InstrumentText; included: readonly string[] }>();

function textOf(document: InstrumentDocument, read: ReadText): InstrumentText {
  const known = parsed.get(document);
  // Included files are asked for all the same, so that they are kept with the instrument.
  if (known?.included.every((name) => read(name) !== undefined)) return known.text;
  const included: string[] = [];
  const text = readLanguage(document.text ?? "", document.file, (name) => (included.push(name), read(name)));
  preferParameters(text);
  if (text.errors.length === 0) parsed.set(document, { text, included });
  return text;
}

/** Sorts the overrides by parameter, and lists the rest. C tells `l` from `L`, so the exact name counts first. */
function sortOverrides(
  overrides: Overrides,
  { parameters }: InstrumentText,
): [Map<string, Scalar>, [string, Scalar][]] {
  const given = new Map<string, Scalar>();
  const others: [string, Scalar][] = [];
  for (const [path, value] of Object.entries(overrides)) {
    const own =
      parameters.find(({ name }) => name === path) ??
      parameters.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    if (own) given.set(own.name, value);
    else others.push([path, value]);
  }
  return [given, others];
}

/** Applies a setting such as `gravity`, or a value of one of our modules, in our units. */
function withOverride(instrument: Instrument, path: string, given: Scalar, names: readonly string[]): Instrument {
  const { target, parameter } = findOtherTarget(instrument.modules, path, names);
  const value = typeof given === "string" ? valueFromText(parameter, given) : given;
  const why = whyBad(parameter, value);
  if (why) throw new InputError(`${quote(path)} ${why}`);
  return "index" in target ? withValue(instrument, target, value) : { ...instrument, [target.name]: value };
}

function withLog(modules: readonly ModuleUse[], index: number, lines: readonly string[]): readonly ModuleUse[] {
  const use = modules.at(index);
  if (!use?.mcstas) return modules;
  return modules.with(index, { ...use, mcstas: { ...use.mcstas, log: [...(use.mcstas.log ?? []), ...lines] } });
}

/** The complaints that do not depend on the values of variables. */
const WHATEVER_THE_VALUES = /supported|is not a declared|has no parameter|needs a value for|rays? cannot/;

function modulesOf(text: InstrumentText, interpreter: Interpreter, read: ReadText): readonly ModuleUse[] {
  if (!interpreter.initialise()) {
    // The variables have no values to go by. So of what is wrong with the components, only what is missing here counts.
    const known = interpreter.errors.length;
    assemble(evaluateInstances(text.instances, interpreter), interpreter, read);
    const found = interpreter.errors.splice(known);
    interpreter.errors.push(...found.filter(({ message }) => WHATEVER_THE_VALUES.test(message)));
    interpreter.warnings.length = 0;
    interpreter.finish(false);
    return [];
  }
  const modules = assemble(evaluateInstances(text.instances, interpreter), interpreter, read);
  const first = interpreter.machine.takeLog();
  interpreter.finish(interpreter.errors.length === 0);
  return withLog(withLog(modules, 0, first), -1, interpreter.machine.takeLog());
}

function workOut(
  { document, overrides, files: known }: Omit<InstrumentSource, "parameters">,
  others?: InputFiles,
): ResolvedInstrument {
  const files = new KeptFiles(known, others);
  const read: ReadText = (name) => {
    const file = files.read(name);
    return file && decodeText(file);
  };
  const text = textOf(document, read);
  const wanted = { ...valuesBeside(document), ...overrides };
  const [given, rest] = sortOverrides(wanted, text);
  const interpreter = new Interpreter(text, Number(wanted.seed) || 1);
  // Without a block that could not be read, the names that it declares would all be reported as well.
  if (text.errors.length > 0) interpreter.errors.push(...text.errors);
  const parameters = text.parameters.map((parameter) => interpreter.setParameter(parameter, given.get(parameter.name)));
  for (const { name, value } of parameters) interpreter.machine.print(`Param: ${name}=${value}\n`);
  const modules = modulesOf(text, interpreter, read);
  const names = parameters.map(({ name }) => name);
  const errors = interpreter.errors.filter(
    ({ message }) => text.errors.length === 0 || !/ is not (a )?(declared|defined)/.test(message),
  );
  let instrument: Instrument = { title: text.name, gravity: false, modules, scan: document.scan };
  for (const [path, value] of errors.length > 0 ? [] : rest) {
    try {
      instrument = withOverride(instrument, path, value, names);
    } catch (error) {
      // A document may hold a half-typed value, which is a mistake in it like any other.
      if (!(error instanceof InputError) || Object.hasOwn(overrides, path)) throw error;
      errors.push(...error.problems);
    }
  }
  return {
    ...instrument,
    modules: errors.length > 0 ? [] : instrument.modules,
    warnings: distinctProblems([...text.warnings, ...interpreter.warnings]),
    errors: distinctProblems(errors),
    source: { document, overrides, files: files.texts, parameters },
  };
}

/** Only a file whose outline cannot be followed is an InputError; all other mistakes are in `errors`, with no modules. */
export function resolveMcStas(source: Omit<InstrumentSource, "parameters">, others?: InputFiles): ResolvedInstrument {
  try {
    return workOut(source, others);
  } catch (error) {
    // Chains such as a + b + c + … are trees as deep as they are long, and may use up JavaScript's own stack.
    if (!(error instanceof RangeError && /stack/i.test(error.message))) throw error;
    throw new InputError("the C is nested too deeply to be read", { file: source.document.file });
  }
}
