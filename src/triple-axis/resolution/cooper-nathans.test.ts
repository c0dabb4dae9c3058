import { describe, expect, it } from "vitest";
import { wavenumberFromEnergy } from "../../physics/conversions.ts";
import { closeTriangle } from "../kinematics.ts";
import { cooperNathans } from "./cooper-nathans.ts";
import { resolutionEllipse } from "./ellipsoid.ts";

const optics = {
  horizontal: [50, 20, 30, 70],
  vertical: [200, 60, 110, 320],
  monochromatorMosaic: 25,
  analyserMosaic: 35,
  sampleMosaic: 0,
};
/** The published case, whose equal values cannot tell one collimator from another. */
const NEUTRONPY_OPTICS = {
  horizontal: [40, 40, 40, 40],
  vertical: [120, 120, 120, 120],
  monochromatorMosaic: 25,
  analyserMosaic: 25,
  sampleMosaic: 0,
};
const d = (2 * Math.PI) / 1.87325;
const k = wavenumberFromEnergy(14.7);
const sigma = (minutes) => (minutes * Math.PI) / 10800 / Math.sqrt(8 * Math.LN2);

/** Every horizontal ray through one crystal, on a grid, by Bragg's law without any linearisation. */
function rays(nominal, sense, [before, after], mosaic, isAnalyser) {
  const theta = sense * Math.asin(Math.PI / d / Math.hypot(...nominal));
  const grid = (width) => Array.from({ length: 41 }, (_, i) => ((i - 20) / 4) * sigma(width));
  return grid(before).flatMap((entry) =>
    grid(after).map((exit) => {
      const length = Math.PI / d / Math.abs(Math.sin(theta + (exit - entry) / 2));
      const angle = Math.atan2(nominal[1], nominal[0]) + (isAnalyser ? entry : exit);
      const deviations = [entry / sigma(before), exit / sigma(after), (entry + exit) / 2 / sigma(mosaic)];
      const weight = Math.exp(-0.5 * Math.hypot(...deviations) ** 2);
      return { weight, values: [length * Math.cos(angle), length * Math.sin(angle), 2.07212 * length ** 2] };
    }),
  );
}

function covarianceOf(beam, i, j) {
  const mean = (of) =>
    beam.reduce((sum, ray) => sum + ray.weight * of(ray.values), 0) / beam.reduce((sum, ray) => sum + ray.weight, 0);
  return mean((values) => values[i] * values[j]) - mean((values) => values[i]) * mean((values) => values[j]);
}

describe("the Cooper-Nathans resolution", () => {
  const triangle = closeTriangle([(2 * Math.PI) / 6, 0], k, k, 1);
  const resolution = cooperNathans({ dM: d, dA: d, senses: [-1, 1, -1] }, optics)(triangle);

  // The values of test_cooper_nathans in tests/test_resolution_tas.py of neutronpy (David M. Fobes, MIT licence).
  it("agrees with neutronpy within 0.1 %", () => {
    const published = cooperNathans({ dM: d, dA: d, senses: [-1, 1, -1] }, NEUTRONPY_OPTICS)(triangle);
    const { matrix, braggWidths } = published;
    const found = [matrix[0][0], matrix[1][1], matrix[2][2], matrix[3][3], matrix[1][3]];
    [9154.39386, 340628.38358, 634.72463, 3114.58145, -32536.70773].forEach((value, i) =>
      expect(found[i]).toBeWithin("0.1 %", value),
    );
    expect(Math.abs(matrix[0][1]) + Math.abs(matrix[0][3])).toBeLessThan(1e-6);
    // It reports twice the full widths, and puts the vanadium width before the Bragg width in energy.
    const widths = [...braggWidths, published.projectedWidths[3]];
    [0.04922355, 0.00806951, 0.1869369, 0.0843894, 1.8213759].forEach((value, i) =>
      expect(2 * widths[i]).toBeWithin("0.1 %", value),
    );
  });

  it.each([[[-1, 1, -1]], [[1, 1, -1]], [[1, -1, -1]], [[-1, -1, 1]]])(
    "is the spread of exact rays with senses %j",
    (senses) => {
      const inelastic = closeTriangle([2.5, 0], wavenumberFromEnergy(22), k, senses[1]);
      const { covariance } = cooperNathans({ dM: d, dA: d, senses }, optics)(inelastic);
      const beams = [
        rays(inelastic.ki, senses[0], [50, 20], 25, false),
        rays(inelastic.kf, senses[2], [30, 70], 35, true),
      ];
      for (const i of [0, 1, 2])
        for (const j of [0, 1, 2]) {
          const exact = covarianceOf(beams[0], i, j) + covarianceOf(beams[1], i, j);
          expect(Math.abs(covariance[i][j] - exact) / Math.sqrt(covariance[i][i] * covariance[j][j])).toBeLessThan(
            0.005,
          );
        }
    },
  );

  it("has the vertical spread of rays that pass each collimator in its own place", () => {
    /** The variance of kz at the sample. The normal of the block that reflects a ray lies along the change of k. */
    const varianceOf = (length, near, far, mosaic) => {
      const grid = (width) => Array.from({ length: 81 }, (_, i) => ((i - 40) / 8) * sigma(width));
      const beam = grid(near).flatMap((atSample) =>
        grid(far).map((beyond) => {
          const tilt = (length * (Math.sin(atSample) - Math.sin(beyond))) / ((2 * Math.PI) / d);
          const deviation = Math.hypot(atSample / sigma(near), beyond / sigma(far), tilt / sigma(mosaic));
          return { weight: Math.exp(-0.5 * deviation ** 2), values: [length * Math.sin(atSample)] };
        }),
      );
      return covarianceOf(beam, 0, 0);
    };
    const ki = wavenumberFromEnergy(35);
    const unequal = { ...optics, vertical: [70, 160, 110, 45], monochromatorMosaic: 50, analyserMosaic: 80 };
    const { matrix } = cooperNathans({ dM: d, dA: d, senses: [1, -1, 1] }, unequal)(closeTriangle([2.5, 0], ki, k, -1));
    expect(1 / matrix[2][2]).toBeWithin("0.2 %", varianceOf(ki, 160, 70, 50) + varianceOf(k, 110, 45, 80));
  });

  it("widens a rocking curve by the sample's mosaic in quadrature", () => {
    const wider = cooperNathans({ dM: d, dA: d, senses: [-1, 1, -1] }, { ...optics, sampleMosaic: 60 })(triangle);
    const added = Math.sqrt(wider.braggWidths[1] ** 2 - resolution.braggWidths[1] ** 2);
    expect(added / ((2 * Math.PI) / 6)).toBeWithin(5e-7, Math.PI / 180);
  });

  it("is drawn where it has fallen to a half, turned with Q", () => {
    const { matrix } = cooperNathans({ dM: d, dA: d, senses: [1, 1, -1] }, optics)(triangle);
    for (const [x, y] of resolutionEllipse({ matrix }, [0, 2], "cut")) {
      const [along, across] = [y - 2, -x];
      const form = matrix[0][0] * along ** 2 + 2 * matrix[0][1] * along * across + matrix[1][1] * across ** 2;
      expect(Math.exp(-form / 2)).toBeWithin(5e-9, 0.5);
    }
  });
});
