/** From the many processes that a scan meets to the few that can be seen, ranked. */
import { inPhaseF2, isAbsent } from "../../crystal/structure-factor.ts";
import { norm, subtract, type Vec3 } from "../../physics/vector.ts";
import { frameFromHkl, planeFromHkl } from "../../crystal/orientation.ts";
import { significant } from "../../text/format.ts";
import { describePoints, describePosition, steppedCoordinates, type Coordinate } from "../coordinates.ts";
import type { RouteTransmission } from "../filtering.ts";
import { transferOf } from "../kinematics.ts";
import type { PlannedPoint, PlanSettings } from "../planned-point.ts";
import { tidy, tidyVector } from "../scan.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { holdsAt } from "../withheld.ts";
import { findEncounters, type Encounter, type PathSearch } from "./encounters.ts";
import { changesAcross, LEAST_CHANGE, measuredPeak, type MeasuredPeak } from "./evidence.ts";
import { lerp, pointBetween } from "./path.ts";
import type { Spurion } from "./spurion.ts";
import { strengthModel } from "./strength.ts";
import { explainSpurion, routeOf, suggestTest } from "./wording.ts";

/** One process at one stretch of the scan. Points are indices, counted from 0. */
export interface Finding {
  /** The points at which it matches or, if it lies between two, those two. */
  readonly first: number;
  readonly last: number;
  /** The one of them that is nearest to `position`. */
  readonly centre: number;
  /** Where it matches best: 2.5 is halfway from point 2 to point 3. */
  readonly position: number;
  /** Q and the energy transfer that the spectrometer is set to there. */
  readonly hkl: Vec3;
  readonly e: number;
  /** Its FWHM along the scan in steps, where the optics are known and it rises and falls. */
  readonly width?: number;
  /** Whether it is the same at every point, so that it adds to the counts but cannot make a peak. */
  readonly steady: boolean;
  /** As it is at `position`. */
  readonly spurion: Spurion;
  /** A rough fraction of the strongest possible Bragg peak, for ranking. */
  readonly strength: number;
  /** What the filters and the selector leave of it, relative to the real signal. `strength` includes it. */
  readonly transmission?: number;
  /** Above a usual phonon, comparable to one, or below. */
  readonly level: "strong" | "moderate" | "weak";
  /** A peak in the counts within the stretch, which this process could have made. */
  readonly measured?: MeasuredPeak;
  /** The same in words, with points counted from 1. */
  readonly where: string;
  readonly cause: string;
  readonly evidence?: string;
  readonly test: string;
}

/** A search along the path, with what the spectrometer's file adds to the weighing. */
export interface VerdictSearch extends PathSearch {
  readonly spectrometer?: SpectrometerFile;
  readonly transmissionOf?: RouteTransmission;
}

/** The least strength of each level. */
export const LEVELS = { strong: 3e-4, moderate: 1e-5, weak: 3e-7 };
/** A width of more than this many times the scan's length says nothing about it. */
const WIDEST = 3;
const STEADY = "It is the same at every point, so it adds to the counts but cannot make a peak.";

/** The scan at a position between its points, as far as it takes to name the place. */
function pointAtPosition(points: readonly PlannedPoint[], position: number): PlannedPoint {
  const from = points[Math.floor(position)];
  const to = points[Math.ceil(position)];
  const fraction = position % 1;
  const { hkl, e } = pointBetween(from, to, fraction);
  const angle = (motor: "a3" | "a4"): number => lerp(from[motor] ?? 0, to[motor] ?? 0, fraction);
  const ei = lerp(from.ei, to.ei, fraction);
  const ef = lerp(from.ef, to.ef, fraction);
  return { ...points[Math.round(position)], hkl, e, ei, ef, a3: angle("a3"), a4: angle("a4") };
}

