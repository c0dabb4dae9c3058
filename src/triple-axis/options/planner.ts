/** The options that shape a plan, for the command and the workbench alike. Those of its figures are in `plot/plan`. */
import { inGroup, number, numbers, plainText, positive, repeatable, toggle } from "../../text/options/index.ts";
import type { ValuesOf } from "../../text/options/index.ts";
import { DEFAULT_MAX_A4 } from "../plan.ts";
import { DEFAULT_TOLERANCES } from "../spurions/spurion.ts";
import { DEFAULT_LIMITS } from "../suggest.ts";
import { DOMAIN_OPTIONS } from "./domains.ts";
import { SCAN_OPTIONS } from "./scan.ts";

export const CRYSTAL_OPTION = plainText({
  label: "Crystal",
  group: "Sample",
  argument: "<file>",
  help: "The sample's structure, as a CIF, a magnetic CIF or Lazy-Pulverix input.",
});

export const SPECTROMETER_FILE_OPTION = plainText({
  label: "Spectrometer",
  group: "Spectrometer",
  argument: "<file>",
  help: "A spectrometer file, with the crystals, sizes, filters, limits and dark angles. Other flags override it.",
});

export const MAX_A4_OPTION = positive({
  label: "Largest A4",
  group: "Angle limits",
  unit: "°",
  argument: "<degrees>",
  usual: DEFAULT_MAX_A4,
  help: "The largest scattering angle that the spectrometer reaches. A spectrometer file's limit replaces the default.",
});

const LIMIT_OPTIONS = inGroup("Angle limits", {
  maxA4: MAX_A4_OPTION,
  minA4: number({
    label: "Smallest A4",
    unit: "°",
    argument: "<degrees>",
    usual: DEFAULT_LIMITS.minA4,
    help: "The smallest scattering angle of a suggested scan.",
  }),
  takeOff: numbers(2, {
    label: "A2, A6 range",
    unit: "°",
    argument: "<low,high>",
    usual: DEFAULT_LIMITS.takeOff.join(", "),
    help: "The range of A2 and A6 in a suggested scan.",
  }),
});

export const SEARCH_OPTIONS = inGroup("Search", {
  powder: repeatable(
    plainText({
      label: "Powders",
      argument: "<which>",
      usual: "Al and a little Cu",
      help: "Replaces the usual powders in the beam by Al, Cu, none or a crystal's file.",
      isWide: true,
    }),
  ),
  addPowder: repeatable(
    plainText({ label: "Own powder", argument: "<file>", help: "Adds a powder of this crystal to the others." }),
  ),
  qTolerance: positive({
    label: "Q tolerance",
    unit: "Å⁻¹",
    usual: DEFAULT_TOLERANCES.q,
    help: "How near to a reflection or ring a process must come to count.",
  }),
  eTolerance: positive({
    label: "E tolerance",
    unit: "meV",
    usual: DEFAULT_TOLERANCES.e,
    help: "How near to elastic a process must come to count.",
  }),
  tolerancesFromResolution: toggle(false, {
    label: "Tolerances from the resolution",
    help: "Takes each tolerance that is not given from the resolution at each point.",
  }),
});

/** The workbench always suggests, and has a tab for each table. */
const REPORT_OPTIONS = inGroup("Report", {
  suggest: toggle(false, {
    label: "Suggestions",
    help: "Looks for a clean way to measure the same thing.",
    isCommandOnly: true,
  }),
  angles: toggle(false, { label: "Angles", help: "Prints A1 to A6 for each point.", isCommandOnly: true }),
  widths: toggle(false, {
    label: "Resolution",
    help: "Prints the resolution's widths for each point.",
    isCommandOnly: true,
  }),
  counts: toggle(false, {
    label: "Counts",
    help: "Prints the counts, monitor and time of each channel, with temperature and field.",
    isCommandOnly: true,
  }),
});

export const PLANNER_OPTIONS = {
  ...SCAN_OPTIONS,
  spectrometer: SPECTROMETER_FILE_OPTION,
  crystal: CRYSTAL_OPTION,
  ...DOMAIN_OPTIONS,
  ...LIMIT_OPTIONS,
  ...SEARCH_OPTIONS,
  ...REPORT_OPTIONS,
};
export type PlannerValues = ValuesOf<typeof PLANNER_OPTIONS>;
