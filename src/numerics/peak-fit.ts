/** Fits peaks on a background to one data set, or to several that share parameters. */
import { InputError, quote } from "../text/errors.ts";
import { checkObserved, pointCount, type Parameter } from "./fit-problem.ts";
import { derived, fit, withObjection, type Estimate, type Fit } from "./fit.ts";
import { backgroundNames, hasBoseFactor, peakIntensity, peakNames } from "./peak-model.ts";
import {
  polynomial,
  splitValues,
  totalIntensity,
  type PeakData,
  type PeakModel,
  type PeakShape,
} from "./peak-model.ts";
import { fitDataOf, parametersOf, withScales, type ScaledData } from "./peak-parameters.ts";
import { findPeaks } from "./peak-search.ts";
import { voigtFwhm } from "./peak-shapes.ts";
import { lowerMedian } from "./spacing.ts";

export interface FittedPeak {
  readonly shape: PeakShape;
  /** For a damped oscillator this is the undamped energy. */
  readonly centre: Estimate;
  /** For a Voigt profile this is the width of the whole, and for a damped oscillator the damping Γ. */
  readonly fwhm: Estimate;
  readonly area: Estimate;
}

export interface FittedPeaks {
  readonly peaks: readonly FittedPeak[];
  /** The level at `origin`, then the slope and the curvature, as far as the model has them. */
  readonly background: readonly Estimate[];
  readonly origin: number;
  /** Every parameter by its name in the model, such as `centre1`. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  readonly curve: (x: number) => number;
  readonly backgroundAt: (x: number) => number;
  /** One peak, counted from 0, without the background. */
  readonly peakAt: (index: number, x: number) => number;
}

export interface PeakModelFit {
  /** With several data sets, a parameter that is not shared has its set's number, as in `centre1[2]`. */
  readonly fit: Fit;
  readonly sets: readonly FittedPeaks[];
}

export const MAX_PEAKS = 10;
/** In standard deviations. A fit seeks out the highest bump of the noise, which often reaches two. */
export const SIGNIFICANCE = 3;

const withoutNumber = (name: string): string => name.replace(/\d+$/, "");

function checkModel(model: PeakModel, names: readonly string[]): void {
  if (model.peaks.length > MAX_PEAKS) throw new InputError(`the number of peaks must be at most ${MAX_PEAKS}`);
  const constraints = Object.entries(model.constraints ?? {});
  for (const name of [...constraints.map(([key]) => key), ...(model.shared ?? [])])
    if (!names.some((known) => known === name || withoutNumber(known) === name))
      throw new InputError(`the fit has no parameter ${quote(name)}; it has ${names.join(", ")}`);
  for (const [name, { fixed, value = model.constraints?.[withoutNumber(name)]?.value }] of constraints) {
    if (fixed && value === undefined) throw new InputError(`${name} needs a value to be fixed at`);
    const mayVanish = name.includes("Fwhm");
    if (/fwhm/i.test(name) && value !== undefined && !(value > 0 || (mayVanish && value === 0)))
      throw new InputError(`the width ${name} must be above 0, not ${value}`);
  }
}

function checkData({ x, observed, temperature }: PeakData, model: PeakModel): void {
  checkObserved(observed);
  if (x.length !== pointCount(observed) || !x.every(Number.isFinite))
    throw new InputError("every point of a fit needs a finite x");
  if (new Set(x).size < 2) throw new InputError("a fit needs points at two values of x or more");
  if (model.peaks.some(hasBoseFactor) && !(temperature !== undefined && temperature > 0))
    throw new InputError("the Bose factor needs the sample's temperature, above 0 K");
}

/** `indices` gives the place in the fit of each of `names`. */
function fittedPeaks(result: Fit, model: PeakModel, data: ScaledData, names: string[], indices: number[]): FittedPeaks {
  const own = indices.map((index) => result.parameters[index]);
  const parameters = Object.fromEntries(own.map(({ value, error }, i) => [names[i], { value, error }]));
  const values = splitValues(
    model.peaks,
    backgroundNames(model).length,
    own.map(({ value }) => value),
  );
  const peaks = model.peaks.map(({ shape }, n): FittedPeak => {
    const width = (all: readonly number[], name: string): number => all[indices[names.indexOf(`${name}${n + 1}`)]];
    const fwhm =
      shape === "voigt"
        ? derived(result, (all) => voigtFwhm(width(all, "gaussianFwhm"), width(all, "lorentzianFwhm")))
        : parameters[`fwhm${n + 1}`];
    return { shape, centre: parameters[`centre${n + 1}`], fwhm, area: parameters[`area${n + 1}`] };
  });
  return {
    peaks,
    background: backgroundNames(model).map((name) => parameters[name]),
    origin: data.origin,
    parameters,
    curve: totalIntensity(model.peaks, values, data.origin, data.temperature),
    backgroundAt: (x) => polynomial(values.background, x - data.origin),
    peakAt: (n, x) => peakIntensity(model.peaks[n], values.peaks[n], x, data.temperature),
  };
}

