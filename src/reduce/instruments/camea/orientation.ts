/** Turns the UB matrix of a CAMEA file into what the reduction works with: a cell, two plane vectors and a zero of A3. */
import { makeCell, type Cell } from "../../../crystal/cell.ts";
import { invert, scatteringPlane } from "../../../crystal/orientation.ts";
import { wavenumberFromEnergy } from "../../../physics/conversions.ts";
import { apply, cross, dot, multiply, norm, scale, type Mat3, type Vec3 } from "../../../physics/vector.ts";
import type { Problem } from "../../../text/errors.ts";
import type { Hdf5File } from "../../../text/hdf5.ts";
import type { HeaderCrystal } from "../../scan.ts";

const UB_PATH = "/entry/sample/orientation_matrix";
const CELL_PATH = "/entry/sample/unit_cell";
const DEGREES = 180 / Math.PI;
/** The files' reals have seven digits, so relative differences below this are rounding. */
const ROUNDING = 1e-5;
/** The largest index that is tried for a plane vector. */
const MAX_INDEX = 4;

const angleBetween = (a: Vec3, b: Vec3): number => DEGREES * Math.atan2(norm(cross(a, b)), dot(a, b));

/** The rows of the inverse of UB are the edges of the cell. UB has the last word, as the instrument drove by it. */
function cellOf(file: Hdf5File, ub: Mat3, problems: Problem[]): Cell {
  const [a, b, c] = invert(ub);
  const implied = [norm(a), norm(b), norm(c), angleBetween(b, c), angleBetween(a, c), angleBetween(a, b)];
  const stated = file.has(CELL_PATH) ? [...file.numbers(CELL_PATH, 6)] : implied;
  const agrees = implied.every((value, i) => Math.abs(value - stated[i]) <= 10 * ROUNDING * value);
  const values = (agrees ? stated : implied).map((value) => Number(value.toPrecision(6)));
  if (!agrees)
    problems.push({
      file: file.name,
      message: `the unit cell is not that of the orientation matrix, whose ${values.join(", ")} is used`,
    });
  return makeCell(values, { file: file.name });
}

/** Whole vectors whose first index that is not 0 is positive: the simplest first, and h before k before l. */
function simpleVectors(): Vec3[] {
  const indices = Array.from({ length: 2 * MAX_INDEX + 1 }, (_, i) => MAX_INDEX - i);
  const size = (hkl: Vec3): number => hkl.reduce((sum, index) => sum + Math.abs(index), 0);
  return indices
    .flatMap((h) => indices.flatMap((k) => indices.map((l): Vec3 => [h, k, l])))
    .filter(([h, k, l]) => (h || k || l) > 0)
    .sort((a, b) => size(a) - size(b));
}

const tidy = ([h, k, l]: Vec3): Vec3 => [h + 0, k + 0, l + 0];

/** The two simplest vectors in the plane. If that is tilted against the lattice, their projections on it stand in. */
function planeVectors(ub: Mat3): [Vec3, Vec3] {
  const toHkl = invert(ub);
  const tilted = simpleVectors().map((hkl) => {
    const q = apply(ub, hkl);
    return { hkl, q, tilt: Math.abs(q[2]) / norm(q) };
  });
  const candidates = [ROUNDING, 0.05, 0.9].flatMap((limit) => tilted.filter(({ tilt }) => tilt <= limit));
  const [first] = candidates;
  const isApart = ({ q }: typeof first): boolean => Math.abs(cross(first.q, q)[2]) > 0.01 * norm(first.q) * norm(q);
  const [u, v] = [first, candidates.find(isApart) ?? first].map(({ hkl, q, tilt }) =>
    tilt <= ROUNDING ? hkl : apply(toHkl, [q[0], q[1], 0]),
  );
  return [u, v];
}

export function storedUb(file: Hdf5File): Mat3 {
  const values = file.numbers(UB_PATH, 9);
  const row = (i: number): Vec3 => [values[3 * i], values[3 * i + 1], values[3 * i + 2]];
  const ub: Mat3 = [row(0), row(1), row(2)];
  const volume = Math.abs(dot(ub[0], cross(ub[1], ub[2])));
  if (!(volume > ROUNDING * norm(ub[0]) * norm(ub[1]) * norm(ub[2])))
    file.refuse(`${UB_PATH} must be a 3 × 3 matrix that has an inverse`);
  return ub;
}

/**
 * NICOS records a reflection as h, k, l, a number that is not used, A3, A4, two tilts, Ei and Ef. In the frame of UB it
 * has the azimuth ±θ − A3, with the sign of A4 and tan θ = (ki − kf cos A4) / (kf sin |A4|). The tilts are ignored.
 */
function reflectionAt(file: Hdf5File, path: string): { hkl: Vec3; azimuth: number } {
  const [h, k, l, , a3, a4, , , ei, ef] = file.numbers(path, 16);
  const [ki, kf] = [ei, ef].map(wavenumberFromEnergy);
  const theta = Math.atan2(ki - kf * Math.cos(a4 / DEGREES), kf * Math.sin(Math.abs(a4) / DEGREES));
  const azimuth = Math.sign(a4) * theta - a3 / DEGREES;
  if (!Number.isFinite(h + k + l + azimuth) || a4 === 0)
    file.refuse(`${path} must hold ten numbers: a reflection with its angles and energies`);
  return { hkl: [h, k, l], azimuth };
}

/** The first reflection fixes the turn of the crystal, and the second the plane and which of its sides is up. */
export function ubFromReflections(file: Hdf5File): Mat3 {
  const [first, second] = [1, 2].map((number) => reflectionAt(file, `/entry/sample/plane_vector_${number}`));
  const apart = Math.sin(second.azimuth - first.azimuth);
  if (Math.abs(apart) < ROUNDING) file.refuse("the two reflections that orient the sample lie in one direction");
  const place = { file: file.name };
  const { toFrame } = scatteringPlane(makeCell([...file.numbers(CELL_PATH, 6)], place), first.hkl, second.hkl, place);
  const up = Math.sign(apart);
  const [cos, sin] = [Math.cos(first.azimuth), Math.sin(first.azimuth)];
  const turn: Mat3 = [
    [cos, -up * sin, 0],
    [sin, up * cos, 0],
    [0, 0, up],
  ];
  const [x, y, z] = multiply(turn, toFrame).map((row) => scale(row, 1 / (2 * Math.PI)));
  return [x, y, z];
}

/**
 * In the frame of UB, Q is that of the reduction's formula turned by −90°, or by +90° if the scattering angle is
 * positive. So u, which UB puts at the azimuth φ, lies along ki when A3 = −φ ∓ 90°.
 */
export function readOrientation(file: Hdf5File, ub: Mat3, scatteringSense: number, problems: Problem[]): HeaderCrystal {
  const [u, second] = planeVectors(ub);
  const alongU = apply(ub, u);
  // The reduction wants v anticlockwise from u, but maps read better along positive indices.
  const isAnticlockwise = cross(alongU, apply(ub, second))[2] > 0;
  return {
    lattice: cellOf(file, ub, problems),
    u,
    v: isAnticlockwise ? second : tidy(scale(second, -1)),
    plotY: second,
    a3Zero: -DEGREES * Math.atan2(alongU[1], alongU[0]) + (scatteringSense > 0 ? 90 : -90),
  };
}
