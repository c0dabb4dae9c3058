/** Chooses the x of a curve among a file's columns, and finds out what it means. */
import { InputError, quote } from "../../text/errors.ts";
import { columnNamed, type Column, type Measurement, type Values } from "../measurement.ts";
import { QUANTITIES, quantityOf, type CurveAxis, type Quantity } from "./curve.ts";
import type { Conditions } from "./scan-data.ts";

/** How the formats name these quantities. Each name serves for any file, whether or not that has such a column. */
const SPELLINGS: readonly (readonly [Quantity, RegExp])[] = [
  ["h", /^(h|qh|qx|q\(x\))$/i],
  ["k", /^(k|qk|qy|q\(y\))$/i],
  ["l", /^(l|ql|qz|q\(z\))$/i],
  ["e", /^en?$/i],
  ["temperature", /^(t|temperature)$/i],
  ["field", /^field$/i],
];
const ANGLE = /^(a[1-6]|[ms][12]|2theta|omega|chi|phi|sg[lu]|g[lu])$/i;

const spelledAs = (name: string): Quantity | undefined => SPELLINGS.find(([, pattern]) => pattern.test(name))?.[0];

function axisOfColumn({ name, values }: Column, measurement: Measurement, rows: readonly Conditions[]): CurveAxis {
  if (name === measurement.temperature?.name) return { name, unit: "K", quantity: "temperature" };
  if (name === measurement.field?.name) return { name, unit: "T", quantity: "field" };
  // In the ILL's files, M1 and M2 are monitors.
  const isAngle = ANGLE.test(name) && !(measurement.format === "ill" && /^m/i.test(name));
  const quantity = spelledAs(name);
  if (!quantity) return { name, unit: isAngle ? "°" : "" };
  // A column may be in THz, or stale, and is then not the quantity that its name suggests.
  const agrees = values.every((value = 0, row) => Math.abs((quantityOf(rows[row], quantity) ?? value) - value) < 0.05);
  return agrees ? { name, unit: QUANTITIES[quantity].unit, quantity } : { name, unit: "" };
}

/** The column of this name in any letter case, or else the quantity of this name. By default it is the stepped one. */
export function chooseAxis(
  measurement: Measurement,
  rows: readonly Conditions[],
  name: string | undefined,
  purpose = "x",
): { axis: CurveAxis; values: Values } {
  const column = name === undefined ? measurement.stepped : columnNamed(measurement, name);
  if (column) return { axis: axisOfColumn(column, measurement, rows), values: column.values };
  const quantity = spelledAs(name ?? "");
  const values = rows.map((conditions) => quantity && quantityOf(conditions, quantity));
  if (quantity && values.some((value) => value !== undefined))
    return { axis: { ...QUANTITIES[quantity], quantity }, values };
  const cause = name === undefined ? "the file does not say what it steps" : `there is no column ${quote(name)}`;
  const names = measurement.columns.map((known) => known.name.replace(/\p{Cc}/gu, "?")).join(", ");
  throw new InputError(`${cause}; choose ${purpose} among ${names}`, { file: measurement.file });
}

export const isSameAxis = (a: CurveAxis, b: CurveAxis): boolean =>
  a.quantity || b.quantity ? a.quantity === b.quantity : a.name.toLowerCase() === b.name.toLowerCase();
