/** Pairs each point with the one measured by the same channel setting in a background run. */
import { InputError, type Problem } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import { binOf, groupNear, meanOf } from "./binning.ts";
import { keepOnly, type Tolerances } from "./merge.ts";
import type { PointColumns, Slice } from "./slice.ts";

export interface SubtractOptions {
  /** Multiplies the background, for instance by the sample's transmission; by default 1. */
  readonly scale?: number;
  /** How far in A3 a background point may be from its partner, in degrees; by default the angle tolerance. */
  readonly a3Reach?: number;
}

/** The place in `sorted` of the value nearest to `value`, or −1 if it is beyond `reach`. */
function nearestWithin(sorted: readonly number[], value: number, reach: number): number {
  const above = binOf(sorted, value);
  const best = above > 0 && !(sorted[above] - value < value - sorted[above - 1]) ? above - 1 : above;
  return Math.abs(sorted[best] - value) <= reach + 1e-9 ? best : -1;
}

/** For each point, the background point at its a4 that is nearest in A3, or −1. */
function findPartners(own: PointColumns, other: PointColumns, a4Reach: number, a3Reach: number): Int32Array {
  const channels = groupNear([...other.a4.keys()], (i) => other.a4[i], a4Reach);
  const angles = channels.map((points) => meanOf(points, (i) => other.a4[i]));
  const rotations = channels.map((points) => points.map((i) => other.a3[i]));
  return Int32Array.from(own.a4, (a4, i) => {
    const channel = nearestWithin(angles, a4, a4Reach);
    return channel < 0 ? -1 : (channels[channel][nearestWithin(rotations[channel], own.a3[i], a3Reach)] ?? -1);
  });
}

/** The background slice at the same energies or, if there are several, the one at this temperature and field too. */
function counterpart(slice: Slice, candidates: readonly Slice[], tolerances: Tolerances): Slice | undefined {
  const sameEnergies = candidates.filter(
    ({ ei, ef }) => ef === slice.ef && Math.abs(ei - slice.ei) <= tolerances.energy,
  );
  if (sameEnergies.length < 2) return sameEnergies[0];
  const alike = sameEnergies.filter((other) =>
    (["temperature", "field"] as const).every((name) => Math.abs(other[name] - slice[name]) <= tolerances[name]),
  );
  if (alike.length === 1) return alike[0];
  throw new InputError(
    `the background has ${sameEnergies.length} temperatures or fields at Ei = ${significant(slice.ei)} meV; give only the scans of one`,
  );
}

/** Points and slices with no partner are left out, as they would look brighter than the rest; `warnings` names them. */
export function subtractBackground(
  slices: readonly Slice[],
  background: readonly Slice[],
  tolerances: Tolerances,
  { scale = 1, a3Reach = tolerances.angle }: SubtractOptions,
  warnings: Problem[],
): Slice[] {
  if (!(scale > 0 && a3Reach > 0)) throw new InputError("the background's scale and A3 reach must be above 0");
  // Data without slices have their background subtracted when they are pooled.
  if (slices.length === 0) return [];
  const unmatched: Record<"energies" | "angles", number[]> = { energies: [], angles: [] };
  const thinned: number[] = [];
  let lostPoints = 0;
  const result = slices.flatMap((slice) => {
    const other = counterpart(slice, background, tolerances);
    const found = other ? findPartners(slice.columns, other.columns, tolerances.angle, a3Reach) : new Int32Array();
    const kept = [...found.keys()].filter((i) => found[i] >= 0);
    if (!other) unmatched.energies.push(slice.index);
    else if (kept.length === 0) unmatched.angles.push(slice.index);
    else if (kept.length < slice.pointCount) {
      thinned.push(slice.index);
      lostPoints += slice.pointCount - kept.length;
    }
    if (!other || kept.length === 0) return [];
    const [columns, partners] = [keepOnly(slice.columns, kept), found.filter((partner) => partner >= 0)];
    const reach = { a3: a3Reach, a4: tolerances.angle };
    const under = { columns: other.columns, partners, scale, scans: other.scans, reach };
    return { ...slice, columns, pointCount: kept.length, background: under };
  });
  // One warning for each cause, as one for each slice would bury all others.
  const named = (indices: readonly number[]): string => `slice${indices.length > 1 ? "s" : ""} ${indices.join(", ")}`;
  const leftOut = (what: string, cause: string): void =>
    void warnings.push({ message: `${what} left out: no background was measured at the same ${cause}` });
  if (thinned.length > 0) leftOut(`${counted(lostPoints, "point")} of ${named(thinned)}`, "angles");
  for (const [cause, indices] of Object.entries(unmatched)) if (indices.length > 0) leftOut(named(indices), cause);
  if (result.length > 0) return result;
  throw new InputError(
    "the background shares no energies and angles with the data; if its A3 differs, widen --background-reach",
  );
}
