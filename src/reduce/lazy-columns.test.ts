import { expect, test } from "vitest";
import { ColumnCache } from "./lazy-columns.ts";
import { emptyColumns } from "./merge.ts";

function mergesInTwoPasses(pointCount) {
  const cache = new ColumnCache();
  let merges = 0;
  const slices = [0, 1, 2, 3].map((index) =>
    cache.lazy(pointCount, () => {
      merges++;
      return { ...emptyColumns(1), counts: Float64Array.of(index) };
    }),
  );
  expect(merges).toBe(0);
  const read = [...slices, ...slices].map((columns) => columns.counts[0] + columns.monitor[0]);
  expect(read).toEqual([0, 1, 2, 3, 0, 1, 2, 3]);
  return merges;
}

test("a small data set is merged once, and a large one anew in each pass", () => {
  expect(mergesInTwoPasses(10_000)).toBe(4);
  expect(mergesInTwoPasses(100_000)).toBe(8);
});
