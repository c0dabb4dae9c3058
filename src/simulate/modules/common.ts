/** What the declarations of many modules share. */
import { norm, unit, type Vec3 } from "../../physics/vector.ts";
import type { BuildContext } from "../engine/module.ts";

export const MAX_COLOUR = 32767;
export const MAX_REPEATS = 1_000_000;

/** Options of a parameter that selects a colour. */
export const ANY_COLOUR = { min: -1, max: MAX_COLOUR + 1, default: -1, help: "to select; −1 for any" } as const;
/** Options of a coordinate, a length that may be 0, a size, and an angle. */
export const POSITION = { unit: "cm", default: 0 } as const;
export const DISTANCE = { unit: "cm", min: 0, default: 0 } as const;
export const SIZE = { unit: "cm", above: 0 } as const;
export const ANGLE = { unit: "°", default: 0 } as const;

/** The values of parameters that only some settings need; `why` names the setting: "a circular window". */
export function needed<V, const Names extends readonly (keyof V & string)[]>(
  values: V,
  names: Names,
  why: string,
  context: Pick<BuildContext<keyof V & string>, "error">,
): { [I in keyof Names]: NonNullable<V[Names[I]]> } {
  const missing = names.find((name) => values[name] === undefined);
  if (missing !== undefined) throw context.error(missing, `is missing, which ${why} needs`);
  return names.map((name) => values[name]) as { [I in keyof Names]: NonNullable<V[Names[I]]> };
}

/** Refuses an empty range. */
export function demandRange<Name extends string>(
  context: BuildContext<Name>,
  upperName: Name,
  lower: number,
  upper: number,
): void {
  context.demand(upper > lower, upperName, `must be above the lower limit ${lower}, not ${upper}: the range is empty`);
}

/** The unit vector along one that the user gave in three parameters, of which `first` is named if all are 0. */
export function direction<Name extends string>(vector: Vec3, first: Name, context: BuildContext<Name>): Vec3 {
  context.demand(norm(vector) > 0, first, "and its other two components are all 0, which is no direction");
  return unit(vector);
}
