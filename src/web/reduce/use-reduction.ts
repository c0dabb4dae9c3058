/** Follows the document and the files on disk with the reduction's results. */
import { useEffect } from "react";
import type { ReduceValues, Verb } from "../../reduce/options.ts";
import { slicesMatching, type SliceIdentity } from "../../reduce/slice-choice.ts";
import { describeEnergy, describeEnvironment } from "../../reduce/slice.ts";
import type { DocumentStore } from "../document/store.ts";
import { useStamp } from "../results/use-stamp.ts";
import { useComputed, type Computed } from "../threads/use-computed.ts";
import { OFFSETS, type Draft } from "./draft.ts";
import { inFormWords, showsSlice } from "./form.ts";
import { usePooled, type Pooled } from "./pooled/use-pooled.ts";
import type { CutRequest, CutResult, Overview } from "./reduce.worker.ts";
import { readForm, type FormReading } from "./request.ts";
import { filesOf } from "./sources.ts";
import { reducer } from "./thread.ts";

export interface Reduction {
  /** The document as it is shown. Data without slices have the energy window in the place of a slice's pages. */
  readonly draft: Draft;
  readonly hasSlices: boolean;
  readonly pooled?: Pooled;
  readonly form: FormReading;
  /** The names of the scans that were found, whether or not they can be merged. */
  readonly scans?: readonly string[];
  /** The last one that succeeded. */
  readonly overview?: Overview;
  /** The open slice's place among the overview's, or -1. */
  readonly row: number;
  /** Why the data, or the open slice, cannot be shown. */
  readonly failure?: string;
  readonly missingSlice?: string;
  /** The verb and the values with which the command gives what is on screen. */
  readonly verb: Verb;
  readonly values: ReduceValues;
  readonly cutRequest?: CutRequest;
  readonly cut: Computed<CutResult>;
  readonly whyUnwatched?: string;
  readonly isBusy: boolean;
}

export const identityOf = ({ ei, ef, temperature, field }: SliceIdentity): SliceIdentity => ({
  ei,
  ef,
  temperature,
  field,
});

const describeMissing = ({ ei, ef, temperature = 0, field = 0 }: SliceIdentity): string =>
  `The slice at E = ${describeEnergy(ei - ef)}, Ei = ${describeEnergy(ei)}, ${describeEnvironment({ temperature, field })} ` +
  "is not among the present data. Choose another above, or undo the change that left it out.";

/** Records which scans a list of offsets means, where it was typed before they were loaded or by an earlier release. */
function useListedScans(
  draft: Draft,
  store: DocumentStore<Draft>,
  values: ReduceValues,
  scans?: readonly string[],
): void {
  useEffect(() => {
    for (const name of OFFSETS) {
      const list = values[name];
      if (!Array.isArray(list) || list.length !== scans?.length) continue;
      if (draft.listedScans?.[name]?.length === list.length) continue;
      store.amend((step) =>
        step.entries[name] === draft.entries[name]
          ? { ...step, listedScans: { ...step.listedScans, [name]: scans } }
          : step,
      );
    }
  });
}

export function useReduction(stored: Draft, store: DocumentStore<Draft>): Reduction {
  const { sources } = stored;
  const { stamp, failure: whyUnwatched } = useStamp(filesOf(sources));
  const files = stamp === undefined ? undefined : { sources, stamp };
  const found = useComputed(reducer.scanNames, files);
  const scans = found.error ? undefined : found.value;
  const isFound = files !== undefined && !found.isBusy && !found.error;
  // The summary has just the fields that every page has, and those that shape the data are among them.
  const common = readForm({ ...stored, page: "summary" }, scans ?? [], false);

  const request = isFound && scans?.length && !common.failure ? { ...files, values: common.data } : undefined;
  const merged = useComputed(reducer.overview, request);
  const overview = scans?.length === 0 ? undefined : merged.value;
  const current = merged.isOutdated ? undefined : overview;
  const hasSlices = overview?.slices.length !== 0;
  const page = !hasSlices && showsSlice(stored.page) ? "window" : stored.page;
  const draft = { ...stored, page };
  const form = readForm(draft, scans ?? [], hasSlices);
  const pooled = usePooled(draft, overview, form);
  useListedScans(draft, store, form.values, isFound ? scans : undefined);
  // The first slice is recorded as soon as it is shown, so that a new scan cannot take its place.
  useEffect(() => {
    if (!draft.slice && current && showsSlice(page)) store.change({ slice: identityOf(current.slices[0]) });
  });

  const slice = overview && draft.slice && slicesMatching(overview.slices, draft.slice, overview.tolerances).at(0);
  const { limits, log, scale } = form.map;
  // A command for one slice cannot find the colour limits that all slices share, so it is given them as numbers.
  const sharesColours = page === "cut" && scale !== "separate";
  const shared = useComputed(
    reducer.limits,
    overview && sharesColours ? { request: overview.request, limits, log } : undefined,
  );
  const identity = slice && identityOf(slice);
  const values: ReduceValues = {
    ...form.values,
    ...(page === "cut" && identity && { slices: [identity] }),
    ...(page === "dispersion" && { mapSlice: identity }),
    ...(sharesColours && shared.value && { limits: shared.value }),
  };

  const hasLine = values.from && values.to && !form.cutFailure;
  const isCutAsked = overview && slice && hasLine && showsSlice(page) && (!sharesColours || shared.value);
  const cutRequest = isCutAsked ? { request: overview.request, verb: page, values } : undefined;
  // Panning the map changes only the saved figure, so it must not make the cut again.
  const cut = useComputed(
    reducer.cut,
    cutRequest && { ...cutRequest, values: { ...values, xRange: undefined, yRange: undefined } },
  );

  const error = found.error ?? merged.error ?? shared.error;
  return {
    draft,
    hasSlices,
    pooled,
    form,
    scans,
    overview,
    row: slice ? overview.slices.indexOf(slice) : -1,
    failure: form.failure ?? (error && inFormWords(error.message)),
    missingSlice: overview && showsSlice(page) && draft.slice && !slice ? describeMissing(draft.slice) : undefined,
    verb: pooled?.verb ?? (page === "window" || (showsSlice(page) && !hasLine) ? "maps" : page),
    values: pooled?.values ?? values,
    cutRequest,
    cut,
    whyUnwatched,
    isBusy: !files || [found, merged, shared, cut, pooled].some((part) => part?.isBusy),
  };
}
