/** Drives a simulated spectrometer through a planned scan. */
import {
  aBoolean,
  aFunction,
  aNumber,
  aPositiveNumber,
  aSignal,
  aSourceFile,
  madeBy,
  oneOf,
  optionsOf,
} from "../../text/arguments.ts";
import { THERMAL_WAVELENGTH } from "../../physics/constants.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { DispersionModel } from "../../triple-axis/dispersion/model.ts";
import { readDispersion } from "../../triple-axis/dispersion/read.ts";
import { missingFor } from "../../triple-axis/resolution/methods.ts";
import type { CountedPoint, CountedScan } from "../../triple-axis/formats/ill-writer.ts";
import { modifyScan } from "../../triple-axis/modify.ts";
import { hasWholeGeometry } from "../../triple-axis/withheld.ts";
import { planScan, type PlannedPoint, type ScanPlan } from "../../triple-axis/plan.ts";
import { filesInMemory } from "../engine/input-files.ts";
import type { Instrument } from "../engine/instrument.ts";
import { SAMPLING } from "../run/arguments.ts";
import { SINGLE_THREAD, type Pool } from "../run/pool.ts";
import { prepare, runInMemory } from "../run/simulate.ts";
import { MONITOR, type Motors } from "./arms.ts";
import { collimatedArms } from "./collimated-arms.ts";
import { withCountingNoise } from "./noise.ts";
import { HIGHEST_ORDER, routesOf, type Setup } from "./routes.ts";
import { SAMPLE_FILE } from "./samples.ts";
import { SCAN_DEFAULTS, SIZED_TRAJECTORIES } from "./scan-options.ts";
import { sizedArms } from "./sized-arms.ts";

export const FILTERS = ["none", "ki", "kf", "both"] as const;

/** The seeds of a dispersion's runs lie this far apart, beyond those of elastic scattering. */
const SEEDS_APART = 2 ** 50;
/** At 1.798 Å; it grows in proportion to the wavelength. */
const MONITOR_EFFICIENCY = 1e-4;
/** In minutes. */
const WIDEST = 1200;

export interface SimulateScanOptions {
  /** Where an ideal filter removes the higher orders; by default nowhere. */
  readonly filter?: (typeof FILTERS)[number];
  /** A dispersion file, whose branches the sample scatters from and whose background is added. */
  readonly dispersion?: SourceFile;
  /** Draws the counts from a Poisson distribution about those that are expected. */
  readonly noise?: boolean;
  /** The diameter of the spherical sample in cm, unless the plan's spectrometer gives the sample's sizes. */
  readonly sampleSize?: number;
  /** The monitor's count at each point; by default the scan's own. */
  readonly monitor?: number;
  /** For each point and each order of the monochromator. */
  readonly trajectories?: number;
  readonly seed?: number;
  readonly sampling?: Instrument["sampling"];
  /** Stops the scan, which then resolves to the points that are complete. */
  readonly signal?: AbortSignal;
  readonly onPoint?: (done: number, total: number) => void;
}

export interface SimulatedPoint extends CountedPoint {
  /** One standard deviation of `counts` from the finite number of rays; counting statistics come on top. */
  readonly error: number;
}

export interface SimulatedScan extends CountedScan {
  /** Those that the spectrometer can reach. */
  readonly points: readonly SimulatedPoint[];
  readonly partial: boolean;
}

const isReachable = (point: PlannedPoint): point is PlannedPoint & Motors => point.obstacle === undefined;

/** Whether the plan's spectrometer has the distances and sizes to be traced as it stands. */
export const hasSizes = ({ spectrometer }: ScanPlan): boolean =>
  spectrometer !== undefined && missingFor(spectrometer, "eckold-sobolev").length === 0;

