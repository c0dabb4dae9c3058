/** Scattering amplitudes of particles of even density, normalised to 1 at 0, and how hard spheres interfere. */

/** 3(sin u − u cos u)/u³, with u = QR. */
export const sphereAmplitude = (u: number): number =>
  u < 1e-2 ? 1 - (u * u) / 10 : (3 * (Math.sin(u) - u * Math.cos(u))) / (u * u * u);

/** sin u/u, with u = Q times half the thickness. */
export const slabAmplitude = (u: number): number => (u === 0 ? 1 : Math.sin(u) / u);

/** 2·J₁(u)/u, with u = QR: by the power series, or from 12 on by Hankel's expansion. Good to 1e-9. */
export function discAmplitude(u: number): number {
  let term = 1;
  if (u < 12) {
    let sum = 1;
    for (let k = 1; Math.abs(term) > 1e-13; k++) sum += term *= (-u * u) / (4 * k * (k + 1));
    return sum;
  }
  let even = 1;
  let odd = 0;
  for (let k = 1; k <= 12; k++) {
    term *= (4 - (2 * k - 1) ** 2) / (8 * k * u);
    if (k % 2 === 1) odd += k % 4 === 1 ? term : -term;
    else even += k % 4 === 0 ? term : -term;
  }
  const phase = u - 0.75 * Math.PI;
  return (2 / u) * Math.sqrt(2 / (Math.PI * u)) * (even * Math.cos(phase) - odd * Math.sin(phase));
}

/** S(Q) of hard spheres after Percus and Yevick (N. W. Ashcroft and J. Lekner, 1966), with `phase` = Q times the diameter. */
export function hardSphereStructure(phase: number, packing: number): number {
  // Below that, the terms cancel to rounding error, and S is flat.
  const u = Math.max(phase, 0.05);
  const [sin, cos] = [Math.sin(u), Math.cos(u)];
  const constant = (1 + 2 * packing) ** 2 * u ** 3 * (sin - u * cos);
  const linear = -6 * packing * (1 + packing / 2) ** 2 * u ** 2 * (2 * u * sin - (u * u - 2) * cos - 2);
  const cubic =
    (packing / 2) * (1 + 2 * packing) ** 2 * ((4 * u ** 3 - 24 * u) * sin - (u ** 4 - 12 * u * u + 24) * cos + 24);
  return 1 / (1 + (24 * packing * (constant + linear + cubic)) / ((1 - packing) ** 4 * u ** 6));
}
