import { describe, expect, test } from "vitest";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { beamOf, checkInstrument, sum, traceRays, use } from "../../../../test/support/simulate.ts";
import { readSurfaces } from "./bender-walls.ts";

const DEGREE = Math.PI / 180;
/** A coating that reflects `value` up to `steps` thousandths of a degree for each Å. */
const coating = (value: number, steps: number) => `${`${value} `.repeat(10)}\n`.repeat(steps / 10);
const files = { nickel: coating(1, 100), perfect: coating(1, 2000), half: coating(0.5, 2000), mu: "1 0.2\n20 0.2" };
const worst = (rays, others, name: string) => Math.max(...rays.map((ray, k) => Math.abs(ray[name] - others[k][name])));
const diverging = (count: number, slope: number, wavelength: number) =>
  beamOf(count, (u) => ({
    y: 2 * u() - 1,
    z: 2 * u() - 1,
    dy: slope * (2 * u() - 1),
    dz: slope * (2 * u() - 1),
    wavelength,
  }));

describe("bender", () => {
  const concentric = (radius: number, ys: number[]) =>
    ys.map((y) => ({ entrance: y, exit: y, radius: radius && radius - y }));
  const straight = { length: 100, height: 9, surfaces: concentric(0, [-1, 0, 1]), blade: 0.2 };

  test.each([1, 2, 4])("a long curved channel fills the phase space that theory gives at %d Å", async (wavelength) => {
    const [radius, width, critical] = [40_000, 0.5, 0.1 * DEGREE * wavelength];
    const bender = { length: 1000, radius, height: 9, leftFile: "nickel", rightFile: "nickel" };
    const beam = beamOf(40_000, (_, n) => ({
      wavelength,
      y: width * ((n + 0.5) / 40_000 - 0.5),
      dy: critical * (2 * ((n * 0.6180339887) % 1) - 1),
    }));
    const { rays } = await traceRays(
      beam,
      [use("bender", { ...bender, surfaces: concentric(radius, [-0.25, 0.25]) })],
      { files },
    );
    // Maier-Leibnitz and Springer, with x the square of the critical over the characteristic angle.
    const x = critical ** 2 / ((2 * width) / radius);
    const filled = (2 / 3) * x * (1 - Math.max(0, 1 - 1 / x) ** 1.5);
    expect(rays.length / 40_000 / filled).toBeCloseTo(1, 2);
  });

  test("straight walls, converging both ways under gravity, agree with guide ray by ray", async () => {
    const beam = diverging(500, 0.02, 15);
    const walls = { leftFile: "half", rightFile: "half", length: 400, height: 2, exitHeight: 1.5 };
    const surfaces = [-1, 1].map((y) => ({ entrance: y, exit: 0.6 * y }));
    const options = { files, gravity: true };
    const { rays } = await traceRays(beam, [use("bender", { ...walls, topBottomFile: "half", surfaces })], options);
    const guide = await traceRays(
      beam,
      [use("guide", { ...walls, topFile: "half", width: 2, exitWidth: 1.2 })],
      options,
    );
    expect(rays).toHaveLength(500);
    for (const name of ["y", "z", "dy", "dz", "time", "weight"])
      expect(worst(rays, guide.rays, name)).toBeLessThan(1e-8);
  });

  test("polarises: a spin across the axis leaves along it, with half the weight", async () => {
    const polariser = use("bender", { ...straight, leftFile: "perfect", polarising: true, spinAxis: "y" });
    const spins = [{ sy: 1, sz: 0 }, { sy: -1, sz: 0 }, { sz: 1 }].map((spin) => ({ y: 0.5, dy: 0.005, ...spin }));
    const { rays } = await traceRays(spins, [polariser], { files });
    expect(rays).toMatchObject([
      { id: 1, weight: 1, sy: 1 },
      { id: 3, weight: 0.5, sy: 1, sz: 0 },
    ]);
  });

  test("with crosstalk, what is not reflected crosses the blade and is attenuated", async () => {
    const leaky = { ...straight, leftFile: "half", crosstalk: true, leftBlade: "file", leftBladeFile: "mu" };
    const { rays } = await traceRays(
      beamOf(4000, () => ({ y: -0.5, dy: 0.01 })),
      [use("bender", leaky)],
      { files },
    );
    const crossed = rays.filter(({ y }) => y > 0);
    expect(Math.abs(crossed.length - 2000)).toBeLessThan(130);
    expect(sum(rays.filter(({ y }) => y < 0).map(({ weight }) => weight))).toBe(4000 - crossed.length);
    expect(crossed[0].weight).toBeCloseTo(Math.exp(-0.2 * 20 * Math.hypot(1, 0.01)), 9);
  });

  test("refuses walls that cannot be built, and survives mutation of their file", () => {
    const tight = use("bender", { ...straight, surfaces: concentric(30, [-1, 1]) });
    expect(checkInstrument({ modules: [diverging(1, 0, 4), tight] })[0].message).toMatch(
      /row 1: the radius is too small/,
    );
    survivesMutation("-1 -1 200\n0 0 199\n1 1 198\n", (text) =>
      readSurfaces({ name: "s", content: new TextEncoder().encode(text) }),
    );
  });
});

