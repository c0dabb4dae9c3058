/** Scans become slices: those under equal conditions are gathered, and readings at equal angles added. */
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { transferOf, triangleFromAngles } from "../triple-axis/kinematics.ts";
import { binOf, groupBy, makeBins, meanOf, type BinRule } from "./binning.ts";
import { channelOffset, CHANNELS, detectorIndex, FINAL_ENERGIES } from "./detector.ts";
import { typicalA3Step, type MultiScan, type ScanStep } from "./scan.ts";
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

/** A scan and the corrected counts per raw count of its detectors. */
export interface CalibratedScan {
  readonly scan: MultiScan;
  readonly gains: Float64Array;
  /** Those of its final energies that are in use. */
  readonly finalEnergies: readonly number[];
}

export interface MergedSlice extends Conditions {
  readonly environment: number;
  readonly scans: readonly MultiScan[];
  readonly columns: PointColumns;
}

interface Step {
  readonly step: ScanStep;
  readonly gains: Float64Array;
  readonly finalEnergies: readonly number[];
  readonly ki: number;
}

/** For each step, the point that each channel's reading belongs to, among `count` points. */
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

const channelAngles = (steps: readonly Step[]): number[] =>
  [...new Set(steps.map(({ step }) => step.a4))].flatMap((a4) =>
    Array.from({ length: CHANNELS }, (_, channel) => a4 + channelOffset(channel)),
  );

/** A3 and a4 are binned independently, unless a4 is too diffuse for that: then it is binned afresh at each A3. */
function layOut(members: readonly CalibratedScan[], options: MergeOptions, warnings: Problem[]): Layout {
  const { angle } = tolerancesOf(options);
  const all = members.flatMap(({ scan, gains, finalEnergies }) =>
    scan.steps.map((step) => ({ step, gains, finalEnergies, ki: wavenumberFromEnergy(scan.ei) })),
  );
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
  const targets = new Int32Array(all.length * CHANNELS);
  let [count, reading] = [0, 0];
  for (const group of groups) {
    const { edges } = a4Bins.refined ? makeBins(channelAngles(group), angle, "adaptive", "A4") : a4Bins;
    const first = reading;
    for (const { step } of group)
      for (let channel = 0; channel < CHANNELS; channel++)
        targets[reading++] = binOf(edges, step.a4 + channelOffset(channel));
    const used = [...new Set(targets.subarray(first, reading))].sort((a, b) => a - b);
    for (let i = first; i < reading; i++) targets[i] = count + binOf(used, targets[i]);
    count += used.length;
  }
  return { steps: groups.flat(), targets, count };
}

/** Dead detectors and overflowed counts add nothing, not even monitor. */
function eachSoundReading(
  { steps, targets }: Layout,
  analyser: number,
  visit: (target: number, step: Step, channel: number, detector: number) => void,
): void {
  steps.forEach((entry, s) => {
    if (!entry.finalEnergies.includes(FINAL_ENERGIES[analyser])) return;
    for (let channel = 0; channel < CHANNELS; channel++) {
      const detector = detectorIndex(channel, analyser);
      if (entry.gains[detector] > 0 && entry.step.counts[detector] >= 0)
        visit(targets[s * CHANNELS + channel], entry, channel, detector);
    }
  });
}

/** Counts and monitor add; angles and Q are plain means of the readings' own. */
function addReadings(layout: Layout, analyser: number): PointColumns {
  const readings = new Int32Array(layout.count);
  eachSoundReading(layout, analyser, (target) => readings[target]++);
  let length = 0;
  const places = readings.map((count) => (count > 0 ? length++ : -1));
  const columns = emptyColumns(length);
  const kf = wavenumberFromEnergy(FINAL_ENERGIES[analyser]);
  eachSoundReading(layout, analyser, (target, { step, gains, ki }, channel, detector) => {
    const i = places[target];
    const share = 1 / readings[target];
    const a4 = step.a4 + channelOffset(channel);
    const q = transferOf(triangleFromAngles(ki, kf, step.a3, a4));
    columns.a3[i] += share * step.a3;
    columns.a4[i] += share * a4;
    columns.qx[i] += share * q[0];
    columns.qy[i] += share * q[1];
    columns.counts[i] += step.counts[detector];
    columns.monitor[i] += step.monitor;
    columns.corrected[i] += gains[detector] * step.counts[detector];
    columns.variance[i] += gains[detector] ** 2 * step.counts[detector];
    columns.gain[i] += ((gains[detector] - columns.gain[i]) * step.monitor) / columns.monitor[i];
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
    return { message: `scans from ${low} to ${high} are merged; a smaller ${quantity} tolerance would part them` };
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

  return groupBy(all, energyBin).flatMap((atOneEnergy) =>
    groupBy(atOneEnergy, environmentOf)
      .flatMap((members) => {
        const environment = environmentOf(members[0]);
        const layout = layOut(members, options, warnings);
        warnings.push(...chainWarnings(members, tolerances));
        return FINAL_ENERGIES.map((ef, analyser) => {
          const scans = members.filter(({ finalEnergies }) => finalEnergies.includes(ef)).map(({ scan }) => scan);
          const [ei, temperature, field] = CONDITIONS.map(({ key }) => meanOf(scans, (scan) => scan[key]));
          return {
            ei,
            en: ei - ef,
            ef,
            temperature,
            field,
            environment,
            scans,
            columns: addReadings(layout, analyser),
          };
        });
      })
      .filter(({ columns }) => columns.a3.length > 0)
      .sort((a, b) => b.ef - a.ef),
  );
}
