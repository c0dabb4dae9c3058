/** Scans become slices: those under equal conditions are gathered, and readings at equal angles added. */
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { transferOf, triangleFromAngles } from "../triple-axis/kinematics.ts";
import { binOf, groupBy, makeBins, meanOf, type BinRule } from "./binning.ts";
import { ColumnCache } from "./lazy-columns.ts";
import type { Pixels } from "./pixels.ts";
import { typicalA3Step, type CalibratedScan, type MultiScan, type ScanStep } from "./scan.ts";
import type { Conditions, PointColumns } from "./slice.ts";

/** Values closer than these count as equal: in meV, K, T and degrees. */
export const DEFAULT_TOLERANCES = { energy: 0.05, temperature: 1, field: 0.05, angle: 0.2 };
export type Tolerances = Readonly<typeof DEFAULT_TOLERANCES>;

export const BINNED_QUANTITIES = ["energy", "temperature", "field", "a3", "a4"] as const;
export type BinnedQuantity = (typeof BINNED_QUANTITIES)[number];

export interface MergeOptions {
  readonly tolerances?: Partial<Tolerances>;
  /** One rule for all quantities, or one for each; by default adaptive. Edges of `energy` are values of Ei. */
  readonly bins?: "adaptive" | "regular" | Readonly<Partial<Record<BinnedQuantity, BinRule>>>;
}

export interface MergedSlice extends Conditions {
  readonly environment: number;
  readonly scans: readonly MultiScan[];
  readonly pointCount: number;
  readonly columns: PointColumns;
}

/** The pixels of a scan, by the channels that they lie in. A channel is all pixels at one angle. */
interface Channels {
  readonly angles: readonly number[];
  /** For each pixel, its place in `angles`. */
  readonly channelOf: readonly number[];
  /** The pixels of each final energy. */
  readonly pixelsAt: ReadonlyMap<number, readonly number[]>;
}

interface Step extends Channels, Pick<CalibratedScan, "gains" | "weights"> {
  readonly step: ScanStep;
  readonly ki: number;
}

/** For each step in turn, the point that each channel's reading belongs to, among `count` points. */
interface Layout {
  readonly steps: readonly Step[];
  readonly targets: Int32Array;
  readonly count: number;
}

export function tolerancesOf({ tolerances = {} }: MergeOptions): Tolerances {
  const resolved = { ...DEFAULT_TOLERANCES };
  for (const name of ["energy", "temperature", "field", "angle"] as const) {
    resolved[name] = tolerances[name] ?? resolved[name];
    if (!(resolved[name] > 0)) throw new InputError(`the ${name} tolerance must be above 0`);
  }
  return resolved;
}

function ruleFor({ bins = "adaptive" }: MergeOptions, quantity: BinnedQuantity): BinRule {
  const rule = typeof bins === "string" ? bins : (bins[quantity] ?? "adaptive");
  if (rule === "adaptive" || rule === "regular" || Array.isArray(rule)) return rule;
  throw new InputError(`the bins of ${quantity} must be "adaptive", "regular" or a list of edges`);
}

export function emptyColumns(length: number): PointColumns {
  const [a3, a4, qx, qy, counts, monitor, corrected, variance] = Array.from(
    { length: 8 },
    () => new Float64Array(length),
  );
  return { a3, a4, qx, qy, counts, monitor, corrected, variance, gain: new Float32Array(length) };
}

export function keepOnly(columns: PointColumns, kept: readonly number[]): PointColumns {
  const fewer = emptyColumns(kept.length);
  for (const name of Object.keys(fewer) as (keyof PointColumns)[]) fewer[name].set(kept.map((i) => columns[name][i]));
  return fewer;
}

function channelsOf({ angle, finalEnergy }: Pixels): Channels {
  const angles = [...new Set(angle)];
  const byEnergy = groupBy(finalEnergy.keys(), (pixel) => finalEnergy[pixel]);
  return {
    angles,
    channelOf: Array.from(angle, (own) => angles.indexOf(own)),
    pixelsAt: new Map(byEnergy.map((pixels) => [finalEnergy[pixels[0]], pixels])),
  };
}

