/** The columns of a batch that a material reads and changes. The ray tracer's rays have this shape. */
export interface Neutrons {
  /** The direction of flight, a unit vector. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly dz: Float64Array;
  /** In Å. */
  readonly wavelength: Float64Array;
  readonly weight: Float64Array;
}

/** A unit vector for each neutron. */
export interface Directions {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/**
 * Turns neutron i by the angle whose cosine is given. The azimuth about its old direction d is 0 towards pole × d and
 * π/2 towards the pole, which is z by default: for a beam along x, 0 is to the left and π/2 is up.
 */
export function deflect(rays: Neutrons, i: number, cos: number, azimuth: number, px = 0, py = 0, pz = 1): void {
  deflectTowards(rays, i, cos, Math.cos(azimuth), Math.sin(azimuth), px, py, pz);
}

/** As `deflect`, for a caller that already has the azimuth's cosine and sine. */
export function deflectTowards(
  rays: Neutrons,
  i: number,
  cos: number,
  cosAzimuth: number,
  sinAzimuth: number,
  px: number,
  py: number,
  pz: number,
): void {
  const x = rays.dx[i];
  const y = rays.dy[i];
  const z = rays.dz[i];
  let sideX = py * z - pz * y;
  let sideY = pz * x - px * z;
  let sideZ = px * y - py * x;
  if (sideX * sideX + sideY * sideY + sideZ * sideZ < 1e-16) {
    // Along the pole, any direction at right angles will do.
    const isSteep = Math.abs(z) > 0.5;
    sideX = isSteep ? 0 : -y;
    sideY = isSteep ? z : x;
    sideZ = isSteep ? -y : 0;
  }
  const sin = Math.sqrt(Math.max(0, 1 - cos * cos) / (sideX * sideX + sideY * sideY + sideZ * sideZ));
  const aside = sin * cosAzimuth;
  const up = sin * sinAzimuth;
  rays.dx[i] = cos * x + aside * sideX + up * (y * sideZ - z * sideY);
  rays.dy[i] = cos * y + aside * sideY + up * (z * sideX - x * sideZ);
  rays.dz[i] = cos * z + aside * sideZ + up * (x * sideY - y * sideX);
}

export const clampCosine = (value: number): number => Math.max(-1, Math.min(1, value));
