/** Several scans planned in one go, each summed up by its verdict, its blocked points, its resolution and its time. */
import { aNumber, aPositiveNumber, aString, listOf, objectWith, optionsOf } from "../../text/arguments.ts";
import { InputError } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { aScanToPlan } from "../arguments.ts";
import { filteredArms, passesSignal } from "../filtering.ts";
import { planScan, type PlanOptions, type ScanPlan } from "../plan.ts";
import type { Scan } from "../scan.ts";
import type { Finding } from "../spurions/verdict.ts";
import { unreachablePoints } from "../warnings.ts";

export const MAX_NIGHT_SCANS = 500;
export const MAX_NIGHT_POINTS = 100_000;

export interface NamedScan {
  readonly name: string;
  readonly scan: Scan;
  /** The line of a list that ordered it, counted from 1. */
  readonly line?: number;
}

/** How long things take, in seconds. */
export interface Timing {
  /** The counting time at each point, for scans whose time is not otherwise known. */
  readonly time?: number;
  /** The monitor's counts per second, which turn a monitor preset into a time. It is taken not to change with Ei. */
  readonly monitorRate?: number;
  /** What the motors need to reach each point; 0 by default. */
  readonly moveTime?: number;
}

export interface NightScan extends Omit<NamedScan, "scan"> {
  readonly plan: ScanPlan;
  /**
   * The level of the leading finding, or `clean` if there is none. It is `unreachable` if no point can be reached, and
   * `filtered` if a filter stops the real signal at every point that can.
   */
  readonly verdict: Finding["level"] | "clean" | "unreachable" | "filtered";
  /** How many points cannot be reached, and their indices by cause. One point may have several causes. */
  readonly blocked: number;
  readonly obstacles: readonly { readonly cause: string; readonly points: readonly number[] }[];
  /** The least and the greatest energy resolution at the points that can be reached, as FWHM in meV. */
  readonly energyWidths?: readonly [number, number];
  /** The time that those points take, if it is known. */
  readonly seconds?: number;
}

export interface NightPlan {
  readonly scans: readonly NightScan[];
  /** The sum over the scans whose time is known. */
  readonly seconds: number;
}

/** What a measured scan took at a point, on average, with all of its polarisation channels together. */
function recordedSeconds({ measurement, points }: Scan): number | undefined {
  const times = measurement?.channels.flatMap(({ time }) => time.filter((value) => value !== undefined)) ?? [];
  return times.length > 0 && points.length > 0
    ? times.reduce((sum, value) => sum + value, 0) / points.length
    : undefined;
}

function countingSeconds(scan: Scan, { time, monitorRate }: Timing): number | undefined {
  const count = scan.preset ? scan.preset.monitor * scan.preset.prefactor : 0;
  const perSecond = scan.preset?.base === "TIME" ? 1 : monitorRate;
  return recordedSeconds(scan) ?? (count > 0 && perSecond ? count / perSecond : time);
}

function summedUp(plan: ScanPlan, timing: Timing): Omit<NightScan, "name"> {
  const reached = plan.points.filter(({ obstacle }) => !obstacle);
  const widths = reached.flatMap(({ resolution }) => resolution?.projectedWidths[3] ?? []).sort((a, b) => a - b);
  const counting = countingSeconds(plan.scan, timing);
  const arms = filteredArms(plan.spectrometer);
  const hasSignal = reached.some((point) => arms.every((arm) => passesSignal(arm, point)));
  const withoutSignal = reached.length === 0 ? "unreachable" : "filtered";
  return {
    plan,
    verdict: hasSignal ? (plan.verdict.at(0)?.level ?? "clean") : withoutSignal,
    blocked: plan.points.length - reached.length,
    obstacles: [...unreachablePoints(plan.points, plan.options.maxA4)].map(([cause, points]) => ({ cause, points })),
    energyWidths: widths.length > 0 ? [widths[0], widths[widths.length - 1]] : undefined,
    seconds: counting === undefined ? undefined : reached.length * (counting + (timing.moveTime ?? 0)),
  };
}

/** Plans every scan with the same options. With a spectrometer among them, the scans must already be on it. */
export function planNight(scans: readonly NamedScan[], options: PlanOptions = {}, timing: Timing = {}): NightPlan {
  listOf(objectWith({ name: aString, scan: aScanToPlan }))(scans, "scans");
  optionsOf({ time: aPositiveNumber, monitorRate: aPositiveNumber, moveTime: aNumber })(timing, "timing");
  if ((timing.moveTime ?? 0) < 0) throw new InputError("the time to move cannot be below 0");
  const points = scans.reduce((sum, { scan }) => sum + scan.points.length, 0);
  if (scans.length > MAX_NIGHT_SCANS || points > MAX_NIGHT_POINTS)
    throw new InputError(`a night has at most ${MAX_NIGHT_SCANS} scans and ${groupDigits(MAX_NIGHT_POINTS)} points`);
  const planned = scans.map(({ name, line, scan }): NightScan => {
    try {
      return { name, line, ...summedUp(planScan(scan, options), timing) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map((own) => ({ ...own, file: own.file ?? scan.file, line: own.line ?? line })),
      );
    }
  });
  return { scans: planned, seconds: planned.reduce((sum, { seconds = 0 }) => sum + seconds, 0) };
}
