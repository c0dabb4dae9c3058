/** All options of the reduction, by verb. They give the flags and help of `beamtime reduce`, and the workbench's form. */
import type { ValuesOf } from "../text/options/index.ts";
import { REFINING } from "./correction-options.ts";
import { BASELINE, CUT, LINE, PEAKS } from "./cut-options.ts";
import { DATA } from "./data-options.ts";
import { CUT_WINDOW, DISPERSION_WINDOW, MAP, POOLED_COLOURS, WINDOW } from "./figure-options.ts";
import { BOSE, ENERGY_CUT, ENERGY_WINDOWS, FIT_CONTROLS, PATH, POOLING, POWDER } from "./view-options.ts";

export * from "./cut-options.ts";
export * from "./data-options.ts";
export * from "./figure-options.ts";

/** The options of each verb, besides its files. */
export const VERBS = {
  report: { ...DATA, ...ENERGY_WINDOWS, ...MAP },
  summary: DATA,
  points: DATA,
  maps: { ...DATA, ...ENERGY_WINDOWS, ...MAP },
  cut: { ...DATA, ...CUT, ...POOLING, ...FIT_CONTROLS, ...MAP, ...CUT_WINDOW },
  dispersion: { ...DATA, ...LINE, ...PATH, ...MAP, ...DISPERSION_WINDOW },
  "energy-cut": {
    ...DATA,
    ...ENERGY_CUT,
    fit: PEAKS.fit,
    ...BASELINE,
    ...BOSE,
    ...FIT_CONTROLS,
    ...POOLED_COLOURS,
    ...WINDOW,
    intensityRange: CUT_WINDOW.intensityRange,
  },
  powder: { ...DATA, ...POWDER, ...POOLED_COLOURS },
  offsets: { ...DATA, ...REFINING },
  export: { ...DATA, ...LINE },
};

export type Verb = keyof typeof VERBS;
export type DataValues = ValuesOf<typeof DATA>;
export type MapValues = ValuesOf<typeof MAP>;
export type CutValues = ValuesOf<typeof CUT & typeof FIT_CONTROLS>;
/** The values of any verb. */
export type ReduceValues = ValuesOf<typeof VERBS.cut & typeof VERBS.dispersion & typeof ENERGY_CUT & typeof BOSE>;
