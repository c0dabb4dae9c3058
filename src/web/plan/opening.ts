/** Opens scans, crystals and powders. The document changes only once the new files have been read without error. */
import type { DocumentStore } from "../document/store.ts";
import { chooseFiles } from "../files/choose.tsx";
import { nameOf, type Location } from "../files/places.ts";
import { announce } from "../shell/notices.tsx";
import { isSpectrometerFile, openSpectrometer } from "../spectrometer/opening.ts";
import { overridesFile, withOpened, type Opened, type PlanDocument } from "./document.ts";
import type { PlanFiles } from "./request.ts";
import { planner } from "./threads.ts";

export type PlanStore = DocumentStore<PlanDocument>;

const check = (files: Partial<PlanFiles>): Promise<unknown> =>
  planner.fromFiles({ files: { powders: [], ...files }, stamp: String(Date.now()) });

/** `alongside` is changed in the same step. */
export async function open(store: PlanStore, opened: Opened, alongside?: Partial<PlanDocument>): Promise<void> {
  await check(opened);
  const { entries, hasStartingCrystal } = store.snapshot().present;
  store.change((document) => ({ ...withOpened(document, opened), ...alongside }));
  const isUntouched = hasStartingCrystal && Object.keys(entries).length === 1;
  if (opened.scan && overridesFile(entries) && !isUntouched)
    announce("The form now has this scan's values. Undo brings yours back.");
}

type DroppedKind = keyof Opened | "scanList" | "dispersion";

async function kindOf(file: Location): Promise<DroppedKind> {
  if (await isSpectrometerFile(file)) return "spectrometer";
  if (/\.scans$/i.test(file.path)) return "scanList";
  return planner.kindOf(file);
}

export async function openDropped(store: PlanStore, dropped: readonly Location[]): Promise<void> {
  const byKind: Partial<Record<DroppedKind, Location>> = {};
  for (const { place, path } of dropped) {
    const kind = await kindOf({ place, path });
    // ResCal describes one spectrometer in two files.
    const endings = [byKind[kind]?.path, path].map((own) => own?.slice(-4).toLowerCase());
    if (endings.sort().join() === ".cfg,.par") continue;
    if (kind in byKind) throw new Error("Drop one file of each kind, such as one scan and one crystal.");
    byKind[kind] = { place, path };
  }
  const { spectrometer, scanList, dispersion, ...plain } = byKind;
  const choice = spectrometer && (await openSpectrometer(spectrometer, ...dropped));
  await open(
    store,
    { ...plain, ...(choice && { spectrometer: choice }) },
    {
      ...(dispersion && { dispersion: { source: dispersion } }),
      ...(scanList && { scanList: { source: scanList }, task: "night" }),
    },
  );
}

const CRYSTAL_EXAMPLES = /\.(m?cif|lpi)$/;

export async function chooseAndOpen(store: PlanStore, kind: "scan" | "crystal"): Promise<void> {
  const [file] = await chooseFiles({
    title: `Open a ${kind}`,
    examples: kind === "scan" ? /\.buf$/ : CRYSTAL_EXAMPLES,
  });
  if (file) await open(store, { [kind]: file });
}

/** The new powder takes the place of `replaced`, and of one with its own name. */
export async function choosePowder(store: PlanStore, replaced?: Location): Promise<void> {
  const [file] = await chooseFiles({ title: "Open a powder", examples: CRYSTAL_EXAMPLES });
  if (!file) return;
  await check({ powders: [file] });
  const gone = [file, replaced ?? file].map(nameOf);
  store.change(({ files }) => ({
    files: { ...files, powders: [...files.powders.filter((own) => !gone.includes(nameOf(own))), file] },
  }));
}
