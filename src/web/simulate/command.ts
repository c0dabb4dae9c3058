/** The command that repeats what is on screen. */
import type { InstrumentDocument } from "../../simulate/document/document.ts";
import { isSame } from "../../simulate/document/same.ts";
import { writeDocument } from "../../simulate/document/write.ts";
import { fileName } from "../../simulate/engine/input-files.ts";
import { valuesBeside } from "../../simulate/formats/mcstas/instrument.ts";
import { RUN_OPTIONS, SIMULATE_OPTIONS } from "../../simulate/run/options.ts";
import { readOptions, type Entries } from "../../text/options/index.ts";
import { commandLine, copiesOf, type Need, type ShownCommand } from "../command/command.ts";
import { nameOf, parentOf, within } from "../files/places.ts";
import type { Editor } from "./editor.ts";
import { goalFlags, scanFlags } from "./section-flags.ts";
import { entryIndexOf } from "./references.ts";
import type { InputFile } from "./threads/inputs.ts";
import { essenceOf, physicsOf, stemFor, withEntry } from "./work.ts";

/** The `--set` flags for the parameters' values. Undefined if a declaration has changed, which no flag can say. */
function parameterFlags(
  saved: InstrumentDocument,
  { work: { document }, instrument, resolve }: Editor,
): string[] | undefined {
  const changed = document.parameters.filter((own, i) => own.default !== saved.parameters[i]?.default);
  const overrides = Object.fromEntries(changed.map((own) => [own.name, own.default]));
  const byFlags = resolve({ ...document, parameters: saved.parameters }, overrides);
  if (!isSame(byFlags.source?.parameters, instrument.source?.parameters)) return undefined;
  return changed.map((own) => `--set=${own.name}=${own.default}`);
}

/** The flags that make the edited instrument of the saved one, if flags can. */
function flagsBetween(saved: InstrumentDocument, editor: Editor): string[] | undefined {
  const {
    work: { document },
    instrument,
  } = editor;
  const outline = (own: InstrumentDocument): string =>
    physicsOf({
      ...own,
      parameters: own.parameters.map(({ name }) => ({ name, default: "" })),
      settings: withEntry(own.settings, "seed", undefined),
      modules: own.modules.map((entry) => ("module" in entry ? { ...entry, values: {} } : entry)),
    });
  if (outline(saved) !== outline(document)) return undefined;
  const ofParameters = parameterFlags(saved, editor);
  if (!ofParameters) return undefined;
  const changes = document.modules.flatMap((entry, at) => {
    const before = saved.modules[at];
    if (!("module" in entry && "module" in before)) return [];
    const index = instrument.modules.findIndex((use) => entryIndexOf(use) === at);
    const number = instrument.modules[index]?.position ?? index + 1;
    return Object.keys({ ...before.values, ...entry.values })
      .filter((name) => essenceOf(before.values[name]) !== essenceOf(entry.values[name]))
      .map((name) => ({ path: `${number}.${name}`, value: entry.values[name] }));
  });
  if (changes.some(({ value }) => typeof value !== "string")) return undefined;
  const flags = [...ofParameters, ...changes.map(({ path, value }) => `--set=${path}=${String(value)}`)];
  const { seed = "1" } = document.settings;
  if (seed === (saved.settings.seed ?? "1")) return flags;
  return /^\d+$/.test(seed) ? [...flags, `--seed=${seed}`] : undefined;
}

const flagsOfMcStas = (document: InstrumentDocument): string[] =>
  Object.entries(valuesBeside(document)).map(([path, value]) => `--set=${path}=${value}`);

/** The path from the instrument's folder at which the command looks for an input file of this name. */
export const pathBeside = (name: string): string => (/^([/\\]|\w:)|\.\.|\\/.test(name) ? fileName(name) : name);

/** The command looks for input files beside the instrument, so those that lie elsewhere are copied there. */
export function inputsBeside(instrumentPath: string, inputs: readonly InputFile[]): Need[] {
  const folder = parentOf({ place: "folder", path: instrumentPath });
  return inputs.flatMap(({ name, location }) => {
    const isThere = location.place === "folder" && location.path === within(folder, name).path;
    return isThere ? [] : [{ path: within(folder, pathBeside(name)).path, from: location }];
  });
}

const { trajectories, threads, timeLimit, plots, formats } = RUN_OPTIONS;

/** The options of the run's form that each command takes. A run's precision is not that of a search. */
const OPTIONS = {
  simulate: SIMULATE_OPTIONS,
  series: RUN_OPTIONS,
  optimise: { trajectories, threads, timeLimit, plots, formats },
};

export type Verb = keyof typeof OPTIONS;

interface Circumstances {
  readonly verb: Verb;
  readonly inputs: readonly InputFile[];
  /** Whether the instrument's file still holds what was read from it. */
  readonly isFileCurrent: boolean;
}

export function simulateCommand(
  editor: Editor,
  entries: Entries,
  { verb, inputs, isFileCurrent }: Circumstances,
): ShownCommand {
  const { file, document } = editor.work;
  const { flags, failure } = readOptions(OPTIONS[verb], entries);
  if (failure) return { failure };
  if (verb === "series" && !document.scan) return { failure: "Nothing is varied yet." };
  if (verb === "optimise" && !document.optimise?.free.length) return { failure: "Nothing is free yet." };

  const section =
    verb === "series"
      ? scanFlags(file?.document.scan, document.scan)
      : verb === "optimise"
        ? goalFlags(file?.document.optimise, document.optimise)
        : [];
  const isMcStas = document.language === "mcstas";
  if (isMcStas && !section)
    return { failure: "A McStas file needs flags for this form, and they cannot say it. Fill in every field." };
  const edits = file && isFileCurrent && (isMcStas ? flagsOfMcStas(document) : flagsBetween(file.document, editor));
  if (file && edits && section)
    return {
      line: commandLine(verb, nameOf(file), ...edits, ...section, ...flags),
      needs: [...copiesOf([{ place: file.place, path: file.path }]), ...inputsBeside(nameOf(file), inputs)],
    };
  // The edited instrument gets a name of its own, so that saving it for the command leaves the user's file alone.
  const name = file ? `${stemFor(editor.work)}-edited.${isMcStas ? "instr" : "yaml"}` : "instrument.yaml";
  const path = file?.place === "folder" ? within(parentOf(file), name).path : name;
  const notInFile = isMcStas ? [...flagsOfMcStas(document), ...(section ?? [])] : [];
  return {
    line: commandLine(verb, nameOf({ place: "folder", path }), ...notInFile, ...flags),
    needs: [{ path, text: writeDocument(document) }, ...inputsBeside(path, inputs)],
  };
}
