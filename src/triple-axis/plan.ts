/** A scan, point by point: its angles, its resolution and its false peaks. */
import { scatteringPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import { rememberedStructureFactors } from "../crystal/structure-factor.ts";
import { InputError } from "../text/errors.ts";
import { hklOf, settingAt, type Setting } from "./angles.ts";
import { aScanToPlan, planOptions } from "./arguments.ts";
import { routeTransmission } from "./filtering.ts";
import { nearestTurn } from "./kinematics.ts";
import { scanNotes } from "./notes.ts";
import { planOptics, type PlanOptics } from "./plan-optics.ts";
import type { PlannedPoint, PlanOptions, PlanSettings } from "./planned-point.ts";
import { longestInPlaneWidth, type ResolutionMethod } from "./resolution/ellipsoid.ts";
import { checkPointCount, type Optics, type Scan } from "./scan.ts";
import { blockagesAt } from "./spectrometer/blocking.ts";
import type { SpectrometerFile } from "./spectrometer/description.ts";
import { spurionFinder, type SpurionFinder } from "./spurions/finder.ts";
import { furtherReflections } from "./spurions/further-reflections.ts";
import { USUAL_POWDERS } from "./spurions/powders.ts";
import { DEFAULT_TOLERANCES, type Spurion } from "./spurions/spurion.ts";
import { routeWeight } from "./spurions/strength.ts";
import { LEVELS, rankFindings, visibleEncounters, type Finding, type VerdictSearch } from "./spurions/verdict.ts";
import { scanWarnings, type ScanWarning } from "./warnings.ts";
import { holdsAt, whyNoResolution } from "./withheld.ts";

export type { PlannedPoint, PlanOptions };

export const DEFAULT_MAX_A4 = 115;
/** Of all points together. Only tolerances far wider than any resolution come near it. */
export const MAX_MATCHES = 500_000;

export interface ScanPlan {
  readonly scan: Scan;
  readonly options: PlanSettings;
  readonly plane: ScatteringPlane;
  /** What the resolution was computed with; missing if there is none. */
  readonly optics?: Optics;
  /** The spectrometer's file as this scan has it set, and the best method of resolution that it allows. */
  readonly spectrometer?: SpectrometerFile;
  readonly resolutionMethod?: ResolutionMethod;
  readonly points: readonly PlannedPoint[];
  readonly totalCounts: number;
  /** The processes that can be seen at the points or between them, the strongest first. */
  readonly verdict: readonly Finding[];
  readonly warnings: readonly ScanWarning[];
  /** What was assumed. */
  readonly notes: readonly string[];
}

type Search = VerdictSearch & PlanOptics;

/** Whether the filters leave so little of a process that not even the strongest Bragg peak would show through it. */
function isFilteredOut({ scan, spectrometer, transmissionOf }: Search, spurion: Spurion, setting: Setting): boolean {
  if (!transmissionOf) return false;
  return routeWeight(spurion, scan.spectrometer, spectrometer) * transmissionOf(spurion, setting) < LEVELS.weak;
}

/** Without `find` the points get no lists of matches, which the verdict does not need. */
function planPoints(search: Search, options: PlanSettings, find?: SpurionFinder): PlannedPoint[] {
  const { scan, plane, spectrometer, resolutionAt } = search;
  const { maxA4, tolerances: given = {} } = options;
  const usual = { q: given.q ?? DEFAULT_TOLERANCES.q, e: given.e ?? DEFAULT_TOLERANCES.e };
  if (!(usual.q > 0 && usual.e > 0)) throw new InputError("the tolerances must be above 0");
  let lastA3: number | undefined;
  let matches = 0;
  return scan.points.map((point) => {
    const setting = settingAt(scan, plane, point);
    const { ei, ef, a1, a2, a3, a4, a5, a6, triangle, obstacle, unoriented } = setting;
    const resolution = triangle && resolutionAt?.(triangle);
    const tolerances =
      resolution && options.tolerancesFromResolution
        ? { q: given.q ?? longestInPlaneWidth(resolution), e: given.e ?? resolution.projectedWidths[3] }
        : usual;
    const found = triangle && find ? find(triangle, tolerances) : [];
    const spurions = found.filter(
      (spurion) =>
        holdsAt(scan, plane, { hkl: point.hkl, unoriented, tolerances }, spurion) &&
        !isFilteredOut(search, spurion, setting),
    );
    if ((matches += spurions.length) > MAX_MATCHES)
      throw new InputError(`the scan has over ${MAX_MATCHES} matches; choose smaller tolerances or fewer points`);
    // The sample table does not swing round by a whole turn within a scan.
    if (a3 !== undefined) lastA3 = nearestTurn(a3, lastA3 ?? a3);
    const { hkl, e, fixedEnergy, temperature, field, counts, monitor, rocked, recorded, stepped } = point;
    // Spelt out, because spreading two objects takes longer than all the physics.
    // prettier-ignore
    const planned: PlannedPoint = {
      hkl, e, fixedEnergy, temperature, field, counts, monitor, rocked, recorded, stepped,
      ei, ef, a1, a2, a3: a3 === undefined ? a3 : lastA3, a4, a5, a6, triangle, unoriented,
      obstacle: Math.abs(a4 ?? 0) > maxA4 ? "a4-limit" : obstacle,
      reached: rocked && triangle && !unoriented ? hklOf(plane, triangle) : undefined,
      resolution, tolerances, spurions,
    };
    const blockages = spectrometer && !obstacle ? blockagesAt(spectrometer, setting) : [];
    return blockages.length > 0 ? { ...planned, obstacle: "blocked", blockages } : planned;
  });
}

/** A point that cannot be reached is marked with its `obstacle`, and the others are planned all the same. */
export function planScan(scan: Scan, given: PlanOptions = {}): ScanPlan {
  aScanToPlan(scan, "scan");
  planOptions(given, "options");
  const maxA4 = given.maxA4 ?? given.spectrometer?.limits?.a4?.[1] ?? DEFAULT_MAX_A4;
  const options = { ...given, maxA4, powders: given.powders ?? USUAL_POWDERS };
  if (!(options.maxA4 > 0 && options.maxA4 <= 180))
    throw new InputError(`the maximum A4 must be above 0° and at most 180°, not ${options.maxA4}°`);
  checkPointCount(scan.points.length, { file: scan.file });
  const plane = scatteringPlane(scan.cell, scan.u, scan.v, { file: scan.file });
  const noResolution = whyNoResolution(scan);
  if (options.tolerancesFromResolution && noResolution) throw new InputError(noResolution, { file: scan.file });
  const beams = planOptics(scan, options.spectrometer, maxA4);
  const { optics, spectrometer, resolutionMethod } = beams;
  if (options.tolerancesFromResolution && !optics)
    throw new InputError("tolerances from the resolution need the four horizontal collimations", { file: scan.file });

  const f2Of = options.crystal && rememberedStructureFactors(options.crystal);
  const search = {
    ...beams,
    scan,
    plane,
    powders: options.powders,
    f2Of,
    further: furtherReflections(plane, options),
    transmissionOf: routeTransmission(spectrometer),
  };
  const points = planPoints(search, options, spurionFinder(search));
  return {
    scan,
    options,
    plane,
    optics,
    ...(spectrometer && { spectrometer, resolutionMethod }),
    points,
    totalCounts: points.reduce((sum, { counts = 0 }) => sum + counts, 0),
    verdict: rankFindings(search, points, options),
    warnings: scanWarnings(scan, points, options),
    notes: [...scanNotes(scan, options, beams), ...(search.further?.notes ?? [])],
  };
}

/**
 * Gives the strength of the leading finding, or 0, for variants of a plan's scan that have other points or energies.
 * It is what `planScan` would give, without the lists of matches and the wording, which take most of the time.
 */
export function worstStrengthFinder({ scan: original, plane, options }: ScanPlan): (variant: Scan) => number {
  const beams = planOptics(original, options.spectrometer, options.maxA4);
  const transmissionOf = routeTransmission(beams.spectrometer);
  const f2Of = options.crystal && rememberedStructureFactors(options.crystal);
  const further = furtherReflections(plane, options);
  return (scan) => {
    const search = { ...beams, scan, plane, powders: options.powders, f2Of, further, transmissionOf };
    // Unless it sets the tolerances, the resolution at the points is not needed either.
    const points = planPoints(
      options.tolerancesFromResolution ? search : { ...search, resolutionAt: undefined },
      options,
    );
    return visibleEncounters(search, points, options)[0]?.strength ?? 0;
  };
}
