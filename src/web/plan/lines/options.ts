import type { ValuesOf } from "../../../text/options/index.ts";
import { POWDER_LINE_OPTIONS } from "../../../triple-axis/options/powder-lines.ts";

/** The powder lines' own fields. The powders are those of the form's search. */
export const LINE_FIELDS = {
  energy: { ...POWDER_LINE_OPTIONS.energy, isRequired: false, usual: "the fixed one" },
  orders: POWDER_LINE_OPTIONS.orders,
};
export type LineChoices = ValuesOf<typeof LINE_FIELDS>;
