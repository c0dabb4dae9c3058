import type { BuildContext } from "../../engine/module.ts";
import { readReflectivity, reflectivityOfM, type Reflectivity } from "./reflectivity.ts";

/** The coating in `file`, which `parameter` names, or without a file that of `m`. */
export type CoatingOf<Name extends string> = (parameter: Name, file: string | undefined, m: number) => Reflectivity;

/** Makes each of a module's coatings once, so that equal coatings are the same object. */
export function coatingLibrary<Name extends string>(context: Pick<BuildContext<Name>, "read">): CoatingOf<Name> {
  const known = new Map<string | number, Reflectivity>();
  return (parameter, file, m) => {
    const key = file ?? m;
    const coating =
      known.get(key) ?? (file === undefined ? reflectivityOfM(m) : readReflectivity(context.read(parameter, file)));
    known.set(key, coating);
    return coating;
  };
}

/** The four walls, in the order in which lists of coatings and of walls hold them. */
export const TOP = 0;
export const BOTTOM = 1;
export const LEFT = 2;
export const RIGHT = 3;

export type WallCoatings = readonly [top: Reflectivity, bottom: Reflectivity, left: Reflectivity, right: Reflectivity];

/** Colours count reflections: those on top and bottom in the units, those on the sides in the hundreds. */
export const SIDE_COLOUR = 100;
