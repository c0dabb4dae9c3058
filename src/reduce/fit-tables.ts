/** Fits to a set of cuts, and their tables. */
import { formatCsv } from "../text/csv.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { exponential } from "../text/format.ts";
import type { Cut } from "./cut.ts";
import { fitPeaks, type Estimate, type FitOptions, type Peak, type PeakFit } from "./fit.ts";
import { unitCell, unitColumn, unitOf } from "./intensity-unit.ts";
import { CONDITION_COLUMNS, conditionCells, decimals, type Table } from "./tables.ts";

/** The fit to each cut that allows one. Failures and doubts are added to `warnings`. */
export function fitEach(cuts: readonly Cut[], options: FitOptions, warnings: Problem[]): PeakFit[] {
  return cuts.flatMap((cut) => {
    try {
      const fit = fitPeaks(cut, options);
      warnings.push(...fit.doubts.map((doubt) => ({ message: `slice ${cut.slice.index}: ${doubt}` })));
      return fit;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(...error.problems);
      return [];
    }
  });
}

const plain = ({ value, error }: Estimate): string => `${decimals(value, 4)} ± ${decimals(error, 4)}`;
const scientific = ({ value, error }: Estimate): string => `${exponential(value, 3)} ± ${exponential(error, 1)}`;

/** Writes `(1, 0, -0.1824 ± 0.0019)`. An index that the cut holds fixed has no error. */
function hklWithErrors({ hkl, hklError }: Peak): string {
  const indices = hkl.map((value, i) =>
    hklError[i] > 0 ? plain({ value, error: hklError[i] }) : Number(value.toFixed(4)),
  );
  return `(${indices.join(", ")})`;
}

const unitOfFits = (fits: readonly PeakFit[]): string | undefined => unitOf(fits[0]?.cut.slice.scans ?? []);

const sizeHeadings = (unit?: string): string[] =>
  unit ? [`Height (${unit})`, `Area (${unit} × Å⁻¹)`] : ["Height", "Area"];

export const fitTable = (fits: readonly PeakFit[]): Table => ({
  header: [
    "Slice",
    "E (meV)",
    "Centre x",
    "h, k, l",
    "Along (Å⁻¹)",
    "FWHM (Å⁻¹)",
    ...sizeHeadings(unitOfFits(fits)),
    "χ²/ν",
  ],
  rows: fits.flatMap(({ cut: { slice }, peaks, reducedChiSquared }) =>
    peaks.map((peak) => [
      String(slice.index),
      decimals(slice.en, 3),
      plain(peak.centre),
      hklWithErrors(peak),
      plain(peak.distance),
      plain(peak.fwhm),
      scientific(peak.height),
      scientific(peak.area),
      decimals(reducedChiSquared, 2),
    ]),
  ),
  numeric: [0, 1, 8],
});

const ESTIMATES = ["centre", "fwhm", "height", "area"] as const;

export const fitCsv = (fits: readonly PeakFit[]): string =>
  formatCsv([
    [
      ...CONDITION_COLUMNS,
      "h",
      "k",
      "l",
      ...ESTIMATES.flatMap((name) => [name, `${name}_error`]),
      "reduced_chi_squared",
      "doubts",
      "h_error",
      "k_error",
      "l_error",
      "distance",
      "distance_error",
      ...unitColumn(unitOfFits(fits)),
    ],
    ...fits.flatMap(({ cut, peaks, reducedChiSquared, doubts }) =>
      peaks.map((peak) => [
        ...conditionCells(cut.slice),
        ...peak.hkl,
        ...ESTIMATES.flatMap((name) => [peak[name].value, peak[name].error]),
        reducedChiSquared,
        doubts.join("; "),
        ...peak.hklError,
        peak.distance.value,
        peak.distance.error,
        ...unitCell(unitOfFits(fits)),
      ]),
    ),
  ]);
