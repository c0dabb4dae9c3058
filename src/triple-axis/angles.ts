/** Between (h, k, l, E) and the six motor angles, in each institute's convention. */
import { frameFromHkl, hklFromPlane, type ScatteringPlane } from "../crystal/orientation.ts";
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import { norm, type Vec3 } from "../physics/vector.ts";
import { azimuthOf, closeTriangle, energiesAt, nearestTurn, polar, scatteringAngle } from "./kinematics.ts";
import { takeOffAngle, transferOf, triangleFromAngles, type Triangle } from "./kinematics.ts";
import type { SampleAngles, Scan, ScanPoint, Spectrometer } from "./scan.ts";

/** Why the spectrometer cannot go to a point. It is `blocked` by a limit or a dark angle of the spectrometer's file. */
export type Obstacle = "no-energy" | "bragg-cut-off" | "out-of-plane" | "open-triangle" | "a4-limit" | "blocked";

/** The spectrometer at one point, in meV and degrees. Angles that do not exist are missing. */
export interface Setting {
  readonly ei: number;
  readonly ef: number;
  readonly a1?: number;
  readonly a2?: number;
  readonly a3?: number;
  readonly a4?: number;
  readonly a5?: number;
  readonly a6?: number;
  /** In Å⁻¹, with x along u and y on the side of v. */
  readonly triangle?: Triangle;
  readonly obstacle?: Obstacle;
  /** It is unknown how the crystal is turned about Q, so only the triangle's shape is right, and not its azimuth. */
  readonly unoriented?: boolean;
}

/** A3 = zero + turning × (azimuth of ki), and A4 = −turning × (angle from ki to kf). */
const CONVENTIONS = {
  nist: { zero: 90, turning: 1 },
  spins: { zero: -90, turning: -1 },
  ill: { zero: 0, turning: -1 },
} as const;

/** Q counts as in the plane within this many Å⁻¹ or radians, whichever is more. Read-backs and arcs are no better. */
const OFF_PLANE = { distance: 0.02, angle: 0.01 };

export function sampleAngles({ convention, a3Offset }: Spectrometer, triangle: Triangle): SampleAngles {
  const { zero, turning } = CONVENTIONS[convention];
  // Counted from Q, so that A3 jumps by a turn only where the azimuth of Q does.
  const azimuth = nearestTurn(azimuthOf(triangle.ki), azimuthOf(transferOf(triangle)));
  return { a3: zero + a3Offset + turning * azimuth, a4: -turning * scatteringAngle(triangle) };
}

export function triangleAt(
  spectrometer: Pick<Spectrometer, "convention" | "a3Offset">,
  ei: number,
  ef: number,
  { a3, a4 }: SampleAngles,
): Triangle {
  const { zero, turning } = CONVENTIONS[spectrometer.convention];
  const [ki, kf] = [wavenumberFromEnergy(ei), wavenumberFromEnergy(ef)];
  return triangleFromAngles(ki, kf, -turning * (a3 - zero - spectrometer.a3Offset), -turning * a4);
}

export const hklOf = (plane: ScatteringPlane, triangle: Triangle): Vec3 => hklFromPlane(plane, transferOf(triangle));

/** Where the motors stand for one point of a scan. */
export function settingAt(
  scan: Pick<Scan, "fixed" | "fixedEnergy" | "spectrometer" | "missing" | "arcsMayTilt">,
  plane: ScatteringPlane,
  point: ScanPoint,
): Setting {
  const { spectrometer, missing } = scan;
  const { dM, dA, senses, convention } = spectrometer;
  const { ei, ef } = energiesAt(scan.fixed, point.fixedEnergy ?? scan.fixedEnergy, point.e);
  if (!(ei > 0 && ef > 0)) return { ei, ef, obstacle: "no-energy" };
  const [ki, kf] = [wavenumberFromEnergy(ei), wavenumberFromEnergy(ef)];
  const signed = (angle: number | undefined, sense: number): number | undefined =>
    angle && convention === "ill" ? sense * angle : angle;
  const hasA2 = !missing?.dM;
  const hasA6 = !missing?.dA && !spectrometer.twoAxis;
  const a2 = hasA2 ? signed(takeOffAngle(dM, ki), senses[0]) : undefined;
  const a6 = hasA6 ? signed(takeOffAngle(dA, kf), senses[2]) : undefined;
  const [a1, a5] = [a2 && a2 / 2, a6 && a6 / 2];
  const stopped = (obstacle: Obstacle): Setting => ({ ei, ef, a1, a2, a5, a6, obstacle });
  if ((hasA2 && a2 === undefined) || (hasA6 && a6 === undefined)) return stopped("bragg-cut-off");

  const q = frameFromHkl(plane, point.hkl);
  const isOffPlane = Math.abs(q[2]) > Math.max(OFF_PLANE.distance, OFF_PLANE.angle * norm(q));
  if (isOffPlane && !scan.arcsMayTilt && !missing?.plane) return stopped("out-of-plane");
  const triangle = closeTriangle(polar(norm(q), azimuthOf([q[0], q[1]])), ki, kf, senses[1]);
  if (!triangle) return stopped("open-triangle");
  const { a3, a4 } = sampleAngles(spectrometer, triangle);
  if (isOffPlane || missing?.plane || missing?.cell) {
    // A4 needs only the length of Q. A3 needs the orientation, unless Q was itself worked out from A3.
    const known = point.fromAngles && point.recorded?.a3 !== undefined ? a3 : undefined;
    const turned = a4 + (point.rocked?.a4 ?? 0);
    const shape = point.rocked ? triangleAt(spectrometer, ei, ef, { a3, a4: turned }) : triangle;
    return { ei, ef, a1, a2, a3: known, a4: turned, a5, a6, triangle: shape, unoriented: true };
  }
  if (!point.rocked) return { ei, ef, a1, a2, a3, a4, a5, a6, triangle };
  const rocked = { a3: a3 + point.rocked.a3, a4: a4 + point.rocked.a4 };
  return { ei, ef, a1, a2, ...rocked, a5, a6, triangle: triangleAt(spectrometer, ei, ef, rocked) };
}
