/** Cuts through the pooled readings of any instrument: along Q in a window of energy, and along energy at one Q. */
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { aNumber, aPositiveNumber, aVector, expecting, objectWith } from "../text/arguments.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { groupDigits, significant } from "../text/format.ts";
import { aDataSet, cutOptions } from "./arguments.ts";
import { describeHkl, inPlane } from "./axes.ts";
import { binAt, cutLine, describeLine, hklAlong, MAX_BINS, type CutLine } from "./cut.ts";
import type { DataSet } from "./data-set.ts";
import { copyWarnings } from "./folding.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { rangeOf } from "./pixels.ts";
import { pool, pooledSignal, type Binning, type Pooled } from "./pool.ts";
import { scanSummaries } from "./scan-summary.ts";
import type { Signal } from "./slice.ts";

export interface QCutOptions {
  /** The lowest and highest energy transfer, in meV. */
  readonly energyRange: Vec2;
  /** The number of bins, the first centred on the start and the last on the end; by default 11. */
  readonly points?: number;
  /** Instead of `points`: in Å⁻¹, or as an h, k, l vector of that length. */
  readonly binWidth?: number | Vec3;
  /** How far bins reach to each side of the line; by default the bin width. */
  readonly halfWidth?: number | Vec3;
}

export interface QCutPoint extends Signal {
  /** The mean position of the bin's readings along the line, from 0 at its start to 1 at its end, and in h, k, l. */
  readonly x: number;
  readonly h: number;
  readonly k: number;
  readonly l: number;
}

export interface QCut {
  readonly line: CutLine;
  readonly energyRange: Vec2;
  readonly points: readonly QCutPoint[];
  readonly warnings: readonly Problem[];
}

/** The edges of bins, in meV. A bin includes its lower edge. */
export interface EnergyBins {
  readonly from: number;
  readonly to: number;
  readonly step: number;
}

export interface EnergyCutOptions {
  /** Readings within this distance of the point are taken, in Å⁻¹. */
  readonly radius: number;
  readonly energies: EnergyBins;
}

export interface EnergyCutPoint extends Signal {
  /** The centre of the bin, in meV. */
  readonly e: number;
}

export interface EnergyCut extends EnergyCutOptions {
  readonly at: Vec3;
  readonly points: readonly EnergyCutPoint[];
  readonly warnings: readonly Problem[];
}

/** In bins: a value that is at an edge on paper must not miss it by rounding. */
const ROUNDING = 1e-6;

export const anAscendingPair = expecting(
  "two ascending numbers",
  (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] < value[1],
);
export const energyBins = objectWith({ from: aNumber, to: aNumber, step: aPositiveNumber });

/** The number of whole bins. If they do not reach the upper end, `warnings` says so. */
export function countEnergyBins({ from, to, step }: EnergyBins, warnings: Problem[]): number {
  const count = Math.floor((to - from) / step + ROUNDING);
  if (count < 1) throw new InputError("the energies must ascend by at least one step");
  if (count > MAX_BINS) throw new InputError(`the energies make more than the limit of ${groupDigits(MAX_BINS)} bins`);
  const end = from + count * step;
  if (to - end > ROUNDING * step)
    warnings.push({ message: `the last whole bin ends at ${significant(end)} meV, short of ${significant(to)} meV` });
  return count;
}

