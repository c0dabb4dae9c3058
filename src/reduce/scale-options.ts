/** The options that set the scale of intensities, and what their values mean to a data set. */
import { InputError } from "../text/errors.ts";
import { flagsOf, inGroup, plainText, positive, repeatable, toggle, type ValuesOf } from "../text/options/index.ts";
import type { ScanSet } from "./members.ts";
import type { ScaleOptions } from "./scales/scale.ts";

/** In the workbench this is a file slot, not a field. */
export const VANADIUM_FILES = inGroup("Intensity", {
  vanadium: repeatable(
    plainText({
      label: "Vanadium",
      argument: "<scans>",
      help: "A scan of Ei through vanadium's elastic line. With the masses and the formula it gives absolute units.",
    }),
  ),
});

const AMOUNTS = inGroup("Intensity", {
  vanadiumMass: positive({ label: "Vanadium mass", unit: "g", help: "The mass of the vanadium in the beam." }),
  sampleMass: positive({ label: "Sample mass", unit: "g", help: "The mass of the sample in the beam." }),
  sampleFormula: plainText({
    label: "Formula",
    argument: "<formula>",
    help: "The sample's formula unit, such as YMnO3, to which absolute intensities refer.",
  }),
});

export const SCALING = inGroup("Intensity", {
  equalEfficiencies: toggle(false, {
    label: "Equal efficiencies",
    help: "Takes all detectors as equally efficient, as --calibration none does.",
  }),
  commonScale: toggle(false, {
    label: "One scale for all Ef",
    help: "Puts all final energies on one scale: by CAMEA's calibrated widths, or else by where the scans overlap in Q and E.",
  }),
  ...AMOUNTS,
});

export function scaleOptions(values: ValuesOf<typeof SCALING>, vanadium?: ScanSet): ScaleOptions {
  const { commonScale, vanadiumMass, sampleMass, sampleFormula: formula } = values;
  if (!vanadium) {
    const [stray] = flagsOf(AMOUNTS, values);
    if (stray) throw new InputError(`${stray} needs --vanadium`);
    return { commonScale };
  }
  if (vanadiumMass === undefined || sampleMass === undefined || formula === undefined)
    throw new InputError("--vanadium needs --vanadium-mass, --sample-mass and --sample-formula");
  return { commonScale, absolute: { vanadium: vanadium.files, vanadiumMass, sampleMass, formula } };
}
