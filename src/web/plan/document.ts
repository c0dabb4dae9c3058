/** The Plan view's document, and the edits that change several parts of it at once. */
import { entryOf, readOptions, type Entries } from "../../text/options/index.ts";
import {
  FURTHER_OPTICS,
  PATH_OPTIONS,
  SAMPLE_OPTIONS,
  SCAN_OPTIONS,
  SPECTROMETER_OPTIONS,
} from "../../triple-axis/options/scan.ts";
import type { Suggestion } from "../../triple-axis/suggest.ts";
import type { DocumentKind } from "../document/store.ts";
import { baseName, type Location } from "../files/places.ts";
import type { SpectrometerChoice } from "../spectrometer/choice.ts";
import type { PlanFiles } from "./request.ts";
import type { Page } from "./screen.ts";
import type { TextFile } from "./text-file.ts";

export type Task = "scan" | "spectrometer" | "night" | "resolution" | "lines" | "simulation";

/** The parts that release 0.1 lacks may all be left out, so its drafts need nothing added. */
export interface PlanDocument extends Readonly<Partial<Record<PaneEntries, Entries>>> {
  readonly files: PlanFiles;
  readonly entries: Entries;
  readonly page: Page;
  readonly task?: Task;
  readonly nightPage?: "table" | "map";
  readonly simulationPage?: "figure" | "table";
  /** The night's scans are those of its list, and then those that have files of their own. */
  readonly scanList?: TextFile;
  readonly scanFiles?: readonly Location[];
  readonly dispersion?: TextFile;
  /** The crystal came with the starting example and was not chosen, so it goes when the user opens a scan. */
  readonly hasStartingCrystal?: boolean;
  /** What is typed in the crystal editor and not yet in use. */
  readonly typedCrystal?: { readonly name: string; readonly text: string };
}

/** The parts of the document that hold the entries of one pane. */
export type PaneEntries = "night" | "resolution" | "lines" | "simulation";

export const EXAMPLE: PlanDocument = {
  files: {
    scan: { place: "examples", path: "strontium-titanate.buf" },
    crystal: { place: "examples", path: "strontium-titanate.lpi" },
    powders: [],
  },
  entries: { collimation: "40, 40, 40, 80" },
  page: "lattice",
  hasStartingCrystal: true,
};

interface Version1 extends Pick<PlanDocument, "entries" | "page"> {
  readonly files: { readonly scan?: Location; readonly crystal?: Location; readonly powder?: Location };
}

/** Version 1 had room for one own powder, and did not record whether the crystal was chosen. */
function fromVersion1({ files: { scan, crystal, powder }, entries, page }: Version1): PlanDocument {
  const isStart = JSON.stringify([scan, crystal]) === JSON.stringify([EXAMPLE.files.scan, EXAMPLE.files.crystal]);
  return { files: { scan, crystal, powders: powder ? [powder] : [] }, entries, page, hasStartingCrystal: isStart };
}

export const KIND: DocumentKind<PlanDocument> = {
  view: "plan",
  migrations: [fromVersion1],
  navigation: ["page", "task", "nightPage", "simulationPage"],
  describe: ({ files }) => (files.scan ? baseName(files.scan.path) : "A typed scan"),
};

const cleared = (names: readonly string[]): Entries => Object.fromEntries(names.map((name) => [name, undefined]));

/** The entries that crop each page. They suit one scan, and would show another's page empty. */
export const RANGES = { lattice: ["xRange", "yRange"], scan: ["pointRange", "energyRange"] } as const;
const NO_RANGES = cleared(Object.values(RANGES).flat());

export const overridesFile = (entries: Entries): boolean => Object.keys(SCAN_OPTIONS).some((name) => entries[name]);

export const withoutRanges = (entries: Entries, page: keyof typeof RANGES): Entries => ({
  ...entries,
  ...cleared(RANGES[page]),
});

