import { describe, expect, it } from "vitest";
import { panelOf } from "../../test/support/figures.ts";
import { layOut } from "./layout/page.ts";
import { hitTest, pannedRange, zoomedRange } from "./pointer.ts";
import { toPage } from "./scale.ts";

describe("the pointer", () => {
  const points = { kind: "points", x: [1, 1.001, 2], y: [10, 10, 1000], tips: ["first", "second", "far"] };
  const scene = layOut({ panels: [panelOf([]), panelOf([points], { y: { label: "", log: true } })] });
  const at = (x, y) => hitTest(scene, toPage(scene.panels[1].x)(x), toPage(scene.panels[1].y)(y));

  it("finds the panel, the data coordinates and the tips, nearest first", () => {
    expect(at(1.002, 10)).toEqual({
      panel: 1,
      x: expect.closeTo(1.002, 9),
      y: expect.closeTo(10, 9),
      tips: ["second", "first"],
    });
    expect(at(1.5, 100).tips).toEqual([]);
    expect(hitTest(scene, 0, 0)).toBeUndefined();
  });

  it("drags and zooms", () => {
    expect(pannedRange({ range: [0, 10], page: [0, 100], log: false }, 20)).toEqual([-2, 8]);
    expect(zoomedRange({ range: [1, 1e4], page: [100, 0], log: true }, 50, 2)).toEqual([
      expect.closeTo(10),
      expect.closeTo(1000),
    ]);
  });
});
