/** Fits to a set of cuts, and their tables. */
import { formatCsv } from "../text/csv.ts";
import { InputError, type Problem } from "../text/errors.ts";
import { exponential } from "../text/format.ts";
import { describeHkl } from "./axes.ts";
import type { Cut } from "./cut.ts";
import { fitPeaks, type Estimate, type FitOptions, type PeakFit } from "./fit.ts";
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

export const fitTable = (fits: readonly PeakFit[]): Table => ({
  header: ["Slice", "E (meV)", "Centre x", "h, k, l", "FWHM (Å⁻¹)", "Height", "Area", "χ²/ν"],
  rows: fits.flatMap(({ cut: { slice }, peaks, reducedChiSquared }) =>
    peaks.map(({ centre, hkl, fwhm, height, area }) => [
      String(slice.index),
      decimals(slice.en, 3),
      plain(centre),
      describeHkl(hkl),
      plain(fwhm),
      scientific(height),
      scientific(area),
      decimals(reducedChiSquared, 2),
    ]),
  ),
  numeric: [0, 1, 7],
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
    ],
    ...fits.flatMap(({ cut, peaks, reducedChiSquared, doubts }) =>
      peaks.map((peak) => [
        ...conditionCells(cut.slice),
        ...peak.hkl,
        ...ESTIMATES.flatMap((name) => [peak[name].value, peak[name].error]),
        reducedChiSquared,
        doubts.join("; "),
      ]),
    ),
  ]);
