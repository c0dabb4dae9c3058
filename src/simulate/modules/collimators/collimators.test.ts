import { expect, test } from "vitest";
import { beamOf, traceRays, use } from "../../../../test/support/simulate.ts";

const DEGREE = Math.PI / 180;
const COUNT = 10_000;
const heading = (degrees: number) => ({ dx: Math.cos(degrees * DEGREE), dy: Math.sin(degrees * DEGREE) });
const passing = async (beam, module) => (await traceRays(beam, [module])).rays.length / COUNT;

test.each([0, 0.005, -0.01, 0.021])("collimator passes a triangle: slope %f", async (slope) => {
  const beam = beamOf(COUNT, (_, n) => ({ y: 4.9 * ((n + 0.5) / COUNT - 0.5), dy: slope }));
  const soller = use("collimator", { width: 4.9, height: 5, length: 20, channels: 10, blade: 0.1 });
  expect(await passing(beam, soller)).toBeCloseTo((10 * Math.max(0, 0.4 - 20 * Math.abs(slope))) / 4.9, 2);
});

test("a converging collimator passes whatever aims at its focus", async () => {
  const beam = beamOf(COUNT, (u) => ((y) => ({ y, dy: -y / 100 }))(4 * u() - 2));
  const converging = use("collimator", { width: 4, exitWidth: 2, height: 5, length: 50, channels: 20 });
  expect(await passing(beam, converging)).toBe(1);
});

test("collimator_soller agrees with real blades of the same divergence", async () => {
  const beam = beamOf(200_000, (u) => ({ y: 4 * u() - 2, ...heading(3 * u() - 1.5) }));
  const real = await traceRays(beam, [use("collimator", { width: 4, height: 5, length: 20, channels: 10 })]);
  const ideal = await traceRays(beam, [use("collimator_soller", { divergence: Math.atan(0.02) / DEGREE })]);
  expect(ideal.result.stages[1].rate / real.result.stages[1].rate).toBeCloseTo(1, 2);
});

test("collimator_soller's fan has a triangle at each centre, also beyond 180°", async () => {
  const fan = use("collimator_soller", {
    divergence: 2,
    transmission: 0.8,
    fan: true,
    firstAngle: 175,
    centres: 3,
    spacing: 1,
  });
  const { rays } = await traceRays([170, 174, 175, 177.5, 180, -174.5, -170].map(heading), [fan]);
  expect(rays.map(({ id, weight }) => [id, +weight.toFixed(9)])).toEqual([
    [2, 0.4],
    [3, 0.8],
    [5, 0.8],
    [6, 0.6],
  ]);
});

const radial = { angle: 170, span: 60, distance: 20, length: 20, height: 10, channels: 60 };

test.each([0, 0.2, 0.5, 0.8])(
  "collimator_radial passes a triangle in the offset from the axis: %f cm",
  async (offset) => {
    const beam = beamOf(COUNT, (_, n) => {
      const { dx, dy } = heading(150 + (40 * (n + 0.5)) / COUNT);
      return { dx, dy, x: -offset * dy, y: offset * dx };
    });
    const swept = (Math.asin(offset / 20) - Math.asin(offset / 40)) / DEGREE;
    expect(await passing(beam, use("collimator_radial", radial))).toBeCloseTo(Math.max(0, 1 - swept), 2);
  },
);

test("an oscillating collimator_radial smears its blades' shadows, and moves no ray", async () => {
  const beam = beamOf(COUNT, () => heading(170));
  expect(await passing(beam, use("collimator_radial", { ...radial, blade: 0.1 }))).toBe(0);
  const { rays } = await traceRays(beam, [use("collimator_radial", { ...radial, blade: 0.1, oscillation: 3 })]);
  expect(Math.abs(rays.length / COUNT - (1 - 0.1 / (20 * DEGREE)))).toBeLessThan(0.015);
  expect(rays[0]).toMatchObject({ x: 0, y: 0, time: 0 });
});
