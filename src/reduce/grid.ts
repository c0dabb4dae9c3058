/** Pooled signals on a rectangular grid, which is what every kind of map holds. */
import { InputError } from "../text/errors.ts";
import { groupDigits } from "../text/format.ts";
import { pooledSignal, type PixelSource, type Pooled } from "./pool.ts";

export const GRID_COLUMNS = ["counts", "corrected", "monitor", "intensity", "error"] as const;

/** Each column has an entry for each bin, with x running fastest. It is NaN where nothing was measured. */
export interface Grid extends Readonly<Record<(typeof GRID_COLUMNS)[number], Float64Array>> {
  readonly xEdges: Float64Array;
  readonly yEdges: Float64Array;
  /** If spurions are sought, the number of suspect readings that fell in each bin, even if they were then masked. */
  readonly suspects?: Float64Array;
}

/** Pooling takes 72 bytes for each bin, and as much again for a background. */
const MAX_GRID_BINS = 2e6;

export function checkGridSize(bins: number, what: string): void {
  if (!(bins <= MAX_GRID_BINS))
    throw new InputError(`${what} would need more than the limit of ${groupDigits(MAX_GRID_BINS)} bins; widen them`);
}

export function emptyGrid(source: PixelSource, xEdges: Float64Array, yEdges: Float64Array): Grid {
  const column = (): Float64Array => new Float64Array((xEdges.length - 1) * (yEdges.length - 1)).fill(NaN);
  return {
    xEdges,
    yEdges,
    counts: column(),
    corrected: column(),
    monitor: column(),
    intensity: column(),
    error: column(),
    suspects: source.suspects && column().fill(0),
  };
}

/** Copies the signal of each pooled bin that has one to its place in the grid, and returns how many there were. */
export function fillGrid(grid: Grid, pooled: Pooled, placeOf: (bin: number) => number): number {
  let filled = 0;
  for (let bin = 0; bin < pooled.readings.length; bin++) {
    if (grid.suspects && pooled.suspects?.[bin]) grid.suspects[placeOf(bin)] = pooled.suspects[bin];
    const signal = pooledSignal(pooled, bin);
    if (!signal) continue;
    const place = placeOf(bin);
    for (const name of GRID_COLUMNS) grid[name][place] = signal[name];
    filled++;
  }
  return filled;
}

export const centreOf = (edges: Float64Array, bin: number): number => (edges[bin] + edges[bin + 1]) / 2;

/** The bins that were measured, each with its place in the columns and its centre. */
export function* filledBinsOf({ xEdges, yEdges, intensity }: Grid): Generator<{ bin: number; x: number; y: number }> {
  const width = xEdges.length - 1;
  for (let bin = 0; bin < intensity.length; bin++)
    if (!Number.isNaN(intensity[bin]))
      yield { bin, x: centreOf(xEdges, bin % width), y: centreOf(yEdges, Math.floor(bin / width)) };
}

/** The intensities of each row of bins. */
export function rowsOf({ xEdges, yEdges, intensity }: Grid): Float64Array[] {
  const width = xEdges.length - 1;
  return Array.from({ length: yEdges.length - 1 }, (_, row) => intensity.subarray(row * width, (row + 1) * width));
}
