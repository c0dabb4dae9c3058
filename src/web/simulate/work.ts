/** The instrument that is being edited, as the user wrote it, and where its files are. */
import type { DocumentEntry, InstrumentDocument } from "../../simulate/document/document.ts";
import type { OptimiseSection } from "../../simulate/engine/instrument.ts";
import { constantOf } from "../../simulate/series/scan.ts";
import type { Identified } from "../document/identity.ts";
import { parentOf, stemOf, type Location } from "../files/places.ts";
import { identified } from "./entries.ts";

/** A row of the list of modules: a module, an included file or a repeat. */
export type Entry = Identified<DocumentEntry> & {
  /** The name that references still give it, while its own is one that they cannot follow. */
  readonly knownAs?: string;
};

export interface EditedDocument extends InstrumentDocument {
  readonly modules: readonly Entry[];
}

export interface InstrumentFile extends Location {
  readonly version?: string;
  /** What it held when it was last read or written. */
  readonly document: InstrumentDocument;
}

/** All that a thread needs to build the instrument. */
export interface Setup {
  readonly document: InstrumentDocument;
  /** Where input files are looked for, in order. */
  readonly folders: readonly Location[];
  /** Input files that were chosen elsewhere, by the name that the instrument gives them. */
  readonly attached: Readonly<Record<string, Location>>;
}

export interface Work extends Setup {
  readonly document: EditedDocument;
  readonly file?: InstrumentFile;
}

export const setupOf = ({ file: _file, ...setup }: Work): Setup => setup;

export const workFrom = (file: InstrumentFile): Work => ({
  document: { ...file.document, modules: identified(file.document.modules) },
  file,
  folders: [parentOf(file)],
  attached: {},
});

export const stemFor = ({ file }: Work): string => (file ? stemOf(file.path) : "instrument");

export const kindOf = (entry: DocumentEntry): string =>
  "module" in entry ? entry.module : "include" in entry ? `include ${entry.include}` : `repeat ${entry.repeat}`;

/** Another reading of the same file. If it lists the same kinds of module, they keep their identities. */
export function withIdsOf(earlier: EditedDocument, document: InstrumentDocument): EditedDocument {
  const isAlike = earlier.modules.map(kindOf).join() === document.modules.map(kindOf).join();
  const modules = document.modules.map((entry, i) => ({ ...entry, id: isAlike ? earlier.modules[i].id : undefined }));
  return { ...document, modules: identified(modules) };
}

/** An entry without its identity and the lines at which it was written, as for a copy. */
export function detached(entry: DocumentEntry): DocumentEntry {
  const { id: _id, knownAs: _knownAs, line: _line, lines: _lines, ...rest } = entry as Entry;
  return "repeat" in rest ? { ...rest, modules: rest.modules.map(detached) } : rest;
}

/** JSON with names in one order, for comparisons. */
export const essenceOf = (value: unknown): string =>
  JSON.stringify(value, (_key, item: unknown) =>
    item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );

/** What decides the rays of one run. */
export function physicsOf({ language, text, settings, parameters, modules }: InstrumentDocument): string {
  return essenceOf({
    text: language && text,
    settings: { ...settings, title: undefined, description: undefined },
    parameters: parameters.map((parameter) => ({ ...parameter, line: undefined })),
    modules: modules.map(detached),
  });
}

/** What decides the runs of a series, besides the physics. */
export const scanOf = ({ scan }: InstrumentDocument): string =>
  essenceOf([scan?.vary.map(({ parameter, values }) => [parameter, values.map(String)]), scan?.together ?? false]);

/** What decides an optimisation, besides the physics. Bounds are compared as text, and settings by their values. */
export function goalOf(section: OptimiseSection | undefined): string {
  const { maximise, minimise, free = [], constraints = [], precision, maxRuns, population } = section ?? {};
  const textOf = (own: string | number | undefined): string | undefined => own?.toString().trim();
  const valueOf = (own: string | number | undefined): string | undefined =>
    own === undefined ? own : (constantOf(String(own), "")?.toPrecision(12) ?? textOf(own));
  return essenceOf([
    [maximise, minimise].map(textOf),
    free.map(({ path, min, max, start }) => [path, min, max, start].map(textOf)),
    constraints.map(({ condition }) => textOf(condition)),
    [precision, maxRuns, population].map(valueOf),
  ]);
}

function contentOf(document: InstrumentDocument): string {
  const { scan, optimise, settings } = document;
  const columns = scan?.columns?.map(({ name, expression }) => [name, expression]) ?? [];
  return essenceOf([physicsOf(document), scanOf(document), scan?.best, columns, goalOf(optimise), settings]);
}

/** A McStas file is never changed here: the values of its fields belong to the run, as flags do. */
export const isUnsaved = ({ document, file }: Work): boolean =>
  !document.language && (file ? contentOf(document) !== contentOf(file.document) : document.modules.length > 0);

/** Undefined takes a value out. */
export function withEntry<Values extends object>(values: Values, name: string, value: unknown): Values {
  return Object.fromEntries(
    Object.entries({ ...values, [name]: value }).filter(([, kept]) => kept !== undefined),
  ) as Values;
}
