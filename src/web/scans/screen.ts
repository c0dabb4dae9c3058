/** What the page shows of an analysis. It leaves out the files' contents, which are slow to send from the worker. */
import type { Estimate } from "../../numerics/fit.ts";
import { analysisFigures, type ScansFigures } from "../../plot/scans/figures.ts";
import type { ScansViewValues } from "../../plot/scans/options.ts";
import type { Table } from "../../reduce/tables.ts";
import type { Problem } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import type { AnalysedCurve, Analysis } from "../../triple-axis/analysis/analysis.ts";
import { describeGoodness, fitComplaints, formatEstimate, runTable } from "../../triple-axis/analysis/report.ts";
import { describeValue } from "../../triple-axis/analysis/run.ts";
import { axisHeading, estimatesOf, fittedPoints } from "../../triple-axis/analysis/tables.ts";

export interface ShownFit {
  /** The label of its curve. */
  readonly label: string;
  readonly goodness: string;
  readonly estimates: Readonly<Record<string, (Estimate & { readonly text: string }) | undefined>>;
}

export interface ScansScreen {
  readonly figures: ScansFigures;
  readonly points: Table;
  readonly run?: Table;
  readonly fits: readonly ShownFit[];
  /** It is there if a dispersion was fitted, whose parameters are the same for all curves. */
  readonly foldedFit?: ShownFit;
  /** What must be said of fits that did not end well. */
  readonly complaints: readonly string[];
  /** The corrections that were made and the spurions that are predicted, as sentences. */
  readonly notes: readonly string[];
  readonly warnings: readonly Problem[];
}

/** All columns but the first are aligned as numbers. */
const tableOf = ([header, ...rows]: string[][]): Table => ({
  header,
  rows,
  numeric: header.map((_, column) => column).slice(1),
});

function pointRows(curve: AnalysedCurve): string[][] {
  const fitted = fittedPoints(curve);
  const shown = (value: number | undefined, digits: number): string =>
    value === undefined ? "" : significant(value, digits);
  return curve.points.map((point, i) => [
    curve.label,
    shown(point.x, 6),
    String(point.counts),
    shown(point[curve.normalisation.per], 7),
    shown(point.intensity, 5),
    shown(point.error, 3),
    shown(fitted[i]?.fitted, 5),
    curve.spurions.some(({ from, to }) => point.x >= from && point.x <= to) ? "yes" : "",
  ]);
}

function shownFit({ label, fit }: AnalysedCurve): ShownFit[] {
  if (!fit) return [];
  const estimates = Object.entries(estimatesOf(fit)).map(([name, own]) => [
    name,
    { ...own, text: formatEstimate(own) },
  ]);
  return [{ label, goodness: describeGoodness(fit), estimates: Object.fromEntries(estimates) }];
}

const describeSpurions = ({ label, axis, spurions }: AnalysedCurve): string[] =>
  spurions.map(
    ({ level, x, cause }) => `${label}: a ${level} spurion is predicted at ${describeValue(axis, x)}. ${cause}`,
  );

export function screenOf(analysis: Analysis, values: ScansViewValues): ScansScreen {
  const { curves, run, notes, warnings } = analysis;
  const [{ axis, normalisation }] = curves;
  const fits = curves.flatMap(shownFit);
  const heading = ["curve", axisHeading(axis), "counts", normalisation.per, "intensity", "error", "fit", "spurion"];
  return {
    figures: analysisFigures(analysis, values),
    points: tableOf([heading, ...curves.flatMap(pointRows)]),
    run: run && tableOf(runTable(analysis, run)),
    fits,
    foldedFit: analysis.isFolded ? fits[0] : undefined,
    complaints: fitComplaints(analysis),
    notes: [...notes, ...curves.flatMap(describeSpurions)],
    warnings,
  };
}
