/** Other ways to measure the same thing that avoid a scan's false peaks. */
import { formatHkl } from "../crystal/indices.ts";
import { frameFromHkl } from "../crystal/orientation.ts";
import { reflectionsInPlane } from "../crystal/plane-reflections.ts";
import { isZoneCentre, latticeSymmetry } from "../crystal/symmetry/lattice.ts";
import { laueRotations } from "../crystal/symmetry/space-group.ts";
import { add, apply, norm, scale, subtract, type Mat3, type Vec2, type Vec3 } from "../physics/vector.ts";
import { settingAt } from "./angles.ts";
import { aPlan, suggestionLimits } from "./arguments.ts";
import { filteredArms, passesSignal, suitabilityTest } from "./filtering.ts";
import { energiesAt } from "./kinematics.ts";
import { modifyScan, type ScanChanges } from "./modify.ts";
import { planScan, worstStrengthFinder, type ScanPlan } from "./plan.ts";
import { tidyVector, type Scan } from "./scan.ts";
import { blockagesAt } from "./spectrometer/blocking.ts";
import { hasWholeGeometry } from "./withheld.ts";
import { LEVELS, type Finding } from "./spurions/verdict.ts";

export interface Suggestion {
  /** For `modifyScan`. */
  readonly changes: Pick<ScanChanges, "qCentre" | "qStep" | "fixed" | "fixedEnergy">;
  readonly description: string;
  /** Whether nothing strong or moderate is left. */
  readonly clean: boolean;
  /** The strongest finding that is left. */
  readonly remaining?: Finding;
  /** The energy resolution in the middle of the scan, FWHM in meV, where the optics are known. */
  readonly energyWidth?: number;
}

/** In degrees, besides the plan's maximum A4. The limits and dark angles of a spectrometer's file always hold. */
export interface SuggestionLimits {
  /** Keeps the detector out of the direct beam; by default the spectrometer's limit, or else 5. */
  readonly minA4?: number;
  /** The range of |A2| and |A6|; by default the spectrometer's limits, or else 15 to 140. */
  readonly takeOff?: Vec2;
}

export const DEFAULT_LIMITS: Required<SuggestionLimits> = { minA4: 5, takeOff: [15, 140] };

/** In meV: the windows of BeO, Be and PG filters, and round values above them. */
const USUAL_ENERGIES = [3.5, 3.7, 4.66, 5, 13.7, 14.7, 30.5, 35, 41, 50, 60, 80, 100];
/** A cold instrument cannot become a thermal one. */
const MAX_ENERGY_RATIO = 2.9;
const MAX_SUGGESTIONS = 5;
const MAX_OF_A_KIND = 2;
const NEAREST_ZONES = 8;
/** Candidates are tried on this many points first, which rules most of them out. */
const TRIAL_POINTS = 100;

interface Move {
  readonly kind: string;
  /** The single changes that it combines; if one of them is enough, this is not needed. */
  readonly parts?: readonly Move[];
  readonly changes: Suggestion["changes"];
  readonly description: string;
}

const isClean = ({ verdict }: ScanPlan): boolean => verdict.every(({ level }) => level === "weak");

/** Whether the spectrometer goes to every point, and its filters pass the signal there. */
function isReachable({ points, spectrometer }: ScanPlan): boolean {
  const arms = filteredArms(spectrometer);
  return points.every((point) => !point.obstacle && arms.every((arm) => passesSignal(arm, point)));
}

export const needsNoChange = (plan: ScanPlan): boolean => isReachable(plan) && isClean(plan);

