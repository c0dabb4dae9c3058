import { beforeAll, describe, expect, it } from "vitest";
import { A_STAR, cameaData, magnonEnergy, MONITOR } from "../../test/support/camea.ts";
import { dataOf, sum, WIDE } from "../../test/support/multiflexx.ts";
import { mapFigure } from "../plot/reduce/maps.ts";
import { reductionReport } from "../plot/reduce/report.ts";
import { viewFigure, viewFigures } from "../plot/reduce/views.ts";
import { renderSvg } from "../plot/svg.ts";
import { energyMaps } from "./energy-maps.ts";
import { fitCut } from "./fit-pooled.ts";
import { VERBS } from "./options.ts";
import { pathMap } from "./path-map.ts";
import { energyCut, qCut } from "./pooled-cuts.ts";
import { viewCsv } from "./pooled-tables.ts";
import { powderAverage } from "./powder-average.ts";
import { scanSummaries } from "./scan-summary.ts";
import { isPooled, makeView } from "./view-job.ts";

let camea;
beforeAll(async () => (camea = await cameaData([{ a3Step: 1, steps: 33 }])));

const FLAT = dataOf([{ ...WIDE, countsAt: () => 3 }]);
const countsIn = ({ counts }) => sum(counts.filter((count) => !Number.isNaN(count)));
const allCounts = (data) => sum(scanSummaries(data.pixelSource.scans).map(({ counts }) => counts));

function recordsOf(view) {
  const [header, ...rows] = viewCsv(view).trim().split("\n");
  return rows.map((row) => Object.fromEntries(row.split(",").map((cell, i) => [header.split(",")[i], Number(cell)])));
}

describe("maps in windows of energy", () => {
  it("hold every count once, even with readings on the edges of the windows", () => {
    expect(sum(energyMaps(camea, { energies: { from: 1, to: 4, step: 1 } }).maps.map(countsIn))).toBe(allCounts(camea));
    const { maps, warnings } = energyMaps(FLAT, { energies: { from: 1, to: 4, step: 0.5 } });
    expect(sum(maps.map(countsIn))).toBe(allCounts(FLAT));
    expect(maps.map(({ energyRange }) => energyRange[0])).toEqual([1.5, 2, 2.5, 3, 3.5]);
    expect(warnings).toMatchObject([{ message: "left out 1 window of energy without data" }]);
  });

  it("put the magnon's ring where the model has it", () => {
    const bright = recordsOf(energyMaps(camea, { energyRange: [2.9, 3.1], binWidth: 0.02 })).filter(
      ({ intensity }) => intensity > 35 / MONITOR,
    );
    expect(bright.length).toBeGreaterThan(30);
    for (const { h, k } of bright) expect(magnonEnergy(h, k)).toBeWithin(0.3, 3);
  });

  it("have by default bins that leave no holes, and one window for each fixed energy", () => {
    for (const data of [camea, FLAT]) {
      const { maps } = energyMaps(data);
      const { intensity, xEdges } = maps[2];
      const isFilled = (bin) => intensity[bin] >= 0;
      const around = [1, -1, xEdges.length - 1, 1 - xEdges.length];
      const holes = [...intensity.keys()].filter((bin) => !isFilled(bin) && around.every((by) => isFilled(bin + by)));
      expect(holes.length).toBeLessThanOrEqual(2);
      expect(intensity.filter((value) => value >= 0).length).toBeGreaterThan(150);
    }
    expect(energyMaps(FLAT).maps.map(({ energyRange }) => sum(energyRange) / 2)).toEqual([1.5, 2, 2.5, 3, 3.5]);
  });

  it("outline suspected spurions, and cover the images of folded data", () => {
    const marked = energyMaps(FLAT.markSpurions(), { energyRange: [3.4, 3.6] });
    expect(sum(recordsOf(marked).map(({ suspects }) => suspects))).toBe(FLAT.markSpurions().slice(4).suspects.size);
    expect(viewFigure(marked).panels[0].marks.at(-1).x.length).toBeGreaterThan(11);
    const folded = FLAT.with({ fold: "-1" });
    expect(isPooled(folded, "maps", {})).toBe(true);
    expect(sum(energyMaps(folded).maps.map(countsIn))).toBe(2 * allCounts(FLAT));
  });
});

