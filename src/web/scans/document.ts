/** The Scans view's document: all that the user has entered, and where they are looking. */
import type { Entries } from "../../text/options/index.ts";
import type { DocumentKind, DocumentStore } from "../document/store.ts";
import { nameOf, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import type { SpectrometerChoice } from "../spectrometer/choice.ts";
import type { DispersionChoice } from "./dispersion.ts";
import type { ParameterEntries } from "./parameters.ts";

export const PAGES = {
  curves: "Curves",
  map: "Map",
  run: "Run",
  points: "Points",
  dispersion: "Dispersion",
  spectrometer: "Spectrometer",
};
export type Page = keyof typeof PAGES;

export interface Sorting {
  /** The heading of the list's column. */
  readonly column: string;
  readonly isDescending: boolean;
}

export interface ScansDocument {
  /** The folders and single files whose scans are listed. */
  readonly sources: readonly Chosen[];
  readonly ticked: readonly Location[];
  /** Whether the scan that was written last is shown, beside any that are ticked. */
  readonly followsNewest: boolean;
  readonly backgrounds: readonly Location[];
  readonly crystal?: Location;
  readonly spectrometer?: SpectrometerChoice;
  readonly dispersion?: DispersionChoice;
  readonly entries: Entries;
  /** The rows of the parameter table, by name. A row is kept while the model has no such parameter. */
  readonly parameters: Readonly<Record<string, ParameterEntries | undefined>>;
  readonly page: Page;
  readonly sorting?: Sorting;
  /** The ranges to which the curves are zoomed. They hold only for the named scans, so they never hide the next one. */
  readonly zoom?: { readonly scans: string; readonly ranges: Entries };
}

export type ScansStore = DocumentStore<ScansDocument>;

export const KIND: DocumentKind<ScansDocument> = {
  view: "scans",
  migrations: [],
  navigation: ["page", "sorting", "zoom"],
  describe: ({ sources }) => sources.slice(0, 3).map(nameOf).join(", "),
};

/** The document for scans that have just been opened, without the settings of any earlier experiment. */
export const freshDocument = (sources: readonly Chosen[]): ScansDocument => ({
  sources,
  ticked: [],
  followsNewest: true,
  backgrounds: [],
  entries: { overlay: "true" },
  parameters: {},
  page: "curves",
});

export const EXAMPLE: ScansDocument = {
  ...freshDocument([{ place: "examples", path: "soft-mode/data", isFolder: true }]),
  ticked: [1, 3, 5].map((number) => ({ place: "examples", path: `soft-mode/data/scan000${number}.dat` })),
  followsNewest: false,
  dispersion: { source: { place: "examples", path: "soft-mode/dispersion.yaml" }, isFitted: false },
  entries: { overlay: "true", monitor: "100000", fit: "dho", range: "2.5, 15" },
};

/** Tells a file from every other, also from a namesake in another place. */
export const keyOf = ({ place, path }: Location): string => `${place}/${path}`;

export const isAmong = (files: readonly Location[], file: Location): boolean =>
  files.some(({ place, path }) => place === file.place && path === file.path);

const { compare } = new Intl.Collator("en", { numeric: true });
/** Orders texts with the numbers in them read as numbers, so that scan 9 comes before scan 10. */
export const compareNaturally: (one: string, other: string) => number = compare;

/** The scans on screen, in the order of their names. */
export function shownScans({ ticked, followsNewest }: ScansDocument, newest: Location | undefined): Location[] {
  const followed = followsNewest && newest && !isAmong(ticked, newest) ? [newest] : [];
  return [...ticked, ...followed].sort((one, other) => compareNaturally(one.path, other.path));
}

/** Ticks or unticks scans. Unticking the newest ends the following, which would otherwise keep it on screen. */
export function withTicks(
  { ticked, followsNewest }: ScansDocument,
  files: readonly Location[],
  isTicked: boolean,
  newest: Location | undefined,
): Partial<ScansDocument> {
  const others = ticked.filter((file) => !isAmong(files, file));
  if (isTicked) return { ticked: [...others, ...files] };
  return { ticked: others, followsNewest: followsNewest && !(newest && isAmong(files, newest)) };
}