function channelAngles(steps: readonly Step[]): Set<number> {
  const found = new Set<number>();
  steps.forEach(({ step, angles }, i) => {
    const isAsBefore = i > 0 && step.a4 === steps[i - 1].step.a4 && angles === steps[i - 1].angles;
    if (!isAsBefore) for (const angle of angles) found.add(step.a4 + angle);
  });
  return found;
}

/** A3 and a4 are binned independently, unless a4 is too diffuse for that: then it is binned afresh at each A3. */
function layOut(members: readonly CalibratedScan[], options: MergeOptions, warnings: Problem[]): Layout {
  const { angle } = tolerancesOf(options);
  const all = members.flatMap(({ scan, gains, weights }): Step[] => {
    const { angles, channelOf, pixelsAt } = channelsOf(scan.pixels);
    const ki = wavenumberFromEnergy(scan.ei);
    return scan.steps.map((step) => ({ step, gains, weights, ki, angles, channelOf, pixelsAt }));
  });
  // Neighbouring steps of one scan are never the same setting, however fine they are.
  const finest = members.reduce((least, { scan }) => Math.min(least, typicalA3Step(scan)), Infinity);
  const a3Rule = ruleFor(options, "a3");
  const a3Tolerance = a3Rule === "adaptive" ? Math.min(angle, finest / 2) : angle;
  if (a3Rule === "adaptive" && finest <= angle && options.tolerances?.angle !== undefined)
    warnings.push({
      message: `A3 steps of ${significant(finest, 2)}° are within the tolerance of ${angle}° but stay apart; regular bins would join them`,
    });
  const a3Bins = makeBins(
    all.map(({ step }) => step.a3),
    a3Tolerance,
    a3Rule,
    "A3",
  );
  const a4Bins = makeBins(channelAngles(all), angle, ruleFor(options, "a4"), "A4");

  const groups = groupBy(all, ({ step }) => binOf(a3Bins.edges, step.a3));
  const targets = new Int32Array(all.reduce((sum, { angles }) => sum + angles.length, 0));
  let [count, reading] = [0, 0];
  for (const group of groups) {
    const { edges } = a4Bins.refined ? makeBins(channelAngles(group), angle, "adaptive", "A4") : a4Bins;
    const first = reading;
    for (const { step, angles } of group)
      for (const offset of angles) targets[reading++] = binOf(edges, step.a4 + offset);
    const used = [...new Set(targets.subarray(first, reading))].sort((a, b) => a - b);
    for (let i = first; i < reading; i++) targets[i] = count + binOf(used, targets[i]);
    count += used.length;
  }
  return { steps: groups.flat(), targets, count };
}

/** Dead detectors and overflowed counts add nothing, not even monitor. */
function eachSoundReading(
  { steps, targets }: Layout,
  ef: number,
  visit: (target: number, step: Step, pixel: number) => void,
): void {
  let first = 0;
  for (const entry of steps) {
    for (const pixel of entry.pixelsAt.get(ef) ?? [])
      if (entry.gains[pixel] > 0 && entry.step.counts[pixel] >= 0)
        visit(targets[first + entry.channelOf[pixel]], entry, pixel);
    first += entry.angles.length;
  }
}

/** For each point of the layout, the number of sound readings that it has at this final energy. */
function countReadings(layout: Layout, ef: number): Int32Array {
  const readings = new Int32Array(layout.count);
  eachSoundReading(layout, ef, (target) => readings[target]++);
  return readings;
}

