/** The thread that makes the scans' curves and fits them. */
import { SCANS_OPTIONS } from "../../triple-axis/analysis/options.ts";
import type { Analysis } from "../../triple-axis/analysis/analysis.ts";
import { analyseScans, readScansInputs } from "../../triple-axis/analysis/job.ts";
import { analysisNexus } from "../../triple-axis/analysis/nexus.ts";
import { analysisTables } from "../../triple-axis/analysis/tables.ts";
import { fileNamed, nameOf, readFile, within, type OpenedFile } from "../files/places.ts";
import { spectrometerFileOf } from "../spectrometer/choice.ts";
import { rememberLast } from "../threads/remember.ts";
import { serve } from "../threads/remote.ts";
import { dispersionFileOf } from "./dispersion.ts";
import type { ScansFiles, ScansRequest } from "./request.ts";
import { screenOf, type ScansScreen } from "./screen.ts";

const read = rememberLast(
  ({ scans, backgrounds, powders, crystal, spectrometer, dispersion }: ScansFiles, _stamp: string) =>
    Promise.all([
      ...[...scans, ...backgrounds, ...powders, ...(crystal ? [crystal] : [])].map(readFile),
      ...(spectrometer ? [spectrometerFileOf(spectrometer)] : []),
      ...(dispersion ? [dispersionFileOf(dispersion)] : []),
    ]),
);

const analysed = rememberLast(async ({ files, stamp, values }: ScansRequest) => {
  const opened = await read(files, stamp);
  // A typed name may be spelled otherwise than the opened file's, as ./can.cif is.
  const open = (path: string): OpenedFile => fileNamed(opened, nameOf(within({ place: "folder", path: "" }, path)));
  const inputs = readScansInputs(files.scans.map(nameOf), values, open);
  return analyseScans(inputs, values);
});

/** Leaves out the values that only change the figures, so that a zoom does not fit the scans again. */
function analysisOf(request: ScansRequest): Promise<Analysis> {
  const values = Object.fromEntries(Object.entries(request.values).filter(([name]) => name in SCANS_OPTIONS));
  return analysed({ ...request, values });
}

const api = {
  screen: async (request: ScansRequest): Promise<ScansScreen> => screenOf(await analysisOf(request), request.values),
  tables: async (request: ScansRequest): Promise<Record<string, string>> => analysisTables(await analysisOf(request)),
  nexus: async (request: ScansRequest): Promise<Uint8Array> => analysisNexus(await analysisOf(request), request.values),
};

export type AnalysisApi = typeof api;
serve(api);
