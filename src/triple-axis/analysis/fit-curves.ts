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

function peakDataOf(curve: Curve, model: PeakModel, temperature = temperatureOf(curve)): PeakData {
  const place = { file: curve.files[0] };
  if (curve.points.length < 2) throw new InputError("a fit needs points at two values of x or more", place);
  if (model.peaks.some(hasBoseFactor)) {
    const need = "the Bose factor, which a damped oscillator always has, needs";
    if (curve.axis.quantity !== "e")
      throw new InputError(`${need} the energy transfer in meV as x, not ${quote(curve.axis.name)}`, place);
    if (temperature === undefined || temperature <= 0)
      throw new InputError(`${need} a temperature, and the file records none; give it with --temperature`, place);
  }
  return { x: curve.points.map(({ x }) => x), observed: observedOf(curve), temperature };
}

/** Fits peaks to the curves at once, by the Poisson likelihood of their counts. A temperature replaces their own. */
export const fitCurves = (curves: readonly Curve[], model: PeakModel, temperature?: number): PeakModelFit =>
  fitPeakModel(
    curves.map((curve) => peakDataOf(curve, model, temperature)),
    model,
  );
