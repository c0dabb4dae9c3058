/** Finds the few reflections near a neutron's Ewald sphere, among the many of a large cell. */
import { cross, dot, norm, scale, type Mat3, type Vec3 } from "../../physics/vector.ts";

/** The numbers of each row: its two coordinates across, where it starts along, and its reflections in each 1/Å. */
const ROW = 4;
/** Reflections are in one row if they are on its line within the greatest Q over this number. */
const FINENESS = 2 ** 24;

/** Axes whose first is along the shortest step between reflections. Rows along that are the fewest and longest. */
function axesOf(vectors: readonly Vec3[]): Mat3 {
  let step: Vec3 = [1, 0, 0];
  let shortest = Infinity;
  // In a lattice nearly every point has such a neighbour, so a few points are enough.
  for (const share of [0.1, 0.3, 0.5, 0.7, 0.9]) {
    const from = vectors[Math.floor(share * vectors.length)];
    for (const to of vectors) {
      const squared = (to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2 + (to[2] - from[2]) ** 2;
      if (!(squared > 1e-12 && squared < shortest)) continue;
      shortest = squared;
      step = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    }
  }
  const along = scale(step, 1 / norm(step));
  const side = cross(along, Math.abs(along[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]);
  const across = scale(side, 1 / norm(side));
  return [along, across, cross(along, across)];
}

/**
 * The reflections in parallel rows. A row meets the sphere at two places at most, and N reflections make only about
 * N^⅔ rows. Points that are not on a lattice are found too, but more slowly.
 */
export class ReflectionRows {
  readonly #axes: Mat3;
  readonly #greatest: number;
  /** In the order of their first coordinate across. */
  readonly #rows: Float64Array;
  /** For each row, the first of its reflections in the two lists below. */
  readonly #starts: Int32Array;
  /** Each reflection's coordinate along its row, rising within the row, and its index among the given vectors. */
  readonly #places: Float64Array;
  readonly #indices: Int32Array;

  /** Takes each reflection's Q. */
  constructor(vectors: readonly Vec3[]) {
    const [along, first, second] = (this.#axes = axesOf(vectors));
    this.#greatest = Math.sqrt(vectors.reduce((most, q) => Math.max(most, dot(q, q)), 0));
    const rounded = (q: Vec3, axis: Vec3): number => Math.round((dot(q, axis) / this.#greatest) * FINENESS);
    const places = vectors.map((q) => dot(q, along));
    const byLine = new Map<number, number[]>();
    vectors.forEach((q, index) => {
      const line = 4 * FINENESS * rounded(q, first) + rounded(q, second);
      const members = byLine.get(line);
      if (members) members.push(index);
      else byLine.set(line, [index]);
    });
    const rows = [...byLine]
      .sort(([one], [other]) => one - other)
      .map(([, members]) => members.sort((one, other) => places[one] - places[other]));
    this.#indices = Int32Array.from(rows.flat());
    this.#places = new Float64Array(vectors.length).map((_, n) => places[this.#indices[n]]);
    this.#rows = new Float64Array(ROW * rows.length);
    this.#starts = new Int32Array(rows.length + 1);
    rows.forEach((members, row) => {
      const q = vectors[members[0]];
      const start = places[members[0]];
      const length = places[members[members.length - 1]] - start;
      this.#rows.set([dot(q, first), dot(q, second), start, length > 0 ? (members.length - 1) / length : 0], ROW * row);
      this.#starts[row + 1] = this.#starts[row] + members.length;
    });
  }

  /**
   * With 2ki = (x, y, z), lists in `into` the indices of at least those reflections for which
   * |2ki·Q/Q² − 1| ≤ slack + slackTimesQ/Q. Returns their number.
   */
  find(x: number, y: number, z: number, slack: number, slackTimesQ: number, into: Int32Array): number {
    const rows = this.#rows;
    const starts = this.#starts;
    const places = this.#places;
    const indices = this.#indices;
    const [along, first, second] = this.#axes;
    const centre = 0.5 * (x * along[0] + y * along[1] + z * along[2]);
    const centreFirst = 0.5 * (x * first[0] + y * first[1] + z * first[2]);
    const centreSecond = 0.5 * (x * second[0] + y * second[1] + z * second[2]);
    const kSquared = 0.25 * (x * x + y * y + z * z);
    const k = Math.sqrt(kSquared);
    // Times Q², the condition is |k² − (Q − ki)²| ≤ slack·Q² + slackTimesQ·Q: a shell around the sphere.
    const longest = slack < 1 ? Math.min(this.#greatest, (2 * k + slackTimesQ) / (1 - slack)) : this.#greatest;
    const rounding = (4 * (k + this.#greatest) * this.#greatest) / FINENESS;
    const shell = (slack * longest + slackTimesQ) * longest + rounding;
    const lastFirst = centreFirst + Math.sqrt(kSquared + shell + rounding);
    let count = 0;
    for (let row = 0, at = 0; at < rows.length && rows[at] <= lastFirst; row++, at += ROW) {
      const u = rows[at] - centreFirst;
      const v = rows[at + 1] - centreSecond;
      const halfChordSquared = kSquared - u * u - v * v;
      if (halfChordSquared + shell < 0) continue;
      const outer = Math.sqrt(halfChordSquared + shell);
      const inner = halfChordSquared > shell ? Math.sqrt(halfChordSquared - shell) : 0;
      const end = starts[row + 1];
      // The row goes into the shell and out again on each side. `next` keeps the two from listing a reflection twice.
      for (let side = 0, next = starts[row]; side < 2; side++) {
        const low = side === 0 ? centre - outer : centre + inner;
        const high = side === 0 ? centre - inner : centre + outer;
        const guess = starts[row] + Math.ceil((low - rows[at + 2]) * rows[at + 3]);
        let n = guess <= next ? next : guess >= end ? end : guess | 0;
        while (n > next && places[n - 1] >= low) n--;
        while (n < end && places[n] < low) n++;
        while (n < end && places[n] <= high) into[count++] = indices[n++];
        next = n;
      }
    }
    return count;
  }
}
