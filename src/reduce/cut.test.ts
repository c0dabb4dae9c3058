import { describe, expect, it } from "vitest";
import {
  A_STAR,
  ALONG_H,
  C_STAR,
  dataOf,
  deviation,
  IDEAL,
  mean,
  messagesOf,
  poissonCounter,
  sum,
  tableOf,
  WIDE,
} from "../../test/support/multiflexx.ts";

const FLAT = dataOf([{ ...WIDE, countsAt: () => 4 }]).select([4]);
const pointsAlong = (data, options?) => data.cut(...ALONG_H, options).cuts[0].points;

describe("a Voronoi cut", () => {
  it("takes the points that are nearest somewhere on the line", () => {
    const { qx, qy } = FLAT.slice(4).columns;
    const nearest = new Set();
    for (let t = 0; t <= 1; t += 1 / 2000) {
      const distances = qx.map((x, i) => (x - A_STAR * (0.9 + 0.3 * t)) ** 2 + (qy[i] - C_STAR * 0.2 * t) ** 2);
      nearest.add(distances.indexOf(Math.min(...distances)));
    }
    const { points } = FLAT.cut([0.9, 0, 0], [1.2, 0, 0.2]).cuts[0];
    expect(new Set(points.flatMap(({ members }) => members))).toEqual(nearest);
    expect(points.map(({ x }) => x)).toEqual(points.map(({ x }) => x).sort((a, b) => a - b));
  });

  it("gives the one point of a cell that it never leaves", () => {
    const { h, l } = FLAT.points(4)[700];
    expect(FLAT.cut([h - 1e-4, 0, l], [h + 1e-4, 0, l]).cuts[0].points).toMatchObject([
      { members: [700], x: expect.closeTo(0.5, 6) },
    ]);
  });

  it("stops at the rim of the measured area, and says so", () => {
    const set = FLAT.cut([1, 0, 0], [5, 0, 0]);
    expect(Math.max(...set.cuts[0].points.map(({ x }) => x))).toBeLessThan(0.2);
    expect(messagesOf(set)).toMatch(/partly outside the measured area of slice 4/);
  });
});

describe.each(["voronoi", "bins"])("a cut by %s", (method) => {
  it("is refused outside the plane or the measured area", () => {
    expect(() => FLAT.cut([0.8, 1, 0], [1.3, 1, 0], { method })).toThrow(
      /start of the cut .* outside the scattering plane/,
    );
    expect(() => FLAT.cut([3, 0, 0], [4, 0, 0], { method })).toThrow(/lies outside the measured area/);
    expect(() => FLAT.cut([1, 0, 0], [1, 0, 0], { method })).toThrow(/same point/);
  });

  it("keeps zero counts, with the error of one count", () => {
    const points = pointsAlong(dataOf([{ ...WIDE, countsAt: () => 0 }]).select([4]), { method });
    expect(points).toHaveLength(pointsAlong(FLAT, { method }).length);
    for (const { intensity, error, monitor } of points)
      expect([intensity, error * monitor]).toEqual([0, expect.closeTo(1, 9)]);
  });

  it("has smaller errors once rebinned", () => {
    const set = FLAT.cut(...ALONG_H, { method });
    const { points } = set.rebin(3).cuts[0];
    expect(points).toHaveLength(3);
    expect(sum(points.map(({ counts }) => counts))).toBe(sum(set.cuts[0].points.map(({ counts }) => counts)));
    for (const { intensity, error, counts } of points) expect(error / intensity).toBeCloseTo(1 / Math.sqrt(counts), 9);
  });
});

