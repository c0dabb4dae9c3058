/** Pooled cuts as tables: rounded for reading, and as CSV. */
import { formatCsv } from "../text/csv.ts";
import { exponential } from "../text/format.ts";
import type { EnergyCut, QCut } from "./pooled-cuts.ts";
import { decimals, place, SIGNAL_COLUMNS, signalCells, type Table } from "./tables.ts";

type PooledCut = QCut | EnergyCut;

/** The numbers that say where each point lies. */
const placesOf = (cut: PooledCut): number[][] =>
  "line" in cut ? cut.points.map(({ x, h, k, l }) => [x, h, k, l]) : cut.points.map(({ e }) => [e]);

export function pooledCutTable(cut: PooledCut): Table {
  const header = [...("line" in cut ? ["x", "h", "k", "l"] : ["E (meV)"]), "Intensity", "Error", "Counts"];
  const places = placesOf(cut);
  const rows = cut.points.map(({ intensity, error, counts }, i) => [
    ...places[i].map((value) => decimals(value, 4)),
    ...[intensity, error].map((value) => exponential(value, 3)),
    String(counts),
  ]);
  return { header, rows, numeric: [...header.keys()] };
}

export function pooledCutCsv(cut: PooledCut): string {
  const places = placesOf(cut);
  return formatCsv([
    [...("line" in cut ? ["x", "h", "k", "l"] : ["e"]), ...SIGNAL_COLUMNS],
    ...cut.points.map((point, i) => [...places[i].map(place), ...signalCells(point)]),
  ]);
}
