/** The sample's reflections besides the nuclear ones of its main crystal: magnetic ones, and those of other grains. */
import type { Crystal } from "../../crystal/crystal.ts";
import { formatHkl } from "../../crystal/indices.ts";
import { frameFromHkl, type ScatteringPlane } from "../../crystal/orientation.ts";
import { reflectionsInPlane } from "../../crystal/plane-reflections.ts";
import { inPhaseF2, rememberedStructureFactors } from "../../crystal/structure-factor.ts";
import { isLatticeVector, starOf } from "../../crystal/symmetry/star.ts";
import { centringsOf } from "../../crystal/symmetry/space-group.ts";
import { apply, dot, norm, subtract, type Vec2, type Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { counted, significant } from "../../text/format.ts";
import { placeGrains, type Grain, type PlacedGrain } from "./grains.ts";
import { latticeSearch } from "./lattice-search.ts";
import type { ReflectionSource } from "./spurion.ts";

export interface SampleOptions {
  /** Magnetic reflections lie at G ± k for each of these. By default they are those of the crystal's mCIF. */
  readonly propagationVectors?: readonly Vec3[];
  /** Whether the crystal's symmetry adds the star of each vector, as for a sample with all its domains. It does by default. */
  readonly star?: boolean;
  /** Further grains and twins, each with the same nuclear and magnetic reflections as the main crystal. */
  readonly grains?: readonly Grain[];
}

export interface FurtherReflection {
  /** In the indices of its own grain. */
  readonly hkl: Vec3;
  /** In the frame of the main crystal, in Å⁻¹. */
  readonly place: Vec3;
  /** Nuclear |F|² in barn, where the structure is known. */
  readonly f2?: number;
  readonly source: ReflectionSource;
}

export interface FurtherReflections {
  /** Those within `tolerance` of (x, y, 0). */
  near(q: Vec2, tolerance: number): FurtherReflection[];
  /** Those within `radius` of `centre` and `thickness` of the plane; undefined if they are too many to list. */
  inPlane(centre: Vec2, radius: number, thickness: number): FurtherReflection[] | undefined;
  /** What was taken into account and assumed. */
  readonly notes: readonly string[];
}

/** The nuclear reflections of one grain, or its magnetic ones for one arm of a star. */
interface Lattice {
  readonly plane: ScatteringPlane;
  readonly grain?: PlacedGrain;
  readonly propagation?: Vec3;
}

/** Each lattice is searched along every route, so their number sets the time that a plan takes. */
const MAX_LATTICES = 200;
const MAX_LISTED = 5000;
/** Reflections that are nearer than this, in Å⁻¹, are one peak. */
const SAME_PLACE = 1e-3;
/** For ranking, a magnetic reflection has this part of the strongest possible nuclear one, times its form factor squared. */
const MAGNETIC_STRENGTH = 0.1;
/** The form factor is taken as exp(−cQ²) with this c in Å², which halves it at 3.4 Å⁻¹, roughly as for a 3d ion. */
const FORM_FACTOR_WIDTH = 0.06;

function describeSample(vectors: readonly Vec3[], arms: number, isStar: boolean, grains: PlacedGrain[]): string[] {
  const spread = isStar ? `and the rest of the star, ${counted(arms, "arm")} in all` : "without the rest of the star";
  const magnetic =
    `Magnetic reflections are sought at ±${vectors.map((k) => formatHkl(k, 4)).join(", ±")} ${spread}. ` +
    "Their strength is a rough guess, and none counts as absent.";
  const shares = grains.map(({ name, share }) => `${significant(100 * share, 3)} % for ${name}`);
  return [
    ...(vectors.length > 0 ? [magnetic] : []),
    ...(grains.length > 0 ? [`The shares of the sample's volume are ${shares.join(", ")}.`] : []),
  ];
}

/** Undefined for a single grain without magnetic order. */
export function furtherReflections(
  plane: ScatteringPlane,
  options: SampleOptions & { readonly crystal?: Crystal },
): FurtherReflections | undefined {
  const { crystal, star = true, propagationVectors = crystal?.propagationVectors ?? [] } = options;
  if (propagationVectors.length === 0 && !options.grains?.length) return undefined;
  const tooMany = new InputError(`grains times arms of the stars make more than the limit of ${MAX_LATTICES} lattices`);
  if (propagationVectors.length + (options.grains?.length ?? 0) > MAX_LATTICES) throw tooMany;
  const grains = placeGrains(options.grains ?? [], plane);
  const centrings = crystal ? centringsOf(crystal.spaceGroup) : [];
  const symmetry = star ? crystal?.spaceGroup : undefined;
  const arms = starOf(propagationVectors, centrings, symmetry);
  const lattices: Lattice[] = [
    ...arms.map((propagation) => ({ plane, propagation })),
    ...grains.flatMap((grain) => [undefined, ...arms].map((k) => ({ plane: grain.plane, grain, propagation: k }))),
  ];
  if (lattices.length > MAX_LATTICES) throw tooMany;
  const searches = lattices.map((lattice) => latticeSearch(lattice.plane, lattice.propagation));
  const f2Of = crystal && rememberedStructureFactors(crystal);
  const fullF2 = (crystal && inPhaseF2(crystal)) || 1;
  const strengthOf = ({ f2 = fullF2, source }: FurtherReflection): number => (source.weight * f2) / fullF2;

  /** A peak that lies under a stronger nuclear one of the main crystal adds nothing new. */
  function isHidden(reflection: FurtherReflection): boolean {
    const [h, k, l] = reflection.source.apparentHkl.map((index) => Math.round(index) + 0);
    if (norm(subtract(frameFromHkl(plane, [h, k, l]), reflection.place)) > SAME_PLACE) return false;
    return !f2Of || f2Of([h, k, l]) / fullF2 >= strengthOf(reflection) * (1 - 1e-9);
  }

  function reflectionAt({ plane: own, grain, propagation }: Lattice, hkl: Vec3): FurtherReflection[] {
    // Moments need not obey the glide planes and screw axes of the nuclei, so only the centring removes their peaks.
    if (propagation && !isLatticeVector(subtract(hkl, propagation), centrings)) return [];
    const f2 = propagation ? undefined : f2Of?.(hkl);
    const place = frameFromHkl(own, hkl);
    if (f2 === 0 || norm(place) < SAME_PLACE) return [];
    const magnetic = propagation ? MAGNETIC_STRENGTH * Math.exp(-2 * FORM_FACTOR_WIDTH * dot(place, place)) : 1;
    const source = {
      grain: grain?.name,
      propagation,
      apparentHkl: grain ? apply(plane.toHkl, place) : hkl,
      weight: (grain?.weight ?? 1) * magnetic,
    };
    const reflection = { hkl, place, f2, source };
    return isHidden(reflection) ? [] : [reflection];
  }

  return {
    near(q, tolerance) {
      const found = lattices.flatMap((lattice, i) =>
        searches[i](q[0], q[1], tolerance).flatMap(({ hkl }) => reflectionAt(lattice, hkl)),
      );
      // Of several at one place the strongest stands for all, and among equals that of the main crystal.
      const ranked = found.sort((a, b) => Math.round(1e9 * (strengthOf(b) - strengthOf(a))));
      const firstAt = (place: Vec3): number => ranked.findIndex((own) => norm(subtract(own.place, place)) < SAME_PLACE);
      return ranked.filter(({ place }, i) => firstAt(place) === i);
    },
    inPlane(centre, radius, thickness) {
      const found: FurtherReflection[] = [];
      for (const lattice of lattices) {
        const own = reflectionsInPlane(lattice.plane, centre, radius, lattice.propagation, thickness);
        if (!own || found.length + own.length > MAX_LISTED) return undefined;
        found.push(...own.flatMap(({ hkl }) => reflectionAt(lattice, hkl)));
      }
      return found;
    },
    notes: describeSample(propagationVectors, arms.length, symmetry !== undefined, grains),
  };
}