/** Counts and monitor add; angles and Q are plain means of the readings' own. */
function addReadings(layout: Layout, ef: number): PointColumns {
  const readings = countReadings(layout, ef);
  let length = 0;
  const places = readings.map((count) => (count > 0 ? length++ : -1));
  const columns = emptyColumns(length);
  const kf = wavenumberFromEnergy(ef);
  eachSoundReading(layout, ef, (target, { step, gains, weights, ki, angles, channelOf }, pixel) => {
    const i = places[target];
    const share = 1 / readings[target];
    const a4 = step.a4 + angles[channelOf[pixel]];
    const monitor = weights[pixel] * step.monitor;
    const q = transferOf(triangleFromAngles(ki, kf, step.a3, a4));
    columns.a3[i] += share * step.a3;
    columns.a4[i] += share * a4;
    columns.qx[i] += share * q[0];
    columns.qy[i] += share * q[1];
    columns.counts[i] += step.counts[pixel];
    columns.monitor[i] += monitor;
    columns.corrected[i] += gains[pixel] * step.counts[pixel];
    columns.variance[i] += gains[pixel] ** 2 * step.counts[pixel];
    columns.gain[i] += ((gains[pixel] - columns.gain[i]) * monitor) / columns.monitor[i];
  });
  return columns;
}

const CONDITIONS = [
  { quantity: "energy", key: "ei", unit: "meV" },
  { quantity: "temperature", key: "temperature", unit: "K" },
  { quantity: "field", key: "field", unit: "T" },
] as const;

/** Values that are each near the next form one group, whose ends can be further apart than the tolerance. */
function chainWarnings(members: readonly CalibratedScan[], tolerances: Tolerances): Problem[] {
  return CONDITIONS.flatMap(({ quantity, key, unit }) => {
    const scans = members.map(({ scan }) => scan).sort((a, b) => a[key] - b[key]);
    const ends = [scans[0], scans[scans.length - 1]];
    if (ends[1][key] - ends[0][key] <= tolerances[quantity] + 1e-9) return [];
    const [low, high] = ends.map((scan) => `${scan.name} at ${significant(scan[key])} ${unit}`);
    return {
      message: `scans from ${low} to ${high} are merged; a smaller ${quantity} tolerance would keep them apart`,
    };
  });
}

/** Slices ascend by Ei, then energy transfer, temperature and field. */
export function mergeScans(all: readonly CalibratedScan[], options: MergeOptions, warnings: Problem[]): MergedSlice[] {
  const tolerances = tolerancesOf(options);
  const [energyBin, temperatureBin, fieldBin] = CONDITIONS.map(({ quantity, key }) => {
    const { edges } = makeBins(
      all.map(({ scan }) => scan[key]),
      tolerances[quantity],
      ruleFor(options, quantity),
      quantity,
    );
    return ({ scan }: CalibratedScan) => binOf(edges, scan[key]);
  });
  const fieldBins = Math.max(...all.map(fieldBin)) + 1;
  const environmentOf = (member: CalibratedScan): number => temperatureBin(member) * fieldBins + fieldBin(member);

  const cache = new ColumnCache();
  return groupBy(all, energyBin).flatMap((atOneEnergy) =>
    groupBy(atOneEnergy, environmentOf)
      .flatMap((members) => {
        const environment = environmentOf(members[0]);
        const layout = layOut(members, options, warnings);
        warnings.push(...chainWarnings(members, tolerances));
        return (members[0].scan.instrument.finalEnergies ?? []).map((ef) => {
          const scans = members.filter(({ finalEnergies }) => finalEnergies.includes(ef)).map(({ scan }) => scan);
          const [ei, temperature, field] = CONDITIONS.map(({ key }) => meanOf(scans, (scan) => scan[key]));
          const pointCount = countReadings(layout, ef).filter((readings) => readings > 0).length;
          return {
            ei,
            en: ei - ef,
            ef,
            temperature,
            field,
            environment,
            scans,
            pointCount,
            columns: cache.lazy(pointCount, () => addReadings(layout, ef)),
          };
        });
      })
      .filter(({ pointCount }) => pointCount > 0)
      .sort((a, b) => b.ef - a.ef),
  );
}
