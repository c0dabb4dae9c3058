import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { HAS_SHARED, SHARED } from "../../test/support/cli.ts";
import { sum } from "../../test/support/multiflexx.ts";
import { loadScans } from "../node/scans.ts";
import { fitPeaks } from "./fit.ts";

const FOLDER = join(SHARED, "data", "multiflexx", "mnf2");

/**
 * Linear spin-wave theory for MnF2 along (1, 0, l), in meV, with S = 5/2, J₂ = 0.152 to the eight opposite spins,
 * J₁ = 0.028 along c and a gap of 1.06.
 */
function magnonEnergy(l) {
  const exchange = 2 * 2.5 * 8 * 0.152;
  const diagonal = Math.hypot(exchange, 1.06) + 8 * 2.5 * 0.028 * Math.sin(Math.PI * l) ** 2;
  return Math.sqrt(diagonal ** 2 - (exchange * Math.cos(Math.PI * l)) ** 2);
}

describe.skipIf(!HAS_SHARED)("the measured MnF2 scans", () => {
  let data;
  beforeAll(async () => {
    data = (await loadScans(FOLDER)).markSpurions({ mask: true });
  });

  it("overlap so as to give the scale that the areas of their magnon ask for", async () => {
    const common = await loadScans(FOLDER, { commonScale: true });
    const total = (set, slice) => sum(set.points(slice).map(({ corrected }) => corrected));
    // At equal energy transfer the magnon's area grows by 1.50, 1.22, 1.11 and 1.07 from each Ef to the next.
    const areas = [1, 1.5, 1.83, 2.03, 2.17];
    areas.forEach((area, i) => expect(total(data, 14 - i) / total(common, 14 - i)).toBeWithin("10 %", area));
  });

  it("have three damaged readings, whose repair changes two slices", async () => {
    expect(data.warnings.map(({ file, message }) => `${file.slice(-6)} ${message.slice(0, 8)}`)).toEqual([
      "058777 point 52",
      "058778 point 53",
      "058778 point 54",
    ]);
    const mended = await loadScans(FOLDER, { repair: true });
    const changes = data.slices.map(
      ({ index, columns }) => sum(mended.slice(index).columns.counts) - sum(columns.counts),
    );
    expect(changes).toEqual([...Array(15).fill(0), -318, 0, 0, 0, 30000]);
  });

  it.each([3, 4, 8, 9, 10, 11, 15, 16])("show the magnon of slice %i within 0.15 meV of spin-wave theory", (index) => {
    const [cut] = data.select([index]).cut([1, 0, -0.4], [1, 0, 0.4], { points: 81, halfWidth: 0.03 }).cuts;
    const [below, above] = fitPeaks(cut, { peaks: 2 }).peaks.map(({ hkl }) => hkl[2]);
    expect(Math.abs(below + above)).toBeLessThan(0.04);
    expect(Math.abs(magnonEnergy((above - below) / 2) - cut.slice.en)).toBeLessThan(0.15);
  });

  it("give the peaks of slice 7 with automatic bins, and doubts with eleven", () => {
    const unmasked = data.select([7]).markSpurions({ mask: false });
    const fitWith = (points) => fitPeaks(unmasked.cut([1, 0, -0.3], [1, 0, 0.3], { points }).cuts[0], { peaks: 2 });
    const [below, above] = fitWith("auto").peaks.map(({ hkl }) => hkl[2]);
    expect(below).toBeWithin(0.002, -0.101);
    expect(above).toBeWithin(0.002, 0.085);
    expect(fitWith(11).doubts.join()).toMatch(/(too coarse|too narrow).*the fit is poor/);
  });

  it("have their brightest false peaks flagged, but not the magnon, and under 1 % of their points", () => {
    const points = data.slices.flatMap(({ index }) => data.points(index));
    const flaggedShare = (some) => some.filter(({ spurions }) => spurions.length > 0).length / some.length;
    const bright = points.filter(({ intensity }) => intensity > 1e-4).sort((a, b) => b.intensity - a.intensity);
    // The accidental Bragg peaks all lie above the h axis.
    const magnon = bright.filter(({ h, l }) => Math.abs(h - 1) < 0.4 && l < 0);
    expect(flaggedShare(points)).toBeLessThan(0.01);
    expect(flaggedShare(bright.slice(0, 15))).toBe(1);
    expect(flaggedShare(bright.slice(0, 45))).toBeGreaterThan(0.9);
    expect(magnon.length).toBeGreaterThan(2000);
    expect(flaggedShare(magnon)).toBeLessThan(0.005);
  });
});
