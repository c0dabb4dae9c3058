/** Runs that go on until a monitor's relative error is as small as was asked for. */
import { InputError } from "../../text/errors.ts";
import { groupDigits, significant } from "../../text/format.ts";
import type { BinnedMap, Spectrum } from "../engine/outputs.ts";
import type { Precision, SimulationResult } from "../engine/result.ts";
import { findMonitor, monitorsOf } from "../series/moments.ts";

export interface PrecisionOptions {
  /** Traces until the relative error of a monitor's total is at most this, such as 0.01. */
  readonly precision?: number;
  /** That monitor's file, or the name or number of its module. By default it is the last monitor. */
  readonly precisionOf?: string;
  /** Asks for the precision in every bin that holds more than 1 % of the highest, instead of in the total. */
  readonly eachBin?: boolean;
}

export type PrecisionGoal = PrecisionOptions & { readonly precision: number };

/** Bins below this share of the highest are not waited for. */
const WEAK_BIN = 0.01;
/** The error of a monitor that has counted fewer trajectories says too little to stop on. */
const FEWEST_COUNTED = 100;
/** A monitor that is still empty after so many rays, and after the run's nominal number, is given up. */
const PATIENCE = 1e7;
/** One time in twenty, the true error exceeds the one from 16 replicates by this share: √(15/χ²₀.₀₅(15)) − 1. */
const UNDERESTIMATE = 0.44;
/** Errors within this factor of each other cannot be told apart. */
const ALIKE = 1.2;

/** Undefined if no precision is asked for. */
export function goalOf({ precision, precisionOf, eachBin }: PrecisionOptions): PrecisionGoal | undefined {
  if (precision === undefined) {
    if (precisionOf !== undefined || eachBin) throw new InputError("precisionOf and eachBin need a precision");
    return undefined;
  }
  if (!(precision > 0 && precision < 1))
    throw new InputError(`the precision must be above 0 and below 1, such as 0.01 for 1 %, not ${precision}`);
  return { precision, precisionOf, eachBin: eachBin || undefined };
}

/** The monitor that a goal is about. */
export function watchedMonitor(result: SimulationResult, { precisionOf }: PrecisionGoal): Spectrum | BinnedMap {
  const monitors = monitorsOf(result).map((monitor) => ({ ...monitor, file: monitor.output.file }));
  if (monitors.length === 0) throw new InputError("a precision needs a monitor, and the instrument has none");
  if (precisionOf === undefined) return monitors[monitors.length - 1].output;
  const names = new Map(result.stages.map(({ position, name }) => [String(position), name]));
  return findMonitor(monitors, precisionOf, names).output;
}

/** The relative errors that must all be small enough. There are none while the monitor is empty. */
function relativeErrors({ values, errors, within }: Spectrum | BinnedMap, eachBin?: boolean): number[] {
  if (!eachBin) return within.rate > 0 ? [within.error / within.rate] : [];
  const peak = values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  const relative: number[] = [];
  for (let bin = 0; bin < values.length; bin++)
    if (Math.abs(values[bin]) > WEAK_BIN * peak) relative.push(errors[bin] / Math.abs(values[bin]));
  return relative;
}

const largestOf = (values: readonly number[]): number => values.reduce((most, value) => Math.max(most, value), 0);

/**
 * A bound that the largest true error is unlikely to exceed. Stopping on the estimate itself would favour the moments
 * at which it happens to be low. Several alike estimates are seldom all low at once, so they share the margin.
 */
export function errorBound(estimates: readonly number[]): number {
  const largest = largestOf(estimates);
  const alike = estimates.filter((estimate) => estimate * ALIKE >= largest).length;
  return largest * (1 + UNDERESTIMATE / alike);
}

const percent = (share: number): string => `${significant(100 * share, 2)} %`;

/** Follows one run: says when it is to stop, how far it has come, and what it reached. */
export class PrecisionWatch {
  readonly #goal: PrecisionGoal;
  readonly #patience: number;
  /** The rays that the run is expected to need. */
  #needed: number;

  constructor(goal: PrecisionGoal, nominalRays: number) {
    this.#goal = goal;
    this.#patience = Math.max(PATIENCE, nominalRays);
    this.#needed = this.#patience;
  }

  /** The run's stop rule. */
  readonly isDone = (soFar: SimulationResult): boolean => {
    const { bound, isMet } = this.#assess(soFar);
    if (bound === undefined) return soFar.trajectories >= this.#patience;
    // Errors fall as 1/√n, or faster.
    this.#needed = soFar.trajectories * Math.max((bound / this.#goal.precision) ** 2, 1);
    return isMet;
  };

  /** An estimate, which stays below 1 as the run may have to go on. */
  fractionAfter(trajectories: number): number {
    return Math.min(trajectories / this.#needed, 0.99);
  }

  /** The result with its precision, which is also told in a note if it is met, and in a warning if it is not. */
  conclude(result: SimulationResult): SimulationResult {
    const { precision: wanted, eachBin = false } = this.#goal;
    const { file, error, isMet } = this.#assess(result);
    const precision: Precision = { monitor: file, eachBin, wanted, error, met: isMet && !result.partial };
    const rays = `${groupDigits(result.trajectories)} trajectories`;
    const subject = eachBin ? `the worst bin of ${file}` : `the total of ${file}`;
    const state =
      error === undefined
        ? `${file} is still empty after ${rays}`
        : `${subject} has an error of ${percent(error)} after ${rays}`;
    if (precision.met) {
      const note = `The precision of ${percent(wanted)} is reached: ${state}.`;
      return { ...result, precision, sampling: [...result.sampling, note] };
    }
    const message = result.partial
      ? `the time limit or a stop came before the precision of ${percent(wanted)} was certain: ${state}`
      : `the precision of ${percent(wanted)} was given up: ${state}`;
    const fraction = result.partial ? this.fractionAfter(result.trajectories) : 1;
    return { ...result, precision, fraction, warnings: [...result.warnings, { message }] };
  }

  #assess(result: SimulationResult): { file: string; error?: number; bound?: number; isMet: boolean } {
    const monitor = watchedMonitor(result, this.#goal);
    const errors = relativeErrors(monitor, this.#goal.eachBin);
    if (errors.length === 0) return { file: monitor.file, isMet: false };
    const bound = errorBound(errors);
    const isMet = bound <= this.#goal.precision && monitor.within.trajectories >= FEWEST_COUNTED;
    return { file: monitor.file, error: largestOf(errors), bound, isMet };
  }
}
