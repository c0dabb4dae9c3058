/** The middle value, or the lower of the two middle ones. There must be at least one. */
export const lowerMedian = (values: readonly number[]): number =>
  [...values].sort((a, b) => a - b)[(values.length - 1) >> 1];

/**
 * The median gap between neighbouring positions, or 0 if all are the same. Gaps below a tenth of the mean are not
 * counted, as they lie between repeats of one position.
 */
export function typicalStep(positions: readonly number[]): number {
  const sorted = [...positions].sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((position, i) => position - sorted[i]);
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
  return mean > 0 ? lowerMedian(gaps.filter((gap) => gap > mean / 10)) : 0;
}
