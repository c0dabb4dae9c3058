import { describe, expect, test } from "vitest";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { beamOf, checkInstrument, sum, traceRays, use } from "../../../../test/support/simulate.ts";
import { formatUniformMap, readFieldMap } from "./field-map.ts";

/** CODATA's |γ| in rad/(ms·G), and h/m in cm·Å/ms. */
const [GAMMA, V] = [18.3247171, 395.6034];
const box = { length: 10, width: 10, height: 10 };
const spinOf = ({ sx, sy, sz }) => [sx, sy, sz];
const near = (spin: number[], digits = 5) => spin.map((value) => expect.closeTo(value, digits));
const after = async (ray, ...modules) => (await traceRays([ray], modules)).rays[0];
/** The field that turns a 4 Å spin by `angle` within `length`. */
const fieldFor = (angle: number, length: number) => (angle * V) / (GAMMA * 4 * length);
const readMap = (text: string) => readFieldMap({ name: "map", content: new TextEncoder().encode(text) });

describe("precessionfield", () => {
  test("turns spins by Larmor's angle, right-handedly about the field", async () => {
    const ray = await after({ dy: 0.1 }, use("precessionfield", { ...box, fieldX: 2, x: 20, exitX: 50 }));
    const angle = (GAMMA * 2 * 10 * Math.hypot(1, 0.1) * 4) / V;
    expect(spinOf(ray)).toEqual(near([0, -Math.sin(angle), Math.cos(angle)]));
    expect(ray.y).toBeCloseTo(5, 12);
  });

  test("a turned box turns its field, lengthens the path, and leaves the ray on its line", async () => {
    const turned = { ...box, width: 50, turn: 45, fieldX: fieldFor(Math.PI, 10 * Math.SQRT2), x: 20, exitX: 50 };
    const ray = await after({ sx: 1, sz: 0 }, use("precessionfield", turned));
    expect([ray.y, ...spinOf(ray)]).toEqual(near([0, 0, 1, 0]));
  });

  test("a map gives each cell its share of the path, and ends at its side", async () => {
    const cells = [-2.5, 2.5].flatMap((x) =>
      [-1, 1].map((y) => ({ x, y, length: 5, width: 2, height: 2, fieldX: y < 0 ? 1 : x < 0 ? 2 : 4 })),
    );
    const ray = await after({ y: -1, dy: 0.4 }, use("precessionfield", { cells }));
    const angle = (GAMMA * 2.5 * (1 + 2 + 4) * Math.hypot(1, 0.4) * 4) / V;
    expect(spinOf(ray)).toEqual(near([0, -Math.sin(angle), Math.cos(angle)]));
    const modules = [beamOf(1, () => ({})), use("precessionfield", { cells: cells.slice(1) })];
    expect(checkInstrument({ modules })[0].message).toMatch(/each of the 2 x 2 x 1 cells/);
  });

  test("reads the map that it writes, and survives its mutation", () => {
    const text = formatUniformMap([10, 4, 2], [1, -2, 3]);
    expect(readMap(text).fields[5]).toEqual(near([1, -2, 3]));
    expect(readMap(text).edges.map((edges) => [...edges])).toEqual([
      [-5, 0, 5],
      [-2, 0, 2],
      [-1, 0, 1],
    ]);
    survivesMutation(text, readMap);
  });
});

describe("flipper_coil", () => {
  test("Mezei's π/2 flipper: half a turn about the diagonal of coil and guide field", async () => {
    const field = fieldFor(Math.PI, 10) / Math.SQRT2;
    const ray = await after(
      { sx: 1, sz: 0 },
      use("flipper_coil", { ...box, coilField: field, guideField: field, x: 9 }),
    );
    expect(spinOf(ray)).toEqual(near([0, 0, 1]));
  });

  test("each winding counts half, and the guide field acts all the way", async () => {
    const coil = { ...box, axis: "y", winding: 2, slices: 50, coilField: fieldFor(Math.PI / 2, 8) };
    expect(spinOf(await after({}, use("flipper_coil", coil)))).toEqual(near([1, 0, 0]));
    const guided = { ...box, x: 12, exitX: 40, guideField: fieldFor(Math.PI / 2, 40) };
    expect(spinOf(await after({}, use("flipper_coil", guided)))).toEqual(near([0, -1, 0]));
  });

  test("a spin echo closes for a broad band, and opens as theory says when the arms differ", async () => {
    const beam = beamOf(2000, (_, n) => ({ wavelength: 3.6 + (0.8 * (n + 0.5)) / 2000 }));
    const arm = (length: number) => use("precessionfield", { ...box, length, fieldX: 1000 });
    const flipper = use("flipper_coil", { ...box, length: 1, coilField: fieldFor(Math.PI, 1) });
    const echo = async (...modules) => sum((await traceRays(beam, modules)).rays.map(({ sz }) => sz)) / 2000;
    const reversed = use("precessionfield", { ...box, length: 100, fieldX: -1000 });
    expect(Math.abs(await echo(arm(100)))).toBeLessThan(0.01);
    expect(await echo(arm(100), reversed)).toBeCloseTo(1, 9);
    // The flipper is exact at 4 Å only: the echo is the mean of sin²(πλ/8 Å).
    const flipped = 0.5 + Math.sin(0.1 * Math.PI) / (0.2 * Math.PI);
    expect(await echo(arm(100), flipper, arm(100))).toBeCloseTo(flipped, 4);
    const perAngstrom = (GAMMA * 1000 * 0.02) / V;
    const fringe = (Math.cos(4 * perAngstrom) * Math.sin(0.4 * perAngstrom)) / (0.4 * perAngstrom);
    expect(await echo(arm(100.02), reversed)).toBeCloseTo(fringe, 5);
  });
});

