import type { ScatteringPlane } from "../../crystal/orientation.ts";
import { energyFromWavenumber } from "../../physics/conversions.ts";
import { norm, subtract, type Vec2, type Vec3 } from "../../physics/vector.ts";
import { lengthOf, transferOf, type Triangle } from "../kinematics.ts";
import type { FurtherReflections } from "./further-reflections.ts";
import { latticeSearch, type NearReflection } from "./lattice-search.ts";
import { firstRingFrom, USUAL_POWDERS, type Powder } from "./powders.ts";
import { analyserLeak, harmonicEnergy, monochromatorLeak, ORDER_PAIRS } from "./processes.ts";
import {
  DEFAULT_TOLERANCES,
  SPURION_KINDS,
  type IncoherentSpurion,
  type PowderRoute,
  type ReflectionSource,
  type Spurion,
  type SpurionKind,
  type Tolerances,
} from "./spurion.ts";

export interface SpurionSearch {
  readonly plane: ScatteringPlane;
  /** By default all of them. */
  readonly kinds?: readonly SpurionKind[];
  readonly tolerances?: Partial<Tolerances>;
  /** Leaves out higher orders and direct rings whose own energy transfer is not zero within the tolerance. */
  readonly elasticOnly?: boolean;
  /** |F|² in barn, and 0 for an absent reflection. Without it every integer reflection counts. */
  readonly f2Of?: (hkl: Vec3) => number;
  /** By default aluminium and copper. */
  readonly powders?: readonly Powder[];
  /** Magnetic reflections, and those of other grains. */
  readonly further?: FurtherReflections;
}

/** Lists the false signals at one setting. ki and kf are in the plane's frame, with Q = ki − kf. */
export type SpurionFinder = (triangle: Triangle, tolerances?: Tolerances) => Spurion[];

type Met = NearReflection & { readonly f2?: number; readonly source?: ReflectionSource };

export function spurionFinder(search: SpurionSearch): SpurionFinder {
  const { plane, kinds = SPURION_KINDS, elasticOnly = false, f2Of, further } = search;
  const usual = { q: search.tolerances?.q ?? DEFAULT_TOLERANCES.q, e: search.tolerances?.e ?? DEFAULT_TOLERANCES.e };
  const powders = kinds.includes("powder") ? (search.powders ?? USUAL_POWDERS) : [];
  const wantsOrders = kinds.includes("higher-order");
  const wantsCoincidences = kinds.includes("energy-coincidence");
  const near = latticeSearch(plane);

  function nuclearNear(q: Vec2, tolerance: number): readonly Met[] {
    const found = near(q[0], q[1], tolerance);
    if (!f2Of || found.length === 0) return found;
    return found.map(({ hkl, miss }) => ({ hkl, miss, f2: f2Of(hkl) })).filter(({ f2 }) => f2 > 0);
  }

  const furtherNear = (q: Vec2, tolerance: number): Met[] =>
    (further?.near(q, tolerance) ?? []).map(({ place, ...reflection }) => ({
      ...reflection,
      miss: norm(subtract(place, [q[0], q[1], 0])),
    }));
  const reflectionsNear = (q: Vec2, tolerance: number): readonly Met[] =>
    further ? [...nuclearNear(q, tolerance), ...furtherNear(q, tolerance)] : nuclearNear(q, tolerance);

  return (triangle, tolerances = usual) => {
    const found: Spurion[] = [];
    const ei = energyFromWavenumber(lengthOf(triangle.ki));
    const ef = energyFromWavenumber(lengthOf(triangle.kf));

    const addRings = (q: Vec2, route: PowderRoute, n: number, m: number, energy: number): void => {
      const length = lengthOf(q);
      const elastic = Math.abs(energy) <= tolerances.e;
      if (elasticOnly && !elastic) return;
      for (const { material, rings } of powders)
        for (let i = firstRingFrom(rings, length - tolerances.q); i < rings.length; i++) {
          const { hkl, radius, f2 } = rings[i];
          if (radius > length + tolerances.q) break;
          const miss = Math.abs(radius - length);
          found.push({ kind: "powder", material, hkl, route, n, m, energy, elastic, q, miss, f2 });
        }
    };
    const addLeak = (kind: IncoherentSpurion["kind"], q: Vec2): void => {
      if (kinds.includes(kind))
        for (const { hkl, miss, f2, source } of reflectionsNear(q, tolerances.q))
          found.push({ kind, hkl, q, miss, f2, ...(source && { source }) });
      addRings(q, kind, 1, 1, 0);
    };

    for (const { n, m } of ORDER_PAIRS) {
      const energy = harmonicEnergy(ei, ef, n, m);
      const elastic = Math.abs(energy) <= tolerances.e;
      if (elasticOnly && !elastic) continue;
      const q = transferOf(triangle, n, m);
      if (wantsOrders)
        for (const { hkl, miss, f2, source } of reflectionsNear(q, tolerances.q))
          found.push({ kind: "higher-order", n, m, hkl, elastic, energy, q, miss, f2, ...(source && { source }) });
      if (!elastic) continue;
      addRings(q, "higher-order", n, m, energy);
      if (wantsCoincidences && n !== m) found.push({ kind: "energy-coincidence", n, m, energy });
    }
    addLeak("incoherent-analyser", analyserLeak(triangle));
    addLeak("incoherent-monochromator", monochromatorLeak(triangle));
    addRings(transferOf(triangle), "direct", 1, 1, ei - ef);
    if (further) {
      const q = transferOf(triangle);
      const energy = ei - ef;
      const elastic = Math.abs(energy) <= tolerances.e;
      for (const met of elastic || !elasticOnly ? furtherNear(q, tolerances.q) : [])
        if (met.source?.grain) found.push({ kind: "grain", n: 1, m: 1, elastic, energy, q, ...met });
    }
    return found;
  };
}
