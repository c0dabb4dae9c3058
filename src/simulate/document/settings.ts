/** What an instrument file says besides the modules' own values, and how a typed value is read. */
import { tryQuantity } from "../../text/expression/quantity.ts";
import { MAX_MODULES } from "../engine/beamline.ts";
import { choice, integer, real, text, toggle, type Parameter } from "../engine/parameters.ts";
import type { Scalar } from "./document.ts";

export const FORMAT_VERSION = 1;

const PHYSICS = {
  gravity: toggle({ default: true, help: "Lets rays fall." }),
  minWeight: real({ unit: "n/s", min: 0, default: 0, help: "Rays lighter than this are dropped." }),
};

/** What stands at the top of the file. */
export const INSTRUMENT_SETTINGS = {
  title: text({ optional: true, help: "Heads the report." }),
  description: text({ optional: true, help: "Stands under the title in the report." }),
  seed: integer({ min: 0, max: Number.MAX_SAFE_INTEGER, default: 1, help: "Starts the random numbers." }),
  ...PHYSICS,
  conventions: choice({
    options: { physical: 0, vitess: 1 },
    default: "physical",
    help: "With vitess, gravity acts along −z of each module's frame, and spins turn with crystals' and samples' frames.",
  }),
  sampling: choice({
    options: { planned: 0, plain: 1 },
    default: "planned",
    help: "With plain, there is no pilot run, and all random numbers are drawn evenly and independently.",
  }),
  favour: text({ optional: true, help: "The monitor for which the sampling is planned, at the cost of the others." }),
};

/** What stands beside a module, apart from the vectors of its place. */
export const MODULE_SETTINGS = {
  name: text({ optional: true, help: "Your own name for it, by which places, expressions and --set refer to it." }),
  disabled: toggle({ default: false, help: "Leaves it out of the instrument." }),
  position: integer({ min: 0, max: 1e6, optional: true, help: "Its number, which keys its random numbers." }),
  ...PHYSICS,
  relativeTo: text({
    optional: true,
    help: "The earlier module, or origin, from which its place is measured. By default, the exit of the one before.",
  }),
  when: text({ optional: true, help: "A condition such as wavelength > 4 Å. Other rays fly past the module." }),
  group: text({ optional: true, help: "Neighbours in one group stand side by side; a ray goes to the first it hits." }),
};

/** The two vectors of a place, and the names of their parts in paths. */
export const PLACE_VECTORS = {
  at: {
    axes: ["x", "y", "z"],
    part: real({ unit: "cm", default: 0, help: "Its position along the beam, to the left and upwards." }),
  },
  rotation: {
    axes: ["horizontal", "vertical", "roll"],
    part: real({ unit: "°", default: 0, help: "Its turn from x towards y, then from x towards z, then about x." }),
  },
};
export type PlaceVector = keyof typeof PLACE_VECTORS;
export const VECTOR_NAMES = Object.keys(PLACE_VECTORS) as PlaceVector[];

const { name, disabled, relativeTo } = MODULE_SETTINGS;
/** An include also takes the vectors of a place. */
export const INCLUDE_SETTINGS = { name, disabled, relativeTo };
export const REPEAT_SETTINGS = {
  index: text({ default: "i", help: "The name of the counter, which runs from 1." }),
  disabled,
};
export const REPEAT_COUNT = integer({ min: 0, max: MAX_MODULES, help: "How often the modules are repeated." });

export const SCAN_SETTINGS = {
  together: toggle({ default: false, help: "Steps all parameters side by side, instead of taking every combination." }),
  best: text({ optional: true, help: "The monitor whose highest total is sought." }),
};

/** What an `optimise` section says besides its free parameters and constraints. */
export const OPTIMISE_SETTINGS = {
  maximise: text({ optional: true, help: "The figure of merit to make as large as possible, such as transfer(exit)." }),
  minimise: text({ optional: true, help: "The figure of merit to make as small as possible, such as width(exit)." }),
  precision: real({
    min: 1e-6,
    max: 0.5,
    default: 0.01,
    help: "The search ends when the merits of a generation differ by less than this share, such as 1 %.",
  }),
  maxRuns: integer({
    min: 1,
    max: 100_000,
    default: 3000,
    help: "The search ends after this many runs at the latest.",
  }),
  population: integer({
    min: 4,
    max: 1000,
    optional: true,
    help: "The number of candidates that a generation draws. More of them search more widely.",
  }),
};

export const BOUND_SETTINGS = {
  min: real({ optional: true, help: "The lowest value to try; by default the parameter's own limit." }),
  max: real({ optional: true, help: "The highest value to try; by default the parameter's own limit." }),
  start: real({ optional: true, help: "Where the search begins; by default the instrument's own value." }),
};

export const PARAMETER_TYPES = ["number", "integer", "switch", "choice", "file", "text"] as const;

/** Keys are read in any letter case, and with `_` or `-` between their words. */
export const plainKey = (key: string): string => key.toLowerCase().replace(/[_-]/g, "");
export const declaredAs = (names: readonly string[], key: string): string | undefined =>
  names.includes(key) ? key : names.find((own) => plainKey(own) === plainKey(key));

export const unitOf = (parameter: Parameter): string | undefined => ("unit" in parameter ? parameter.unit : undefined);
export const isNumeric = ({ kind }: Parameter): boolean => kind === "real" || kind === "integer";

/**
 * What a typed value means, such as `30 m` or `yes`. Other text is kept as it is. The module's other values, with their
 * defaults, give the unit of a monitor's range.
 */
export function valueFromText(
  parameter: Parameter | undefined,
  typed: string,
  others: Readonly<Record<string, unknown>> = {},
): Scalar {
  switch (parameter?.kind) {
    case "real":
    case "integer":
      return tryQuantity(typed, parameter.unit ?? parameter.unitFrom?.(others)) ?? typed;
    case "toggle":
      return /^(true|yes|on|1)$/i.test(typed) ? true : /^(false|no|off|0)$/i.test(typed) ? false : typed;
    case "choice":
      return declaredAs(Object.keys(parameter.options), typed) ?? typed;
    default:
      return typed;
  }
}
