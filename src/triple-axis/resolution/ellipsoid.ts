/** The Gaussian resolution ellipsoid, whichever method gave it: its matrix, its widths and its ellipses. */
import { DEGREE, FWHM_PER_SIGMA } from "../../physics/constants.ts";
import type { Mat3, Vec2 } from "../../physics/vector.ts";
import { listOf, madeBy, oneOf } from "../../text/arguments.ts";
import { InputError } from "../../text/errors.ts";
import { lengthOf } from "../kinematics.ts";

/** Along Q, 90° anticlockwise from it, and vertically, in Å⁻¹; and in energy, in meV. */
export type ResolutionVector = readonly [number, number, number, number];

export interface Resolution {
  /** M of R = exp(−½ xᵀ M x), with x = (ΔQ∥, ΔQ⊥, ΔQz, ΔE). */
  readonly matrix: readonly ResolutionVector[];
  /** Full widths at half maximum of scans through a Bragg peak: cuts through the ellipsoid. */
  readonly braggWidths: ResolutionVector;
  /** Full widths of its projections. The last is that of an energy scan of vanadium. */
  readonly projectedWidths: ResolutionVector;
  /** Covariance of ΔQ∥, ΔQ⊥ and ΔE. */
  readonly covariance: Mat3;
}

/** The names of the four axes, in the order of every vector and matrix here. */
export const RESOLUTION_AXES = ["qParallel", "qPerpendicular", "qVertical", "energy"] as const;
export type ResolutionAxis = (typeof RESOLUTION_AXES)[number];

export type Matrix4 = readonly ResolutionVector[];

export interface Ellipsoid extends Resolution {
  /** C = M⁻¹, the covariance of ΔQ∥, ΔQ⊥, ΔQz and ΔE. */
  readonly fullCovariance: Matrix4;
  /** The correlation of ΔQ⊥ with ΔE, from −1 to 1. A dispersion that slopes the same way gives the sharper peak. */
  readonly tilt: number;
}

export type ResolutionMethod = "cooper-nathans" | "popovici" | "eckold-sobolev";

/**
 * How strong the signal is. Counts are proportional to R0 times the mean of S(Q,ω) over the ellipsoid, with the
 * Gaussian normalised to 1. V = ∫ p dE dΩ is what an arm accepts, for crystals whose peak reflectivity is 1.
 */
export interface ResolutionStrength {
  /** R0 = (kf/ki)·Vi·Vf in meV²·sr², for counts per time from a source that is equally bright at every energy. */
  readonly r0: number;
  /** R0·ki/Vi in meV·sr/Å, for counts per count of a monitor whose efficiency goes as 1/ki. */
  readonly r0PerMonitor: number;
}

/** The standard deviations of a traced resolution, from its finite number of rays. */
export interface ResolutionErrors
  extends ResolutionStrength, Pick<Ellipsoid, "braggWidths" | "projectedWidths" | "tilt"> {
  readonly covariance: Matrix4;
}

export interface FullResolution extends Ellipsoid, ResolutionStrength {
  /** An analytic method, or the tracing of rays. */
  readonly method: ResolutionMethod | "traced";
  /** Only a traced resolution has them. */
  readonly errors?: ResolutionErrors;
}

/** An ellipsoid with an element of M above this, or a width below 2·10⁻⁷, counts as having no volume. */
const SHARPEST = 1e14;

export const forEachAxis = (valueAt: (axis: number) => number): ResolutionVector => [
  valueAt(0),
  valueAt(1),
  valueAt(2),
  valueAt(3),
];

