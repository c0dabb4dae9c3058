/** What becomes of the document when the user chooses or drops files. */
import { readCrystal } from "../../crystal/read.ts";
import { decodeText } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { readScanData } from "../../triple-axis/analysis/scan-data.ts";
import { isDispersionText } from "../../triple-axis/dispersion/read.ts";
import { chooseFiles } from "../files/choose.tsx";
import { nameOf, readFile, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import { announce } from "../shell/notices.tsx";
import { isSpectrometerFile, openSpectrometer } from "../spectrometer/opening.ts";
import { freshDocument, isAmong, type ScansDocument, type ScansStore } from "./document.ts";

const EXAMPLE_SCANS = /^scan\d+\.dat$/;

const locationOf = ({ place, path }: Location): Location => ({ place, path });
const isExample = ({ sources }: ScansDocument): boolean => sources.every(({ place }) => place === "examples");

/** A single file that is no scan raises its error. A folder may hold anything, as its list says what was skipped. */
async function checkSingleScan(chosen: readonly Chosen[]): Promise<void> {
  if (chosen.length === 1 && !chosen[0].isFolder) readScanData(await readFile(chosen[0]));
}

/**
 * Other scans start afresh, as the last experiment's background or fixed values would falsify them. Only the
 * spectrometer stays. A folder is followed, and single files are ticked.
 */
async function openScans(
  store: ScansStore,
  chosen: readonly Chosen[],
  more: Partial<ScansDocument> = {},
): Promise<void> {
  const present = store.snapshot().present;
  if (chosen.length === 0 || JSON.stringify(chosen) === JSON.stringify(present.sources)) return store.change(more);
  await checkSingleScan(chosen);
  const ticked = chosen.filter(({ isFolder }) => !isFolder).map(locationOf);
  const spectrometer = isExample(present) ? undefined : present.spectrometer;
  store.replace({ ...freshDocument(chosen), ticked, followsNewest: ticked.length === 0, spectrometer, ...more });
  if (!isExample(present)) announce("The settings were cleared for these other scans. Undo brings them back.");
}

export const chooseScans = async (store: ScansStore): Promise<void> =>
  openScans(
    store,
    await chooseFiles({ title: "Open scans", folders: true, several: true, follows: true, examples: EXAMPLE_SCANS }),
  );

export async function chooseBackground(store: ScansStore): Promise<void> {
  const chosen = await chooseFiles({ title: "Choose a background scan", examples: EXAMPLE_SCANS });
  await checkSingleScan(chosen);
  store.change(({ backgrounds }) => ({
    backgrounds: [...backgrounds, ...chosen.filter((file) => !isAmong(backgrounds, file)).map(locationOf)],
  }));
}

async function crystalPart(file: Location): Promise<Partial<ScansDocument>> {
  readCrystal(await readFile(file));
  return { crystal: locationOf(file) };
}

export async function chooseCrystal(store: ScansStore): Promise<void> {
  const [file] = await chooseFiles({ title: "Open a crystal", examples: /\.(cif|lpi)$/ });
  if (file) store.change(await crystalPart(file));
}

const isDispersionFile = async (file: Location): Promise<boolean> => isDispersionText(decodeText(await readFile(file)));

/** A dispersion with mistakes is opened all the same, since its text can be mended here. */
export const dispersionPart = (file: Location): Partial<ScansDocument> => ({
  dispersion: { source: locationOf(file), isFitted: true },
  page: "dispersion",
});

export async function chooseDispersion(store: ScansStore): Promise<void> {
  const [file] = await chooseFiles({ title: "Open a dispersion", examples: /^(soft-phonon|dispersion)\.yaml$/ });
  if (!file) return;
  if (!(await isDispersionFile(file)))
    throw new InputError('this is no dispersion, as it has no key "dispersion"', { file: nameOf(file) });
  store.change(dispersionPart(file));
}

/** What a dropped file changes if it is a crystal, a spectrometer or a dispersion. */
async function partFrom(file: Chosen): Promise<Partial<ScansDocument> | undefined> {
  if (file.isFolder) return undefined;
  if (/\.(m?cif|lpi)$/i.test(file.path)) return crystalPart(file);
  if (await isSpectrometerFile(file)) return { spectrometer: await openSpectrometer(file) };
  return /\.ya?ml$/i.test(file.path) && (await isDispersionFile(file)) ? dispersionPart(file) : undefined;
}

/** Single scans join the list and are shown. A folder, or any scan that is dropped on the example, is opened. */
export async function openDropped(store: ScansStore, dropped: readonly Chosen[]): Promise<void> {
  const parts = await Promise.all(dropped.map(partFrom));
  const scans = dropped.filter((_, i) => !parts[i]);
  const others = parts.reduce<Partial<ScansDocument>>((all, part) => ({ ...all, ...part }), {});
  if (scans.length === 0) return store.change(others);
  const present = store.snapshot().present;
  if (isExample(present) || scans.some(({ isFolder }) => isFolder)) return openScans(store, scans, others);
  await checkSingleScan(scans);
  // A file that is dropped again takes the place of its earlier copy, as the command knows both by one name.
  const kept = present.sources.filter((source) => !scans.some((scan) => nameOf(scan) === nameOf(source)));
  store.change({ ...others, sources: [...kept, ...scans], ticked: scans.map(locationOf), followsNewest: false });
}
