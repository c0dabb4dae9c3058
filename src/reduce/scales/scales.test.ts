import { describe, expect, it } from "vitest";
import { cameaData, cameaFile, MONITOR } from "../../../test/support/camea.ts";
import { dataOf, filesOf, messagesOf, WIDE } from "../../../test/support/multiflexx.ts";
import { mapFigure } from "../../plot/reduce/maps.ts";
import { pooledCutFigure } from "../../plot/reduce/pooled-cuts.ts";
import { reduceScans } from "../job.ts";
import { energyCut } from "../pooled-cuts.ts";
import { pooledCutTable, viewCsv } from "../pooled-tables.ts";

const gaussian = (x, sigma) => Math.exp(-0.5 * (x / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI));
/** How much each of MultiFLEXX's analysers accepts, in these made-up scans. */
const ACCEPTANCE = [1, 1.5, 1.9, 2.1, 2.4];
const EF_FACTORS = [1, 1.16, 1.23, 1.3, 1.27];

describe("a common scale", () => {
  // The ridge gets wider with Ef but keeps its area, and each analyser has a background of its own.
  const ridge = ({ qx, qy, analyser }) =>
    Math.round(
      20 + 30 * analyser + 100 * ACCEPTANCE[analyser] * gaussian(qx - 1.15, 0.05 + 0.005 * analyser) * (qy ** 2 < 0.09),
    );
  const scans = [6, 6.5].map((ei) => ({ ...WIDE, ei, countsAt: ridge }));

  it("follows from where two final energies overlap, and holds for a background", () => {
    const [plain, common] = [dataOf(scans), dataOf(scans, { commonScale: true })];
    ACCEPTANCE.forEach((acceptance, analyser) => {
      const factor = common.points(4 - analyser)[0].intensity / plain.points(4 - analyser)[0].intensity;
      expect(factor).toBeWithin("10 %", 1 / (acceptance * EF_FACTORS[analyser]));
    });
    expect(messagesOf(common)).toMatch(/multiplies Ef = 2.5, 3, 3.5, 4, 4.5 meV by 1, 0.5/);
    expect(common.subtract(plain).points(0)[0].intensity).toBeCloseTo(0, 15);
    expect(() => common.add(plain)).toThrow(/different scales/);
  });

  it("is refused without an overlap", () => {
    expect(() => dataOf([{ points: 2 }], { commonScale: true })).toThrow(/two Ei that differ/);
  });

  it("makes a flat spectrum flat on CAMEA, whose amplitudes are heights", async () => {
    const widthOf = (analyser) => 0.06 + 0.01 * analyser;
    const file = await cameaFile({
      steps: 2,
      binnings: [1],
      countsAt: ({ amplitude, analyser }) => 1000 * amplitude * widthOf(analyser),
      change: (sets) => (sets["CAMEA/calib1/width"] = Float32Array.from({ length: 832 }, (_, i) => widthOf(i % 8))),
    });
    async function spectrum(commonScale) {
      const data = await cameaData([file], { binning: 1, commonScale });
      const { points } = energyCut(data, [0, 0, 0], { radius: 9, energies: { from: 1.7, to: 3.7, step: 0.25 } });
      return points.map(({ intensity }) => intensity * MONITOR);
    }
    expect(await spectrum(false)).toEqual(
      [130, 120, 110, 100, 90, 80, 70, 60].map((value) => expect.closeTo(value, 3)),
    );
    expect(await spectrum(true)).toEqual(Array(8).fill(expect.closeTo(100, 3)));
  });
});

