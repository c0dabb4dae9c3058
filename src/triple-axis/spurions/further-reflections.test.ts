import { describe, expect, it } from "vitest";
import { makeCell } from "../../crystal/cell.ts";
import { makeCrystal } from "../../crystal/crystal.ts";
import { scatteringPlane } from "../../crystal/orientation.ts";
import { centringsOf } from "../../crystal/symmetry/space-group.ts";
import { starOf } from "../../crystal/symmetry/star.ts";
import { latticeFigure } from "../../plot/plan/lattice.ts";
import { modifyScan } from "../modify.ts";
import { DOMAIN_OPTIONS } from "../options/domains.ts";
import { planScan } from "../plan.ts";
import { DEFAULT_SCAN } from "../scan.ts";
import { furtherReflections } from "./further-reflections.ts";
import { placeGrains } from "./grains.ts";
import { nameSpurion } from "./wording.ts";

const cube = (a) => makeCell([a, a, a, 90, 90, 90]);
const nickel = makeCrystal({ cell: cube(4), spaceGroup: "F m -3 m", atoms: [{ element: "Ni", position: [0, 0, 0] }] });
const PLANE = { u: [1, 0, 0], v: [0, 1, 0], fixed: "ef", fixedEnergy: 14.7 };
const scanOf = (changes) => modifyScan(DEFAULT_SCAN, { cell: cube(4), ...PLANE, count: 41, ...changes });
const grain = (text) => DOMAIN_OPTIONS.grain.item.read(text);
const twin = (text) => DOMAIN_OPTIONS.twin.item.read(text);

/** Every match at the points, as its kind and the Q that it probes. */
const matches = (plan, keeps) =>
  plan.points.flatMap(({ spurions }, i) =>
    spurions
      .filter((spurion) => spurion.hkl && keeps(spurion))
      .map(({ kind, q, miss }) => `${i} ${kind} ${[...q, miss].map((value) => (value + 100).toFixed(5))}`),
  );

describe("magnetic reflections", () => {
  it.each([
    [[0.5, 0.5, 0.5], 4],
    [[1, 0, 0], 3],
    [[1, 0.5, 0], 6],
    [[0.3, 0, 0], 6],
    [[0.1, 0.2, 0.3], 48],
  ])("give k = %j the %i arms that it has in a face-centred cube", (k, arms) =>
    expect(starOf([k], centringsOf(nickel.spaceGroup), nickel.spaceGroup)).toHaveLength(arms),
  );

  it("cause the processes that the nuclear ones of a doubled cell do", () => {
    const path = (n) => ({ qCentre: [1.5 * n, 0.5 * n, 0], qStep: [0, 0.02 * n, 0], eCentre: 3, eStep: 0 });
    const options = { powders: [], tolerances: { q: 0.2 } };
    const magnetic = planScan(scanOf(path(1)), { ...options, propagationVectors: [[0.5, 0.5, 0]] });
    const doubled = planScan(scanOf({ ...path(2), cell: cube(8) }), options);
    const expected = matches(doubled, ({ hkl: [h, k, l] }) => h % 2 !== 0 && k % 2 !== 0 && l === 0);
    expect(new Set(expected.map((match) => match.split(" ")[1])).size).toBe(3);
    expect(matches(magnetic, ({ source }) => source)).toEqual(expected);
    const found = magnetic.verdict.find(({ spurion }) => spurion.source);
    expect(found.cause).toMatch(/magnetic reflection \(1.5 0.5 0\), with k = \(0.5 0.5 0\),/);
    expect(latticeFigure(magnetic).panels[0].marks.map(({ legend }) => legend)).toContain("magnetic reflection");
  });

  it("obey the centring, and have one domain without the star", () => {
    const plane = scatteringPlane(nickel.cell, [1, 0, 0], [0, 1, 0]);
    const count = (star, h, k) =>
      furtherReflections(plane, { crystal: nickel, propagationVectors: [[0.2, 0, 0]], star }).near(
        [(h * Math.PI) / 2, (k * Math.PI) / 2],
        0.01,
      ).length;
    expect([count(true, 1.8, 0), count(true, 1.2, 0), count(true, 2, 0.2), count(false, 2, 0.2)]).toEqual([1, 0, 1, 0]);
  });

  it("are the real signal where Q itself meets them", () => {
    const scan = scanOf({ qCentre: [1.3, 0, 0], qStep: [0.002, 0, 0], eCentre: 0, eStep: 0 });
    const { verdict } = planScan(scan, { powders: [], propagationVectors: [[0.3, 0, 0]] });
    const magnetic = verdict.filter(({ spurion }) => spurion.source).map(({ spurion }) => nameSpurion(spurion));
    expect(magnetic).toContain("magnetic (2.7 0 0) by 2ki − 2kf");
    expect(magnetic.join()).not.toContain("(1.3 0 0)");
  });
});

describe("another grain", () => {
  const scan = scanOf({ qCentre: [1.97, 0.35, 0], qStep: [0, 0.005, 0], eCentre: 0, eStep: 0 });
  const verdictWith = (text) => planScan(scan, { crystal: nickel, powders: [], grains: [grain(text)] }).verdict;

  it("diffracts where its rotation puts it, as strongly as its share says", () => {
    const [found, ...others] = verdictWith("10 share 20%");
    expect(others).toEqual([]);
    expect(nameSpurion(found.spurion)).toBe("grain 2 (2 0 0)");
    expect(found.hkl[1]).toBeWithin(1e-3, 2 * Math.sin(Math.PI / 18));
    expect(found.strength / verdictWith("10")[0].strength).toBeWithin(1e-9, 0.25);
    expect(verdictWith("-10")).toEqual([]);
  });

  it("is the same as a spinel twin's law and as its rotation", () => {
    const plane = scatteringPlane(cube(4), [1, 1, 1], [1, -1, 0]);
    const law = twin("-h/3+2k/3+2l/3, 2h/3-k/3+2l/3, 2h/3+2k/3-l/3");
    const [one, other] = placeGrains([law, grain("180 about [1,1,1]")], plane);
    one.plane.toFrame.flat().forEach((value, i) => expect(value).toBeWithin(1e-9, other.plane.toFrame.flat()[i]));
  });

  it("splits the peaks of a nearly tetragonal cell, and adds none to a cubic one", () => {
    const peaks = (b) =>
      furtherReflections(scatteringPlane(makeCell([4, b, 4, 90, 90, 90]), [1, 0, 0], [0, 1, 0]), {
        grains: [twin("k,h,-l")],
      }).near([Math.PI, 0], 0.2);
    expect(peaks(4)).toEqual([]);
    expect(peaks(4.1)[0].source.apparentHkl[0]).toBeWithin(1e-9, (2 * 4) / 4.1);
    expect(() => peaks(6)).toThrow(/no rotation or mirror of this cell/);
  });

  it("refuses shares that leave no main crystal, and text that is no rotation", () => {
    expect(() => planScan(scan, { grains: [grain("3 share 0.6"), twin("k,h,l share 40%")] })).toThrow(/leave some/);
    for (const text of ["", "3 about 1,1", "3 share 20", "k,h,l"]) expect(() => grain(text)).toThrow(/must/);
  });
});
