/** A scan, point by point: its angles, its resolution and its false peaks. */
import { scatteringPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import { rememberedStructureFactors } from "../crystal/structure-factor.ts";
import { InputError } from "../text/errors.ts";
import { hklOf, settingAt } from "./angles.ts";
import { aScanToPlan, planOptions } from "./arguments.ts";
import { nearestTurn } from "./kinematics.ts";
import type { PlannedPoint, PlanOptions, PlanSettings } from "./planned-point.ts";
import { checkOptics, cooperNathans, USUAL_OPTICS } from "./resolution/cooper-nathans.ts";
import { longestInPlaneWidth } from "./resolution/ellipsoid.ts";
import { checkPointCount, type Optics, type Scan } from "./scan.ts";
import type { PathSearch } from "./spurions/encounters.ts";
import { spurionFinder, type SpurionFinder } from "./spurions/finder.ts";
import { USUAL_POWDERS } from "./spurions/powders.ts";
import { DEFAULT_TOLERANCES } from "./spurions/spurion.ts";
import { rankFindings, visibleEncounters, type Finding } from "./spurions/verdict.ts";
import { scanNotes, scanWarnings, type ScanWarning } from "./warnings.ts";
import { holdsAt, whyNoResolution } from "./withheld.ts";

export type { PlannedPoint, PlanOptions };

export const DEFAULT_MAX_A4 = 115;
/** Of all points together. Only tolerances far wider than any resolution come near it. */
export const MAX_MATCHES = 500_000;

export interface ScanPlan {
  readonly scan: Scan;
  readonly options: PlanSettings;
  readonly plane: ScatteringPlane;
  /** What the resolution was computed with; missing if the horizontal collimations are unknown. */
  readonly optics?: Optics;
  readonly points: readonly PlannedPoint[];
  readonly totalCounts: number;
  /** The processes that can be seen at the points or between them, the strongest first. */
  readonly verdict: readonly Finding[];
  readonly warnings: readonly ScanWarning[];
  /** What was assumed. */
  readonly notes: readonly string[];
}

function completeOptics({ optics }: Scan): Optics | undefined {
  const {
    horizontal,
    vertical = USUAL_OPTICS.vertical,
    monochromatorMosaic = USUAL_OPTICS.monochromatorMosaic,
    sampleMosaic = USUAL_OPTICS.sampleMosaic,
    analyserMosaic = USUAL_OPTICS.analyserMosaic,
  } = optics;
  return horizontal && checkOptics({ horizontal, vertical, monochromatorMosaic, sampleMosaic, analyserMosaic });
}

/** Without `find` the points get no lists of matches, which the verdict does not need. */
function planPoints({ scan, plane, optics }: PathSearch, options: PlanSettings, find?: SpurionFinder): PlannedPoint[] {
  const { maxA4, tolerances: given = {} } = options;
  const usual = { q: given.q ?? DEFAULT_TOLERANCES.q, e: given.e ?? DEFAULT_TOLERANCES.e };
  if (!(usual.q > 0 && usual.e > 0)) throw new InputError("the tolerances must be above 0");
  const resolutionAt = optics && cooperNathans(scan.spectrometer, optics);
  let lastA3: number | undefined;
  let matches = 0;
  return scan.points.map((point) => {
    const { ei, ef, a1, a2, a3, a4, a5, a6, triangle, obstacle, unoriented } = settingAt(scan, plane, point);
    const resolution = triangle && resolutionAt?.(triangle);
    const tolerances =
      resolution && options.tolerancesFromResolution
        ? { q: given.q ?? longestInPlaneWidth(resolution), e: given.e ?? resolution.projectedWidths[3] }
        : usual;
    const found = triangle && find ? find(triangle, tolerances) : [];
    const spurions = found.filter((spurion) =>
      holdsAt(scan, plane, { hkl: point.hkl, unoriented, tolerances }, spurion),
    );
    if ((matches += spurions.length) > MAX_MATCHES)
      throw new InputError(`the scan has over ${MAX_MATCHES} matches; choose smaller tolerances or fewer points`);
    // The sample table does not swing round by a whole turn within a scan.
    if (a3 !== undefined) lastA3 = nearestTurn(a3, lastA3 ?? a3);
    const { hkl, e, fixedEnergy, temperature, field, counts, monitor, rocked, recorded, stepped } = point;
    // Spelt out, because spreading two objects takes longer than all the physics.
    // prettier-ignore
    return {
      hkl, e, fixedEnergy, temperature, field, counts, monitor, rocked, recorded, stepped,
      ei, ef, a1, a2, a3: a3 === undefined ? a3 : lastA3, a4, a5, a6, triangle, unoriented,
      obstacle: Math.abs(a4 ?? 0) > maxA4 ? "a4-limit" : obstacle,
      reached: rocked && triangle && !unoriented ? hklOf(plane, triangle) : undefined,
      resolution, tolerances, spurions,
    };
  });
}

/** A point that cannot be reached is marked with its `obstacle`, and the others are planned all the same. */
export function planScan(scan: Scan, given: PlanOptions = {}): ScanPlan {
  aScanToPlan(scan, "scan");
  planOptions(given, "options");
  const options = { ...given, maxA4: given.maxA4 ?? DEFAULT_MAX_A4, powders: given.powders ?? USUAL_POWDERS };
  if (!(options.maxA4 > 0 && options.maxA4 <= 180))
    throw new InputError(`the maximum A4 must be above 0° and at most 180°, not ${options.maxA4}°`);
  checkPointCount(scan.points.length, { file: scan.file });
  const plane = scatteringPlane(scan.cell, scan.u, scan.v, { file: scan.file });
  const noResolution = whyNoResolution(scan);
  if (options.tolerancesFromResolution && noResolution) throw new InputError(noResolution, { file: scan.file });
  const optics = noResolution ? undefined : completeOptics(scan);
  if (options.tolerancesFromResolution && !optics)
    throw new InputError("tolerances from the resolution need the four horizontal collimations", { file: scan.file });

  const f2Of = options.crystal && rememberedStructureFactors(options.crystal);
  const search = { scan, plane, optics, powders: options.powders, f2Of };
  const points = planPoints(search, options, spurionFinder(search));
  return {
    scan,
    options,
    plane,
    optics,
    points,
    totalCounts: points.reduce((sum, { counts = 0 }) => sum + counts, 0),
    verdict: rankFindings(search, points, options),
    warnings: scanWarnings(scan, points, options),
    notes: scanNotes(scan, options),
  };
}

/**
 * Gives the strength of the leading finding, or 0, for variants of a plan's scan that have other points or energies.
 * It is what `planScan` would give, without the lists of matches and the wording, which take most of the time.
 */
export function worstStrengthFinder({ plane, optics, options }: ScanPlan): (variant: Scan) => number {
  const f2Of = options.crystal && rememberedStructureFactors(options.crystal);
  return (scan) => {
    const search = { scan, plane, optics, powders: options.powders, f2Of };
    // Unless it sets the tolerances, the resolution at the points is not needed either.
    const points = planPoints(options.tolerancesFromResolution ? search : { ...search, optics: undefined }, options);
    return visibleEncounters(search, points, options)[0]?.strength ?? 0;
  };
}