describe("absolute units", () => {
  // 10 g of vanadium and 2 g of MnF2, in moles; the sample scatters 7 mbarn/sr/meV for each formula unit.
  const [VANADIUM, SAMPLE, SIGNAL] = [10 / 50.9415, 2 / 92.935, 7];
  const AMOUNTS = { vanadiumMass: 10, sampleMass: 2, formula: "MnF2" };
  const elastic = (e, sigma) => VANADIUM * (5080 / (4 * Math.PI)) * gaussian(e, sigma);
  const energies = (from, count) => Array.from({ length: count }, (_, i) => from + 0.1 * i);
  const vanadiumAt = (eis) =>
    filesOf(
      eis.map((ei) => ({
        ei,
        points: 1,
        monitor: 1e4,
        countsAt: ({ ef, analyser }) => Math.round(50 + 100 * ACCEPTANCE[analyser] * elastic(ei - ef, 0.08)),
      })),
      100,
    );
  const sample = { points: 2, countsAt: ({ analyser }) => Math.round(1e4 * ACCEPTANCE[analyser] * SAMPLE * SIGNAL) };

  it("give back the sample's cross section at every final energy, and name their unit", () => {
    const data = dataOf([sample], { absolute: { ...AMOUNTS, vanadium: vanadiumAt(energies(1.9, 33)) } });
    for (const slice of [0, 1, 2, 3, 4]) expect(data.points(slice)[0].intensity).toBeWithin("0.2 %", SIGNAL);
    expect(mapFigure(data).colourScale.label).toBe("Intensity (mbarn/sr/meV/f.u.)");
    expect(data.intensityUnit).toBe("mbarn/sr/meV/f.u.");
    expect([...data.csvFiles()][1].content).toMatch(/error,unit\r?\n.*,mbarn/);
  });

  it("are the same from one MultiFLEXX scan that steps Ei and not A3", () => {
    const vanadium = vanadiumAt(energies(2, 11));
    const texts = vanadium.map(({ content }) => content.split(/(?<=DATA_:.*\n.*\n)/));
    const rows = texts.map(([, row]) => row.replace(/(?<=endflat\n)[^]*/, ""));
    const joined = [{ name: "000200", content: texts[0][0].replace(/A3(?=\s*=\s*1\.0)/g, "EI") + rows.join("") }];
    const data = dataOf([sample], { absolute: { ...AMOUNTS, vanadium: joined } });
    expect(data.points(0)[0].intensity).toBeWithin("0.2 %", SIGNAL);
  });

  it("leave out the final energies that the vanadium misses, and need all their options", () => {
    const data = dataOf([sample], { absolute: { ...AMOUNTS, vanadium: vanadiumAt(energies(2, 11)) } });
    expect(data.slices.map(({ ef }) => ef)).toEqual([2.5]);
    expect(messagesOf(data)).toMatch(/Ef = 3, 3.5, 4, 4.5 meV are left out/);
    expect(() => dataOf([sample], { absolute: { ...AMOUNTS, vanadium: vanadiumAt([3]) } })).toThrow(/no elastic line/);
    const scans = { files: filesOf([sample]), problems: [] };
    expect(() => reduceScans(scans, undefined, { sampleMass: 2 })).toThrow(/needs --vanadium/);
    expect(() => reduceScans(scans, undefined, { sampleMass: 2 }, undefined, scans)).toThrow(/--sample-formula/);
  });

  it("come from one CAMEA scan that steps Ei", async () => {
    const eis = energies(2.7, 11);
    const vanadium = await cameaFile({
      steps: eis.length,
      binnings: [1],
      countsAt: ({ amplitude, ef, step }) => 10 * amplitude * elastic(eis[step] - ef, 0.07),
      change: (sets) => (sets["CAMEA/monochromator/energy"] = Float32Array.from(eis)),
    });
    const scan = { steps: 2, binnings: [1], countsAt: ({ amplitude }) => 1000 * amplitude * SAMPLE * SIGNAL };
    const data = await cameaData([scan], { binning: 1, absolute: { ...AMOUNTS, vanadium: [vanadium] } });
    const cut = energyCut(data, [0, 0, 0], { radius: 9, energies: { from: 3.5, to: 3.7, step: 0.2 } });
    const { points } = cut;
    expect(points[0].intensity).toBeWithin("0.2 %", 100 * SIGNAL);
    expect(viewCsv(cut)).toMatch(/error,unit\r?\n.*,mbarn/);
    expect(pooledCutTable(cut).header).toContain("Intensity (mbarn/sr/meV/f.u.)");
    expect(pooledCutFigure(cut, {}).panels[0].y.label).toBe("Intensity (mbarn/sr/meV/f.u.)");
  });
});
