import type { Marker, PointsMark } from "../figure.ts";
import type { Shape } from "../scene.ts";

export const MARKER_RADIUS = 2.2;

/** Corners at the given radii in turn, clockwise from `start` turns past the top. */
function radial(corners: number, radii: readonly number[], start = 0): number[] {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, radius] = [2 * Math.PI * (start + i / corners), radii[i % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }).flat();
}

/** Sized to look as heavy as a circle of radius 1. */
const OUTLINES: Readonly<Record<Exclude<Marker, "circle">, readonly number[][]>> = {
  square: [radial(4, [1.25], 1 / 8)],
  diamond: [radial(4, [1.3])],
  triangle: [radial(3, [1.4])],
  "triangle-down": [radial(3, [1.4], 1 / 2)],
  star: [radial(10, [1.55, 0.65])],
  cross: [radial(2, [1.3], 1 / 8), radial(2, [1.3], 3 / 8)],
  plus: [radial(2, [1.25]), radial(2, [1.25], 1 / 4)],
};

/** Markers at `spots`, given as x, y, radius, x, y, radius … */
export function markers(
  spots: number[],
  colour: string,
  { marker = "circle", hollow }: Pick<PointsMark, "marker" | "hollow">,
): Shape {
  const open = marker === "cross" || marker === "plus";
  const paint = open || hollow ? { stroke: colour, width: 0.9 } : { fill: colour };
  if (marker === "circle") return { kind: "shape", paths: [], circles: spots, ...paint };
  const paths: number[][] = [];
  for (let i = 0; i < spots.length; i += 3)
    for (const outline of OUTLINES[marker])
      paths.push(outline.map((unit, j) => spots[i + (j % 2)] + unit * spots[i + 2]));
  return { kind: "shape", paths, closed: !open, ...paint };
}
