/** The last i, short of the end, with edges[i] ≤ value; 0 if there is none. */
export function intervalOf(edges: Float64Array, value: number): number {
  let low = 0;
  // Without a branch, which the processor could not predict.
  for (let length = edges.length - 1; length > 1;) {
    const half = length >> 1;
    low += half * +(edges[low + half] <= value);
    length -= half;
  }
  return low;
}
