/** A fixed rule for the mean of a function over three independent unit normals. */
import { toNormalQuantiles } from "../../physics/normal-quantile.ts";
import { addSobolDigits, scramble } from "../../physics/sobol.ts";

export interface Quadrature {
  /** Three columns. The first is the most even, so it belongs along the direction in which the function varies most. */
  readonly nodes: readonly Float64Array[];
  /** They add up to 1. */
  readonly weights: Float64Array;
}

/** The first axis is spread this much wider and weighted back, so that its nodes also cover a peak's tails. */
const WIDENING = 1.3;

const rules = new Map<number, Quadrature>();

/** A Hammersley set: midpoints along the first axis, and a Sobol sequence in the others. `count` is a power of 2. */
export function normalQuadrature(count: number): Quadrature {
  const known = rules.get(count);
  if (known) return known;
  const indices = Int32Array.from({ length: count }, (_, i) => i);
  const sobol = (dimension: number): Float64Array => {
    const digits = new Int32Array(count);
    const units = new Float64Array(count);
    addSobolDigits(digits, indices, count, dimension);
    scramble(digits, count, [0x2545f491 + dimension, 0x9e3779b9], units);
    // Moving each node to the middle of its stratum makes this axis a midpoint rule too.
    return units.map((unit) => (Math.floor(unit * count) + 0.5) / count);
  };
  const normals = [Float64Array.from(indices, (i) => (i + 0.5) / count), sobol(0), sobol(1)];
  for (const column of normals) toNormalQuantiles(column, count);
  const nodes = [normals[0].map((t) => WIDENING * t), normals[1], normals[2]];
  const ratios = nodes[0].map((t) => Math.exp(-0.5 * (1 - WIDENING ** -2) * t * t));
  const total = ratios.reduce((sum, ratio) => sum + ratio);
  const rule = { nodes, weights: ratios.map((ratio) => ratio / total) };
  rules.set(count, rule);
  return rule;
}
