/** The curve of one scan, or of several that were combined: intensity against x, with the counts behind it. */
import type { Problem } from "../../text/errors.ts";
import type { Conditions, ScanData } from "./scan-data.ts";

export type Quantity = "h" | "k" | "l" | "e" | "fixedEnergy" | "temperature" | "field";

export interface CurveAxis {
  /** The column's name as the file spells it, or the symbol of a quantity that has no column. */
  readonly name: string;
  /** It is empty if the unit is not known. */
  readonly unit: string;
  /** What x is, if it is one of the points' conditions, in their unit. */
  readonly quantity?: Quantity;
}

/** Intensities are counts per `to` monitor counts, or per `to` seconds. */
export interface Normalisation {
  readonly per: "monitor" | "time";
  readonly to: number;
}

export interface SourceRow {
  readonly data: ScanData;
  /** The index among the measurement's rows. */
  readonly row: number;
  /** The index among the scan's points, if the row could be placed. */
  readonly point?: number;
}

export interface CurvePoint extends Conditions {
  readonly x: number;
  readonly counts: number;
  readonly monitor?: number;
  /** In seconds. */
  readonly time?: number;
  /** The monitor or the time in units of the normalisation, so that the intensity is counts / exposure. */
  readonly exposure: number;
  /** What a background scan counted here. It has been subtracted from the intensity, but not from the counts. */
  readonly background?: { readonly counts: number; readonly exposure: number };
  readonly intensity: number;
  readonly error: number;
  /** The rows that were added to make this point. */
  readonly rows: readonly SourceRow[];
}

export interface Curve {
  readonly files: readonly string[];
  readonly title: string;
  /** The file's label of the polarisation state. It is empty if there is only one. */
  readonly channel: string;
  readonly axis: CurveAxis;
  readonly normalisation: Normalisation;
  /** The usual distance between points, or 0 for a single point. Of combined scans it is the finest. */
  readonly step: number;
  /** In the order of rising x. */
  readonly points: readonly CurvePoint[];
  readonly warnings: readonly Problem[];
}

/** Works out intensity and error from the counts. A point without counts has the error of one count. */
export function withIntensity(point: Omit<CurvePoint, "intensity" | "error">): CurvePoint {
  const { counts, exposure, background } = point;
  const errorOf = (own: { counts: number; exposure: number }): number =>
    Math.sqrt(Math.max(own.counts, 1)) / own.exposure;
  return {
    ...point,
    intensity: counts / exposure - (background ? background.counts / background.exposure : 0),
    error: background ? Math.hypot(errorOf(point), errorOf(background)) : errorOf(point),
  };
}

export function quantityOf(conditions: Conditions, quantity: Quantity): number | undefined {
  if (quantity === "h" || quantity === "k" || quantity === "l") return conditions.hkl?.["hkl".indexOf(quantity)];
  return conditions[quantity];
}

export const QUANTITIES: Readonly<Record<Quantity, { readonly name: string; readonly unit: string }>> = {
  h: { name: "h", unit: "r.l.u." },
  k: { name: "k", unit: "r.l.u." },
  l: { name: "l", unit: "r.l.u." },
  e: { name: "E", unit: "meV" },
  fixedEnergy: { name: "the fixed energy", unit: "meV" },
  temperature: { name: "T", unit: "K" },
  field: { name: "the field", unit: "T" },
};
