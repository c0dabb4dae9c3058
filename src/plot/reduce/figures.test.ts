import { describe, expect, it } from "vitest";
import { ALONG_H, dataOf, filesOf, sum, WIDE } from "../../../test/support/multiflexx.ts";
import { mapFromQ } from "../../reduce/axes.ts";
import { DataSet } from "../../reduce/data-set.ts";
import { fitPeaks } from "../../reduce/fit.ts";
import { boundsOf } from "../../reduce/polygons.ts";
import { layOut } from "../layout/page.ts";
import { renderReport } from "../report.ts";
import { renderSvg } from "../svg.ts";
import { cutFigure } from "./cuts.ts";
import { dispersionFigure } from "./dispersion.ts";
import { MAP_STYLES, mapFigure, mapSheets } from "./maps.ts";
import { reductionReport } from "./report.ts";

const TWENTY = dataOf([5, 6, 8, 12].map((ei) => ({ ei, points: 5, countsAt: () => ei })));
const PEAKED = dataOf([{ ...WIDE, countsAt: ({ qx }) => Math.round(3 + 90 * Math.exp(-((qx - 1.3) ** 2) / 0.01)) }]);

describe("maps", () => {
  it("share one window that hides no point, and one colour scale unless asked otherwise", () => {
    const { panels, colourScale } = mapFigure(TWENTY, { limits: "full", style: "scatter" });
    for (const { x, y, marks } of panels) {
      expect([x.range, y.range]).toEqual([panels[0].x.range, panels[0].y.range]);
      expect(marks[0].x.every((at) => at > x.range[0] && at < x.range[1])).toBe(true);
      expect(marks[0].y.every((at) => at > y.range[0] && at < y.range[1])).toBe(true);
    }
    expect(colourScale.range[1]).toBeCloseTo(12 * 1.3e-6, 12);
    expect(mapFigure(TWENTY, { scale: "separate" }).panels[4].colourScale.range).toEqual([0, 5e-6]);
  });

  it("fill much of a sheet of twenty, and continue on another", () => {
    const { width, height, panels } = layOut(mapFigure(TWENTY));
    expect(sum(panels.map(({ frame }) => frame.width * frame.height)) / (width * height)).toBeGreaterThan(0.45);
    expect(Array.from(mapSheets(TWENTY, {}, 15), (sheet) => sheet.panels.length)).toEqual([15, 5]);
  });

  it.each([
    [[1, 0, 0], [0, 1, 0], "(−0.5k, k, 0) (r.l.u.)"],
    [[0, 1, 0], [1, 0, 0], "(h, −0.5h, 0) (r.l.u.)"],
  ])("draw the oblique axes %j and %j to true scale, y running as labelled", (plotX, plotY, label) => {
    const data = dataOf([{ lattice: [4, 4, 7, 90, 90, 120], v: [0, 1, 0] }], { plotX, plotY }).select([0]);
    const { y, equalScales, marks } = mapFigure(data, { style: "scatter" }).panels[0];
    const point = data.points(0)[100];
    const [alongX, alongY] = plotX[0] ? [point.h, point.k] : [point.k, point.h];
    expect([marks[0].x[100], marks[0].y[100]]).toEqual(
      [alongX + alongY / 2, (alongY * Math.sqrt(3)) / 2].map((v) => expect.closeTo(v, 9)),
    );
    expect([y.label, equalScales]).toEqual([label, true]);
    for (const { at, label } of y.ticks)
      expect(at).toBeCloseTo((Number(label.replace("−", "-")) * Math.sqrt(3)) / 2, 9);
  });

  it.each(MAP_STYLES)("render as %s, also on a logarithmic scale with no counts", (style) => {
    const data = dataOf([{ points: 3, countsAt: () => 0 }]).select([0]);
    expect(renderSvg(mapFigure(data, { style, log: true }))).toMatch(/^(?![^]*NaN)[^]*Ef = 4.5 meV/);
  });

  it("outline a patch of suspects, not each of its cells", () => {
    const data = PEAKED.select([4]).markSpurions({ kinds: ["incoherent-analyser"] });
    const { suspects, axes, columns } = data.slice(4);
    const { x, y } = mapFigure(data).panels[0].marks.at(-1);
    const sidesToTheRight = ([px, py]) =>
      x.filter(
        (_, i) =>
          i % 3 === 0 &&
          y[i] > py !== y[i + 1] > py &&
          px < x[i] + ((x[i + 1] - x[i]) * (py - y[i])) / (y[i + 1] - y[i]),
      ).length;
    const inner = [...columns.a3.keys()].filter(
      (i) => columns.a3[i] > -80 && columns.a3[i] < -20 && Math.abs(columns.a4[i] - 58) < 37,
    );
    const enclosed = inner.filter((i) => sidesToTheRight(mapFromQ(axes, [columns.qx[i], columns.qy[i]])) % 2 === 1);
    expect(enclosed.length).toBeGreaterThan(3);
    expect(enclosed).toEqual(inner.filter((i) => suspects.has(i)));
  });
});

describe("the figure of a cut", () => {
  it("shows points, fit and where the bins lie", () => {
    const set = PEAKED.select([4]).cut(...ALONG_H, { points: 11, halfWidth: [0, 0, 0.04] });
    const [plot, map] = cutFigure(set, { fits: [fitPeaks(set.cuts[0])] }).panels;
    expect(plot.x.label).toBe("(h, 0, 0) (r.l.u.)");
    expect(plot.marks).toMatchObject([{ kind: "line" }, { error: set.cuts[0].points.map(({ error }) => error) }]);
    const { x, y } = boundsOf(map.marks.at(-2).polygons);
    expect([...x, ...y]).toEqual([0.775, 1.325, -0.05, 0.05].map((edge) => expect.closeTo(edge, 9)));
  });
});

describe("the figure of a dispersion", () => {
  it("has a panel for each temperature, and a cell of its own for every bin", () => {
    const set = dataOf([WIDE, { ...WIDE, ei: 7 }, { ...WIDE, temperature: 80 }]).dispersion(...ALONG_H);
    const [cold, warm] = dispersionFigure(set).panels;
    expect([cold.title, warm.title]).toEqual(["2 K, 0 T", "80 K, 0 T"]);
    const cells = [cold, warm].map(({ marks }) => marks[0].polygons.map(String));
    expect(sum(cells.map((list) => new Set(list).size))).toBe(sum(set.cuts.map(({ points }) => points.length)));
  });

  it("copes with an energy that has one bin or none", () => {
    const set = PEAKED.dispersion([1.8, 0, 0], [2.8, 0, 0], { points: 11, halfWidth: 0.03 });
    expect(set.cuts.map(({ points }) => points.length)).toEqual(expect.arrayContaining([0, 1]));
    expect(renderSvg(dispersionFigure(set))).not.toContain("NaN");
  });
});

describe("the report", () => {
  it("holds every map and warning, and keeps a file's name as text", () => {
    const [file] = filesOf([{ points: 3 }]);
    const page = renderReport(reductionReport(DataSet.read([{ ...file, name: "<b>scan" }]).markSpurions()));
    expect(page.match(/<figure>/g)).toHaveLength(5);
    expect(page).toMatch(/Flagged/);
    expect(page).not.toContain("<b>");
  });
});