/** The lower triangle L with L·Lᵀ = C, which turns four independent unit normals into a point of the ellipsoid. */
export function cholesky(covariance: Matrix4): number[][] {
  const lower = covariance.map(() => [0, 0, 0, 0]);
  for (let i = 0; i < 4; i++)
    for (let j = 0; j <= i; j++) {
      let rest = covariance[i][j];
      for (let k = 0; k < j; k++) rest -= lower[i][k] * lower[j][k];
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  return lower;
}

/** C⁻¹ = L⁻ᵀ·L⁻¹. It holds NaN or infinities unless C is positive definite. */
function inverseOf(covariance: Matrix4): Matrix4 {
  const lower = cholesky(covariance);
  const columns = covariance.map((_, j) => {
    const column = [0, 0, 0, 0];
    for (let i = j; i < 4; i++) {
      let rest = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= lower[i][k] * column[k];
      column[i] = rest / lower[i][i];
    }
    return column;
  });
  const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  // Adding 0 removes the sign of a zero.
  return columns.map((column) => forEachAxis((j) => dot(column, columns[j]) + 0));
}

/** The ellipsoid that has this covariance; undefined if it has no volume. */
export function ellipsoidOf(c: Matrix4): Ellipsoid | undefined {
  const matrix = inverseOf(c);
  if (!matrix.every((row, i) => row[i] > 0 && row[i] < SHARPEST)) return undefined;
  return {
    matrix,
    braggWidths: forEachAxis((i) => FWHM_PER_SIGMA / Math.sqrt(matrix[i][i])),
    projectedWidths: forEachAxis((i) => FWHM_PER_SIGMA * Math.sqrt(c[i][i])),
    covariance: [
      [c[0][0], c[0][1], c[0][3]],
      [c[1][0], c[1][1], c[1][3]],
      [c[3][0], c[3][1], c[3][3]],
    ],
    fullCovariance: c,
    tilt: c[1][3] / Math.sqrt(c[1][1] * c[3][3]),
  };
}

/** The full width of the ellipsoid's shadow on the scattering plane, along its long axis. */
export function longestInPlaneWidth({ covariance: [[xx, xy], [, yy]] }: Resolution): number {
  return FWHM_PER_SIGMA * Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
}

/** The two variances and the covariance of a Gaussian in a plane. */
type PlaneCovariance = readonly [xx: number, xy: number, yy: number];

/** A slice keeps two rows and columns of M, so its covariance is the inverse of that block. */
function sliceCovariance(matrix: Matrix4, i: number, j: number): PlaneCovariance {
  const determinant = matrix[i][i] * matrix[j][j] - matrix[i][j] ** 2;
  return [matrix[j][j] / determinant, -matrix[i][j] / determinant, matrix[i][i] / determinant];
}

/** The closed contour at half maximum. The Cholesky factor of the covariance takes a circle to it. */
function contourOf([xx, xy, yy]: PlaneCovariance): Vec2[] {
  return Array.from({ length: 73 }, (_, i) => {
    const a = (Math.cos(5 * i * DEGREE) * FWHM_PER_SIGMA) / 2;
    const b = (Math.sin(5 * i * DEGREE) * FWHM_PER_SIGMA) / 2;
    return [Math.sqrt(xx) * a, (xy / Math.sqrt(xx)) * a + Math.sqrt(Math.max(0, yy - (xy * xy) / xx)) * b];
  });
}

/**
 * The half-maximum contour in two axes, about the origin. A projection is integrated over the other two axes, and a
 * slice is taken where both are zero.
 */
export function ellipseOf(
  resolution: Ellipsoid,
  axes: readonly [ResolutionAxis, ResolutionAxis],
  kind: "projection" | "slice",
): Vec2[] {
  madeBy("resolutionAt", "fullCovariance", "matrix")(resolution, "resolution");
  listOf(oneOf(...RESOLUTION_AXES))(axes, "axes");
  oneOf("projection", "slice")(kind, "kind");
  const { fullCovariance, matrix } = resolution;
  const [i, j] = axes.map((axis) => RESOLUTION_AXES.indexOf(axis));
  if (axes.length !== 2 || i === j)
    throw new InputError(`an ellipse needs two different axes out of ${RESOLUTION_AXES.join(", ")}`);
  if (kind === "slice") return contourOf(sliceCovariance(matrix, i, j));
  return contourOf([fullCovariance[i][i], fullCovariance[i][j], fullCovariance[j][j]]);
}

/** The half-maximum contour about `q` in the plane's frame: of the shadow over all energies, or of the cut at ΔE = 0. */
export function resolutionEllipse({ covariance, matrix }: Resolution, q: Vec2, kind: "projection" | "cut"): Vec2[] {
  const inPlane: PlaneCovariance =
    kind === "projection" ? [covariance[0][0], covariance[0][1], covariance[1][1]] : sliceCovariance(matrix, 0, 1);
  const [cos, sin] = q.map((part) => part / lengthOf(q));
  return contourOf(inPlane).map(([along, across]) => [
    q[0] + along * cos - across * sin,
    q[1] + along * sin + across * cos,
  ]);
}