describe("guide_elliptic", () => {
  const walls = { leftFile: "perfect", rightFile: "perfect", topFile: "perfect" };

  test("images one focus onto the other, with equal paths", async () => {
    const [major, minor] = [1100, 5];
    const beyond = Math.sqrt(major ** 2 - minor ** 2) - 1000;
    const guide = { length: 20, majorY: 11, minorY: 0.05, vertical: "constant", height: 3, addToColour: 1, ...walls };
    const modules = [
      use("space", { distance: beyond }),
      use("guide_elliptic", guide),
      use("space", { distance: beyond }),
    ];
    const { rays } = await traceRays(
      [0.003, -0.008, 0.02].map((dy) => ({ dy })),
      modules,
      { files },
    );
    expect(rays.map(({ colour }) => colour)).toEqual([1, 1, 1]);
    for (const { y, time } of rays) {
      expect(Math.abs(y)).toBeLessThan(1e-8);
      expect(time).toBeCloseTo((2 * major * 4) / 395.60346, 9);
    }
  });

  test("straight walls under gravity agree with guide ray by ray", async () => {
    const shape = { width: 2, height: 2, exitWidth: 1.5, exitHeight: 3, ...walls };
    const [beam, options] = [diverging(500, 0.004, 20), { files, gravity: true }];
    const smooth = use("guide_elliptic", { ...shape, horizontal: "linear", vertical: "linear", length: 40 });
    const { rays } = await traceRays(beam, [smooth], options);
    const pieces = await traceRays(beam, [use("guide", { ...shape, length: 4000 })], options);
    expect(rays).toHaveLength(500);
    for (const name of ["y", "z", "dy", "dz", "time"]) expect(worst(rays, pieces.rays, name)).toBeLessThan(1e-6);
  });

  test("ellipses under gravity transmit what a guide of many pieces does", async () => {
    const shape = {
      width: 2,
      height: 2,
      exitWidth: 1.5,
      exitHeight: 3,
      horizontal: "elliptic",
      vertical: "elliptic",
      m: 2,
    };
    const [beam, options] = [diverging(4000, 0.03, 10), { gravity: true }];
    const smooth = await traceRays(
      beam,
      [use("guide_elliptic", { ...shape, length: 20, focusY: 1, focusZ: 3 })],
      options,
    );
    const pieces = await traceRays(
      beam,
      [use("guide", { ...shape, length: 2000, pieces: 1000, focusY: 100, focusZ: 300 })],
      options,
    );
    expect(smooth.result.stages[1].rate / pieces.result.stages[1].rate).toBeCloseTo(1, 2);
  });
});
