import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyFigure, figureOf, panelOf, sequence } from "../../../test/support/figures.ts";
import { toPage } from "../scale.ts";
import { BLANK, contains, flatten, overlap } from "../scene.ts";
import { sceneToSvg } from "../svg.ts";
import { LEVELS, THEMES } from "../theme.ts";
import { layOut } from "./page.ts";
import { textWidth } from "./text.ts";

const texts = (scene) => flatten(scene.items).filter(({ kind }) => kind === "text");
const find = (scene, content) => texts(scene).filter(({ text }) => text === content);
const data = (scene) => scene.items.find(({ kind }) => kind === "clipped").items;
const diagonal = { kind: "line", x: [0, 1], y: [0, 1] };
const logY = { y: { label: "y", log: true } };

function boxOf(item) {
  const width = textWidth(item.text, item);
  const start = width * { start: 0, middle: 0.5, end: 1 }[item.anchor ?? "start"];
  const height = 0.75 * item.size;
  if (item.vertical) return { x: item.x - height, y: item.y - width + start, width: height, height: width };
  return { x: item.x - start, y: item.y - height, width, height };
}

function expectLegible(scene) {
  const boxes = texts(scene).map((item) => ({ ...boxOf(item), text: item.text }));
  const page = { x: 0, y: 0, width: scene.width, height: scene.height };
  expect(boxes.filter((b) => !contains(page, b.x, b.y) || !contains(page, b.x + b.width, b.y + b.height))).toEqual([]);
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
}

describe("axes", () => {
  it("make room for error bars, which end at y ± error", () => {
    const scene = layOut(figureOf([{ kind: "points", x: [1, 2], y: [10, 20], error: [5, 15] }]));
    const { x, y } = scene.panels[0];
    expect(y.range).toEqual([3.5, 36.5]);
    expect(data(scene)[0].paths).toContainEqual([toPage(x)(2), toPage(y)(5), toPage(x)(2), toPage(y)(35)]);
  });

  it.each([
    [undefined, undefined],
    [[0, 5], undefined],
    [
      [0, 5],
      [1, 0],
    ],
  ])("have equal scales with ranges %j and %j", (xRange, yRange) => {
    const axes = { x: { label: "", range: xRange }, y: { label: "", range: yRange }, equalScales: true };
    const { x, y } = layOut(figureOf([diagonal], axes)).panels[0];
    const unit = (scale) => Math.abs(toPage(scale)(1) - toPage(scale)(0));
    expect(unit(x)).toBeCloseTo(unit(y), 9);
    expect(x.range).toEqual(xRange ?? x.range);
  });

  it("break a curve at values that a logarithmic axis cannot show, and say so", () => {
    const line = (y) => layOut(figureOf([{ kind: "line", x: [1, 2, 3, 4, 5], y }], logY));
    const isNoted = (scene) => texts(scene).some(({ text }) => text.includes("zero or less"));
    expect(data(line([1, 2, 0, 3, 4]))[0].paths).toHaveLength(2);
    expect([line([1, 2, 0, 3, 4]), line([1, 2, 5, 3, 4])].map(isNoted)).toEqual([true, false]);
  });

  it("run an error bar that crosses zero off the foot of a logarithmic axis", () => {
    const scene = layOut(figureOf([{ kind: "points", x: [1, 2], y: [1, 10], error: [2, 1] }], logY));
    expect(data(scene)[0].paths[0][1]).toBeGreaterThan(scene.panels[0].y.page[0]);
  });

  it("keep the slope of a line that a zoom has made very long", () => {
    const axis = { label: "", range: [0.5, 0.5 + 1e-7] };
    const scene = layOut(figureOf([diagonal], { x: axis, y: axis }));
    const [x0, y0, x1, y1] = data(scene)[0].paths[0];
    const { width, height } = scene.panels[0].frame;
    expect(x1 - x0).toBeLessThan(2 * width);
    expect((y0 - y1) / (x1 - x0)).toBeCloseTo(height / width, 5);
  });
});