/** Without sizes, the collimators alone must limit the beams. */
function armsOf(plan: ScanPlan, sampleSize: number): Pick<Setup, "armsAt" | "mount"> {
  const { scan, plane, optics, spectrometer } = plan;
  const place = { file: scan.file };
  if (!optics) throw new InputError("a simulation needs the horizontal collimations, which the scan lacks", place);
  const { horizontal, vertical, ...mosaics } = optics;
  const collimations = hasSizes(plan) ? [] : [...horizontal, ...vertical];
  if (Math.max(...collimations, ...Object.values(mosaics).map((mosaic) => 2 * mosaic)) > WIDEST) {
    const lacking = spectrometer ? missingFor(spectrometer, "eckold-sobolev").join(", ") : "";
    const advice = lacking && `; open paths need a spectrometer with ${lacking}`;
    throw new InputError(
      `a simulation takes collimations up to ${WIDEST}′ and mosaics up to ${WIDEST / 2}′${advice}`,
      place,
    );
  }
  if (!(sampleSize >= 1e-4 && sampleSize <= 10))
    throw new InputError(`the sample's size must be from 0.0001 to 10 cm, not ${sampleSize}`);
  const mount = { plane, mosaic: optics.sampleMosaic, verticalMosaic: spectrometer?.sample?.verticalMosaic };
  if (spectrometer && hasSizes(plan))
    return { mount, armsAt: (motors, order) => sizedArms(spectrometer, motors, order, sampleSize) };
  const hardware = { spectrometer: scan.spectrometer, optics, sampleSize };
  return { mount, armsAt: (motors, order) => collimatedArms(hardware, motors, order) };
}

/** Gives the dispersion's background at a point, in counts per monitor count. */
function backgroundOf(source: SourceFile, { scan, points }: ScanPlan): (point: PlannedPoint) => number {
  const dispersion = readDispersion(source);
  const model = new DispersionModel(dispersion, scan.cell);
  const temperatureAt = (point: PlannedPoint): number => dispersion.temperature ?? point.temperature ?? NaN;
  if (model.needsTemperature && !points.every((point) => temperatureAt(point) > 0))
    throw new InputError(
      'the dispersion needs a temperature; give it with --temperature, or with its key "temperature"',
      {
        file: source.name,
      },
    );
  return (point) => {
    model.temperature = temperatureAt(point);
    model.place(0, ...(point.reached ?? point.hkl));
    const background = model.background(0, point.e);
    if (background >= 0 && background < Infinity) return background;
    const place = { file: source.name, line: dispersion.background?.line };
    throw new InputError(
      `a simulated background must be 0 or more, but it is ${background} at E = ${point.e} meV`,
      place,
    );
  };
}

/**
 * `crystal` is the sample's CIF or Lazy-Pulverix file, which gives its elastic scattering. It is mounted with the scan's
 * own cell, and may be left out if there is a dispersion. A plan that was made with a spectrometer file is traced on it.
 */
