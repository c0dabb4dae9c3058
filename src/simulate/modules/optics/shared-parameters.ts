/** What the declarations of the mirrors and lenses share. */
import type { Applicability } from "../../engine/applicability.ts";
import { real, toggle, type ForeignFlag } from "../../engine/parameters.ts";
import { WAVINESS } from "../optics-ranges.ts";

export const PLACEMENT = { group: "Placement" } as const;
export const RECORD = { group: "Record" } as const;

/** For a setting that only opens one of VITESS's own windows, and so draws a warning here. */
export const IN_VITESS_ONLY: Applicability = {
  wording: "VITESS runs the module; here the workbench's 3-D view shows the paths",
  holds: () => false,
};

export const DRAWING = toggle({
  flag: "y",
  gui: "visu",
  default: false,
  group: "VITESS's drawing",
  applies: IN_VITESS_ONLY,
  help: "Whether VITESS draws the paths in a window of its own.",
});

/** The flags that only shape that drawing, each with its variable in `.gui` files. */
export const drawingFlags = (variables: Readonly<Record<string, string>>): ForeignFlag[] =>
  Object.entries(variables).map(([flag, gui]) => ({
    flag,
    gui,
    feature: "a setting of VITESS's own drawing",
    neutral: "any",
  }));

export const SURFACE_WAVINESS = real({
  flag: "q",
  gui: "surwav",
  unit: "°",
  min: 0,
  max: 45,
  default: 0,
  group: "Surface",
  ...WAVINESS,
  help: "Greatest angle by which the surface's normal is tilted at random wherever a ray meets it.",
});
