/** What keeps a spectrometer from measuring at a setting: the limits of its axes, and its dark angles. */
import { fixed } from "../../text/format.ts";
import type { Setting } from "../angles.ts";
import { azimuthOf } from "../kinematics.ts";
import type { DarkAngle, SpectrometerFile } from "./description.ts";

export interface Blockage {
  readonly kind: "limit" | "dark-angle";
  /** The axis, such as A4, or the name of the dark angle. */
  readonly name: string;
  /** The beam that a dark angle stops. */
  readonly beam?: "incoming" | "outgoing";
  readonly message: string;
}

/** An angle this close to a limit, in degrees, is on it and not beyond it. */
const ROUNDING = 1e-9;

/** How far one must turn anticlockwise from one direction to reach another, from 0° to 360°. */
const turnBetween = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;

/** Whether a direction, counted as the sector's own angles are, lies in it. Its edges count as dark. */
export const isInSector = ({ from, to }: DarkAngle, direction: number): boolean =>
  turnBetween(from, direction) <= turnBetween(from, to);

function limitsPassed({ limits = {} }: SpectrometerFile, setting: Setting): Blockage[] {
  return (["a2", "a3", "a4", "a6"] as const).flatMap((axis) => {
    const range = limits[axis];
    const angle = setting[axis];
    if (!range || angle === undefined) return [];
    const least = range[0] - ROUNDING;
    // The table reaches the same orientation after a whole turn. The other axes are limited by their magnitudes.
    const needed = axis === "a3" ? least + turnBetween(least, angle) : Math.abs(angle);
    if (needed >= least && needed <= range[1] + ROUNDING) return [];
    const name = axis.toUpperCase();
    const shown = axis === "a3" ? `${name} = ${fixed(angle, 2)}` : `|${name}| = ${fixed(needed, 2)}`;
    return { kind: "limit", name, message: `${shown}° is outside its limits of ${range[0]}° to ${range[1]}°` };
  });
}

function darkAnglesHit({ darkAngles = [] }: SpectrometerFile, { triangle, unoriented }: Setting): Blockage[] {
  if (!triangle) return [];
  const forwards = azimuthOf(triangle.ki);
  // Seen from the sample, the incoming beam lies opposite to ki.
  const directions = { incoming: forwards + 180, outgoing: azimuthOf(triangle.kf) };
  return darkAngles.flatMap((sector, i) => {
    if (sector.fixedTo === "sample" && unoriented) return [];
    const zero = sector.fixedTo === "beam" ? forwards : 0;
    const name = sector.name ?? `dark angle ${i + 1}`;
    return (["incoming", "outgoing"] as const)
      .filter((beam) => isInSector(sector, directions[beam] - zero))
      .map((beam): Blockage => ({ kind: "dark-angle", name, beam, message: `${name} blocks the ${beam} beam` }));
  });
}

/** Everything that blocks a setting. Only the central ray of each beam is tested. */
export const blockagesAt = (spectrometer: SpectrometerFile, setting: Setting): Blockage[] => [
  ...limitsPassed(spectrometer, setting),
  ...darkAnglesHit(spectrometer, setting),
];

/** Says what `blockagesAt` had to leave out, if anything, because it is unknown how the crystal is turned. */
export function uncheckedAt({ darkAngles = [], limits }: SpectrometerFile, setting: Setting): string | undefined {
  if (!setting.unoriented) return undefined;
  const unchecked = [
    darkAngles.some(({ fixedTo }) => fixedTo === "sample") && "the dark angles on the sample",
    limits?.a3 && setting.a3 === undefined && "the limits of A3",
  ].filter(Boolean);
  if (unchecked.length === 0) return undefined;
  return `${unchecked.join(" and ")} cannot be checked, as it is unknown how the crystal is turned`;
}