export async function simulateScan(
  planned: ScanPlan,
  crystal: SourceFile | undefined,
  options: SimulateScanOptions = {},
  pool: Pool = SINGLE_THREAD,
): Promise<SimulatedScan> {
  madeBy("planScan", "scan", "points")(planned, "planned");
  if (crystal !== undefined || !options?.dispersion) aSourceFile(crystal, "crystal");
  optionsOf({
    filter: oneOf(...FILTERS),
    dispersion: aSourceFile,
    noise: aBoolean,
    sampleSize: aPositiveNumber,
    monitor: aPositiveNumber,
    trajectories: aNumber,
    seed: aNumber,
    sampling: SAMPLING.sampling,
    signal: aSignal,
    onPoint: aFunction,
  })(options, "options");
  if (!hasWholeGeometry(planned.scan, planned.points))
    throw new InputError("a simulation needs an analyser, the cell, the energy and a plane that holds every Q", {
      file: planned.scan.file,
    });
  const { filter = "none", seed = 1, sampleSize = SCAN_DEFAULTS.sampleSize, dispersion, sampling, signal } = options;
  const { trajectories = hasSizes(planned) ? SIZED_TRAJECTORIES : SCAN_DEFAULTS.trajectories } = options;
  const plan = inIllAngles(planned);
  const { scan, optics } = plan;
  const routesAt = routesOf({
    ...armsOf(plan, sampleSize),
    spectrometer: plan.spectrometer,
    idealFilters: { before: filter === "ki" || filter === "both", after: filter === "kf" || filter === "both" },
    hasCrystal: crystal !== undefined,
    dispersion: dispersion?.name,
  });
  const reachable = plan.points.filter(isReachable);
  if (reachable.length === 0)
    throw new InputError("the spectrometer can reach no point of this scan", { file: scan.file });
  const backgroundAt = dispersion && backgroundOf(dispersion, plan);
  const files = filesInMemory({
    ...(crystal && { [SAMPLE_FILE]: crystal.content }),
    ...(dispersion && { [dispersion.name]: dispersion.content }),
  });
  const preset = scan.preset?.base === "NEUT" ? scan.preset.monitor * scan.preset.prefactor : undefined;
  const points: SimulatedPoint[] = [];
  for (const point of reachable) {
    const sums = { monitor: 0, detector: 0, variance: 0 };
    for (const { instrument, order, variant, monitorShare, detectorShare } of routesAt(point)) {
      const own = {
        trajectories,
        seed: (seed * reachable.length + points.length) * HIGHEST_ORDER + order + variant * SEEDS_APART,
        // A pilot run costs many times the run itself, which a dispersion's faint higher orders do not repay.
        sampling: sampling ?? (order * variant > 1 ? "plain" : undefined),
        signal,
      };
      const { stages } = await runInMemory(prepare(instrument, files, own), pool, own);
      const efficiency = (MONITOR_EFFICIENCY * wavelengthFromEnergy(point.ei)) / order / THERMAL_WAVELENGTH;
      const { rate, error } = stages[stages.length - 1];
      sums.monitor += monitorShare * efficiency * (stages.find(({ name }) => name === MONITOR)?.rate ?? 0);
      sums.detector += detectorShare * rate;
      sums.variance += (detectorShare * error) ** 2;
    }
    if (signal?.aborted) break;
    if (sums.monitor === 0)
      throw new InputError(`no ray reached the sample at point ${points.length + 1}; trace more than ${trajectories}`);
    const monitor = options.monitor ?? (point.monitor || preset || SCAN_DEFAULTS.monitor);
    const seconds = monitor / sums.monitor;
    points.push({
      ...point,
      monitor,
      seconds,
      counts: sums.detector * seconds + monitor * (backgroundAt?.(point) ?? 0),
      error: Math.sqrt(sums.variance) * seconds,
    });
    options.onPoint?.(points.length, reachable.length);
  }
  return {
    scan: { ...scan, optics: { ...optics } },
    points: options.noise ? withCountingNoise(points, seed) : points,
    partial: points.length < reachable.length,
  };
}

/** A rocking scan's steps are those of the motors, which the NIST convention counts the other way round. */
function inIllAngles(planned: ScanPlan): ScanPlan {
  const { scan, options } = planned;
  const sign = scan.spectrometer.convention === "nist" ? -1 : 1;
  const points = scan.points.map(({ rocked, recorded: _recorded, ...point }) => ({
    ...point,
    rocked: rocked && { a3: sign * rocked.a3, a4: sign * rocked.a4 },
  }));
  // The limits of A3 hold for the motor as the plan counts it, so that plan says which points are blocked.
  const spectrometer = options.spectrometer && { ...options.spectrometer, limits: undefined };
  const plan = planScan(
    { ...modifyScan(scan, { convention: "ill", a3Offset: 0 }), points },
    { ...options, spectrometer },
  );
  const isBlocked = (i: number): boolean => planned.points[i].obstacle === "blocked";
  return { ...plan, points: plan.points.map((point, i) => (isBlocked(i) ? { ...point, obstacle: "blocked" } : point)) };
}
