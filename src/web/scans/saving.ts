import type { ScansFigures } from "../../plot/scans/figures.ts";
import { listingCsv } from "../../triple-axis/analysis/listing.ts";
import { stemOf } from "../files/places.ts";
import { saveFile, saveFiles, type Content } from "../files/save.tsx";
import { figureActions, figureFile } from "../plot/export.ts";
import type { Actions } from "../widgets/Menu.tsx";
import type { Page } from "./document.ts";
import type { ScansRequest } from "./request.ts";
import { analyser } from "./threads.ts";
import type { Analysed } from "./use-analysis.ts";

/** Files are named as `beamtime scans` names them. Nothing is offered while the screen lags behind the form. */
export function saveActions({ request, screen, listed }: Analysed, page: Page): Actions {
  const { grey, dpi, format: formats = [] } = request?.values ?? {};
  const figures: Partial<ScansFigures> = (request && screen?.figures) ?? {};
  const stem = stemOf(request?.files.scans[0].path ?? "");
  const look = { theme: grey ? "grey" : "light", dpi } as const;
  const figureName = (kind: string): string => `${stem}_${kind}${grey ? "_grey" : ""}`;

  async function saveAll(request: ScansRequest): Promise<void> {
    const files: Record<string, Content> = {};
    for (const [ending, text] of Object.entries(await analyser.tables(request))) files[stem + ending] = text;
    for (const [kind, figure] of Object.entries(figures))
      for (const format of formats) files[`${figureName(kind)}.${format}`] = await figureFile(figure, format, look);
    await saveFiles(`${stem}_scans`, files);
  }
  const tableAction = (ending: string): Actions[string] =>
    request && (async () => saveFile(stem + ending, (await analyser.tables(request))[ending]));

  const kind = page === "map" ? "map" : page === "run" ? "parameters" : "curves";
  const figure = figures[kind];
  const summaries = listed?.scans.map(({ summary }) => summary);
  return {
    "All tables and figures": request && (() => saveAll(request)),
    ...figureActions("Figure", figureName(kind), figure && (() => figure), look),
    "Points as CSV": tableAction("_points.csv"),
    "Fitted parameters as CSV": Boolean(screen?.fits.length) && tableAction("_parameters.csv"),
    "Points and fits as NeXus": request && (async () => saveFile(`${stem}.nxs`, await analyser.nexus(request))),
    "List of scans as CSV": summaries && (() => saveFile("scans.csv", listingCsv({ scans: summaries, skipped: [] }))),
  };
}
