/** Lays a figure out to fill a box on the screen. */
import type { Vec2 } from "../../physics/vector.ts";
import type { Figure, RenderOptions } from "../../plot/figure.ts";
import { layOut } from "../../plot/layout/page.ts";
import type { Scene } from "../../plot/scene.ts";

/** CSS pixels per point: in a box, and on a sheet of any height, whose many panels are small. */
const [BOX_ZOOM, SHEET_ZOOM] = [1.3, 1.05];

export interface Fitted {
  readonly scene: Scene;
  /** CSS pixels per point. */
  readonly zoom: number;
}

/**
 * Makes a function that fits figures into a box, whose height may be infinite. It remembers how much room legends and
 * colour bars took, so that a figure which changes little is laid out once and keeps its frames where they were.
 */
export function fitter([boxWidth, boxHeight]: Vec2, theme: RenderOptions["theme"]): (figure: Figure) => Fitted {
  const zoom = boxHeight < Infinity ? BOX_ZOOM : SHEET_ZOOM;
  const room = [boxWidth / zoom, boxHeight / zoom];
  const taken = [20, 15];
  return (figure) => {
    const count = Math.max(1, figure.panels.length);
    const columns = Math.min(count, figure.columns ?? Math.ceil(Math.sqrt(count)));
    const [ownWidth, ownHeight] = figure.panelSize ?? [4, 3];
    // A row is as tall as its tallest panel, and a panel of residuals is lower than the others.
    const heights = figure.panels.map(({ relativeHeight = 1 }) => relativeHeight);
    let rows = 0;
    for (let first = 0; first < count; first += columns)
      rows += Math.max(0, ...heights.slice(first, first + columns)) || 1;
    for (let attempt = 0; ; attempt++) {
      const width = (room[0] - taken[0]) / columns;
      const height = room[1] < Infinity ? (room[1] - taken[1]) / rows : (width * ownHeight) / ownWidth;
      const scene = layOut({ ...figure, panelSize: [Math.max(120, width), Math.max(110, height)] }, { theme });
      const excess = [scene.width - room[0], scene.height - room[1]];
      if (attempt === 2 || excess.every((points) => points < 8))
        return { scene, zoom: Math.min(zoom, boxWidth / scene.width, boxHeight / scene.height) };
      excess.forEach((points, axis) => (taken[axis] = Math.min(room[axis] / 2, taken[axis] + Math.max(0, points))));
    }
  };
}
