/** Follows every route along a scan, between its points too, and lists where one meets an elastic process. */
import { frameFromHkl, type ScatteringPlane } from "../../crystal/orientation.ts";
import { FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { dot, norm, subtract, type Vec2, type Vec3 } from "../../physics/vector.ts";
import { lengthOf } from "../kinematics.ts";
import type { PlannedPoint } from "../planned-point.ts";
import type { Optics, Scan } from "../scan.ts";
import type { FurtherReflection, FurtherReflections } from "./further-reflections.ts";
import { latticeSearch, widestTolerance } from "./lattice-search.ts";
import { legsOf, lerp, stationAt, type Station } from "./path.ts";
import { firstRingFrom, type Powder, type Ring } from "./powders.ts";
import type { Spurion, Tolerances } from "./spurion.ts";
import { energyProbed, gaugeOf, isIncoherent, MATCH_SIGMAS, momentumProbed, ROUTES, routeSpreads } from "./widths.ts";
import type { Gauge, Mismatch, Route, RouteSpreads, SpreadsAt } from "./widths.ts";

/** One process over one stretch of the scan. Positions count points from 0, and need not be whole. */
export interface Encounter {
  readonly from: number;
  readonly to: number;
  /** Where it matches best. */
  readonly position: number;
  /** As it is at `position`. */
  readonly spurion: Spurion;
  /** Its signal at `position`, as a fraction of that of an exact match. */
  readonly closeness: number;
  /** The FWHM in steps that the optics alone give it. Missing without optics, and infinite if it does not change. */
  readonly width?: number;
  /** By how many standard deviations its mismatch differs between two points; 0 if one cannot be reached. */
  readonly change: (one: number, other: number) => number;
}

export interface PathSearch {
  readonly scan: Scan;
  readonly plane: ScatteringPlane;
  readonly optics?: Optics;
  /** The resolution of each route. By default it is that of Cooper and Nathans for the `optics`. */
  readonly spreadsAt?: SpreadsAt;
  readonly powders: readonly Powder[];
  /** |F|² in barn, and 0 for an absent reflection. Without it every integer reflection counts. */
  readonly f2Of?: (hkl: Vec3) => number;
  /** Magnetic reflections, and those of other grains. */
  readonly further?: FurtherReflections;
}

/** What a route probes at one station. */
interface Probe {
  readonly q: Vec2;
  readonly energy: number;
}

/** Something that scatters elastically: a reflection, a ring, or the sample's incoherent scattering. */
interface Target {
  readonly key: string;
  mismatch(gauge: Gauge, probe: Probe): Mismatch;
  spurion(route: Route, probe: Probe): Spurion;
}

interface Piece {
  readonly start: Station;
  readonly end: Station;
  readonly spreads: RouteSpreads;
}

/** An encounter while it is followed. `piece`, `fraction` and `chiSquared` are those of its best match so far. */
interface Track {
  readonly target: Target;
  readonly from: number;
  to: number;
  lastSeen: number;
  piece: Piece;
  fraction: number;
  chiSquared: number;
}

/** Leaves a route's own width alone, and still keeps its covariance invertible. */
const NO_TOLERANCES: Tolerances = { q: 1e-5, e: 1e-4 };
/** Changes below this are rounding errors. */
const NEGLIGIBLE = 1e-12;

const probeAt = (route: Route, station: Station): Probe => ({
  q: momentumProbed(route, station),
  energy: energyProbed(route, station),
});

const INCOHERENT_SCATTERING: Target = {
  key: "incoherent",
  mismatch: (gauge, { energy }) => gauge.incoherent(energy),
  spurion: ({ n, m }, { energy }) => ({ kind: "energy-coincidence", n, m, energy }),
};

function reflectionTarget({
  hkl,
  place,
  f2,
  source,
}: Omit<FurtherReflection, "source"> & Partial<FurtherReflection>): Target {
  const offset = (q: Vec2): Vec3 => subtract([q[0], q[1], 0], place);
  return {
    key: source ? `${source.grain} ${source.propagation?.join()} ${hkl.join()}` : hkl.join(),
    mismatch: (gauge, { q, energy }) => gauge.reflection(offset(q), energy),
    spurion({ kind, n, m }, { q, energy }) {
      const met = { q, miss: norm(offset(q)), f2, ...(source && { source }) };
      if (kind === "incoherent-analyser" || kind === "incoherent-monochromator") return { kind, hkl, ...met };
      return { kind: kind === "direct" ? "grain" : kind, n, m, hkl, elastic: true, energy, ...met };
    },
  };
}

const ringTarget = (material: string, { hkl, radius, f2 }: Ring): Target => ({
  key: `${material} ${hkl.join()}`,
  mismatch: (gauge, { q, energy }) => gauge.ring(lengthOf(q) - radius, energy),
  spurion({ kind: route, n, m }, { q, energy }) {
    const miss = Math.abs(lengthOf(q) - radius);
    return { kind: "powder", material, hkl, route, n, m, energy, elastic: true, q, miss, f2 };
  },
});

const ringTargetsByPowder = new WeakMap<Powder, readonly Target[]>();

/** They are made once for each powder, as the search for suggestions plans hundreds of scans with the same ones. */
function ringTargetsOf(powder: Powder): readonly Target[] {
  const targets = ringTargetsByPowder.get(powder) ?? powder.rings.map((ring) => ringTarget(powder.material, ring));
  ringTargetsByPowder.set(powder, targets);
  return targets;
}

/** Lists what a route can meet within `reach` of Q′. */
function targetSearch({
  plane,
  powders,
  f2Of,
  further,
}: PathSearch): (route: Route, q: Vec2, reach: number) => Target[] {
  const near = latticeSearch(plane);
  const widest = widestTolerance(plane);
  const ringTargets = powders.map(ringTargetsOf);
  return (route, q, reach) => {
    const targets = route.n === route.m ? [] : [INCOHERENT_SCATTERING];
    // A reflection of the main crystal on the direct route is the real signal.
    if (route.kind !== "direct")
      for (const { hkl } of near(q[0], q[1], Math.min(reach, widest))) {
        const f2 = f2Of?.(hkl);
        if (f2 !== 0) targets.push(reflectionTarget({ hkl, place: frameFromHkl(plane, hkl), f2 }));
      }
    for (const reflection of further?.near(q, Math.min(reach, widest)) ?? [])
      if (route.kind !== "direct" || reflection.source.grain) targets.push(reflectionTarget(reflection));
    const length = lengthOf(q);
    powders.forEach(({ rings }, powder) => {
      for (let i = firstRingFrom(rings, length - reach); i < rings.length && rings[i].radius <= length + reach; i++)
        targets.push(ringTargets[powder][i]);
    });
    return targets;
  };
}

/** a·t² + 2b·t + c, the square of a mismatch that changes linearly as t runs from 0 to 1. */
interface Parabola {
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

function squareOf(start: Vec3, end: Vec3): Parabola {
  const change = subtract(end, start);
  return { a: dot(change, change), b: dot(start, change), c: dot(start, start) };
}

/** The range of t over which a mismatch is small enough to match. It runs backwards if there is none. */
function matchingRange({ a, b, c }: Parabola): Vec2 {
  const excess = c - MATCH_SIGMAS ** 2;
  if (a < NEGLIGIBLE) return excess <= 0 ? [0, 1] : [1, 0];
  const discriminant = b * b - a * excess;
  return discriminant < 0 ? [1, 0] : [(-b - Math.sqrt(discriminant)) / a, (-b + Math.sqrt(discriminant)) / a];
}

/** The part of a piece in which both energy and Q match, and its best place, as fractions of the piece. */
function approach(
  start: Mismatch,
  end: Mismatch,
): { from: number; to: number; fraction: number; chiSquared: number } | undefined {
  const inEnergy = squareOf([start.energy, 0, 0], [end.energy, 0, 0]);
  const inQ = squareOf(start.q, end.q);
  const energyRange = matchingRange(inEnergy);
  const qRange = matchingRange(inQ);
  const from = Math.max(0, energyRange[0], qRange[0]);
  const to = Math.min(1, energyRange[1], qRange[1]);
  if (!(from <= to)) return undefined;
  const a = inEnergy.a + inQ.a;
  const b = inEnergy.b + inQ.b;
  const fraction = a < NEGLIGIBLE ? from : Math.min(to, Math.max(from, -b / a));
  return { from, to, fraction, chiSquared: a * fraction ** 2 + 2 * b * fraction + inEnergy.c + inQ.c };
}

/** The indices of the pieces in which E′ comes near 0. This rules out most routes before any Q′ is computed. */
function elasticPieces(route: Route, pieces: readonly Piece[]): number[] {
  if (isIncoherent(route)) return [...pieces.keys()];
  // E′ = n²·Ei − m²·Ef, so var(E′) = n⁴·var(Ei) + m⁴·var(Ef).
  const n2 = route.n * route.n;
  const m2 = route.m * route.m;
  const found: number[] = [];
  for (let index = 0; index < pieces.length; index++) {
    const { start, end, spreads } = pieces[index];
    const before = n2 * start.ei - m2 * start.ef;
    const after = n2 * end.ei - m2 * end.ef;
    const variance = n2 * n2 * spreads.incidentVariance + m2 * m2 * spreads.scatteredVariance;
    const limitSquared = MATCH_SIGMAS * MATCH_SIGMAS * variance + start.tolerances.e * start.tolerances.e;
    if (before * after <= 0 || Math.min(before * before, after * after) <= limitSquared) found.push(index);
  }
  return found;
}

function follow(route: Route, pieces: readonly Piece[], targetsNear: ReturnType<typeof targetSearch>): Track[] {
  const tracks: Track[] = [];
  const latest = new Map<string, Track>();
  for (const index of elasticPieces(route, pieces)) {
    const piece = pieces[index];
    const { start, end, spreads } = piece;
    const before = probeAt(route, start);
    const after = probeAt(route, end);
    const gauge = gaugeOf(spreads.moments(route), before.q, start.tolerances);
    const half: Vec2 = [(after.q[0] - before.q[0]) / 2, (after.q[1] - before.q[1]) / 2];
    const middle: Vec2 = [before.q[0] + half[0], before.q[1] + half[1]];
    for (const target of targetsNear(route, middle, gauge.reach + lengthOf(half))) {
      const met = approach(target.mismatch(gauge, before), target.mismatch(gauge, after));
      if (!met) continue;
      const { fraction, chiSquared } = met;
      let track = latest.get(target.key);
      if (!track || track.lastSeen < index - 1) {
        const from = lerp(start.position, end.position, met.from);
        track = { target, from, to: from, lastSeen: index, piece, fraction, chiSquared };
        latest.set(target.key, track);
        tracks.push(track);
      }
      track.to = lerp(start.position, end.position, met.to);
      track.lastSeen = index;
      if (chiSquared < track.chiSquared - NEGLIGIBLE) Object.assign(track, { piece, fraction, chiSquared });
    }
  }
  return tracks;
}

function encounterOf(route: Route, track: Track, points: readonly PlannedPoint[], hasOptics: boolean): Encounter {
  const { target, from, to, fraction } = track;
  const { start, end, spreads } = track.piece;
  const before = probeAt(route, start);
  const after = probeAt(route, end);
  const q: Vec2 = [lerp(before.q[0], after.q[0], fraction), lerp(before.q[1], after.q[1], fraction)];
  const distance = (tolerances: Tolerances, one?: Station, other?: Station): number => {
    if (!one || !other) return 0;
    const gauge = gaugeOf(spreads.moments(route), q, tolerances);
    const [a, b] = [one, other].map((station) => target.mismatch(gauge, probeAt(route, station)));
    return Math.hypot(a.energy - b.energy, norm(subtract(a.q, b.q)));
  };
  const steps = end.position - start.position;
  return {
    from,
    to,
    position: lerp(start.position, end.position, fraction),
    spurion: target.spurion(route, { q, energy: lerp(before.energy, after.energy, fraction) }),
    closeness: Math.exp(-Math.max(0, track.chiSquared) / 2),
    width: hasOptics && steps > 0 ? (FWHM_PER_SIGMA * steps) / distance(NO_TOLERANCES, start, end) : undefined,
    change: (one, other) => distance(start.tolerances, stationAt(points, one), stationAt(points, other)),
  };
}

/** The result does not depend on the scan's step, but only on its path. */
export function findEncounters(search: PathSearch, points: readonly PlannedPoint[]): Encounter[] {
  const { scan, plane, optics } = search;
  const spreadsAt = search.spreadsAt ?? routeSpreads(scan.spectrometer, optics);
  const targetsNear = targetSearch(search);
  return legsOf(scan, plane, points).flatMap((leg) => {
    // A leg of one station is a piece of no length.
    const ends = leg.length > 1 ? leg.slice(1) : leg;
    const pieces = ends.map((end, i) => ({ start: leg[i], end, spreads: spreadsAt(leg[i]) }));
    return ROUTES.flatMap((route) =>
      follow(route, pieces, targetsNear).map((track) => encounterOf(route, track, points, optics !== undefined)),
    );
  });
}
