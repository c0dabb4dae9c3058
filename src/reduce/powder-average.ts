/** Intensity against the length of Q and the energy transfer, from the pooled readings of any instrument. */
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { optionsOf } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { aDataSet, aLength } from "./arguments.ts";
import { lengthIn } from "./axes.ts";
import type { DataSet } from "./data-set.ts";
import { anAscendingPair, energyBinAt, energyBins, energyEdges, type EnergyBins } from "./energy-bins.ts";
import { checkGridSize, emptyGrid, fillGrid, type Grid } from "./grid.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { pool } from "./pool.ts";
import { noReadings, samplingOf } from "./sampling.ts";

export interface PowderOptions {
  /** In Å⁻¹, or as an h, k, l vector of that length. Like the energies, by default it suits the data. */
  readonly binWidth?: number | Vec3;
  readonly energies?: EnergyBins;
  /** Instead of `energies`: one window in meV with both its ends, which gives a curve against |Q|. */
  readonly energyRange?: Vec2;
}

/** Its x is |Q| in Å⁻¹, and its y the energy transfer in meV. */
export interface PowderAverage extends Grid {
  readonly kind: "powder";
  /** The unit of the intensities if they are absolute. */
  readonly unit?: string;
  /** In Å⁻¹. */
  readonly binWidth: number;
  readonly warnings: readonly Problem[];
}

/** Pools readings of all directions. Each direction weighs as much as it was measured, and none outside the plane is. */
export function powderAverage(data: DataSet, options: PowderOptions = {}): PowderAverage {
  aDataSet(data, "data");
  optionsOf({ binWidth: aLength, energies: energyBins, energyRange: anAscendingPair })(options, "options");
  const { energyRange } = options;
  if (energyRange && options.energies) throw new InputError("give one range of energy or a series of them, not both");
  const { pixelSource, plane } = data;
  const sampling = samplingOf(pixelSource);
  const binWidth = lengthIn(plane, options.binWidth ?? sampling.qStepAcross, "the bin width");
  const energies = options.energies ?? sampling.energies;
  const warnings = poolingWarnings(pixelSource);
  const yEdges = energyRange ? Float64Array.from(energyRange) : energyEdges(energies, warnings);
  const rows = yEdges.length - 1;
  const first = Math.floor(sampling.qRange[0] / binWidth);
  const columns = Math.floor(sampling.qRange[1] / binWidth) - first + 1;
  checkGridSize(columns * rows, "the powder average");
  const pooled = pool(pixelSource, {
    count: columns * rows,
    energyRange: [yEdges[0], yEdges[rows]],
    binOf(qx, qy, e) {
      const column = Math.floor(Math.sqrt(qx * qx + qy * qy) / binWidth) - first;
      const row = energyRange ? 0 : energyBinAt(energies, e);
      return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
    },
  });
  const xEdges = Float64Array.from({ length: columns + 1 }, (_, edge) => (first + edge) * binWidth);
  const grid = emptyGrid(pixelSource, xEdges, yEdges);
  if (fillGrid(grid, pooled, (bin) => bin) === 0) throw noReadings(pixelSource, "the powder average");
  return { kind: "powder", unit: data.intensityUnit, ...grid, binWidth, warnings };
}