describe("a Q–E map along a path", () => {
  it("follows the magnon round a corner, and names the corners", () => {
    const path = VERBS.dispersion.path.read("0.82,0,0:<G>=1,0,0:K=1.1,0.1,0");
    const results = makeView(camea, "dispersion", { path, binWidth: 0.04, halfWidth: 0.02 });
    expect(results.view.corners[2].distance).toBeWithin(1e-4, A_STAR * (0.18 + 0.1 * Math.sqrt(3)));
    const records = recordsOf(results.view);
    const distances = new Set(records.map(({ distance }) => distance));
    expect(distances.size).toBe(10);
    for (const distance of distances) {
      const [top] = records.filter((one) => one.distance === distance).sort((a, b) => b.intensity - a.intensity);
      expect(top.e).toBeWithin(0.2, magnonEnergy(top.h, top.k));
    }
    expect(renderSvg(viewFigures(camea, results, { path })[0].figure)).toMatch(/>&#60;G&#62;<[^]*>K</);
  });
});

it("a powder average holds every count, and finds a ring at its |Q|", () => {
  const ringed = dataOf([{ ...WIDE, countsAt: ({ qx, qy }) => (Math.abs(Math.hypot(qx, qy) - 1.25) < 0.05 ? 9 : 0) }]);
  const powder = powderAverage(ringed, { binWidth: 0.1 });
  expect(countsIn(powder)).toBe(allCounts(ringed));
  expect(new Set(recordsOf(powder).flatMap(({ q, counts }) => (counts > 0 ? q : [])))).toEqual(new Set([1.25]));
  expect(viewFigure(powderAverage(ringed, { energyRange: [1, 4] })).panels[0].marks[0].kind).toBe("points");
});

describe("fits to pooled cuts", () => {
  it("find the gap, the width and the background of the model", () => {
    const fit = fitCut(energyCut(camea, [1, 0, 0], { radius: 0.03 }), { skip: [[3, 4]] });
    expect(fit.peaks[0].centre.value).toBeWithin(0.03, 2.01);
    expect(fit.peaks[0].fwhm.value).toBeWithin("10 %", 0.15 * 2.355);
    expect(fit.parameters.background.value).toBeWithin("15 %", 1 / MONITOR);
    expect([fit.isFitted[0], fit.isFitted.at(-1)]).toEqual([true, false]);
  });

  it("find both branches along Q, whichever way the cut runs", () => {
    const values = { from: [1.3, 0, 0], to: [0.7, 0, 0], energyRange: [2.9, 3.1], halfWidth: 0.02, fitAt: [0.2, 0.8] };
    const { peaks } = makeView(camea, "cut", values).fit;
    const offset = Math.sqrt(3 ** 2 - 2 ** 2) / 10 / A_STAR;
    expect(peaks[0].hkl[0]).toBeWithin(0.01, 1 + offset);
    expect(peaks[1].centre.value).toBeWithin(0.01, 1 - offset);
    expect(peaks[1].qFwhm.value).toBeWithin("0.1 %", peaks[1].fwhm.value * A_STAR);
  });
});

describe("automatic colours", () => {
  const elastic = dataOf([{ ...WIDE, ei: 4.5, countsAt: ({ ef }) => (ef === 4.5 ? 9000 : 5) }]);

  it("leave the other energies visible beside the elastic line", () => {
    const faint = elastic.points(1)[0].intensity;
    const tops = [
      mapFigure(elastic, { style: "scatter" }).colourScale,
      viewFigure(energyMaps(elastic)).colourScale,
      viewFigure(powderAverage(elastic)).panels[0].colourScale,
    ].map(({ range }) => range[1]);
    for (const top of tops) expect(top).toBeLessThan(8 * faint);
    expect(viewFigure(energyMaps(elastic), { limits: "full" }).colourScale.range[1]).toBeGreaterThan(1000 * faint);
    expect(viewFigure(energyMaps(elastic)).notes[0].text).toMatch(/exceed the colour scale/);
  });
});

it("CAMEA has a report, and what cannot be done says why", () => {
  expect(reductionReport(camea).title).toMatch(/^CAMEA: 1 scan in \d+ maps$/);
  const line = { from: [0.8, 0, 0], to: [1.2, 0, 0] };
  expect(() => makeView(camea, "cut", line)).toThrow(/needs --energy-range LOW,HIGH; the scans cover 1\.\d+ to 3/);
  expect(() => makeView(camea, "dispersion", {})).toThrow(/--from and --to, or --path/);
  expect(() => energyMaps(camea, { energyRange: [8, 9] })).toThrow(/meets no reading; the scans cover/);
  expect(() => energyMaps(camea, { binWidth: 1e-5 })).toThrow(/limit of 2,000,000 bins/);
  expect(() => pathMap(camea, [line.from, [1, 0, 1]])).toThrow(/outside the scattering plane/);
  const cut = qCut(camea, line.from, line.to, { energyRange: [2, 3] });
  expect(() => fitCut(cut, { peaks: [{ shape: "dho" }] })).toThrow(/need a cut in energy/);
  expect(() => camea.csvFiles()).toThrow(/powder pool its readings/);
});
