/** Reflections from a user's file: a crystal structure, or a table of structure factors. */
import { cellVolume, type Cell } from "../../../crystal/cell.ts";
import type { Crystal } from "../../../crystal/crystal.ts";
import type { Columns } from "../../../crystal/formats/reflection-header.ts";
import { readReflectionTable, type ReflectionTable } from "../../../crystal/formats/reflection-table.ts";
import { readCrystal } from "../../../crystal/read.ts";
import { THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { describeProblem } from "../../../text/errors.ts";
import { type Applicability } from "../../engine/applicability.ts";
import type { BuildContext } from "../../engine/module.ts";
import { integer, real } from "../../engine/parameters.ts";

/** The most rows of a table that is written into the instrument itself. */
export const MAX_TABLE_ROWS = 200_000;

export const isCrystalFile = (name: string): boolean => /\.(cif|lpi)$/i.test(name);

export const WITH_CRYSTAL_FILE: Applicability = {
  wording: "structure is a .cif or .lpi file",
  holds: ({ structure }) => typeof structure === "string" && isCrystalFile(structure),
};

const WITH_TABLE: Applicability = {
  wording: "structure is a table",
  holds: ({ structure }) => typeof structure === "string" && !isCrystalFile(structure),
};

const TABLE_OPTION = {
  group: "Columns of the table",
  applies: WITH_TABLE,
} as const;
export const COLUMN = { min: -1, max: 1000, default: 0, ...TABLE_OPTION } as const;

/** Where a table holds the strengths of its reflections. */
export const strengthColumnParameters = {
  fColumn: integer({ ...COLUMN, flag: "F", help: "Column of the table that holds |F|, counted from 1." }),
  f2Column: integer({ ...COLUMN, flag: "Q", help: "Column of the table that holds |F|², counted from 1." }),
};

/** What multiplies those strengths. */
export const strengthFactorParameters = {
  debyeWallerColumn: integer({
    ...COLUMN,
    flag: "W",
    help: "Column of the table that holds the Debye-Waller factor, counted from 1.",
  }),
  f2Scale: real({
    flag: "f",
    min: 0,
    default: 1,
    ...TABLE_OPTION,
    help: "Factor on the table's |F|², such as 0.01 from fm² to barn; `.laz` and `.lau` tables are converted already.",
  }),
};

/** What a structure file says of its material. A table may leave out any of it. */
export interface Material {
  readonly cell?: Cell;
  /** The volume of the cell, in Å³. */
  readonly volume?: number;
  /** The incoherent cross section of the cell, in barn. Divided by the volume in Å³, it is in 1/cm. */
  readonly incoherent?: number;
  /** The absorption cross section of the cell at 1.798 Å, in barn. */
  readonly absorption?: number;
}

/** A material's incoherent scattering in 1/cm and its absorption in 1/(cm Å), for a cell of this volume in Å³. */
export const coefficientsOf = (material: Material, volume: number): { incoherent: number; absorption: number } => ({
  incoherent: (material.incoherent ?? 0) / volume,
  absorption: (material.absorption ?? 0) / (volume * THERMAL_WAVELENGTH),
});

export function readStructureTable(
  source: SourceFile,
  key: "d" | "hkl",
  given: Columns,
  context: Pick<BuildContext, "warn">,
): ReflectionTable {
  const table = readReflectionTable(source, key, given);
  for (const warning of table.warnings) context.warn(describeProblem(warning));
  return table;
}

export function readMaterial(source: SourceFile, context: Pick<BuildContext, "warn">): Material & { crystal: Crystal } {
  const crystal = readCrystal(source);
  for (const warning of crystal.warnings) context.warn(describeProblem(warning));
  const ofCell = (name: "incoherentCrossSection" | "absorptionCrossSection"): number =>
    crystal.sites.reduce((sum, site) => sum + site.occupancy * site[name], 0);
  return {
    crystal,
    cell: crystal.cell,
    volume: cellVolume(crystal.cell),
    incoherent: ofCell("incoherentCrossSection"),
    absorption: ofCell("absorptionCrossSection"),
  };
}

/** In Å; reflections reach down to half the shortest wavelength, or to 0.4 Å if that is shorter or unknown. */
export const smallestSpacing = (given: number | undefined, { beam }: Pick<BuildContext, "beam">): number =>
  given ?? Math.max(0.4, 0.49 * (beam.wavelengths?.[0] ?? 0));
