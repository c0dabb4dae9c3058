import { describe, expect, it } from "vitest";
import { instrumentText, mcstasProblems, runMcStas } from "../../../../../test/support/mcstas.ts";

const D = 3.355;
const THETA = (Math.asin(4 / (2 * D)) * 180) / Math.PI;

/** A parallel beam of 1 n/s, the crystal at the Bragg angle of 4 Å, and monitors 1 m along both beams. */
function beamline(crystal: string, { wavelength = 4, rock = 0, height = 0.001, window = 1, before = "" } = {}) {
  return instrumentText(`
    COMPONENT src = Source_simple(xwidth=0.001, yheight=${height}, dist=1e4, focus_xw=1e-4, focus_yh=1e-4,
      lambda0=${wavelength}) AT (0,0,0) ABSOLUTE
    EXTEND %{ vx = 0; vy = 0; %}
    COMPONENT all = Monitor(xwidth=1, yheight=1) AT (0,0,0.5) ABSOLUTE
    ${before}
    COMPONENT mono = ${crystal} AT (0,0,1) ABSOLUTE ROTATED (0,${THETA + rock},0) ABSOLUTE
    COMPONENT out = Arm() AT (0,0,1) ABSOLUTE ROTATED (0,${2 * THETA},0) ABSOLUTE
    COMPONENT reflected = Monitor(xwidth=0.2, yheight=${window}, restore_neutron=1) AT (0,0,1) RELATIVE out
    COMPONENT through = Monitor(xwidth=0.2, yheight=1) AT (0,0,2) ABSOLUTE`);
}

async function shares(text: string, files = {}) {
  const { totals } = await runMcStas(text, { trajectories: 4000, files });
  return { reflected: totals.reflected / totals.all, through: totals.through / totals.all };
}

describe("McStas's crystals", () => {
  it.each(["flat", "curved", "2foc"])("Monochromator_%s falls to half of r0 at half the mosaic", async (kind) => {
    const crystal = `Monochromator_${kind}(DM=${D}, mosaich=30, mosaicv=90, r0=0.8)`;
    const { reflected, through } = await shares(beamline(crystal, { rock: 0.25 }));
    expect(reflected).toBeWithin("1 %", 0.4);
    expect(through).toBeWithin("1 %", 0.6);
  });

  it.each([
    ["flat(", 0.7],
    ["curved(", 0.7],
    ["curved(order=1, ", 0],
    ["2foc(", 0],
  ])("Monochromator_%s…) reflects %s of the second order", async (start, share) => {
    const { reflected } = await shares(beamline(`Monochromator_${start}DM=${D})`, { wavelength: 2 }));
    expect(reflected).toBeWithin(0.005, share);
  });

  it("multiplies r0 and t0 by their tables at k = 2π/λ", async () => {
    const crystal = `Monochromator_curved(DM=${D}, r0=0.5, t0=0.8, reflect="r.dat", transmit="t.dat")`;
    const files = { "r.dat": "# k R\n1 0\n2 1\n", "t.dat": "3 0.5\n4 0.1\n" };
    const { reflected, through } = await shares(beamline(crystal), files);
    const peak = 0.5 * (Math.PI / 2 - 1);
    expect(reflected).toBeWithin("0.5 %", peak);
    expect(through).toBeWithin("0.5 %", (1 - peak) * 0.8 * 0.5);
    expect(mcstasProblems(beamline(crystal), { ...files, "r.dat": "1 80\n2 70\n" })).toMatch(/in per cent/);
  });

  it("focuses with RV = 2L·sin θ, spreads with the other sign, and lets the gaps through", async () => {
    // A turn by +θ shows the beam the side of McStas's +x.
    const focused = (radius: number) =>
      shares(
        beamline(
          `Monochromator_curved(DM=${D}, mosaich=120, mosaicv=1, r0=1, height=0.058, NV=5, NH=1, gap=0.002, RV=${radius})`,
          {
            height: 0.06,
            window: 0.012,
          },
        ),
      );
    const radius = 4 / D;
    expect((await focused(radius)).reflected).toBeWithin("3 %", 5 / 6);
    expect((await focused(-radius)).reflected).toBeWithin("8 %", 1 / 6);
    expect(mcstasProblems(beamline("Monochromator_curved(RV=0.01)"))).toMatch(/radius of 1 cm is too small/);
  });

  it.each([1, 45])("reflects r0 from steeply tilted rows that are cut into %d columns", async (columns) => {
    // The mosaic is so wide that the tilt of the rows leaves them at the peak of the rocking curve.
    const wall = `width=0.045, height=0.06, NV=3, NH=${columns}, gap=0, RV=0.3`;
    const crystal = `Monochromator_curved(DM=${D}, mosaich=300, mosaicv=300, ${wall})`;
    expect((await shares(beamline(crystal, { height: 0.058 }))).reflected).toBeWithin("1 %", 0.7);
  });

  it("sends its beam through a monitor that has its back to it", async () => {
    const text = beamline(`Monochromator_flat(DM=${D})`).replace("RELATIVE out", "$& ROTATED (0,180,0) $&");
    expect((await shares(text)).reflected).toBeWithin("0.5 %", 0.7);
  });

  it("does not reflect rays that have left it behind", async () => {
    const before = "COMPONENT later = Slit(radius=1) AT (0,0,1.5) ABSOLUTE";
    expect(await shares(beamline(`Monochromator_flat(DM=${D})`, { before }))).toEqual({ reflected: 0, through: 1 });
  });

  it("leaves what a flat crystal transmits free to meet one that stands before it", async () => {
    const before = `COMPONENT behind = Monochromator_flat(DM=1, r0=0.5) AT (0,0,1.5) ABSOLUTE ROTATED (0,5,0) ABSOLUTE`;
    const { reflected } = await shares(beamline(`Monochromator_flat(DM=${D})`, { before }));
    expect(reflected).toBeWithin("0.5 %", 0.7);
  });
});
