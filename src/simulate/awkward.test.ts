import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { beamOf, PERFECT_MIRROR, spectrumOf, sum, traceRays, use } from "../../test/support/simulate.ts";

/** In cm/ms at 1 Å, and in cm/ms². */
const [SPEED, GRAVITY] = [395.60346, 9.80665e-4];
const files = { perfect: PERFECT_MIRROR };
const SIDES = { leftFile: "perfect", rightFile: "perfect" };
const SQUARE = { width: 4, height: 4, topFile: "perfect", ...SIDES };
const guide = (more = {}) => use("guide", { ...SQUARE, length: 1000, ...more });
const bender = (radius: number) =>
  use("bender", {
    ...{ length: 1000, height: 4, radius, topBottomFile: "perfect", ...SIDES },
    surfaces: [-2, 2].map((y) => ({ entrance: y, exit: y, radius: radius && radius - y })),
  });

/** Each is 10 m long, and 4 cm square at its entrance. */
const GUIDES = {
  straight: guide(),
  curved: guide({ radius: 500, pieces: 10 }),
  tapered: guide({ exitWidth: 3, exitHeight: 3, pieces: 4 }),
  "piecewise elliptic": guide({ horizontal: "elliptic", vertical: "elliptic", focusY: 200, focusZ: 200, pieces: 20 }),
  elliptic: use("guide_elliptic", { ...SQUARE, length: 10, focusY: 2, focusZ: 2 }),
  "straight bender": bender(0),
  bender: bender(50_000),
};

async function through(input, modules, gravity = false) {
  const traced = await traceRays(input, modules, { files, gravity });
  expect(traced.rays.filter((ray) => !Object.values(ray).every(Number.isFinite))).toEqual([]);
  return traced;
}

function expectSameRay(got, wanted, digits = 8) {
  for (const name of Object.keys(wanted)) expect(got[name], name).toBeCloseTo(wanted[name], digits);
}

const spread = (wavelength: number, divergence: number, count = 300, [width, height] = [4, 4]) =>
  beamOf(count, (u) => ({
    ...{ y: width * (u() - 0.5), z: height * (u() - 0.5), wavelength },
    ...{ dy: divergence * (2 * u() - 1), dz: divergence * (2 * u() - 1) },
  }));

describe.each(Object.entries(GUIDES))("a %s guide", (name, shape) => {
  it("is not disturbed by a monitor exactly at its entrance, which sees every ray", async () => {
    const monitor = use("monitor1D", { file: "in.dat", quantity: "pos_y", min: -2, max: 2, bins: 4 });
    const [bare, watched] = [
      await through(spread(4, 0.01), [shape], true),
      await through(spread(4, 0.01), [monitor, shape], true),
    ];
    expect(sum(spectrumOf(watched.result).values)).toBe(300);
    expect(watched.rays).toHaveLength(300);
    expect(watched.rays).toEqual(bare.rays);
  });

  it("sends a ray that hits a corner on as it does its neighbours", async () => {
    // The curved bender's corner is on its outer wall, which has turned 0.1 cm to the left after 1 m.
    const y = name === "bender" ? 50_000 - Math.sqrt(50_002 ** 2 - 100 ** 2) : -2;
    const aimed = [0, 1e-7, -1e-7].map((miss) => ({ dx: 100, dy: y, dz: -2 + miss }));
    const { rays } = await through(aimed, [shape]);
    expect(rays).toHaveLength(3);
    // Walls that are not parallel to the axis meet at not quite 90°, so the order of the two bounces matters a little.
    for (const { y, z, dy, dz, time } of rays.slice(1)) {
      expectSameRay(rays[0], { y, z }, 2);
      expectSameRay(rays[0], { dy, dz, time, weight: 1 }, 4);
    }
  });

  it.each([false, true])("keeps rays that start on its walls inside, with gravity %s", async (gravity) => {
    const edges = [-2, 0, 2].flatMap((y) => [-2, 0, 2].map((z) => ({ y, z })));
    const { rays } = await through(edges, [shape], gravity);
    expect(rays.map(({ id }) => id)).toContain(5);
    for (const { y, z, time, weight } of rays) {
      expect(Math.max(Math.abs(y), Math.abs(z))).toBeLessThan(2 + 1e-9);
      expect(time / (4000 / SPEED)).toBeCloseTo(1, 3);
      expect(weight).toBeCloseTo(1, 9);
    }
  });
});

