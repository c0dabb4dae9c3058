import type { Numbers } from "../figure.ts";
import type { Box } from "../scene.ts";

/**
 * The pieces of a polyline inside a box, broken where a coordinate is not finite. Renderers clip too, but would
 * dash all of a line that a zoom has made miles long.
 */
export function clipPolyline(path: Numbers, box: Box): number[][] {
  const pieces: number[][] = [];
  let piece: number[] | undefined;
  for (let i = 2; i < path.length; i += 2) {
    const [x, y] = [path[i - 2], path[i - 1]];
    const [dx, dy] = [path[i] - x, path[i + 1] - y];
    const [enterX, leaveX] = crossing(x - box.x, dx, box.width);
    const [enterY, leaveY] = crossing(y - box.y, dy, box.height);
    const [enter, leave] = [Math.max(0, enterX, enterY), Math.min(1, leaveX, leaveY)];
    if (!Number.isFinite(dx + dy) || !(enter <= leave)) {
      piece = undefined;
      continue;
    }
    if (!piece) pieces.push((piece = [x + enter * dx, y + enter * dy]));
    piece.push(x + leave * dx, y + leave * dy);
    if (leave < 1) piece = undefined;
  }
  return pieces;
}

/** The interval of t in which start + t·step lies between 0 and `size`. */
function crossing(start: number, step: number, size: number): [number, number] {
  if (step === 0) return start >= 0 && start <= size ? [0, 1] : [1, 0];
  return step > 0 ? [-start / step, (size - start) / step] : [(size - start) / step, -start / step];
}

/** Not finite if any coordinate is not. */
export function boundsOf(path: Numbers): Box {
  let left = Infinity;
  let right = -Infinity;
  let top = Infinity;
  let bottom = -Infinity;
  for (let i = 0; i < path.length; i += 2) {
    left = Math.min(left, path[i]);
    right = Math.max(right, path[i]);
    top = Math.min(top, path[i + 1]);
    bottom = Math.max(bottom, path[i + 1]);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
