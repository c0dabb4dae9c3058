/** A static field that is constant in each cell of a grid, and the file that holds one. */
import { norm, type Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { InputError } from "../../../text/errors.ts";
import { exponential } from "../../../text/format.ts";
import { numbersOf } from "../../../text/rows.ts";
import type { Rays } from "../../engine/rays.ts";
import { intervalOf } from "../curve.ts";
import { RowReader } from "../samples/sample-file.ts";
import type { Passage } from "./field-volume.ts";
import { precess } from "./spins.ts";

export const MAX_CELLS = 1_000_000;

export interface FieldMap {
  /** The cells' boundaries along x, y and z, centred on 0. */
  readonly edges: readonly Float64Array[];
  /** In gauss; z runs fastest, then y. */
  readonly fields: readonly Vec3[];
}

export interface Cell {
  readonly centre: Vec3;
  readonly size: Vec3;
  readonly field: Vec3;
}

export function sizeOf({ edges }: FieldMap): Vec3 {
  const [length, width, height] = edges.map((along) => along[along.length - 1] - along[0]);
  return [length, width, height];
}

/** Equally thick layers across the beam. */
export const layered = ([length, width, height]: Vec3, fields: readonly Vec3[]): FieldMap => ({
  edges: [
    Float64Array.from({ length: fields.length + 1 }, (_, k) => length * (k / fields.length - 0.5)),
    Float64Array.of(-width / 2, width / 2),
    Float64Array.of(-height / 2, height / 2),
  ],
  fields,
});

/** The map of cells in any order, which must fill a box about the origin; otherwise, what is wrong with them. */
export function mapOf(cells: readonly Cell[]): FieldMap | string {
  const edges: Float64Array[] = [];
  for (const [axis, name] of ["x", "y", "z"].entries()) {
    const layers = [...new Map(cells.map(({ centre, size }) => [centre[axis], size[axis]]))].sort(([a], [b]) => a - b);
    const along = new Float64Array(layers.length + 1);
    along[0] = -layers.reduce((total, [, size]) => total + size, 0) / 2;
    layers.forEach(([, size], k) => (along[k + 1] = along[k] + size));
    const misfit = cells.findIndex(({ centre, size }) => {
      const k = intervalOf(along, centre[axis]);
      const [low, high] = [centre[axis] - size[axis] / 2, centre[axis] + size[axis] / 2];
      return !(Math.abs(low - along[k]) + Math.abs(high - along[k + 1]) < 0.01 * size[axis]);
    });
    if (misfit >= 0) return `must fill a box centred on 0, but cell ${misfit + 1} does not fit along ${name}`;
    edges.push(along);
  }
  const places = edges.reduce((product, along) => product * (along.length - 1), 1);
  const byPlace = new Map(
    cells.map(({ centre, field }) => [
      edges.reduce((place, along, axis) => place * (along.length - 1) + intervalOf(along, centre[axis]), 0),
      field,
    ]),
  );
  if (cells.length === 0 || byPlace.size !== places || cells.length !== places)
    return `must hold each of the ${edges.map((along) => along.length - 1).join(" x ")} cells of its grid once`;
  return { edges, fields: [...byPlace].sort(([a], [b]) => a - b).map(([, field]) => field) };
}

const COLUMNS = ["the cell's x", "y", "z", "length", "width", "height", "the field", "its azimuth", "its polar angle"];

/** The numbers of cells along x, y and z; then a row of COLUMNS for each, with angles in radians about the x axis. */
export function readFieldMap(source: SourceFile): FieldMap {
  const rows = new RowReader(source, MAX_CELLS + 1);
  const first = rows.ahead;
  const counts = rows.numbers("the number of cells along x", "along y", "along z");
  const count = counts[0] * counts[1] * counts[2];
  if (!counts.every((along) => Number.isInteger(along) && along > 0) || count > MAX_CELLS)
    throw new InputError(`the numbers of cells must be whole, above 0, and at most ${MAX_CELLS} in all`, first);
  const cells = Array.from({ length: count }, (_, k): Cell => {
    const row = rows.row(`cell ${k + 1} of ${count}`);
    const [x, y, z, length, width, height, strength, azimuth, polar] = numbersOf(row, COLUMNS);
    if (!(Math.min(length, width, height) > 0)) throw new InputError("a cell's sizes must be above 0", row);
    const across = strength * Math.sin(polar);
    const field: Vec3 = [strength * Math.cos(polar), across * Math.cos(azimuth), across * Math.sin(azimuth)];
    return { centre: [x, y, z], size: [length, width, height], field };
  });
  const map = mapOf(cells);
  if (typeof map === "string") throw new InputError(`the map ${map}`, { file: source.name });
  return map;
}

/** A map of 2 × 2 × 2 cells, the fewest that VITESS reads. */
export function formatUniformMap(size: Vec3, field: Vec3): string {
  const [bx, by, bz] = field;
  const spherical = [norm(field), Math.atan2(bz, by), Math.atan2(Math.hypot(by, bz), bx)];
  const rows = Array.from({ length: 8 }, (_, k) => {
    const centre = size.map((whole, axis) => ((k & (4 >> axis) ? 1 : -1) * whole) / 4);
    return [...centre, ...size.map((whole) => whole / 2), ...spherical].map((value) => exponential(value, 6, 15));
  });
  return [" 2 2 2", ...rows.map((row) => row.join("")), ""].join("\n");
}

/** How far along x a line is from the front face when it leaves the cell `at`, between two of `edges`. */
const sideReached = (edges: Float64Array, at: number, start: number, slope: number): number =>
  slope === 0 ? Infinity : (edges[slope > 0 ? at + 1 : at] - start) / slope;

/** Follows each ray from cell to cell. */
export function precessThrough({ edges: [xs, ys, zs], fields }: FieldMap, rays: Rays, passage: Passage): void {
  const { y, z, slopeY, slopeZ, pace } = passage;
  const [layers, columns, rows] = [xs.length - 1, ys.length - 1, zs.length - 1];
  for (let i = 0; i < rays.count; i++) {
    if (rays.weight[i] < 0) continue;
    let layer = 0;
    let column = intervalOf(ys, y[i]);
    let row = intervalOf(zs, z[i]);
    let reached = 0;
    while (layer < layers && column >= 0 && column < columns && row >= 0 && row < rows) {
      const back = xs[layer + 1] - xs[0];
      const side = sideReached(ys, column, y[i], slopeY[i]);
      const next = Math.min(back, side, sideReached(zs, row, z[i], slopeZ[i]));
      precess(rays, i, fields[(layer * columns + column) * rows + row], (next - reached) * pace[i]);
      reached = next;
      if (next === back) layer++;
      else if (next === side) column += Math.sign(slopeY[i]);
      else row += Math.sign(slopeZ[i]);
    }
  }
}
