/** An analysis as JSON, and as text for the terminal. */
import type { Estimate } from "../../numerics/fit.ts";
import type { PeakModelFit } from "../../numerics/peak-fit.ts";
import { describeProblem } from "../../text/errors.ts";
import { alignColumns, counted, significant } from "../../text/format.ts";
import type { Curve } from "./curve.ts";
import type { Analysis } from "./job.ts";

function fitToJson({ fit, sets: [{ peaks, background, parameters }] }: PeakModelFit): object {
  return {
    status: fit.status,
    message: fit.message,
    peaks: peaks.map(({ shape, centre, fwhm, area }) => ({
      shape,
      centre: centre.value,
      centreError: centre.error,
      fwhm: fwhm.value,
      fwhmError: fwhm.error,
      area: area.value,
      areaError: area.error,
    })),
    background: background.at(0)?.value ?? 0,
    backgroundError: background.at(0)?.error,
    parameters,
    chiSquared: fit.chiSquared,
    freedom: fit.freedom,
    residuals: fit.sets[0].residuals,
  };
}

function curveToJson({ files, channel, axis, normalisation, points }: Curve, fit: PeakModelFit | undefined): object {
  // The rows refer to whole files, and JSON leaves out what is undefined.
  const plain = points.map((point) => ({ ...point, rows: undefined }));
  return { files, channel, axis, normalisation, points: plain, fit: fit && fitToJson(fit) };
}

/** The first curve stands at the top. A polarised scan also has `channels`, which holds every curve. */
export function analysisToJson({ curves, fits, warnings }: Analysis): object {
  const all = curves.map((curve, i) => curveToJson(curve, fits?.[i]));
  return { ...all[0], channels: all.length > 1 ? all : undefined, warnings: warnings.map(describeProblem) };
}

/** The error to two digits, and the value to the same decimal place. */
export function formatEstimate({ value, error }: Estimate): string {
  if (!error) return significant(value, 5);
  const digits = Math.floor(Math.log10(Math.abs(value) || error)) - Math.floor(Math.log10(error)) + 2;
  return `${significant(value, Math.min(15, Math.max(1, digits)))} ± ${significant(error, 2)}`;
}

function formatFit({ fit, sets: [{ parameters }] }: PeakModelFit): string {
  const rows = Object.entries(parameters).map(([name, estimate]) => [name, formatEstimate(estimate)]);
  const goodness = `χ² = ${significant(fit.chiSquared)} for ${counted(fit.freedom, "degree")} of freedom`;
  return [fit.message, alignColumns(rows), ...(fit.freedom > 0 ? [goodness] : [])].join("\n");
}

function formatCurve({ files, channel, axis, normalisation, points }: Curve): string {
  const { per, to } = normalisation;
  const unit = per === "time" ? `${to} s` : `${to} monitor ${to === 1 ? "count" : "counts"}`;
  const heading = `${files.join(" + ")}${channel && `, channel ${channel}`}: intensity in counts per ${unit}`;
  const rows = points.map((point) => [
    significant(point.x, 6),
    String(point.counts),
    String(Number(point[per]?.toPrecision(10))),
    significant(point.intensity, 5),
    significant(point.error, 3),
  ]);
  const names = [axis.unit ? `${axis.name} (${axis.unit})` : axis.name, "counts", per, "intensity", "error"];
  return `${heading}\n${alignColumns([names, ...rows], [0, 1, 2, 3, 4])}`;
}

export function formatAnalysis({ curves, fits }: Analysis): string {
  const parts = curves.flatMap((curve, i) => [formatCurve(curve), ...(fits ? [formatFit(fits[i])] : [])]);
  return `${parts.join("\n\n")}\n`;
}
