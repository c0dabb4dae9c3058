/** The resolution pane's own fields. The point and the sample come from the form's scan. */
import { TRACING_RESOLUTION_OPTIONS } from "../../../simulate/triple-axis/resolution-job.ts";
import { whole, type ValuesOf } from "../../../text/options/index.ts";
import { MAX_POINTS } from "../../../triple-axis/scan.ts";

const { method, trajectories, seed, compare, slope } = TRACING_RESOLUTION_OPTIONS;

export const RESOLUTION_FIELDS = {
  point: whole(1, MAX_POINTS, {
    label: "Point",
    usual: "the middle one",
    help: "The resolution is that at this point of the scan, counted from 1.",
  }),
  method: { ...method, choices: { "": "the best possible", ...method.choices }, usual: undefined },
  trajectories,
  seed,
  compare: { ...compare, usual: "all, or names" },
  slope,
};
export type ResolutionChoices = ValuesOf<typeof RESOLUTION_FIELDS>;
