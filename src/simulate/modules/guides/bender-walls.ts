/** The upright walls of a bender, seen from above, and the file that lists them. */
import { DEGREE } from "../../../physics/constants.ts";
import type { Vec2 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { numbersOf, readRows } from "../../../text/rows.ts";
import { pointOutside, turnedAxes, type Frame } from "../../engine/frame.ts";

export const MAX_SURFACES = 10_000;

/** The middle of a blade: its y at both ends, and its radius, positive to the left and 0 if it is straight. */
export type Surface = Readonly<Record<"entrance" | "exit" | "radius", number>>;

/**
 * An arc or line from (0, y), where its unit normal to the left is (nx, ny). With d measured from that point,
 * n·d − curvature·d²/2 is 0 on the wall and positive to its left, and its gradient on the wall is the unit normal.
 */
export interface Wall {
  readonly y: number;
  readonly nx: number;
  readonly ny: number;
  readonly curvature: number;
}

/** The frame at `distance` along the bender's axis. */
export function frameAlong(distance: number, radius: number): Frame {
  const angle = radius === 0 ? 0 : distance / radius;
  const x = radius === 0 ? distance : radius * Math.sin(angle);
  return { origin: [x, 2 * radius * Math.sin(angle / 2) ** 2, 0], axes: turnedAxes(angle / DEGREE) };
}

/** Its normal is NaN if the radius is too small to join the two ends. */
function wallBetween(y: number, [endX, endY]: Vec2, radius: number): Wall {
  const curvature = radius === 0 ? 0 : 1 / radius;
  const heading = Math.atan2(endY - y, endX) - Math.asin((curvature * Math.hypot(endX, endY - y)) / 2);
  return { y, nx: -Math.sin(heading), ny: Math.cos(heading), curvature };
}

/** The right and the left wall of each channel, from the right. */
export function wallsOf(surfaces: readonly Surface[], blade: number, exitFrame: Frame): Wall[] {
  const faces = surfaces.flatMap(({ entrance, exit, radius }) =>
    [-blade / 2, blade / 2].map((offset) => {
      const [x, y] = pointOutside(exitFrame, [0, exit + offset, 0]);
      return wallBetween(entrance + offset, [x, y], radius);
    }),
  );
  return faces.slice(1, -1);
}

export function readSurfaces(source: SourceFile): Surface[] {
  const rows = readRows(source, MAX_SURFACES);
  if (rows.length < 2) throw new InputError(`a bender needs from 2 to ${MAX_SURFACES} surfaces`, { file: source.name });
  let last = -Infinity;
  return rows.map((row) => {
    const [entrance, exit, radius] = numbersOf(row, ["the entrance's y", "the exit's y", "the radius"]);
    if (!(entrance > last)) throw new InputError(`the entrance's y must ascend, but ${entrance} follows ${last}`, row);
    last = entrance;
    return { entrance, exit, radius };
  });
}