/**
 * Why the data do not show peak `n`, if they do not. A fit to a bump of the noise has a sharp minimum all the same, so
 * its errors would be small and meaningless. A peak whose place is fixed may have any area, and one set may show a
 * shared peak for all.
 */
function whyUnseen(model: PeakModel, n: number, { peaks }: FittedPeaks, data: ScaledData): string | undefined {
  const { centre, fwhm, area } = peaks[n];
  const isExcitation = hasBoseFactor(model.peaks[n]);
  const positions = isExcitation ? data.x.map(Math.abs) : data.x;
  if (centre.error !== undefined) {
    // A heavily damped oscillator has its maximum well below its undamped energy.
    const reach = peaks[n].shape === "dho" ? fwhm.value / 2 : 0;
    const isInside = positions.some((x) => x <= centre.value) && positions.some((x) => x >= centre.value - reach);
    if (!isInside) return "lies beyond the data";
    if (area.error !== undefined && Math.abs(area.value) < SIGNIFICANCE * area.error) return "is not significant";
  }
  const within = positions.filter((x) => Math.abs(x - centre.value) <= fwhm.value).length;
  return fwhm.error !== undefined && within < 3 ? "is too narrow for the spacing of the points" : undefined;
}

/** A shared parameter starts from the median of what the sets found alone, within the widest of their bounds. */
function mergeShared(lists: readonly Parameter[][]): Parameter[] {
  const byName = new Map<string, Parameter[]>();
  for (const parameter of lists.flat()) byName.set(parameter.name, [...(byName.get(parameter.name) ?? []), parameter]);
  return [...byName.values()].map((same) => ({
    ...same[0],
    value: lowerMedian(same.map(({ value }) => value)),
    min: Math.min(...same.map(({ min = -Infinity }) => min)),
  }));
}

/** Starting values are found for every parameter that the model's constraints give none. */
export function fitPeakModel(sets: readonly PeakData[], model: PeakModel): PeakModelFit {
  const peaks = model.peaks.map((peak, n) => ({ ...peak, number: n + 1 }));
  const names = [
    ...backgroundNames(model),
    ...peaks.flatMap((peak) => peakNames(peak).map((name) => name + peak.number)),
  ];
  checkModel(model, names);
  if (sets.length === 0) throw new InputError("there are no data to fit");
  for (const set of sets) checkData(set, model);

  const allX = sets.flatMap(({ x }) => x).sort((a, b) => a - b);
  const data = sets.map((set) => withScales(set, (allX[0] + allX[allX.length - 1]) / 2));
  const isShared = (name: string): boolean =>
    sets.length === 1 || (model.shared ?? []).some((shared) => shared === name || shared === withoutNumber(name));
  const namesInFit = data.map((_, i) => names.map((name) => (isShared(name) ? name : `${name}[${i + 1}]`)));
  const parameters = mergeShared(
    data.map((set, i) =>
      parametersOf(model, peaks, set, findPeaks(model, peaks, set)).map((own, j) => ({
        ...own,
        name: namesInFit[i][j],
      })),
    ),
  );
  const result = fit(
    parameters,
    data.map((set, i) => fitDataOf(model, peaks, set, namesInFit[i])),
  );

  const indices = namesInFit.map((own) => own.map((name) => parameters.findIndex((known) => known.name === name)));
  const describe = (judged: Fit): PeakModelFit => ({
    fit: judged,
    sets: data.map((set, i) => fittedPeaks(judged, model, set, names, indices[i])),
  });
  const described = describe(result);
  const reasons = peaks.flatMap(({ number }, n) => {
    const why = data.map((set, i) => whyUnseen(model, n, described.sets[i], set));
    if (isShared(`centre${number}`)) return why.every(Boolean) ? [`peak ${number} ${why[0]}`] : [];
    return why.flatMap((reason, i) => (reason ? [`peak ${number} of data set ${i + 1} ${reason}`] : []));
  });
  if (reasons.length === 0) return described;
  return describe(withObjection(result, { status: "undetermined", reason: reasons.join(", and ") }));
}
