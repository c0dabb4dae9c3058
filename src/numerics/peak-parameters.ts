/** Turns the values of a peak model into the fitter's parameters, with bounds and steps that suit the data. */
import type { FitData, Parameter } from "./fit-problem.ts";
import { intensitiesOf } from "./likelihood.ts";
import { backgroundNames, hasBoseFactor, peakNames, splitValues, totalIntensity } from "./peak-model.ts";
import type { Constraint, PeakData, PeakKind, PeakModel, PeakValues } from "./peak-model.ts";
import { typicalStep } from "./spacing.ts";

/** A data set with the measures of it that starting values, bounds and steps are taken from. */
export interface ScaledData extends PeakData {
  readonly low: number;
  readonly high: number;
  readonly spacing: number;
  /** The x about which the background is expanded. */
  readonly origin: number;
  /** The size of the largest intensity, with its error. */
  readonly height: number;
}

/** A peak of the model, with its number counted from 1. */
export interface NumberedPeak extends PeakKind {
  readonly number: number;
}

export function withScales(data: PeakData, origin: number): ScaledData {
  const { values, errors } = intensitiesOf(data.observed);
  return {
    ...data,
    low: data.x.reduce((a, b) => Math.min(a, b)),
    high: data.x.reduce((a, b) => Math.max(a, b)),
    spacing: typicalStep(data.x),
    origin,
    height: values.reduce((most, value, i) => Math.max(most, Math.abs(value) + errors[i]), 0),
  };
}

/** What the user asked of a peak's parameter, by its numbered name over its plain one. */
export const constraintOn = ({ constraints }: PeakModel, name: string, number: number): Constraint => ({
  ...constraints?.[name],
  ...constraints?.[`${name}${number}`],
});

/** The usual lower bound gives way to anything that the user asks for below it. */
function constrained(name: string, found: number, step: number, constraint: Constraint, usualMin?: number): Parameter {
  const { fixed, max, value } = constraint;
  const yields = usualMin !== undefined && Math.min(value ?? Infinity, max ?? Infinity) <= usualMin;
  const min = constraint.min ?? (yields ? (fixed ? undefined : 0) : usualMin);
  return { name, value: value ?? Math.min(max ?? Infinity, Math.max(min ?? -Infinity, found)), fixed, min, max, step };
}

export function parametersOf(
  model: PeakModel,
  peaks: readonly NumberedPeak[],
  data: ScaledData,
  values: PeakValues,
): Parameter[] {
  const { spacing, height } = data;
  const background = backgroundNames(model).map((name, power) => {
    const step = (1e-6 * height) / (data.high - data.low) ** power;
    return constrained(name, values.background[power], step, model.constraints?.[name] ?? {});
  });
  const ofPeaks = peaks.flatMap((peak, n) => {
    // A peak much narrower than the spacing could sit on one point with any area. Either width of a Voigt may vanish.
    const usualMin: Record<string, number | undefined> = {
      centre: hasBoseFactor(peak) ? 0 : undefined,
      fwhm: spacing / 4,
      gaussianFwhm: spacing / 100,
      lorentzianFwhm: 0,
    };
    return peakNames(peak).map((name, i) => {
      const step = 1e-6 * spacing * (name === "area" ? height : 1);
      const constraint = constraintOn(model, name, peak.number);
      return constrained(`${name}${peak.number}`, values.peaks[n][i], step, constraint, usualMin[name]);
    });
  });
  return [...background, ...ofPeaks];
}

/** `names` are those of the background's terms and then of each peak's parameters. */
export function fitDataOf(model: PeakModel, peaks: readonly PeakKind[], data: ScaledData, names: string[]): FitData {
  const terms = backgroundNames(model).length;
  return {
    parameters: names,
    model: (values) =>
      data.x.map(totalIntensity(peaks, splitValues(peaks, terms, values), data.origin, data.temperature)),
    observed: data.observed,
  };
}
