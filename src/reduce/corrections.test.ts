import { beforeAll, describe, expect, it } from "vitest";
import { cameaData, MONITOR } from "../../test/support/camea.ts";
import { A_STAR, ALONG_H, C_STAR, dataOf, filesOf, messagesOf, sum, WIDE } from "../../test/support/multiflexx.ts";
import { makeCell } from "../crystal/cell.ts";
import { makeCrystal } from "../crystal/crystal.ts";
import { scatteringPlane } from "../crystal/orientation.ts";
import { readOptions } from "../text/options/index.ts";
import { SPURION_KINDS } from "../triple-axis/spurions/spurion.ts";
import { cellsOf } from "./cells.ts";
import { MASKING } from "./correction-options.ts";
import { foldingOf } from "./folding.ts";
import { reduceScans } from "./job.ts";
import { pool } from "./pool.ts";
import { energyCut, qCut } from "./pooled-cuts.ts";

const EVERYTHING = { count: 1, binOf: () => 0 };
const totalOf = (data) => pool(data.pixelSource, EVERYTHING);
const around = (data, at, radius = 0.1) =>
  energyCut(data, at, { radius, energies: { from: 0, to: 5, step: 5 } }).points[0];
const distanceToA = ({ h, l }) => Math.hypot((h - 1) * A_STAR, l * C_STAR);

const FLAT = dataOf([{ ...WIDE, countsAt: () => 3 }]);
const SHORT = { a3: -4, steps: 5, binnings: [1] };
let camea;
beforeAll(async () => {
  const countsAt = ({ tube, analyser, amplitude }) => amplitude * (tube === 30 && analyser === 2 ? 1000 : 2);
  camea = await cameaData([{ ...SHORT, countsAt }], { binning: 1 });
});

describe("masks", () => {
  it("take a noisy pixel of CAMEA away, with its monitor", () => {
    const { readings, corrected, normalisation } = totalOf(
      camea.with({ masks: [{ detectors: [30], analysers: [2] }] }),
    );
    expect(readings[0]).toBe(totalOf(camea).readings[0] - SHORT.steps);
    expect((corrected[0] / normalisation[0]) * MONITOR).toBeWithin(1e-9, 2);
  });

  it("count MultiFLEXX's channels from 1, and take whole slices by their energy", () => {
    const masks = [{ detectors: [1] }, { energy: [1.9, 2.1] }, { finalEnergy: [2.4, 2.6] }];
    const masked = FLAT.with({ masks });
    expect(masked.slices.map(({ en }) => en)).toEqual([1.5, 2.5, 3]);
    const lowest = (data) => Math.min(...data.points(0).map(({ a4 }) => a4));
    expect(lowest(masked)).toBeWithin(1e-9, lowest(FLAT) + 2.5);
  });

  // prettier-ignore
  it.each([
    [{ at: [1, 0, 0], radius: 0.1 }, (point) => distanceToA(point) <= 0.1],
    [{ q: [1.2, 1.3] }, ({ h, l }) => Math.abs(Math.hypot(h * A_STAR, l * C_STAR) - 1.25) <= 0.05],
    [{ corners: [[0.9, 0, 0], [1.3, 0, 0], [0.9, 0, 0.4]] }, ({ h, l }) => h > 0.9 && l > 0 && h + l < 1.3],
  ])("take the same region %j from slices and from pooled bins, at their energies alone", (region, isInside) => {
    const masked = FLAT.with({ masks: [{ ...region, energy: [3.4, 3.6] }] });
    const outside = FLAT.points(4).filter((point) => !isInside(point));
    const lost = FLAT.slice(4).pointCount - outside.length;
    expect(lost).toBeGreaterThan(5);
    expect(masked.points(4)).toEqual(outside);
    expect(totalOf(masked).readings[0]).toBe(totalOf(FLAT).readings[0] - lost);
  });

  it("leave a region blank, and do not let its neighbours grow into it", () => {
    const masked = FLAT.select([4]).with({ masks: [{ at: [1, 0, 0], radius: 0.15 }] });
    expect(masked.pointAt(0, [1, 0, 0])).toBeUndefined();
    expect(cellsOf(masked.slice(0)).sites.every((site) => site < masked.slice(0).pointCount)).toBe(true);
    const xs = masked.cut(...ALONG_H).cuts[0].points.map(({ x }) => 0.8 + 0.5 * x);
    expect(Math.min(...xs.map((h) => Math.abs(h - 1) * A_STAR))).toBeGreaterThan(0.13);
  });

  it.each([
    [{ detectors: [0] }, /detector 0, but those of MultiFLEXX are 1 to 31/],
    [{ at: [1, 1, 0], radius: 0.1 }, /outside the scattering plane/],
    [{ at: [1, 0, 0] }, /both at and radius/],
    [{ q: [1, 2], energies: [1, 2] }, /each key of/],
    [{ q: [0, 99] }, /leave no reading/],
  ])("refuse %j", (mask, message) => expect(() => FLAT.with({ masks: [mask] })).toThrow(message));

  it("warn if they miss every energy", () => {
    expect(messagesOf(camea.with({ masks: [{ energy: [20, 30] }] }))).toMatch(/no effect.*E = 20 to 30 meV/);
  });

  it("are read from text and written back", () => {
    const { item } = MASKING.mask;
    expect(item.read("E = -1:1  at=(1, 0, 0) Radius=1/4")).toEqual({ energy: [-1, 1], at: [1, 0, 0], radius: 0.25 });
    for (const text of ["detectors=0,3-5,9 analysers=1 ef=3:4", "corners=1,0,0;1,1,0;0,1,0 q=1:2"])
      expect(item.write(item.read(text))).toBe(text);
    for (const text of ["1,0,0", "e=2:1", "e=1:2 e=3:4", "tube=3", "q=1:2 detectors=3", "detectors=5-3"])
      expect(() => item.read(text), text).toThrow();
    const { values } = readOptions(MASKING, { maskDetectors: "1-30", maskEnergy: "0,2.2\n2.4,3.2" });
    const data = reduceScans({ files: filesOf([WIDE]), problems: [] }, undefined, values);
    expect(data.slices.map(({ en, pointCount }) => [en, pointCount])).toEqual([[3.5, WIDE.points]]);
  });
});

