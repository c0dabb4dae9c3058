import { Delaunay } from "d3-delaunay";
import type { Vec2 } from "../physics/vector.ts";
import { clipToHalfPlane, cornersOf, withoutSpikes, type Ring } from "./polygons.ts";

/** The part of a segment, in fractions of it, that lies in one site's cell. */
export interface Crossing {
  readonly site: number;
  readonly from: number;
  readonly to: number;
}

/** Polygons and the site that each belongs to. A cell that straddles a gap in the data has several. */
export interface Cells {
  readonly polygons: readonly Ring[];
  readonly sites: readonly number[];
}

/** The neighbours of site i are `sites` from `starts[i]` up to `starts[i + 1]`. */
interface Adjacency {
  readonly starts: Int32Array;
  readonly sites: Int32Array;
}

function adjacencyOf(delaunay: Delaunay<number>, count: number): Adjacency {
  // A planar graph has fewer than three edges for each site.
  const [starts, sites] = [new Int32Array(count + 1), new Int32Array(6 * count)];
  for (let site = 0, length = 0; site < count; site++) {
    for (const other of delaunay.neighbors(site)) if (other >= 0) sites[length++] = other;
    starts[site + 1] = length;
  }
  return { starts, sites };
}

/** The Voronoi tessellation of a set of sites: each place belongs to the nearest. */
export class Tessellation {
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #delaunay: Delaunay<number>;
  #adjacency?: Adjacency;

  constructor(x: Float64Array, y: Float64Array) {
    this.#x = x;
    this.#y = y;
    const coordinates = new Float64Array(2 * x.length);
    for (let i = 0; i < x.length; i++) {
      coordinates[2 * i] = x[i];
      coordinates[2 * i + 1] = y[i];
    }
    this.#delaunay = new Delaunay(coordinates);
  }

  /** The Delaunay triangles, as three sites each. */
  get triangles(): Uint32Array {
    return this.#delaunay.triangles;
  }

  nearest([x, y]: Vec2, hint?: number): number {
    return this.#delaunay.find(x, y, hint);
  }

  /** The cells along a segment, in order: each is left where the segment first meets the bisector with a neighbour. */
  crossings(start: Vec2, end: Vec2, hint?: number): Crossing[] {
    const [x, y] = [this.#x, this.#y];
    const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    const { starts, sites } = (this.#adjacency ??= adjacencyOf(this.#delaunay, x.length));
    const found: Crossing[] = [];
    for (let site = this.nearest(start, hint), from = 0; site >= 0;) {
      let next = -1;
      let to = 1;
      for (let n = starts[site]; n < starts[site + 1]; n++) {
        const other = sites[n];
        const normalX = x[other] - x[site];
        const normalY = y[other] - y[site];
        const approach = normalX * dx + normalY * dy;
        const gap = normalX * ((x[other] + x[site]) / 2 - start[0]) + normalY * ((y[other] + y[site]) / 2 - start[1]);
        if (!(approach > 0 && gap < to * approach)) continue;
        next = other;
        to = gap / approach;
      }
      found.push({ site, from, to });
      site = next;
      from = to;
    }
    return found;
  }

  /** The cells of all sites or of those `chosen`, clipped to the area inside `rings`, which must hold the sites. */
  cellsWithin(rings: readonly Ring[], chosen: Iterable<number> = this.#x.keys()): Cells {
    const onRim = this.#sitesAlong(rings);
    const { inedges, halfedges } = this.#delaunay;
    const { circumcenters } = this.#delaunay.voronoi();
    const polygons: Ring[] = [];
    const sites: number[] = [];
    for (const site of chosen) {
      // Of two sites in one place, only one has a cell.
      if (inedges[site] < 0) continue;
      const whole = onRim.has(site) ? undefined : closedCell(inedges[site], halfedges, circumcenters);
      for (const polygon of whole ? [whole] : rings.map((ring) => this.#partNearest(site, ring))) {
        if (polygon.length < 6) continue;
        polygons.push(polygon);
        sites.push(site);
      }
    }
    return { polygons, sites };
  }

  /** The sides, as x₀, y₀, x₁, y₁, that separate the cells of `chosen` from the rest and from the outside of `rings`. */
  borderOf(chosen: ReadonlySet<number>, rings: readonly Ring[]): Ring[] {
    const { polygons, sites } = this.cellsWithin(rings, chosen);
    const distance = (site: number, x: number, y: number): number => Math.hypot(this.#x[site] - x, this.#y[site] - y);
    return polygons.flatMap((polygon, i) => {
      const friends = [...this.#delaunay.neighbors(sites[i])].filter((other) => chosen.has(other));
      return cornersOf(polygon)
        .map((corner, n, corners) => [...corner, ...corners[(n + 1) % corners.length]])
        .filter(([x0, y0, x1, y1]) => {
          const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
          return friends.every((other) => distance(other, x, y) > distance(sites[i], x, y) + 1e-8);
        });
    });
  }

  #sitesAlong(rings: readonly Ring[]): Set<number> {
    const sites = new Set<number>();
    let last = 0;
    for (const corners of rings.map(cornersOf))
      corners.forEach((corner, i) => {
        for (const { site } of this.crossings(corner, corners[(i + 1) % corners.length], last))
          sites.add((last = site));
      });
    return sites;
  }

  #partNearest(site: number, ring: Ring): Ring {
    const [x, y] = [this.#x, this.#y];
    let part = ring;
    for (const other of this.#delaunay.neighbors(site)) {
      const [a, b] = [x[other] - x[site], y[other] - y[site]];
      part = clipToHalfPlane(part, a, b, (a * (x[other] + x[site]) + b * (y[other] + y[site])) / 2);
    }
    return withoutSpikes(part);
  }
}

/** The circumcentres of the triangles round a site, or nothing if the site is on the hull. */
function closedCell(firstEdge: number, halfedges: Int32Array, centres: ArrayLike<number>): Ring | undefined {
  const ring: number[] = [];
  let edge = firstEdge;
  do {
    const at = 2 * Math.floor(edge / 3);
    // Scans make isosceles trapezia, whose two triangles share a centre.
    const moved = Math.abs(centres[at] - ring[ring.length - 2]) + Math.abs(centres[at + 1] - ring[ring.length - 1]);
    if (!(moved < 1e-9)) ring.push(centres[at], centres[at + 1]);
    edge = halfedges[edge % 3 === 2 ? edge - 2 : edge + 1];
    if (edge < 0) return undefined;
  } while (edge !== firstEdge);
  return ring;
}