describe("a rectangular cut", () => {
  it("holds the points in each rectangle, given a width and a half-width", () => {
    const points = pointsAlong(FLAT, { binWidth: [0.1, 0, 0], halfWidth: [0, 0, 0.05] });
    const inBin = (centre) => FLAT.points(4).filter(({ h, l }) => Math.abs(h - centre) < 0.05 && Math.abs(l) < 0.05);
    const bins = [0.8, 0.9, 1, 1.1, 1.2, 1.3].map(inBin);
    expect(points).toMatchObject(
      bins.map((bin) => ({ counts: 4 * bin.length, x: expect.closeTo((mean(bin.map(({ h }) => h)) - 0.8) / 0.5, 9) })),
    );
  });

  it("refuses options that contradict each other, or too many bins", () => {
    expect(() => pointsAlong(FLAT, { points: 5, binWidth: 0.1 })).toThrow(/each fixes the other/);
    expect(() => pointsAlong(FLAT, { points: 5, method: "voronoi" })).toThrow(/needs the method "bins"/);
    expect(() => pointsAlong(FLAT, { binWidth: 1e-9 })).toThrow(/limit of 10,000 bins/);
  });

  describe("of counts from very unequal detectors", () => {
    const efficiency = tableOf((channel) => (channel % 2 ? 0.1 : 1));
    const count = poissonCounter(5);
    const noisy = (level, scan) =>
      dataOf([{ ...WIDE, ...scan, countsAt: (at) => (at.analyser ? 0 : count(level * efficiency[at.channel][0])) }], {
        calibration: { ...IDEAL, efficiency },
      }).select([4]);
    const pulls = (make, truth) =>
      Array.from({ length: 25 }, () => pointsAlong(make(), { binWidth: 0.08, halfWidth: 0.15 }))
        .flat()
        .map(({ intensity, error }) => (intensity - truth) / error);

    it("scatters by its errors", () => {
      const found = pulls(() => noisy(30), 30e-6);
      expect(Math.abs(mean(found))).toBeLessThan(0.25);
      expect(Math.abs(deviation(found) - 1)).toBeLessThan(0.15);
    });

    it("scatters by its errors when a coarser background is subtracted", () => {
      const net = () => noisy(60).subtract(noisy(30, { a3Step: 5, points: 13 }), { scale: 1.5, a3Reach: 2.5 });
      const found = pulls(net, 15e-6);
      expect(Math.abs(mean(found))).toBeLessThan(0.25);
      expect(Math.abs(deviation(found) - 1)).toBeLessThan(0.15);
    });
  });
});

describe("a dispersion", () => {
  it("keeps every slice, in order of energy transfer", () => {
    const { cuts, line } = dataOf([{ ...WIDE, ei: 7 }, WIDE, { ...WIDE, temperature: 80 }]).dispersion(...ALONG_H);
    expect(cuts.map(({ slice }) => slice.en)).toEqual([1.5, 1.5, 2, 2, 2.5, 2.5, 2.5, 3, 3, 3, 3.5, 3.5, 3.5, 4, 4.5]);
    expect(line.bins.count).toBe(21);
  });
});

describe("a background", () => {
  const background = dataOf([{ ...WIDE, points: 21, monitor: 2e6, countsAt: () => 16 }]);

  it("comes off by monitor, with errors in quadrature, only where it was measured", () => {
    const net = FLAT.subtract(background);
    expect(net.points(4)).toHaveLength(21 * 31);
    expect(net.points(4)[0]).toMatchObject({
      intensity: expect.closeTo(-4e-6, 12),
      error: expect.closeTo(Math.hypot(2e-6, 2e-6), 12),
    });
    expect(messagesOf(net)).toMatch(/1,240 points of slice 4 left out/);
    const { h, l } = FLAT.points(4)[40 * 31 + 15];
    expect(net.pointAt(4, [h, 0, l])).toBeUndefined();
  });

  it("stays subtracted under another lattice", () => {
    expect(
      FLAT.subtract(background)
        .with({ lattice: [6, 6, 6, 90, 90, 90] })
        .points(0)[0].intensity,
    ).toBeCloseTo(-4e-6, 12);
  });

  it("moves with an offset for all scans", () => {
    const ramp = dataOf([{ ...WIDE, countsAt: ({ a3 }) => 100 + a3 }]).select([4]);
    const points = ramp.subtract(ramp).with({ a3Offset: 1 }).points(0);
    expect(points.map(({ intensity }) => intensity)).toEqual(Array(61 * 31).fill(expect.closeTo(0, 15)));
  });

  it("must share the energies", () => {
    expect(() => FLAT.subtract(dataOf([{ ...WIDE, ei: 9 }]))).toThrow(/shares no energies/);
  });
});
