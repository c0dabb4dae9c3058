/** Trigonometry for hot loops. Beams make small angles, for which a series is exact to rounding and several times as quick. */

export function sin(x: number): number {
  const q = x * x;
  if (q > 0.1) return Math.sin(x);
  return x * (1 + q * (-1 / 6 + q * (1 / 120 + q * (-1 / 5040 + q * (1 / 362880 - q / 39916800)))));
}

export function cos(x: number): number {
  const q = x * x;
  if (q > 0.1) return Math.cos(x);
  return 1 + q * (-1 / 2 + q * (1 / 24 + q * (-1 / 720 + q * (1 / 40320 + q * (-1 / 3628800 + q * (1 / 479001600))))));
}

export function atan2(y: number, x: number): number {
  if (Math.abs(y) < 0.15 * x) return smallAtan(y / x);
  // Otherwise the point is turned back by the nearest of some angles whose tangents are known, |y|/(|x| + |y|) = k/16.
  const k = (16 * (Math.abs(y) / (Math.abs(x) + Math.abs(y))) + 0.5) | 0;
  const along = Math.abs(x) * (16 - k) + Math.abs(y) * k;
  if (!(along > 1e-300 && along < 1e300) || y === 0) return Math.atan2(y, x);
  const angle = KNOWN_ANGLES[k] + smallAtan((Math.abs(y) * (16 - k) - Math.abs(x) * k) / along);
  const back = +(x < 0);
  return (1 - 2 * +(y < 0)) * (back * Math.PI + (1 - 2 * back) * angle);
}

const KNOWN_ANGLES = Float64Array.from({ length: 17 }, (_, k) => Math.atan2(k, 16 - k));

function smallAtan(t: number): number {
  const q = t * t;
  const tail = 1 / 9 + q * (-1 / 11 + q * (1 / 13 + q * (-1 / 15 + q * (1 / 17))));
  return t * (1 + q * (-1 / 3 + q * (1 / 5 + q * (-1 / 7 + q * tail))));
}

/** Likewise for the attenuation by a thin sample. */
export function exp(x: number): number {
  if (!(Math.abs(x) < 0.125)) return Math.exp(x);
  const tail = 1 / 120 + x * (1 / 720 + x * (1 / 5040 + x * (1 / 40320 + x * (1 / 362880))));
  return 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * tail))));
}
