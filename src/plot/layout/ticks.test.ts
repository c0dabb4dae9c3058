import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { chooseTicks } from "./ticks.ts";

const ticks = (low, high, log = false, length = 250) =>
  chooseTicks({ range: [low, high], page: [0, length], log }, "horizontal");
const labels = (...range) => ticks(...range).major.map(({ label }) => label);

/** The number that a reader takes from a label such as −2.5, 10⁻³ or 2×10⁵. */
function read(label) {
  const [, digits, power] = label.match(/^(.*?)×?(?:10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?$/);
  const exponent = (power ?? "⁰").normalize("NFKC");
  return Number(`${digits || 1}e${exponent}`.replaceAll("−", "-"));
}

describe("ticks", () => {
  it("are round, with equal decimals and a true minus sign", () => {
    expect(labels(-1.1, 1.1)).toEqual(["−1.0", "−0.5", "0.0", "0.5", "1.0"]);
  });

  it("take out a common power of ten from large and small numbers only", () => {
    expect(labels(0, 5e7)).toEqual(["0", "1", "2", "3", "4", "5"]);
    expect([5e7, 5e-4, 5000].map((high) => ticks(0, high).factor)).toEqual(["×10⁷", "×10⁻⁴", undefined]);
  });

  it("suit the number of decades on a logarithmic axis", () => {
    expect(labels(1, 50, true)).toEqual(["1", "2", "5", "10", "20", "50"]);
    expect(labels(1e-5, 1e-2, true)).toEqual(["10⁻⁵", "10⁻⁴", "10⁻³", "10⁻²"]);
    expect(labels(2, 6, true)).toEqual(["2", "3", "4", "5", "6"]);
    expect(labels(1e-30, 1e30, true).length).toBeLessThan(10);
  });

  it("of one's own are kept to the range, and lose their labels where crowded", () => {
    const own = [-1, 0.5, 0.51, 1].map((at) => ({ at, label: `(${at} 0 0)` }));
    const { major } = chooseTicks({ range: [0, 1], page: [0, 200], log: false }, "horizontal", own);
    expect(major.map(({ label }) => label)).toEqual(["(0.5 0 0)", "", "(1 0 0)"]);
  });

  it("say the value at which they stand, for any range", () => {
    const exponent = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => 10 ** (n / 100));
    fc.assert(
      fc.property(exponent(-25, 25), exponent(-6, 9), fc.constantFrom("log", "up", "down"), (start, ratio, kind) => {
        const low = kind === "down" ? -start : start;
        const high = low + start * ratio;
        const { major, factor = "1" } = ticks(low, high, kind === "log");
        const labelled = major.filter(({ label }) => label !== "");
        expect(labelled.length).toBeGreaterThanOrEqual(2);
        for (const { at, label } of labelled)
          expect(Math.abs(read(label) * read(factor) - at)).toBeLessThanOrEqual(1e-12 * Math.abs(at));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
