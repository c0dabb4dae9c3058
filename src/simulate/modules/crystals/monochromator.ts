import { defineModule } from "../../engine/module.ts";
import type { Given } from "../../engine/parameters.ts";
import { exitOf } from "../exit-frame.ts";
import { readCrystalFile } from "./crystal-file.ts";
import { anglesOf, arrangementOf, standardExit } from "./mounting.ts";
import { monochromatorParameters, type CrystalValues } from "./monochromator-parameters.ts";
import { reflectorStage } from "./reflector.ts";

export const CRYSTAL_EXAMPLE = { x: 50, wavelength: 4, width: 10, height: 10, dSpacing: 3.355, mosaic: 0.5 } as const;

/** Spells out what Beamtime works out for itself. */
export function crystalFlags(values: CrystalValues): Given<typeof monochromatorParameters> {
  const { wavelength: _wavelength, side: _side, ...flagged } = values;
  const always = {
    ...flagged,
    elements: arrangementOf(values),
    verticalMosaic: values.verticalMosaic ?? values.mosaic,
  };
  if (values.file !== undefined) return always;
  const ownFrame =
    values.frame !== "standard" &&
    Object.keys(exitOf(values, [])).some((name) => Reflect.get(values, name) !== undefined);
  const frame = ownFrame
    ? ({ frame: "user", ...exitOf(values, standardExit(values)) } as const)
    : ({ frame: "standard" } as const);
  return { ...always, ...anglesOf(values), ...frame };
}

export const monochromator = defineModule({
  name: "monochromator",
  summary: "Mosaic crystal, or an array of them, that selects a wavelength by Bragg's law.",
  description:
    "The rocking curve is the mosaic's Gaussian folded with the spread of d, and reaches `reflectivity` at its peak, in " +
    "every order. Rays are reflected at a random depth, once at most. The output frame has its origin at the centre and " +
    "x along the reflected axis, also for the transmitted beam; spins keep their components. Planes at 90° to the " +
    "surface give transmission (Laue) geometry.\n\n" +
    "Arrays: `double` turns the elements of a flat wall towards two radii; `sphere` and `cylinder` set them on a curved " +
    "one; `wavelength` bends the rows so that all show the same Bragg angle to a point at `radius` from the lowest. To focus " +
    "from L₁ to L₂, with 1/f = 1/L₁ + 1/L₂, take 2f·sin θ vertically and 2f/sin θ horizontally. A focus file has the " +
    "numbers of layers (optional), columns and rows, and then for each element how its x, y, z, thickness, width, " +
    "height, turn and tilt differ from the central one's.\n\n" +
    "A rotating crystal turns about the vertical through its centre; a Doppler drive moves it along the planes' normal " +
    "by amplitude·sin(phase + 2πft); a phase-space transformer (`pst`) carries it sideways on a disc.\n\n" +
    "The file's rows: position; turn and tilt of the surface; those of the planes; thickness, width and height; d and " +
    "order; two numbers for `monochr_analyser`; 0, or 1 for an output frame whose origin and angles follow.",
  differences: [
    "The peak reflectivity is the one given at every angle; VITESS stays below it where the spread of d outweighs the mosaic, as in backscattering. For Gaussians, a spread worth r times the mosaic lowers the peak by 1/√(1 + r²).",
    "Each layer sees the beam weakened by the layers before it, whether or not the transmitted beam goes on: at the peak, the second layer sees 1 − `reflectivity` of it.",
    "An array's planes keep their angle to the surface; VITESS takes them as parallel to it, and so is off by that whole angle.",
    "The elements of a sphere keep their gaps, so the array is larger by one gap for each, and a rotating array turns as one body.",
    "With `wavelength` focusing the rows meet edge to edge; VITESS tilts the whole array once more, by `tilt`.",
    "The sectors of a PST come round in every period, and transmitted rays keep their IDs. Only rays that arrive outside the first period are affected.",
    "A rotating crystal also reflects from its back, half a turn later. In a steady beam that gives two pulses in each turn, and twice the intensity of VITESS.",
  ],
  aliases: {
    ma_flat_new: { elements: "single" },
    ma_focus_new: { elements: "array" },
    ma_focus_dat_new: { elements: "file" },
  },
  vitess: { id: 352, name: "Monochromator" },
  anchor: "centre",
  parameters: monochromatorParameters,
  foreignFlags: [
    {
      flag: "X",
      gui: "mode",
      guiLabels: { Reflection: 1, Transmission: 2 },
      feature: "a geometry other than reflection or transmission",
      neutral: [1, 2],
    },
  ],
  parameterFile: {
    parameter: "file",
    read(source) {
      const { mosaicRange: _mosaicRange, dRange: _dRange, ...values } = readCrystalFile(source);
      return values;
    },
  },
  example: CRYSTAL_EXAMPLE,
  forVitess: (values) => ({ values: crystalFlags(values) }),
  build(values, context) {
    context.demand(values.reflectivity <= 1, "reflectivity", `must be at most 1, not ${values.reflectivity}`);
    return reflectorStage(values, values.reflectivity, context);
  },
});
