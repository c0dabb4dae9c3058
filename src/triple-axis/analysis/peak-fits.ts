/** Fits peaks to the curves of an analysis, each alone or all together. */
import type { PeakModelFit } from "../../numerics/peak-fit.ts";
import type { PeakModel } from "../../numerics/peak-model.ts";
import { InputError } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { pointsToFit, type AnalysedCurve, type CurveFit, type MarkedCurve } from "./analysis.ts";
import type { Curve } from "./curve.ts";
import { fitCurves } from "./fit-curves.ts";

const LINE_POINTS = 400;

function curveFitOf({ fit, sets }: PeakModelFit, set: number, { points }: Curve): CurveFit {
  const { peaks, parameters, curve, backgroundAt, peakAt } = sets[set];
  const low = points[0].x;
  const high = points[points.length - 1].x;
  const x = Array.from({ length: LINE_POINTS + 1 }, (_, i) => low + ((high - low) * i) / LINE_POINTS);
  const isFixed = (name: string): boolean =>
    fit.parameters.some((own) => own.fixed && (own.name === name || own.name === `${name}[${set + 1}]`));
  return {
    whole: fit,
    set,
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, estimate]) => [name, { ...estimate, fixed: isFixed(name) }]),
    ),
    peaks,
    line: {
      x,
      total: x.map((at) => curve(at)),
      background: x.map((at) => backgroundAt(at)),
      parts: peaks.map((_, n) => x.map((at) => peakAt(n, at))),
    },
  };
}

function whyTooFew({ points, isExcluded }: MarkedCurve): string | undefined {
  const left = isExcluded.filter((is) => !is).length;
  if (left >= 2) return undefined;
  const cause = left < points.length ? "--range, --skip and --spurions exclude leave" : "the scan has";
  return `a fit needs two points or more, and ${cause} ${counted(left, "point")}`;
}

/**
 * Curves are fitted together only if they share parameters, so that otherwise one that fails does not take the others'
 * errors with it. A scan that was stopped at its first point does not stop a run either. `temperature` replaces the
 * files' own for the Bose factor.
 */
export function fitPeaks(
  curves: readonly MarkedCurve[],
  model: PeakModel,
  temperature?: number,
): Pick<AnalysedCurve, "fit" | "whyNoFit">[] {
  const usable = curves.filter((curve) => !whyTooFew(curve));
  if (usable.length === 0) throw new InputError(whyTooFew(curves[0]) ?? "", { file: curves[0].files[0] });
  const isJoint = (model.shared ?? []).length > 0;
  if (isJoint && curves.length === 1)
    throw new InputError("--share needs several curves; keep the scans apart with --overlay or --against");
  const fits = new Map<MarkedCurve, CurveFit>();
  for (const group of isJoint ? [usable] : usable.map((curve) => [curve])) {
    const kept = group.map(pointsToFit);
    const result = fitCurves(kept, model, temperature);
    group.forEach((curve, set) => fits.set(curve, curveFitOf(result, set, kept[set])));
  }
  return curves.map((curve) => ({ fit: fits.get(curve), whyNoFit: whyTooFew(curve) }));
}
