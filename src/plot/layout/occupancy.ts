import type { Numbers } from "../figure.ts";
import { flatten, inflate, type Box, type Item } from "../scene.ts";
import { boundsOf, clipPolyline } from "./clip.ts";

/** Side of a grid cell, in points. */
const CELL = 2;
/** A tint of this opacity is background, which text may stand on. */
const FAINT = 0.1;

/** Which parts of a panel have ink on them, for legends and labels to keep clear of. */
export class Occupancy {
  readonly #frame: Box;
  readonly #columns: number;
  readonly #cells: Uint8Array;

  constructor(frame: Box, items: readonly Item[]) {
    this.#frame = frame;
    this.#columns = Math.ceil(frame.width / CELL);
    this.#cells = new Uint8Array(this.#columns * Math.ceil(frame.height / CELL));
    for (const item of flatten(items)) {
      if (item.kind === "raster") this.#fill(item.box);
      if (item.kind !== "shape" || (item.opacity ?? 1) <= FAINT) continue;
      const { paths, circles = [], fill, closed } = item;
      for (const path of paths) {
        if (fill) this.#fill(boundsOf(path));
        else this.#trace(closed ? [...Array.from(path), path[0], path[1]] : path);
      }
      for (let i = 0; i < circles.length; i += 3) this.#fill(around(circles[i], circles[i + 1], circles[i + 2]));
    }
  }

  /** The number of inked cells that a box touches. */
  inkIn(box: Box): number {
    let ink = 0;
    this.#eachRow(box, (from, to) => {
      for (let i = from; i < to; i++) ink += this.#cells[i];
    });
    return ink;
  }

  #fill(box: Box): void {
    this.#eachRow(box, (from, to) => this.#cells.fill(1, from, to));
  }

  #trace(path: Numbers): void {
    for (const piece of clipPolyline(path, this.#frame)) {
      for (let i = 2; i < piece.length; i += 2) {
        const [dx, dy] = [piece[i] - piece[i - 2], piece[i + 1] - piece[i - 1]];
        const steps = Math.ceil(Math.hypot(dx, dy) / CELL) || 1;
        for (let step = 0; step <= steps; step++)
          this.#fill(around(piece[i - 2] + (dx * step) / steps, piece[i - 1] + (dy * step) / steps, 0.3));
      }
    }
  }

  #eachRow({ x, y, width, height }: Box, visit: (from: number, to: number) => void): void {
    const frame = this.#frame;
    const first = Math.max(0, Math.floor((x - frame.x) / CELL));
    const last = Math.min(this.#columns, Math.ceil((x + width - frame.x) / CELL));
    const end = Math.ceil(Math.min(frame.height, y + height - frame.y) / CELL);
    for (let row = Math.max(0, Math.floor((y - frame.y) / CELL)); row < end && first < last; row++)
      visit(row * this.#columns + first, row * this.#columns + last);
  }
}

const around = (x: number, y: number, radius: number): Box => inflate({ x, y, width: 0, height: 0 }, radius);
