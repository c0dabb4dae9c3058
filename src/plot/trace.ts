import type { Shape } from "./scene.ts";

/** What a canvas and a PDF have in common for building a path. */
export interface Pen {
  moveTo(x: number, y: number): unknown;
  lineTo(x: number, y: number): unknown;
  closePath(): unknown;
  circle(x: number, y: number, radius: number): unknown;
}

export function trace({ paths, closed, circles = [] }: Shape, pen: Pen): void {
  for (const path of paths) {
    pen.moveTo(path[0], path[1]);
    for (let i = 2; i < path.length; i += 2) pen.lineTo(path[i], path[i + 1]);
    if (closed) pen.closePath();
  }
  for (let i = 0; i < circles.length; i += 3) pen.circle(circles[i], circles[i + 1], circles[i + 2]);
}