function equivalentPositions({ scan, plane, spectrometer, options: { crystal } }: ScanPlan): Move[] {
  const { qCentre, qStep } = scan.steps;
  const inPlane = (hkl: Vec3): boolean => Math.abs(frameFromHkl(plane, hkl)[2]) < 0.02;
  const key = (centre: Vec3, step: Vec3): string => [...tidyVector(centre, 2), ...tidyVector(step, 4)].join();
  // −Q has the same spurions as Q, so it is worth a try only if half a turn of the sample can clear an obstacle.
  const turningMatters =
    spectrometer?.limits?.a3 ?? spectrometer?.darkAngles?.some(({ fixedTo }) => fixedTo === "sample");
  const keysOf = (centre: Vec3, step: Vec3): string[] =>
    (turningMatters ? [1] : [1, -1]).map((sign) => key(scale(centre, sign), scale(step, sign)));
  const seen = new Set(keysOf(qCentre, qStep));
  const proviso = crystal ? "" : " if the crystal is as symmetric as its cell";
  const distance = (rotation: Mat3): number => norm(frameFromHkl(plane, subtract(apply(rotation, qCentre), qCentre)));
  const rotations = laueRotations(crystal?.spaceGroup ?? latticeSymmetry(scan.cell));
  return rotations
    .sort((a, b) => distance(a) - distance(b))
    .flatMap((rotation) => {
      const [centre, step] = [qCentre, qStep].map((hkl) => tidyVector(apply(rotation, hkl)));
      if (!inPlane(centre) || !inPlane(scale(step, scan.steps.count)) || seen.has(key(centre, step))) return [];
      for (const own of keysOf(centre, step)) seen.add(own);
      const along = norm(step) > 0 ? ` in steps of ${formatHkl(step, 4)}` : "";
      const description = `measure at ${formatHkl(centre)}${along}, which is equivalent by symmetry${proviso}`;
      return [{ kind: "equivalent", changes: { qCentre: centre, qStep: step }, description }];
    });
}

/** Only a change of |Q| leaves a powder ring. Without a crystal the centring, and so the zones, are unknown. */
function otherZones({ scan, plane, options: { crystal } }: ScanPlan): Move[] {
  if (!crystal) return [];
  const reach = 2 * Math.max(...[scan.u, scan.v].map((hkl) => norm(frameFromHkl(plane, hkl)))) + 0.01;
  return (reflectionsInPlane(plane, [0, 0], reach) ?? [])
    .filter(({ hkl }) => norm(hkl) > 0 && isZoneCentre(crystal.spaceGroup, hkl))
    .slice(0, NEAREST_ZONES)
    .map(({ hkl }) => {
      const qCentre = tidyVector(add(scan.steps.qCentre, hkl));
      const description = `measure at ${formatHkl(qCentre)}, the same reduced q in another zone, with another intensity`;
      return { kind: "zone", changes: { qCentre }, description };
    });
}

/**
 * The usual energies near what each side now has in the middle of the scan, the side that is fixed now first. The
 * energy that the spectrometer's file names is tried however far away it is.
 */
function otherEnergies({ scan: { fixed: side, fixedEnergy, steps }, options: { spectrometer } }: ScanPlan): Move[] {
  const middle = energiesAt(side, fixedEnergy, steps.eCentre);
  return [side, side === "ef" ? ("ei" as const) : ("ef" as const)].flatMap((fixed) => {
    const present = middle[fixed] > 0 ? middle[fixed] : fixedEnergy;
    const distance = (energy: number): number => Math.abs(Math.log(energy / present));
    const near = [...USUAL_ENERGIES, Number(present.toPrecision(3))].filter(
      (energy) => distance(energy) < Math.log(MAX_ENERGY_RATIO),
    );
    const own = spectrometer?.fixed === fixed && spectrometer.fixedEnergy ? [spectrometer.fixedEnergy] : [];
    return [...new Set([...near, ...own])]
      .filter((energy) => fixed !== side || distance(energy) > 0.01)
      .sort((a, b) => distance(a) - distance(b))
      .map((energy) => ({
        kind: fixed,
        changes: { fixed, fixedEnergy: energy },
        description: `fix ${fixed === "ef" ? "Ef" : "Ei"} at ${energy} meV`,
      }));
  });
}

/** Single changes first, then a new position together with a new energy. */
function movesFor(plan: ScanPlan): Move[] {
  // A rocking scan's steps do not say where it goes.
  const canMove = !plan.points[0].rocked;
  const [equivalents, zones] = canMove ? [equivalentPositions(plan), otherZones(plan)] : [[], []];
  const energies = otherEnergies(plan);
  const pairs = [...equivalents, ...zones].flatMap((position) =>
    energies.map((energy) => ({
      kind: `${position.kind} ${energy.kind}`,
      parts: [position, energy],
      changes: { ...position.changes, ...energy.changes },
      description: `${energy.description} and ${position.description}`,
    })),
  );
  return [...equivalents, ...energies, ...zones, ...pairs];
}

