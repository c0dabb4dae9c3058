/** The options of `beamtime scans`. */
import { choice, plainText, positive, toggle, type ValuesOf } from "../../text/options/index.ts";

export const SCANS_OPTIONS = {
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
  force: toggle(false, {
    label: "Combine unlike scans",
    help: "Combines scans even if their Q, energy, fixed energy, temperature or field differ.",
  }),
  fit: choice(
    { gaussian: "Gaussian", lorentzian: "Lorentzian", voigt: "Voigt", dho: "Damped oscillator" },
    {
      label: "Fit",
      argument: "<shape>",
      usual: undefined,
      help: "Fits one peak of this shape on a constant background, by the Poisson likelihood of the counts.",
    },
  ),
};

export type ScansValues = ValuesOf<typeof SCANS_OPTIONS>;
