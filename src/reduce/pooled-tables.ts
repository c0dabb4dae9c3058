/** Views of pooled readings as text: rounded for reading, as CSV, and as JSON. */
import { hklFromPlane } from "../crystal/orientation.ts";
import { madeBy } from "../text/arguments.ts";
import { formatCsv } from "../text/csv.ts";
import { alignColumns, counted, exponential, groupDigits, significant } from "../text/format.ts";
import { formatEstimate } from "../triple-axis/analysis/report.ts";
import { describeHkl, qFromMap } from "./axes.ts";
import type { EnergyMaps } from "./energy-maps.ts";
import type { CutFit } from "./fit-pooled.ts";
import { filledBinsOf, GRID_COLUMNS, type Grid } from "./grid.ts";
import { intensityHeading, unitCell, unitColumn } from "./intensity-unit.ts";
import { hklOnPath } from "./path-map.ts";
import type { PooledCut } from "./pooled-cuts.ts";
import { decimals, place, signalCells, type Table, type TextFile } from "./tables.ts";
import type { View, ViewResults } from "./view-job.ts";

export const aView = madeBy("energyMaps, qCut, energyCut, pathMap or powderAverage", "kind", "warnings");

/** The columns that say where a bin lies. Those of its signal follow. */
const PLACE_COLUMNS: Record<View["kind"], string[]> = {
  maps: ["e_low", "e_high", "px", "py", "h", "k", "l"],
  cut: ["x", "h", "k", "l"],
  "energy-cut": ["e"],
  path: ["distance", "h", "k", "l", "e"],
  powder: ["q", "e"],
};

/** Whether spurions were sought in the data that a view was made from. */
export function hasSuspects(view: View): boolean {
  const first = view.kind === "maps" ? view.maps[0] : "points" in view ? view.points[0] : view;
  return first.suspects !== undefined;
}

const columnsOf = (view: View): string[] => [
  ...PLACE_COLUMNS[view.kind],
  ...GRID_COLUMNS,
  ...(hasSuspects(view) ? ["suspects"] : []),
];

const gridRows = (grid: Grid, placeOf: (x: number, y: number) => number[]): number[][] =>
  Array.from(filledBinsOf(grid), ({ bin, x, y }) => [
    ...placeOf(x, y).map(place),
    ...GRID_COLUMNS.map((name) => grid[name][bin]),
    ...(grid.suspects ? [grid.suspects[bin]] : []),
  ]);

const placesOf = (cut: PooledCut): number[][] =>
  cut.kind === "cut" ? cut.points.map(({ x, h, k, l }) => [x, h, k, l]) : cut.points.map(({ e }) => [e]);

/** A row for each bin that was measured. */
function rowsOf(view: View): number[][] {
  if (view.kind === "powder") return gridRows(view, (q, e) => [q, e]);
  if (view.kind === "path") return gridRows(view, (distance, e) => [distance, ...hklOnPath(view, distance), e]);
  if (view.kind !== "maps")
    return placesOf(view).map((at, i) => [
      ...at.map(place),
      ...signalCells(view.points[i]),
      ...[view.points[i].suspects ?? []].flat(),
    ]);
  const { plane, axes } = view;
  return view.maps.flatMap((map) =>
    gridRows(map, (x, y) => [...map.energyRange, x, y / axes.aspect, ...hklFromPlane(plane, qFromMap(axes, [x, y]))]),
  );
}

/** The measured bins of any view, one to a row. */
export function viewCsv(view: View): string {
  aView(view, "view");
  const rows = rowsOf(view).map((row) => [...row, ...unitCell(view.unit)]);
  return formatCsv([[...columnsOf(view), ...unitColumn(view.unit)], ...rows]);
}

function fitCsv({ parameters, peaks, status, chiSquared, freedom }: CutFit): string {
  const derived = peaks.flatMap(({ fwhm, qFwhm }, i) => [
    [`fwhm${i + 1}`, fwhm] as const,
    ...(qFwhm ? [[`qFwhm${i + 1}`, qFwhm] as const] : []),
  ]);
  const estimates = Object.entries({ ...parameters, ...Object.fromEntries(derived) });
  return formatCsv([
    ["parameter", "value", "error", "status", "chi_squared", "freedom"],
    ...estimates.map(([name, { value, error }]) => [name, value, error ?? "", status, chiSquared, freedom]),
  ]);
}

/** The stem of the names of a view's files. */
export const viewName = ({ verb }: ViewResults): string => (verb === "report" ? "maps" : verb);

export const viewFiles = (results: ViewResults): TextFile[] => [
  { name: `${viewName(results)}.csv`, content: viewCsv(results.view) },
  ...(results.fit ? [{ name: "fit.csv", content: fitCsv(results.fit) }] : []),
];

