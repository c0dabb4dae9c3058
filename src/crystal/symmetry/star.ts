/** The star of a propagation vector: its images under the crystal's symmetry, each of which a domain may order with. */
import { apply, dot, scale, subtract, type Vec3 } from "../../physics/vector.ts";
import { laueRotations, type SpaceGroup } from "./space-group.ts";

/** Vectors are typed with few digits, so 0.333 and −0.667 count as differing by a whole number. */
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 2e-3;

/** Whether these indices are a point of the reciprocal lattice, which they are if no centring extinguishes them. */
export const isLatticeVector = (hkl: Vec3, centrings: readonly Vec3[]): boolean =>
  hkl.every(isWhole) && centrings.every((translation) => isWhole(dot(hkl, translation)));

/** The arms that differ by more than a lattice vector. Without a group they are only k and −k. */
export function starOf(vectors: readonly Vec3[], centrings: readonly Vec3[], group?: SpaceGroup): Vec3[] {
  const rotations = group ? laueRotations(group) : [];
  const arms: Vec3[] = [];
  for (const vector of vectors)
    for (const [h, k, l] of [vector, scale(vector, -1), ...rotations.map((rotation) => apply(rotation, vector))]) {
      // Adding 0 removes the sign of a zero.
      const image: Vec3 = [h + 0, k + 0, l + 0];
      if (!arms.some((arm) => isLatticeVector(subtract(image, arm), centrings))) arms.push(image);
    }
  return arms;
}
