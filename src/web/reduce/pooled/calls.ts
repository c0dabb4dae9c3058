/** The thread's calls for pooled readings. They take the steps of the command, so both give the same numbers. */
import type { Vec2 } from "../../../physics/vector.ts";
import type { Figure } from "../../../plot/figure.ts";
import { windowAround } from "../../../plot/reduce/map-frame.ts";
import { pooledReport } from "../../../plot/reduce/report.ts";
import { viewFigure, viewFigures } from "../../../plot/reduce/views.ts";
import { renderReport } from "../../../plot/report.ts";
import type { REFINING } from "../../../reduce/correction-options.ts";
import type { CutLine } from "../../../reduce/cut.ts";
import type { DataSet } from "../../../reduce/data-set.ts";
import { energyAt, energyBinAt, type EnergyBins } from "../../../reduce/energy-bins.ts";
import { energyMaps, usualWindows, type EnergyMap, type EnergyMaps } from "../../../reduce/energy-maps.ts";
import { encodeReduction } from "../../../reduce/nexus.ts";
import type { ReduceValues } from "../../../reduce/options.ts";
import { binsOf, pooledFitTable, viewFiles } from "../../../reduce/pooled-tables.ts";
import { refineOffsets, type Refinement } from "../../../reduce/refine-offsets.ts";
import { samplingOf } from "../../../reduce/sampling.ts";
import { settingsFile } from "../../../reduce/settings.ts";
import type { Table } from "../../../reduce/tables.ts";
import { makeView, type ViewVerb } from "../../../reduce/view-job.ts";
import type { Problem } from "../../../text/errors.ts";
import type { ValuesOf } from "../../../text/options/index.ts";
import { rememberLast } from "../../threads/remember.ts";
import { byName, dataOf } from "../data.ts";
import type { DataRequest } from "../request.ts";

export interface ViewRequest {
  readonly request: DataRequest;
  readonly verb: ViewVerb;
  readonly values: ReduceValues;
}

export interface ViewScreen {
  readonly verb: ViewVerb;
  readonly figure: Figure;
  /** The energy windows of the figure's maps. */
  readonly windows?: readonly Vec2[];
  readonly line?: CutLine;
  readonly radius?: number;
  readonly fit?: Table;
  readonly warnings: readonly Problem[];
}

export interface WindowScreen {
  readonly figure: Figure;
  readonly map: EnergyMap;
  readonly warnings: readonly Problem[];
}

export interface Energies {
  /** The places at which the slider stops. */
  readonly steps: EnergyBins;
  /** The window that is shown until the user chooses one. */
  readonly usual: [number, number];
}

/** The usual window holds the middle energy of the first scan, so it has data even if the scans leave gaps. */
export function energiesOf(data: DataSet): Energies {
  const windows = usualWindows(data);
  const { ei, pixels } = data.pixelSource.scans[0].scan;
  const finalEnergies = pixels.finalEnergy.filter((_, pixel) => pixels.alive[pixel]).sort();
  const bin = Math.max(0, energyBinAt(windows, ei - (finalEnergies[finalEnergies.length >> 1] ?? ei)));
  return { steps: samplingOf(data.pixelSource).energies, usual: [energyAt(windows, bin), energyAt(windows, bin + 1)] };
}

/** The axes that take in the maps of all energies, so that the frame stands still while the slider moves. */
const frameOf = rememberLast(async (request: DataRequest): Promise<{ xRange: Vec2; yRange: Vec2 }> => {
  const data = await dataOf(request);
  const [low, high] = samplingOf(data.pixelSource).energyRange;
  const [{ xEdges, yEdges }] = energyMaps(data, { energyRange: [low - 1, high + 1] }).maps;
  const diagonal = [xEdges[0], yEdges[0], xEdges[xEdges.length - 1], yEdges[yEdges.length - 1]];
  const { x, y } = windowAround([diagonal], data.axes, {});
  return { xRange: x, yRange: [y[0] / data.axes.aspect, y[1] / data.axes.aspect] };
});

export const pooledCalls = {
  /** The whole map of one window, which the page pans by itself. */
  async windowMap({ request, values }: Omit<ViewRequest, "verb">): Promise<WindowScreen> {
    const { view, warnings } = makeView(await dataOf(request), "maps", values);
    const figure = viewFigure(view, { ...values, ...(await frameOf(request)), fit: undefined });
    return { figure, map: (view as EnergyMaps).maps[0], warnings };
  },

  async view({ request, verb, values }: ViewRequest): Promise<ViewScreen> {
    const { view, fit, warnings } = makeView(await dataOf(request), verb, values);
    return {
      verb,
      figure: viewFigure(view, { ...values, fit }),
      windows: view.kind === "maps" ? view.maps.map(({ energyRange }) => energyRange) : undefined,
      line: view.kind === "cut" ? view.line : undefined,
      radius: view.kind === "energy-cut" ? view.radius : undefined,
      fit: fit && pooledFitTable(fit),
      warnings,
    };
  },

  async savedView({ request, verb, values }: ViewRequest): Promise<Figure> {
    const data = await dataOf(request);
    return viewFigures(data, makeView(data, verb, values), values)[0].figure;
  },

  async viewTables({ request, verb, values }: ViewRequest): Promise<Record<string, string>> {
    const data = await dataOf(request);
    const results = makeView(data, verb, values);
    return byName([...viewFiles(results), settingsFile(data, verb, values, { bins: binsOf(results.view) })]);
  },

  async viewNexus({ request, verb, values }: ViewRequest): Promise<Uint8Array> {
    const data = await dataOf(request);
    const results = makeView(data, verb, values);
    return encodeReduction(data, results, settingsFile(data, verb, values, { bins: binsOf(results.view) }));
  },

  async viewReport({ request, values }: ViewRequest): Promise<string> {
    const data = await dataOf(request);
    const maps = makeView(data, "report", values).view as EnergyMaps;
    const settings = settingsFile(data, "maps", values, { bins: binsOf(maps) });
    return renderReport(pooledReport(data, maps, values, settings.content));
  },

  offsets: async ({
    request,
    values,
  }: {
    request: DataRequest;
    values: ValuesOf<typeof REFINING>;
  }): Promise<Refinement> => refineOffsets(await dataOf(request), values.peak ?? [], { refine: values.refine }),
};
