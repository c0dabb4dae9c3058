/** The spectrometer that Cooper and Nathans describe, as an instrument: flat crystals between four Soller collimators. */
import { DEGREE } from "../../physics/constants.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import type { Optics, Spectrometer } from "../../triple-axis/scan.ts";
import { use } from "../catalogue.ts";
import type { ModuleUse } from "../engine/instrument.ts";
import { MODERATOR, MONITOR, REFLECTIVITY, type Arms, type Motors } from "./arms.ts";

/** In sample diameters. The collimators alone set the resolution, so the arms are short, and few rays miss the sample. */
const ARM = 2;
const CRYSTAL = { width: 1000, height: 100, thickness: 1e-6, reflectivity: REFLECTIVITY } as const;

export interface Hardware {
  readonly spectrometer: Pick<Spectrometer, "dM" | "dA">;
  readonly optics: Optics;
  /** Of a sphere, in cm. */
  readonly sampleSize: number;
}

/** For the neutrons that the monochromator reflects in this `order`. */
export function collimatedArms({ spectrometer, optics, sampleSize }: Hardware, motors: Motors, order: number): Arms {
  const { ei, a1, a5 } = motors;
  const arm = ARM * sampleSize;
  const [horizontal, vertical] = [optics.horizontal, optics.vertical].map((widths) =>
    widths.map((width) => width / 60),
  );
  const collimator = (n: number): ModuleUse[] => [
    use("collimator_soller", { divergence: horizontal[n] }),
    use("frame", { roll: 90 }),
    use("collimator_soller", { divergence: vertical[n] }),
    use("frame", { roll: -90 }),
  ];
  // The source covers every ray that the first two collimators could let through to the sample, and no more.
  const [width, height] = [horizontal, vertical].map(
    ([first, second]) => sampleSize + 2 * arm * (Math.tan(first * DEGREE) + Math.tan(second * DEGREE)),
  );
  // Rays that rise or fall meet the planes at a smaller angle, and so are reflected at shorter wavelengths.
  const bandOf = (first: number, braggAngle: number): number => {
    const aslant = (Math.max(vertical[first], vertical[first + 1]) * DEGREE) ** 2 / 2;
    const spread = ((horizontal[first] + horizontal[first + 1]) / 2) * DEGREE;
    return Math.min(0.5, spread / Math.abs(Math.tan(braggAngle * DEGREE)) + aslant);
  };
  const wavelength = wavelengthFromEnergy(ei) / order;
  const minWavelength = wavelength * (1 - bandOf(0, a1));
  const maxWavelength = wavelength * (1 + bandOf(0, a1));
  return {
    incident: [
      use("source", {
        moderators: [{ ...MODERATOR, width, height }],
        minWavelength,
        maxWavelength,
        aim: "divergence",
        divergenceY: horizontal[0],
        divergenceZ: vertical[0],
      }),
      ...collimator(0),
      use("monochromator", {
        ...CRYSTAL,
        x: arm,
        turn: a1 - 90,
        dSpacing: spectrometer.dM,
        mosaic: optics.monochromatorMosaic / 60,
        order,
      }),
      ...collimator(1),
      use("slit", { distance: arm - sampleSize / 2, width: sampleSize, height: sampleSize }, { name: MONITOR }),
    ],
    body: { x: sampleSize / 2, shape: "sphere", radius: sampleSize / 2 },
    window: { turnRange: horizontal[2], tiltRange: vertical[2] },
    minWavelength,
    finalBand: bandOf(2, a5),
    scattered: (analyserOrder, filters) => [
      ...collimator(2),
      ...filters,
      use("monochromator", {
        ...CRYSTAL,
        x: arm,
        turn: a5 - 90,
        dSpacing: spectrometer.dA,
        mosaic: optics.analyserMosaic / 60,
        order: analyserOrder,
      }),
      ...collimator(3),
    ],
  };
}
