import { expect, it } from "vitest";
import { Random } from "./random.ts";

it("draws normal numbers with the tabulated shares, far into both tails", () => {
  const draws = 4_000_000;
  const random = new Random(5);
  const values = Float64Array.from({ length: draws }, () => random.normal());
  const shareAbove = [
    [0.1, 0.460172],
    [0.5, 0.308538],
    [1, 0.158655],
    [2, 0.0227501],
    [3, 1.3499e-3],
    [3.5, 2.32629e-4],
    [4, 3.16712e-5],
  ];
  for (const [limit, share] of shareAbove)
    for (const sign of [1, -1]) {
      const found = values.reduce((count, value) => count + +(sign * value > limit), 0);
      expect(Math.abs(found - draws * share)).toBeLessThan(4 * Math.sqrt(draws * share * (1 - share)));
    }
});