/** The bins that hold readings, each as `pointOf` places it. A cut without any is an InputError. */
function filledBins<Place>(
  { pixelSource }: DataSet,
  binning: Binning,
  what: string,
  warnings: Problem[],
  placeOf: (bin: number, pooled: Pooled) => Place,
): (Place & Signal)[] {
  const pooled = pool(pixelSource, binning);
  const points = Array.from(pooled.readings.keys()).flatMap((bin) => {
    const signal = pooledSignal(pooled, bin);
    return signal ? [{ ...placeOf(bin, pooled), ...signal }] : [];
  });
  const reading = pixelSource.background ? "reading with a background" : "reading";
  if (points.length === 0) {
    const covered = rangeOf(scanSummaries(pixelSource.scans).flatMap(({ energyRange }) => energyRange));
    const [low, high] = covered.map((end) => significant(end, 3));
    throw new InputError(`${what} meets no ${reading}; the scans cover energy transfers from ${low} to ${high} meV`);
  }
  warnings.push(...poolingWarnings(pixelSource), ...copyWarnings(pooled));
  if (points.length < binning.count)
    warnings.push({
      message: `${what} has no ${reading} in ${binning.count - points.length} of ${binning.count} bins`,
    });
  return points;
}

/** The lengths of Q that occur within `reach` of a point. */
const lengthsNear = (q: Vec2, reach: number): Vec2 => [Math.hypot(...q) - reach, Math.hypot(...q) + reach];

/** Pools all readings in a window of energy transfer, whatever their Ei and Ef, into rectangles along a line. */
export function qCut(data: DataSet, from: Vec3, to: Vec3, options: QCutOptions): QCut {
  aDataSet(data, "data");
  aVector(from, "from");
  aVector(to, "to");
  cutOptions(options, "options");
  const { energyRange, binWidth, halfWidth } = options;
  anAscendingPair(energyRange, "options.energyRange");
  const line = cutLine(data.plane, from, to, { method: "bins", points: options.points, binWidth, halfWidth });
  const { start, end, length } = line;
  const { width, count, halfWidth: reach } = line.bins as NonNullable<CutLine["bins"]>;
  const dx = (end[0] - start[0]) / length;
  const dy = (end[1] - start[1]) / length;
  const along = (qx: number, qy: number): number => ((qx - start[0]) * dx + (qy - start[1]) * dy) / length;
  const binning: Binning = {
    count,
    energyRange,
    qRange: lengthsNear([(start[0] + end[0]) / 2, (start[1] + end[1]) / 2], Math.hypot(length / 2 + width, reach)),
    binOf(qx, qy) {
      if (Math.abs((qy - start[1]) * dx - (qx - start[0]) * dy) > reach) return -1;
      const bin = binAt(line, width, along(qx, qy));
      return bin >= 0 && bin < count ? bin : -1;
    },
  };
  const warnings: Problem[] = [];
  const what = `the cut ${describeLine(line)} at ${energyRange.join(" to ")} meV`;
  const points = filledBins(data, binning, what, warnings, (bin, { qx, qy, readings }) => {
    const x = along(qx[bin] / readings[bin], qy[bin] / readings[bin]);
    const [h, k, l] = hklAlong(line, x);
    return { x, h, k, l };
  });
  return { line, energyRange, points, warnings };
}

/** Pools all readings near one point of the plane into bins of energy transfer. */
export function energyCut(data: DataSet, at: Vec3, options: EnergyCutOptions): EnergyCut {
  aDataSet(data, "data");
  aVector(at, "at");
  objectWith({ radius: aPositiveNumber, energies: energyBins })(options, "options");
  const { radius, energies } = options;
  const { from, to, step } = energies;
  const [x, y] = inPlane(data.plane, at, "the point");
  const warnings: Problem[] = [];
  const count = countEnergyBins(energies, warnings);
  const binning: Binning = {
    count,
    energyRange: [from, to],
    qRange: lengthsNear([x, y], radius),
    binOf(qx, qy, e) {
      if ((qx - x) ** 2 + (qy - y) ** 2 > radius ** 2) return -1;
      const bin = Math.floor((e - from) / step + ROUNDING);
      return bin >= 0 && bin < count ? bin : -1;
    },
  };
  const points = filledBins(data, binning, `the cut at ${describeHkl(at)}`, warnings, (bin) => ({
    e: Number((from + (bin + 0.5) * step).toFixed(9)),
  }));
  return { at, radius, energies, points, warnings };
}
