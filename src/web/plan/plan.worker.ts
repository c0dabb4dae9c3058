/** The planner's thread. */
import { readCrystal } from "../../crystal/read.ts";
import type { Figure } from "../../plot/figure.ts";
import { recordedCommand } from "../../plot/plan/options.ts";
import { planPage, type PlanPage } from "../../plot/plan/pages.ts";
import { decodeText } from "../../text/decode.ts";
import type { Entries } from "../../text/options/index.ts";
import { isDispersionText } from "../../triple-axis/dispersion/read.ts";
import { scanFromOptions } from "../../triple-axis/options/job.ts";
import { entriesOf } from "../../triple-axis/options/scan.ts";
import { planFiles } from "../../triple-axis/reports/files.ts";
import { describeSuggestions } from "../../triple-axis/reports/summary.ts";
import { suggestScans, type Suggestion } from "../../triple-axis/suggest.ts";
import { readFile, type Location } from "../files/places.ts";
import { serve } from "../threads/remote.ts";
import { inputsOf, planOf, readInputs } from "./planning.ts";
import { scanFileOf, type PlanRequest } from "./request.ts";
import { screenOf, type Page, type PlanScreen } from "./screen.ts";

const commandOf = ({ files, values }: PlanRequest): string => recordedCommand(scanFileOf(files), values);

const api = {
  /** What the files say; it fails if one of them is bad. */
  async fromFiles({ files, stamp }: Omit<PlanRequest, "values">): Promise<Entries> {
    const { scan, spectrometer } = await readInputs(files, stamp, undefined);
    return entriesOf(scanFromOptions(scan, spectrometer, {}));
  },

  /** Which kind a dropped file is, by what reads it. */
  async kindOf(location: Location): Promise<"scan" | "crystal" | "dispersion"> {
    const file = await readFile(location);
    if (/\.(m?cif|lpi)$/i.test(file.name)) return "crystal";
    if (/\.ya?ml$/i.test(file.name) && isDispersionText(decodeText(file))) return "dispersion";
    try {
      readCrystal(file);
      return "crystal";
    } catch {
      return "scan";
    }
  },

  async screen({ request, page }: { request: PlanRequest; page?: Page }): Promise<PlanScreen> {
    const { notes, warnings } = await inputsOf(request);
    return screenOf(await planOf(request), page, request.values, [...warnings, ...notes]);
  },

  async suggest(request: PlanRequest): Promise<{ heading: string; suggestions: Suggestion[] }> {
    const plan = await planOf(request);
    const suggestions = suggestScans(plan, request.values);
    return { heading: describeSuggestions(plan, suggestions)[0], suggestions };
  },

  figure: async (request: PlanRequest, page: PlanPage): Promise<Figure> =>
    planPage(await planOf(request), page, request.values, commandOf(request)),

  async texts(request: PlanRequest): Promise<Record<string, string>> {
    const plan = await planOf(request);
    return planFiles(plan, suggestScans(plan, request.values), commandOf(request));
  },
};

export type PlanApi = typeof api;
serve(api);
