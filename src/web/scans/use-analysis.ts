/** Follows the document and the files on disk with the list of scans and the analysis of those that are shown. */
import type { Location } from "../files/places.ts";
import { useStamp } from "../results/use-stamp.ts";
import { watchedFileOf } from "../spectrometer/choice.ts";
import { useComputed } from "../threads/use-computed.ts";
import { keyOf, shownScans, type ScansDocument } from "./document.ts";
import type { Listed } from "./listing.worker.ts";
import { inFormWords, readForm, type FormReading, type ScansRequest } from "./request.ts";
import type { ScansScreen } from "./screen.ts";
import { analyser, lister } from "./threads.ts";

export interface Analysed {
  readonly listed?: Listed;
  readonly shown: readonly Location[];
  readonly form: FormReading;
  /** The last one that succeeded. */
  readonly screen?: ScansScreen;
  /** It is there while the screen is the answer to it, and may be saved. */
  readonly request?: ScansRequest;
  /** The stamp of the files other than scans. */
  readonly stamp?: string;
  readonly failure?: string;
  readonly whyUnwatched?: string;
  readonly isBusy: boolean;
}

export function useAnalysis(document: ScansDocument): Analysed {
  const { sources, backgrounds, crystal, spectrometer, dispersion } = document;
  const folder = useStamp(sources);
  const listing = useComputed(lister.list, folder.stamp === undefined ? undefined : { sources, stamp: folder.stamp });
  // The last list stays while it is renewed, but never stands for another folder.
  const listed = JSON.stringify(listing.value?.sources) === JSON.stringify(sources) ? listing.value : undefined;
  const shown = shownScans(document, listed?.newest);
  const byKey = new Map(listed?.scans.map((scan) => [keyOf(scan.location), scan]));
  const rows = shown.map((file) => byKey.get(keyOf(file)));
  const isPolarised = rows.some((row) => row && row.summary.channels.length > 1);
  const form = readForm(document, shown, isPolarised);

  // The stamp holds only the files in use, so that a scan which grows elsewhere in the folder does not repeat a fit.
  const others = useStamp([
    ...backgrounds,
    ...form.files.powders,
    crystal,
    watchedFileOf(spectrometer),
    dispersion?.source,
  ]);
  const stamp = `${rows.map((row) => row?.version).join()} ${others.stamp}`;
  const isAsked = listed && others.stamp !== undefined && shown.length > 0 && !form.failure;
  const request = isAsked ? { files: form.files, stamp, values: form.values } : undefined;
  const analysis = useComputed(analyser.screen, request);

  const error = listing.error ?? (analysis.isBusy ? undefined : analysis.error);
  return {
    listed,
    shown,
    form,
    screen: shown.length > 0 ? analysis.value : undefined,
    request: analysis.value && !analysis.isOutdated ? request : undefined,
    stamp: others.stamp,
    failure: form.failure ?? (error && inFormWords(error.message)),
    whyUnwatched: folder.failure ?? others.failure,
    isBusy: folder.stamp === undefined || others.stamp === undefined || listing.isBusy || analysis.isBusy,
  };
}
