/** Plane geometry on rings given as x₀, y₀, x₁, y₁ …, without the first corner repeated. */
import type { Vec2 } from "../physics/vector.ts";

export type Ring = readonly number[];

export function mapRing(ring: Ring, transform: (x: number, y: number) => Vec2): number[] {
  const mapped = new Array<number>(ring.length);
  for (let i = 0; i < ring.length; i += 2) {
    const corner = transform(ring[i], ring[i + 1]);
    mapped[i] = corner[0];
    mapped[i + 1] = corner[1];
  }
  return mapped;
}

export function cornersOf(ring: Ring): Vec2[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);
}

/** The same ring with no side longer than `step`, so that it keeps its shape under a curved mapping. */
export function densify(ring: Ring, step: number): number[] {
  return cornersOf(ring).flatMap(([x, y], i, corners) => {
    const [nextX, nextY] = corners[(i + 1) % corners.length];
    const pieces = Math.max(1, Math.ceil(Math.hypot(nextX - x, nextY - y) / step - 1e-9));
    return Array.from({ length: pieces }, (_, n) => [
      x + ((nextX - x) * n) / pieces,
      y + ((nextY - y) * n) / pieces,
    ]).flat();
  });
}

export function boundsOf(rings: readonly Ring[]): { x: Vec2; y: Vec2 } {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const ring of rings)
    ring.forEach((value, i) => {
      low[i % 2] = Math.min(low[i % 2], value);
      high[i % 2] = Math.max(high[i % 2], value);
    });
  return { x: [low[0], high[0]], y: [low[1], high[1]] };
}

/** The part of a ring where a·x + b·y ≤ c (one step of Sutherland–Hodgman). The ring need not be convex. */
export function clipToHalfPlane(ring: Ring, a: number, b: number, c: number): number[] {
  const kept: number[] = [];
  let lastX = ring[ring.length - 2];
  let lastY = ring[ring.length - 1];
  let lastExcess = a * lastX + b * lastY - c;
  for (let i = 0; i < ring.length; i += 2) {
    const x = ring[i];
    const y = ring[i + 1];
    const excess = a * x + b * y - c;
    if (excess > 0 !== lastExcess > 0) {
      const along = lastExcess / (lastExcess - excess);
      kept.push(lastX + along * (x - lastX), lastY + along * (y - lastY));
    }
    if (excess <= 0) kept.push(x, y);
    lastX = x;
    lastY = y;
    lastExcess = excess;
  }
  return kept;
}

/** In the ring's units: a corner this near the line through its neighbours lies on that line. */
const NO_WIDTH = 1e-9;

/**
 * Clipping a ring that is not convex leaves spikes of no width, which reach outside it and are drawn as stray dots.
 * This drops every corner that encloses nothing with its neighbours, until none is left.
 */
export function withoutSpikes(ring: Ring): Ring {
  const corners = cornersOf(ring);
  for (let i = 0, kept = 0; corners.length >= 3 && kept < corners.length;) {
    const [x, y] = corners[i];
    const [lastX, lastY] = corners[(i + corners.length - 1) % corners.length];
    const [nextX, nextY] = corners[(i + 1) % corners.length];
    const twiceArea = Math.abs((lastX - x) * (nextY - y) - (lastY - y) * (nextX - x));
    const isFlat = twiceArea <= NO_WIDTH * Math.max(Math.hypot(lastX - x, lastY - y), Math.hypot(nextX - x, nextY - y));
    if (isFlat) corners.splice(i, 1);
    kept = isFlat ? 0 : kept + 1;
    i = (i + corners.length + (isFlat ? -1 : 1)) % corners.length;
  }
  return corners.flat();
}

/** The stretches of the line start + t·(end − start) that the rings wind round, as ascending ranges of t. */
export function stretchesInside(rings: readonly Ring[], [startX, startY]: Vec2, [endX, endY]: Vec2): Vec2[] {
  const [dx, dy] = [endX - startX, endY - startY];
  const side = (ring: Ring, i: number): number => (ring[i + 1] - startY) * dx - (ring[i] - startX) * dy;
  const along = (ring: Ring, i: number): number =>
    ((ring[i] - startX) * dx + (ring[i + 1] - startY) * dy) / (dx * dx + dy * dy);

  const stretches: [number, number][] = [];
  for (const ring of rings) {
    const crossings: { t: number; turn: number }[] = [];
    for (let i = 0, last = ring.length - 2; i < ring.length; last = i, i += 2) {
      const from = side(ring, last);
      const to = side(ring, i);
      if (from > 0 === to > 0) continue;
      const t = along(ring, last) + ((along(ring, i) - along(ring, last)) * from) / (from - to);
      crossings.push({ t, turn: to > 0 ? 1 : -1 });
    }
    let winding = 0;
    crossings
      .sort((a, b) => a.t - b.t)
      .forEach(({ t, turn }, i) => {
        if (winding !== 0) stretches.push([crossings[i - 1].t, t]);
        winding += turn;
      });
  }
  const joined: [number, number][] = [];
  for (const stretch of stretches.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && stretch[0] <= last[1]) last[1] = Math.max(last[1], stretch[1]);
    else joined.push(stretch);
  }
  return joined;
}

export const encloses = (rings: readonly Ring[], [x, y]: Vec2): boolean =>
  stretchesInside(rings, [x, y], [x + 1, y]).some(([from, to]) => from <= 0 && to >= 0);

/** The share of the line from `start` to `end` that lies inside the rings. */
export const shareInside = (rings: readonly Ring[], start: Vec2, end: Vec2): number =>
  stretchesInside(rings, start, end).reduce(
    (sum, [from, to]) => sum + Math.max(0, Math.min(to, 1) - Math.max(from, 0)),
    0,
  );
