/** The spectrometer that Cooper and Nathans describe, as an instrument: flat crystals between four Soller collimators. */
import type { ScatteringPlane } from "../../crystal/orientation.ts";
import { DEGREE } from "../../physics/constants.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import type { Optics, Spectrometer } from "../../triple-axis/scan.ts";
import { use } from "../catalogue.ts";
import type { Instrument, ModuleUse } from "../engine/instrument.ts";

/** The name under which the instrument reads its crystal, whatever kind of file that is. */
export const SAMPLE_FILE = "sample.cif";
export const MONITOR = "monitor";

/** In sample diameters. The collimators alone set the resolution, so the arms are short, and few rays miss the sample. */
const ARM = 2;
const CRYSTAL = { width: 1000, height: 100, thickness: 1e-6, reflectivity: 0.7 } as const;
const MODERATOR = { temperature: 320, flux: 1e14 } as const;
/** In minutes. A perfect crystal would reflect next to none of the rays. */
const LEAST_SAMPLE_MOSAIC = 5;
/** In degrees: how far from A4 a reflection may scatter and still be looked at. */
const A4_MARGIN = 10;

export interface Hardware {
  readonly spectrometer: Pick<Spectrometer, "dM" | "dA">;
  readonly optics: Optics;
  readonly plane: ScatteringPlane;
  /** Of a sphere, in cm. */
  readonly sampleSize: number;
  /** Whether an ideal filter stands before the analyser. */
  readonly finalFilter: boolean;
}

/** In meV, and in degrees as the ILL counts them. */
export type Motors = Readonly<Record<"ei" | "ef" | "a1" | "a3" | "a4" | "a5", number>>;

/** For the neutrons that the monochromator reflects in this `order`. The analyser reflects every order. */
export function spectrometerAt(hardware: Hardware, motors: Motors, order: number): Instrument {
  const { spectrometer, optics, plane, sampleSize, finalFilter } = hardware;
  const { ei, ef, a1, a3, a4, a5 } = motors;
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
  const aslant = (Math.max(vertical[0], vertical[1]) * DEGREE) ** 2 / 2;
  const band = Math.min(
    0.5,
    (((horizontal[0] + horizontal[1]) / 2) * DEGREE) / Math.abs(Math.tan(a1 * DEGREE)) + aslant,
  );
  const wavelength = wavelengthFromEnergy(ei) / order;
  const [minWavelength, maxWavelength] = [wavelength * (1 - band), wavelength * (1 + band)];
  const [[ax, bx, cx], [ay, by, cy], [az, bz, cz]] = plane.toFrame;
  return {
    gravity: false,
    modules: [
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
      use("sample_singcryst", {
        x: sampleSize / 2,
        shape: "sphere",
        radius: sampleSize / 2,
        structure: SAMPLE_FILE,
        ...{ ax, ay, az, bx, by, bz, cx, cy, cz },
        minSpacing: minWavelength / (2 * Math.sin((Math.min(180, Math.abs(a4) + A4_MARGIN) / 2) * DEGREE)),
        phi: -a3,
        mosaic: Math.max(optics.sampleMosaic, LEAST_SAMPLE_MOSAIC) / 60,
        dSpread: 1e-4,
        exitTurn: a4,
        incoherent: true,
        turnRange: horizontal[2],
        tiltRange: vertical[2],
      }),
      ...collimator(2),
      ...(finalFilter ? [use("filter", { filter1: "lambda", filter1Min: 0.75 * wavelengthFromEnergy(ef) })] : []),
      use("monochromator", {
        ...CRYSTAL,
        x: arm,
        turn: a5 - 90,
        dSpacing: spectrometer.dA,
        mosaic: optics.analyserMosaic / 60,
        order: -1,
      }),
      ...collimator(3),
    ],
  };
}
