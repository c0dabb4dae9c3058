import { describe, expect, it } from "vitest";
import { combineCurves, subtractBackground } from "./combine.ts";
import { curvesOf } from "./scan-curves.ts";
import { readScanData } from "./scan-data.ts";

/** A SPICE energy scan of four points, 1 meV apart. */
function curve(name, { from = 1, h = 1, ef = 14.7, temperature = 5, counts = 16, monitor = 100 } = {}) {
  const rows = [0, 1, 2, 3].map((i) => `${i + 1} ${h} 0 0 ${from + i} ${ef} ${counts} ${monitor} 10 ${temperature}`);
  const header = ["# scan = 1", "# def_x = e", "# col_headers = ", "# Pt. h k l e ef detector monitor time tsample"];
  const content = new TextEncoder().encode([...header, ...rows, ""].join("\n"));
  return curvesOf(readScanData({ name, content }), { to: 100 })[0];
}

describe("the curves of scans", () => {
  it("adds near points at their monitor-weighted mean", () => {
    const [{ points }] = combineCurves([curve("a"), curve("b", { from: 4.2, counts: 48, monitor: 300 })]);
    expect(points).toHaveLength(7);
    expect(points[3]).toMatchObject({ x: expect.closeTo(4.15), counts: 64, monitor: 400, intensity: 16, error: 2 });
    expect(points[3]).toMatchObject({ hkl: [1, 0, 0], fixedEnergy: 14.7, temperature: 5 });
  });

  it.each([
    [{ h: 1.1 }, /h is 1.1 against 1/],
    [{ ef: 13.5 }, /fixed energy is 13.5 meV/],
    [{ temperature: 80, from: 9 }, /T is 80 K against 5 K/],
  ])("does not combine %o silently", (change, cause) => {
    const curves = [curve("a"), curve("b", change)];
    expect(() => combineCurves(curves)).toThrow(cause);
    expect(combineCurves(curves, { force: true })[0].warnings.at(-1).message).toMatch(cause);
  });

  it("subtracts a background, and names the points that have none", () => {
    const { points, warnings } = subtractBackground(curve("a"), curve("b", { from: 2, counts: 9 }));
    expect(points.map(({ x, intensity, error }) => [x, intensity, error])).toEqual([2, 3, 4].map((x) => [x, 7, 5]));
    expect(warnings.at(-1).message).toMatch(/1 point left out/);
  });
});
