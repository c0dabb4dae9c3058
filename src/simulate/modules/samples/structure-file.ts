/** Reflections from a user's file: a crystal structure, or a table of structure factors. */
import { cellVolume } from "../../../crystal/cell.ts";
import type { Crystal } from "../../../crystal/crystal.ts";
import { readCrystal } from "../../../crystal/read.ts";
import { THERMAL_WAVELENGTH } from "../../../physics/constants.ts";
import type { Vec3 } from "../../../physics/vector.ts";
import type { SourceFile } from "../../../text/decode.ts";
import { describeProblem, InputError } from "../../../text/errors.ts";
import { parseNumber } from "../../../text/numbers.ts";
import { readRows } from "../../../text/rows.ts";
import type { BuildContext } from "../../engine/module.ts";

export const MAX_TABLE_ROWS = 200_000;

/** Where a table has what, counted from 1; 0 or nothing if it has not. `scale` takes |F|² to barn. */
export type Columns = Partial<
  Record<"number" | "h" | "k" | "l" | "d" | "f" | "f2" | "multiplicity" | "debyeWaller" | "scale", number>
>;

export interface TableRow {
  /** Its own, or else its place in the table. */
  readonly number: number;
  readonly hkl: Vec3;
  readonly d: number;
  readonly multiplicity: number;
  /** In barn, with the Debye-Waller factor. */
  readonly f2: number;
}

export const COLUMN = { min: -1, max: 1000, default: 0, group: "Columns of the table" } as const;

const extensionOf = (name: string): string => /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";

export const isCrystalFile = (name: string): boolean => ["cif", "lpi"].includes(extensionOf(name));

const BY_EXTENSION: Readonly<Record<string, Columns>> = {
  str: { d: 1, f2: 2 },
  laz: { h: 1, k: 2, l: 3, d: 6, f: 13, multiplicity: 17 },
  lau: { h: 1, k: 2, l: 3, multiplicity: 4, d: 5, f2: 7, scale: 0.01 },
  dat: { number: 1, h: 2, k: 3, l: 4, f2: 5 },
};

/** `key` is what names a reflection. As in VITESS, a known extension counts for more than the user's columns. */
export function readStructureTable(
  source: SourceFile,
  key: "d" | "hkl",
  given: Columns,
  warn: (message: string) => void,
): TableRow[] {
  const place = { file: source.name };
  const has = (column = 0): boolean => column > 0;
  const suffices = ({ h, k, l, d, f, f2 }: Columns = {}): boolean =>
    (key === "d" ? has(d) : [h, k, l].every((column) => has(column))) && (has(f) || has(f2));
  const extension = extensionOf(source.name);
  const rows = readRows(source, MAX_TABLE_ROWS);
  const unnumbered = extension === "dat" && rows[0]?.words.length === 4;
  const known = unnumbered ? { h: 1, k: 2, l: 3, f2: 4 } : BY_EXTENSION[extension];
  if (suffices(known) && suffices(given))
    warn(`the columns of a .${extension} file are fixed; those given are not used`);
  const columns = [known, given].find(suffices);
  if (!columns) {
    const [kinds, names] = key === "d" ? [".str", "d"] : [".dat", "h, k, l"];
    throw new InputError(
      `unless it is a .cif, .lpi, ${kinds}, .laz or .lau file, give the columns of ${names} and F or F²`,
      place,
    );
  }
  if (rows.length === 0) throw new InputError("the file lists no reflections", place);
  return rows.map((row, index) => {
    const value = (name: keyof Columns, what: string, missing: number, least = -Infinity): number => {
      const column = columns[name] ?? 0;
      const number = column > 0 ? parseNumber(row.words[column - 1], `${what} (column ${column})`, row) : missing;
      if (number < least) throw new InputError(`${what} must not be negative, but is ${number}`, row);
      return number;
    };
    const f2 = has(columns.f2) ? value("f2", "F²", 0, 0) : value("f", "F", 0) ** 2;
    return {
      number: value("number", "the reflection's number", index + 1),
      hkl: [value("h", "h", 0), value("k", "k", 0), value("l", "l", 0)],
      d: value("d", "d", 0, 0),
      multiplicity: value("multiplicity", "the multiplicity", 1, 0),
      f2: f2 * (columns.scale || 1) * value("debyeWaller", "the Debye-Waller factor", 1, 0),
    };
  });
}

export interface Material {
  readonly crystal: Crystal;
  /** Of the cell, in Å³. */
  readonly volume: number;
  /** In 1/cm, and in 1/(cm Å). */
  readonly incoherent: number;
  readonly absorption: number;
}

/** A barn per Å³ is 1/cm. */
export function readMaterial(source: SourceFile, context: Pick<BuildContext, "warn">): Material {
  const crystal = readCrystal(source);
  for (const warning of crystal.warnings) context.warn(describeProblem(warning));
  const volume = cellVolume(crystal.cell);
  const perVolume = (name: "incoherentCrossSection" | "absorptionCrossSection"): number =>
    crystal.sites.reduce((sum, site) => sum + site.occupancy * site[name], 0) / volume;
  const absorption = perVolume("absorptionCrossSection") / THERMAL_WAVELENGTH;
  return { crystal, volume, incoherent: perVolume("incoherentCrossSection"), absorption };
}

/** In Å; reflections reach down to half the shortest wavelength, or to 0.4 Å if that is shorter or unknown. */
export const smallestSpacing = (given: number | undefined, { beam }: Pick<BuildContext, "beam">): number =>
  given ?? Math.max(0.4, 0.49 * (beam.wavelengths?.[0] ?? 0));
