/** The library's options as the form offers them: a field is shown only while it has an effect. */
import { FOLDING, MASKING } from "../../reduce/correction-options.ts";
import * as options from "../../reduce/options.ts";
import { SCALING } from "../../reduce/scale-options.ts";
import { inGroup, withControlNames, type Facts, type Options } from "../../text/options/index.ts";
import type { Page } from "./draft.ts";

/** In per cent. A lattice that is refined during an experiment moves by less, and must not stop the view. */
export const FORM_LATTICE_SPREAD = 1;

/** A flag switches on what it needs. A field is hidden instead, or else its switch could never be turned off. */
const only = <Table extends Options>(when: string, holds: (facts: Facts) => unknown, table: Table): Table =>
  Object.fromEntries(
    Object.entries(table).map(([name, option]) => [
      name,
      { ...option, implies: undefined, applies: { when, holds: (facts: Facts) => Boolean(holds(facts)) } },
    ]),
  ) as Options as Table;

const isCut = ({ page }: Facts): boolean => page === "cut";
const isDispersion = ({ page }: Facts): boolean => page === "dispersion";
export const showsSlice = (page: Page): page is "cut" | "dispersion" => page === "cut" || page === "dispersion";
const hasLine = (facts: Facts): boolean => isCut(facts) || isDispersion(facts);

export const CUT_FIELDS = {
  ...only("to a cut", hasLine, options.ENDS),
  ...only("to a cut", isCut, options.METHOD),
  ...only("to bins", (facts) => isDispersion(facts) || facts.method === "bins", {
    ...options.BINS,
    points: { ...options.BINS.points, usual: "automatic" },
  }),
  ...only("to a cut", isCut, options.PEAKS),
  ...only("to a fit", ({ fit, fitAt }) => fit ?? fitAt, options.BASELINE),
};

const { style, scale, ...colourLimits } = options.COLOURS;
const { alongRange, intensityRange } = options.CUT_WINDOW;
const { energyRange } = options.DISPERSION_WINDOW;

export const SIDEBAR_FIELDS = {
  ...options.READING,
  ...options.CRYSTAL,
  ...only("to slices", ({ isPooled }) => !isPooled, { style }),
  ...only("to several maps", ({ page }) => page !== "window", { scale }),
  ...colourLimits,
  ...options.MARKING,
  ...only("to marked spurions", ({ spurions }) => spurions, options.SPURION_SEARCH),
  ...only("to a background", ({ background }) => background, options.SUBTRACTION),
  ...SCALING,
  ...MASKING,
  ...FOLDING,
  ...options.AXES,
  ...options.WINDOW,
  ...only("to a cut", hasLine, { alongRange }),
  ...only("to a cut", isCut, { intensityRange }),
  ...only("to a dispersion", isDispersion, { energyRange }),
  ...options.MERGING,
  mergeLattice: { ...options.MERGING.mergeLattice, usual: FORM_LATTICE_SPREAD },
};

/** These shape only saved files, so they are kept out of the requests for what is on screen. */
export const SAVING_FIELDS = inGroup("Saved figures", options.RESOLUTION);

export const FIELDS = { ...SIDEBAR_FIELDS, ...CUT_FIELDS };

/** Puts the name of a control in the place of each flag in a message of the library. */
export const inFormWords = (message: string): string => withControlNames(message, { ...options.FILES, ...FIELDS });
