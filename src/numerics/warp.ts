/**
 * A warp maps the unit cube onto itself so that evenly spread points crowd where they matter. It moves one coordinate
 * after the other, each by an increasing function, so quasi-random points stay evenly spread for its density.
 */
import { lastEdgeBelow, type Density } from "./density-fit.ts";

/**
 * How one coordinate is drawn, given those before it: x = (r + offset + Σ shear[j]·xⱼ) mod 1, with r from the density.
 * The shear follows a correlation, such as that of angle and wavelength at a crystal, and keeps volumes as they are.
 */
export interface WarpStep {
  readonly density: Density;
  readonly offset: number;
  readonly shear: readonly number[];
}

/** Plain data. The range of the first coordinate is cut into slices, each with its own steps for the others. */
export interface Warp {
  /** So many coordinates come first and are never moved, and need not lie in the unit cube. The others depend on them. */
  readonly given?: number;
  readonly first: WarpStep | null;
  readonly slices: readonly {
    /** Where it begins in the first coordinate. */
    readonly start: number;
    /** For the second coordinate, the third, and so on; null leaves one as it is. */
    readonly steps: readonly (WarpStep | null)[];
  }[];
}

const UNCHANGED: WarpStep = { density: { edges: [0, 1], shares: [1] }, offset: 0, shear: [] };
/** Entries of the table that leads from a random number to the first cell that could hold it. */
const SHORTCUTS = 256;
/** The layout of a cell: the probability below it, its lower edge, and its width over its probability. */
const BELOW = 0;
const EDGE = 1;
const STRETCH = 2;
const CELL_LENGTH = 3;
/** Keeps results off 0 and 1, as random numbers are. */
const MARGIN = 2 ** -40;

/** One coordinate's steps for all slices, in flat tables. */
class Coordinate {
  readonly #index: number;
  readonly #cells: Float64Array;
  readonly #edges: Float64Array;
  /** Where each slice's cells begin. Each slice ends with a cell that only closes the one before. */
  readonly #firstCells: Int32Array;
  readonly #shortcuts: Int32Array;
  readonly #offsets: Float64Array;
  /** For each earlier coordinate that any slice is sheared by, the slices' coefficients. */
  readonly #shears: { readonly by: number; readonly coefficients: Float64Array }[] = [];

  constructor(index: number, steps: readonly WarpStep[]) {
    const cells: number[] = [];
    this.#index = index;
    this.#firstCells = new Int32Array(steps.length + 1);
    this.#shortcuts = new Int32Array(steps.length * SHORTCUTS);
    steps.forEach(({ density: { edges, shares } }, slice) => {
      let below = 0;
      shares.forEach((share, cell) => {
        const from = slice * SHORTCUTS + Math.ceil(below * SHORTCUTS);
        this.#shortcuts.fill(cells.length / CELL_LENGTH, from, (slice + 1) * SHORTCUTS);
        cells.push(below, edges[cell], (edges[cell + 1] - edges[cell]) / share);
        below += share;
      });
      cells.push(Infinity, 1, 0);
      this.#firstCells[slice + 1] = cells.length / CELL_LENGTH;
    });
    this.#cells = Float64Array.from(cells);
    this.#edges = this.#cells.filter((_, at) => at % CELL_LENGTH === EDGE);
    this.#offsets = Float64Array.from(steps, ({ offset }) => offset);
    for (let by = 0; by < index; by++) {
      const coefficients = Float64Array.from(steps, ({ shear }) => shear[by] ?? 0);
      if (coefficients.some((own) => own !== 0)) this.#shears.push({ by, coefficients });
    }
  }

  /** See `WarpMap.apply`. `shifts` is working space. */
  apply(
    points: readonly Float64Array[],
    slices: Int32Array,
    shifts: Float64Array,
    stretch: Float64Array,
    kept: number,
    count: number,
  ): void {
    const offsets = this.#offsets;
    for (let i = 0; i < count; i++) shifts[i] = offsets[slices[i]];
    for (const { by, coefficients } of this.#shears) {
      const earlier = points[by];
      for (let i = 0; i < count; i++) shifts[i] += coefficients[slices[i]] * earlier[i];
    }
    const x = points[this.#index];
    const cells = this.#cells;
    const firstCells = this.#firstCells;
    for (let i = 0; i < kept; i++) {
      const sheared = x[i] - shifts[i];
      const slice = slices[i];
      const cell = lastEdgeBelow(
        this.#edges,
        firstCells[slice],
        firstCells[slice + 1] - 2,
        sheared - Math.floor(sheared),
      );
      stretch[i] *= cells[CELL_LENGTH * cell + STRETCH];
    }
    const shortcuts = this.#shortcuts;
    for (let i = kept; i < count; i++) {
      const u = x[i];
      let at = CELL_LENGTH * shortcuts[slices[i] * SHORTCUTS + ((u * SHORTCUTS) | 0)];
      while (cells[at + CELL_LENGTH + BELOW] <= u) at += CELL_LENGTH;
      const moved = cells[at + EDGE] + (u - cells[at + BELOW]) * cells[at + STRETCH] + shifts[i];
      x[i] = MARGIN + (moved - Math.floor(moved)) * (1 - 2 * MARGIN);
      stretch[i] *= cells[at + STRETCH];
    }
  }
}

/** A warp made ready for up to `capacity` points at a time. */
export class WarpMap {
  readonly #first: Coordinate | undefined;
  readonly #others: Coordinate[] = [];
  readonly #starts: Float64Array;
  readonly #slices: Int32Array;
  readonly #shifts: Float64Array;

  constructor({ first, slices }: Warp, capacity: number) {
    this.#first = first ? new Coordinate(0, [first]) : undefined;
    slices[0].steps.forEach((_, k) => {
      const steps = slices.map((slice) => slice.steps[k] ?? UNCHANGED);
      if (steps.some((step) => step !== UNCHANGED)) this.#others.push(new Coordinate(k + 1, steps));
    });
    this.#starts = Float64Array.from(slices, ({ start }) => start);
    this.#slices = new Int32Array(capacity);
    this.#shifts = new Float64Array(capacity);
  }

  /**
   * Moves the points from number `kept` to before `count`, whose coordinates are the columns of `points`. For all
   * points, moved or kept, `stretch` becomes 1 over the warp's density where they now are.
   */
  apply(points: readonly Float64Array[], stretch: Float64Array, kept: number, count: number): void {
    const slices = this.#slices.fill(0, 0, count);
    const starts = this.#starts;
    stretch.fill(1, 0, count);
    this.#first?.apply(points, slices, this.#shifts, stretch, kept, count);
    if (this.#others.length === 0) return;
    const [leading] = points;
    for (let i = 0; i < count; i++) slices[i] = lastEdgeBelow(starts, 0, starts.length - 1, leading[i]);
    for (const coordinate of this.#others) coordinate.apply(points, slices, this.#shifts, stretch, kept, count);
  }
}
