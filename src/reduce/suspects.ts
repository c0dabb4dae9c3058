/** Tests every point for false peaks with the planner's formulas. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import { InputError, quote } from "../text/errors.ts";
import { transferOf, triangleFromAngles, type Triangle } from "../triple-axis/kinematics.ts";
import { spurionFinder } from "../triple-axis/spurions/finder.ts";
import { latticeSearch } from "../triple-axis/spurions/lattice-search.ts";
import { harmonicEnergy, ORDER_PAIRS } from "../triple-axis/spurions/processes.ts";
import { DEFAULT_TOLERANCES, SPURION_KINDS, type Spurion, type SpurionKind } from "../triple-axis/spurions/spurion.ts";
import type { Mask } from "./pool.ts";
import { triangleAt, type Slice } from "./slice.ts";

export interface SuspectOptions {
  /** By default accidental Bragg scattering of both types, and higher orders. */
  readonly kinds?: readonly SpurionKind[];
  /** How near a process must come to a reflection, in Å⁻¹; by default 0.07. */
  readonly qTolerance?: number;
  /** How near to zero its energy transfer must be, in meV; by default 1. */
  readonly eTolerance?: number;
  /** Also counts higher orders and powder rings whose own energy transfer is not zero. */
  readonly inelastic?: boolean;
  /** Leaves the suspects out of cuts and colour limits. */
  readonly mask?: boolean;
}

/** The others are weak or everywhere: with them, a large share of any map would be flagged. */
export const USUAL_KINDS: readonly SpurionKind[] = ["incoherent-analyser", "incoherent-monochromator", "higher-order"];

/** In Å⁻¹. Wider than the planner's, as a Bragg peak is so bright that its flanks still outshine an excitation. */
export const USUAL_Q_TOLERANCE = 0.07;

const RADIANS = Math.PI / 180;

/** Every integer reflection counts, as magnetic peaks sit where nuclear ones are absent. */
export function finderFor(plane: ScatteringPlane, options: SuspectOptions): (triangle: Triangle) => readonly Spurion[] {
  const { kinds = USUAL_KINDS, qTolerance: q = USUAL_Q_TOLERANCE, eTolerance: e, inelastic = false } = options;
  const unknown = kinds.find((kind) => !SPURION_KINDS.includes(kind));
  if (unknown !== undefined)
    throw new InputError(`${quote(unknown)} is no kind of spurion; the kinds are ${SPURION_KINDS.join(", ")}`);
  if (!(q > 0 && (e ?? 1) > 0)) throw new InputError("the spurion tolerances must be above 0");
  return spurionFinder({ plane, kinds, tolerances: { q, e }, elasticOnly: !inelastic });
}

/**
 * For one pixel, the lengths (a, b) of each process whose Q is a·k̂i − b·k̂f and that is a spurion if this meets a
 * reflection. They stand end to end.
 */
function processLengths(ei: number, ef: number, options: SuspectOptions): number[] {
  const { kinds = USUAL_KINDS, eTolerance = DEFAULT_TOLERANCES.e, inelastic = false } = options;
  const ki = wavenumberFromEnergy(ei);
  const kf = wavenumberFromEnergy(ef);
  const lengths: number[] = [];
  if (kinds.includes("incoherent-analyser")) lengths.push(ki, ki);
  if (kinds.includes("incoherent-monochromator")) lengths.push(kf, kf);
  if (kinds.includes("higher-order"))
    for (const { n, m } of ORDER_PAIRS)
      if (inelastic || Math.abs(harmonicEnergy(ei, ef, n, m)) <= eTolerance) lengths.push(n * ki, m * kf);
  return lengths;
}

/** What is known of a pixel at one A4, whatever A3 is. */
interface PixelRisk {
  readonly a4: number;
  /** Whether it sees a powder ring or an energy coincidence, which no turn of the sample avoids. */
  readonly isAlways: boolean;
  /** The Q of each other process at A3 = 0, as x and y end to end. */
  readonly probes: readonly number[];
}

/**
 * Gives the finder's verdict on pooled readings. The finder is too slow for millions of them, so all that does not
 * depend on A3 is worked out once for each pixel. A reading then costs a rotation and a look at the nearest reflections.
 */
export function spurionMask(plane: ScatteringPlane, options: SuspectOptions): Mask {
  const { kinds = USUAL_KINDS, qTolerance = USUAL_Q_TOLERANCE } = options;
  const steadyKinds = kinds.filter((kind) => kind === "powder" || kind === "energy-coincidence");
  const findSteady = finderFor(plane, { ...options, kinds: steadyKinds });
  const reflectionsNear = latticeSearch(plane);
  return ({ ei, pixels }) => {
    const risks = new Array<PixelRisk | undefined>(pixels.angle.length).fill(undefined);
    function riskAt(pixel: number, a4: number): PixelRisk {
      const ef = pixels.finalEnergy[pixel];
      const angle = a4 + pixels.angle[pixel];
      const isAlways = steadyKinds.length > 0 && findSteady(triangleAt({ ei, ef }, 0, angle)).length > 0;
      const lengths = processLengths(ei, ef, options);
      const probes: number[] = [];
      for (let i = 0; i < lengths.length; i += 2)
        probes.push(...transferOf(triangleFromAngles(lengths[i], lengths[i + 1], 0, angle)));
      return (risks[pixel] = { a4, isAlways, probes });
    }
    const turn = { a3: 0, cos: 1, sin: 0 };
    return ({ a3, a4 }, pixel) => {
      const known = risks[pixel];
      const { isAlways, probes } = known?.a4 === a4 ? known : riskAt(pixel, a4);
      if (isAlways) return true;
      if (a3 !== turn.a3) Object.assign(turn, { a3, cos: Math.cos(RADIANS * a3), sin: Math.sin(RADIANS * a3) });
      for (let i = 0; i < probes.length; i += 2) {
        const x = probes[i] * turn.cos + probes[i + 1] * turn.sin;
        const y = probes[i + 1] * turn.cos - probes[i] * turn.sin;
        if (reflectionsNear(x, y, qTolerance).length > 0) return true;
      }
      return false;
    };
  };
}

export function withSuspects(slice: Slice, options: SuspectOptions): Slice {
  const find = finderFor(slice.plane, options);
  const suspects = new Map<number, readonly Spurion[]>();
  slice.columns.a3.forEach((a3, i) => {
    const found = find(triangleAt(slice, a3, slice.columns.a4[i]));
    if (found.length > 0) suspects.set(i, found);
  });
  return { ...slice, suspects, masked: options.mask ?? false };
}
