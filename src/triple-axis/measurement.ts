/**
 * What a data file recorded, as a table that looks the same for every format. It needs no cell, orientation or
 * energy, so a file that cannot be planned can still be listed, plotted and fitted.
 */
import type { Problem } from "../text/errors.ts";

/** One value for each row. It is undefined where the file has a word, an overflow or nothing. */
export type Values = readonly (number | undefined)[];

export interface Column {
  /** As the file spells it. */
  readonly name: string;
  readonly values: Values;
  /** The text of each row, if some of it is not a number. */
  readonly words?: readonly string[];
}

/** The counts of one polarisation state. Its values are undefined in the rows that belong to another state. */
export interface Channel {
  /** The file's own label, such as `2` for `detector_2`. It is empty if the scan has only one channel. */
  readonly name: string;
  readonly counts: Values;
  readonly monitor: Values;
  /** The counting time in seconds. */
  readonly time: Values;
}

export interface Measurement {
  readonly file: string;
  readonly format: "icp" | "ice" | "spice" | "ill";
  readonly title: string;
  /** The line of the file that holds each row, counted from 1. */
  readonly lines: readonly number[];
  /** Every column in the file's order and units. */
  readonly columns: readonly Column[];
  readonly channels: readonly Channel[];
  /** The column that the scan steps, which is the natural x axis. */
  readonly stepped?: Column;
  /** The sample's temperature in K, named after the column or header entry that gave it. */
  readonly temperature?: Column;
  /** The magnetic field in T, named likewise. */
  readonly field?: Column;
  /** Rows that were left out, and the like. */
  readonly warnings: readonly Problem[];
}

/** The column of this name in any letter case. If a name occurs twice, the first counts. */
export function columnNamed(measurement: Pick<Measurement, "columns">, name: string): Column | undefined {
  const wanted = name.toLowerCase();
  return measurement.columns.find((column) => column.name.toLowerCase() === wanted);
}

/** The largest value less the smallest, or 0 if there are none. */
export function rangeOf(values: Values): number {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value === undefined) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return Math.max(0, high - low);
}
