import { describe, expect, it } from "vitest";
import { A_STAR, ALONG_H, dataOf, deviation, mean, poissonCounter, WIDE } from "../../test/support/multiflexx.ts";
import { fitPeaks } from "./fit.ts";

const BLANK = dataOf([WIDE])
  .select([4])
  .cut(...ALONG_H, { points: 41 }).cuts[0];
const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);
const gaussian = (x, centre, sigma) => Math.exp(-0.5 * ((x - centre) / sigma) ** 2);
/** A cut of 41 bins whose intensities are plain counts. */
const cutOf = (countsAt) => ({
  ...BLANK,
  points: Array.from({ length: 41 }, (_, i) => {
    const counts = countsAt(i / 40);
    return { x: i / 40, intensity: counts, error: Math.sqrt(counts || 1), perCount: 1 };
  }),
});

describe("fitting peaks", () => {
  it("recovers two peaks on a slope, in r.l.u. and Å⁻¹", () => {
    const cut = cutOf((x) => 20 + 10 * x + 100 * gaussian(x, 0.3, 0.04) + 300 * gaussian(x, 0.7, 0.06));
    const { peaks, baseline, doubts, curve } = fitPeaks(cut, { peaks: 2, baseline: "sloping" });
    const sigma = 0.04 * 0.5 * A_STAR;
    const { hkl, fwhm, area } = peaks[0];
    const found = [
      hkl[0],
      fwhm.value,
      area.value,
      peaks[1].height.value,
      ...baseline.map(({ value }) => value),
      curve(0),
    ];
    const truth = [0.95, FWHM_PER_SIGMA * sigma, 100 * sigma * Math.sqrt(2 * Math.PI), 300, 25, 10, 20];
    expect(found).toEqual(truth.map((value) => expect.closeTo(value, 3)));
    expect(doubts).toEqual([]);
  });

  it("is unbiased at a few counts a bin, and its errors match the scatter", () => {
    const count = poissonCounter(3);
    const peaks = Array.from(
      { length: 200 },
      () => fitPeaks(cutOf((x) => count(1.5 + 15 * gaussian(x, 0.5, 0.07)))).peaks[0],
    );
    const sigma = 0.07 * 0.5 * A_STAR;
    const truths = { centre: 0.5, fwhm: FWHM_PER_SIGMA * sigma, area: 15 * sigma * Math.sqrt(2 * Math.PI) };
    for (const [name, truth] of Object.entries(truths)) {
      const [values, errors] = ["value", "error"].map((key) => peaks.map((peak) => peak[name][key]));
      expect(Math.abs(mean(values) - truth) / deviation(values)).toBeLessThan(0.25);
      expect(Math.abs(mean(errors) / deviation(values) - 1)).toBeLessThan(0.2);
    }
  });

  it("starts where it is told to", () => {
    const cut = cutOf((x) => 5 + 50 * gaussian(x, 0.2, 0.03) + 60 * gaussian(x, 0.8, 0.03));
    expect(fitPeaks(cut, { peaks: [0.22] }).peaks[0].centre.value).toBeCloseTo(0.2, 2);
  });

  it("does not pass off noise as a peak", () => {
    const count = poissonCounter(9);
    const isTrusted = () => {
      try {
        return fitPeaks(cutOf(() => count(5))).doubts.length === 0;
      } catch (error) {
        expect(error.message).toMatch(/do not determine/);
        return false;
      }
    };
    expect(Array.from({ length: 40 }, isTrusted).filter(Boolean).length).toBeLessThanOrEqual(3);
    expect(() => fitPeaks({ ...BLANK, points: BLANK.points.slice(0, 4) })).toThrow(/only 4 points/);
  });
});
