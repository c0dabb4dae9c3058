/** What a data set covers and how finely, from which bins get sizes that suit it. */
import { lowerMedian } from "../numerics/spacing.ts";
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import type { Vec2 } from "../physics/vector.ts";
import { InputError } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import { groupNear } from "./binning.ts";
import { percentile } from "./colour-limits.ts";
import type { EnergyBins } from "./energy-bins.ts";
import { rangeOf } from "./pixels.ts";
import type { PixelSource } from "./pool.ts";
import { typicalA3Step, type CalibratedScan } from "./scan.ts";

export interface Sampling {
  /** The energy transfers in meV, and the lengths of Q in Å⁻¹, that live pixels reach. */
  readonly energyRange: Vec2;
  readonly qRange: Vec2;
  /** In Å⁻¹: the width of the finest square bins of which few are empty. */
  readonly qStep: number;
  /** The same for bins of |Q| alone, which the steps of A3 do not limit. */
  readonly qStepAcross: number;
  /** The finest bins of energy transfer of which few are empty. They cover all the data. */
  readonly energies: EnergyBins;
}

const RADIANS = Math.PI / 180;
/** Energies in meV and angles in degrees that are this close are one setting, read back twice. */
const SAME_ENERGY = 0.04;
const SAME_ANGLE = 0.15;
/** A square bin must be wider than the spacing of the readings to hold one at any angle to their rows. */
const BIN_PER_SPACING = 1.2;
/** In Å⁻¹ and meV, for data so sparse that they have no spacing. */
const FALLBACK_Q_STEP = 0.05;
const FALLBACK_ENERGY_STEP = 0.5;

/** The first of 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8 and 10, times a power of ten, that is not below the value. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const factor = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((round) => round * power >= 0.99 * value) ?? 10;
  return Number((factor * power).toPrecision(2));
}

/** The ascending distances between neighbouring values, without those under `least`. */
function gapsBetween(values: Iterable<number>, least: number): Float64Array {
  const sorted = Float64Array.from(values).sort();
  return sorted
    .subarray(1)
    .map((value, i) => value - sorted[i])
    .filter((gap) => gap > least)
    .sort();
}

interface Coverage {
  readonly ei: number;
  readonly energyRange: Vec2;
  readonly qRange: Vec2;
  /** In degrees. The step is infinite if there is only one. */
  readonly a3Step: number;
  /** The scattering angle of each live detector, in the first step. */
  readonly angles: readonly number[];
  readonly largestKf: number;
  /** The energy transfers of the detector with the most live pixels. */
  readonly energies: readonly number[];
}

function coverageOf({ scan, gains }: CalibratedScan): Coverage {
  const { angle, finalEnergy, detector } = scan.pixels;
  const ki = wavenumberFromEnergy(scan.ei);
  const tank = rangeOf(scan.steps.map(({ a4 }) => a4));
  const detectors = new Map<number, number[]>();
  const lengths: number[] = [];
  const finalEnergies: number[] = [];
  gains.forEach((gain, pixel) => {
    if (!(gain > 0)) return;
    const pixels = detectors.get(detector[pixel]) ?? [];
    pixels.push(pixel);
    detectors.set(detector[pixel], pixels);
    finalEnergies.push(finalEnergy[pixel]);
    const kf = wavenumberFromEnergy(finalEnergy[pixel]);
    for (const a4 of tank)
      lengths.push(Math.sqrt(ki ** 2 + kf ** 2 - 2 * ki * kf * Math.cos(RADIANS * (a4 + angle[pixel]))));
  });
  const [lowest, highest] = rangeOf(finalEnergies);
  const fullest = [...detectors.values()].reduce((best, pixels) => (pixels.length > best.length ? pixels : best), []);
  return {
    ei: scan.ei,
    energyRange: [scan.ei - highest, scan.ei - lowest],
    qRange: rangeOf(lengths),
    a3Step: typicalA3Step(scan),
    angles: Array.from(detectors.values(), (pixels) => scan.steps[0].a4 + angle[pixels[pixels.length >> 1]]),
    largestKf: wavenumberFromEnergy(highest),
    energies: fullest.map((pixel) => scan.ei - finalEnergy[pixel]),
  };
}

/**
 * Readings lie |Q|·ΔA3 apart along a scan, and kf·Δa4 apart across it. Scans of one Ei fill each other's gaps in a4.
 * The upper quartile of those gaps passes over the few wide ones between the modules of a detector.
 */
function spacingInQ(sameEi: readonly Coverage[]): { along: number; across: number } {
  const gaps = gapsBetween(
    sameEi.flatMap(({ angles }) => angles),
    SAME_ANGLE,
  );
  const across = gaps.length > 0 ? sameEi[0].largestKf * RADIANS * percentile(gaps, 75) : 0;
  const along = Math.min(...sameEi.map(({ a3Step, qRange }) => RADIANS * a3Step * qRange[1]));
  return { along: Number.isFinite(along) ? along : 0, across };
}

/** Bins are centred on the energies of an instrument that has only a few, and otherwise have round edges. */
function energyBinsOf(coverages: readonly Coverage[], [low, high]: Vec2, areFew: boolean): EnergyBins {
  const gaps = areFew
    ? gapsBetween(
        coverages.flatMap(({ energies }) => energies),
        SAME_ENERGY,
      )
    : gapsBetween(coverages[0].energies, 0);
  const step = gaps.length > 0 ? roundUp(percentile(gaps, areFew ? 75 : 90)) : FALLBACK_ENERGY_STEP;
  const from = areFew ? Number(low.toFixed(2)) - step / 2 : step * Math.floor(low / step);
  const to = from + step * (Math.floor((high - from) / step + 1e-6) + 1);
  return { from: Number(from.toFixed(6)), to: Number(to.toFixed(6)), step };
}

const samplings = new WeakMap<PixelSource, Sampling>();

/** It is worked out once for each source. A source without a live pixel is an InputError. */
export function samplingOf(source: PixelSource): Sampling {
  const known = samplings.get(source);
  if (known) return known;
  const coverages = source.scans.map(coverageOf).filter(({ angles }) => angles.length > 0);
  if (coverages.length === 0) throw new InputError("every pixel is dead or masked");
  const energyRange = rangeOf(coverages.flatMap((coverage) => coverage.energyRange));
  const spacings = groupNear(coverages, ({ ei }) => ei, SAME_ENERGY).map(spacingInQ);
  const stepFor = (sizes: number[]): number => {
    const spacing = lowerMedian(sizes);
    return spacing > 0 ? roundUp(BIN_PER_SPACING * spacing) : FALLBACK_Q_STEP;
  };
  const sampling = {
    energyRange,
    qRange: rangeOf(coverages.flatMap(({ qRange }) => qRange)),
    qStep: stepFor(spacings.map(({ along, across }) => Math.max(along, across))),
    qStepAcross: stepFor(spacings.map(({ across }) => across)),
    energies: energyBinsOf(coverages, energyRange, source.scans[0].scan.instrument.finalEnergies !== undefined),
  };
  samplings.set(source, sampling);
  return sampling;
}

/** The error for a view that holds nothing. `what` names the view. */
export function noReadings(source: PixelSource, what: string): InputError {
  const { energyRange, qRange } = samplingOf(source);
  const span = (range: Vec2): string => range.map((end) => significant(end, 3)).join(" to ");
  return new InputError(
    `${what} meets no ${source.background ? "reading with a background" : "reading"}; ` +
      `the scans cover energy transfers from ${span(energyRange)} meV, and |Q| from ${span(qRange)} Å⁻¹`,
  );
}
