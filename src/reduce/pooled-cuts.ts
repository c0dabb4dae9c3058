/** Cuts through the pooled readings of any instrument: along Q in a window of energy, and along energy at one Q. */
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { aPositiveNumber, aVector, optionsOf } from "../text/arguments.ts";
import type { Problem } from "../text/errors.ts";
import { aDataSet, cutOptions } from "./arguments.ts";
import { describeHkl, inPlane } from "./axes.ts";
import { meanOf } from "./binning.ts";
import { binAt, cutLine, describeLine, hklAlong, type CutLine } from "./cut.ts";
import type { DataSet } from "./data-set.ts";
import { anAscendingPair, countEnergyBins, energyAt, energyBinAt, energyBins, type EnergyBins } from "./energy-bins.ts";
import { copyWarnings } from "./folding.ts";
import { poolingWarnings } from "./pixel-source.ts";
import { pool, pooledSignal, type Binning, type Pooled } from "./pool.ts";
import { noReadings, samplingOf } from "./sampling.ts";
import type { Signal } from "./slice.ts";

export interface QCutOptions {
  /** The lowest and highest energy transfer, in meV. */
  readonly energyRange: Vec2;
  /** The number of bins, the first centred on the start and the last on the end; by default it suits the data. */
  readonly points?: number | "auto";
  /** Instead of `points`: in Å⁻¹, or as an h, k, l vector of that length. */
  readonly binWidth?: number | Vec3;
  /** How far bins reach to each side of the line; by default the bin width. */
  readonly halfWidth?: number | Vec3;
}

export interface PooledPoint extends Signal {
  /** If spurions are sought, the number of suspect readings that fell in the bin, even if they were then masked. */
  readonly suspects?: number;
}

export interface QCutPoint extends PooledPoint {
  /** The mean position of the bin's readings along the line, from 0 at its start to 1 at its end, and in h, k, l. */
  readonly x: number;
  readonly h: number;
  readonly k: number;
  readonly l: number;
}

/** What a fit must know of the scans. */
interface Origin {
  /** Their mean, in K. */
  readonly temperature: number;
  /** Whether a background is subtracted. */
  readonly isDifference: boolean;
}

export interface QCut extends Origin {
  readonly kind: "cut";
  /** The unit of the intensities if they are absolute. */
  readonly unit?: string;
  readonly line: CutLine;
  readonly energyRange: Vec2;
  readonly points: readonly QCutPoint[];
  readonly warnings: readonly Problem[];
}

export interface EnergyCutOptions {
  /** Readings within this distance of the point are taken, in Å⁻¹. By default this and the energies suit the data. */
  readonly radius?: number;
  readonly energies?: EnergyBins;
}

export interface EnergyCutPoint extends PooledPoint {
  /** The centre of the bin, in meV. */
  readonly e: number;
}

export interface EnergyCut extends Required<EnergyCutOptions>, Origin {
  readonly kind: "energy-cut";
  /** The unit of the intensities if they are absolute. */
  readonly unit?: string;
  readonly at: Vec3;
  readonly points: readonly EnergyCutPoint[];
  readonly warnings: readonly Problem[];
}

export type PooledCut = QCut | EnergyCut;

const originOf = ({ pixelSource }: DataSet): Origin => ({
  temperature: meanOf(pixelSource.scans, ({ scan }) => scan.temperature),
  isDifference: pixelSource.background !== undefined,
});

/** The bins that hold readings, each as `pointOf` places it. A cut without any is an InputError. */
function filledBins<Place>(
  { pixelSource }: DataSet,
  binning: Binning,
  what: string,
  warnings: Problem[],
  placeOf: (bin: number, pooled: Pooled) => Place,
): (Place & PooledPoint)[] {
  const pooled = pool(pixelSource, binning);
  const points = Array.from(pooled.readings.keys()).flatMap((bin) => {
    const signal = pooledSignal(pooled, bin);
    const suspects = pooled.suspects && { suspects: pooled.suspects[bin] };
    return signal ? [{ ...placeOf(bin, pooled), ...signal, ...suspects }] : [];
  });
  const reading = pixelSource.background ? "reading with a background" : "reading";
  if (points.length === 0) throw noReadings(pixelSource, what);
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
  const given = options.points === "auto" ? undefined : options.points;
  const suited = (): number =>
    Math.max(2, Math.round(cutLine(data.plane, from, to).length / samplingOf(data.pixelSource).qStep) + 1);
  const bins = { points: given ?? (binWidth === undefined ? suited() : undefined), binWidth, halfWidth };
  const line = cutLine(data.plane, from, to, { method: "bins", ...bins });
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
  return { kind: "cut", unit: data.intensityUnit, line, energyRange, points, ...originOf(data), warnings };
}

/** Pools all readings near one point of the plane into bins of energy transfer. */
export function energyCut(data: DataSet, at: Vec3, options: EnergyCutOptions = {}): EnergyCut {
  aDataSet(data, "data");
  aVector(at, "at");
  optionsOf({ radius: aPositiveNumber, energies: energyBins })(options, "options");
  const radius = options.radius ?? samplingOf(data.pixelSource).qStep;
  const energies = options.energies ?? samplingOf(data.pixelSource).energies;
  const [x, y] = inPlane(data.plane, at, "the point");
  const warnings: Problem[] = [];
  const count = countEnergyBins(energies, warnings);
  const binning: Binning = {
    count,
    energyRange: [energies.from, energies.to],
    qRange: lengthsNear([x, y], radius),
    binOf(qx, qy, e) {
      if ((qx - x) ** 2 + (qy - y) ** 2 > radius ** 2) return -1;
      const bin = energyBinAt(energies, e);
      return bin >= 0 && bin < count ? bin : -1;
    },
  };
  const points = filledBins(data, binning, `the cut at ${describeHkl(at)}`, warnings, (bin) => ({
    e: energyAt(energies, bin + 0.5),
  }));
  return { kind: "energy-cut", unit: data.intensityUnit, at, radius, energies, points, ...originOf(data), warnings };
}
