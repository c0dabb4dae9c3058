import { describe, expect, it } from "vitest";
import { cameaData, MONITOR, magnonEnergy } from "../../test/support/camea.ts";
import { beamtime, scratch } from "../../test/support/cli.ts";
import { ALONG_H, dataOf, filesOf, messagesOf, sum, tableOf, WIDE } from "../../test/support/multiflexx.ts";
import { pool } from "./pool.ts";
import { energyCut, qCut } from "./pooled-cuts.ts";

const CAMEA = await cameaData();
const NEAR = { radius: 0.025, energies: { from: 1.7, to: 3.7, step: 0.1 } };
const SHORT = { a3: -2, steps: 3, binnings: [3] };

/** The mean of `key` over the peak, above the made-up background of one count for each unit of amplitude. */
function centreOf(points, key) {
  const weights = points.map(({ intensity }) => intensity * MONITOR - 1);
  return sum(points.map((point, i) => point[key] * weights[i])) / sum(weights);
}

describe("pooled cuts of CAMEA", () => {
  it("find the magnon along energy and along Q", () => {
    const { points } = energyCut(CAMEA, [1, 0.15, 0], NEAR);
    expect(centreOf(points, "e")).toBeWithin(0.05, magnonEnergy(1, 0.15));
    const cut = qCut(CAMEA, [1, 0, 0], [1.3, 0, 0], { energyRange: [2.7, 2.9], points: 16, halfWidth: 0.03 });
    expect(magnonEnergy(centreOf(cut.points, "h"), 0)).toBeWithin(0.07, 2.8);
  });

  it.each([
    { turn: -30, a4: -15, a3: -1 },
    { turn: 50, a4: -15, a3: -81 },
    { turn: -30, a4: 80, a3: 59 },
  ])("put readings where the orientation matrix does, with %j", async (settings) => {
    const data = await cameaData([{ ...SHORT, ...settings, countsAt: ({ h, k }) => 1e4 * (5 + h + 2 * k) }]);
    const { readings, counts, qx, qy } = pool(data.pixelSource, { count: 1, binOf: () => 0 });
    const [h, k] = data.plane.toHkl.map(([x, y]) => (x * qx[0] + y * qy[0]) / readings[0]);
    expect(counts[0] / readings[0]).toBeWithin(0.5, 1e4 * (5 + h + 2 * k));
  });

  it("divide by monitor and amplitude, take off a background, and warn of mixed temperatures", async () => {
    const flat = (level, temperature) => ({ ...SHORT, temperature, countsAt: ({ amplitude }) => level * amplitude });
    const [data, background] = [
      await cameaData([flat(4, 2), flat(6, 50)]),
      await cameaData([{ ...flat(1, 2), turn: 5 }]),
    ];
    const options = { radius: 0.1, energies: { from: 1, to: 4, step: 3 } };
    const cut = energyCut(data, [1, 0, 0], options);
    const [own] = cut.points;
    expect(own.intensity).toBeWithin("0.001 %", 5 / MONITOR);
    expect(own.error).toBeWithin("0.001 %", own.intensity / Math.sqrt(own.counts));
    expect(messagesOf(cut)).toMatch(/^scans from 2 to 50 K are pooled/);
    const [net] = energyCut(data.subtract(background, { scale: 2 }), [1, 0, 0], options).points;
    expect(net.intensity).toBeWithin("0.001 %", 3 / MONITOR);
    expect(net.error).toBeWithin("0.001 %", Math.hypot(own.error, 2 / MONITOR / Math.sqrt(own.counts / 10)));
  });

  it("say what the scans cover if they meet nothing", () => {
    expect(() => qCut(CAMEA, ...ALONG_H, { energyRange: [5, 6] })).toThrow(/no reading.* from 1.76 to 3.68 meV/);
  });
});

describe("pooling", () => {
  const calibration = { efficiency: tableOf((channel, analyser) => 0.5 + channel / 40 + analyser / 9) };
  const data = dataOf([{ ...WIDE, countsAt: ({ channel }) => channel % 7 }], { calibration });

  it.each([false, true])("gives the cut of a MultiFLEXX slice in a window around it (masked: %s)", (mask) => {
    const marked = data.markSpurions({ mask, qTolerance: 0.3 });
    const bins = { points: 6, halfWidth: 0.3 };
    const { slice, points } = marked.cut(...ALONG_H, bins).cuts[1];
    const pooled = qCut(marked, ...ALONG_H, { ...bins, energyRange: [slice.en - 0.1, slice.en + 0.1] }).points;
    const numbersOf = (list) => list.map((p) => [p.x, p.counts, p.intensity, p.error].map((x) => x.toPrecision(6)));
    expect(numbersOf(pooled)).toEqual(numbersOf(points));
    const members = (set) => sum(set.cut(...ALONG_H, bins).cuts[1].points.map((point) => point.members.length));
    expect(members(marked) < members(data)).toBe(mask);
  });

  it("adds a reading to the bin of each image, but only once to any", () => {
    const images = [
      [1, 0, 0, 1],
      [-1, 0, 0, -1],
      [1, 0, 0, -1],
    ];
    const { readings } = pool({ ...data.pixelSource, images }, { count: 2, binOf: (qx) => (qx > 0 ? 1 : 0) });
    expect([...readings]).toEqual([61 * 150, 61 * 150]);
  });

  it("reaches the command line", () => {
    const [{ name, content }] = filesOf([{ ...WIDE, countsAt: () => 3 }]);
    const run = (line) => beamtime(["reduce", ...line.split(" "), name], scratch({ [name]: content }));
    const { points } = JSON.parse(
      run("energy-cut --at 1,0,0 --radius 0.1 --energies 3.25:3.75:0.5 --calibration none --json").stdout,
    );
    expect(points).toMatchObject([{ e: 3.5, intensity: points[0].counts / points[0].monitor }]);
    expect(run("cut --from 0.8,0,0 --to 1.2,0,0 --energy-range 1,3 --format svg --out o").stdout).toMatch(
      /^Bins of[^]* x +h[^]*Wrote o.cut/,
    );
    expect(run("energy-cut --at 1,0,0 --radius 0.1 --energies 3,4").stderr).toMatch(/FROM:TO:STEP/);
  });
});
