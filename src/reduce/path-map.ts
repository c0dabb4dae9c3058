/** Q–E maps along a path of straight legs, from the pooled readings of any instrument. */
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { aString, aVector, listOf, optionsOf } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { aDataSet, aLength } from "./arguments.ts";
import { lengthIn } from "./axes.ts";
import { cutLine, describeLine, hklAlong, type CutLine } from "./cut.ts";
import type { DataSet } from "./data-set.ts";
import { energyBinAt, energyBins, energyEdges, type EnergyBins } from "./energy-bins.ts";
import { checkGridSize, emptyGrid, fillGrid, type Grid } from "./grid.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { pool, type Binning } from "./pool.ts";
import { noReadings, samplingOf } from "./sampling.ts";

export interface PathMapOptions {
  /** A name for each corner, such as Γ. An empty one leaves its corner unnamed. */
  readonly labels?: readonly string[];
  /** In Å⁻¹, or as an h, k, l vector of that length. Each leg gets the nearest width that fits it a whole number of times. */
  readonly binWidth?: number | Vec3;
  /** How far bins reach to each side of the path. Like the other sizes, by default it suits the data. */
  readonly halfWidth?: number | Vec3;
  readonly energies?: EnergyBins;
}

export interface Corner {
  readonly hkl: Vec3;
  readonly label: string;
  /** Along the path, in Å⁻¹. */
  readonly distance: number;
}

/** Its x is the distance along the path in Å⁻¹, and its y the energy transfer in meV. */
export interface PathMap extends Grid {
  readonly kind: "path";
  /** The unit of the intensities if they are absolute. */
  readonly unit?: string;
  readonly corners: readonly Corner[];
  /** Leg i runs from corner i to the next. */
  readonly legs: readonly CutLine[];
  /** In Å⁻¹. */
  readonly binWidth: number;
  readonly halfWidth: number;
  readonly energies: EnergyBins;
  readonly warnings: readonly Problem[];
}

const MAX_CORNERS = 50;

/** The lengths of Q that occur within `reach` of a line. */
function lengthsAlong({ start, end, length }: CutLine, reach: number): Vec2 {
  const direction = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  const nearest = Math.max(0, Math.min(length, -(start[0] * direction[0] + start[1] * direction[1])));
  const shortest = Math.hypot(start[0] + nearest * direction[0], start[1] + nearest * direction[1]);
  return [shortest - reach, Math.max(Math.hypot(...start), Math.hypot(...end)) + reach];
}

function legBinning(leg: CutLine, columns: number, halfWidth: number, energies: EnergyBins, rows: number): Binning {
  const { start, end, length } = leg;
  const dx = (end[0] - start[0]) / length;
  const dy = (end[1] - start[1]) / length;
  return {
    count: columns * rows,
    energyRange: [energies.from, energies.to],
    qRange: lengthsAlong(leg, halfWidth),
    binOf(qx, qy, e) {
      if (Math.abs((qy - start[1]) * dx - (qx - start[0]) * dy) > halfWidth) return -1;
      const column = Math.floor((((qx - start[0]) * dx + (qy - start[1]) * dy) / length) * columns);
      const row = energyBinAt(energies, e);
      return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
    },
  };
}

/** Pools the readings along each leg into bins of distance and energy. One that is near a corner may count in both legs. */
export function pathMap(data: DataSet, path: readonly Vec3[], options: PathMapOptions = {}): PathMap {
  aDataSet(data, "data");
  listOf(aVector)(path, "path");
  optionsOf({ labels: listOf(aString), binWidth: aLength, halfWidth: aLength, energies: energyBins })(
    options,
    "options",
  );
  const { labels } = options;
  if (path.length < 2 || path.length > MAX_CORNERS)
    throw new InputError(`a path needs from 2 to ${MAX_CORNERS} points`);
  if (labels && labels.length !== path.length) throw new InputError("a path needs a label for each point, or none");
  const { pixelSource, plane } = data;
  const sampling = samplingOf(pixelSource);
  const binWidth = lengthIn(plane, options.binWidth ?? sampling.qStep, "the bin width");
  const halfWidth = lengthIn(plane, options.halfWidth ?? sampling.qStep, "the half-width");
  const energies = options.energies ?? sampling.energies;
  const warnings = poolingWarnings(pixelSource);
  const yEdges = energyEdges(energies, warnings);
  const rows = yEdges.length - 1;

  const legs = path.slice(1).map((to, i) => cutLine(plane, path[i], to));
  const counts = legs.map(({ length }) => Math.max(1, Math.round(length / binWidth)));
  const columns = counts.reduce((sum, count) => sum + count);
  checkGridSize(columns * rows, "the Q–E map");
  const grid = emptyGrid(pixelSource, new Float64Array(columns + 1), yEdges);
  const distances = [0];
  let first = 0;
  const emptyLegs = legs.filter((leg, i) => {
    const count = counts[i];
    for (let edge = 1; edge <= count; edge++) grid.xEdges[first + edge] = distances[i] + (leg.length * edge) / count;
    const pooled = pool(pixelSource, legBinning(leg, count, halfWidth, energies, rows));
    const filled = fillGrid(grid, pooled, (bin) => Math.floor(bin / count) * columns + first + (bin % count));
    distances.push(distances[i] + leg.length);
    first += count;
    return filled === 0;
  });
  if (emptyLegs.length === legs.length) throw noReadings(pixelSource, "the path");
  warnings.push(...emptyLegs.map((leg) => ({ message: `nothing was measured ${describeLine(leg)}` })));
  const corners = path.map((hkl, i) => ({ hkl, label: labels?.[i] ?? "", distance: distances[i] }));
  return { kind: "path", unit: data.intensityUnit, ...grid, corners, legs, binWidth, halfWidth, energies, warnings };
}

/** The point that lies this many Å⁻¹ along the path. */
export function hklOnPath({ corners, legs }: PathMap, distance: number): Vec3 {
  const leg = Math.max(
    0,
    legs.findLastIndex((_, i) => corners[i].distance <= distance),
  );
  return hklAlong(legs[leg], (distance - corners[leg].distance) / legs[leg].length);
}
