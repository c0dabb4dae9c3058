/** Writes the best instrument as a file: the user's own, with its comments, in which only the values have changed. */
import { InputError } from "../../text/errors.ts";
import type { DocumentEntry, InstrumentDocument, Overrides, ResolvedInstrument } from "../document/document.ts";
import { documentOf } from "../document/from-instrument.ts";
import { attempt } from "../document/lazy.ts";
import { findTarget, type ModuleTarget } from "../document/paths.ts";
import { resolveSource } from "../document/resolve.ts";
import { isSame } from "../document/same.ts";
import { unitOf } from "../document/settings.ts";
import { writeDocument } from "../document/write.ts";
import type { InputFiles } from "../engine/input-files.ts";
import { readDocument } from "../formats/instrument.ts";
import { instrumentText } from "../formats/native/yaml.ts";
import { anOptimisationResult } from "../run/arguments.ts";
import { instrumentAt, overridesAt, quantityText } from "./optimisation.ts";
import type { OptimisationResult } from "./result.ts";

/** The file that an instrument came from, and what was set in it. An instrument with a `source` knows this itself. */
export interface Original {
  readonly document: InstrumentDocument;
  readonly overrides: Overrides;
}

export interface BestFile {
  readonly extension: "yaml" | "instr";
  readonly text: string;
  /** Present if the values could not be put into the user's own text. */
  readonly warning?: string;
}

function withModuleValue(entry: DocumentEntry, target: ModuleTarget, text: string): DocumentEntry {
  if (!("module" in entry)) return entry;
  const { settings, values } = entry;
  if (target.kind === "module setting") return { ...entry, settings: { ...settings, [target.name]: text } };
  if (target.kind === "place") {
    const vector = (settings[target.name] ?? ["0", "0", "0"]).with(target.axis, text);
    return { ...entry, settings: { ...settings, [target.name]: vector } };
  }
  const { name, cell } = target;
  const rows = values[name];
  const value =
    cell && typeof rows === "object" ? rows.with(cell.row, { ...rows[cell.row], [cell.column]: text }) : text;
  return { ...entry, values: { ...values, [name]: value } };
}

/** A value within an include or a repeat has no place of its own in the document, which then stays as it is. */
export function withOverride(
  document: InstrumentDocument,
  instrument: ResolvedInstrument,
  [path, value]: [string, Overrides[string]],
): InstrumentDocument {
  const { target, parameter } = findTarget(instrument, path);
  const text = typeof value === "number" ? quantityText(value, unitOf(parameter) ?? "") : String(value);
  if (target.kind === "setting") return { ...document, settings: { ...document.settings, [target.name]: text } };
  if (target.kind === "parameter") {
    const [owner, inner] = target.name.split(".");
    const parameters = document.parameters.map((own) =>
      own.name === target.name ? { ...own, default: own.unit === undefined ? text : String(value) } : own,
    );
    const modules = document.modules.map((entry) =>
      inner && "include" in entry && entry.settings.name === owner
        ? { ...entry, values: { ...entry.values, [inner]: text } }
        : entry,
    );
    return { ...document, parameters, modules };
  }
  const at = instrument.modules[target.index].written?.entry?.[0] ?? target.index;
  return { ...document, modules: document.modules.with(at, withModuleValue(document.modules[at], target, text)) };
}

/** Replaces the defaults in the list of parameters that follows DEFINE INSTRUMENT. */
function withMcStasDefaults(text: string, overrides: Overrides): string {
  return text.replace(/^\s*DEFINE\s+INSTRUMENT\s+\w+\s*\((?:\/\*[^]*?\*\/|\/\/.*|"[^"]*"|[^)])*/im, (head) =>
    head.replace(/(?<=\b(\w+)\s*=\s*)[-+.\w]+/g, (old, name: string) =>
      Object.hasOwn(overrides, name) ? String(overrides[name]) : old,
    ),
  );
}

const physicsOf = ({ modules, source }: ResolvedInstrument): unknown => [
  modules.map(({ written, mcstas, ...use }) => use),
  source?.parameters.map(({ value }) => value) ?? [],
];

/** The edited text is read back, and used only if it gives the very instrument that was checked. */
export function bestFile(result: OptimisationResult, given?: Original, files?: InputFiles): BestFile {
  const { optimisation, parameters } = result;
  const values = parameters.flatMap(({ best }) => best ?? []);
  if (values.length === 0) throw new InputError("the optimisation has found no good point");
  const best = instrumentAt(optimisation, values, files);
  const original = optimisation.instrument.source ?? given;
  const extension = original?.document.language === "mcstas" ? "instr" : "yaml";
  if (!original || original.document.text === undefined) return { extension, text: writeDocument(documentOf(best)) };

  const { document } = original;
  const changes = [...Object.entries(original.overrides), ...Object.entries(overridesAt(optimisation, values))];
  const givesBest = (content: string): boolean => {
    const read = readDocument({ name: document.file ?? "", content });
    const source = { document: read, overrides: {}, files: best.source?.files ?? {} };
    return isSame(physicsOf(resolveSource(source, files)), physicsOf(best));
  };
  // Without starts, another optimisation of this file goes on from the best values.
  const { section } = optimisation;
  const optimise = { ...section, free: section.free.map(({ start, ...bounds }) => bounds) };
  const edited = attempt(() => {
    const text =
      extension === "instr"
        ? withMcStasDefaults(document.text ?? "", Object.fromEntries(changes))
        : writeDocument({ ...changes.reduce((own, change) => withOverride(own, best, change), document), optimise });
    return givesBest(text) ? text : undefined;
  }).value;
  if (edited !== undefined) return { extension, text: edited };

  if (extension === "instr")
    return { extension, text: instrumentText(best), warning: "its first lines list the values to give with --set" };
  const comments = (document.text?.match(/(?<=^|\s)#.*/gm) ?? []).map((comment) => `${comment}\n`).join("");
  return {
    extension,
    text: comments + writeDocument(documentOf(best)),
    warning: "it has plain values and all comments at the top, as a value within an include or a repeat has changed",
  };
}

/** The text of the instrument with the best values. That of an instrument with parameters keeps its comments. */
export function writeBestInstrument(result: OptimisationResult): string {
  anOptimisationResult(result, "result");
  return bestFile(result).text;
}
