/** The powders' lines at one energy as a table. */
import { formatHkl } from "../../crystal/indices.ts";
import { wavelengthFromEnergy } from "../../physics/conversions.ts";
import { alignColumns, fixed } from "../../text/format.ts";
import type { PowderAngle } from "../spurions/powder-angles.ts";

/** A heading and a row for each line. */
export const powderLineRows = (lines: readonly PowderAngle[]): string[][] => [
  ["2θ (°)", "Q (Å⁻¹)", "d (Å)", "Weight", "Powder", "Line", "Wavelength"],
  ...lines.map(({ twoTheta, q, d, weight, material, hkl, order }) => [
    fixed(twoTheta, 2),
    fixed(q, 4),
    fixed(d, 4),
    fixed(weight, 2),
    material,
    formatHkl(hkl),
    order === 1 ? "λ" : `λ/${order}`,
  ]),
];

export function formatPowderLines(energy: number, lines: readonly PowderAngle[]): string {
  const beam = `${energy} meV (λ = ${fixed(wavelengthFromEnergy(energy), 4)} Å)`;
  if (lines.length === 0) return `No powder line can be reached at ${beam}.`;
  return `Powder lines at ${beam}:\n\n${alignColumns(powderLineRows(lines), [0, 1, 2, 3])}`;
}
