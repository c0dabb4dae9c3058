/** Which point of a slice stands for each place in the plane. */
import type { Vec2 } from "../physics/vector.ts";
import { locusInAngles, locusOf, ringInQ } from "./locus.ts";
import { encloses, type Ring } from "./polygons.ts";
import { pointOf, type Point, type PointColumns, type Slice } from "./slice.ts";
import { Tessellation, type Cells } from "./tessellation.ts";

interface Geometry {
  readonly tessellation: Tessellation;
  readonly locus: readonly Ring[];
}

/** Kept while the points live, so that cuts dragged over a map need no new triangulation. */
const geometries = new WeakMap<PointColumns, Geometry>();

/** The tessellation in Å⁻¹, where distances are true, and the measured locus. */
export function geometryOf(slice: Slice): Geometry {
  const { columns } = slice;
  const geometry = geometries.get(columns) ?? {
    tessellation: new Tessellation(columns.qx, columns.qy),
    locus: locusOf(slice, "measured"),
  };
  geometries.set(columns, geometry);
  return geometry;
}

/** Voronoi cells clipped to the measured locus, in Å⁻¹. With `angles`, nearness is judged in (A3, a4) instead of Q. */
export function cellsOf(slice: Slice, space: "q" | "angles" = "q"): Cells {
  if (space === "q") {
    const { tessellation, locus } = geometryOf(slice);
    return tessellation.cellsWithin(locus);
  }
  const cells = new Tessellation(slice.columns.a3, slice.columns.a4).cellsWithin(locusInAngles(slice, "measured"));
  return { ...cells, polygons: cells.polygons.map((ring) => ringInQ(slice, ring)) };
}

/** The point whose cell holds Q, if that was measured. */
export function pointAt(slice: Slice, q: Vec2): Point | undefined {
  const { tessellation, locus } = geometryOf(slice);
  return encloses(locus, q) ? pointOf(slice, tessellation.nearest(q)) : undefined;
}