export function pooledCutTable(cut: PooledCut): Table {
  const header = [
    ...(cut.kind === "cut" ? ["x", "h", "k", "l"] : ["E (meV)"]),
    intensityHeading(cut.unit),
    "Error",
    "Counts",
  ];
  const places = placesOf(cut);
  const rows = cut.points.map(({ intensity, error, counts }, i) => [
    ...places[i].map((value) => decimals(value, 4)),
    ...[intensity, error].map((value) => exponential(value, 3)),
    String(counts),
  ]);
  return { header, rows, numeric: [...header.keys()] };
}

function totalsOf({ counts }: Grid): { bins: number; counts: number } {
  const measured = counts.filter((count) => !Number.isNaN(count));
  return { bins: measured.length, counts: measured.reduce((sum, count) => sum + count, 0) };
}

export function mapsTable({ maps }: EnergyMaps): Table {
  const rows = maps.map((map) => {
    const { bins, counts } = totalsOf(map);
    return [map.energyRange.join(" to "), groupDigits(bins), groupDigits(counts)];
  });
  return { header: ["E (meV)", "Bins", "Counts"], rows, numeric: [1, 2] };
}

/** The sizes of a view's bins, which may have been chosen for the user. */
export function describeViewBins(view: View): string {
  const length = (value = 0): string => `${significant(value, 3)} Å⁻¹`;
  if (view.kind === "maps") return `Square bins of ${length(view.binWidth)}`;
  if (view.kind === "energy-cut") return `Bins of ${view.energies.step} meV, within ${length(view.radius)}`;
  if (view.kind === "cut")
    return `Bins of ${length(view.line.bins?.width)}, reaching ${length(view.line.bins?.halfWidth)} to each side`;
  const sizes = `Bins of ${length(view.binWidth)} by ${significant(view.yEdges[1] - view.yEdges[0], 3)} meV`;
  return view.kind === "path" ? `${sizes}, reaching ${length(view.halfWidth)} to each side` : sizes;
}

export function pooledFitTable({ axis, peaks }: CutFit): Table {
  const unit = axis === "E" ? "meV" : axis;
  const placed = axis === "E" ? [] : ["h, k, l", "FWHM (Å⁻¹)"];
  const rows = peaks.map(({ shape, centre, fwhm, area, hkl, qFwhm }, i) => [
    String(i + 1),
    shape,
    ...[centre, fwhm, area].map(formatEstimate),
    ...(hkl && qFwhm ? [describeHkl(hkl, 4), formatEstimate(qFwhm)] : []),
  ]);
  return { header: ["Peak", "Shape", `Centre (${unit})`, `FWHM (${unit})`, "Area", ...placed], rows, numeric: [0] };
}

const formatTable = ({ header, rows, numeric }: Table): string => alignColumns([header, ...rows], numeric);

/** What the command prints. */
export function formatView({ view, fit }: ViewResults): string {
  const bins = `${describeViewBins(view)}.${view.unit ? ` Intensities are in ${view.unit}` : ""}`;
  if (fit) {
    const goodness = `χ² = ${significant(fit.chiSquared)} for ${counted(fit.freedom, "degree")} of freedom.`;
    return [bins, formatTable(pooledFitTable(fit)), `${fit.message} ${goodness}`].join("\n");
  }
  if (view.kind === "maps") return `${bins}\n${formatTable(mapsTable(view))}`;
  if (view.kind === "cut" || view.kind === "energy-cut") return `${bins}\n${formatTable(pooledCutTable(view))}`;
  const totals = totalsOf(view);
  return `${bins}\n${groupDigits(totals.bins)} of ${groupDigits(view.counts.length)} bins were measured, with ${groupDigits(totals.counts)} counts.`;
}

/** The bins that a view came to have, for the record of its settings. */
export function binsOf(view: View): object | undefined {
  if (view.kind === "cut") return view.line.bins;
  if (view.kind === "energy-cut") return { radius: view.radius, energies: view.energies };
  if (view.kind === "maps") return { width: view.binWidth, windows: view.maps.map(({ energyRange }) => energyRange) };
  const halfWidth = view.kind === "path" ? view.halfWidth : undefined;
  return { width: view.binWidth, halfWidth, energyEdges: [...view.yEdges] };
}

/** Cuts, Q–E maps and powder averages give every bin. Maps of the plane give totals, as their bins are in the CSV. */
export function viewToJson({ view, fit: whole }: ViewResults): { slices: object[]; [key: string]: unknown } {
  const bins = binsOf(view);
  if (view.kind === "maps")
    return { slices: [], bins, maps: view.maps.map((map) => ({ energyRange: map.energyRange, ...totalsOf(map) })) };
  if (view.kind === "path" || view.kind === "powder") {
    const names = columnsOf(view);
    const points = rowsOf(view).map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
    return { slices: [], bins, corners: view.kind === "path" ? view.corners : undefined, points };
  }
  const points = view.points.map(({ perCount, ...point }) => point);
  const fit = whole && { ...whole, line: undefined };
  if (view.kind === "cut") return { slices: [{ index: 0, energyRange: view.energyRange, points, fit }], bins };
  return { slices: [], bins, at: view.at, radius: view.radius, points, fit };
}
