import { describe, expect, it } from "vitest";
import { A_STAR, dataOf, momentum, wavenumber, WIDE } from "../../test/support/multiflexx.ts";
import { automaticLimit, colourRange } from "./colour-limits.ts";

/** How far from (1, 0, 0) elastic scattering at `energy` goes at these angles. */
function miss({ a3, a4 }, energy) {
  const [qx, qy] = momentum(wavenumber(energy), wavenumber(energy), a3, a4);
  return Math.hypot(qx - A_STAR, qy);
}
const DATA = dataOf([{ ...WIDE, countsAt: (at) => (miss(at, 6) < 0.045 ? 9000 : 3) }]).select([4]);

describe("spurions", () => {
  it.each([
    ["incoherent-analyser", 6],
    ["incoherent-monochromator", 2.5],
  ])("of the kind %s are flagged where the angles meet a reflection", (kind, energy) => {
    const points = DATA.markSpurions().points(4);
    const flagged = points.filter(({ spurions }) =>
      spurions.some((one) => one.kind === kind && one.hkl.join() === "1,0,0"),
    );
    expect(flagged.length).toBeGreaterThan(2);
    expect(flagged).toEqual(points.filter((point) => miss(point, energy) <= 0.07));
  });

  it("include powder rings and inelastic orders only on request", () => {
    const found = (options) =>
      dataOf([{ ...WIDE, ei: 9, points: 11 }])
        .select([4])
        .markSpurions(options)
        .points(4)
        .flatMap(({ spurions }) => spurions);
    expect(found({}).filter(({ kind, elastic }) => kind === "powder" || elastic === false)).toEqual([]);
    expect(found({ kinds: ["powder"] }).some(({ material }) => material === "Al")).toBe(true);
    expect(found({ inelastic: true }).some(({ elastic }) => elastic === false)).toBe(true);
    expect(() => found({ kinds: ["ghost"] })).toThrow(/"ghost" is no kind/);
  });

  it("stay in cuts and colour limits unless masked", () => {
    const { h, l } = DATA.points(4).find(({ counts }) => counts === 9000);
    const highest = (data) => [
      ...["voronoi", "bins"].map((method) =>
        Math.max(...data.cut([h - 0.2, 0, l], [h + 0.2, 0, l], { method }).cuts[0].points.map((p) => p.intensity)),
      ),
      colourRange(data.slices, "full")[1],
    ];
    expect(Math.min(...highest(DATA.markSpurions()))).toBeGreaterThan(1e-3);
    expect(highest(DATA.markSpurions({ mask: true }))).toEqual(Array(3).fill(expect.closeTo(3e-6, 12)));
  });
});

describe("colour limits", () => {
  it("leave out a few outliers, and nothing of a smooth distribution", () => {
    const smooth = Float64Array.from({ length: 10001 }, (_, i) => i);
    expect(automaticLimit(smooth)).toBe(10000);
    expect(automaticLimit(smooth.map((value) => (value > 9997 ? (value - 9997) * 1e5 : value)))).toBeCloseTo(9997, 3);
  });

  it("are found on intensity, so that a longer count does not raise them", () => {
    const { slices } = dataOf([{ countsAt: () => 5 }, { a3: 0, monitor: 2e6, countsAt: () => 10 }]).select([4]);
    expect(colourRange(slices)).toEqual([0, 5e-6]);
  });

  it("follow percentiles", () => {
    const { slices } = dataOf([{ countsAt: ({ a3 }) => a3 + 60 }]).select([4]);
    expect(colourRange(slices, { percentiles: [15, 50] })).toEqual([1e-6, 5e-6]);
    expect(() => colourRange(slices, [0, 1], true)).toThrow(/above 0/);
  });
});
