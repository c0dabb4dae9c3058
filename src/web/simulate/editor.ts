/** The edits that can be made to the instrument. Each is one step of undo. */
import type { DocumentEntry, InstrumentDocument, ParameterEntry } from "../../simulate/document/document.ts";
import type { Overrides, ResolvedInstrument, Typed } from "../../simulate/document/document.ts";
import { documentOf } from "../../simulate/document/from-instrument.ts";
import type { OptimiseSection, ParameterScan } from "../../simulate/engine/instrument.ts";
import type { AnyModule } from "../../simulate/engine/module.ts";
import type { DocumentStore } from "../document/store.ts";
import type { Draft } from "./draft.ts";
import { entryAt, identified, isSamePath, isWithin, rowWithId, shifted, splicedAt, type Path } from "./entries.ts";
import { withSectionsFollowed } from "./references.ts";
import { withEntryRenamed, withParameterRenamed } from "./rename.ts";
import { withEntry, type EditedDocument, type Entry, type Work } from "./work.ts";

/** Stands for the instrument's own settings, which come before its first module. */
export const SETTINGS = -1;

export type Places = Partial<Pick<Work, "folders" | "attached">>;

/** A `gesture` joins successive edits into one step, as in the typing of a number. */
export interface Editor {
  readonly work: Work;
  /** What the document works out to. */
  readonly instrument: ResolvedInstrument;
  /** Works out another document, with the same included files. */
  resolve(document: InstrumentDocument, overrides?: Overrides): ResolvedInstrument;
  /** The selected entry. Without one, the instrument's own settings are shown, and the path is empty. */
  readonly entry?: Entry;
  readonly path: Path;
  /** The index of the selected entry, or of the outermost repeat around it, or SETTINGS. */
  readonly selected: number;
  select(path: Path): void;
  setSetting(name: string, text: string | undefined): void;
  /** Replaces, adds or removes a parameter. If its name changes, all that uses it follows. */
  setParameter(index: number, parameter: ParameterEntry | undefined, gesture?: string, places?: Places): void;
  /** These four change the selected entry. References to it follow a new name. */
  changeEntry(entry: Entry, gesture?: string, places?: Places): void;
  rename(name: string | undefined): void;
  setEntrySetting(name: string, value: string | readonly string[] | undefined, gesture?: string): void;
  setValue(name: string, value: Typed | undefined, gesture?: string, places?: Places): void;
  setScan(scan: ParameterScan | undefined, gesture?: string): void;
  setOptimise(section: OptimiseSection | undefined, gesture?: string): void;
  /** Takes a document that has the same modules, with other values. */
  setDocument(document: EditedDocument): void;
  /** Gives the list other entries or another order, and selects the one at `selected`. New entries get an identity. */
  rearrange(
    modules: readonly DocumentEntry[],
    selected: Path,
    more?: Places & Partial<Pick<InstrumentDocument, "parameters">>,
  ): void;
  /** Within one list the entry takes the place of `to`. From another list it goes in behind `to`. */
  move(from: Path, to: Path): void;
  /** Puts other work in this one's place. */
  replace(work: Work, selected: number): void;
  /** Changes all the steps of undo, for what undo cannot take back: that a file has been saved. */
  amend(update: (work: Work) => Work): void;
}

/** A module with the values of its example. */
export const exampleEntry = ({ name, example }: AnyModule): DocumentEntry =>
  documentOf({ modules: [{ module: name, parameters: { ...example } }] }).modules[0];

export function editorOf(
  draft: Draft,
  store: DocumentStore<Draft>,
  instrument: ResolvedInstrument,
  resolve: Editor["resolve"],
): Editor {
  const { work } = draft;
  const { document } = work;
  const row = rowWithId(document.modules, draft.selected);
  const { entry, path = [] } = row ?? {};

  /** The scan and the optimisation follow their modules through every change of them. */
  function followed(next: EditedDocument): EditedDocument {
    if (!next.scan && !next.optimise) return next;
    return withSectionsFollowed({ document, instrument }, { document: next, instrument: resolve(next) });
  }
  const changeDocument = (next: EditedDocument, gesture?: string, places?: Places): void =>
    store.change({ work: { ...work, ...places, document: next } }, gesture);
  function changeEntry(next: Entry, gesture?: string, places?: Places): void {
    const modules = identified(splicedAt(document.modules, path, 1, next));
    changeDocument(followed({ ...document, modules }), gesture && `${next.id} ${gesture}`, places);
  }
  const rearrange: Editor["rearrange"] = (entries, to, { parameters = document.parameters, ...places } = {}) => {
    // Numbers from a VITESS file are dropped: two modules that came to share one would share their random numbers.
    const unnumbered = (own: DocumentEntry): DocumentEntry => ({
      ...own,
      settings: withEntry(own.settings, "position", undefined),
      ...("repeat" in own && { modules: own.modules.map(unnumbered) }),
    });
    const modules = identified(entries.map(unnumbered));
    const next = { ...work, ...places, document: followed({ ...document, parameters, modules }) };
    store.change({ work: next, selected: entryAt(modules, to)?.id });
  };
  function move(from: Path, to: Path): void {
    const [moved, target] = [entryAt(document.modules, from), entryAt(document.modules, to)];
    if (!moved || !target || isWithin(from, to)) return;
    const others = splicedAt(document.modules, from, 1);
    const isInSameList = isSamePath(from.slice(0, -1), to.slice(0, -1));
    const place = isInSameList ? to : shifted(rowWithId(others, target.id)?.path ?? to, 1);
    rearrange(splicedAt(others, place, 0, moved), place);
  }
  const setParameter: Editor["setParameter"] = (index, parameter, gesture, places) => {
    const before = document.parameters.at(index);
    const isRenamed = before && parameter && before.name !== parameter.name;
    const next = isRenamed ? withParameterRenamed(document, instrument, before.name, parameter.name) : document;
    const parameters = next.parameters.toSpliced(index, 1, ...(parameter ? [parameter] : []));
    changeDocument({ ...next, parameters }, gesture, places);
  };

  return {
    work,
    instrument,
    resolve,
    entry,
    path,
    selected: path.at(0) ?? SETTINGS,
    select: (to) => store.change({ selected: entryAt(document.modules, to)?.id }),
    setSetting: (name, text) =>
      changeDocument({ ...document, settings: withEntry(document.settings, name, text) }, `setting ${name}`),
    setParameter,
    changeEntry,
    rename: (name) =>
      row && changeDocument(followed(withEntryRenamed(document, instrument, row, name)), `${row.entry.id} name`),
    setEntrySetting: (name, value, gesture) =>
      entry && changeEntry({ ...entry, settings: withEntry(entry.settings, name, value) }, gesture),
    setValue(name, value, gesture, places) {
      if (entry && "values" in entry)
        changeEntry({ ...entry, values: withEntry(entry.values, name, value) } as Entry, gesture, places);
    },
    setScan: (scan, gesture) => changeDocument(withEntry(document, "scan", scan), gesture),
    setOptimise: (section, gesture) => changeDocument(withEntry(document, "optimise", section), gesture),
    setDocument: (next) => changeDocument(next),
    rearrange,
    move,
    replace: (next, index) => store.change({ work: next, selected: next.document.modules[index]?.id }),
    amend: (update) => store.amend((step) => ({ ...step, work: update(step.work) })),
  };
}
