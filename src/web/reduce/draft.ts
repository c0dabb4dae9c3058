/** The view's document: all that the user has entered, and where they are looking. */
import type { SliceIdentity } from "../../reduce/slice-choice.ts";
import type { Entries } from "../../text/options/index.ts";
import type { DocumentKind } from "../document/store.ts";
import { nameOf } from "../files/places.ts";
import type { Tool } from "./pooled/tools.ts";
import type { Sources } from "./sources.ts";

export const PAGES = {
  maps: "Maps",
  summary: "Summary",
  cut: "Map and cut",
  dispersion: "Dispersion",
  window: "Energy window",
};
export type Page = keyof typeof PAGES;

export interface Draft {
  readonly sources: Sources;
  readonly entries: Entries;
  /** For each list of offsets, the scans that were loaded when it was typed, so that it still means those. */
  readonly listedScans?: Readonly<Record<string, readonly string[] | undefined>>;
  /** The entries of each tool of the energy window. They are kept apart, as a fit along Q is no fit in energy. */
  readonly tools: Readonly<Partial<Record<Tool, Entries>>>;
  readonly page: Page;
  readonly tool: Tool;
  /** The open slice, by its conditions, because new scans renumber the slices. */
  readonly slice?: SliceIdentity;
  /** Which sheet of maps is shown, counted from 0. */
  readonly sheet?: number;
  /** The ranges to which the open slice's plots are panned and zoomed. They override the form's, on those plots only. */
  readonly zoom?: Entries;
}

/** Release 0.1 had no energy window. */
const fromVersion1 = (old: unknown): Draft => ({ ...(old as Draft), tools: {}, tool: "map" });

export const KIND: DocumentKind<Draft> = {
  view: "reduce",
  migrations: [fromVersion1],
  navigation: ["page", "tool", "slice", "sheet", "zoom"],
  describe: ({ sources }) => sources.scans.slice(0, 3).map(nameOf).join(", "),
};

export const EXAMPLE: Draft = {
  sources: { scans: [{ place: "examples", path: "multiflexx/scans", isFolder: true }] },
  entries: { spurions: "true", maskSpurions: "true", from: "1, 0, -0.3", to: "1, 0, 0.3", method: "bins", fit: "2" },
  tools: {},
  page: "maps",
  tool: "map",
  slice: { ei: 8, ef: 4, temperature: 2, field: 0 },
};

export const OFFSETS = ["a3Offset", "a4Offset"] as const;
const CUT_RANGES = ["alongRange", "intensityRange"];

/** The document with these entries changed. `scans` names the scans that are loaded. */
export function withEntries(draft: Draft, changes: Entries, scans: readonly string[] | undefined): Partial<Draft> {
  // A zoom must not hide a range that is typed, nor a line that has moved.
  const overruled = [...Object.keys(changes), ...("from" in changes || "to" in changes ? CUT_RANGES : [])];
  const listed = OFFSETS.filter((name) => name in changes).map((name) => [name, scans]);
  return {
    entries: { ...draft.entries, ...changes },
    zoom: draft.zoom && Object.fromEntries(Object.entries(draft.zoom).filter(([name]) => !overruled.includes(name))),
    ...(listed.length > 0 && { listedScans: { ...draft.listedScans, ...Object.fromEntries(listed) } }),
  };
}

export const withToolEntries = ({ tools }: Draft, tool: Tool, changes: Entries): Partial<Draft> => ({
  tools: { ...tools, [tool]: { ...tools[tool], ...changes } },
});