describe("rotating_field", () => {
  const resonant = (1000 * GAMMA * 50) / (2 * Math.PI);

  test.each([
    ["x", 50, 0],
    ["y", -50, 3000],
    ["z", -50, -8000],
  ])("follows Rabi's formula about %s", async (axis, field, detuning) => {
    const flipper = {
      ...box,
      axis,
      [`field${axis.toUpperCase()}`]: field,
      amplitude: 1.2,
      frequency: resonant + detuning,
      slices: 3,
    };
    const ray = await after({ sz: 0, [`s${axis}`]: 1, time: 7 }, use("rotating_field", flipper));
    const rabi = Math.hypot(GAMMA * 1.2, (2 * Math.PI * detuning) / 1000);
    const flipped = ((GAMMA * 1.2) / rabi) ** 2 * Math.sin((rabi * 40) / V / 2) ** 2;
    expect(ray[`s${axis}`]).toBeCloseTo(1 - 2 * flipped, 5);
  });

  test.each([
    [false, 2],
    [true, 4],
  ])("with bootstrap %s, spins leave at %d times the field's phase", async (bootstrap, factor) => {
    const amplitude = fieldFor(bootstrap ? 2 * Math.PI : Math.PI, 10);
    const flipper = use("rotating_field", { ...box, fieldX: 50, frequency: resonant, amplitude, bootstrap });
    const [early, late] = (await traceRays([{ time: 0 }, { time: 1e-4 }], [flipper])).rays;
    const between = Math.acos(early.sy * late.sy + early.sz * late.sz);
    expect(between).toBeCloseTo(factor * GAMMA * 50 * 1e-4, 5);
  });

  test("finds the amplitude of a π flip, follows a profile, and records the way", async () => {
    const flipper = { ...box, fieldX: 50, frequency: resonant, slices: 2 };
    const record = { record: true, spinFile: "p.dat", fieldFile: "b.dat" };
    const { result } = await traceRays(
      [{ sx: 1, sz: 0 }],
      [use("rotating_field", { ...flipper, ...record, autoAmplitude: true, wavelength: 4 })],
    );
    expect(result.outputs[0].text.trim().split("\n").map(parseFloat)).toEqual(near([0, -1]));
    const profile = [
      { x: -5, amplitude: 0 },
      { x: 5, amplitude: 2 * fieldFor(Math.PI, 10) },
    ];
    const ray = await after({ sx: 1, sz: 0 }, use("rotating_field", { ...flipper, amplitudeLaw: "profile", profile }));
    expect(ray.sx).toBeCloseTo(-1, 6);
  });

  test("a static field across the axis acts as in precessionfield, given enough slices", async () => {
    const field = { ...box, fieldX: 1, fieldY: 2, fieldZ: -1 };
    const ray = await after({ time: 3 }, use("rotating_field", { ...field, frequency: 20_000, slices: 2000 }));
    expect(spinOf(ray)).toEqual(near(spinOf(await after({}, use("precessionfield", field))), 4));
    const { result } = await traceRays([{}], [use("rotating_field", { ...field, frequency: 20_000, slices: 4 })]);
    expect(result.warnings[0].message).toMatch(/at least 26 slices/);
  });

  test("noise in the amplitude depolarises by exp(−σ²/2)", async () => {
    const noisy = {
      ...box,
      axis: "x",
      amplitude: fieldFor(2 * Math.PI, 10),
      amplitudeLaw: "normal-noise",
      amplitudeSpread: 30,
      slices: 4,
    };
    const { rays } = await traceRays(
      beamOf(20_000, () => ({ sx: 1, sz: 0 })),
      [use("rotating_field", noisy)],
    );
    expect(Math.abs(sum(rays.map(({ sx }) => sx)) / 20_000 - Math.exp(-((0.3 * Math.PI) ** 2) / 2))).toBeLessThan(
      0.012,
    );
  });
});

describe("flipper_gradient", () => {
  const flipper = { ...box, fieldX: 100, frequency: (1e5 * GAMMA) / (2 * Math.PI), slices: 400 };

  test.each([0.5, 2, 9])("a cosine and a sine follow Grigoriev's formula at %f Å", async (wavelength) => {
    const ray = await after(
      { sx: 1, sz: 0, wavelength },
      use("flipper_gradient", { ...flipper, secondX: 8, amplitude: 8 }),
    );
    const k = (GAMMA * 8 * 10 * wavelength) / (Math.PI * V);
    const flipped = 1 - Math.sin((Math.PI / 2) * Math.hypot(1, k)) ** 2 / (1 + k * k);
    expect(ray.sx).toBeCloseTo(1 - 2 * flipped, 4);
  });

  test("a straight sweep follows Landau and Zener, wherever the box stands", async () => {
    const sweep = {
      fieldLaw: "linear",
      amplitudeLaw: "constant",
      fieldX: -900,
      secondX: 1100,
      amplitude: 9,
      slices: 4000,
      x: 33,
    };
    const ray = await after({ sx: 1, sz: 0 }, use("flipper_gradient", { ...flipper, ...sweep }));
    const kept = Math.exp((-Math.PI * GAMMA * 81 * 40) / (2 * 2000 * V));
    expect(Math.abs((1 + ray.sx) / 2 - kept)).toBeLessThan(0.01);
  });
});

test("spin_reset draws the polarisation and deals out colours", async () => {
  const { rays } = await traceRays(
    beamOf(30_000, () => ({})),
    [use("spin_reset", { polarisation: 60, axisY: 2, colours: 3 })],
  );
  expect(Math.abs(sum(rays.map(({ sy }) => sy)) / 30_000 - 0.6)).toBeLessThan(0.015);
  expect(rays.slice(0, 4).map(({ colour, sy }) => colour * Math.abs(sy))).toEqual([1, 2, 3, 1]);
});
