/** Which point of a slice stands for each place in the plane. */
import type { Vec2 } from "../physics/vector.ts";
import { locusInAngles, locusOf, ringInQ } from "./locus.ts";
import { encloses, type Ring } from "./polygons.ts";
import { pointOf, type Point, type Slice } from "./slice.ts";
import { Tessellation, type Cells } from "./tessellation.ts";

interface Geometry {
  readonly tessellation: Tessellation;
  readonly locus: readonly Ring[];
}

/** Kept while the column of Qx is in memory, so that cuts dragged over a map need no new triangulation. */
const geometries = new WeakMap<Float64Array, Geometry>();

/** The sites are the slice's points and then its blanks, so a site from `pointCount` on stands for no point. */
function tessellate({ columns, blanks }: Slice, x: "qx" | "a3", y: "qy" | "a4"): Tessellation {
  const sites = (name: typeof x | typeof y): Float64Array =>
    blanks ? Float64Array.from([...columns[name], ...blanks[name]]) : columns[name];
  return new Tessellation(sites(x), sites(y));
}

function withoutBlanks({ pointCount }: Slice, { polygons, sites }: Cells): Cells {
  return {
    polygons: polygons.filter((_, i) => sites[i] < pointCount),
    sites: sites.filter((site) => site < pointCount),
  };
}

/** The tessellation in Å⁻¹, where distances are true, and the measured locus. */
export function geometryOf(slice: Slice): Geometry {
  const { qx } = slice.columns;
  const geometry = geometries.get(qx) ?? {
    tessellation: tessellate(slice, "qx", "qy"),
    locus: locusOf(slice, "measured"),
  };
  geometries.set(qx, geometry);
  return geometry;
}

/** Voronoi cells clipped to the measured locus, in Å⁻¹. With `angles`, nearness is judged in (A3, a4) instead of Q. */
export function cellsOf(slice: Slice, space: "q" | "angles" = "q"): Cells {
  if (space === "q") {
    const { tessellation, locus } = geometryOf(slice);
    return withoutBlanks(slice, tessellation.cellsWithin(locus));
  }
  const cells = withoutBlanks(slice, tessellate(slice, "a3", "a4").cellsWithin(locusInAngles(slice, "measured")));
  return { ...cells, polygons: cells.polygons.map((ring) => ringInQ(slice, ring)) };
}

/** The point whose cell holds Q, if that was measured. */
export function pointAt(slice: Slice, q: Vec2): Point | undefined {
  const { tessellation, locus } = geometryOf(slice);
  const site = encloses(locus, q) ? tessellation.nearest(q) : Infinity;
  return site < slice.pointCount ? pointOf(slice, site) : undefined;
}
