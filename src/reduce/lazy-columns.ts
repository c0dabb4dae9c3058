/**
 * The merged points of a slice take 68 bytes each, and their tessellation twice that again, while a raw count takes 4.
 * So points are merged when they are first read, and those of a large data set are dropped and merged anew as needed.
 */
import type { PointColumns } from "./slice.ts";

/** A data set with no more points than this, some 30 slices of two scans each, is merged only once. */
const KEPT_POINTS = 250_000;
/** A larger one is gone through slice by slice, so keeping more than the last few would save nothing. */
const KEPT_SLICES = 2;

interface Entry {
  columns?: PointColumns;
}

/** Holds the columns of one data set's slices: all of them if they are small enough, and otherwise the latest. */
export class ColumnCache {
  readonly #kept: Entry[] = [];
  #points = 0;

  /** Columns that read like plain ones. `compute` is called whenever they are not in memory, and must not vary. */
  lazy(pointCount: number, compute: () => PointColumns): PointColumns {
    this.#points += pointCount;
    const entry: Entry = {};
    const column = (name: keyof PointColumns): PropertyDescriptor => ({
      enumerable: true,
      get: () => (entry.columns ?? this.#keep(entry, compute()))[name],
    });
    const properties: Record<keyof PointColumns, PropertyDescriptor> = {
      a3: column("a3"),
      a4: column("a4"),
      qx: column("qx"),
      qy: column("qy"),
      counts: column("counts"),
      monitor: column("monitor"),
      corrected: column("corrected"),
      variance: column("variance"),
      gain: column("gain"),
    };
    return Object.defineProperties({}, properties) as PointColumns;
  }

  #keep(entry: Entry, columns: PointColumns): PointColumns {
    entry.columns = columns;
    this.#kept.push(entry);
    if (this.#points > KEPT_POINTS)
      for (const old of this.#kept.splice(0, this.#kept.length - KEPT_SLICES)) old.columns = undefined;
    return columns;
  }
}
