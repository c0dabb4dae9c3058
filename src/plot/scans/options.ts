/** How an analysis of scans is drawn. With the analysis's own options, these are the command's flags and the form. */
import { inGroup, plainText, toggle, type ValuesOf } from "../../text/options/index.ts";
import { parameterNames } from "../../triple-axis/analysis/fit-flags.ts";
import { interval, keepsApart, SCANS_OPTIONS, WITH_FIT } from "../../triple-axis/analysis/options.ts";
import { SAVED_FIGURE_OPTIONS } from "../plan/options.ts";

export const SCANS_DISPLAY_OPTIONS = inGroup("Figures", {
  title: plainText({
    label: "Title",
    argument: "<text>",
    usual: "the files' names",
    help: "The title of the figures.",
  }),
  xRange: interval({ label: "x range", usual: "all points", help: "The part of x to show." }),
  intensityRange: interval({ label: "Intensity range", usual: "all points", help: "The intensities to show." }),
  log: toggle(false, { label: "Logarithmic", help: "Shows intensities on a logarithmic scale." }),
  residuals: toggle(true, { label: "Residuals", applies: WITH_FIT, help: "They are drawn under each fit." }),
  captions: toggle(true, {
    label: "Captions",
    help: "These are the title, conditions and fitted values, which a paper has in its own caption.",
  }),
  parameters: parameterNames({
    label: "Parameters to plot",
    usual: "those of the peaks",
    applies: {
      when: "to fits of peaks in scans that are kept apart",
      holds: (facts) => facts.fit !== undefined && keepsApart(facts),
    },
    help: "The fitted parameters that are plotted over a run of scans.",
  }),
});

export type ScansDisplay = ValuesOf<typeof SCANS_DISPLAY_OPTIONS>;

/** The flags of `beamtime scans`, and the form of the workbench's view. */
export const SCANS_VIEW_OPTIONS = { ...SCANS_OPTIONS, ...SCANS_DISPLAY_OPTIONS, ...SAVED_FIGURE_OPTIONS };
export type ScansViewValues = ValuesOf<typeof SCANS_VIEW_OPTIONS>;
