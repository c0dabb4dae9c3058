/** The reduction's thread. The data stay here, and the page gets figures and tables. */
import { hklFromPlane, type ScatteringPlane } from "../../crystal/orientation.ts";
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import type { Figure } from "../../plot/figure.ts";
import { mapFigure } from "../../plot/reduce/maps.ts";
import { reductionReport } from "../../plot/reduce/report.ts";
import { figureOfCuts, withNote } from "../../plot/reduce/results.ts";
import { renderReport } from "../../plot/report.ts";
import { qFromMap, type PlotAxes } from "../../reduce/axes.ts";
import { pointAt } from "../../reduce/cells.ts";
import { colourRange, type ColourLimits } from "../../reduce/colour-limits.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { fitTable } from "../../reduce/fit-tables.ts";
import { cutAndFit, cutFiles, tolerancesIn, type CutResults, type CutVerb } from "../../reduce/job.ts";
import { readMembers } from "../../reduce/members.ts";
import type { Tolerances } from "../../reduce/merge.ts";
import { encodeReduction } from "../../reduce/nexus.ts";
import type { MapValues, ReduceValues, Verb } from "../../reduce/options.ts";
import { scanTable } from "../../reduce/scan-summary.ts";
import { scanName } from "../../reduce/scan.ts";
import { describeSettings, settingsFile } from "../../reduce/settings.ts";
import { sliceNumbers } from "../../reduce/slice-choice.ts";
import { describeSlice, type Conditions, type Point } from "../../reduce/slice.ts";
import { summaryTable, type Table } from "../../reduce/tables.ts";
import type { Problem } from "../../text/errors.ts";
import { rememberLast } from "../threads/remember.ts";
import { serve } from "../threads/remote.ts";
import { byName, dataOf, read } from "./data.ts";
import { energiesOf, pooledCalls, type Energies } from "./pooled/calls.ts";
import type { DataRequest, FilesRequest } from "./request.ts";
import { isExample, type Sources } from "./sources.ts";

export interface Overview {
  readonly request: DataRequest;
  readonly slices: readonly (Conditions & { readonly index: number; readonly label: string })[];
  readonly table: Table;
  readonly instrument: string;
  readonly energies: Energies;
  readonly plane: ScatteringPlane;
  readonly axes: PlotAxes;
  readonly tolerances: Tolerances;
  readonly scanCount: number;
  readonly calibrationFiles: readonly string[];
  readonly warnings: readonly Problem[];
}

export interface CutRequest {
  readonly request: DataRequest;
  readonly verb: CutVerb;
  /** As the command would get them, so those of a cut name its one slice. */
  readonly values: ReduceValues;
}

export interface CutResult {
  readonly verb: CutVerb;
  readonly figure: Figure;
  readonly binCount?: number;
  readonly fit?: Table;
  readonly warnings: readonly Problem[];
}

interface MapsRequest {
  readonly request: DataRequest;
  readonly slices: number[];
  readonly map: MapValues;
  readonly pixels?: number;
}

/** The colour limits of all slices together, rounded so that a command can quote them. */
const sharedLimits = rememberLast(
  async (request: DataRequest, limits?: ColourLimits, log?: boolean): Promise<[number, number]> => {
    const range = colourRange((await dataOf(request)).slices, limits, log);
    const [low, high] = range.map((end) => Number(end.toPrecision(6)));
    return [low, high];
  },
);

async function mapsOf({ request, slices, map, pixels }: MapsRequest): Promise<Figure> {
  const limits = map.scale === "separate" ? map.limits : await sharedLimits(request, map.limits, map.log);
  return mapFigure((await dataOf(request)).select(slices), { ...map, limits, pixels });
}

async function cutsOf({ request, verb, values }: CutRequest): Promise<{ data: DataSet; results: CutResults }> {
  const all = await dataOf(request);
  const chosen = verb === "cut" ? values.slices : undefined;
  const data = chosen ? all.select(sliceNumbers(all.slices, chosen, tolerancesIn(request.values))) : all;
  return { data, results: cutAndFit(data, verb, values) };
}

function footnote({ sources }: DataRequest, data: DataSet, verb: Verb, values: ReduceValues): string {
  return (isExample(sources) ? "The example's data are synthetic. " : "") + describeSettings(data, verb, values);
}