describe("folding", () => {
  const CUBIC = [4, 4, 4, 90, 90, 90];
  const HEXAGONAL = [6, 6, 11, 90, 90, 120];
  // prettier-ignore
  const PLANES = { hk0: [[1, 0, 0], [0, 1, 0]], h0l: [[1, 0, 0], [0, 0, 1]], hhl: [[1, 1, 0], [0, 0, 1]], "111": [[1, -1, 0], [0, 1, -1]] };
  const planeOf = (cell, name) => scatteringPlane(makeCell(cell), ...PLANES[name]);

  it.each([
    ["m-3m", CUBIC, "hk0", 8],
    ["Fd-3m", CUBIC, "hhl", 4],
    ["M -3 M", CUBIC, "111", 12],
    ["m-3", CUBIC, "hk0", 4],
    ["P63cm", HEXAGONAL, "hk0", 12],
    ["6/m", HEXAGONAL, "hk0", 6],
    ["-3m1", HEXAGONAL, "h0l", 2],
    ["-31m", HEXAGONAL, "h0l", 4],
    ["2/m", [4, 5, 6, 90, 100, 90], "h0l", 2],
    ["2/m", [4, 5, 6, 90, 90, 100], "h0l", 4],
  ])("by %s of %j in the plane %s has %i images", (symmetry, cell, plane, count) => {
    const { images, warnings } = foldingOf(symmetry, planeOf(cell, plane));
    expect([images.length, warnings]).toEqual([count, []]);
    for (const [xx, xy, yx, yy] of images) expect(Math.abs(xx * yy - xy * yx)).toBeWithin(1e-9, 1);
  });

  it("takes a crystal, and refuses what the cell cannot have", () => {
    const crystal = makeCrystal({
      cell: makeCell([5, 5, 9, 90, 90, 120]),
      spaceGroup: "P63",
      atoms: [{ element: "Mn", position: [0, 0, 0] }],
    });
    const folded = camea.with({ fold: crystal });
    expect(folded.pixelSource.images).toHaveLength(6);
    expect(messagesOf(folded)).toMatch(/are their axes the same/);
    expect(() => camea.with({ fold: "4/mmm" })).toThrow(/does not have that symmetry/);
    expect(() => camea.with({ fold: "-3m" })).toThrow(/-3m1 or -31m/);
    expect(() => camea.with({ fold: "hexagonal" })).toThrow(/none of the Laue classes/);
  });

  it("brings readings to places never measured, and counts none twice in a bin", () => {
    const folded = camea.with({ fold: "6/mmm" });
    expect(() => around(camea, [-1, 1, 0])).toThrow(/meets no reading/);
    // The disc lies on a mirror line, so each of its readings has two images in it.
    const [measured, image] = [around(camea, [1, 0, 0]), around(folded, [-1, 1, 0])];
    expect([image.counts, image.error]).toEqual([measured.counts, measured.error]);
    const sides = [around(camea, [0.985, 0.03, 0], 0.025), around(camea, [1.015, -0.03, 0], 0.025)];
    expect(around(folded, [0.985, 0.03, 0], 0.025).counts).toBe(sum(sides.map(({ counts }) => counts)));
  });

  it("warns of a cut whose halves are copies, and refuses MultiFLEXX's slices", () => {
    const folded = FLAT.with({ fold: "mmm" });
    const warningsFrom = (l) => messagesOf(qCut(folded, [1, 0, l], [1, 0, 0.3], { energyRange: [1, 4], points: 6 }));
    expect(warningsFrom(-0.3)).toMatch(/into 2 bins.*factor of 1.4/);
    expect(warningsFrom(0.05)).toBe("");
    expect(() => folded.cut(...ALONG_H)).toThrow(/folded data/);
    expect(String(folded)).toMatch(/Folded by mmm, which makes 4 places/);
  });
});

