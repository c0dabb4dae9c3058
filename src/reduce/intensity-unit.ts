/** The unit of intensity, as axes and tables name it. It is undefined for plain counts per monitor count. */
import type { MultiScan } from "./scan.ts";

/** Millibarn per steradian, meV and formula unit. */
export const ABSOLUTE_UNIT = "mbarn/sr/meV/f.u.";

/** The scans of a data set all have one unit. */
export const unitOf = (scans: readonly MultiScan[]): string | undefined => scans[0]?.pixels.unit;

export const intensityLabel = (unit?: string): string => `Intensity (${unit ?? "counts per monitor"})`;
export const intensityHeading = (unit?: string): string => (unit ? intensityLabel(unit) : "Intensity");

/** A CSV table has a column for the unit only if that is absolute. */
export const unitColumn = (unit?: string): string[] => (unit ? ["unit"] : []);
export const unitCell = (unit?: string): string[] => (unit ? [unit] : []);
