import { describe, expect, it } from "vitest";
import { makeCell } from "./cell.ts";
import { density } from "./composition.ts";
import { makeCrystal } from "./crystal.ts";
import { powderLines, powderPattern } from "./powder.ts";
import { isAbsent, structureFactorSquared } from "./structure-factor.ts";

const cubic = (a) => makeCell([a, a, a, 90, 90, 90]);
const siliconWith = (bFactor) =>
  makeCrystal({
    cell: cubic(5.4309),
    spaceGroup: "F d -3 m:2",
    atoms: [{ element: "Si", position: [1 / 8, 1 / 8, 1 / 8], bFactor }],
  });
const silicon = siliconWith(0);
const b2 = 0.41491 ** 2;

describe("structure factors", () => {
  it("are 64 b², 32 b² or 0 in the diamond structure", () => {
    expect(structureFactorSquared(silicon, [0, 0, 0])).toBeCloseTo(64 * b2, 10);
    expect(structureFactorSquared(silicon, [2, 2, 0])).toBeCloseTo(64 * b2, 10);
    expect(structureFactorSquared(silicon, [3, -1, 1])).toBeCloseTo(32 * b2, 10);
    expect(isAbsent(silicon, [2, 0, 0]) && isAbsent(silicon, [2, 2, 2]) && isAbsent(silicon, [1, 1, 0])).toBe(true);
  });

  it("give silicon its measured density", () => expect(density(silicon)).toBeCloseTo(2.329, 3));
});

describe("powder lines", () => {
  it("are those of silicon, with their multiplicities", () => {
    const lines = powderLines(silicon, 1.04);
    expect(lines.map(({ hkl, multiplicity }) => `${hkl.join("")}×${multiplicity}`).join(" ")).toBe(
      "111×8 220×12 311×24 400×6 331×24 422×24 511×24 333×8",
    );
    expect(lines[0].d).toBeCloseTo(3.1355, 4);
  });

  it("hold every reflection of a sphere once, in an oblique cell", () => {
    const cell = makeCell([4, 5, 6, 70, 105, 115]);
    const lines = powderLines(makeCrystal({ cell, atoms: [{ element: "Ni", position: [0, 0, 0] }] }), 0.25);
    const volume = 120 * Math.sqrt(1 - 0.34202 ** 2 - 0.25882 ** 2 - 0.42262 ** 2 + 2 * 0.34202 * 0.25882 * 0.42262);
    const count = lines.reduce((sum, { multiplicity }) => sum + multiplicity, 0);
    expect(count / ((4 / 3) * Math.PI * 4 ** 3 * volume)).toBeCloseTo(1, 2);
  });

  it("follow Bragg's law, with Lorentz and Debye-Waller factors", () => {
    const { peaks } = powderPattern(siliconWith(0.5), { wavelength: 1.5406, normalise: false });
    expect(peaks[0].twoTheta).toBeCloseTo(28.443, 2);
    const theta = (28.443 * Math.PI) / 360;
    const expected = (8 * 32 * b2 * Math.exp((-2 * 0.5) / (2 * 3.1355) ** 2)) / Math.sin(theta) ** 2 / Math.cos(theta);
    expect(peaks[0].intensity / expected).toBeCloseTo(1, 3);
  });

  it("refuses a list without end", () => expect(() => powderLines(silicon, 0.001)).toThrow("too many reflections"));
});
