import { describe, expect, test } from "vitest";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { beamOf, sum, traceRays, use } from "../../../../test/support/simulate.ts";
import { readSteps } from "./helium-cell.ts";
import { readStack } from "./mirror-stack.ts";

const DEGREE = Math.PI / 180;
const fileOf = (text: string) => ({ name: "file", content: new TextEncoder().encode(text) });
const flat = (value: number) => `${`${value} `.repeat(10)}\n`.repeat(50);
const files = { up: flat(0.9), down: flat(0.2) };
const coatings = { upFile: "up", downFile: "down" };
const transmission = (rays, count: number) => sum(rays.map(({ weight }) => weight)) / count;
const polarisation = (rays, axis: string) => sum(rays.map((ray) => ray.weight * ray[axis])) / transmission(rays, 1);

describe("polariser_he3", () => {
  const cell = { length: 10, diameter: 5, cellFieldY: 3 };
  const gas = { ...cell, heliumPolarisation: 70, density: 2e19 };
  const opacity = 2945e-24 * 2e19 * 10 * 4;

  test.each(["sy", "sx"])("an unpolarised beam of ±%s leaves with tanh and cosh", async (axis) => {
    const { rays } = await traceRays(
      [1, -1].map((sign) => ({ sz: 0, [axis]: sign })),
      [use("polariser_he3", gas)],
    );
    expect(transmission(rays, 2)).toBeCloseTo(Math.exp(-opacity) * Math.cosh(0.7 * opacity), 12);
    expect(polarisation(rays, "sy")).toBeCloseTo(Math.tanh(0.7 * opacity), 12);
    expect(Math.hypot(rays[0].sx, rays[0].sy, rays[0].sz)).toBeCloseTo(1, 12);
  });

  test("the files that it writes give the same cell again, and survive mutation", async () => {
    const named = { polarisationFile: "p.dat", transmissionFile: "t.dat" };
    const beam = [{ wavelength: 3.333 }, { y: 2, z: 2 }];
    const first = await traceRays(beam, [use("polariser_he3", { ...gas, ...named })]);
    const written = Object.fromEntries(first.result.outputs.map(({ file, text }) => [file, text]));
    const { rays } = await traceRays(beam, [use("polariser_he3", { ...cell, ...named })], { files: written });
    expect(rays).toHaveLength(1);
    for (const name of ["weight", "sx", "sy"]) expect(rays[0][name]).toBeCloseTo(first.rays[0][name], 5);
    survivesMutation("0.1\n0.2\n0.35\n", (text) => readSteps(fileOf(text), "the transmission", 0));
  });
});

describe("pol_mirror", () => {
  const mirror = { ...coatings, length: 60, width: 5, x: 50, inclination: 1, axisZ: 1 };

  test.each([
    ["level", "dz", "z"],
    ["upright", "dy", "y"],
  ])("%s, it reflects R by twice its inclination and transmits the rest", async (orientation, slope, across) => {
    const beam = [{ sz: 1 }, { sz: -1 }, { [across]: 0.6 }];
    const [reflected, transmitted] = await Promise.all(
      ["reflection", "transmission"].map((mode) =>
        traceRays(beam, [use("pol_mirror", { ...mirror, orientation, mode })], { files }),
      ),
    );
    expect(reflected.rays.map(({ weight }) => weight)).toEqual([0.9, 0.2].map((r) => expect.closeTo(r, 12)));
    expect(transmitted.rays.map(({ weight }) => weight)).toEqual([0.1, 0.8].map((t) => expect.closeTo(t, 12)));
    expect(reflected.rays[0][slope]).toBeCloseTo(Math.sin(2 * DEGREE), 12);
    expect(reflected.rays[0][across]).toBeCloseTo(30 * Math.tan(2 * DEGREE), 12);
    expect(reflected.rays[0].sz).toBeCloseTo(1, 12);
  });

  test("a transmitted ray falls as in free flight", async () => {
    const [ray, options] = [[{ wavelength: 20 }], { files, gravity: true }];
    const { rays } = await traceRays(ray, [use("pol_mirror", { ...mirror, exitX: 300 })], options);
    const free = await traceRays(ray, [use("space", { distance: 300 })], options);
    expect(rays[0].z).toBeCloseTo(free.rays[0].z, 6);
  });
});

describe("polariser_sm", () => {
  const stack = { ...coatings, length: 30, width: 4, height: 4.1, channels: 10, blade: 0.1, axisY: 1 };

  test.each([0.4, 0.8, -0.8])("tilted by %f°, it gives what the count of reflections does", async (tilt) => {
    // Two whole pitches of an unpolarised parallel beam.
    const beam = beamOf(16_000, (_, n) => ({
      z: (0.8 * (((n >> 1) + 0.5) / 8000 - 0.5)) / Math.cos(tilt * DEGREE),
      sy: n % 2 ? 1 : -1,
      sz: 0,
    }));
    const { rays } = await traceRays(beam, [use("polariser_sm", { ...stack, tilt, x: 20 })], { files });
    const reflections = (30 * Math.abs(Math.tan(tilt * DEGREE))) / 0.3;
    const [up, down] = [0.9, 0.2].map((r) => r ** Math.floor(reflections) * (1 - (reflections % 1) * (1 - r)));
    expect(transmission(rays, 16_000)).toBeCloseTo((0.75 * (up + down)) / 2, 3);
    expect(polarisation(rays, "sy")).toBeCloseTo((up - down) / (up + down), 3);
  });

  test("spins precess in the guide field all the way", async () => {
    const { rays } = await traceRays(
      [{ z: 0.2 }],
      [use("polariser_sm", { ...stack, guideFieldY: 0.1, x: 40, exitX: 100 })],
      { files },
    );
    expect(rays[0].sx).toBeCloseTo(Math.sin((18.3247171 * 0.1 * 400) / 395.6034), 6);
  });

  test("reads its file, and survives its mutation", () => {
    const text = "30 8 10\n41 0.01\n100 0 0\n1 0 0\n";
    expect(readStack(fileOf(text))).toMatchObject({ width: 8, height: 10, channels: 41, guideFieldX: 100, axisX: 1 });
    survivesMutation(text, (damaged) => readStack(fileOf(damaged)));
  });
});
