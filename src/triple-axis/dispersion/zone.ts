/** The distance q of a point in reciprocal space from its zone centre. */
import { reciprocalMatrix, type Cell } from "../../crystal/cell.ts";
import { apply, norm, type Vec3 } from "../../physics/vector.ts";
import type { Centring, Dispersion } from "./description.ts";

const isEven = (n: number): boolean => n % 2 === 0;

/** The reflections that each lattice allows. R is the obverse setting on hexagonal axes. */
const ALLOWS: Readonly<Record<Centring, (h: number, k: number, l: number) => boolean>> = {
  P: () => true,
  A: (_h, k, l) => isEven(k + l),
  B: (h, _k, l) => isEven(h + l),
  C: (h, k) => isEven(h + k),
  I: (h, k, l) => isEven(h + k + l),
  F: (h, k, l) => isEven(h + k) && isEven(k + l),
  R: (h, k, l) => (k + l - h) % 3 === 0,
};

const STEPS = [-2, -1, 0, 1, 2];
const NEIGHBOURS = STEPS.flatMap((h) => STEPS.flatMap((k) => STEPS.map((l): Vec3 => [h, k, l])));

export type HklFunction = (h: number, k: number, l: number) => number;

/** Gives the length of (h, k, l) in Å⁻¹. */
export function lengthIn(cell: Cell): HklFunction {
  const [[a, b, c], [d, e, f], [g, i, j]] = reciprocalMatrix(cell);
  return (h, k, l) =>
    Math.sqrt((a * h + b * k + c * l) ** 2 + (d * h + e * k + f * l) ** 2 + (g * h + i * k + j * l) ** 2);
}

/** Gives q in Å⁻¹: from the dispersion's `zoneCentre`, or else from the nearest reflection that its lattice allows. */
export function distanceFromZoneCentre({ zoneCentre, centring = "P" }: Dispersion, cell: Cell): HklFunction {
  const length = lengthIn(cell);
  if (zoneCentre) return (h, k, l) => length(h - zoneCentre[0], k - zoneCentre[1], l - zoneCentre[2]);
  const allows = ALLOWS[centring];
  const reciprocal = reciprocalMatrix(cell);
  const others = NEIGHBOURS.filter((hkl) => norm(hkl) > 0 && allows(...hkl));
  const inscribedRadius = Math.min(...others.map((hkl) => norm(apply(reciprocal, hkl)))) / 2;
  let centre: Vec3 = [0, 0, 0];
  return (h, k, l) => {
    // Points come in clouds, and within the zone's inscribed sphere the last centre is still the nearest.
    let least = length(h - centre[0], k - centre[1], l - centre[2]);
    if (least <= inscribedRadius) return least;
    for (const step of NEIGHBOURS) {
      const nearH = Math.round(h) + step[0];
      const nearK = Math.round(k) + step[1];
      const nearL = Math.round(l) + step[2];
      const distance = length(h - nearH, k - nearK, l - nearL);
      if (!(distance < least && allows(nearH, nearK, nearL))) continue;
      least = distance;
      centre = [nearH, nearK, nearL];
    }
    return least;
  };
}
