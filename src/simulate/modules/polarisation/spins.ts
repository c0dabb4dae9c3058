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
