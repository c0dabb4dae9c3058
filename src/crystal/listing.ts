/** A crystal, its reflections and its powder pattern as text. */
import type { Vec3 } from "../physics/vector.ts";
import { formatCsv } from "../text/csv.ts";
import { alignColumns, counted, fixed, significant } from "../text/format.ts";
import { cellVolume, dSpacing, formatCell } from "./cell.ts";
import { density, formatFormula } from "./composition.ts";
import type { Crystal, Site } from "./crystal.ts";
import { formatHkl } from "./indices.ts";
import type { PowderPattern } from "./powder.ts";
import { structureFactorSquared } from "./structure-factor.ts";
import { formatOperator } from "./symmetry/operator.ts";
import { isForbidden } from "./symmetry/space-group.ts";

export interface Reflection {
  readonly hkl: Vec3;
  /** In Å; infinite at the origin. */
  readonly d: number;
  /** In barn, without Debye-Waller or Lorentz factor. */
  readonly f2: number;
  /** Why it is absent, if it is. */
  readonly absent?: "space group" | "atom positions" | "not a lattice point";
}

export function reflectionOf(crystal: Crystal, hkl: Vec3): Reflection {
  const found = { hkl, d: dSpacing(crystal.cell, hkl), f2: structureFactorSquared(crystal, hkl) };
  if (found.f2 > 0) return found;
  if (!hkl.every(Number.isInteger)) return { ...found, absent: "not a lattice point" };
  return { ...found, absent: isForbidden(crystal.spaceGroup, hkl) ? "space group" : "atom positions" };
}

const SITE_COLUMNS = ["atom", "element", "x", "y", "z", "occupancy", "B (Å²)", "b (fm)"];
const NUMERIC = [2, 3, 4, 5, 6, 7, 8];

const siteRow = ({ label, element, position, occupancy, bFactor, coherentLength }: Site): string[] => [
  label,
  element,
  ...position.map((fraction) => fixed(fraction, 5)),
  ...[occupancy, bFactor, coherentLength].map((value) => fixed(value, 3)),
];

/** The cell and the atoms of the asymmetric unit. */
export function formatCrystal(crystal: Crystal): string {
  const { name, cell, spaceGroup, atoms, sites } = crystal;
  const number = spaceGroup.number ? ` (no. ${spaceGroup.number})` : "";
  const rows = atoms.map((atom) => [...siteRow(atom), String(atom.multiplicity)]);
  return `${name}
Space group ${spaceGroup.symbol}${number}, ${counted(spaceGroup.operators.length, "operator")}
Cell ${formatCell(cell)}, volume ${significant(cellVolume(cell), 6)} Å³
${counted(sites.length, "site")} in the cell: ${formatFormula(atoms)}, ${significant(density(crystal))} g/cm³
|F(0 0 0)|² = ${significant(structureFactorSquared(crystal, [0, 0, 0]), 5)} barn

${alignColumns([[...SITE_COLUMNS, "sites"], ...rows], NUMERIC)}
`;
}

export const formatSites = ({ sites }: Crystal): string =>
  `${alignColumns([SITE_COLUMNS, ...sites.map(siteRow)], NUMERIC)}\n`;

export function formatReflections(reflections: readonly Reflection[]): string {
  const rows = reflections.map(({ hkl, d, f2, absent }) => [
    formatHkl(hkl),
    d < Infinity ? fixed(d, 5) : "-",
    fixed((2 * Math.PI) / d, 4),
    fixed(f2, 4),
    absent ? `absent: ${absent}` : "",
  ]);
  return `${alignColumns([["hkl", "d (Å)", "|Q| (Å⁻¹)", "|F|² (barn)"], ...rows], [1, 2, 3])}\n`;
}

/** The reflections up to (3 3 3), which show every condition of centring and of a twofold screw or glide. */
export function lowReflections(crystal: Crystal): Reflection[] {
  const indices = [0, 1, 2, 3];
  const all = indices.flatMap((h) => indices.flatMap((k) => indices.map((l) => reflectionOf(crystal, [h, k, l]))));
  return all.slice(1).sort((a, b) => b.d - a.d);
}

/** The `.struct` file, for checking that the symmetry made the right atoms. */
export function formatStructure(crystal: Crystal): string {
  const operators = crystal.spaceGroup.operators.map((operator) => `${formatOperator(operator)}\n`).join("");
  return [
    formatCrystal(crystal),
    `Atoms in the cell\n${formatSites(crystal)}`,
    `Symmetry operators\n${operators}`,
    `Reflections up to (3 3 3)\n${formatReflections(lowReflections(crystal))}`,
  ].join("\n");
}

export function formatPowderPattern({ wavelength, minTwoTheta, maxTwoTheta, peaks }: PowderPattern): string {
  const rows = peaks.map(({ hkl, twoTheta, d, multiplicity, f2, intensity }) => [
    formatHkl(hkl),
    fixed(twoTheta, 3),
    fixed(d, 5),
    String(multiplicity),
    fixed(f2, 4),
    fixed(intensity, 2),
  ]);
  const names = ["hkl", "2θ (°)", "d (Å)", "multiplicity", "|F|² (barn)", "intensity"];
  return `Neutron powder pattern at ${wavelength} Å, 2θ from ${minTwoTheta}° to ${maxTwoTheta}°: ${counted(peaks.length, "line")}
${alignColumns([names, ...rows], [1, 2, 3, 4, 5])}
`;
}

export const powderCsv = ({ peaks }: PowderPattern): string =>
  formatCsv([
    ["h", "k", "l", "two_theta", "d", "multiplicity", "f2", "intensity"],
    ...peaks.map(({ hkl, twoTheta, d, multiplicity, f2, intensity }) => [
      ...hkl,
      twoTheta,
      d,
      multiplicity,
      f2,
      intensity,
    ]),
  ]);