/** Tells whether a process is no more than the real elastic signal at its place, or a higher order of it. */
function realSignalTest(
  { plane, powders }: PathSearch,
  { crystal }: PlanSettings,
): (spurion: Spurion, point: PlannedPoint) => boolean {
  return (spurion, { hkl, e, rocked, unoriented, triangle, tolerances }) => {
    if (spurion.kind === "energy-coincidence" || routeOf(spurion) === "direct") return false;
    // Towards E = 0 both incoherent routes merge with the direct one.
    if (routeOf(spurion) !== "higher-order" || !("n" in spurion)) {
      if (Math.abs(e) > tolerances.e) return false;
      const [x, y] = (rocked || unoriented) && triangle ? transferOf(triangle) : frameFromHkl(plane, hkl);
      return Math.abs(e) < 0.1 * tolerances.e || norm(subtract([...spurion.q, 0], [x, y, 0])) <= tolerances.q;
    }
    // Order n of a reflection that is there anyway only adds to it.
    const [h, k, l] = spurion.hkl.map((index) => index / spurion.n);
    if (spurion.n !== spurion.m || ![h, k, l].every(Number.isInteger)) return false;
    if (spurion.kind !== "powder") return !crystal || !isAbsent(crystal, [h, k, l]);
    const rings = powders.find(({ material }) => material === spurion.material)?.rings ?? [];
    return rings.some((ring) => ring.hkl[0] === h && ring.hkl[1] === k && ring.hkl[2] === l);
  };
}

/** Tells whether the spectrometer is set to one of the sample's own Bragg peaks. */
function braggPeakTest({ scan, plane, f2Of, further }: PathSearch): (point: PlannedPoint) => boolean {
  return ({ hkl, reached = hkl, e, tolerances }) => {
    const nearest = tidyVector(reached, 0);
    const isNear = norm(frameFromHkl(plane, subtract(reached, nearest))) <= tolerances.q;
    const isMagnetic = further?.near(planeFromHkl(plane, reached), tolerances.q).some(({ source }) => !source.grain);
    const isPeak = (isNear && f2Of?.(nearest) !== 0) || isMagnetic === true;
    return !scan.missing?.cell && Math.abs(e) <= tolerances.e && isPeak;
  };
}

/** The points of an encounter. One that holds none gets the two on its sides. */
function pointsOf({
  from,
  to,
  position,
}: Encounter): Pick<Finding, "first" | "last" | "centre"> & { between: boolean } {
  const inner = [Math.ceil(from), Math.floor(to)];
  const first = Math.min(...inner);
  const last = Math.max(...inner);
  const centre = Math.min(last, Math.max(first, Math.round(position)));
  return { first, last, centre, between: inner[0] > inner[1] };
}

/** `, about 4.1 meV wide`: in energy if that is stepped, or else in the index or angle that moves most. */
function describeWidth(width: number, from: PlannedPoint, to: PlannedPoint, stepped: readonly Coordinate[]): string {
  const step = ({ of }: Coordinate): number => Math.abs((of(to) ?? 0) - (of(from) ?? 0));
  const moving = stepped.filter(({ unit }) => unit === "" || unit === "°").sort((a, b) => step(b) - step(a));
  const coordinate = stepped.find(({ name }) => name === "E") ?? moving.at(0);
  if (!coordinate || step(coordinate) === 0) return "";
  const size = significant(width * step(coordinate), 2);
  const { name, unit } = coordinate;
  return name === "E" ? `, about ${size} meV wide` : `, about ${size}${unit} wide in ${name}`;
}

function describePlace(
  encounter: Encounter,
  width: number | undefined,
  points: readonly PlannedPoint[],
  stepped: readonly Coordinate[],
): string {
  const { first, last, between } = pointsOf(encounter);
  const indices = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const stretch = between ? `between points ${first + 1} and ${last + 1}` : describePoints(indices);
  const place = describePosition(pointAtPosition(points, encounter.position), stepped);
  const step = Math.min(Math.floor(encounter.position), points.length - 2);
  const size = width === undefined ? "" : describeWidth(width, points[step], points[step + 1], stepped);
  return `${stretch}, ${between || first === last ? "at" : "closest at"} ${place}${size}`;
}

