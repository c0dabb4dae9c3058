import { expect, it } from "vitest";
import { Tallies } from "./tallies.ts";

it("merges an older layout around the tallies that were added since", () => {
  const tallies = new Tallies();
  const all = [tallies.sum(1), tallies.sum(2, 2), tallies.sum(1), tallies.maximum(1, 2), tallies.maximum(1)];
  tallies.merge(Float64Array.of(3, 4, 5), 1);
  expect(all.map((tally) => Array.from(tally))).toEqual([[3], [0, 0], [4], [-Infinity], [5]]);
  expect(() => tallies.merge(Float64Array.of(3, 4, 5))).toThrow("another instrument");
});

it("sends another thread only the filled parts of a large tally, and starts again from nothing", () => {
  const build = () => {
    const tallies = new Tallies();
    return { tallies, all: [tallies.sum(3), tallies.maximum(2), tallies.sum(100_001)] };
  };
  const [worker, run] = [build(), build()];
  const [small, maxima, large] = worker.all;
  for (const peak of [7, 4]) {
    small[1] += 2;
    maxima[0] = Math.max(maxima[0], peak);
    for (const bin of [63, 64, 100_000]) large[bin] -= bin;
    const changes = worker.tallies.drainChanges();
    expect(changes.length).toBeLessThan(200);
    run.tallies.mergeChanges(changes);
  }
  expect([...run.all[0], ...run.all[1]]).toEqual([0, 4, 0, 7, -Infinity]);
  expect(Array.from(run.all[2].filter((sum) => sum !== 0))).toEqual([-126, -128, -200_000]);
  expect([63, 64, 100_000].map((bin) => run.all[2][bin])).toEqual([-126, -128, -200_000]);
  expect(Array.from(worker.tallies.drainChanges())).toEqual([-Infinity, -Infinity]);
});
