/** Further grains and twins of the sample: how each is turned, and how much it scatters. */
import { invert, type ScatteringPlane } from "../../crystal/orientation.ts";
import { DEGREE } from "../../physics/constants.ts";
import { add, apply, cross, dot, IDENTITY, multiply, norm, scale, transpose, unit } from "../../physics/vector.ts";
import type { Mat3, Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";

/** A copy of the crystal that is turned by `angle`, or related to it by a twin `law`. */
export interface Grain {
  /** In degrees, anticlockwise as seen from the tip of the axis. The axis points up unless one is given. */
  readonly angle?: number;
  /** The axis as a reciprocal vector (h k l). */
  readonly axis?: Vec3;
  /** The axis as a direction [u v w] of the direct lattice. */
  readonly direction?: Vec3;
  /** Takes the twin's own (h, k, l) to the indices at which the main crystal has that reflection. */
  readonly law?: Mat3;
  /** Its part of the sample's volume, between 0 and 1. By default it is as large as the main crystal. */
  readonly share?: number;
}

export interface PlacedGrain {
  /** `grain 2`, as the main crystal is the first, or `twin 1`. */
  readonly name: string;
  /** It takes the grain's own indices to the main crystal's frame. */
  readonly plane: ScatteringPlane;
  readonly share: number;
  /** Its volume over that of the main crystal. */
  readonly weight: number;
}

/** A twin law may stretch the lattice by this fraction, as it does when two edges are only nearly equal. */
const MAX_STRAIN = 0.1;

const mapRows = (matrix: Mat3, change: (row: Vec3, i: number) => Vec3): Mat3 => [
  change(matrix[0], 0),
  change(matrix[1], 1),
  change(matrix[2], 2),
];

/** Rodrigues' formula turns each unit vector, which gives the columns. */
function rotationAbout(axis: Vec3, angle: number): Mat3 {
  const cos = Math.cos(angle * DEGREE);
  const sin = Math.sin(angle * DEGREE);
  const turn = (v: Vec3): Vec3 =>
    add(add(scale(v, cos), scale(cross(axis, v), sin)), scale(axis, (1 - cos) * dot(axis, v)));
  return transpose(mapRows(IDENTITY, turn));
}

/** A twin is rigid, so its law stands for the nearest rotation or mirror, which M ← (M + M⁻ᵀ)/2 converges to. */
function rotationOfLaw(law: Mat3, { toFrame, toHkl }: ScatteringPlane, name: string): Mat3 {
  const stretched = multiply(toFrame, multiply(law, toHkl));
  let rigid = stretched;
  for (let i = 0; i < 20; i++) {
    const inverse = transpose(invert(rigid));
    rigid = mapRows(rigid, (row, j) => scale(add(row, inverse[j]), 0.5));
  }
  const strain = Math.max(...rigid.flatMap((row, i) => row.map((value, j) => Math.abs(value - stretched[i][j]))));
  if (strain <= MAX_STRAIN) return rigid;
  const effect = Number.isFinite(strain) ? `stretches it by ${significant(100 * strain, 2)} %` : "flattens it";
  throw new InputError(`the law of ${name} is no rotation or mirror of this cell, as it ${effect}`);
}

function rotationOf({ angle, axis, direction, law }: Grain, plane: ScatteringPlane, name: string): Mat3 {
  if (law && angle === undefined && !axis && !direction) return rotationOfLaw(law, plane, name);
  if (law || angle === undefined || (axis && direction))
    throw new InputError(`${name} needs either a twin law, or an angle and at most one axis`);
  // The direct axes are the rows of the matrix that takes Q to its indices.
  const along = direction ? apply(transpose(plane.toHkl), direction) : axis && apply(plane.toFrame, axis);
  if (along && norm(along) === 0) throw new InputError(`the axis of ${name} must not be 0,0,0`);
  return rotationAbout(unit(along ?? [0, 0, 1]), angle);
}

export function placeGrains(grains: readonly Grain[], plane: ScatteringPlane): PlacedGrain[] {
  const shares = grains.flatMap(({ share }) => share ?? []);
  const rest = 1 - shares.reduce((sum, share) => sum + share, 0);
  if (!(rest > 1e-9) || shares.some((share) => share <= 0))
    throw new InputError("the shares of grains and twins must be above 0, and leave some volume for the main crystal");
  const mainShare = rest / (1 + grains.length - shares.length);
  const counts = { grain: 1, twin: 0 };
  return grains.map((grain) => {
    const kind = grain.law ? "twin" : "grain";
    const name = `${kind} ${++counts[kind]}`;
    const toFrame = multiply(rotationOf(grain, plane, name), plane.toFrame);
    const { share = mainShare } = grain;
    return { name, plane: { ...plane, toFrame, toHkl: invert(toFrame) }, share, weight: share / mainShare };
  });
}
