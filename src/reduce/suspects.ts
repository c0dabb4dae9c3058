/** Tests every point for false peaks with the planner's formulas. */
import type { ScatteringPlane } from "../crystal/orientation.ts";
import { InputError, quote } from "../text/errors.ts";
import type { Triangle } from "../triple-axis/kinematics.ts";
import { spurionFinder } from "../triple-axis/spurions/finder.ts";
import { SPURION_KINDS, type Spurion, type SpurionKind } from "../triple-axis/spurions/spurion.ts";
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

/** Every integer reflection counts, as magnetic peaks sit where nuclear ones are absent. */
function finderFor(plane: ScatteringPlane, options: SuspectOptions): (triangle: Triangle) => readonly Spurion[] {
  const { kinds = USUAL_KINDS, qTolerance: q = USUAL_Q_TOLERANCE, eTolerance: e, inelastic = false } = options;
  const unknown = kinds.find((kind) => !SPURION_KINDS.includes(kind));
  if (unknown !== undefined)
    throw new InputError(`${quote(unknown)} is no kind of spurion; the kinds are ${SPURION_KINDS.join(", ")}`);
  if (!(q > 0 && (e ?? 1) > 0)) throw new InputError("the spurion tolerances must be above 0");
  return spurionFinder({ plane, kinds, tolerances: { q, e }, elasticOnly: !inelastic });
}

/** Leaves the suspects out of pooled bins. */
export function spurionMask(plane: ScatteringPlane, options: SuspectOptions): Mask {
  const find = finderFor(plane, options);
  return ({ ei, pixels }) =>
    (step, pixel) =>
      find(triangleAt({ ei, ef: pixels.finalEnergy[pixel] }, step.a3, step.a4 + pixels.angle[pixel])).length > 0;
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
