/** SPURION's display options, each named as in `LatticeDisplay` and `ScanDisplay`, and the planner's whole table. */
import {
  choice,
  readFigureFormats,
  flagsOf,
  inGroup,
  numbers,
  numberThat,
  positive,
  repeatable,
  toggle,
} from "../../text/options/index.ts";
import type { Option, ValuesOf } from "../../text/options/index.ts";
import { quoteForSh } from "../../text/shell.ts";
import { PLANNER_OPTIONS } from "../../triple-axis/options/planner.ts";
import { indices } from "../../triple-axis/options/scan.ts";
import type { FigureFormat } from "../figure.ts";

const range = { argument: "<from,to>", usual: "automatic" };

const BOTH_PAGES = inGroup("Shown on both pages", {
  higherOrders: toggle(true, { label: "Higher orders" }),
  incoherent: toggle(true, { label: "Incoherent routes" }),
  intensities: toggle(true, {
    label: "Structure factors",
    help: "Without them the pages are drawn as if there were no crystal structure.",
  }),
  notes: toggle(true, { label: "Notes under the figures", help: "Warnings are always shown." }),
  rings: choice(
    { near: "near the scan", all: "all", none: "none" },
    { label: "Powder rings", argument: "<which>", help: "The powder rings that are drawn." },
  ),
});

const LATTICE_PAGE = inGroup("On the lattice page", {
  orientation: toggle(false, { label: "Arrows for u and v", help: "Draws u and v as arrows." }),
  resolution: toggle(true, { label: "Resolution ellipses" }),
  vectorLabels: choice(
    { blot: "on a clear ground", overlay: "over the drawing", none: "none" },
    {
      label: "Vector labels",
      argument: "<how>",
      help: "How Q, ki and kf are labelled: blot clears what lies under a label, and overlay draws over it.",
    },
  ),
  grid: choice(
    { oblique: "along u and v", cartesian: "Cartesian", none: "none" },
    { label: "Grid", argument: "<kind>", help: "An oblique grid runs along u and v." },
  ),
  gridStep: numbers(2, {
    label: "Grid step",
    unit: "u, v",
    usual: "1, 1",
    help: "The grid's step in units of u and v.",
  }),
  units: choice(
    { "inverse-angstrom": "Å⁻¹", rlu: "r.l.u." },
    { label: "Units", argument: "<units>", help: "The units of the ticks." },
  ),
  xRange: numbers(2, {
    label: "x range",
    unit: "Å⁻¹",
    ...range,
    help: "The range along u. A falling one gives a left-handed page.",
  }),
  yRange: numbers(2, { label: "y range", unit: "Å⁻¹", ...range, help: "The range at right angles to u." }),
});

const STRUCTURE_FACTORS = inGroup("Structure factors on the lattice page", {
  intensityStyle: choice(
    { circles: "circles", numbers: "numbers" },
    { label: "Shown as", argument: "<style>", help: "How |F|² is shown at each reflection." },
  ),
  intensityColours: choice(
    { colour: "colour", grey: "grey" },
    { label: "Scale", argument: "<scale>", help: "The colour scale of |F|²." },
  ),
  circleSize: positive({ label: "Circle size", argument: "<factor>", usual: "1.0", help: "Scales every circle." }),
  proportionalCircles: toggle(false, {
    label: "Radii in proportion to |F|²",
    help: "Draws each circle with a radius in proportion to |F|².",
  }),
  sortLabels: toggle(true, {
    label: "Letters for the classes of |F|²",
    help: "They run from A for the strongest class to a for the weakest.",
  }),
  absences: toggle(false, { label: "Cross out absent reflections", help: "Marks absent reflections with crosses." }),
  sortTolerance: positive({
    label: "Class width",
    unit: "± barn",
    usual: 0.007,
    help: "The half-width of a class of |F|².",
  }),
  sortBase: positive({
    label: "Class base",
    argument: "<base>",
    help: "Sorts |F|² into classes between successive powers of this number, instead of classes of equal width.",
  }),
});

const SCAN_PAGE = inGroup("On the scan page", {
  pointRange: numbers(2, { label: "Point range", ...range, usual: "all", help: "The points shown, counted from 1." }),
  energyRange: numbers(2, {
    label: "E′ range",
    unit: "meV",
    ...range,
    help: "The range of the higher orders' energy transfers.",
  }),
});

/** These change nothing but the figures. */
export const DISPLAY_OPTIONS = { ...BOTH_PAGES, ...LATTICE_PAGE, ...STRUCTURE_FACTORS, ...SCAN_PAGE };

const format: Option<FigureFormat[]> = {
  label: "Formats",
  argument: "<list>",
  defaultText: "png",
  help: "The formats of the figures: any of svg, png and pdf, separated by commas.",
  read: readFigureFormats,
};

export const SAVED_FIGURE_OPTIONS = inGroup("Saved figures", {
  format,
  dpi: numberThat((dpi) => dpi >= 10, "at least 10", {
    label: "PNG resolution",
    unit: "dpi",
    argument: "<n>",
    usual: "up to 300",
    help: "The resolution of a PNG.",
  }),
  grey: toggle(false, { label: "Without colour", help: "Draws without colour, and adds _grey to the names." }),
});

/** The flags of `beamtime spurions`, and the form of the Plan view. */
export const PLAN_OPTIONS = {
  ...PLANNER_OPTIONS,
  ...BOTH_PAGES,
  ...LATTICE_PAGE,
  ...STRUCTURE_FACTORS,
  hkl: repeatable(
    indices({
      label: "|F|² of",
      group: STRUCTURE_FACTORS.absences.group,
      help: "Gives |F|² of this reflection, also under the lattice page.",
      applies: { when: "with --crystal", holds: ({ crystal }) => crystal !== undefined },
    }),
  ),
  ...SCAN_PAGE,
  ...SAVED_FIGURE_OPTIONS,
};
export type PlanValues = ValuesOf<typeof PLAN_OPTIONS>;

/** The command that gives these values, for a POSIX shell. */
export const planCommand = (scanFile: string | undefined, values: PlanValues): string =>
  ["beamtime", "spurions", ...(scanFile === undefined ? [] : [scanFile]), ...flagsOf(PLAN_OPTIONS, values)]
    .map(quoteForSh)
    .join(" ");

/** The command as a plan's files record it: without the flags that only choose what is printed or written. */
export const recordedCommand = (scanFile: string | undefined, values: PlanValues): string =>
  planCommand(scanFile, { ...values, angles: false, widths: false, counts: false, format: undefined })
    // A file's name may hold a line break, and the record must stay one line.
    .replace(/\p{Cc}/gu, "?");