function describeEvidence({ counts, background, wider }: MeasuredPeak, place: string): string {
  const doubt = wider ? " It reaches beyond these points, so it may well be real." : "";
  return `The data have a peak there: ${counts} counts at ${place}, on a background of ${background}.${doubt}`;
}

/** Filters that change a process by less than a factor of two go unmentioned. */
function describeTransmission(transmission = 1): string | false {
  if (transmission < 0.5)
    return `Filtering leaves ${significant(100 * transmission, 2)} % of it, which is allowed for.`;
  return transmission > 2 && `Filtering favours it ${significant(transmission, 2)} times over the real signal.`;
}

/** The false signals that are strong enough to be seen, the strongest first. */
export function visibleEncounters(
  search: VerdictSearch,
  points: readonly PlannedPoint[],
  settings: PlanSettings,
): { encounter: Encounter; strength: number; transmission?: number }[] {
  const { scan, plane, spectrometer, transmissionOf } = search;
  const strengthOf = strengthModel(
    scan.spectrometer,
    settings.powders,
    settings.crystal && inPhaseF2(settings.crystal),
    spectrometer,
  );
  const isRealSignal = realSignalTest(search, settings);
  return findEncounters(search, points)
    .map((encounter) => {
      const { spurion, position, closeness } = encounter;
      const transmission = transmissionOf?.(spurion, pointAtPosition(points, position));
      return { encounter, strength: strengthOf(spurion) * closeness * (transmission ?? 1), transmission };
    })
    .filter(({ strength }) => strength >= LEVELS.weak)
    .filter(({ encounter: { spurion, position } }) => {
      const point = pointAtPosition(points, position);
      return holdsAt(scan, plane, point, spurion) && !isRealSignal(spurion, point);
    })
    .sort((a, b) => b.strength - a.strength);
}

export function rankFindings(
  search: VerdictSearch,
  points: readonly PlannedPoint[],
  settings: PlanSettings,
): Finding[] {
  const { spectrometer } = search.scan;
  const isOnBraggPeak = braggPeakTest(search);
  const stepped = steppedCoordinates(points);

  // A peak goes to the strongest process that can make it, unless it is the sample's own.
  const explained = new Set<number>();
  function peakOf(encounter: Encounter, first: number, last: number): MeasuredPeak | undefined {
    const peak = measuredPeak(points, first, last);
    if (!peak || explained.has(peak.point)) return undefined;
    if (isOnBraggPeak(points[peak.point]) || !changesAcross(encounter, peak, points)) return undefined;
    explained.add(peak.point);
    return peak;
  }

  return visibleEncounters(search, points, settings).map(({ encounter, strength, transmission }): Finding => {
    const { spurion, position } = encounter;
    const { first, last, centre } = pointsOf(encounter);
    const { hkl, e } = pointAtPosition(points, position);
    const level = strength >= LEVELS.strong ? "strong" : strength >= LEVELS.moderate ? "moderate" : "weak";
    const isEverywhere = points.length > 1 && last - first + 1 === points.length;
    const steady = isEverywhere && points.every((_, index) => encounter.change(centre, index) < LEAST_CHANGE);
    const width = !steady && (encounter.width ?? Infinity) <= WIDEST * points.length ? encounter.width : undefined;
    const measured = level === "weak" || steady ? undefined : peakOf(encounter, first, last);
    return {
      first,
      last,
      centre,
      position,
      hkl: tidyVector(hkl),
      e: tidy(e),
      width,
      steady,
      spurion,
      strength,
      ...(transmission !== undefined && { transmission }),
      level,
      measured,
      where: steady ? "every point alike" : describePlace(encounter, width, points, stepped),
      cause: [explainSpurion(spurion), describeTransmission(transmission), steady && STEADY].filter(Boolean).join(" "),
      evidence: measured && describeEvidence(measured, describePosition(points[measured.point], stepped)),
      test: suggestTest(spurion, spectrometer, search.spectrometer),
    };
  });
}
