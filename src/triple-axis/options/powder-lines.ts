/** The options of `beamtime powder-lines`. */
import { positive, whole, type ValuesOf } from "../../text/options/index.ts";
import { HIGHEST_ORDER } from "../spurions/processes.ts";
import { SEARCH_OPTIONS } from "./planner.ts";

export const POWDER_LINE_OPTIONS = {
  energy: positive({ label: "Energy", unit: "meV", isRequired: true, help: "The energy of the neutrons." }),
  orders: whole(1, HIGHEST_ORDER, {
    label: "Orders",
    usual: 1,
    help: "Lists the lines of the monochromator's orders up to this one: 2 adds those of λ/2.",
  }),
  powder: { ...SEARCH_OPTIONS.powder, group: undefined, usual: "Al and Cu" },
  addPowder: { ...SEARCH_OPTIONS.addPowder, group: undefined },
};
export type PowderLineValues = ValuesOf<typeof POWDER_LINE_OPTIONS>;
