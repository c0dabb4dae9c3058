/** All that the Simulate view keeps in the browser, and how earlier forms of it are brought up to date. */
import { documentOf } from "../../simulate/document/from-instrument.ts";
import type { Instrument } from "../../simulate/engine/instrument.ts";
import type { Entries } from "../../text/options/index.ts";
import type { DocumentKind } from "../document/store.ts";
import { baseName, type Location } from "../files/places.ts";
import type { Work } from "./work.ts";

export const PAGES = {
  monitors: "Monitors",
  beam: "Flux",
  scene: "3-D view",
  log: "Log",
  series: "Series",
  optimise: "Optimise",
};

export interface Draft {
  readonly work: Work;
  /** The identity of the selected module. Without one, the instrument's own settings are shown. */
  readonly selected?: string;
  /** The options of a run, as typed. */
  readonly entries: Entries;
  readonly page: keyof typeof PAGES;
}

/** Version 1 held the instrument's worked-out values, and selected a module by its index. */
interface DraftVersion1 extends Pick<Draft, "entries" | "page"> {
  readonly work: Pick<Work, "folders" | "attached"> & {
    readonly instrument: Instrument;
    readonly file?: Location & { readonly version?: string; readonly instrument: Instrument };
  };
  readonly selected: number;
}

function fromVersion1({ work: { instrument, file, ...places }, selected, ...rest }: DraftVersion1): Draft {
  const document = documentOf(instrument);
  // The steps of a history are migrated one by one, and must agree on the identities.
  const modules = document.modules.map((entry, index) => ({ ...entry, id: `migrated-${index}` }));
  const saved = file && {
    place: file.place,
    path: file.path,
    version: file.version,
    document: documentOf(file.instrument),
  };
  return {
    ...rest,
    work: { ...places, document: { ...document, modules }, file: saved },
    selected: modules[selected]?.id,
  };
}

export const titleOf = ({ file }: Work): string => (file ? baseName(file.path) : "New instrument");

export const SIMULATE_DRAFT: DocumentKind<Draft> = {
  view: "simulate",
  migrations: [fromVersion1],
  navigation: ["selected", "page"],
  describe: ({ work }) => titleOf(work),
};
