/** Hands the counts of curves to the fitter. */
import type { CountedData } from "../../numerics/fit-problem.ts";
import { fitPeakModel, type PeakModelFit } from "../../numerics/peak-fit.ts";
import { hasBoseFactor, type PeakData, type PeakModel } from "../../numerics/peak-model.ts";
import { InputError, quote } from "../../text/errors.ts";
import type { Curve } from "./curve.ts";

/** A model that is fitted to these gives intensities in the curve's normalisation. */
export function observedOf({ points }: Curve): CountedData {
  const backgrounds = points.flatMap(({ background }) => background ?? []);
  const columnsOf = (rows: readonly { counts: number; exposure: number }[]): CountedData => ({
    counts: rows.map(({ counts }) => counts),
    exposure: rows.map(({ exposure }) => exposure),
  });
  return { ...columnsOf(points), background: backgrounds.length > 0 ? columnsOf(backgrounds) : undefined };
}

/** The mean over the points that record one. */
export function temperatureOf({ points }: Curve): number | undefined {
  const known = points.flatMap(({ temperature }) => temperature ?? []);
  return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : undefined;
}

function peakDataOf(curve: Curve, model: PeakModel): PeakData {
  const place = { file: curve.files[0] };
  const temperature = temperatureOf(curve);
  if (curve.points.length < 2) throw new InputError("a fit needs points at two values of x or more", place);
  if (model.peaks.some(hasBoseFactor)) {
    const need = "the Bose factor, which a damped oscillator always has, needs";
    if (curve.axis.quantity !== "e")
      throw new InputError(`${need} the energy transfer in meV as x, not ${quote(curve.axis.name)}`, place);
    if (temperature === undefined) throw new InputError(`${need} a temperature, and the file records none`, place);
  }
  return { x: curve.points.map(({ x }) => x), observed: observedOf(curve), temperature };
}

/** Fits peaks to the curves at once, by the Poisson likelihood of their counts. */
export const fitCurves = (curves: readonly Curve[], model: PeakModel): PeakModelFit =>
  fitPeakModel(
    curves.map((curve) => peakDataOf(curve, model)),
    model,
  );