describe("a ray along a wall", () => {
  it("goes straight on, also in a corner", async () => {
    const along = [{ y: 2 }, { z: -2 }, { y: -2, z: 2 }];
    const { rays } = await through(along, [guide()]);
    along.forEach((ray, i) => expectSameRay(rays[i], { ...ray, dx: 1, weight: 1, time: 4000 / SPEED }));
  });

  it.each([4, 3])("follows a taper to an exit %d cm high", async (exitHeight) => {
    const { rays } = await through([{ y: 2, dx: 1000, dy: -0.5 }], [guide({ exitWidth: 3, exitHeight, pieces: 7 })]);
    expectSameRay(rays[0], { y: 1.5, z: 0, dy: -0.5 / Math.hypot(1000, 0.5), weight: 1 });
  });

  it.each([2, -2])("of a curved guide's first piece, at y = %d, stays at a glancing angle", async (y) => {
    const { rays } = await through([{ y }], [GUIDES.curved]);
    expectSameRay(rays[0], { z: 0, weight: 1 });
    // On a circle it would meet the outer wall at √(2·gap/R); the pieces add up to two kinks of 2 mrad.
    expect(Math.abs(rays[0].dy)).toBeLessThan(Math.sqrt((2 * (y + 2)) / 50_000) + 0.0041);
  });

  it("is given up if gravity holds it on the floor", async () => {
    const { rays } = await through([{ z: -2 }, { z: -1.999 }], [guide()], true);
    expect(rays.map(({ id }) => id)).toEqual([2]);
  });
});

it("a corner of a straight guide reverses both sideways motions", async () => {
  const { rays } = await through([{ dx: 500, dy: 2, dz: 2 }], [guide()]);
  const sideways = -2 / Math.hypot(500, 2, 2);
  expectSameRay(rays[0], { y: 0, z: 0, dy: sideways, dz: sideways, weight: 1 });
});

it.each([
  ["space", use("space", { distance: 0 }), 2],
  ["slit", use("slit", { distance: 0, width: 4, height: 4 }), 1],
  ["guide", guide({ length: 0 }), 1],
  ["curved guide", guide({ length: 0, radius: 100, pieces: 5 }), 1],
  ["tapered, wavy guide", guide({ length: 0, exitWidth: 1, exitHeight: 1, waviness: 1, abutment: true }), 1],
  ["elliptic guide", guide({ length: 0, horizontal: "elliptic", focusY: 100, pieces: 5 }), 1],
])("a %s of no length leaves the rays that fit as they were", async (_, module, passing) => {
  const ray = { y: 1.9, z: -1.9, dx: 0.8, dy: 0.36, dz: -0.48, time: 3, wavelength: 20, weight: 1 };
  const { rays } = await through([ray, { y: 2.1 }], [module], true);
  expect(rays).toHaveLength(passing);
  expectSameRay(rays[0], ray);
});

it.each([{}, { radius: 500, pieces: 10 }, { exitWidth: 2, exitHeight: 2 }])(
  "one channel has no blade, in a guide with %j",
  async (shape) => {
    const open = await through(spread(4, 0.01), [guide(shape)], true);
    const single = await through(spread(4, 0.01), [guide({ ...shape, channels: 1, blade: 0.5 })], true);
    expect(single.rays).toHaveLength(300);
    expect(single.rays).toEqual(open.rays);
  },
);

it.each(["curved", "straight bender"] as const)(
  "20 Å rays keep their vertical energy through a %s guide",
  async (name) => {
    const [before, after] = [
      await through(spread(20, 0.005), [], true),
      await through(spread(20, 0.005), [GUIDES[name]], true),
    ];
    expect(after.rays).toHaveLength(300);
    before.rays.forEach((start, i) => {
      const end = after.rays[i];
      // Upright walls leave the horizontal speed alone.
      const horizontal = (SPEED / 20) * Math.hypot(start.dx, start.dy);
      const energy = ({ dx, dy, dz, z }) => ((horizontal * dz) / Math.hypot(dx, dy)) ** 2 / 2 + GRAVITY * (z + 2);
      expect(energy(end) / energy(start)).toBeCloseTo(1, 3);
      expect(Math.abs(end.z)).toBeLessThanOrEqual(2);
    });
  },
);

