/** What each scan covers. It is the summary of data that have no slices. */
import { groupDigits } from "../text/format.ts";
import { rangeOf } from "./pixels.ts";
import type { CalibratedScan } from "./scan.ts";
import { decimals, type Table } from "./tables.ts";

export interface ScanSummary {
  readonly name: string;
  readonly ei: number;
  /** Of the live pixels, in meV. */
  readonly energyRange: readonly [number, number];
  /** In degrees, with their offsets. The scattering angles are those of the live pixels. */
  readonly a3Range: readonly [number, number];
  readonly a4Range: readonly [number, number];
  readonly temperature: number;
  readonly field: number;
  readonly steps: number;
  /** The number of live pixels, and all that they counted. */
  readonly pixels: number;
  readonly counts: number;
}

function summaryOf({ scan, gains }: CalibratedScan): ScanSummary {
  const { name, ei, temperature, field, steps, pixels, crystal } = scan;
  const live = [...gains.keys()].filter((pixel) => gains[pixel] > 0);
  const angles = rangeOf(live.map((pixel) => pixels.angle[pixel]));
  const tank = rangeOf(steps.map(({ a4 }) => a4));
  let counts = 0;
  for (const step of steps) for (const pixel of live) counts += Math.max(0, step.counts[pixel]);
  return {
    name,
    ei,
    energyRange: rangeOf(live.map((pixel) => ei - pixels.finalEnergy[pixel])),
    // Users know A3 as the motor read it, not as counted from u.
    a3Range: rangeOf(steps.map(({ a3 }) => a3 + (crystal.a3Zero ?? 0))),
    a4Range: [tank[0] + angles[0], tank[1] + angles[1]],
    temperature,
    field,
    steps: steps.length,
    pixels: live.length,
    counts,
  };
}

export const scanSummaries = (scans: readonly CalibratedScan[]): ScanSummary[] => scans.map(summaryOf);

export function scanTable(scans: readonly CalibratedScan[]): Table {
  const header = ["Scan", "Ei (meV)", "E (meV)", "A3 (°)", "a4 (°)", "T (K)", "B (T)", "Steps", "Pixels", "Counts"];
  const span = (range: readonly number[], places: number): string =>
    range.map((end) => decimals(end, places)).join(" to ");
  const rows = scanSummaries(scans).map((scan) => [
    scan.name,
    decimals(scan.ei, 3),
    span(scan.energyRange, 2),
    span(scan.a3Range, 1),
    span(scan.a4Range, 1),
    decimals(scan.temperature, 2),
    decimals(scan.field, 2),
    ...[scan.steps, scan.pixels, scan.counts].map(groupDigits),
  ]);
  return { header, rows, numeric: [...header.keys()].slice(1) };
}
