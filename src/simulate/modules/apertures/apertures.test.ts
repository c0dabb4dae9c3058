import { describe, expect, it } from "vitest";
import { beamOf, sigmas, sum, traceRays, use } from "../../../../test/support/simulate.ts";

const flood = beamOf(40000, (u) => ({ y: 4 * u() - 2, z: 4 * u() - 2, weight: 16 / 40000 }));
const area = async (module: ReturnType<typeof use>) => (await traceRays(flood, [module])).result.stages[1];

describe("apertures", () => {
  it("pass their area", async () => {
    expect(sigmas(await area(use("slit", { width: 1, height: 3 })), 3)).toBeLessThan(3.5);
    expect(sigmas(await area(use("window", { radius: 1, centreY: 0.5 })), Math.PI)).toBeLessThan(3.5);
    const square = { shape: "rectangular", minY: -1, maxY: 1, minZ: -1, maxZ: 1, rotation: 45 } as const;
    expect(sigmas(await area(use("window", { ...square, beamstop: true })), 12)).toBeLessThan(3.5);
    expect(sigmas(await area(use("beamstop", { distance: 5, width: 2, height: 1 })), 14)).toBeLessThan(3.5);
  });

  it("attenuate by the path through plate and pane", async () => {
    const window = use("window", {
      distance: 1,
      radius: 1,
      thickness: 2,
      material: "silicon",
      paneThickness: 0.5,
      paneFile: "pane",
    });
    const input = [{}, { y: 3 }, { y: 0.5, dy: 0.5 }].map((ray) => ({ ...ray, wavelength: 6 }));
    const { rays } = await traceRays(input, [window], { files: { pane: "1 2\n9 2" } });
    const slant = Math.hypot(1, 0.5);
    [1, 2 * 0.0375, slant * (0.0375 + 0.5)].forEach((depth, i) =>
      expect(rays[i].weight).toBeCloseTo(Math.exp(-depth), 9),
    );
  });

  it("fall short of a beamstop that gravity makes them miss", async () => {
    const stop = use("beamstop", { distance: 1000, shape: "circular", radius: 1 });
    const { rays } = await traceRays([{ wavelength: 4 }, { wavelength: 20 }, { dx: -1 }], [stop], { gravity: true });
    expect(rays.map(({ id, x }) => [id, x])).toEqual([
      [2, 0],
      [3, 0],
    ]);
  });
});

describe("frame", () => {
  it("works in the order given", async () => {
    const moved = async (order: "RTM" | "TRM") =>
      (await traceRays([{ x: 1, sx: 1, sz: 0 }], [use("frame", { order, horizontal: 90, x: 3, mirrorY: true })]))
        .rays[0];
    const rounded = ({ x, y, dy, sy }: Record<string, number>) => [x, y, dy, sy].map((value) => Math.round(value) + 0);
    expect(rounded(await moved("RTM"))).toEqual([-3, 1, 1, 1]);
    expect(rounded(await moved("TRM"))).toEqual([0, -2, 1, 1]);
  });
});

describe("velselect", () => {
  it("passes a triangle about v = ωL/twist, of the width that its channels give", async () => {
    const beam = beamOf(200000, (u) => ({ wavelength: 4 + 2.5 * u(), time: 10 * u(), weight: 2.5 / 200000 }));
    const selector = use("velselect", {
      length: 25,
      radius: 14.5,
      frequency: 400,
      channels: 72,
      twist: 48.3,
      blade: 0.04,
      axleZ: -11.5,
    });
    const { rays, result } = await traceRays(beam, [selector]);
    const centre = (395603.46 * 48.3) / (360 * 400 * 25);
    const open = 1 - (0.04 * 72) / (2 * Math.PI * 11.5);
    expect(sum(rays.map(({ wavelength }) => wavelength)) / rays.length).toBeCloseTo(centre, 2);
    expect(sigmas(result.stages[1], (open * open * centre * 5) / 48.3)).toBeLessThan(3.5);
  });
});
