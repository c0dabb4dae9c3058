/** A run of scans: what changes from one to the next, and the label that tells each from the others. */
import { dSpacing } from "../../crystal/cell.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import { columnNamed } from "../measurement.ts";
import { tidy } from "../scan.ts";
import type { Run } from "./analysis.ts";
import { differencesBetween } from "./conditions.ts";
import { chooseAxis, isSameAxis } from "./curve-axis.ts";
import { QUANTITIES, quantityOf, type Curve, type CurveAxis, type CurvePoint, type Quantity } from "./curve.ts";

import { conditionsOfRows } from "./scan-data.ts";

/** The axis of a run in which nothing that the files record changes. */
export const IN_ORDER: CurveAxis = { name: "scan", unit: "" };

export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, "");

/** The mean over the points that have a value, or NaN if none has. */
export function meanOver({ points }: Curve, valueOf: (point: CurvePoint) => number | undefined): number {
  const known = points.flatMap((point) => valueOf(point) ?? []);
  return known.reduce((sum, value) => sum + (value - known[0]), 0) / known.length + known[0];
}

function lengthOfQ({ hkl, rows: [{ data }] }: CurvePoint): number | undefined {
  return hkl && data.scan && !data.scan.missing?.cell ? (2 * Math.PI) / dSpacing(data.scan.cell, hkl) : undefined;
}

function runAgainst(curves: readonly Curve[], name: string): Run {
  if (/^\|?q\|?$/i.test(name))
    return { axis: { name: "|Q|", unit: "Å⁻¹" }, values: curves.map((curve) => meanOver(curve, lengthOfQ)) };
  const { data } = curves[0].points[0].rows[0];
  const { axis } = chooseAxis(
    data.measurement,
    conditionsOfRows(data).map((row) => row.conditions),
    name,
    "--against",
  );
  if (isSameAxis(axis, curves[0].axis))
    throw new InputError(`--against must name what changes between the scans, but ${axis.name} is their x`);
  const valueOf = (point: CurvePoint): number | undefined => {
    if (axis.quantity) return quantityOf(point, axis.quantity);
    const [{ data: own, row }] = point.rows;
    return columnNamed(own.measurement, name)?.values[row];
  };
  return {
    axis: axis.quantity ? { ...QUANTITIES[axis.quantity], quantity: axis.quantity } : axis,
    values: curves.map((curve) => meanOver(curve, valueOf)),
  };
}

/** The quantity that differs most often between one scan and the next, among those that all of them record. */
function usualRun(curves: readonly Curve[]): Run {
  const changes = curves.slice(1).flatMap((curve, i) => differencesBetween(curves[i], curve));
  const [best] = (Object.keys(QUANTITIES) as Quantity[])
    .map((quantity) => ({
      axis: { ...QUANTITIES[quantity], quantity },
      values: curves.map((curve) => meanOver(curve, (point) => quantityOf(point, quantity))),
      count: changes.filter((change) => change.quantity === quantity).length,
    }))
    .filter(({ count, values }) => count > 0 && values.every(Number.isFinite))
    .sort((a, b) => b.count - a.count);
  if (best) return { axis: best.axis, values: best.values };
  const files = [...new Set(curves.map((curve) => curve.files[0]))];
  return { axis: IN_ORDER, values: curves.map((curve) => files.indexOf(curve.files[0]) + 1) };
}

/** Each curve's mean of the named quantity or column, or by default of the one that changes. */
export function runOf(curves: readonly Curve[], against?: string): Run {
  if (against === undefined) return usualRun(curves);
  const run = runAgainst(curves, against);
  const lacking = curves.find((_, i) => !Number.isFinite(run.values[i]));
  if (lacking)
    throw new InputError(`the file does not give ${run.axis.name}, for --against`, { file: lacking.files[0] });
  return run;
}

/** Such as `T = 5 K` or `h = 1.25`. */
export function describeValue({ name, unit }: CurveAxis, value: number): string {
  const shownUnit = unit === "" || unit === "r.l.u." ? "" : `${unit === "°" ? "" : " "}${unit}`;
  return `${name} = ${significant(unit === "r.l.u." ? tidy(value, 3) : value)}${shownUnit}`;
}

/** Curves are labelled by their value in the run and their channel, and by their files where that is not enough. */
export function labelsOf(curves: readonly Curve[], run?: Run): string[] {
  const filesOf = ({ files }: Curve): string => files.map(baseName).join(" + ");
  const labels = curves.map((curve, i) => {
    const place = run && (run.axis === IN_ORDER ? filesOf(curve) : describeValue(run.axis, run.values[i]));
    return [place, curve.channel && `channel ${curve.channel}`].filter(Boolean).join(", ") || filesOf(curve);
  });
  const isAmbiguous = (label: string): boolean => labels.indexOf(label) !== labels.lastIndexOf(label);
  return labels.map((label, i) => (isAmbiguous(label) ? `${label} (${filesOf(curves[i])})` : label));
}
