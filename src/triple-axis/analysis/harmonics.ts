/** Corrects the monitor for the monochromator's higher orders, which it counts although they give no signal. */
import { BOLTZMANN } from "../../physics/constants.ts";
import { InputError } from "../../text/errors.ts";
import { reflectsOrder } from "../spectrometer/crystals.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { armTransmission } from "../spectrometer/transmission.ts";
import { withIntensity, type Curve } from "./curve.ts";

export interface Harmonics {
  /** Of the source's Maxwellian spectrum, in K. */
  readonly temperature: number;
  /** Those of the second, third … order over that of the first. Without the list, all orders are reflected alike. */
  readonly reflectivities?: readonly number[];
  /** Its monochromator may lack orders, and its filters before the sample are taken to stand before the monitor. */
  readonly spectrometer?: SpectrometerFile;
}

const HIGHEST_ORDER = 8;

/**
 * Gives the monitor's counts over those of the first order alone, at an incident energy in meV.
 *
 * A Maxwellian flux is k³ exp(−E/kT) dk. Order n has the wavenumber n·k and a band dk that is n times as wide, and a
 * thin monitor counts it with 1/n of the efficiency. So the factor is Σ n³ rₙ tₙ exp(−(n² − 1) Ei/kT), with the
 * reflectivity rₙ and the transmission tₙ relative to those of the first order.
 */
export function monitorExcess({ temperature, reflectivities, spectrometer }: Harmonics): (ei: number) => number {
  if (reflectivities?.some((value) => value < 0)) throw new InputError("--reflectivities must not be negative");
  const transmission = spectrometer ? armTransmission(spectrometer, "before") : (): number => 1;
  return (ei) => {
    let sum = 1;
    for (let n = 2; n <= HIGHEST_ORDER; n++) {
      if (spectrometer && !reflectsOrder(spectrometer.monochromator, n)) continue;
      const reflectivity = reflectivities ? (reflectivities[n - 2] ?? 0) : 1;
      const flux = n ** 3 * Math.exp((-(n * n - 1) * ei) / (BOLTZMANN * temperature));
      sum += (flux * reflectivity * transmission(ei, n)) / transmission(ei, 1);
    }
    return sum;
  };
}

/** Divides each point's exposure by the excess. The counts and the monitor stay as they were recorded. */
export function correctMonitor(curve: Curve, excessAt: (ei: number) => number): Curve {
  const place = { file: curve.files[0] };
  if (curve.normalisation.per !== "monitor")
    throw new InputError("--harmonics corrects the monitor, but this scan is normalised to time", place);
  const points = curve.points.map((point) => {
    const { fixed, fixedEnergy = NaN, e = NaN } = point;
    const ei = fixed === "ei" ? fixedEnergy : fixedEnergy + e;
    if (!(ei > 0)) throw new InputError("--harmonics needs the incident energy, which the file does not give", place);
    const excess = excessAt(ei);
    if (!Number.isFinite(excess))
      throw new InputError(`the filters before the sample pass no first order at Ei = ${ei} meV`, place);
    return withIntensity({ ...point, exposure: point.exposure / excess });
  });
  return { ...curve, points };
}
