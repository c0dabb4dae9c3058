import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { makeCell } from "../../crystal/cell.ts";
import { frameFromHkl, planeFromHkl, scatteringPlane } from "../../crystal/orientation.ts";
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import { closeTriangle, energiesAt } from "../kinematics.ts";
import { spurionFinder } from "./finder.ts";
import { latticeSearch } from "./lattice-search.ts";
import { ALUMINIUM, COPPER } from "./powders.ts";

const cubic = scatteringPlane(makeCell([4.1396, 4.1396, 4.1396, 90, 90, 90]), [1, 1, 0], [0, 0, 1]);
const telluride = scatteringPlane(makeCell([4.128474, 4.128474, 6.651507, 90, 90, 120]), [1, 0, 0], [0, 0, -1]);

function setting(q, e, sense = -1, fixed = 14.7) {
  const { ei, ef } = energiesAt("ef", fixed, e);
  return closeTriangle(q, wavenumberFromEnergy(ei), wavenumberFromEnergy(ef), sense)!;
}
const holding = (fields) => expect.arrayContaining([expect.objectContaining(fields)]);

describe("higher orders", () => {
  const find = spurionFinder({ plane: telluride });
  const q = planeFromHkl(telluride, [1.5, 0, 1.5]);
  const culprit = { kind: "higher-order", n: 1, m: 2, hkl: [0, 0, 2] };

  it("explains the peak that HB-3 measured in MnTe at 44.4 meV", () => {
    const numbers = { elastic: true, miss: expect.closeTo(0.0155, 3), energy: expect.closeTo(0.3, 6) };
    expect(find(setting(q, 44.4, 1))).toEqual(holding({ ...culprit, ...numbers }));
  });

  it("misses it with the mirrored triangle", () => expect(find(setting(q, 44.4, -1))).not.toEqual(holding(culprit)));

  it("skips absent reflections, and inelastic matches on request", () => {
    const second = { n: 2, m: 2, hkl: [3, 0, 3], elastic: false };
    expect(find(setting(q, 40, 1))).toEqual(holding(second));
    for (const search of [{ f2Of: ([h]) => (h === 3 ? 0 : 1) }, { elasticOnly: true }])
      expect(spurionFinder({ plane: telluride, ...search })(setting(q, 40, 1))).not.toEqual(holding(second));
  });
});

describe("accidental Bragg scattering", () => {
  const find = spurionFinder({ plane: cubic, tolerances: { q: 0.001 } });
  it.each([
    ["incoherent-analyser", [0.9319, 0.9319, -0.2593]],
    ["incoherent-monochromator", [1.0788, 1.0788, -0.2532]],
  ])("finds %s of (1,1,0) at 5 meV", (kind, hkl) => {
    expect(find(setting(planeFromHkl(cubic, hkl), 5))).toEqual([expect.objectContaining({ kind, hkl: [1, 1, 0] })]);
  });

  it.each([
    ["incoherent-analyser", 2.5328],
    ["incoherent-monochromator", 2.9218],
  ])("finds Al(111) by the %s route", (route, length) => {
    expect(find(setting([0, length], 5))).toEqual(holding({ material: "Al", hkl: [1, 1, 1], route }));
  });
});

it.each([
  [3, 4, 11.43],
  [2, 3, 18.38],
  [1, 2, 44.1],
  [4, 3, -6.43],
  [3, 2, -8.17],
  [2, 1, -11.03],
])("finds the energy coincidence %i·ki = %i·kf at %f meV", (n, m, e) => {
  const find = spurionFinder({ plane: cubic, kinds: ["energy-coincidence"], tolerances: { e: 0.06 } });
  expect(find(setting([3, 0], e))[0]).toMatchObject({ kind: "energy-coincidence", n, m });
});

it("has the tabulated rings of aluminium and copper", () => {
  const radii = ({ rings }) => rings.slice(0, 5).map(({ radius }) => radius.toFixed(4));
  expect(radii(ALUMINIUM)).toEqual(["2.6874", "3.1032", "4.3886", "5.1461", "5.3749"]);
  expect(radii(COPPER)).toEqual(["3.0105", "3.4763", "4.9162", "5.7647", "6.0211"]);
  expect(ALUMINIUM.rings.slice(0, 8).map((ring) => ring.multiplicity)).toEqual([8, 6, 12, 24, 8, 6, 24, 24]);
});

it("finds the same reflections of a triclinic cell as trying every one", () => {
  const plane = scatteringPlane(makeCell([5, 7, 9, 70, 105, 118]), [1, 0, 1], [0, 1, 0]);
  const range = Array.from({ length: 15 }, (_, i) => i - 7);
  const all = range.flatMap((h) => range.flatMap((k) => range.map((l) => [h, k, l]))).filter((g) => g.some(Boolean));
  const placed = all.map((hkl) => ({ hkl, at: frameFromHkl(plane, hkl) }));
  const coordinate = fc.integer({ min: -200, max: 200 }).map((i) => i / 100);
  fc.assert(
    fc.property(coordinate, coordinate, (x, y) => {
      const expected = placed.filter(({ at }) => Math.hypot(at[0] - x, at[1] - y, at[2]) <= 0.7);
      expect(latticeSearch(plane)(x, y, 0.7).map(({ hkl }) => hkl)).toEqual(expected.map(({ hkl }) => hkl));
    }),
  );
});
