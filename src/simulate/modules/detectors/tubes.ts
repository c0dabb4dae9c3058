/** A flat bank of tubes, seen along them: u is the depth, and v runs across the tubes from the bank's edge. */
export interface Bank {
  readonly layers: number;
  readonly tubes: number;
  /** Of a tube's cell, in depth and across. */
  readonly depth: number;
  readonly pitch: number;
  readonly wall: number;
  readonly round: boolean;
  /** Whether every second layer is moved across by half a tube. */
  readonly shifted: boolean;
}

export const shiftOf = ({ shifted, pitch }: Bank, layer: number): number =>
  shifted && layer % 2 === 1 ? pitch / 2 : 0;

/**
 * Follows the line (u, v) + s·(du, dv) for s from 0 to `length`. Returns the length of gas on it or, once `wanted` of
 * gas has been crossed, the s at which that happens.
 */
export function crossGas(
  bank: Bank,
  u: number,
  v: number,
  du: number,
  dv: number,
  length: number,
  wanted = Infinity,
): number {
  const { layers, tubes, depth, pitch, wall, round } = bank;
  const [perU, perV] = [1 / (du || 1e-30), 1 / (dv || 1e-30)];
  let gas = 0;
  for (let l = 0; l < layers; l++) {
    const layer = du < 0 ? layers - 1 - l : l;
    const centreU = (layer + 0.5) * depth - u;
    const from = Math.max(0, centreU * perU - (depth / 2) * Math.abs(perU));
    const to = Math.min(length, centreU * perU + (depth / 2) * Math.abs(perU));
    if (from >= to) continue;
    const across = v - shiftOf(bank, layer);
    const [first, last] = [Math.floor((across + from * dv) / pitch), Math.floor((across + to * dv) / pitch)];
    for (let n = 0; n <= Math.abs(last - first); n++) {
      const tube = first + (dv < 0 ? -n : n);
      if (tube < 0 || tube >= tubes) continue;
      const centreV = (tube + 0.5) * pitch - across;
      let [near, far] = [from, to];
      if (round) {
        const squared = du * du + dv * dv;
        const closest = (centreU * du + centreV * dv) / squared;
        const spare =
          (Math.min(depth, pitch) / 2 - wall) ** 2 - (centreU - closest * du) ** 2 - (centreV - closest * dv) ** 2;
        const half = Math.sqrt(Math.max(0, spare / squared));
        [near, far] = [Math.max(near, closest - half), Math.min(far, closest + half)];
      } else {
        const [halfU, halfV] = [(depth / 2 - wall) * Math.abs(perU), (pitch / 2 - wall) * Math.abs(perV)];
        near = Math.max(near, centreU * perU - halfU, centreV * perV - halfV);
        far = Math.min(far, centreU * perU + halfU, centreV * perV + halfV);
      }
      if (!(far > near)) continue;
      if (gas + far - near >= wanted) return near + wanted - gas;
      gas += far - near;
    }
  }
  return gas;
}
