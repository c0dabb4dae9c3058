import { DEGREE, FWHM_PER_SIGMA } from "../../../physics/constants.ts";
import { turnedAxes } from "../../engine/frame.ts";
import { defineModule } from "../../engine/module.ts";
import { real, type Values } from "../../engine/parameters.ts";
import { withDefaults } from "../../engine/values.ts";
import { readCrystalFile } from "./crystal-file.ts";
import { CRYSTAL_EXAMPLE, crystalFlags } from "./monochromator.ts";
import { mosaicSigmas } from "./mosaic.ts";
import { anglesOf } from "./mounting.ts";
import { monochromatorParameters, type CrystalValues } from "./monochromator-parameters.ts";
import { crystalParameters } from "./parameters.ts";
import { reflectorStage } from "./reflector.ts";

const RANGE = { min: 0, default: 0, group: "Normalisation" } as const;
const parameters = {
  ...crystalParameters,
  mosaicRange: real({
    ...RANGE,
    help: "Range of azimuths to either side over which the weight is averaged, in units of the mosaic.",
  }),
  dRange: real({ ...RANGE, help: "Whole range of d over which the weight is averaged, in units of `dSpread`." }),
};
type Analyser = Values<typeof parameters>;

const asMonochromator = (values: Analyser): CrystalValues =>
  withDefaults(monochromatorParameters, values as never) as CrystalValues;

/** The mean of an even function from 0 to `end`, which has died away by `cutOff`. */
function meanUpTo(end: number, cutOff: number, shape: (x: number) => number): number {
  const steps = 4000;
  const span = Math.min(end, cutOff);
  let sum = 0;
  for (let i = 0; i < steps; i++) sum += shape(((i + 0.5) * span) / steps);
  return end > 0 ? (sum * span) / (steps * end) : 1;
}

/**
 * VITESS draws d and the block's azimuth evenly from the two ranges, and weights by distributions whose peaks are 1. So
 * its reflectivity at the Bragg condition is their mean over the ranges.
 */
export function legacyPeak(values: Analyser): number {
  const crystal = asMonochromator(values);
  const { braggTurn, braggTilt } = anglesOf(crystal);
  const [[cos], [y], [z]] = turnedAxes(braggTurn, braggTilt);
  const [horizontal, vertical] = mosaicSigmas(crystal);
  const sin = Math.max(Math.hypot(y, z), 1e-6 * DEGREE);
  const inPlane = Math.hypot(y * horizontal, z * vertical) / sin || horizontal;
  const across = (horizontal * vertical) / inPlane;
  const gaussian = (x: number): number => Math.exp(-0.5 * x * x);
  const azimuths = Math.min(Math.PI, values.mosaicRange * Math.min(horizontal, vertical) * FWHM_PER_SIGMA);
  const byAzimuth = meanUpTo(azimuths, (10 * across) / sin, (phi) => gaussian((2 * sin * Math.sin(phi / 2)) / across));
  const width = (inPlane * (sin + inPlane)) / Math.abs(cos);
  const byD = meanUpTo(values.dSpread && values.dRange / 2, Math.min(200, (10 * width) / values.dSpread), (x) => {
    const density = values.dShape === "gaussian" ? gaussian(x * FWHM_PER_SIGMA) : 1 / (1 + 4 * x * x);
    return density * gaussian((x * values.dSpread) / width);
  });
  return values.reflectivity * byAzimuth * byD;
}

export const monochrAnalyser = defineModule({
  name: "monochr_analyser",
  summary: "The monochromator with the normalisation of VITESS's older module.",
  description:
    "Crystal, arrays and files are those of `monochromator`, which suits new instruments better. Here `reflectivity` is " +
    "a scale factor, as the peak also depends on the two ranges in the parameter file; the log gives the peak " +
    "reflectivity that results. With both ranges 0, it is `reflectivity` itself.",
  differences: [
    "The two ranges set the normalisation only; they do not cut off the mosaic or the spread of d. A range of one FWHM to either side would cut 2 % off a Gaussian.",
  ],
  aliases: { ma_flat: { elements: "single" }, ma_focus: { elements: "array" }, ma_focus_dat: { elements: "file" } },
  vitess: { id: 350, name: "MonochrAnalyser" },
  anchor: "centre",
  parameters,
  parameterFile: { parameter: "file", read: readCrystalFile },
  example: CRYSTAL_EXAMPLE,
  forVitess(values) {
    const all = { ...crystalFlags(asMonochromator(values)), mosaicRange: values.mosaicRange, dRange: values.dRange };
    const only = (keep: (name: string) => boolean): object =>
      Object.fromEntries(Object.entries(all).filter(([name]) => name in parameters && keep(name)));
    // prettier-ignore
    const rows = [
      ["x", "y", "z"], ["turn", "tilt"], ["braggTurn", "braggTilt"], ["thickness", "width", "height"],
      ["dSpacing", "order"], ["mosaicRange", "dRange"], ["frame"], ["exitX", "exitY", "exitZ"], ["exitTurn", "exitTilt"],
    ];
    if (values.file !== undefined) return { values: only(() => true) };
    const filed = { ...all, frame: Number(all.frame === "user") };
    const file = rows.map((row) => `${row.map((name) => Reflect.get(filed, name) ?? 0).join(" ")}\n`).join("");
    return { values: only((name) => !rows.flat().includes(name)), file };
  },
  build(values, context) {
    const peak = legacyPeak(values);
    if (peak > 1) context.warn(`the peak reflectivity comes to ${peak.toFixed(2)}: more is reflected than arrives`);
    // The GUI's preset is 10 columns, which this module has always disregarded for a cylinder.
    const columns = values.focusing === "cylinder" ? 1 : values.columns;
    if (columns !== values.columns) context.warn(`a vertical cylinder has one column, not ${values.columns}`);
    return reflectorStage(asMonochromator({ ...values, columns }), peak, context as never);
  },
});
