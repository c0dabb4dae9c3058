import type { LabelsMark } from "../figure.ts";
import { toPage } from "../scale.ts";
import { contains, inflate, overlap, type Box, type Text } from "../scene.ts";
import { resolveColour } from "../theme.ts";
import type { Surface } from "./marks.ts";
import type { Occupancy } from "./occupancy.ts";
import { HALF_HEIGHT, text, textWidth } from "./text.ts";

const USUAL_SIZE = 7.5;
/** Sides of its point on which a label may stand, best first; y runs down. */
const SIDES = [
  [0, -1],
  [1, -1],
  [1, 0],
  [0, 1],
  [-1, -1],
  [-1, 0],
  [1, 1],
  [-1, 1],
];
const DISTANCES = [3.5, 5.5, 8, 11];

/** Each label takes the free place with the least ink under it. `taken` is out of bounds. */
export function placeLabels(
  marks: readonly LabelsMark[],
  { view, theme }: Surface,
  occupancy: Occupancy,
  taken: readonly Box[],
): Text[] {
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const boxes = [...taken];
  const room = inflate(view.frame, -1);
  const isInside = ({ x, y, width, height }: Box): boolean =>
    contains(room, x, y) && contains(room, x + width, y + height);

  return marks.flatMap(({ labels, colour, size = USUAL_SIZE, halo: clears, centred }) =>
    labels.flatMap((label) => {
      const [x, y] = [pageX(label.x), pageY(label.y)];
      if (!contains(inflate(view.frame, 1e-6), x, y)) return [];
      const free = candidates(x, y, textWidth(label.text, { size }), size, centred).filter(
        (box) => isInside(box) && !boxes.some((other) => overlap(box, other)),
      );
      if (free.length === 0) return [];
      // Shrunk, as the grid is coarse and would count the labelled marker itself.
      const inks = free.map((box) => occupancy.inkIn(inflate(box, -1.5)));
      const least = Math.min(...inks);
      const box = free[inks.indexOf(least)];
      boxes.push({ ...box, x: box.x - 2, width: box.width + 4 });
      const halo = (clears ?? least > 0) ? theme.paper : undefined;
      const style = { size, colour: resolveColour(colour, theme), anchor: "middle", halo } as const;
      return [text(label.text, box.x + box.width / 2, box.y + (0.5 + HALF_HEIGHT) * size, style)];
    }),
  );
}

function candidates(x: number, y: number, width: number, height: number, centred = false): Box[] {
  if (centred) return [{ x: x - width / 2, y: y - height / 2, width, height }];
  return DISTANCES.flatMap((distance) =>
    SIDES.map(([dx, dy]) => {
      const gap = distance / Math.hypot(dx, dy);
      return { x: x + dx * gap + ((dx - 1) * width) / 2, y: y + dy * gap + ((dy - 1) * height) / 2, width, height };
    }),
  );
}
