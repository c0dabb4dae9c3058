/** The options that decide how a reduction's maps and cuts are drawn. */
import { choice, inGroup, positive } from "../text/options/index.ts";
import { toggle } from "../text/options/index.ts";
import * as kinds from "./option-kinds.ts";

export const RESOLUTION = {
  dpi: positive({
    label: "PNG resolution",
    unit: "dpi",
    argument: "<n>",
    help: "The resolution of a PNG, in dots per inch.",
  }),
};

export const COLOURS = inGroup("Colours", {
  style: choice(
    { cells: "cells", "angle-cells": "cells in A3, A4", scatter: "dots", interpolated: "interpolated" },
    { label: "Style", argument: "<style>", help: "How the points of a map are drawn." },
  ),
  scale: choice(
    { shared: "one for all maps", separate: "one for each" },
    { label: "Colour scale", argument: "<scale>", help: "Whether all maps share one colour scale." },
  ),
  limits: kinds.colourLimits({
    label: "Colour limits",
    argument: "<limits>",
    usual: "auto",
    help: "Give auto, full, two intensities such as 0,2e-4, or percentiles such as 0,99.7%.",
  }),
  log: toggle(false, { label: "Logarithmic colours", help: "Makes the colour scale logarithmic." }),
});

export const WINDOW = inGroup("Axes", {
  xRange: kinds.axisRange({ label: "x range", help: "The part of a map to show, in multiples of the x axis." }),
  yRange: kinds.axisRange({ label: "y range", help: "The part of a map to show, in multiples of the y axis." }),
});

const alongRange = kinds.axisRange({
  label: "Along the cut",
  unit: "r.l.u.",
  help: "The part of the cut to show, in the index that changes most.",
});

export const CUT_WINDOW = inGroup("Axes", {
  alongRange,
  intensityRange: kinds.axisRange({ label: "Intensity range", help: "The intensities to show in a cut." }),
});

export const DISPERSION_WINDOW = inGroup("Axes", {
  alongRange,
  energyRange: kinds.axisRange({ label: "E range", unit: "meV", help: "The energy transfers to show." }),
  mapSlice: kinds.oneSlice({
    label: "Slice",
    argument: "<slice>",
    usual: "the brightest",
    help: "The slice whose map stands beside the dispersion, as a row of the summary or as Ei:Ef:T:B.",
    isCommandOnly: true,
  }),
});

export const MAP = { ...COLOURS, ...WINDOW };
export const POOLED_COLOURS = { limits: COLOURS.limits, log: COLOURS.log };