const api = {
  ...pooledCalls,

  /**
   * Fails unless there is a scan to read, or a folder to watch for one. Whether the scans merge is left to the form,
   * where a lattice can be given.
   */
  async check(sources: Sources): Promise<void> {
    const { own, under } = await read(sources, String(Date.now()));
    const isWatched = sources.scans.some(({ place, isFolder }) => place === "folder" && isFolder);
    for (const set of [isWatched ? undefined : own, under]) if (set) readMembers(set.files, {}, [...set.problems]);
  },

  scanNames: async ({ sources, stamp }: FilesRequest): Promise<string[]> =>
    (await read(sources, stamp)).own.files.map(({ name }) => scanName(name)),

  async overview(request: DataRequest): Promise<Overview> {
    const data = await dataOf(request);
    const { slices, plane, axes, files, calibrationFiles, warnings } = data;
    return {
      request,
      slices: slices.map((slice) => {
        const { index, ei, en, ef, temperature, field } = slice;
        return { index, ei, en, ef, temperature, field, label: describeSlice(slice) };
      }),
      table: slices.length > 0 ? summaryTable(slices) : scanTable(data.pixelSource.scans),
      instrument: data.instrument.name,
      energies: energiesOf(data),
      tolerances: tolerancesIn(request.values),
      scanCount: files.length,
      plane,
      axes,
      calibrationFiles,
      warnings,
    };
  },

  /** The maps of some slices. A shared colour scale is that of all. */
  maps: mapsOf,

  limits: ({ request, limits, log }: { request: DataRequest } & MapValues): Promise<[number, number]> =>
    sharedLimits(request, limits, log),

  async probe({
    request,
    slice,
    at,
  }: {
    request: DataRequest;
    slice: number;
    at: Vec2;
  }): Promise<{ hkl: Vec3; point?: Point }> {
    const data = await dataOf(request);
    const q = qFromMap(data.axes, at);
    return { hkl: hklFromPlane(data.plane, q), point: pointAt(data.slice(slice), q) };
  },

  async cut(asked: CutRequest): Promise<CutResult> {
    const { data, results } = await cutsOf(asked);
    const { verb, set, fits = [], warnings } = results;
    const figure = figureOfCuts(data, results, { ...asked.values, style: "scatter", scale: "separate" });
    return {
      verb,
      // The page has a map of its own, so the last panel, which was asked for in its cheapest form, is dropped.
      figure: { ...figure, panels: figure.panels.slice(0, -1) },
      binCount: set.line.bins?.count,
      fit: fits.length > 0 ? fitTable(fits) : undefined,
      warnings,
    };
  },

  async savedCut(asked: CutRequest): Promise<Figure> {
    const { request, verb, values } = asked;
    const { data, results } = await cutsOf(asked);
    return withNote(figureOfCuts(data, results, values), footnote(request, data, verb, values));
  },

  async cutTables(asked: CutRequest): Promise<Record<string, string>> {
    const { data, results } = await cutsOf(asked);
    return byName([...cutFiles(results), settingsFile(data, asked.verb, asked.values, results.set.line)]);
  },

  async cutNexus(asked: CutRequest): Promise<Uint8Array> {
    const { data, results } = await cutsOf(asked);
    return encodeReduction(data, results, settingsFile(data, asked.verb, asked.values, results.set.line));
  },

  savedMaps: async (request: DataRequest, slices: number[], values: ReduceValues): Promise<Figure> =>
    withNote(await mapsOf({ request, slices, map: values }), footnote(request, await dataOf(request), "maps", values)),

  async tables(request: DataRequest): Promise<Record<string, string>> {
    const data = await dataOf(request);
    return byName([...data.csvFiles(), settingsFile(data, "export", request.values)]);
  },

  async pointsNexus(request: DataRequest): Promise<Uint8Array> {
    const data = await dataOf(request);
    return encodeReduction(data, { hasPoints: true }, settingsFile(data, "export", request.values));
  },

  async report(request: DataRequest, values: ReduceValues): Promise<string> {
    const data = await dataOf(request);
    return renderReport(reductionReport(data, values, settingsFile(data, "report", values).content));
  },
};

export type ReduceApi = typeof api;
serve(api);
