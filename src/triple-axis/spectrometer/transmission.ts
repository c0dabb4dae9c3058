/** What the filters and the velocity selector of an arm let through. */
import { crossSectionsOf } from "../../materials/cross-sections.ts";
import type { MaterialData } from "../../materials/data.ts";
import { graphiteFilterAttenuation } from "../../materials/graphite-filter.ts";
import { loadMaterial } from "../../materials/load.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import { aPositiveNumber, oneOf } from "../../text/arguments.ts";
import { aSpectrometer } from "./arguments.ts";
import type { ArmPosition, BeamFilter, SpectrometerFile, VelocitySelector } from "./description.ts";

/** A material takes about 0.1 s to work out and 1 MB to hold, so a few are kept. */
const MATERIALS_KEPT = 8;
const materials = new Map<string, MaterialData>();

function materialOf({ material, temperature }: BeamFilter): MaterialData {
  const name = `${material} ${temperature}`;
  const data = materials.get(name) ?? loadMaterial(material, { temperature });
  if (materials.size >= MATERIALS_KEPT && !materials.has(name)) materials.clear();
  materials.set(name, data);
  return data;
}

/** Gives Σ in 1/cm at a wavelength in Å. Whatever a filter scatters counts as lost. */
function attenuationOf(filter: BeamFilter): (wavelength: number) => number {
  if (filter.material === "PG") return graphiteFilterAttenuation;
  const powder = materialOf(filter);
  const material = filter.singleCrystal ? { ...powder, bragg: undefined } : powder;
  return (wavelength) => crossSectionsOf(material, [wavelength])[0].attenuation;
}

/** The selector is set to the nominal wavelength λ, and order n comes at λ/n, which is 1 − 1/n of λ away. */
function selectorTransmission({ bandwidth, transmission = 1, leakage = 0 }: VelocitySelector, order: number): number {
  return Math.max(leakage, transmission * (1 - Math.abs(1 - 1 / order) / bandwidth));
}

/**
 * Gives the fraction of neutrons that pass the arm before or after the sample, while it is set to an energy in meV.
 * Those of order n have n² times that energy. Whether the arm's crystal reflects them is told by `reflectsOrder`.
 */
export function armTransmission(
  spectrometer: SpectrometerFile,
  position: ArmPosition,
): (nominalEnergy: number, order?: number) => number {
  aSpectrometer(spectrometer, "spectrometer");
  oneOf("before", "after")(position, "position");
  const { filters = [], selector } = spectrometer;
  const slabs = filters
    .filter((filter) => filter.position === position)
    .map((filter) => ({ thickness: filter.thickness, attenuationAt: attenuationOf(filter) }));
  return (nominalEnergy, order = 1) => {
    aPositiveNumber(nominalEnergy, "the energy");
    const wavelength = wavelengthFromEnergy(nominalEnergy) / order;
    const depth = slabs.reduce((sum, { thickness, attenuationAt }) => sum + thickness * attenuationAt(wavelength), 0);
    return Math.exp(-depth) * (selector?.position === position ? selectorTransmission(selector, order) : 1);
  };
}
