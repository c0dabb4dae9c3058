/** An analysis as JSON, and as text for the terminal. */
import type { Estimate } from "../../numerics/fit.ts";
import { describeProblem } from "../../text/errors.ts";
import { alignColumns, counted, significant } from "../../text/format.ts";
import { tidy } from "../scan.ts";
import type { AnalysedCurve, Analysis, CurveFit, Run, SpurionMark } from "./analysis.ts";
import type { Normalisation } from "./curve.ts";
import { baseName, describeValue } from "./run.ts";
import { axisHeading, estimatesOf, fittedNames } from "./tables.ts";

function fitToJson({ whole, set, peaks, parameters }: CurveFit): object {
  const { background }: Partial<typeof parameters> = parameters;
  return {
    status: whole.status,
    message: whole.message,
    isPoor: whole.isPoor,
    peaks: peaks.map(({ shape, centre, fwhm, area }) => ({
      shape,
      centre: centre.value,
      centreError: centre.error,
      fwhm: fwhm.value,
      fwhmError: fwhm.error,
      area: area.value,
      areaError: area.error,
    })),
    background: background?.value ?? 0,
    backgroundError: background?.error,
    parameters,
    chiSquared: whole.chiSquared,
    freedom: whole.freedom,
    residuals: whole.sets[set].residuals,
  };
}

function curveToJson(curve: AnalysedCurve): object {
  const { files, label, channel, axis, normalisation, spurions, isExcluded, fit, whyNoFit } = curve;
  // The rows refer to whole files, and JSON leaves out what is undefined.
  const points = curve.points.map((point, i) => ({ ...point, rows: undefined, excluded: isExcluded[i] || undefined }));
  return { files, label, channel, axis, normalisation, points, spurions, fit: fit && fitToJson(fit), whyNoFit };
}

/** The first curve stands at the top. If there are several, `curves` holds them all. */
export function analysisToJson({ curves, run, notes, warnings }: Analysis): object {
  const all = curves.map(curveToJson);
  return { ...all[0], curves: all.length > 1 ? all : undefined, run, notes, warnings: warnings.map(describeProblem) };
}

/** The error to two digits, and the value to the same decimal place. */
export function formatEstimate({ value, error, fixed }: Estimate & { readonly fixed?: boolean }): string {
  if (!error) return `${significant(value, 5)}${fixed ? " (fixed)" : ""}`;
  const digits = Math.floor(Math.log10(Math.abs(value) || error)) - Math.floor(Math.log10(error)) + 2;
  return `${significant(value, Math.min(15, Math.max(1, digits)))} ± ${significant(error, 2)}`;
}

/** Such as `counts per 60 s`. */
export function intensityUnit({ per, to }: Normalisation): string {
  if (per === "time") return to === 1 ? "counts per s" : `counts per ${to} s`;
  return to === 1 ? "counts per monitor count" : `counts per ${significant(to, 7)} monitor`;
}

export const describeGoodness = ({ whole }: CurveFit): string =>
  `χ² = ${significant(whole.chiSquared)} for ${counted(whole.freedom, "degree")} of freedom`;

function formatFit(fit: CurveFit): string {
  const rows = Object.entries(estimatesOf(fit)).map(([name, estimate]) => [name, formatEstimate(estimate)]);
  return [fit.whole.message, alignColumns(rows), ...(fit.whole.freedom > 0 ? [describeGoodness(fit)] : [])].join("\n");
}

const describeSpurion = ({ axis }: AnalysedCurve, { level, x, cause }: SpurionMark): string =>
  `A ${level} spurion is predicted at ${describeValue(axis, x)}. ${cause}`;

function formatPoints({ files, channel, axis, normalisation, points, spurions, isExcluded }: AnalysedCurve): string {
  const { per } = normalisation;
  const heading = `${files.join(" + ")}${channel && `, channel ${channel}`}: intensity in ${intensityUnit(normalisation)}`;
  const rows = points.map((point, i) => [
    significant(point.x, 6),
    String(point.counts),
    String(Number(point[per]?.toPrecision(10))),
    significant(point.intensity, 5),
    significant(point.error, 3),
    [spurions.some(({ from, to }) => point.x >= from && point.x <= to) && "spurion", isExcluded[i] && "not fitted"]
      .filter(Boolean)
      .join(", "),
  ]);
  const names = [axisHeading(axis), "counts", per, "intensity", "error"];
  return `${heading}\n${alignColumns([names, ...rows], [0, 1, 2, 3, 4])}`;
}