/** Tells whether every point of a variant can be reached. A new energy must also be one that the filters suit. */
function feasibilityTest(plan: ScanPlan, limits: SuggestionLimits): (variant: Scan, move: Move) => boolean {
  const { spectrometer, plane, options } = plan;
  const own = spectrometer?.limits;
  const a2Range = limits.takeOff ?? own?.a2 ?? DEFAULT_LIMITS.takeOff;
  const a4Range: Vec2 = [limits.minA4 ?? own?.a4?.[0] ?? DEFAULT_LIMITS.minA4, options.maxA4];
  const a6Range = limits.takeOff ?? own?.a6 ?? DEFAULT_LIMITS.takeOff;
  const within = (angle: number | undefined, [low, high]: Vec2): boolean =>
    angle !== undefined && Math.abs(angle) >= low && Math.abs(angle) <= high;
  const arms = filteredArms(spectrometer);
  const suitabilities = arms.map((arm) => suitabilityTest(arm, USUAL_ENERGIES));
  return (scan, { changes }) =>
    scan.points.every((point) => {
      const setting = settingAt(scan, plane, point);
      if (!(within(setting.a4, a4Range) && within(setting.a2, a2Range) && within(setting.a6, a6Range))) return false;
      if (spectrometer && blockagesAt(spectrometer, setting).length > 0) return false;
      if (changes.fixedEnergy === undefined) return arms.every((arm) => passesSignal(arm, setting));
      return suitabilities.every((suits) => suits(setting));
    });
}

/**
 * Up to five clean scans that can be measured at every point; failing those, the one that is least bad,
 * if it is better than the present scan. A scan that is clean and reachable gets none.
 */
export function suggestScans(plan: ScanPlan, limits: SuggestionLimits = {}): Suggestion[] {
  aPlan(plan, "plan");
  suggestionLimits(limits, "limits");
  if (needsNoChange(plan) || !hasWholeGeometry(plan.scan, plan.points)) return [];
  const isFeasible = feasibilityTest(plan, limits);
  // The search runs between the points, so fewer of them still follow the same path.
  const thinned = (scan: Scan): Scan => {
    const stride = Math.ceil(scan.points.length / TRIAL_POINTS);
    return { ...scan, points: scan.points.filter((_, i) => i % stride === 0 || i === scan.points.length - 1) };
  };
  const worstOf = worstStrengthFinder(plan);
  function suggestion({ changes, description }: Move): Suggestion {
    const result = planScan(modifyScan(plan.scan, changes), plan.options);
    return {
      changes,
      description: `${description[0].toUpperCase()}${description.slice(1)}.`,
      clean: isClean(result),
      remaining: result.verdict[0],
      energyWidth: result.points[result.points.length >> 1].resolution?.projectedWidths[3],
    };
  }

  const clean: Move[] = [];
  const present = plan.verdict[0]?.strength ?? 0;
  let best: { move?: Move; strength: number } = { strength: isReachable(plan) ? present / 3 : Infinity };
  for (const move of movesFor(plan)) {
    if (clean.length === MAX_SUGGESTIONS) break;
    if (clean.filter(({ kind }) => kind === move.kind).length >= MAX_OF_A_KIND) continue;
    if (clean.some((found) => move.parts?.includes(found))) continue;
    const scan = modifyScan(plan.scan, move.changes);
    const trial = thinned(scan);
    if (!isFeasible(trial, move)) continue;
    let strength = worstOf(trial);
    const isBetter = clean.length === 0 && strength < best.strength;
    if (!(strength < LEVELS.moderate || isBetter)) continue;
    if (trial.points.length < scan.points.length) {
      if (!isFeasible(scan, move)) continue;
      strength = worstOf(scan);
    }
    if (strength < LEVELS.moderate) clean.push(move);
    else if (strength < best.strength) best = { move, strength };
  }
  if (clean.length > 0) return clean.map(suggestion);
  return best.move ? [suggestion(best.move)] : [];
}
