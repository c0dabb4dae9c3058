/** Works a document out into the plain instrument that the engine builds. */
import { optional } from "../../text/arguments.ts";
import { distinctProblems, quote, type Problem } from "../../text/errors.ts";
import { MAX_MODULES } from "../engine/beamline.ts";
import type { InputFiles } from "../engine/input-files.ts";
import type { ModuleUse } from "../engine/instrument.ts";
import type { ScalarParameter } from "../engine/parameters.ts";
import { whyBad } from "../engine/values.ts";
import { resolveMcStas } from "../formats/mcstas/instrument.ts";
import { aDocument, someInputFiles, someOverrides } from "./arguments.ts";
import type { InstrumentDocument, InstrumentSource, Overrides, ResolvedInstrument, Scalar } from "./document.ts";
import { evaluate } from "./evaluate.ts";
import { Expansion } from "./expand.ts";
import { KeptFiles } from "./includes.ts";
import { Layout } from "./layout.ts";
import { attempt, Dependencies } from "./lazy.ts";
import type { Namespace } from "./namespace.ts";
import { findOtherTarget } from "./paths.ts";
import { PendingModule } from "./pending-module.ts";
import { References } from "./references.ts";
import { INSTRUMENT_SETTINGS } from "./settings.ts";

/** Where each source's files came from. Other values may need other files, while those are still within reach. */
const origins = new WeakMap<InstrumentSource, InputFiles>();
export const originOf = (source: InstrumentSource): InputFiles | undefined => origins.get(source);

/** Puts the overrides that name no parameter into their modules, and gives those that are settings of the whole. */
function applyOverrides(
  overrides: Overrides,
  modules: readonly PendingModule[],
  { root, parameters, errors }: Expansion,
): Record<string, string> {
  const settings: Record<string, string> = {};
  const outlines = modules.map(({ outline }) => outline);
  const names = [...parameters.values()].map(({ name }) => name);
  for (const [path, value] of Object.entries(overrides)) {
    if (parameters.has(path.toLowerCase())) continue;
    const { value: found, cause } = attempt(() => findOtherTarget(outlines, path, names));
    if (!found) errors.push({ message: cause });
    else if (!("index" in found.target)) settings[found.target.name] = String(value);
    else modules[found.target.index].set(found.target, { text: String(value), namespace: root });
  }
  return settings;
}

function resolveSettings(
  { settings, lines, file }: InstrumentDocument,
  namespace: Namespace,
  errors: Problem[],
): Record<string, Scalar> {
  const declared: Readonly<Record<string, ScalarParameter | undefined>> = INSTRUMENT_SETTINGS;
  const sound = Object.entries(settings).flatMap(([key, text]): [string, Scalar][] => {
    const parameter = declared[key];
    // A description is prose, in which a dollar sign is just that.
    const { value, cause } = attempt(() => (key === "description" ? text : evaluate(parameter, { text, namespace })));
    const why = cause ? `is ${quote(text)}, but ${cause}` : parameter ? whyBad(parameter, value) : "is not known here";
    if (why) errors.push({ file, line: lines?.[key], message: `${quote(key)} ${why}` });
    return why || value === undefined ? [] : [[key, value]];
  });
  return Object.fromEntries(sound);
}

/** As `resolve`, with the files that a source has kept, and `others` for any more. */
export function resolveSource(
  { document, overrides, files: known }: Omit<InstrumentSource, "parameters">,
  others: InputFiles | undefined,
): ResolvedInstrument {
  if (document.language === "mcstas") {
    const instrument = resolveMcStas({ document, overrides, files: known }, others);
    if (others && instrument.source) origins.set(instrument.source, others);
    return instrument;
  }
  const { file, scan, optimise, imported } = document;
  const files = new KeptFiles(known, others);
  const dependencies = new Dependencies();
  const references = new References();
  const expansion = new Expansion(document, { overrides, files, dependencies, surroundings: references });
  const { instances, root, errors } = expansion;
  // The engine refuses so many modules by their number, so their values need not be worked out.
  if (instances.length > MAX_MODULES)
    return { modules: instances.map(({ entry }) => ({ module: entry.module, parameters: {}, written: { file } })) };

  const pending = instances.map((instance, index) => new PendingModule(instance, index, dependencies));
  const changed = applyOverrides(overrides, pending, expansion);
  references.open({
    modules: pending,
    outlines: pending.map(({ outline }) => outline),
    parameters: expansion.parameters,
    layout: new Layout(pending, files, dependencies),
  });

  const parameters = [...expansion.parameters.values()].map((own) => {
    const { parameter, problem } = own.resolve();
    if (problem) errors.push(problem);
    return parameter;
  });
  const settings = resolveSettings({ ...document, settings: { ...document.settings, ...changed } }, root, errors);
  const modules = pending.map((module): ModuleUse => {
    const { use, problems } = module.finish();
    errors.push(...problems);
    const isIncluded = use.written?.file !== file;
    const written = { ...use.written, ...(imported && { asFlags: true }), ...(isIncluded && { includedBy: file }) };
    return { ...use, written };
  });

  const source = { document, overrides, files: files.texts, parameters };
  if (others) origins.set(source, others);
  const warnings = distinctProblems([...(imported?.warnings ?? []), ...expansion.warnings]);
  return {
    ...settings,
    modules,
    ...(scan && { scan }),
    ...(optimise && { optimise }),
    ...(imported?.general && { general: imported.general }),
    ...(warnings.length > 0 && { warnings }),
    errors: distinctProblems(errors),
    ...((parameters.length > 0 || expansion.hasParts || references.wasAsked) && { source }),
  };
}

/**
 * The instrument that a document describes. `files` gives the files that it includes, by their paths from its folder.
 * Mistakes do not stop it: they are reported with all others when the instrument is checked or run.
 */
export function resolve(
  document: InstrumentDocument,
  overrides: Overrides = {},
  files?: InputFiles,
): ResolvedInstrument {
  aDocument(document, "document");
  someOverrides(overrides, "overrides");
  optional(someInputFiles)(files, "files");
  return resolveSource({ document, overrides, files: {} }, files);
}
