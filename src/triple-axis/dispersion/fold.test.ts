import { describe, expect, it } from "vitest";
import { makeCell } from "../../crystal/cell.ts";
import { gaussian, lorentzian, voigt } from "../../numerics/peak-shapes.ts";
import { boseFactor } from "../../physics/bose.ts";
import { FWHM_PER_SIGMA } from "../../physics/constants.ts";
import { Random } from "../../physics/random.ts";
import { cholesky } from "../resolution/ellipsoid.ts";
import { cloudOf, foldBranch } from "./fold.ts";
import { DispersionModel } from "./model.ts";
import { axesOf } from "./probe.ts";
import { readDispersion } from "./read.ts";

/** Its reciprocal vectors are 1 Å⁻¹ long, so indices are wavevectors. */
const CELL = makeCell([2 * Math.PI, 2 * Math.PI, 2 * Math.PI, 90, 90, 90]);
/** That of a thermal spectrometer, whose ellipsoid is thin and tilted. */
const COVARIANCE = [
  [3e-4, 2e-4, 0, 3e-3],
  [2e-4, 2e-3, 0, 2.2e-2],
  [0, 0, 8e-3, 0],
  [3e-3, 2.2e-2, 0, 0.26],
];

function folded(branch, e, nodes) {
  const content = `beamtime: 1\ndispersion:\n  branches:\n    - { ${branch} }`;
  const model = new DispersionModel(readDispersion({ name: "d.yaml", content }), CELL);
  const probe = { centre: [2, 0.15, 0, e], ...axesOf(COVARIANCE, (step) => step), r0: 1, temperature: 80 };
  return foldBranch(model, model.branches[0], cloudOf(model, model.branches[0], probe, nodes));
}

describe("folding with the resolution", () => {
  it.each([0, 0.4])("gives the closed form for a plane dispersion of width %s", (width) => {
    // E − ω(Q) is linear in the four coordinates, so it is a Gaussian of variance nᵀ·C·n.
    const normal = [-5, 20, -3, 1];
    const variance = normal.reduce(
      (sum, a, i) => sum + a * normal.reduce((row, b, j) => row + b * COVARIANCE[i][j], 0),
      0,
    );
    const fwhm = FWHM_PER_SIGMA * Math.sqrt(variance);
    const plane = `energy: 6 + 5 * (h - 2) - 20 * (k - 0.15) + 3 * l, width: ${width}, bose: false`;
    for (const offset of [0, 0.3 * fwhm, -0.7 * fwhm, fwhm])
      expect(folded(plane, 6 + offset, 1024)).toBeWithin(
        "2 %",
        width ? voigt(offset, fwhm, width) : gaussian(offset, fwhm),
      );
  });

  it("has no step where a line's far wing begins", () => {
    // A flat branch is one Voigt profile, whose Gaussian is the resolution's projection on the energy.
    const fwhm = FWHM_PER_SIGMA * Math.sqrt(COVARIANCE[3][3]);
    for (const offset of [8, 12, 16, 24])
      expect(folded("energy: 6, width: 1, bose: false", 6 + offset, 1024)).toBeWithin("0.01 %", voigt(offset, fwhm, 1));
  });

  it.each([5, 6.5, 8, -6])("agrees with brute force in four dimensions for a curved branch, at %s meV", (e) => {
    const random = new Random(2);
    const lower = cholesky(COVARIANCE);
    const samples = 60_000;
    let sum = 0;
    for (let n = 0; n < samples; n++) {
      const normals = lower.map(() => random.normal());
      const [x, y, z, de] = lower.map((row) => row.reduce((total, value, i) => total + value * normals[i], 0));
      const omega = Math.hypot(3, 30 * x, 30 * (0.15 + y), 30 * z);
      const line = (side) => boseFactor(side * omega, 80) * lorentzian(e + de - side * omega, 0.8);
      sum += (line(1) + line(-1)) / omega;
    }
    const branch = "energy: sqrt(9 + (30 * q)^2), intensity: 1 / energy, width: 0.8";
    expect(folded(branch, e, 1024)).toBeWithin("3 %", sum / samples);
  });
});
