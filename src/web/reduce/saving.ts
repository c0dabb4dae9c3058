import { saveFile, saveFiles } from "../files/save.tsx";
import { figureActions } from "../plot/export.ts";
import type { Actions } from "../widgets/Menu.tsx";
import type { CutRequest } from "./reduce.worker.ts";
import type { DataRequest, MapValues } from "./request.ts";
import { reducer } from "./thread.ts";

interface OnScreen {
  /** Undefined while the form is at fault. */
  readonly request?: DataRequest;
  readonly slices: number[];
  readonly map: MapValues;
  readonly cut?: CutRequest;
}

export function saveActions({ request, slices, map, cut }: OnScreen): Actions {
  const [what, stem] = slices.length === 1 ? ["Map", `slice-${slices[0]}`] : ["Maps", "maps"];
  const cutName = cut?.slice === undefined ? "Dispersion" : "Cut";

  async function saveFit(asked: CutRequest): Promise<void> {
    const { fit } = await reducer.cut(asked);
    if (!fit) throw new Error("The fit failed, so there is nothing to save.");
    await saveFile("fit.csv", fit.csv);
  }

  return {
    ...(cut && {
      [`${cutName} as CSV`]: async () => saveFile(`${cutName.toLowerCase()}.csv`, (await reducer.cut(cut)).csv),
      ...(cut.cut.fit && { "Fit as CSV": () => saveFit(cut) }),
      ...figureActions(cutName, cutName.toLowerCase(), async () => (await reducer.cut(cut)).figure),
    }),
    ...figureActions(what, stem, request && (() => reducer.maps({ request, slices, map }))),
    "All points and loci as CSV": request && (async () => saveFiles("export", await reducer.tables(request))),
    "Report as HTML": request && (async () => saveFile("report.html", await reducer.report(request, map))),
  };
}
