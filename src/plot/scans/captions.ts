/** The words on figures of scans: physical names for the axes, and the conditions that all curves have in common. */
import { counted, significant } from "../../text/format.ts";
import type { Analysis } from "../../triple-axis/analysis/analysis.ts";
import { quantityOf, type Curve, type CurveAxis, type Quantity } from "../../triple-axis/analysis/curve.ts";
import { steadyValue } from "../../triple-axis/analysis/conditions.ts";
import { fitComplaints, intensityUnit } from "../../triple-axis/analysis/report.ts";
import { baseName } from "../../triple-axis/analysis/run.ts";
import { axisHeading } from "../../triple-axis/analysis/tables.ts";
import { tidy } from "../../triple-axis/scan.ts";
import type { Figure, Note } from "../figure.ts";
import type { ScansDisplay } from "./options.ts";

const NAMES: Partial<Record<Quantity, string>> = {
  e: "Energy transfer (meV)",
  fixedEnergy: "Fixed energy (meV)",
  temperature: "Temperature (K)",
  field: "Magnetic field (T)",
};
const INDICES = ["h", "k", "l"] as const;
/** In r.l.u.: how far a point may lie from a line in Q that is said to pass through it. */
const OFF_LINE = 0.01;
const MAX_NAMED_FILES = 3;
const MAX_COMPLAINTS = 6;

/** An index as a linear function of the stepped one, such as `1−h`, if it is one at all points. */
function indexAlong(pairs: readonly (readonly [number, number])[], letter: string): string | undefined {
  const low = pairs.reduce((a, b) => (b[0] < a[0] ? b : a));
  const high = pairs.reduce((a, b) => (b[0] > a[0] ? b : a));
  const slope = Math.abs(high[1] - low[1]) < OFF_LINE ? 0 : tidy((high[1] - low[1]) / (high[0] - low[0]), 2);
  const offset = tidy(pairs.reduce((sum, [x, y]) => sum + y - slope * x, 0) / pairs.length, slope === 0 ? 3 : 2);
  if (!pairs.every(([x, y]) => Math.abs(offset + slope * x - y) <= OFF_LINE)) return undefined;
  const term = `${slope < 0 ? "-" : offset === 0 ? "" : "+"}${Math.abs(slope) === 1 ? "" : Math.abs(slope)}${letter}`;
  return (slope === 0 ? String(offset) : `${offset || ""}${term}`).replaceAll("-", "−");
}

/** An index is named with the line that the points follow, as in `(h, h, 0) (r.l.u.)`. */
export function axisLabel(axis: CurveAxis, curves: readonly Curve[]): string {
  const { quantity } = axis;
  const stepped = INDICES.findIndex((letter) => letter === quantity);
  if (stepped < 0) return (quantity && NAMES[quantity]) ?? axisHeading(axis);
  const letter = INDICES[stepped];
  const path = curves.flatMap(({ points }) => points.flatMap(({ hkl }) => (hkl ? [hkl] : [])));
  const parts = INDICES.map((_, i) =>
    i === stepped || path.length === 0
      ? letter
      : indexAlong(
          path.map((hkl) => [hkl[stepped], hkl[i]]),
          letter,
        ),
  );
  return path.length > 0 && parts.every(Boolean) ? `(${parts.join(", ")}) (r.l.u.)` : `${letter} (r.l.u.)`;
}

export const intensityLabel = ({ normalisation }: Curve): string => `Intensity (${intensityUnit(normalisation)})`;

/** Such as `Q = (1, 0, 0), Ef = 14.7 meV, T = 5 K`. */
function commonConditions(curves: readonly Curve[]): string {
  const points = curves.flatMap((curve) => curve.points);
  function shown(quantity: Quantity, decimals: number): string | undefined {
    if (quantity === curves[0].axis.quantity) return undefined;
    const value = steadyValue(
      quantity,
      points.map((point) => quantityOf(point, quantity)),
    );
    return value === undefined ? undefined : significant(tidy(value, decimals));
  }
  const indices = INDICES.map((letter) => shown(letter, 3));
  const withUnit = (name: string, value: string | undefined, unit: string): string | undefined =>
    value && `${name} = ${value} ${unit}`;
  const side = points.every(({ fixed }) => fixed === points[0].fixed) && points[0].fixed;
  return [
    indices.every(Boolean) && `Q = (${indices.join(", ")})`,
    withUnit("E", shown("e", 2), "meV"),
    side && withUnit(side === "ei" ? "Ei" : "Ef", shown("fixedEnergy", 2), "meV"),
    withUnit("T", shown("temperature", 2), "K"),
    withUnit("B", shown("field", 2), "T"),
  ]
    .filter(Boolean)
    .join(", ");
}

function describeFiles(curves: readonly Curve[]): string {
  const names = [...new Set(curves.flatMap(({ files }) => files))]
    .map(baseName)
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  if (names.length <= MAX_NAMED_FILES) return names.join(", ");
  return `${counted(names.length, "scan")}, ${names[0]} to ${names.at(-1)}`;
}

/** Warnings about fits stay on a figure without captions, as its curves would otherwise pass for results. */
export function captionsOf(
  analysis: Analysis,
  { title, captions = true }: ScansDisplay,
  more: readonly string[] = [],
): Pick<Figure, "title" | "subtitle" | "notes"> {
  const complaints = fitComplaints(analysis);
  const further = complaints.length - MAX_COMPLAINTS;
  const warnings = [
    ...complaints.slice(0, MAX_COMPLAINTS),
    ...(further > 0 ? [`The table names ${further} more.`] : []),
  ].map((text): Note => ({ text, warning: true }));
  if (!captions) return { title, notes: warnings };
  return {
    title: title ?? describeFiles(analysis.curves),
    subtitle: commonConditions(analysis.curves),
    notes: [...[...more, ...analysis.notes].map((text) => ({ text })), ...warnings],
  };
}
