import { expect, it } from "vitest";
import { boseFactor } from "../../../physics/bose.ts";
import { wavelengthFromEnergy } from "../../../physics/conversions.ts";
import { use } from "../../catalogue.ts";
import { simulate } from "../../run/simulate.ts";

it.each([5, -5])(
  "scatters (kf/ki)·S into the whole sphere from a flat branch, at a transfer of %s meV",
  async (loss) => {
    const wavelength = wavelengthFromEnergy(20);
    const modules = [
      use("source", {
        moderators: [{ width: 0.5, height: 0.5, temperature: 300, flux: 1e10 }],
        minWavelength: 0.9999 * wavelength,
        maxWavelength: 1.0001 * wavelength,
        distance: 100,
        windowWidth: 0.5,
        windowHeight: 0.5,
      }),
      use("sample_dispersion", {
        ...{ x: 1, thickness: 0.1, width: 1, height: 1, a: 4, branch: "5", temperature: 100 },
        minFinalEnergy: 19 - loss,
        maxFinalEnergy: 22 - loss,
      }),
    ];
    const { stages } = await simulate({ gravity: false, modules }, { trajectories: 500 });
    const expected = 0.1 * 4 * Math.PI * Math.sqrt((20 - loss) / 20) * boseFactor(loss, 100);
    expect(stages[1].rate / stages[0].rate).toBeWithin("0.1 %", expected);
  },
);
