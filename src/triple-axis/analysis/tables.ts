/** An analysis as CSV files. */
import type { Estimate } from "../../numerics/fit.ts";
import { formatCsv } from "../../text/csv.ts";
import type { AnalysedCurve, Analysis, CurveFit } from "./analysis.ts";
import { anAnalysis } from "./arguments.ts";
import type { CurveAxis } from "./curve.ts";

export const axisHeading = ({ name, unit }: CurveAxis): string => (unit ? `${name} (${unit})` : name);

/** The fit's own parameters, and the whole width of each Voigt peak, which follows from its two widths. */
export function estimatesOf({ parameters, peaks }: CurveFit): Record<string, Estimate & { fixed?: boolean }> {
  const widths = peaks.flatMap(({ shape, fwhm }, n) => (shape === "voigt" ? [[`fwhm${n + 1}`, fwhm] as const] : []));
  return { ...parameters, ...Object.fromEntries(widths) };
}

/** The model's intensity and the residual at each point. Points that the fit did not use have none. */
export function fittedPoints({ fit, isExcluded }: AnalysedCurve): ({ fitted: number; residual: number } | undefined)[] {
  const set = fit?.whole.sets[fit.set];
  let used = 0;
  return isExcluded.map((is) =>
    is || !set ? undefined : { fitted: set.fitted[used], residual: set.residuals[used++] },
  );
}

function pointsCsv({ curves }: Analysis): string {
  const head = [
    "files",
    "channel",
    `x: ${axisHeading(curves[0].axis)}`,
    "intensity",
    "error",
    "counts",
    "monitor",
    "time (s)",
  ];
  const conditions = ["h", "k", "l", "E (meV)", "T (K)", "field (T)"];
  const rows = curves.flatMap((curve) => {
    const fitted = fittedPoints(curve);
    return curve.points.map(({ x, intensity, error, counts, monitor, time, hkl, e, temperature, field }, i) => [
      ...[curve.files.join(" + "), curve.channel, x, intensity, error, counts, monitor, time],
      ...[hkl?.[0], hkl?.[1], hkl?.[2], e, temperature, field],
      curve.spurions.some(({ from, to }) => x >= from && x <= to),
      fitted[i]?.fitted,
      fitted[i]?.residual,
    ]);
  });
  return formatCsv([[...head, ...conditions, "spurion", "fit", "residual"], ...rows]);
}

/** The names of all that was fitted to any curve. */
export const fittedNames = ({ curves }: Analysis): string[] => [
  ...new Set(curves.flatMap(({ fit }) => (fit ? Object.keys(estimatesOf(fit)) : []))),
];

function parametersCsv(analysis: Analysis): string {
  const { curves, run } = analysis;
  const names = fittedNames(analysis);
  const head = ["files", "channel", ...(run ? [axisHeading(run.axis)] : []), "status", "reduced chi-squared"];
  const rows = curves.map(({ files, channel, fit }, i) => {
    const estimates: Partial<Record<string, Estimate>> = fit ? estimatesOf(fit) : {};
    return [
      files.join(" + "),
      channel,
      ...(run ? [run.values[i]] : []),
      fit?.whole.status ?? "not fitted",
      fit?.whole.reducedChiSquared,
      ...names.flatMap((name) => [estimates[name]?.value, estimates[name]?.error]),
    ];
  });
  return formatCsv([[...head, ...names.flatMap((name) => [name, `${name} error`])], ...rows]);
}

function linesCsv({ curves }: Analysis): string {
  const rows = curves.flatMap(({ files, channel, fit }) =>
    (fit?.line.x ?? []).map((x, i) => [files.join(" + "), channel, x, fit?.line.total[i], fit?.line.background[i]]),
  );
  return formatCsv([["files", "channel", `x: ${axisHeading(curves[0].axis)}`, "fit", "background"], ...rows]);
}

/** The text of each file, by what follows the name: the points and, after a fit, its parameters and its curve. */
export function analysisTables(analysis: Analysis): Record<string, string> {
  anAnalysis(analysis, "analysis");
  const points = { "_points.csv": pointsCsv(analysis) };
  if (!analysis.curves.some(({ fit }) => fit)) return points;
  return { ...points, "_parameters.csv": parametersCsv(analysis), "_fit.csv": linesCsv(analysis) };
}
