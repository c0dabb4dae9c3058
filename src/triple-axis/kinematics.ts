/** The scattering triangle Q = ki − kf in the frame of `ScatteringPlane`. Å⁻¹, meV and degrees throughout. */
import { DEGREE } from "../physics/constants.ts";
import type { Vec2 } from "../physics/vector.ts";

/** +1 scatters to the left (anticlockwise seen from above), −1 to the right. */
export type Sense = 1 | -1;
export type FixedSide = "ei" | "ef";

export interface Triangle {
  readonly ki: Vec2;
  readonly kf: Vec2;
}

export const polar = (length: number, azimuth: number): Vec2 => [
  length * Math.cos(azimuth * DEGREE),
  length * Math.sin(azimuth * DEGREE),
];
export const lengthOf = (v: Vec2): number => Math.sqrt(v[0] * v[0] + v[1] * v[1]);
export const azimuthOf = (v: Vec2): number => Math.atan2(v[1], v[0]) / DEGREE;

/** The same angle within half a turn of `centre`. */
export const nearestTurn = (angle: number, centre = 0): number => angle - 360 * Math.round((angle - centre) / 360);

/** E = Ei − Ef, positive when the neutron loses energy. */
export const energiesAt = (side: FixedSide, fixed: number, transfer: number): { ei: number; ef: number } =>
  side === "ef" ? { ei: fixed + transfer, ef: fixed } : { ei: fixed, ef: fixed - transfer };

/** 2θ = 2 asin(π/(d·k)); undefined past the Bragg cut-off. */
export function takeOffAngle(d: number, k: number): number | undefined {
  const sine = Math.PI / (d * k);
  return sine <= 1 ? (2 * Math.asin(sine)) / DEGREE : undefined;
}

/** k = π/(d·sin θ). */
export const wavenumberFromTakeOff = (d: number, twoTheta: number): number =>
  Math.PI / (d * Math.abs(Math.sin((twoTheta * DEGREE) / 2)));

/** |Q|² = ki² + kf² − 2·ki·kf·cos A4. */
export const momentumTransfer = (ki: number, kf: number, a4: number): number =>
  Math.sqrt(Math.max(0, ki * ki + kf * kf - 2 * ki * kf * Math.cos(a4 * DEGREE)));

/**
 * ki points at azimuth α + s·δ, where α is the azimuth of Q and cos δ = (ki² + Q² − kf²)/(2·ki·Q).
 * Undefined unless |ki − kf| ≤ Q ≤ ki + kf and Q > 0.
 */
export function closeTriangle(q: Vec2, ki: number, kf: number, sense: Sense): Triangle | undefined {
  const length = lengthOf(q);
  const cosine = (ki * ki + length * length - kf * kf) / (2 * ki * length);
  if (!(Math.abs(cosine) <= 1 + 1e-12)) return undefined;
  const delta = Math.acos(Math.max(-1, Math.min(1, cosine))) / DEGREE;
  const incident = polar(ki, azimuthOf(q) + sense * delta);
  return { ki: incident, kf: [incident[0] - q[0], incident[1] - q[1]] };
}

/** The signed angle from ki to kf: A4 as the ILL and SPICE count it. */
export const scatteringAngle = ({ ki, kf }: Triangle): number =>
  Math.atan2(ki[0] * kf[1] - ki[1] * kf[0], ki[0] * kf[0] + ki[1] * kf[1]) / DEGREE;

/** The triangle at motor angles counted as at the ILL: ki points at azimuth `a3Zero` − A3, and kf A4 further on. */
export const triangleFromAngles = (ki: number, kf: number, a3: number, a4: number, a3Zero = 0): Triangle => ({
  ki: polar(ki, a3Zero - a3),
  kf: polar(kf, a3Zero - a3 + a4),
});

/** n·ki − m·kf: Q itself, or what orders n of the monochromator and m of the analyser probe. */
export const transferOf = ({ ki, kf }: Triangle, n = 1, m = 1): Vec2 => [n * ki[0] - m * kf[0], n * ki[1] - m * kf[1]];