const formatCurve = (curve: AnalysedCurve): string[] => [
  formatPoints(curve),
  curve.spurions.map((mark) => describeSpurion(curve, mark)).join("\n"),
  curve.fit ? formatFit(curve.fit) : (curve.whyNoFit ?? ""),
];

/** What must be said of fits that did not end well, or fit poorly. A joint fit is spoken of once. */
export function fitComplaints({ curves }: Analysis): string[] {
  const complaints = curves.flatMap(({ label, fit, whyNoFit }) => {
    const start = curves.length > 1 && (fit?.whole.sets.length ?? 1) === 1 ? `${label}: ` : "";
    if (!fit) return whyNoFit ? [`${start}${whyNoFit}.`] : [];
    return fit.whole.status !== "converged" || fit.whole.isPoor ? [start + fit.whole.message] : [];
  });
  return [...new Set(complaints)];
}

/** The heading and then one row for each curve, with its value in the run and its fitted parameters. */
export function runTable(analysis: Analysis, run: Run): string[][] {
  const names = fittedNames(analysis);
  const rows = analysis.curves.map(({ files, channel, points, fit }, i) => {
    const row = [
      files.map(baseName).join(" + ") + (channel && `, ${channel}`),
      significant(run.axis.unit === "r.l.u." ? tidy(run.values[i], 4) : run.values[i], 5),
      String(points.length),
    ];
    if (!fit) return row;
    const { status, reducedChiSquared, freedom } = fit.whole;
    const estimates = estimatesOf(fit);
    const goodness = freedom > 0 ? significant(reducedChiSquared, 3) : "";
    return [
      ...row,
      ...names.map((name) => formatEstimate(estimates[name])),
      goodness,
      status === "converged" && fit.whole.isPoor ? "poor" : status,
    ];
  });
  return [
    ["files", axisHeading(run.axis), "points", ...(names.length > 0 ? [...names, "χ²/ν", "status"] : [])],
    ...rows,
  ];
}

/** A spurion that several curves have at the same place is told once. */
function spurionsOfRun(curves: readonly AnalysedCurve[]): string[] {
  const labels = new Map<string, string[]>();
  for (const curve of curves)
    for (const sentence of curve.spurions.map((mark) => describeSpurion(curve, mark)))
      labels.set(sentence, [...(labels.get(sentence) ?? []), curve.label]);
  return [...labels].map(
    ([sentence, own]) => `${own.length === curves.length ? "All curves" : own.join("; ")}: ${sentence}`,
  );
}

/** A dispersion's parameters are the same for all curves, so each curve's row has only its own χ². */
function formatFolded({ curves }: Analysis): string[] {
  const rows = curves.map(({ files, channel, axis, fit, whyNoFit = "" }) => {
    const set = fit?.whole.sets[fit.set];
    const name = files.map(baseName).join(" + ") + (channel && `, ${channel}`);
    return [name, axisHeading(axis), String(set?.fitted.length ?? 0), set ? significant(set.chiSquared) : whyNoFit];
  });
  const fit = curves.find((curve) => curve.fit)?.fit;
  return [
    alignColumns([["files", "x", "points", "χ²"], ...rows]),
    spurionsOfRun(curves).join("\n"),
    fit ? formatFit(fit) : "",
  ];
}

function formatRun(analysis: Analysis, run: Run): string[] {
  const { curves } = analysis;
  if (analysis.isFolded) return formatFolded(analysis);
  return [
    `${counted(curves.length, "curve")}: intensity in ${intensityUnit(curves[0].normalisation)}\n${alignColumns(runTable(analysis, run))}`,
    spurionsOfRun(curves).join("\n"),
    fitComplaints(analysis).join("\n"),
  ];
}

/** Prints each curve's points and fit or, for scans that are kept apart, one row for each. */
export function formatAnalysis(analysis: Analysis): string {
  const { curves, run, notes } = analysis;
  const parts = run ? formatRun(analysis, run) : curves.flatMap(formatCurve);
  return `${[...parts, notes.join("\n")].filter(Boolean).join("\n\n")}\n`;
}
