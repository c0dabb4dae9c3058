import type { Figure } from "../../plot/figure.ts";
import type { ReduceValues } from "../../reduce/options.ts";
import { readOptions, type Entries } from "../../text/options/index.ts";
import { saveFile, saveFiles, type Content } from "../files/save.tsx";
import { figureActions, figureFile } from "../plot/export.ts";
import type { Actions } from "../widgets/Menu.tsx";
import { SAVING_FIELDS } from "./form.ts";
import type { ViewRequest } from "./pooled/calls.ts";
import type { Pooled } from "./pooled/use-pooled.ts";
import type { CutRequest } from "./reduce.worker.ts";
import type { DataRequest } from "./request.ts";
import { reducer } from "./thread.ts";

interface OnScreen {
  /** Undefined while the screen is not a result of the form and the files as they are. */
  readonly request?: DataRequest;
  /** The numbers of the slices whose maps are shown, and the values that shape them. */
  readonly slices: number[];
  readonly values: ReduceValues;
  readonly cut?: CutRequest;
  /** On a page of pooled readings, it takes the place of the slices. */
  readonly pooled?: Pooled;
  readonly allSlices: number[];
  /** The form as typed, for the options of saved figures. */
  readonly entries: Entries;
}

const VIEW_NAMES = {
  maps: "Map",
  report: "Map",
  cut: "Cut",
  "energy-cut": "Cut",
  dispersion: "Q–E map",
  powder: "Powder average",
};

/** Tables are saved as a folder, together with the record of their settings. */
export function saveActions({ request, slices, allSlices, values, cut, pooled, entries }: OnScreen): Actions {
  const { values: render, failure } = readOptions(SAVING_FIELDS, entries);
  function demandResolution(): void {
    if (failure) throw new Error(failure);
  }
  const drawn = (make: (data: DataRequest) => Promise<Figure>): (() => Promise<Figure>) | undefined =>
    request &&
    (() => {
      demandResolution();
      return make(request);
    });
  /** As with the command's `--each`. They are drawn in turn, since a large canvas takes much memory. */
  async function saveEachMap(data: DataRequest): Promise<void> {
    demandResolution();
    const files: Record<string, Content> = {};
    for (const slice of allSlices)
      files[`slice-${slice}.png`] = await figureFile(await reducer.savedMaps(data, [slice], values), "png", render);
    await saveFiles("maps", files);
  }
  function viewActions(asked: ViewRequest | undefined): Actions {
    if (!asked) return {};
    const { verb, values } = asked;
    const name = verb === "maps" && !values.energyRange ? "Maps" : VIEW_NAMES[verb];
    return {
      [`${name}${values.fit ? " and fit" : ""} as CSV`]:
        request && (async () => saveFiles(verb, await reducer.viewTables(asked))),
      [`${name}${values.fit ? " and fit" : ""} as NeXus`]:
        request && (async () => saveFile(`${verb}.nxs`, await reducer.viewNexus(asked))),
      ...figureActions(
        name,
        verb,
        drawn(() => reducer.savedView(asked)),
        render,
      ),
    };
  }
  if (pooled) {
    const { toolRequest, mapRequest } = pooled;
    return {
      ...viewActions(toolRequest),
      ...viewActions(mapRequest),
      "Report as HTML":
        request && mapRequest && (async () => saveFile("report.html", await reducer.viewReport(mapRequest))),
    };
  }
  // The summary of data without slices has no figure and no points.
  if (request && allSlices.length === 0)
    return {
      "Report as HTML": async () =>
        saveFile("report.html", await reducer.viewReport({ request, verb: "report", values })),
    };
  const [what, stem] = slices.length === 1 ? ["Map", `slice-${slices[0]}`] : ["Maps", "maps"];
  const cutName = cut?.verb === "cut" ? "Cut" : "Dispersion";
  const hasFit = cut && (cut.values.fit ?? cut.values.fitAt);
  return {
    ...(cut && {
      [`${cutName}${hasFit ? " and fit" : ""} as CSV`]:
        request && (async () => saveFiles(cut.verb, await reducer.cutTables(cut))),
      [`${cutName}${hasFit ? " and fit" : ""} as NeXus`]:
        request && (async () => saveFile(`${cut.verb}.nxs`, await reducer.cutNexus(cut))),
      ...figureActions(
        cutName,
        cut.verb,
        drawn(() => reducer.savedCut(cut)),
        render,
      ),
    }),
    ...figureActions(
      what,
      stem,
      drawn((data) => reducer.savedMaps(data, slices, values)),
      render,
    ),
    "Each map as PNG": request && (() => saveEachMap(request)),
    "All points and loci as CSV": request && (async () => saveFiles("export", await reducer.tables(request))),
    "All points as NeXus": request && (async () => saveFile("export.nxs", await reducer.pointsNexus(request))),
    "Report as HTML": request && (async () => saveFile("report.html", await reducer.report(request, values))),
  };
}
