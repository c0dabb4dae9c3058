/** Which options of `beamtime night` are the pane's own, and which come from the form. */
import { inGroup, type ValuesOf } from "../../../text/options/index.ts";
import { NIGHT_OPTIONS } from "../../../triple-axis/options/night.ts";
import type { TextKind } from "../text-file.ts";

export const SCAN_LIST: TextKind = {
  noun: "list of scans",
  usualName: "night.scans",
  example: { place: "examples", path: "strontium-titanate.scans" },
};

const { time, monitorRate, moveTime, fixed, fixedEnergy, collimation, lattice, latticeAngles, u, v } = NIGHT_OPTIONS;

/**
 * A flag overrides every scan of the night. So the form, which is about one scan, gives none of the values that a line
 * of the list can have. It gives the other options: the rest of the spectrometer, the crystal and the search.
 */
export const NIGHT_FIELDS = {
  time,
  monitorRate,
  moveTime,
  ...inGroup("Override in every scan", {
    fixed: { ...fixed, choices: { "": "each scan's own", ...fixed.choices } },
    fixedEnergy,
    collimation,
    lattice,
    latticeAngles,
    u,
    v,
  }),
};
export type NightChoices = ValuesOf<typeof NIGHT_FIELDS>;
