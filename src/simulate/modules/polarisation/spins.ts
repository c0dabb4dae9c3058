import { LARMOR } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import type { Rays } from "../../engine/rays.ts";

/** Sets spins along or against a unit vector, so that their mean along it is `polarisation`, from −1 to 1. */
export function drawSpins(rays: Rays, [x, y, z]: Vec3, polarisation: number, random: Random): void {
  const { sx, sy, sz, count } = rays;
  random.fill(sx, count, -1, 1);
  for (let i = 0; i < count; i++) {
    const sign = 2 * +(sx[i] < polarisation) - 1;
    sx[i] = sign * x;
    sy[i] = sign * y;
    sz[i] = sign * z;
  }
}

/** Turns the spin of ray `i` right-handedly about the vector (x, y, z), by its length in radians. */
export function turnSpin({ sx, sy, sz }: Rays, i: number, x: number, y: number, z: number): void {
  const squared = x * x + y * y + z * z;
  if (squared === 0) return;
  const angle = Math.sqrt(squared);
  const cos = Math.cos(angle);
  const across = Math.sin(angle) / angle;
  const u = sx[i];
  const v = sy[i];
  const w = sz[i];
  const along = ((1 - cos) * (x * u + y * v + z * w)) / squared;
  sx[i] = cos * u + across * (y * w - z * v) + along * x;
  sy[i] = cos * v + across * (z * u - x * w) + along * y;
  sz[i] = cos * w + across * (x * v - y * u) + along * z;
}

/** Larmor precession for `duration` ms in a field in gauss: ds/dt = |γ| B × s, as the neutron's γ is negative. */
export function precess(rays: Rays, i: number, field: Vec3, duration: number): void {
  const angle = LARMOR * duration;
  turnSpin(rays, i, angle * field[0], angle * field[1], angle * field[2]);
}

/** The share of ray `i` that survives if a share `up` of spins along the unit vector does, and `down` of those against. */
export const survivingShare = (rays: Rays, i: number, axis: Vec3, up: number, down: number): number =>
  Math.max(0, (up + down + (up - down) * (rays.sx[i] * axis[0] + rays.sy[i] * axis[1] + rays.sz[i] * axis[2])) / 2);

/** Returns `survivingShare`, and gives the ray the spin of the survivors, whose amplitudes scale by √up and √down. */
export function filterSpin(rays: Rays, i: number, axis: Vec3, up: number, down: number): number {
  if (up === down) return up;
  const share = survivingShare(rays, i, axis, up, down);
  if (share === 0) return 0;
  const { sx, sy, sz } = rays;
  const along = sx[i] * axis[0] + sy[i] * axis[1] + sz[i] * axis[2];
  const kept = Math.sqrt(up * down) / share;
  const added = (up - down + (up + down) * along) / (2 * share) - kept * along;
  sx[i] = kept * sx[i] + added * axis[0];
  sy[i] = kept * sy[i] + added * axis[1];
  sz[i] = kept * sz[i] + added * axis[2];
  return share;
}
