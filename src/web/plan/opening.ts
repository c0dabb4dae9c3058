/** Opens scans, crystals and powders. The document changes only once the new files have been read without error. */
import type { DocumentStore } from "../document/store.ts";
import { chooseFiles } from "../files/choose.tsx";
import { nameOf, type Location } from "../files/places.ts";
import { announce } from "../shell/notices.tsx";
import type { SpectrometerChoice } from "../spectrometer/choice.ts";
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

export async function openDropped(store: PlanStore, dropped: readonly Location[]): Promise<void> {
  const opened: Record<string, Location | SpectrometerChoice> = {};
  for (const file of dropped) {
    const kind = (await isSpectrometerFile(file)) ? "spectrometer" : await planner.kindOf(file);
    if (kind in opened) throw new Error("Drop one scan, one crystal, one spectrometer, or one of each.");
    opened[kind] = kind === "spectrometer" ? await openSpectrometer(file) : file;
  }
  await open(store, opened);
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
