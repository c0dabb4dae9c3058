import { describe, expect, it } from "vitest";
import { A_STAR as HEXAGONAL_A_STAR, cameaData } from "../../test/support/camea.ts";
import { A_STAR, C_STAR, dataOf, deviation, mean, messagesOf } from "../../test/support/multiflexx.ts";
import { momentum, poissonCounter, wavenumber } from "../../test/support/multiflexx.ts";
import { REFINING } from "./correction-options.ts";
import { formatRefinement } from "./offset-report.ts";
import { refineOffsets } from "./refine-offsets.ts";

const gaussian = (distance, sigma) => Math.exp(-0.5 * (distance / sigma) ** 2);
const WINDOW = [1, 4];
const AT_100 = { seen: [1, 0, -0.02], expected: [1, 0, 0], energyRange: WINDOW };
const AT_101 = { seen: [1, 0, 1], expected: [1, 0, 1], energyRange: WINDOW };

/** A scan whose motors read less than the true angles by these offsets, with peaks at the given h and l. */
function misaligned({ a3: a3Offset, a4: a4Offset }, peaks, { count = Math.round, height = 200, ...scan } = {}) {
  const countsAt = ({ ei, ef, a3, a4 }) => {
    const [qx, qy] = momentum(wavenumber(ei), wavenumber(ef), a3 + a3Offset, a4 + a4Offset);
    const distances = peaks.map(([h, l]) => Math.hypot(qx - h * A_STAR, qy - l * C_STAR));
    const analyserFactor = [1, 1.16, 1.23, 1.3, 1.27][2 * ef - 5];
    return count((2 + height * gaussian(Math.min(...distances), 0.05)) / analyserFactor);
  };
  return { ei: 6, a3: -66, a3Step: 1.5, points: 24, countsAt, ...scan };
}
const BOTH = [
  [1, 0],
  [1, 1],
];
const WIDE = { a3: -100, a3Step: 2, points: 36 };

describe("refining offsets", () => {
  const data = dataOf([misaligned({ a3: 2, a4: -0.8 }, BOTH, WIDE)]);

  it("finds known offsets from two peaks, and gives flags that include the present ones", () => {
    const result = refineOffsets(data.with({ a3Offset: 0.5 }), [AT_100, AT_101]);
    expect(result.a3.change).toBeWithin(0.03, 1.5);
    expect(result.a3.offset).toBeWithin(0.03, 2);
    expect(result.a4.offset).toBeWithin(0.03, -0.8);
    expect(result.warnings).toEqual([]);
    expect(formatRefinement(result)).toContain(`Use: --a3-offset ${result.a3.offset} --a4-offset ${result.a4.offset}`);
  });

  it("gives errors that match the scatter of repeated experiments", () => {
    const count = poissonCounter(7);
    const results = Array.from({ length: 16 }, () =>
      refineOffsets(dataOf([misaligned({ a3: 1, a4: 0.5 }, [[1, 0]], { count, height: 30, a3: -60, points: 18 })]), [
        AT_100,
      ]),
    );
    for (const [motor, truth] of Object.entries({ a3: 1, a4: 0.5 })) {
      const pulls = results.map((result) => (result[motor].change - truth) / result[motor].error);
      // Of 16 pulls, the mean has an error of 0.25 and the deviation one of 0.18.
      expect(mean(pulls)).toBeWithin(0.75, 0);
      expect(deviation(pulls)).toBeWithin(0.5, 1);
    }
  });

  it("finds CAMEA's offset, whose scattering angles are negative, for each scan", async () => {
    const [h, k] = [Math.sin((Math.PI * 63) / 180), -Math.sin((Math.PI * 3) / 180)].map((x) => x / Math.sqrt(0.75));
    const distance = (x, y) => HEXAGONAL_A_STAR * Math.sqrt(x * x + y * y + x * y);
    // The peak is (1, 0, 0) turned anticlockwise by 3°, which a greater A3 turns back.
    const countsAt = (at) => at.amplitude * (1 + 20 * gaussian(distance(at.h - h, at.k - k), 0.04));
    const scan = { a3: -12, steps: 11, binnings: [1], countsAt };
    const camea = await cameaData([scan, { ...scan, a4: -17 }], { binning: 1, a3Offset: [0, 0.01] });
    const { a3, a4, flags } = refineOffsets(camea, [{ seen: [1, 0, 0], expected: [1, 0, 0], energyRange: [2, 3] }]);
    expect(a3.change).toBeWithin(0.03, 3);
    expect(a4.change).toBeWithin(0.03, 0);
    expect(flags[1]).toMatch(/^1:[\d.]+,2:[\d.]+$/);
  });

  it("holds A4 where it moves a peak only as A3 does", () => {
    // With the two scattering senses together, A4 lengthens Q in one scan and shortens it in the other.
    const left = misaligned({ a3: 1, a4: 0 }, [[1, 0]]);
    const result = refineOffsets(dataOf([left, { ...left, a4: -58, a3: 31.5 }]), [{ ...AT_100, seen: [1, 0, 0] }]);
    expect([result.a3.status, result.a4.status, result.a4.offset]).toEqual(["refined", "undetermined", 0]);
    expect(result.a3.change).toBeWithin(0.03, 1);
    expect(messagesOf(result)).toMatch(/A4 offset is undetermined/);
  });

  it("warns of peaks that disagree, and refuses what is no peak", () => {
    const held = refineOffsets(data, [AT_100, AT_101], { refine: "a3" });
    expect([held.a4.status, held.a4.change]).toEqual(["held", 0]);
    expect(messagesOf(held)).toMatch(/do not bring every peak to its place/);
    const noise = dataOf([misaligned({ a3: 0, a4: 0 }, BOTH, { count: poissonCounter(3), height: 0 })]);
    expect(() => refineOffsets(noise, [AT_100])).toThrow(/no peak is found within 0.15 Å⁻¹/);
    expect(() => refineOffsets(data, [{ ...AT_100, energyRange: [8, 9] }])).toThrow(/nothing was measured/);
    expect(() => refineOffsets(data, [{ ...AT_100, expected: [2, 0, 0] }])).toThrow(/A4 offset of over 10°/);
    expect(() => refineOffsets(data.with({ fold: "mmm" }), [AT_100])).toThrow(/unfolded/);
  });

  it("reads a peak from text", () => {
    const { item } = REFINING.peak;
    expect(item.read("seen=1,0,-0.02 is=1,0,0 e=1:4")).toEqual(AT_100);
    expect(() => item.read("seen=1,0,0 e=1:4")).toThrow(/needs seen=H,K,L, is=H,K,L/);
  });
});
