/** A reduction as a NeXus file. */
import { madeBy } from "../text/arguments.ts";
import { describeProblem, type Problem } from "../text/errors.ts";
import { nxNote, type NamedGroup } from "../text/nexus/tree.ts";
import { encodeNexus } from "../text/nexus/write.ts";
import { aDataSet } from "./arguments.ts";
import type { CutSet } from "./cut-set.ts";
import type { DataSet } from "./data-set.ts";
import type { CutResults } from "./job.ts";
import { cutGroup, pooledFitGroups, sliceFitGroup, sliceGroup, sliceGroupName, viewGroups } from "./nexus-groups.ts";
import { aView } from "./pooled-tables.ts";
import { scanName } from "./scan.ts";
import { settingsFile } from "./settings.ts";
import { needSlices } from "./slice.ts";
import type { TextFile } from "./tables.ts";
import type { View, ViewResults } from "./view-job.ts";

/** What a file is to hold: the points of the slices, cuts through them, or a view of pooled readings. */
export interface ReductionParts extends Partial<Pick<CutResults, "set" | "fits"> & Pick<ViewResults, "view" | "fit">> {
  readonly hasPoints?: boolean;
  readonly warnings?: readonly Problem[];
}

/** As `reductionNexus`, with fits, and with the record of a command's `settings` as the input. */
export function encodeReduction(data: DataSet, parts: ReductionParts, settings: TextFile): Promise<Uint8Array> {
  const { hasPoints, set, fits = [], view, fit, warnings = [] } = parts;
  const groups: NamedGroup[] = [
    ...(view ? viewGroups(view) : []),
    ...(fit ? pooledFitGroups(fit, data.intensityUnit) : []),
    ...(set?.cuts ?? []).map((cut): NamedGroup => [`${sliceGroupName(cut.slice)}_cut`, cutGroup(cut)]),
    ...fits.map((own): NamedGroup => [`${sliceGroupName(own.cut.slice)}_parameters`, sliceFitGroup(own)]),
    ...(hasPoints ? data.slices : []).map((slice): NamedGroup => [sliceGroupName(slice), sliceGroup(slice)]),
  ];
  const ends = new Set([data.files[0], data.files[data.files.length - 1]].map(scanName));
  return encodeNexus({
    title: `${data.instrument.name}, ${[...ends].join(" to ")}`,
    input: nxNote("The scans and the settings", "application/json", settings.content),
    notes: [...data.warnings, ...warnings].map(describeProblem),
    groups,
  });
}

/** The bytes of a NeXus file with a view or cuts that were made from the data or, without one, with all their points. */
export async function reductionNexus(data: DataSet, result?: View | CutSet): Promise<Uint8Array> {
  aDataSet(data, "data");
  const settings = settingsFile(data, "export", {});
  if (result === undefined) {
    needSlices(data, "a list of points");
    return encodeReduction(data, { hasPoints: true }, settings);
  }
  madeBy("a cut or a view", "warnings")(result, "result");
  if ("cuts" in result) return encodeReduction(data, { set: result, warnings: result.warnings }, settings);
  aView(result, "result");
  return encodeReduction(data, { view: result, warnings: result.warnings }, settings);
}
