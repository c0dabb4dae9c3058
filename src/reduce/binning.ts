/** Which values count as equal. Every rule comes down to ascending edges, and a bin includes its upper edge. */
import { InputError } from "../text/errors.ts";
import { significant } from "../text/format.ts";

/** `adaptive` parts values at gaps wider than the tolerance, `regular` makes bins that wide, and a list gives edges. */
export type BinRule = "adaptive" | "regular" | readonly number[];

export interface Bins {
  readonly edges: readonly number[];
  /** The values ran on without a gap, so that a finer tolerance had to divide them. */
  readonly refined: boolean;
}

const MAX_REGULAR_BINS = 1e6;
/** A gap that equals the tolerance on paper must not exceed it by rounding. */
const ROUNDING = 1e-9;

/** Runs of values with no gap above the tolerance. */
function chains(sorted: readonly number[], tolerance: number): number[][] {
  const runs: number[][] = [];
  sorted.forEach((value, i) => {
    if (i === 0 || value - sorted[i - 1] > tolerance + ROUNDING) runs.push([]);
    runs[runs.length - 1].push(value);
  });
  return runs;
}

/** A chain longer than twice the tolerance is a finely stepped scan, not one setting: it is split at half the tolerance. */
function groups(sorted: readonly number[], tolerance: number): number[][] {
  return chains(sorted, tolerance).flatMap((run) =>
    run[run.length - 1] - run[0] > 2 * tolerance + ROUNDING && tolerance > ROUNDING
      ? groups(run, tolerance / 2)
      : [run],
  );
}

function adaptiveBins(sorted: readonly number[], tolerance: number): Bins {
  const found = groups(sorted, tolerance);
  return {
    edges: [-Infinity, ...found.map((group) => group[group.length - 1])],
    refined: found.length > chains(sorted, tolerance).length,
  };
}

function regularEdges(low: number, high: number, width: number, name: string): number[] {
  const count = Math.ceil((high - low) / width + 0.5);
  if (count > MAX_REGULAR_BINS) throw new InputError(`regular bins of ${width} in ${name} would be over a million`);
  return [...Array.from({ length: count }, (_, i) => low + (i - 0.5) * width + ROUNDING), high + width / 2];
}

function checkEdges(edges: readonly number[], low: number, high: number, name: string): void {
  if (edges.length < 2 || edges.some((edge, i) => i > 0 && !(edge > edges[i - 1])))
    throw new InputError(`the bin edges of ${name} must be two or more ascending numbers`);
  if (low <= edges[0] || high > edges[edges.length - 1])
    throw new InputError(
      `the bin edges of ${name} must enclose its values, from ${significant(low, 6)} to ${significant(high, 6)}`,
    );
}

/** Bins for `values` of the quantity called `name`. */
export function makeBins(values: Iterable<number>, tolerance: number, rule: BinRule, name: string): Bins {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  if (rule === "adaptive") return adaptiveBins(sorted, tolerance);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (rule === "regular") return { edges: regularEdges(low, high, tolerance, name), refined: false };
  checkEdges(rule, low, high, name);
  return { edges: rule, refined: false };
}

/** The index of the first edge that is not below `value`. */
export function binOf(edges: readonly number[], value: number): number {
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items that share a key, in ascending order of it. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => number): Item[][] {
  const byKey = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = byKey.get(key);
    if (group) group.push(item);
    else byKey.set(key, [item]);
  }
  return [...byKey].sort(([a], [b]) => a - b).map(([, group]) => group);
}

/** Items grouped by the adaptive rule, ascending. */
export function groupNear<Item>(items: readonly Item[], valueOf: (item: Item) => number, tolerance: number): Item[][] {
  const { edges } = makeBins(items.map(valueOf), tolerance, "adaptive", "");
  return groupBy(items, (item) => binOf(edges, valueOf(item)));
}

export const meanOf = <Item>(items: readonly Item[], valueOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + valueOf(item), 0) / items.length;
