/**
 * Starting values for peaks. They are added one at a time. For each of a few widths, a trial peak is moved along the
 * data to where it explains most of what is left; each such start is fitted, and the best fit is kept.
 */
import { minimise } from "./least-squares.ts";
import { intensitiesOf } from "./likelihood.ts";
import { backgroundNames, hasBoseFactor, peakIntensity, splitValues } from "./peak-model.ts";
import type { PeakKind, PeakModel, PeakValues } from "./peak-model.ts";
import { constraintOn, fitDataOf, parametersOf, type NumberedPeak, type ScaledData } from "./peak-parameters.ts";

type Found = PeakValues & { readonly misfit: number };

const MAX_TRIAL_CENTRES = 200;
const TRIAL_WIDTHS = 3;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Takes out of a vector its parts along some orthonormal ones. */
function orthogonalTo(basis: readonly number[][], vector: readonly number[]): number[] {
  const rest = [...vector];
  for (const unit of basis) {
    const along = dot(unit, rest);
    unit.forEach((value, i) => (rest[i] -= along * value));
  }
  return rest;
}

function orthonormal(vectors: readonly number[][]): number[][] {
  const basis: number[][] = [];
  for (const vector of vectors) {
    const rest = orthogonalTo(basis, vector);
    const length = Math.sqrt(dot(rest, rest));
    if (length > 1e-9 * Math.sqrt(dot(vector, vector))) basis.push(rest.map((value) => value / length));
  }
  return basis;
}

/** The values of a peak of unit area. A Voigt profile gets equal widths, which together give `fwhm`. */
const unitPeak = ({ shape }: PeakKind, centre: number, fwhm: number): number[] =>
  shape === "voigt" ? [1, centre, 0.61 * fwhm, 0.61 * fwhm] : [1, centre, fwhm];

function trialCentres(model: PeakModel, peak: NumberedPeak, { x }: ScaledData): number[] {
  const { value, min = -Infinity, max = Infinity } = constraintOn(model, "centre", peak.number);
  if (value !== undefined) return [value];
  const stride = Math.ceil(x.length / MAX_TRIAL_CENTRES);
  const centres = x.filter((_, i) => i % stride === 0).map((at) => (hasBoseFactor(peak) ? Math.abs(at) : at));
  return [...new Set(centres.map((centre) => Math.min(max, Math.max(min, centre))))];
}

/** Widths in even ratios, from one and a half points to a third of the range. */
function trialWidths(model: PeakModel, peak: NumberedPeak, { low, high, spacing }: ScaledData): number[] {
  const { value } = constraintOn(model, "fwhm", peak.number);
  if (value !== undefined) return [value];
  const ratio = Math.max(1, (high - low) / 3 / (1.5 * spacing));
  const count = Math.max(TRIAL_WIDTHS, Math.ceil(Math.log(ratio) / Math.log(3)) + 1);
  return Array.from({ length: count }, (_, i) => 1.5 * spacing * ratio ** (i / (count - 1)));
}

/** Starts for the last of `peaks`. Each is the best by linear least squares, with the background and all areas free. */
function startsFor(model: PeakModel, peaks: readonly NumberedPeak[], data: ScaledData, found: PeakValues): number[][] {
  const { values, errors } = intensitiesOf(data.observed);
  const weighted = (intensity: (x: number) => number): number[] => data.x.map((x, i) => intensity(x) / errors[i]);
  const column = (kind: PeakKind, own: readonly number[]): number[] =>
    weighted((x) => peakIntensity(kind, own, x, data.temperature));
  const basis = orthonormal([
    ...found.background.map((_, power) => weighted((x) => (x - data.origin) ** power)),
    ...found.peaks.map((own, n) => column(peaks[n], own)),
  ]);
  const observed = values.map((value, i) => value / errors[i]);
  const peak = peaks[peaks.length - 1];
  const centres = trialCentres(model, peak, data);
  return trialWidths(model, peak, data).map((fwhm) => {
    let best = { significance: -Infinity, area: data.height * fwhm, centre: centres[0] };
    for (const centre of centres) {
      const shape = orthogonalTo(basis, column(peak, unitPeak(peak, centre, fwhm)));
      const length = Math.sqrt(dot(shape, shape));
      const significance = dot(shape, observed) / length;
      if (length > 1e-100 && significance > best.significance)
        best = { significance, area: Math.max(significance, 1) / length, centre };
    }
    return [best.area, ...unitPeak(peak, best.centre, fwhm).slice(1)];
  });
}

