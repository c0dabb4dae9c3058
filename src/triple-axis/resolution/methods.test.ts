import { inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { energyFromWavenumber, wavenumberFromEnergy } from "../../physics/conversions.ts";
import { closeTriangle } from "../kinematics.ts";
import { ellipseOf, RESOLUTION_AXES } from "./ellipsoid.ts";
import { bestMethod, resolutionAt, resolutionOf, triangleFor } from "./methods.ts";
import { resolutionPointOf } from "./point.ts";

const FILE = {
  senses: [1, -1, 1],
  distances: [190, 230, 115, 60],
  collimation: [70, 45, 55, 130],
  verticalCollimation: [150, 260, 310, 420],
  source: { width: 3.5, height: 10 },
  monochromator: {
    dSpacing: 3.354,
    mosaic: 28,
    verticalMosaic: 41,
    width: 18,
    height: 15,
    thickness: 0.5,
    horizontalRadius: 600,
    verticalRadius: 130,
  },
  sample: { width: 2.4, depth: 0.5, height: 3 },
  analyser: {
    dSpacing: 3.135,
    mosaic: 36,
    verticalMosaic: 24,
    width: 14,
    height: 9,
    thickness: 0.3,
    horizontalRadius: -400,
    verticalRadius: 35,
  },
  detector: { width: 3, height: 6 },
};
const POINT = { ei: 21, ef: 14.7, q: 2.7 };
const OPEN = { collimation: undefined, verticalCollimation: undefined };
const sigma = (minutes) => (minutes * Math.PI) / 10800 / Math.sqrt(8 * Math.LN2);
const withCrystals = (file, changes) => ({
  ...file,
  monochromator: { ...file.monochromator, ...changes },
  analyser: { ...file.analyser, ...changes },
});

function expectSameCovariance(found, wanted, tolerance) {
  for (const i of [0, 1, 2, 3])
    for (const j of [0, 1, 2, 3])
      expect((found[i][j] - wanted[i][j]) / Math.sqrt(wanted[i][i] * wanted[j][j])).toBeWithin(tolerance, 0);
}

/** An exact ray in space through five points. It gives Q and E, and the angles that collimators and mosaics judge. */
function exactRay(file, { ki, kf }, offsets) {
  const plus = (a, b, times = 1) => a.map((value, i) => value + times * b[i]);
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const unit = (a) => a.map((value) => value / Math.hypot(...a));
  const left = ([x, y]) => [-y, x, 0];
  const up = [0, 0, 1];
  const crystals = [file.monochromator, file.analyser];
  const takeOff = (k, { dSpacing }) => 2 * Math.asin(Math.PI / dSpacing / Math.hypot(...k));
  const [into, outOf] = [ki, kf].map(([x, y]) => Math.atan2(y, x));
  const azimuths = [
    into - file.senses[0] * takeOff(ki, crystals[0]),
    into,
    outOf,
    outOf + file.senses[2] * takeOff(kf, crystals[1]),
  ];
  const axes = azimuths.map((angle) => [Math.cos(angle), Math.sin(angle), 0]);
  const faces = [0, 1, 2].map((i) => unit(plus(axes[i], axes[i + 1])));
  const frames = [[left(axes[0]), up], ...faces.map((face) => [face, left(face), up]), [left(axes[3]), up]];
  const rest = [...offsets];
  const shifts = frames.map((frame) => frame.reduce((sum, axis) => plus(sum, axis, rest.shift()), [0, 0, 0]));
  const rays = axes.map((axis, i) => unit(plus(plus(shifts[i + 1], shifts[i], -1), axis, file.distances[i])));
  const judged = rays.flatMap((ray, i) => [
    dot(ray, left(axes[i])) / sigma(file.collimation[i]),
    ray[2] / sigma(file.verticalCollimation[i]),
  ]);
  const lengths = crystals.map((crystal, n) => {
    const change = plus(rays[2 * n + 1], rays[2 * n], -1);
    const [normal, face, shift] = [unit(change), faces[2 * n], shifts[2 * n + 1]];
    judged.push(
      (dot(normal, face) + dot(shift, face) / crystal.horizontalRadius) / sigma(crystal.mosaic),
      (normal[2] + shift[2] / crystal.verticalRadius) / sigma(crystal.verticalMosaic),
    );
    return (2 * Math.PI) / crystal.dSpacing / Math.hypot(...change);
  });
  const q = plus(plus([0, 0, 0], rays[1], lengths[0]), rays[2], -lengths[1]);
  return { judged, transfer: [...q, energyFromWavenumber(lengths[0]) - energyFromWavenumber(lengths[1])] };
}

describe("the Popovici resolution", () => {
  it.each([[[1, -1, 1]], [[-1, -1, 1]], [[1, 1, -1]]])("is the spread of exact rays with senses %j", (senses) => {
    const file = { ...FILE, senses };
    const { source, monochromator: m, sample, analyser: a, detector } = file;
    const sizes = [
      source.width,
      source.height,
      m.width,
      m.thickness,
      m.height,
      sample.depth,
      sample.width,
      sample.height,
      a.width,
      a.thickness,
      a.height,
      detector.width,
      detector.height,
    ];
    const triangle = triangleFor(file, POINT);
    const moved = (i, step) =>
      exactRay(
        file,
        triangle,
        sizes.map((size, j) => (i === j ? (step * size) / Math.sqrt(12) : 0)),
      );
    const slopes = (part) =>
      new Matrix(
        sizes.map((_, i) => moved(i, 1e-4)[part].map((value, n) => (value - moved(i, -1e-4)[part][n]) / 2e-4)),
      );
    const [judged, transfer] = [slopes("judged"), slopes("transfer")];
    const points = inverse(Matrix.eye(sizes.length).add(judged.mmul(judged.transpose())));
    const wanted = transfer.transpose().mmul(points).mmul(transfer).to2DArray();
    expectSameCovariance(resolutionAt(file, POINT, "popovici").fullCovariance, wanted, 1e-6);
  });

  it("becomes Cooper-Nathans, R0 included, for flat parts that are very large", () => {
    const large = { width: 1e4, height: 1e4 };
    const flat = { ...large, horizontalRadius: "flat", verticalRadius: undefined };
    const sample = { ...FILE.sample, mosaic: 30, verticalMosaic: 80 };
    const file = withCrystals({ ...FILE, source: large, detector: large, sample }, flat);
    const wanted = resolutionAt(file, POINT, "cooper-nathans");
    const found = resolutionAt(file, POINT, "popovici");
    expectSameCovariance(found.fullCovariance, wanted.fullCovariance, 1e-4);
    // The Gaussian with a part's area and variance is √(6/π) high in its middle, and each arm has four of them.
    expect(found.r0).toBeWithin("0.01 %", wanted.r0 * (6 / Math.PI) ** 4);
  });

  it("takes a cylinder as the cuboid of the same variance", () => {
    const side = Math.sqrt(12 / 16) * 2;
    const [cylinder, cuboid] = [
      { shape: "cylinder", diameter: 2 },
      { width: side, depth: side },
    ].map((outline) => resolutionAt({ ...FILE, sample: { ...outline, height: 1 } }, POINT).fullCovariance);
    expectSameCovariance(cylinder, cuboid, 1e-12);
  });

  it("is Eckold-Sobolev for a point sample, thin crystals and sizes of the same variance", () => {
    const scaled = ({ width, height, ...rest }) => {
      const factor = Math.sqrt(12 / (8 * Math.LN2));
      return { ...rest, width: width * factor, height: height * factor, thickness: 0 };
    };
    const parts = ["source", "monochromator", "analyser", "detector"].map((name) => [name, scaled(FILE[name])]);
    const file = { ...FILE, ...Object.fromEntries(parts), sample: { width: 0, depth: 0, height: 0 } };
    expectSameCovariance(
      resolutionAt(file, POINT).fullCovariance,
      resolutionAt(FILE, POINT, "eckold-sobolev").fullCovariance,
      1e-12,
    );
  });

  it("uses the whole face of crystals that focus optimally between points", () => {
    const point = { width: 1e-3, height: 1e-3 };
    const bent = { thickness: 0, horizontalRadius: "optimal", verticalRadius: "optimal" };
    const ends = { source: point, detector: point, sample: { ...point, depth: 1e-3 } };
    const file = withCrystals({ ...FILE, ...OPEN, ...ends, distances: [200, 200, 100, 100] }, bent);
    const { projectedWidths, r0PerMonitor } = resolutionAt(file, POINT);
    // On the Rowland circle every ray has the same Bragg angle.
    expect(projectedWidths[3]).toBeLessThan(1e-3);
    const [ki, kf] = [POINT.ei, POINT.ef].map(wavenumberFromEnergy);
    expect(projectedWidths[2]).toBeWithin(
      "0.01 %",
      Math.sqrt((8 * Math.LN2) / 12) * Math.hypot((ki * 15) / 200, (kf * 9) / 100),
    );
    // The analyser's solid angle, the energy band that the detector's width spans, and the rays that its height catches.
    const theta = Math.asin(Math.PI / 3.135 / kf);
    const solidAngle = (14 * Math.sin(theta) * 9) / 100 ** 2;
    const band = (POINT.ef / Math.tan(theta)) * 1e-5;
    const caught = 1e-5 / (Math.sqrt(2 * Math.PI) * 2 * Math.sin(theta) * sigma(24));
    expect(r0PerMonitor).toBeWithin("0.01 %", kf * solidAngle * band * caught);
  });
});

describe("R0", () => {
  it("is kf/ki times the volumes that Bragg's law lets through", () => {
    const integral = (width, of) =>
      Array.from({ length: 61 }, (_, i) => (of(((i - 30) / 6) * width) * width) / 6).reduce((a, b) => a + b);
    const gauss = (angle, minutes) => Math.exp(-0.5 * (angle / sigma(minutes)) ** 2);
    function volume(energy, { dSpacing, mosaic, verticalMosaic }, first) {
      const thetaAt = (own) => Math.asin(Math.PI / dSpacing / wavenumberFromEnergy(own));
      const [a, b] = FILE.collimation.slice(first);
      const [c, d] = FILE.verticalCollimation.slice(first);
      const inPlane = integral(0.04 * energy, (shift) => {
        const extra = thetaAt(energy + shift) - thetaAt(energy);
        return integral(
          sigma(a),
          (entry) => gauss(entry, a) * gauss(entry + extra, mosaic) * gauss(entry + 2 * extra, b),
        );
      });
      const upwards = integral(sigma(c), (entry) =>
        integral(
          sigma(verticalMosaic),
          (lean) =>
            gauss(entry, c) * gauss(lean, verticalMosaic) * gauss(entry + 2 * lean * Math.sin(thetaAt(energy)), d),
        ),
      );
      return (inPlane * upwards) / (Math.sqrt(2 * Math.PI) * sigma(verticalMosaic));
    }
    const wanted = Math.sqrt(14.7 / 21) * volume(21, FILE.monochromator, 0) * volume(14.7, FILE.analyser, 2);
    // The method is linear in angles, and so lacks 6·(Δθ/θ)² or about 0.17 % in each arm.
    expect(resolutionAt(FILE, POINT, "cooper-nathans").r0).toBeWithin("0.5 %", wanted);
  });

  it("per monitor does not change along a scan at fixed Ef", () => {
    const [low, high] = [16, 40].map((ei) => resolutionAt(FILE, { ...POINT, ei }, "cooper-nathans"));
    expect(high.r0PerMonitor).toBeWithin("0.0001 %", low.r0PerMonitor);
    expect(high.r0).toBeGreaterThan(2 * low.r0);
  });
});

it.each(["cooper-nathans", "popovici", "eckold-sobolev"])("%s turns with Q, and mirrors with the senses", (method) => {
  const wanted = resolutionAt(FILE, POINT, method);
  const [ki, kf] = [POINT.ei, POINT.ef].map(wavenumberFromEnergy);
  const turned = resolutionOf(FILE, method)(closeTriangle([-0.6 * POINT.q, 0.8 * POINT.q], ki, kf, -1));
  expectSameCovariance(turned.fullCovariance, wanted.fullCovariance, 1e-9);
  const mirrored = resolutionAt({ ...FILE, senses: [-1, 1, -1] }, POINT, method);
  expect(mirrored.tilt).toBeWithin(1e-9, -wanted.tilt);
  expect(mirrored.braggWidths[3]).toBeWithin(1e-9, wanted.braggWidths[3]);
  expect(resolutionOf(FILE, method)(closeTriangle([1, 0], 0.9, 0.9, 1))).toBeUndefined();
});

it("has slices at half maximum, and projections as wide as the projected widths", () => {
  const resolution = resolutionAt(FILE, POINT);
  for (const [i, j] of [
    [0, 1],
    [1, 3],
    [3, 0],
    [2, 3],
  ]) {
    const axes = [RESOLUTION_AXES[i], RESOLUTION_AXES[j]];
    const m = resolution.matrix;
    for (const [x, y] of ellipseOf(resolution, axes, "slice"))
      expect(Math.exp(-(m[i][i] * x * x + 2 * m[i][j] * x * y + m[j][j] * y * y) / 2)).toBeWithin(1e-9, 0.5);
    const heights = ellipseOf(resolution, axes, "projection").map(([, y]) => y);
    expect(2 * Math.max(...heights)).toBeWithin("0.1 %", resolution.projectedWidths[j]);
  }
  expect(() => ellipseOf(resolution, ["energy", "energy"], "slice")).toThrow(/two different axes/);
});

it("takes the best method that the file allows, and names the one that lacks a key", () => {
  const noSample = { ...FILE, file: "a.yaml", sample: undefined };
  expect([FILE, noSample, { ...FILE, distances: undefined }].map(bestMethod)).toEqual([
    "popovici",
    "eckold-sobolev",
    "cooper-nathans",
  ]);
  expect(() => resolutionOf(noSample, "popovici")).toThrow(
    "a.yaml: the Popovici method needs sample.width, sample.depth, sample.height; the file has enough for eckold-sobolev",
  );
  expect(() => bestMethod({ ...FILE, ...OPEN, source: { width: 1 } })).toThrow(
    /Cooper-Nathans method needs collimation.*\n.*Eckold-Sobolev method needs source.height/,
  );
  expect(() => resolutionOf({ ...FILE, collimation: [40, 40, "open", "open"] }, "cooper-nathans")).toThrow(
    /after the sample that is not open/,
  );
});

it("says why a point has no resolution", () => {
  expect(() => resolutionAt(FILE, { ...POINT, q: 9 })).toThrow(/does not close.*0.52\d* to 5.847/);
  expect(() => resolutionAt(FILE, { ...POINT, ef: 2 })).toThrow(/analyser reflects nothing below 2.081 meV/);
  expect(() => resolutionAt(FILE, { ...POINT, q: "2" })).toThrow(/point.q must be a number/);
});

it("makes up the energies from any two, or from the file's fixed one", () => {
  const file = { ...FILE, fixed: "ef", fixedEnergy: 5 };
  const energies = (values, own = file) => Object.values(resolutionPointOf(own, { q: 1, ...values })).slice(0, 2);
  const given = [{}, { e: 2 }, { ei: 8 }, { ef: 4 }, { ei: 8, e: 1 }, { ef: 4, e: 1 }];
  expect(given.map((values) => energies(values))).toEqual([
    [5, 5],
    [7, 5],
    [8, 5],
    [4, 4],
    [8, 7],
    [5, 4],
  ]);
  expect(() => energies({ e: -6 })).toThrow(/leaves Ei at or below zero/);
  expect(() => energies({ ei: 8, ef: 5, e: 1 })).toThrow(/only two/);
  expect(() => energies({ e: 1 }, FILE)).toThrow(/no fixedEnergy/);
});