describe("a pooled background", () => {
  const byMotors = ({ step, tube, amplitude }) => amplitude * (1 + 10 * step + (tube % 7));

  it("follows the orientation and offsets of the scan that it belongs to, and is masked alike", async () => {
    const [first, second] = [
      { ...SHORT, countsAt: byMotors },
      { ...SHORT, ei: 7.2, countsAt: byMotors },
    ];
    const masks = [{ detectors: [50, 51, 52] }, { at: [1, 0, 0], radius: 0.04 }];
    const data = await cameaData([first, { ...second, turn: -32 }], { binning: 1, a3Offset: [1, -1.5], masks });
    const can = await cameaData(
      [
        { ...second, turn: 40 },
        { ...first, turn: 70 },
      ],
      { binning: 1 },
    );
    const net = around(data.subtract(can), [1, 0, 0]);
    expect(net.intensity * MONITOR).toBeWithin(1e-9, 0);
    expect(net.error).toBeWithin("0.001 %", Math.SQRT2 * around(data, [1, 0, 0]).error);
    expect(
      messagesOf(energyCut(data.subtract(camea), [1, 0, 0], { radius: 0.1, energies: { from: 1, to: 4, step: 3 } })),
    ).toMatch(/no background has the Ei of 1 scan/);
  });

  it("reaches over coarse steps, with each of its readings once in a bin's error", () => {
    const can = dataOf([{ ei: 6, a3: -80, a3Step: 40, points: 4, countsAt: () => 1 }], {}, 9);
    const reaching = FLAT.subtract(can, { a3Reach: 20 });
    const grid = { count: 1600, binOf: (qx, qy) => 40 * Math.floor(5 * qy + 20) + Math.floor(5 * qx + 20) };
    const lacking = (data) => {
      const { readings, background } = pool(data.pixelSource, grid);
      return readings.filter((count, bin) => count > 0 && background.pooled.readings[bin] === 0).length;
    };
    expect(lacking(FLAT.subtract(can))).toBeGreaterThan(10);
    expect(lacking(reaching)).toBe(0);
    expect(totalOf(reaching).background.pooled.counts).toEqual(totalOf(can).counts);
  });
});

describe("spurions among pooled readings", () => {
  it.each([{}, { kinds: SPURION_KINDS, eTolerance: 2.2 }, { inelastic: true }])(
    "are the finder's, for %j",
    (options) => {
      const marked = FLAT.markSpurions(options);
      const flagged = sum(marked.slices.map(({ suspects }) => suspects.size));
      const all = totalOf(FLAT).readings[0];
      expect(flagged).toBeGreaterThan(20);
      expect(totalOf(marked)).toMatchObject({ suspects: Float64Array.of(flagged), readings: Float64Array.of(all) });
      const masked = totalOf(FLAT.markSpurions({ ...options, mask: true }));
      expect([masked.suspects[0], masked.readings[0]]).toEqual([flagged, all - flagged]);
    },
  );

  it("refuse an unknown kind for CAMEA too", () => {
    expect(() => camea.markSpurions({ kinds: ["ghost"] })).toThrow(/no kind of spurion/);
  });
});
