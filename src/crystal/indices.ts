import type { Vec3 } from "../physics/vector.ts";

/** `(1 0 -0.5)`, to at most `decimals` places. */
export const formatHkl = (hkl: Vec3, decimals = 3): string =>
  `(${hkl.map((index) => Number(index.toFixed(decimals)) + 0).join(" ")})`;
