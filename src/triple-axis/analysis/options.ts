/** The options of an analysis of scans, for the command and the workbench. Those of its figures are in `plot/scans`. */
import {
  choice,
  demand,
  inGroup,
  numberList,
  numbers,
  plainText,
  positive,
  repeatable,
  toggle,
} from "../../text/options/index.ts";
import type { Condition, Declaration, Facts, Option, ValuesOf } from "../../text/options/index.ts";
import { CRYSTAL_OPTION, PLANNER_OPTIONS, SPECTROMETER_FILE_OPTION } from "../options/planner.ts";
import { parameterBounds, parameterNames, parameterValues, peakNumbers, peakShapes } from "./fit-flags.ts";

/** Whether the scans stay separate curves, instead of being added into one. */
export const keepsApart = ({ overlay, against, map, addRepeats, dispersion }: Facts): boolean =>
  Boolean(overlay) || against !== undefined || Boolean(map) || Boolean(addRepeats) || dispersion !== undefined;

const WITH_PEAKS: Condition = { when: "with --fit", holds: ({ fit }) => fit !== undefined };
/** For what any kind of fit takes. */
export const WITH_FIT: Condition = {
  when: "with --fit or --dispersion",
  holds: ({ fit, dispersion }) => fit !== undefined || dispersion !== undefined,
};
const WITH_SPURIONS: Condition = { when: "without --spurions off", holds: ({ spurions }) => spurions !== "off" };

/** Two numbers, of which the first is the smaller. */
export function interval(declared: Declaration): Option<[number, number]> {
  const pair = numbers(2, { argument: "<low,high>", ...declared });
  return {
    ...pair,
    read(text) {
      const ends = pair.read(text.replace(":", ","));
      demand(ends[0] < ends[1], "Its first number must be below its second");
      return ends;
    },
  };
}

const POINT_OPTIONS = inGroup("Points", {
  x: plainText({
    label: "x",
    argument: "<column>",
    usual: "what the scan steps",
    help: "The column to take as x, or one of h, k, l, E and T.",
  }),
  monitor: positive({
    label: "Monitor",
    argument: "<n>",
    usual: 1,
    conflicts: ["time"],
    help: "Gives intensities as counts per this many monitor counts.",
  }),
  time: positive({
    label: "Time",
    unit: "s",
    help: "Gives intensities as counts in this time, instead of per monitor.",
  }),
  harmonics: positive({
    label: "Correct the monitor for a source at",
    unit: "K",
    conflicts: ["time"],
    help: "Corrects the monitor for higher orders, from a Maxwellian source of this temperature, such as 330 or 40.",
  }),
  reflectivities: numberList({
    label: "Reflectivities of higher orders",
    argument: "<r2,r3,...>",
    usual: "1 for all",
    applies: { when: "with --harmonics", holds: ({ harmonics }) => harmonics !== undefined },
    help: "The monochromator's reflectivity in the second, third … order, over that in the first. Later orders count as 0.",
  }),
  channel: repeatable(
    plainText({
      label: "Channels",
      argument: "<name>",
      usual: "all",
      help: "Keeps only this polarisation channel.",
    }),
  ),
  subtract: repeatable(
    plainText({
      label: "Background scans",
      argument: "<file>",
      help: "Subtracts this scan point by point. Several are added first.",
    }),
  ),
});

const SET_OPTIONS = inGroup("Several scans", {
  overlay: toggle(false, {
    label: "Keep scans apart",
    help: "Draws and fits each scan as a curve of its own, instead of adding them.",
  }),
  against: plainText({
    label: "Run against",
    argument: "<quantity>",
    usual: "what differs most often",
    help: "Keeps the scans apart, and orders them by h, k, l, Q, E, T, field or the mean of a column.",
  }),
  map: toggle(false, { label: "Colour map", help: "Keeps the scans apart, and maps their intensities in colour." }),
  addRepeats: toggle(false, {
    label: "Add repeats",
    help: "Keeps the scans apart, but adds those that were measured under the same conditions.",
  }),
  force: toggle(false, {
    label: "Combine unlike scans",
    help: "Combines scans even if their Q, energy, fixed energy, temperature or field differ.",
  }),
});

