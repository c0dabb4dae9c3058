/** What becomes of the document when the user chooses or drops scans. */
import { chooseFiles } from "../files/choose.tsx";
import type { DocumentStore } from "../document/store.ts";
import { nameOf, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import { announce } from "../shell/notices.tsx";
import type { Draft } from "./draft.ts";
import { calibrationFolderNear, folderOf, isExample, sourcesAmong, type Sources } from "./sources.ts";
import { reducer } from "./thread.ts";

export const chooseScans = (title: string): Promise<Chosen[]> =>
  chooseFiles({ title, folders: true, several: true, examples: /^\d+$/ });

const isSamePath = (one: Location, other: Location): boolean => nameOf(one) === nameOf(other);

/** Scans of one folder belong to one experiment. Loose files that were dropped have no folder to tell by. */
const isRelated = (one: Chosen, other: Chosen): boolean =>
  isSamePath(one, other) ||
  (isSamePath(folderOf(one), folderOf(other)) && (one.place === other.place || folderOf(one).path !== ""));

/** Files that cannot be read are refused, and the document stays as it was. */
export async function changeSources(store: DocumentStore<Draft>, changes: Partial<Sources>): Promise<void> {
  await reducer.check({ ...store.snapshot().present.sources, ...changes });
  store.change(({ sources }) => ({ sources: { ...sources, ...changes } }));
}

/** Puts these scans in the place of the present ones. Another experiment starts afresh, as the last one's lattice or offsets would falsify it. */
export async function openScans(store: DocumentStore<Draft>, chosen: readonly Chosen[]): Promise<void> {
  if (chosen.length === 0) return;
  const { sources, entries, tools } = store.snapshot().present;
  const next = sourcesAmong(chosen);
  if (next.scans.length === 0) return changeSources(store, { calibration: next.calibration });
  if (next.scans.some((one) => sources.scans.some((other) => isRelated(one, other))))
    return changeSources(store, { scans: next.scans, calibration: next.calibration ?? sources.calibration });
  await reducer.check(next);
  const cleared = { listedScans: undefined, slice: undefined, sheet: undefined, zoom: undefined };
  store.change({ ...cleared, sources: next, entries: {}, tools: {}, page: "maps", tool: "map" });
  if (!isExample(sources) && [entries, ...Object.values(tools)].flatMap(Object.values).some(Boolean))
    announce("The settings were cleared for these other scans. Undo brings them back.");
}

/** Keeps the present scans and all settings. A scan that comes without a calibration gets that of the others. */
export async function addScans(store: DocumentStore<Draft>, chosen: readonly Chosen[]): Promise<void> {
  const { sources } = store.snapshot().present;
  const added = sourcesAmong(chosen);
  if (added.scans.length > 0) await reducer.check(added);
  const kept = sources.scans.filter((one) => !added.scans.some((other) => isSamePath(one, other)));
  const nearby = (scans: readonly Chosen[]): Promise<(Location | undefined)[]> =>
    Promise.all(scans.map((one) => calibrationFolderNear(folderOf(one))));
  const [first, ...others] = await nearby(sources.scans);
  const isShared = first && others.every((other) => other && isSamePath(first, other));
  const inherited = isShared && (await nearby(added.scans)).includes(undefined) ? first : undefined;
  const calibration = added.calibration ?? sources.calibration ?? inherited;
  await changeSources(store, { scans: [...kept, ...added.scans], calibration });
}

/** Single files join the user's scans. A folder, or anything dropped on the example, is opened. */
export function dropScans(store: DocumentStore<Draft>, chosen: readonly Chosen[]): Promise<void> {
  const opens =
    isExample(store.snapshot().present.sources) || sourcesAmong(chosen).scans.some(({ isFolder }) => isFolder);
  return (opens ? openScans : addScans)(store, chosen);
}