export const withFileValues = (entries: Entries): Entries => ({
  ...entries,
  ...cleared(Object.keys(SCAN_OPTIONS)),
  ...NO_RANGES,
});

export const withSuggestion = (entries: Entries, changes: Suggestion["changes"]): Entries => ({
  ...entries,
  ...NO_RANGES,
  ...Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, entryOf(value)])),
});

/** The entries that a spectrometer file has values for. The offset of A3 belongs to the sample's mounting. */
const SET_BY_SPECTROMETER = Object.keys(SPECTROMETER_OPTIONS).filter((name) => name !== "a3Offset");

/** A spectrometer brings its own values, so those that were typed go. */
export function withSpectrometer(document: PlanDocument, spectrometer: SpectrometerChoice | undefined): PlanDocument {
  const { files, entries } = document;
  return {
    ...document,
    files: { ...files, spectrometer },
    entries: spectrometer ? { ...entries, ...cleared(SET_BY_SPECTROMETER) } : entries,
  };
}

export type Opened = Pick<PlanFiles, "scan" | "crystal" | "spectrometer">;

/** A scan brings its own values, so those typed for the last one go. */
export function withOpened(document: PlanDocument, opened: Opened): PlanDocument {
  const { files, entries, hasStartingCrystal } = opened.spectrometer
    ? withSpectrometer(document, opened.spectrometer)
    : document;
  const losesCrystal = hasStartingCrystal && opened.scan && opened.scan.place !== "examples";
  return {
    ...document,
    files: { ...files, ...(losesCrystal && { crystal: undefined }), ...opened },
    entries: opened.scan ? withFileValues(entries) : entries,
    hasStartingCrystal: hasStartingCrystal && !losesCrystal && !opened.crystal,
  };
}

/** What the next scan of an experiment has in common with the last, and a Q that is known to lie in the plane. */
const KEPT_FOR_NEW_SCAN = Object.keys(SAMPLE_OPTIONS)
  .concat(Object.keys(SPECTROMETER_OPTIONS), "fixed", "fixedEnergy", "qCentre")
  .filter((name) => name !== "temperatureStep");

/** A scan without a file. What it keeps of the last file's values, `fromFile`, becomes entries. */
export function withNewScan(document: PlanDocument, fromFile: Entries): PlanDocument {
  const { files, entries } = document;
  // A file may record what no option takes, such as a temperature of 0, or mosaics without collimations.
  const { errors } = readOptions(SCAN_OPTIONS, fromFile);
  const unusable = [...Object.keys(errors), ...(entries.collimation || fromFile.collimation ? [] : FURTHER_OPTICS)];
  // The spectrometer file stays open, and copies of its values would hide later edits to it.
  const stillGiven = files.spectrometer ? SET_BY_SPECTROMETER : [];
  const usable = files.scan ? { ...fromFile, ...cleared([...unusable, ...stillGiven]) } : {};
  const kept = Object.fromEntries(KEPT_FOR_NEW_SCAN.map((name) => [name, entries[name] || usable[name]]));
  return { ...document, files: { ...files, scan: undefined }, entries: { ...withFileValues(entries), ...kept } };
}

/** What a line of the night's list can say. The night takes the form's other entries as they are. */
const SET_BY_NIGHT = [...Object.keys(PATH_OPTIONS), ...Object.keys(SAMPLE_OPTIONS), "collimation"];

/** Makes one of the night's scans the form's, and turns to its pages. `entries` has its values as the night planned it. */
export function withNightScan(
  document: PlanDocument,
  { file, entries }: { readonly file?: Location; readonly entries: Entries },
): PlanDocument {
  // A scan's own file gives its values, except for those that the night overrides.
  const given = file ? (document.night ?? {}) : entries;
  const own = Object.fromEntries(SET_BY_NIGHT.map((name) => [name, given[name]]));
  return {
    ...document,
    task: "scan",
    files: { ...document.files, scan: file },
    entries: { ...document.entries, ...NO_RANGES, ...own },
  };
}