it("a ray that falls through an absorbing taper without touching it arrives", async () => {
  const [time, rise] = [300 / (SPEED / 20), 2.999 + 1.999];
  const ray = { wavelength: 20, z: -2.999, dx: 300, dz: rise + (GRAVITY * time ** 2) / 2 - 0.001 };
  const { rays } = await through(
    [ray],
    [use("guide", { width: 4, height: 6, exitHeight: 4, length: 300, m: 0 })],
    true,
  );
  expect(rays).toHaveLength(1);
  expectSameRay(rays[0], { z: 1.998, weight: 1 }, 3);
});

it("the quick loops give the rays of the general one, in guides of any proportions", async () => {
  const size = fc.constantFrom(0.5, 2, 3, 4, 12);
  const shape = fc.record({
    ...{ width: size, height: size, exitWidth: size, exitHeight: size },
    length: fc.constantFrom(20, 300, 2000, 10_000),
    pieces: fc.constantFrom(2, 3, 25),
    radius: fc.constantFrom(0, 0, 0, 1000, -200),
    channels: fc.constantFrom(1, 1, 1, 3),
    m: fc.constantFrom(0, 1, 2, 6),
  });
  const cases = fc.tuple(shape, fc.boolean(), fc.constantFrom(1, 5, 20, 50), fc.constantFrom(0.002, 0.02, 0.1));
  await fc.assert(
    fc.asyncProperty(cases, async ([given, level, wavelength, divergence]) => {
      // Where a taper is also curved, the loops place its corners a few µm apart.
      const exitWidth = given.radius === 0 ? given.exitWidth : given.width;
      const values = { ...given, exitWidth, blade: 0.05, addToColour: 1, ...(level && { exitHeight: given.height }) };
      const beam = spread(wavelength, divergence, 100, [given.width, given.height]);
      // An angle of 90° adds no wall, but takes the general loop.
      const [quick, general] = [
        await through(beam, [use("guide", values)], true),
        await through(beam, [use("guide", { ...values, extraWallAngle: 90 })], true),
      ].map(({ rays }) => rays.filter(({ weight }) => weight > 1e-100));
      expect(quick.map(({ id, colour }) => [id, colour])).toEqual(general.map(({ id, colour }) => [id, colour]));
      const gaps = quick.flatMap((ray, i) => Object.keys(ray).map((name) => Math.abs(ray[name] - general[i][name])));
      expect(Math.max(0, ...gaps)).toBeLessThan(1e-4);
    }),
  );
});

describe("a chopper with its axle above the beam", () => {
  // 36° per ms.
  const disc = (phase: number) =>
    use("chopper_disc", { speed: 6000, phase, radius: 35, axleZ: 30, windows: [{ height: 10, width: 18 }] });

  it.each([
    [0, 5],
    [180, 0],
    [-180, 0],
  ])("and a phase of %d° is open for 0.5 ms around %d ms", async (phase, middle) => {
    const turn = beamOf(1000, (_, n) => ({ time: (n + 0.5) / 100 - 2.5 }));
    const { rays } = await through(turn, [disc(phase)]);
    expect(rays).toHaveLength(50);
    expect(sum(rays.map(({ time }) => time)) / 50).toBeCloseTo(middle, 9);
  });

  it("sweeps from left to right, with no seam below the axle", async () => {
    const across = (time: number) => [-3, -1e-9, 0, 1e-9, 3].map((y) => ({ y, time }));
    const passing = async (time: number) => (await through(across(time), [disc(180)])).rays.map(({ y }) => y);
    expect(await passing(-0.2)).toEqual([-1e-9, 0, 1e-9, 3]);
    expect(await passing(0.2)).toEqual([-3, -1e-9, 0, 1e-9]);
  });
});
