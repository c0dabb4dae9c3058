/** The reduction's thread. The data stay here, and the page gets figures and tables. */
import { hklFromPlane, type ScatteringPlane } from "../../crystal/orientation.ts";
import type { Vec2, Vec3 } from "../../physics/vector.ts";
import type { Figure } from "../../plot/figure.ts";
import { cutFigure } from "../../plot/reduce/cuts.ts";
import { dispersionFigure } from "../../plot/reduce/dispersion.ts";
import { mapFigure, type ColourOptions } from "../../plot/reduce/maps.ts";
import { reductionReport } from "../../plot/reduce/report.ts";
import { renderReport } from "../../plot/report.ts";
import { qFromMap, type PlotAxes } from "../../reduce/axes.ts";
import { pointAt } from "../../reduce/cells.ts";
import { colourRange } from "../../reduce/colour-limits.ts";
import { DataSet, sharedWithBackground } from "../../reduce/data-set.ts";
import { fitCsv, fitEach, fitTable } from "../../reduce/fit-tables.ts";
import { readMembers } from "../../reduce/members.ts";
import { describeSlice, type Conditions, type Point } from "../../reduce/slice.ts";
import { summaryTable, type Table } from "../../reduce/tables.ts";
import type { Problem } from "../../text/errors.ts";
import { SPURION_KINDS } from "../../triple-axis/spurions/spurion.ts";
import { rememberLast } from "../threads/remember.ts";
import { serve } from "../threads/remote.ts";
import type { CutValues, DataRequest, MapValues } from "./request.ts";
import { readScans, type Sources } from "./sources.ts";

export interface Overview {
  readonly request: DataRequest;
  readonly slices: readonly (Conditions & { readonly index: number; readonly label: string })[];
  readonly table: Table;
  readonly plane: ScatteringPlane;
  readonly axes: PlotAxes;
  readonly scanCount: number;
  readonly calibrationFiles: readonly string[];
  readonly warnings: readonly Problem[];
}

export interface CutRequest {
  readonly request: DataRequest;
  /** Without one, a dispersion through all. */
  readonly slice?: number;
  readonly cut: CutValues & { readonly from: Vec3; readonly to: Vec3 };
  readonly colours?: ColourOptions;
}

export interface CutResult {
  readonly figure: Figure;
  readonly csv: string;
  readonly fit?: { readonly table: Table; readonly csv: string };
  readonly warnings: readonly Problem[];
}

const read = rememberLast(async ({ scans, calibration, background }: Sources, _stamp: string) => ({
  own: await readScans(scans, calibration),
  under: background && (await readScans(background, calibration)),
}));

const merge = rememberLast(async ({ sources, stamp, values }: DataRequest): Promise<DataSet> => {
  const { own, under } = await read(sources, stamp);
  const { mergeEnergy: energy, mergeTemperature: temperature, mergeField: field, mergeAngle: angle } = values;
  const options = { ...values, tolerances: { energy, temperature, field, angle } };
  const data = DataSet.read(own.files, options, own.problems);
  if (!under) return data;
  const { cell: lattice, u, v } = data.plane;
  const background = DataSet.read(under.files, { ...sharedWithBackground(options), lattice, u, v }, under.problems);
  return data.subtract(background, { scale: values.backgroundScale, a3Reach: values.backgroundReach });
});

const dataOf = rememberLast(async (request: DataRequest): Promise<DataSet> => {
  const {
    spurions,
    maskSpurions: mask,
    spurionKinds,
    qTolerance,
    eTolerance,
    inelasticSpurions,
    ...values
  } = request.values;
  const data = await merge({ ...request, values });
  const kinds = spurionKinds === "all" ? SPURION_KINDS : undefined;
  return spurions ? data.markSpurions({ mask, kinds, qTolerance, eTolerance, inelastic: inelasticSpurions }) : data;
});

const api = {
  /** Fails unless there is a scan to read. Whether they merge is left to the form, where a lattice can be given. */
  async check(sources: Sources): Promise<void> {
    const { own, under } = await read(sources, String(Date.now()));
    for (const { files, problems } of under ? [own, under] : [own]) readMembers(files, {}, [...problems]);
  },

  async overview(request: DataRequest): Promise<Overview> {
    const { slices, plane, axes, files, calibrationFiles, warnings } = await dataOf(request);
    return {
      request,
      slices: slices.map((slice) => {
        const { index, ei, en, ef, temperature, field } = slice;
        return { index, ei, en, ef, temperature, field, label: describeSlice(slice) };
      }),
      table: summaryTable(slices),
      scanCount: files.length,
      plane,
      axes,
      calibrationFiles,
      warnings,
    };
  },

  /** The maps of some slices. A shared colour scale is that of all. */
  async maps({
    request,
    slices,
    map,
    pixels,
  }: {
    request: DataRequest;
    slices: number[];
    map: MapValues;
    pixels?: number;
  }): Promise<Figure> {
    const data = await dataOf(request);
    const limits = map.scale === "separate" ? map.limits : colourRange(data.slices, map.limits, map.log);
    return mapFigure(data.select(slices), { ...map, limits, pixels });
  },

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

  async cut({ request, slice, cut, colours }: CutRequest): Promise<CutResult> {
    const data = await dataOf(request);
    const set =
      slice === undefined ? data.dispersion(cut.from, cut.to, cut) : data.select([slice]).cut(cut.from, cut.to, cut);
    const warnings = [...set.warnings];
    const fits = cut.fit ? fitEach(set.cuts, { peaks: cut.fit, baseline: cut.baseline }, warnings) : [];
    return {
      figure: slice === undefined ? dispersionFigure(set, colours) : cutFigure(set, { fits }),
      csv: set.toCsv(),
      fit: fits.length > 0 ? { table: fitTable(fits), csv: fitCsv(fits) } : undefined,
      warnings,
    };
  },

  tables: async (request: DataRequest): Promise<Record<string, string>> =>
    Object.fromEntries(Array.from((await dataOf(request)).csvFiles(), ({ name, content }) => [name, content])),

  report: async (request: DataRequest, map: MapValues): Promise<string> =>
    renderReport(reductionReport(await dataOf(request), map)),
};

export type ReduceApi = typeof api;
serve(api);
