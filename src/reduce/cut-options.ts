/** The options of a cut along a line in Q, and of the peaks that are fitted to it. */
import { choice, inGroup, numberList, numbers } from "../text/options/index.ts";
import { CUT_POINTS, DISPERSION_POINTS } from "./cut.ts";
import * as kinds from "./option-kinds.ts";
import { peakCountOrShapes } from "./view-options.ts";

const WIDTH = { unit: "Å⁻¹", argument: "<Å⁻¹|h,k,l>" };

export const ENDS = inGroup("Cut", {
  from: numbers(3, { label: "From", ...kinds.HKL, help: "Where the cut starts." }),
  to: numbers(3, { label: "To", ...kinds.HKL, help: "Where the cut ends." }),
});

export const METHOD = inGroup("Cut", {
  method: choice(
    { voronoi: "Voronoi", bins: "rectangular" },
    {
      label: "Method",
      argument: "<method>",
      help: "A Voronoi cut takes each point whose cell the line crosses. Bins sum the points in rectangles; they are used for a dispersion, and whenever their number or width is given.",
    },
  ),
});

export const BINS = inGroup("Cut", {
  points: kinds.binCount({
    label: "Bins",
    argument: "<n|auto>",
    usual: `${CUT_POINTS} in a cut, ${DISPERSION_POINTS} in a dispersion, auto if pooled`,
    help: "The number of bins. With auto it follows from the spacing of the data along the line.",
  }),
  binWidth: kinds.lengthOrVector({
    label: "Width",
    ...WIDTH,
    help: "The width of a bin, in place of their number.",
    conflicts: ["points"],
  }),
  halfWidth: kinds.lengthOrVector({
    label: "Reach",
    ...WIDTH,
    usual: "one bin",
    help: "How far the bins reach to each side of the line.",
  }),
});

export const PEAKS = inGroup("Fit", {
  fit: peakCountOrShapes({
    label: "Fit peaks",
    argument: "<n|shapes>",
    usual: "none",
    help: "Fits this many Gaussian peaks. A pooled cut also takes shapes: gaussian, lorentzian, voigt or dho, or several, as in gaussian,2dho.",
  }),
  fitAt: numberList({
    label: "Peaks at",
    argument: "<x,x>",
    help: "Fits peaks that start at these places, from 0 to 1 along the cut, in place of a number of peaks.",
    conflicts: ["fit"],
  }),
});

export const BASELINE = inGroup("Fit", {
  baseline: choice(
    { flat: "flat", sloping: "sloping", quadratic: "quadratic", none: "none" },
    { label: "Baseline", argument: "<baseline>", help: "What is fitted under the peaks." },
  ),
});

export const LINE = { ...ENDS, ...METHOD, ...BINS };
export const CUT = { ...LINE, ...PEAKS, ...BASELINE };
