import { DEGREE } from "../../../physics/constants.ts";
import type { Random } from "../../../physics/random.ts";

/** Tilts the normal of a wall at random, anew for each reflection. */
export class Waviness {
  /** The tilted unit normal that `tilt` leaves. */
  x = 0;
  y = 0;
  z = 0;
  readonly #size: number;
  readonly #gaussian: boolean;
  readonly #random: Random;

  /** `angle`, in degrees, is the greatest tilt or, for a Gaussian, its root mean square in each plane. */
  constructor(angle: number, gaussian: boolean, random: Random) {
    this.#size = Math.tan(angle * DEGREE);
    this.#gaussian = gaussian;
    this.#random = random;
  }

  /** Adds a random vector to the unit normal n: of fixed length and any direction, or Gaussian in each component. */
  tilt(nx: number, ny: number, nz: number): void {
    const random = this.#random;
    const u = random.normal();
    const v = random.normal();
    const w = random.normal();
    const size = this.#gaussian ? this.#size : this.#size / Math.sqrt(u * u + v * v + w * w);
    const x = nx + size * u;
    const y = ny + size * v;
    const z = nz + size * w;
    const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    this.x = x * inverse;
    this.y = y * inverse;
    this.z = z * inverse;
  }
}
