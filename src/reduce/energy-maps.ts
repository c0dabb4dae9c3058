/** Maps of the scattering plane in windows of energy transfer, from the pooled readings of any instrument. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { optionsOf } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { aDataSet, aLength } from "./arguments.ts";
import { lengthIn, type PlotAxes } from "./axes.ts";
import type { DataSet } from "./data-set.ts";
import { anAscendingPair, energyBins, energyEdges, type EnergyBins } from "./energy-bins.ts";
import { checkGridSize, emptyGrid, fillGrid, type Grid } from "./grid.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { rangeOf } from "./pixels.ts";
import { pool } from "./pool.ts";
import { noReadings, roundUp, samplingOf } from "./sampling.ts";

export interface EnergyMapOptions {
  /** One map, from the lowest to the highest energy transfer in meV. Both ends are included. */
  readonly energyRange?: Vec2;
  /** Instead, a map for each of these bins. By default about ten windows cover all the data. */
  readonly energies?: EnergyBins;
  /** The side of a square bin: in Å⁻¹, or as an h, k, l vector of that length. By default it suits the data. */
  readonly binWidth?: number | Vec3;
}

/** Its edges are in multiples of the x plot vector along both axes, so that distances are true. */
export interface EnergyMap extends Grid {
  readonly energyRange: Vec2;
}

export interface EnergyMaps {
  readonly kind: "maps";
  /** The unit of the intensities if they are absolute. */
  readonly unit?: string;
  /** Windows without a reading are left out. */
  readonly maps: readonly EnergyMap[];
  /** In Å⁻¹. */
  readonly binWidth: number;
  readonly plane: ScatteringPlane;
  readonly axes: PlotAxes;
  readonly warnings: readonly Problem[];
}

const USUAL_MAPS = 10;
const MAX_MAPS = 200;
/** In meV. A series lowers each window by this, so that a reading on an edge is in the upper window alone. */
const EDGE = 1e-7;

/** Round windows that cover the data. An instrument with a few fixed energies gets a window around each. */
export function usualWindows(data: DataSet): EnergyBins {
  const { energies, energyRange } = samplingOf(data.pixelSource);
  if (data.instrument.finalEnergies) return energies;
  const [low, high] = energyRange;
  const step = roundUp(Math.max(energies.step, (high - low) / USUAL_MAPS));
  const edge = (index: number): number => Number((index * step).toFixed(6));
  // A window that the data only graze would give a map of scattered bins.
  const first = Math.floor(low / step + 0.25);
  return { from: edge(first), to: edge(Math.max(first + 1, Math.ceil(high / step - 0.25))), step };
}

function windowsOf(data: DataSet, { energyRange, energies }: EnergyMapOptions, warnings: Problem[]): Vec2[] {
  if (energyRange && energies) throw new InputError("give one range of energy or a series of them, not both");
  if (energyRange) return [energyRange];
  const edges = energyEdges(energies ?? usualWindows(data), warnings);
  if (edges.length - 1 > MAX_MAPS) throw new InputError(`the energies make more than the limit of ${MAX_MAPS} maps`);
  return Array.from(edges.subarray(1), (high, i) => [edges[i], high]);
}

/** Pools into squares centred on multiples of `width`, `reach` to each side of Q = 0, and crops to what was measured. */
function mapIn({ pixelSource, axes }: DataSet, energyRange: Vec2, width: number, reach: number): Grid | undefined {
  const side = 2 * reach + 1;
  const perBin = (unit: Vec2): number[] => unit.map((part) => part / Math.hypot(...unit) / width);
  const [xx, xy] = perBin(axes.xUnit);
  const [yx, yy] = perBin(axes.yUnit);
  const pooled = pool(pixelSource, {
    count: side * side,
    energyRange,
    binOf(qx, qy) {
      const column = Math.floor(xx * qx + xy * qy + reach + 0.5);
      const row = Math.floor(yx * qx + yy * qy + reach + 0.5);
      return column >= 0 && column < side && row >= 0 && row < side ? row * side + column : -1;
    },
  });
  const measured: number[] = [];
  for (let bin = 0; bin < side * side; bin++)
    if (pooled.readings[bin] > 0 || pooled.suspects?.[bin]) measured.push(bin);
  if (measured.length === 0) return undefined;
  const [left, right] = rangeOf(measured.map((bin) => bin % side));
  const [bottom, top] = rangeOf(measured.map((bin) => Math.floor(bin / side)));
  const size = width / Math.hypot(...axes.xUnit);
  const edges = (first: number, last: number): Float64Array =>
    Float64Array.from({ length: last - first + 2 }, (_, i) => (first + i - reach - 0.5) * size);
  const grid = emptyGrid(pixelSource, edges(left, right), edges(bottom, top));
  const placeOf = (bin: number): number => (Math.floor(bin / side) - bottom) * (right - left + 1) + (bin % side) - left;
  return fillGrid(grid, pooled, placeOf) > 0 ? grid : undefined;
}

/** Pools all readings in each window of energy transfer, whatever their Ei and Ef, into square bins. */
export function energyMaps(data: DataSet, options: EnergyMapOptions = {}): EnergyMaps {
  aDataSet(data, "data");
  optionsOf({ energyRange: anAscendingPair, energies: energyBins, binWidth: aLength })(options, "options");
  const { pixelSource, plane, axes } = data;
  const { qStep, qRange } = samplingOf(pixelSource);
  const warnings = poolingWarnings(pixelSource);
  const windows = windowsOf(data, options, warnings);
  const binWidth = lengthIn(plane, options.binWidth ?? qStep, "the bin width");
  const reach = Math.ceil(qRange[1] / binWidth) + 1;
  // Only one window is pooled at a time, and the cropped maps are much smaller.
  checkGridSize((2 * reach + 1) ** 2 * Math.max(1, windows.length / 8), "the maps");
  const shift = options.energyRange ? 0 : EDGE;
  const maps = windows.flatMap((energyRange) => {
    const grid = mapIn(data, [energyRange[0] - shift, energyRange[1] - shift], binWidth, reach);
    return grid ? [{ energyRange, ...grid }] : [];
  });
  if (maps.length === 0) throw noReadings(pixelSource, `a map from ${windows[0][0]} to ${windows.at(-1)?.[1]} meV`);
  if (options.energies && maps.length < windows.length)
    warnings.push({ message: `left out ${counted(windows.length - maps.length, "window")} of energy without data` });
  return { kind: "maps", unit: data.intensityUnit, maps, binWidth, plane, axes, warnings };
}
