/** Slices and cuts as tables: rounded for reading, and as CSV. */
import { hklFromPlane } from "../crystal/orientation.ts";
import type { Vec2 } from "../physics/vector.ts";
import { formatCsv } from "../text/csv.ts";
import { exponential, groupDigits } from "../text/format.ts";
import type { Spurion } from "../triple-axis/spurions/spurion.ts";
import { plotFromQ } from "./axes.ts";
import { hklAlong, type Cut } from "./cut.ts";
import { intensityHeading, unitCell, unitColumn, unitOf } from "./intensity-unit.ts";
import { locusOf, type LocusKind } from "./locus.ts";
import { cornersOf } from "./polygons.ts";
import { pointsOf, type Signal, type Slice } from "./slice.ts";

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
}

export interface TextFile {
  /** With `/` between folders. */
  readonly name: string;
  readonly content: string;
}

/** Without the minus sign of a value that rounds to zero. */
export const decimals = (value: number, places: number): string => (Number(value.toFixed(places)) + 0).toFixed(places);

function scanNames({ scans }: Slice): string {
  const names = scans.map(({ name }) => name);
  return names.length <= 4 ? names.join(" ") : `${names[0]} … ${names.at(-1)} (${names.length})`;
}

export function summaryTable(slices: readonly Slice[]): Table {
  const flagged = slices[0].suspects ? ["Suspect"] : [];
  const numbers = ["Slice", "Ei (meV)", "E (meV)", "Ef (meV)", "T (K)", "B (T)", "Points", ...flagged];
  const rows = slices.map((slice) => [
    String(slice.index),
    ...[slice.ei, slice.en].map((energy) => decimals(energy, 3)),
    decimals(slice.ef, 1),
    ...[slice.temperature, slice.field].map((value) => decimals(value, 2)),
    groupDigits(slice.pointCount),
    ...(slice.suspects ? [groupDigits(slice.suspects.size)] : []),
    scanNames(slice),
  ]);
  return { header: [...numbers, "Scans"], rows, numeric: [...numbers.keys()] };
}

export function cutTable({ slice, line, points }: Cut): Table {
  const header = ["x", "h", "k", "l", intensityHeading(unitOf(slice.scans)), "Error", "Counts"];
  const rows = points.map(({ x, intensity, error, counts }) => [
    ...[x, ...hklAlong(line, x)].map((value) => decimals(value, 4)),
    ...[intensity, error].map((value) => exponential(value, 3)),
    String(counts),
  ]);
  return { header, rows, numeric: [...header.keys()] };
}

/** `incoherent-analyser (1 0 0)` */
export function nameSpurion(spurion: Spurion): string {
  const words = [
    spurion.kind,
    ...(spurion.kind === "powder" ? [spurion.material, spurion.route] : []),
    ...("n" in spurion && spurion.n * spurion.m > 1 ? [`${spurion.n}:${spurion.m}`] : []),
    ...("hkl" in spurion ? [`(${spurion.hkl.join(" ")})`] : []),
  ];
  return words.join(" ");
}

/** Far finer than any measurement, without the noise of binary fractions. */
export const place = (value: number): number => Math.round(value * 1e6) / 1e6;
const amount = (value: number): number => Number(value.toPrecision(9));

export const CONDITION_COLUMNS = ["slice", "ei", "en", "ef", "temperature", "field"];
export const conditionCells = ({ index, ei, en, ef, temperature, field }: Slice): number[] =>
  [index, ei, en, ef, temperature, field].map(place);

export const SIGNAL_COLUMNS = ["counts", "corrected", "monitor", "intensity", "error"];
export const signalCells = ({ counts, corrected, monitor, intensity, error }: Signal): number[] => [
  counts,
  amount(corrected),
  monitor,
  amount(intensity),
  amount(error),
];

export const summaryCsv = (slices: readonly Slice[]): string =>
  formatCsv([
    [...CONDITION_COLUMNS, "points", "scans"],
    ...slices.map((slice) => [
      ...conditionCells(slice),
      slice.pointCount,
      slice.scans.map(({ name }) => name).join(" "),
    ]),
  ]);

export function pointsCsv(slice: Slice, withHeader = true): string {
  const [conditions, { qx, qy }] = [conditionCells(slice), slice.columns];
  const unit = unitOf(slice.scans);
  const header = [...CONDITION_COLUMNS, "a3", "a4", "px", "py", "h", "k", "l", ...SIGNAL_COLUMNS, ...unitColumn(unit)];
  const rows = pointsOf(slice).map((point, i) => [
    ...conditions,
    ...[point.a3, point.a4, ...plotFromQ(slice.axes, [qx[i], qy[i]]), point.h, point.k, point.l].map(place),
    ...signalCells(point),
    ...unitCell(unit),
    ...(point.spurions ? [point.spurions.map(nameSpurion).join(" | ")] : []),
  ]);
  return formatCsv(withHeader ? [slice.suspects ? [...header, "spurions"] : header, ...rows] : rows);
}

function locusCsv(slice: Slice, kind: LocusKind): string {
  const cells = (q: Vec2): number[] => [...plotFromQ(slice.axes, q), ...hklFromPlane(slice.plane, q)].map(place);
  return formatCsv([
    [...CONDITION_COLUMNS, "part", "px", "py", "h", "k", "l"],
    ...locusOf(slice, kind).flatMap((ring, part) =>
      cornersOf(ring).map((q) => [...conditionCells(slice), part, ...cells(q)]),
    ),
  ]);
}

export const cutCsv = (cuts: readonly Cut[]): string =>
  formatCsv([
    [...CONDITION_COLUMNS, "x", "h", "k", "l", ...SIGNAL_COLUMNS, ...unitColumn(unitOf(cuts[0]?.slice.scans ?? []))],
    ...cuts.flatMap(({ slice, line, points }) =>
      points.map((point) => [
        ...conditionCells(slice),
        ...[point.x, ...hklAlong(line, point.x)].map(place),
        ...signalCells(point),
        ...unitCell(unitOf(slice.scans)),
      ]),
    ),
  ]);

/** `slice-03` */
export const sliceName = ({ index }: Slice): string => `slice-${String(index).padStart(2, "0")}`;

export function* exportFiles(slices: readonly Slice[]): Generator<TextFile> {
  yield { name: "summary.csv", content: summaryCsv(slices) };
  for (const slice of slices) {
    yield { name: `${sliceName(slice)}/points.csv`, content: pointsCsv(slice) };
    for (const kind of ["measured", "planned"] as const)
      yield { name: `${sliceName(slice)}/${kind}-locus.csv`, content: locusCsv(slice, kind) };
  }
}
