/** A slice's values on square pixels, which are lighter to store and to draw than ten thousand polygons. */
import type { Vec2 } from "../physics/vector.ts";
import { mapFromQ, qFromMap } from "./axes.ts";
import { geometryOf } from "./cells.ts";
import { boundsOf, mapRing, stretchesInside, type Ring } from "./polygons.ts";
import type { Slice } from "./slice.ts";

/** In map coordinates. */
export interface Raster {
  readonly xEdges: Float64Array;
  readonly yEdges: Float64Array;
  /** x runs fastest; NaN outside the measured locus. Single precision is ample for colours, and halves the memory. */
  readonly values: Float32Array;
}

export interface Window {
  readonly x: Vec2;
  readonly y: Vec2;
}

interface Grid {
  /** The corner of the first pixel, and a pixel's side. */
  readonly origin: Vec2;
  readonly size: number;
  readonly width: number;
  readonly height: number;
}

/** Fills the pixels of a grid from the values at a slice's points. */
type Painter = (slice: Slice, values: Float64Array, grid: Grid) => Float32Array;

/** Q at the centre of the first pixel of a row, and `pixels` further on. */
function rowInQ({ axes }: Slice, { origin, size }: Grid, row: number, pixels = 1): [Vec2, Vec2] {
  const at = (column: number): Vec2 =>
    qFromMap(axes, [origin[0] + (column + 0.5) * size, origin[1] + (row + 0.5) * size]);
  return [at(0), at(pixels)];
}

/** Each pixel takes the value of the Voronoi cell that holds its centre. The cell of a masked point has none. */
export const nearest: Painter = (slice, values, grid) => {
  const { width, height } = grid;
  const { tessellation } = geometryOf(slice);
  const pixels = new Float32Array(width * height);
  for (let row = 0, hint = 0; row < height; row++) {
    const crossings = tessellation.crossings(...rowInQ(slice, grid, row, width), hint);
    for (const { site, from, to } of crossings)
      pixels.fill(
        values[site] ?? NaN,
        row * width + Math.max(0, Math.ceil(from * width)),
        row * width + Math.ceil(to * width),
      );
    hint = crossings[0].site;
  }
  return pixels;
};

/** Linear within each Delaunay triangle. */
export const interpolated: Painter = (slice, values, { origin, size, width, height }) => {
  // In pixels, whole numbers being their centres.
  const sites = Array.from(slice.columns.qx, (qx, i): Vec2 => {
    const [x, y] = mapFromQ(slice.axes, [qx, slice.columns.qy[i]]);
    return [(x - origin[0]) / size - 0.5, (y - origin[1]) / size - 0.5];
  });
  const pixels = new Float32Array(width * height).fill(NaN);
  const { triangles } = geometryOf(slice).tessellation;
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]];
    // Fewer than three points leave corners unset, and so do the blanks of a masked region.
    if (!sites[a] || !sites[b] || !sites[c]) continue;
    const [[ax, ay], [bx, by], [cx, cy]] = [sites[a], sites[b], sites[c]];
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const [top, right] = [Math.min(height - 1, Math.max(ay, by, cy)), Math.min(width - 1, Math.max(ax, bx, cx))];
    for (let row = Math.max(0, Math.ceil(Math.min(ay, by, cy))); row <= top; row++)
      for (let column = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); column <= right; column++) {
        const ofB = ((column - ax) * (cy - ay) - (cx - ax) * (row - ay)) / area;
        const ofC = ((bx - ax) * (row - ay) - (column - ax) * (by - ay)) / area;
        if (ofB >= -1e-9 && ofC >= -1e-9 && ofB + ofC <= 1 + 1e-9)
          pixels[row * width + column] = (1 - ofB - ofC) * values[a] + ofB * values[b] + ofC * values[c];
      }
  }
  return pixels;
};

/** Sets the pixels outside `locus` to NaN. It works in place, a row at a time, as a sheet of maps has millions. */
function blankOutside(locus: readonly Ring[], slice: Slice, grid: Grid, pixels: Float32Array): void {
  const { width, height } = grid;
  const measured = new Float32Array(width);
  for (let row = 0; row < height; row++) {
    measured.fill(NaN);
    for (const [from, to] of stretchesInside(locus, ...rowInQ(slice, grid, row))) {
      const first = Math.max(0, Math.ceil(from));
      const end = Math.min(width, Math.floor(to) + 1);
      if (first < end) measured.set(pixels.subarray(row * width + first, row * width + end), first);
    }
    pixels.set(measured, row * width);
  }
}

/** The part of `window` that the slice covers, with `pixels` along the window's longer side. */
export function rasterOf(slice: Slice, values: Float64Array, paint: Painter, window: Window, pixels: number): Raster {
  const { locus } = geometryOf(slice);
  const bounds = boundsOf(locus.map((ring) => mapRing(ring, (x, y) => mapFromQ(slice.axes, [x, y]))));
  const size = Math.max(window.x[1] - window.x[0], window.y[1] - window.y[0]) / pixels;
  const [[left, width], [bottom, height]] = (["x", "y"] as const).map((axis) => {
    const [low, high] = [Math.max(window[axis][0], bounds[axis][0]), Math.min(window[axis][1], bounds[axis][1])];
    return [low, Math.max(1, Math.ceil((high - low) / size))];
  });
  const grid: Grid = { origin: [left, bottom], size, width, height };

  const painted = paint(slice, values, grid);
  blankOutside(locus, slice, grid, painted);
  const edges = (start: number, count: number): Float64Array =>
    Float64Array.from({ length: count + 1 }, (_, i) => start + i * size);
  return { xEdges: edges(left, width), yEdges: edges(bottom, height), values: painted };
}
