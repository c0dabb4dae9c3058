/** Finds the centre of a peak in the scattering plane, by fitting a Gaussian to the readings around it. */
import type { Observed } from "../numerics/fit-problem.ts";
import { fit } from "../numerics/fit.ts";
import type { Vec2, Vec3 } from "../physics/vector.ts";
import { pool, pooledSignal, type Binning, type PixelSource, type Pooled } from "./pool.ts";

/** A peak that the user points at. */
export interface SeenPeak {
  /** Roughly where it appears with the present offsets, and where it belongs, in h, k, l. */
  readonly seen: Vec3;
  readonly expected: Vec3;
  /** The energy transfers that show it, in meV. */
  readonly energyRange: Vec2;
  /** How far around it the readings are fitted, in Å⁻¹; by default 0.15. */
  readonly radius?: number;
}

export const USUAL_PEAK_RADIUS = 0.15;

/** A disc of the plane, in Å⁻¹, through a window of energy transfer. */
export interface Disc {
  readonly centre: Vec2;
  readonly radius: number;
  readonly energyRange: Vec2;
}

export interface PeakCentre {
  /** In the plane's frame, in Å⁻¹. */
  readonly q: Vec2;
  /** Of `q`. It is widened by χ²/ν if that exceeds 1, since a real peak is not quite a Gaussian. */
  readonly covariance: readonly [xx: number, xy: number, yy: number];
  readonly reducedChiSquared: number;
}

/** The number of bins across the disc. */
const SIDE = 24;
/** Fewer bins than this cannot tell the model's seven parameters from noise. */
const LEAST_BINS = 20;
/** In standard deviations of its height. It is high, as the fit may pick the best of many bumps of noise. */
const LEAST_SIGNIFICANCE = 4;

/** Square bins that cover the disc. */
export function discBinning({ centre: [x, y], radius, energyRange }: Disc): Binning {
  const length = Math.hypot(x, y);
  const place = (offset: number): number => Math.floor((SIDE * (offset / radius + 1)) / 2);
  return {
    count: SIDE * SIDE,
    energyRange,
    qRange: [length - radius, length + radius],
    binOf: (qx, qy) => ((qx - x) ** 2 + (qy - y) ** 2 < radius ** 2 ? SIDE * place(qy - y) + place(qx - x) : -1),
  };
}

/** The raw counts of these bins, each with the exposure by which an intensity gives them. */
function countsOf(pooled: Pooled, bins: readonly number[], scale = 1): Extract<Observed, { counts: unknown }> {
  const { counts, normalisation, gain, background } = pooled;
  return {
    counts: bins.map((bin) => counts[bin]),
    exposure: bins.map((bin) => normalisation[bin] ** 2 / gain[bin] / scale),
    background: background && countsOf(background.pooled, bins, background.scale),
  };
}

interface Sample {
  /** The mean place of a bin's readings, from the disc's centre and in units of its radius. */
  readonly x: number;
  readonly y: number;
  readonly intensity: number;
  readonly error: number;
}

/** A first guess from the moments of what stands out from the median by more than its error. */
function guess(samples: readonly Sample[]): { x: number; y: number; width: number; height: number; level: number } {
  const level = samples.map(({ intensity }) => intensity).sort((a, b) => a - b)[samples.length >> 1];
  const excess = samples.map(({ intensity, error }) => Math.max(0, intensity - level - error));
  const total = excess.reduce((sum, value) => sum + value, 0);
  const mean = (valueOf: (sample: Sample) => number): number =>
    samples.reduce((sum, sample, i) => sum + excess[i] * valueOf(sample), 0) / total;
  const x = mean((sample) => sample.x);
  const y = mean((sample) => sample.y);
  const width = Math.sqrt(mean((sample) => (sample.x - x) ** 2 + (sample.y - y) ** 2) / 2);
  return { x, y, width: Math.max(width, 1 / SIDE), height: mean(({ intensity }) => intensity - level), level };
}

/**
 * Fits level + height·exp(−(s² + t²)/2) by the Poisson likelihood, where s = a·dx + b·dy and t = c·dy, so that the
 * peak may be any ellipse. If there is no peak to fit, it gives the reason instead.
 */
export function peakCentre(source: PixelSource, disc: Disc): PeakCentre | string {
  const { centre, radius } = disc;
  const pooled = pool(source, discBinning(disc));
  const samples = Array.from(pooled.readings).flatMap((readings, bin) => {
    const signal = pooledSignal(pooled, bin);
    const x = (pooled.qx[bin] / readings - centre[0]) / radius;
    const y = (pooled.qy[bin] / readings - centre[1]) / radius;
    return signal ? [{ ...signal, bin, x, y }] : [];
  });
  if (samples.length === 0) return "nothing was measured there at these energies";
  if (samples.length < LEAST_BINS) return "too little was measured there; widen the radius or the energies";
  const start = guess(samples);
  if (!(start.height > 0)) return "nothing there stands out from the noise";

  const sharpness = 1 / start.width;
  const parameters = [
    { name: "x", value: start.x, step: 1e-5 },
    { name: "y", value: start.y, step: 1e-5 },
    { name: "a", value: sharpness, step: 1e-5 },
    { name: "b", value: 0, step: 1e-5 },
    { name: "c", value: sharpness, step: 1e-5 },
    { name: "height", value: 1, step: 1e-5 },
    // The level is fitted by its root, which keeps it positive without a bound. Only a difference may be negative.
    { name: "level", value: Math.sqrt(Math.max(start.level / start.height, 0.01)), step: 1e-5 },
  ];
  const model = ([x, y, a, b, c, height, root]: readonly number[]): number[] =>
    samples.map((sample) => {
      const s = a * (sample.x - x) + b * (sample.y - y);
      const t = c * (sample.y - y);
      const level = pooled.background ? root : root ** 2;
      return start.height * (level + height * Math.exp(-(s * s + t * t) / 2));
    });
  const bins = samples.map(({ bin }) => bin);
  const data = [{ parameters: parameters.map(({ name }) => name), model, observed: countsOf(pooled, bins) }];
  let result = fit(parameters, data);
  // Without any count beside the peak the level goes to zero, where it has no error, so it is held there.
  if (!result.covariance) result = fit([...parameters.slice(0, -1), { name: "level", value: 1e-3, fixed: true }], data);

  const { covariance, reducedChiSquared } = result;
  if (!covariance) return "no single peak fits the readings there";
  const [x, y, , , , height] = result.parameters;
  const widening = Math.max(1, reducedChiSquared);
  if (!(height.value > LEAST_SIGNIFICANCE * Math.sqrt(covariance[5][5] * widening)))
    return "no single peak there stands out from the noise";
  if (Math.hypot(x.value, y.value) > 1) return "the intensity rises towards a place beyond the radius";
  const scale = widening * radius ** 2;
  return {
    q: [centre[0] + radius * x.value, centre[1] + radius * y.value],
    covariance: [scale * covariance[0][0], scale * covariance[0][1], scale * covariance[1][1]],
    reducedChiSquared,
  };
}