const FIT_OPTIONS = inGroup("Fit", {
  fit: peakShapes({
    label: "Peaks",
    argument: "<shapes>",
    help: "Fits these peaks by Poisson likelihood: gaussian, lorentzian, voigt or dho, or several, as in gaussian,2dho.",
  }),
  dispersion: plainText({
    label: "Dispersion",
    argument: "<file>",
    conflicts: ["fit"],
    help: "Fits this dispersion file to all scans at once, folded with the resolution of --spectrometer.",
  }),
  bose: peakNumbers({
    label: "Bose factor on peaks",
    argument: "[peaks]",
    bareText: "all",
    applies: WITH_PEAKS,
    help: "Makes all peaks, or those with these numbers, excitations that have the Bose factor and a mirror image.",
  }),
  temperature: positive({
    label: "Temperature",
    unit: "K",
    usual: "the file's",
    applies: WITH_FIT,
    help: "The sample's temperature, for the Bose factor.",
  }),
  background: choice(
    { constant: "Constant", sloping: "Sloping", quadratic: "Quadratic", none: "None" },
    { label: "Background", argument: "<shape>", applies: WITH_PEAKS, help: "The background under the peaks." },
  ),
  range: interval({
    label: "Range",
    usual: "all points",
    applies: WITH_FIT,
    help: "Fits only the points between these values of x.",
  }),
  skip: repeatable(
    interval({
      label: "Left out",
      applies: WITH_FIT,
      help: "Leaves the points between these values of x out of fits.",
    }),
  ),
  start: repeatable(
    parameterValues({
      label: "Starting values",
      usual: "found from the data",
      applies: WITH_FIT,
      help: "Starts parameters at these values. Peak 1 has area1, centre1 and fwhm1; a name without a number means every peak.",
    }),
  ),
  fix: repeatable(
    parameterValues({ label: "Fixed", applies: WITH_FIT, help: "Holds parameters at these values, as in centre1=0." }),
  ),
  bound: repeatable(
    parameterBounds({
      label: "Bounds",
      applies: WITH_FIT,
      help: "Keeps parameters within bounds, as in centre2=3:5 or area=0: for a lower one alone.",
    }),
  ),
  share: repeatable(
    parameterNames({
      label: "Shared",
      applies: WITH_PEAKS,
      help: "Gives these parameters one value for all scans and channels, which are then fitted together.",
    }),
  ),
});

const SPURION_OPTIONS = inGroup("Spurions", {
  spurions: choice(
    { mark: "Mark them", exclude: "Mark them and leave them out of fits", off: "Do not predict them" },
    {
      label: "Spurions",
      argument: "<what>",
      help: "Whether predicted spurions are marked on the data, also left out of fits, or not looked for.",
    },
  ),
  spurionLevel: choice(
    { moderate: "Moderate", strong: "Strong", weak: "Weak" },
    { label: "Weakest spurion", argument: "<level>", applies: WITH_SPURIONS, help: "The weakest spurions that count." },
  ),
  crystal: { ...CRYSTAL_OPTION, applies: WITH_SPURIONS },
  powder: { ...PLANNER_OPTIONS.powder, applies: WITH_SPURIONS },
  spectrometer: {
    ...SPECTROMETER_FILE_OPTION,
    help: "A spectrometer file. Its filters weigh the higher orders, and its optics give the spurions' widths.",
  },
});

export const SCANS_OPTIONS = { ...POINT_OPTIONS, ...SET_OPTIONS, ...FIT_OPTIONS, ...SPURION_OPTIONS };

export type ScansValues = ValuesOf<typeof SCANS_OPTIONS>;