describe("colours", () => {
  const heatmap = (values, xEdges = [0, 1, 2]) => ({ kind: "heatmap", xEdges, yEdges: [0, 1, 2], values });
  function levelAt(scene, x, y) {
    const [{ box, columns, rows, pixels }] = data(scene);
    const column = Math.floor(((toPage(scene.panels[0].x)(x) - box.x) / box.width) * columns);
    return pixels[Math.floor(((toPage(scene.panels[0].y)(y) - box.y) / box.height) * rows) * columns + column];
  }
  const corners = (scene) => [0.5, 1.5].flatMap((y) => [0.5, 1.5].map((x) => levelAt(scene, x, y)));

  it("put each bin in its place, whichever way the axes run", () => {
    const marks = [heatmap([0, 1, 2, NaN])];
    const backwards = { label: "", range: [2, 0] };
    expect(corners(layOut(figureOf(marks)))).toEqual([0, 127, LEVELS - 1, BLANK]);
    expect(corners(layOut(figureOf(marks, { x: backwards, y: backwards })))).toEqual([0, 127, LEVELS - 1, BLANK]);
  });

  it("keep the edges of uneven bins", () => {
    const scene = layOut(figureOf([heatmap([0, 1, 0, 1], [0, 1, 10])]));
    expect([0.99, 1.01].map((x) => levelAt(scene, x, 0.5))).toEqual([0, LEVELS - 1]);
  });

  it("stay small images when the frame cuts through their bins", () => {
    const marks = [
      heatmap(
        sequence(200, (i) => i % 2),
        sequence(101, (i) => i),
      ),
    ];
    const scene = layOut(figureOf(marks, { x: { label: "", range: [10.3, 90.6] } }));
    expect(data(scene)[0].columns).toBeLessThan(500);
    expect([10.4, 10.9, 11.1, 89.9, 90.5].map((x) => levelAt(scene, x, 0.5))).toEqual([
      0,
      0,
      LEVELS - 1,
      LEVELS - 1,
      0,
    ]);
  });

  it("show zero as the lowest colour of a logarithmic scale, not as a gap", () => {
    const scene = layOut(figureOf([heatmap([0, 1, 10, 100])], { colourScale: { label: "", log: true } }));
    expect(corners(scene)).toEqual([0, 0, 127, LEVELS - 1]);
  });

  it("centre a diverging scale on zero", () => {
    const scene = layOut(figureOf([heatmap([0, -1, 0, 4])], { colourScale: { label: "", map: "diverging" } }));
    expect(levelAt(scene, 0.5, 0.5)).toBe(127);
  });

  it("span all panels when the scale is shared", () => {
    const panels = [panelOf([heatmap([0, 0, 0, 1])]), panelOf([heatmap([0, 0, 0, 2])])];
    const scene = layOut({ panels, colourScale: { label: "Counts" } });
    expect(levelAt(scene, 1.5, 1.5)).toBe(127);
    expect(find(scene, "Counts")).toHaveLength(1);
  });

  it("gather thousands of cells into one shape for each colour", () => {
    const polygons = sequence(3000, (i) => [i, 0, i + 1, 0, i, 1]);
    const shapes = data(layOut(figureOf([{ kind: "cells", polygons, values: sequence(3000, (i) => i) }])));
    expect(shapes).toHaveLength(LEVELS);
    expect(shapes.flatMap(({ paths }) => paths)).toHaveLength(3000);
  });

  it("follow the theme", () => {
    const stroke = (colour, theme) => data(layOut(figureOf([{ ...diagonal, colour }]), { theme }))[0].stroke;
    expect(stroke(1, "dark")).toBe(THEMES.dark.palette[1]);
    expect(stroke("#c0392b", "grey")).toMatch(/^#(..)\1\1$/);
    expect(stroke("#000", "dark")).toBe("#e6e6e6");
  });
});

describe("legends", () => {
  it("take a corner that the data leaves free", () => {
    const scene = layOut(figureOf([{ ...diagonal, legend: "rising" }]));
    const [{ x, y }] = find(scene, "rising");
    const { frame } = scene.panels[0];
    expect(contains({ ...frame, width: frame.width / 3, height: frame.height / 3 }, x, y)).toBe(true);
  });

  it("go below a panel that is full", () => {
    const scene = layOut(figureOf([{ kind: "heatmap", xEdges: [0, 1], yEdges: [0, 1], values: [1], legend: "map" }]));
    expect(find(scene, "map")[0].y).toBeGreaterThan(scene.panels[0].y.page[0]);
  });

  it("are drawn once only if they are alike in every panel", () => {
    const sheet = (colours) =>
      layOut({ panels: colours.map((colour) => panelOf([{ ...diagonal, colour, legend: "fit" }])) });
    expect([sheet([0, 0]), sheet([0, 1])].map((scene) => find(scene, "fit").length)).toEqual([1, 2]);
  });
});

describe("a page", () => {
  it("leaves out the last labels where they cannot all fit", () => {
    const labels = sequence(300, (i) => ({ x: Math.sin(i), y: Math.cos(1.7 * i), text: `(${i} 0 0)` }));
    const scene = layOut(figureOf([{ kind: "labels", labels }]));
    const shown = labels.filter(({ text }) => find(scene, text).length > 0);
    expect(shown.slice(0, 10)).toEqual(labels.slice(0, 10));
    expect(shown.length).toBeLessThan(300);
    expectLegible(scene);
  });

  it("keeps all text of twenty panels apart and on the sheet", () => {
    const panels = sequence(20, (i) =>
      panelOf([{ kind: "line", x: [0, 7 ** (i - 8)], y: [-(5 ** (9 - i)), 0], legend: `scan ${i}` }], {
        title: "A title that is a good deal wider than its panel",
        colourScale: i % 3 === 0 ? { label: "Intensity (n/s)", range: [0, 10 ** i] } : undefined,
      }),
    );
    const notes = [{ text: "The limit of A4 is exceeded. ".repeat(30), warning: true }];
    const scene = layOut({ title: "Sheet", subtitle: "of twenty", panels, notes, colourScale: { label: "Counts" } });
    expectLegible(scene);
    expect(texts(scene).at(-1).colour).toBe(THEMES.light.warning);
  });

  it("says when a panel has no data", () => {
    expect([[], [diagonal]].map((marks) => find(layOut(figureOf(marks)), "No data").length)).toEqual([1, 0]);
  });

  it("refuses arrays that do not match, and colours that are none", () => {
    expect(() => layOut(figureOf([{ kind: "points", x: [1, 2], y: [1, 2], error: [1] }]))).toThrow(
      "panel 1, mark 1 (points): error has length 1, not 2",
    );
    expect(() => layOut(figureOf([{ ...diagonal, colour: '"><script>' }]))).toThrow("neither a colour");
  });

  it("has only finite numbers on it, whatever the data", () => {
    fc.assert(
      fc.property(anyFigure, (figure) => {
        expect(sceneToSvg(layOut(figure)).replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
