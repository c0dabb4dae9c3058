/** From a crystal module's values to its elements and its output frame. */
import { DEGREE } from "../../../physics/constants.ts";
import { add, type Mat3 } from "../../../physics/vector.ts";
import { significant } from "../../../text/format.ts";
import { turnedAxes } from "../../engine/frame.ts";
import type { BuildContext } from "../../engine/module.ts";
import { needed } from "../common.ts";
import type { Element } from "./layer.ts";
import { CENTRAL, computeLayout, readLayout, type Layout } from "./layout.ts";
import type { CrystalValues } from "./monochromator-parameters.ts";

type Context = BuildContext<keyof CrystalValues>;
type Angles = Readonly<Record<"turn" | "tilt" | "braggTurn" | "braggTilt", number>>;

/** In degrees. With `wavelength`, cos(turn)·cos(tilt) = nλ/2d; the turn is NaN if that cannot be. */
export function anglesOf(values: CrystalValues): Angles {
  const { wavelength, dSpacing, tilt, braggTilt = tilt } = values;
  const cosine = (Math.max(1, values.order) * (wavelength ?? 0)) / (2 * dSpacing * Math.cos(braggTilt * DEGREE));
  const tuned = wavelength && ((values.side === "left" ? -1 : 1) * Math.acos(cosine)) / DEGREE;
  const braggTurn = tuned ?? values.braggTurn ?? values.turn ?? 0;
  return { turn: tuned ?? values.turn ?? braggTurn, tilt, braggTurn, braggTilt };
}

/** The crystal's centre, and the turn and tilt of the beam's axis once the central planes have mirrored it. */
export function standardExit(values: CrystalValues): number[] {
  const { braggTurn, braggTilt } = anglesOf(values);
  const [[x, y, z]] = turnedAxes(braggTurn, braggTilt);
  const turn = Math.atan2(-2 * x * y, 1 - 2 * x * x) / DEGREE;
  return [values.x, values.y, values.z, turn, Math.asin(-2 * x * z) / DEGREE];
}

export const arrangementOf = ({ elements, layers, columns, rows }: CrystalValues): "single" | "array" | "file" =>
  elements ?? (layers * columns * rows > 1 ? "array" : "single");

export interface Mounting {
  /** The axes of the central element, and of its planes. */
  readonly surface: Mat3;
  readonly planes: Mat3;
  readonly layout: Layout;
  /** About the crystal's centre. */
  readonly layers: readonly (readonly Element[])[];
}

function layoutOf(values: CrystalValues, { turn, tilt }: Angles, context: Context): Layout {
  switch (arrangementOf(values)) {
    case "single":
      return { columns: 1, rows: 1, layers: [[CENTRAL]] };
    case "array":
      return computeLayout(values, turn, tilt, context);
    case "file":
      return readLayout(context.read("focusFile", needed(values, ["focusFile"], "an array from a file", context)[0]));
  }
}

export function mount(values: CrystalValues, context: Context): Mounting {
  const { wavelength, dSpacing, order, thickness, width, height } = values;
  const angles = anglesOf(values);
  const { turn, tilt, braggTurn, braggTilt } = angles;
  context.demand(order !== 0, "order", "must be 1 or more, or −1 for all orders");
  context.demand(
    wavelength === undefined || (values.turn ?? values.braggTurn) === undefined,
    "wavelength",
    "and turn both set the crystal's angle; give only one",
  );
  const longest = significant((2 * dSpacing * Math.cos(braggTilt * DEGREE)) / Math.max(1, order), 5);
  context.demand(
    !Number.isNaN(braggTurn),
    "wavelength",
    `is ${wavelength} Å, which the crystal cannot reflect: planes of d = ${dSpacing} Å reach only ${longest} Å`,
  );
  const layout = layoutOf(values, angles, context);
  const layers = layout.layers.map((layer) =>
    layer.map((element) => ({
      origin: element.offset,
      axes: turnedAxes(turn + element.turn, tilt + element.tilt),
      planes: turnedAxes(braggTurn + element.turn, braggTilt + element.tilt),
      size: add([thickness, width, height], element.growth),
    })),
  );
  const flattened = layers.flat().findIndex(({ size }) => size.some((edge) => !(edge > 0)));
  context.demand(flattened < 0, undefined, `element ${flattened + 1} of the array is left with no size`);
  return { surface: turnedAxes(turn, tilt), planes: turnedAxes(braggTurn, braggTilt), layout, layers };
}