function refine(model: PeakModel, peaks: readonly NumberedPeak[], data: ScaledData, start: PeakValues): Found {
  // The search looks for peaks, and a free area could settle on a dip beside another peak.
  const parameters = parametersOf(model, peaks, data, start).map((parameter) => {
    const isFreeArea = parameter.name.startsWith("area") && parameter.min === undefined && parameter.value > 0;
    return isFreeArea ? { ...parameter, min: 0 } : parameter;
  });
  const names = parameters.map(({ name }) => name);
  const { values, misfit } = minimise(parameters, [fitDataOf(model, peaks, data, names)]);
  return { ...splitValues(peaks, start.background.length, values), misfit };
}

const bestOf = <Result extends Found>(results: readonly Result[]): Result =>
  results.reduce((best, result) => (result.misfit < best.misfit || Number.isNaN(best.misfit) ? result : best));

/** Adds the peaks in this order, and gives their values in the order of their numbers. */
function addInTurn(model: PeakModel, order: readonly NumberedPeak[], data: ScaledData): Found {
  const sorted = [...intensitiesOf(data.observed).values].sort((a, b) => a - b);
  const level = sorted[sorted.length >> 2] || sorted.reduce((sum, value) => sum + value, 0) / sorted.length / 10;
  const background = backgroundNames(model).map((_, power) => (power === 0 ? level : 0));
  let found: Found = { background, peaks: [], misfit: Infinity };
  for (let count = 1; count <= order.length; count++) {
    const peaks = order.slice(0, count);
    const before = found;
    const starts = startsFor(model, peaks, data, before);
    found = bestOf(starts.map((start) => refine(model, peaks, data, { ...before, peaks: [...before.peaks, start] })));
  }
  const peaks = model.peaks.map((_, n) => found.peaks[order.findIndex(({ number }) => number === n + 1)]);
  return { ...found, peaks };
}

export function findPeaks(model: PeakModel, peaks: readonly NumberedPeak[], data: ScaledData): PeakValues {
  const kindOf = (peak: PeakKind): string => `${peak.shape} ${hasBoseFactor(peak)}`;
  const isPlaced = ({ number }: NumberedPeak): boolean =>
    Object.values(constraintOn(model, "centre", number)).some((entry) => typeof entry === "number");
  const placed = peaks.filter(isPlaced);
  const loose = peaks.filter((peak) => !isPlaced(peak));
  const alike = (peak: PeakKind): NumberedPeak[] => loose.filter((other) => kindOf(other) === kindOf(peak));

  // Loose peaks of one kind get their numbers only afterwards, so what is asked of them by number must wait.
  const waiting = loose.filter((peak) => alike(peak).length > 1).map(({ number }) => String(number));
  const known = Object.entries(model.constraints ?? {}).filter(([name]) => !waiting.includes(name.replace(/\D/g, "")));
  const searched = { ...model, constraints: Object.fromEntries(known) };

  // The first peak to be added takes the strongest feature, so each kind gets its turn at being first.
  const firsts = loose.filter((peak) => alike(peak)[0] === peak);
  const orders = firsts.map((first) => [...placed, first, ...loose.filter((peak) => peak !== first)]);
  const found = bestOf((orders.length > 0 ? orders : [placed]).map((order) => addInTurn(searched, order, data)));
  const numbered = peaks.map((peak) => {
    if (isPlaced(peak)) return found.peaks[peak.number - 1];
    const byCentre = alike(peak).map(({ number }) => found.peaks[number - 1]);
    return byCentre.sort((a, b) => a[1] - b[1])[alike(peak).indexOf(peak)];
  });
  return { background: found.background, peaks: numbered };
}
