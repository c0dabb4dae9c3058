import { expect, test } from "vitest";
import { survivesMutation } from "../../../../test/support/mutate.ts";
import { beamOf, checkInstrument, traceRays, use } from "../../../../test/support/simulate.ts";
import { readHoles } from "./hole-file.ts";

const COUNT = 100_000;
/** Evenly over 10 × 10 cm. */
const flood = beamOf(COUNT, (_, n) => ({
  y: 10 * ((n + 0.5) / COUNT - 0.5),
  z: 10 * (((n * 0.6180339887) % 1) - 0.5),
}));
const openArea = async (module, files = {}) =>
  (100 * (await traceRays(flood, [module], { files })).rays.length) / COUNT;

test("spacewindow_multiple passes the area of its holes, and what misses the plate", async () => {
  const plate = use("spacewindow_multiple", { radius: 5, file: "holes.dat" });
  const area = await openArea(plate, { "holes.dat": "-2 0 1.5\n2 1 1 3\n" });
  expect(area / (Math.PI * 1.5 ** 2 + 3 + 100 - 25 * Math.PI)).toBeCloseTo(1, 2);
});

test("a hole needs one shape", () => {
  const modules = [flood, use("spacewindow_multiple", { holes: [{ radius: 1, width: 1 }] })];
  expect(checkInstrument({ modules })[0].message).toMatch(/holes row 1 needs either/);
});

test.each([
  ["square", 2],
  ["circular", 2 * Math.PI],
])("a grid passes the area of its %s holes", async (shape, area) => {
  const holes = [-2, 2].map((y) => ({ y, size: 1 }));
  expect((await openArea(use("grid", { shape, size: 20, holes }))) / area).toBeCloseTo(1, 2);
});

test("a system of grids follows the chosen wavelength's fall to the focus, and stops others", async () => {
  const holes = [-2, 2].map((y) => ({ y, size: 0.2 }));
  const system = [0, 400, 800].map((position) =>
    use("grid", { distance: position && 400, size: 20, holes, position, halfLength: 800, wavelength: 20 }),
  );
  const aimed = [20, 10].flatMap((wavelength) => [-2, 2].map((y) => ({ y, dy: -y / 1600, wavelength })));
  const { rays } = await traceRays(aimed, system, { gravity: true });
  expect(rays.map(({ wavelength, colour }) => [wavelength, colour])).toEqual([
    [20, 1],
    [20, 2],
  ]);
});

test("a grid's plate attenuates by exp(−μ·thickness)", async () => {
  const plate = use("grid", {
    size: 9,
    holes: [{ y: 3, size: 1 }],
    thickness: 0.5,
    material: "file",
    materialFile: "mu",
  });
  const { rays } = await traceRays([{}], [plate], { files: { mu: "1 2\n9 2\n" } });
  expect(rays[0].weight).toBeCloseTo(Math.exp(-1), 12);
});

test("files of holes survive mutation", () => {
  survivesMutation("# y z size\n-2 0 1.5\n2 1 1\n", (text) =>
    readHoles({ name: "holes.dat", content: new TextEncoder().encode(text) }, () => ["size"]),
  );
});
