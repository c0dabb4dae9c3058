/**
 * Pools readings into bins, for any instrument. A reading is one pixel at one step of a scan. Its Q is worked out on
 * the way and never stored, so a hundred scans take no more memory than their counts.
 */
import { wavenumberFromEnergy } from "../physics/conversions.ts";
import type { Vec2 } from "../physics/vector.ts";
import type { Tolerances } from "./merge.ts";
import type { CalibratedScan, MultiScan, ScanStep, Setting } from "./scan.ts";
import type { Signal } from "./slice.ts";

/** Says which bin a reading belongs to. Q is in the plane's frame, in Å⁻¹, and the energy transfer is in meV. */
export interface Binning {
  readonly count: number;
  /** Readings outside these ranges of E and of the length of Q are passed over at no cost. Their ends are inside. */
  readonly energyRange?: Vec2;
  readonly qRange?: Vec2;
  /** Returns a bin from 0 to `count` − 1, or −1 for none. */
  readonly binOf: (qx: number, qy: number, e: number) => number;
}

/** Whether a reading is left out. It is asked only about those that fall in a bin, and gets Q as it was measured. */
export type ReadingTest = (step: ScanStep, pixel: number, qx: number, qy: number, e: number) => boolean;
export type Mask = (scan: MultiScan) => ReadingTest;

/** A rotation or reflection of the plane, row by row. */
export type PlaneOperation = readonly [xx: number, xy: number, yx: number, yy: number];
export const UNFOLDED: readonly PlaneOperation[] = [[1, 0, 0, 1]];

/** The readings of a data set, with all that is done to them on their way into bins. */
export interface PixelSource {
  readonly scans: readonly CalibratedScan[];
  /** For each scan, the user's offsets, which its angles already include. */
  readonly offsets: readonly Setting[];
  readonly masks: readonly Mask[];
  /** Finds the readings that may be false peaks, if those are sought. */
  readonly suspects?: { readonly find: Mask; readonly areMasked: boolean };
  /** A reading goes into the bin of each of these images of its Q, but only once into any bin. */
  readonly images: readonly PlaneOperation[];
  /** It is pooled into the same bins, and subtracted bin by bin. */
  readonly background?: { readonly source: PixelSource; readonly scale: number };
  readonly tolerances: Tolerances;
}

/** Sums over the readings of each bin, with counts N and monitor M. */
export interface Pooled {
  /** Their number. */
  readonly readings: Float64Array;
  /** Σ N. */
  readonly counts: Float64Array;
  /** Σ gain·N, and its variance Σ gain²·N. */
  readonly corrected: Float64Array;
  readonly variance: Float64Array;
  /** Σ weight·M. */
  readonly normalisation: Float64Array;
  /** Σ gain·weight·M, from which the worth of one count follows. */
  readonly gain: Float64Array;
  /** Divided by `readings`, these give the mean position. */
  readonly qx: Float64Array;
  readonly qy: Float64Array;
  readonly e: Float64Array;
  /** If spurions are sought, the number of suspect readings that fell in the bin, even if they were then masked. */
  readonly suspects?: Float64Array;
  /** The mean number of bins that a reading went into. Only folding makes it exceed 1. */
  readonly copies: number;
  readonly background?: { readonly pooled: Pooled; readonly scale: number };
}

/** The live pixels that can reach a bin at one A4, each with its Q at A3 = 0 and its energy transfer. */
interface Fan {
  readonly a4: number;
  readonly length: number;
  readonly pixel: Int32Array;
  readonly qx: Float64Array;
  readonly qy: Float64Array;
  readonly e: Float64Array;
}

const RADIANS = Math.PI / 180;
/** A value that is at the end of a range on paper must not leave it by rounding. */
const ROUNDING = 1e-9;

export const isWithin = (value: number, range?: Vec2): boolean =>
  !range || (value >= range[0] - ROUNDING && value <= range[1] + ROUNDING);

/** At A3 = 0, ki lies along x, so Q = (ki − kf cos a4, −kf sin a4). */
function fanAt({ scan, gains }: CalibratedScan, a4: number, { energyRange, qRange }: Binning): Fan {
  const { angle, finalEnergy } = scan.pixels;
  const ki = wavenumberFromEnergy(scan.ei);
  const pixel = new Int32Array(gains.length);
  const [qx, qy, e] = Array.from({ length: 3 }, () => new Float64Array(gains.length));
  let length = 0;
  for (let i = 0; i < gains.length; i++) {
    e[length] = scan.ei - finalEnergy[i];
    if (!(gains[i] > 0 && isWithin(e[length], energyRange))) continue;
    const kf = wavenumberFromEnergy(finalEnergy[i]);
    qx[length] = ki - kf * Math.cos(RADIANS * (a4 + angle[i]));
    qy[length] = -kf * Math.sin(RADIANS * (a4 + angle[i]));
    if (isWithin(Math.sqrt(qx[length] ** 2 + qy[length] ** 2), qRange)) pixel[length++] = i;
  }
  return { a4, length, pixel, qx, qy, e };
}

/** Numbers the readings that reach a bin, so that a bin can tell whether it has the present one already. */
interface Ledger {
  readonly lastReading: Int32Array;
  reading: number;
  /** The readings that were added to any bin, and the additions. */
  used: number;
  entries: number;
}

/** What stays the same through the steps of one scan. */
interface Pass extends Pick<CalibratedScan, "gains" | "weights"> {
  readonly sums: Omit<Pooled, "copies">;
  readonly binning: Binning;
  readonly tests: readonly ReadingTest[];
  /** The images' matrices, end to end. */
  readonly images: Float64Array;
  readonly isSuspect?: ReadingTest;
  readonly masksSuspects: boolean;
  readonly ledger: Ledger;
}

function isMasked(tests: Pass["tests"], step: ScanStep, pixel: number, qx: number, qy: number, e: number): boolean {
  for (let i = 0; i < tests.length; i++) if (tests[i](step, pixel, qx, qy, e)) return true;
  return false;
}

/** Turning the sample by A3 turns every Q by −A3. This is the hot loop, so it allocates nothing. */
function addStep(pass: Pass, fan: Fan, step: ScanStep): void {
  const { sums, binning, tests, images, isSuspect, masksSuspects, ledger, gains, weights } = pass;
  const { lastReading } = ledger;
  const cos = Math.cos(RADIANS * step.a3);
  const sin = Math.sin(RADIANS * step.a3);
  const { binOf } = binning;
  const { counts, monitor } = step;
  for (let i = 0; i < fan.length; i++) {
    const measuredX = fan.qx[i] * cos + fan.qy[i] * sin;
    const measuredY = fan.qy[i] * cos - fan.qx[i] * sin;
    const e = fan.e[i];
    let isFirst = true;
    let suspect = false;
    for (let at = 0; at < images.length; at += 4) {
      const qx = images[at] * measuredX + images[at + 1] * measuredY;
      const qy = images[at + 2] * measuredX + images[at + 3] * measuredY;
      const bin = binOf(qx, qy, e);
      if (bin < 0 || (!isFirst && lastReading[bin] === ledger.reading)) continue;
      const pixel = fan.pixel[i];
      const count = counts[pixel];
      if (isFirst) {
        if (count < 0 || isMasked(tests, step, pixel, measuredX, measuredY, e)) break;
        isFirst = false;
        suspect = isSuspect !== undefined && isSuspect(step, pixel, measuredX, measuredY, e);
        ledger.reading++;
        if (!(suspect && masksSuspects)) ledger.used++;
      }
      if (images.length > 4) lastReading[bin] = ledger.reading;
      if (suspect && sums.suspects) sums.suspects[bin]++;
      if (suspect && masksSuspects) continue;
      ledger.entries++;
      const gain = gains[pixel];
      const normalisation = weights[pixel] * monitor;
      sums.readings[bin]++;
      // Most of CAMEA's readings are empty.
      if (count > 0) {
        sums.counts[bin] += count;
        sums.corrected[bin] += gain * count;
        sums.variance[bin] += gain * gain * count;
      }
      sums.normalisation[bin] += normalisation;
      sums.gain[bin] += gain * normalisation;
      sums.qx[bin] += qx;
      sums.qy[bin] += qy;
      sums.e[bin] += e;
    }
  }
}

/** Adds every live, unmasked reading to its bin. None is merged with another or shared between neighbouring bins. */
export function pool({ scans, masks, suspects, images, background }: PixelSource, binning: Binning): Pooled {
  const column = (): Float64Array => new Float64Array(binning.count);
  const sums: Pass["sums"] = {
    readings: column(),
    counts: column(),
    corrected: column(),
    variance: column(),
    normalisation: column(),
    gain: column(),
    qx: column(),
    qy: column(),
    e: column(),
    suspects: suspects && column(),
    background: background && { pooled: pool(background.source, binning), scale: background.scale },
  };
  const matrices = Float64Array.from(images.flat());
  const lastReading = new Int32Array(images.length > 1 ? binning.count : 0);
  const ledger: Ledger = { lastReading, reading: 0, used: 0, entries: 0 };
  for (const calibrated of scans) {
    const { scan, gains, weights } = calibrated;
    const pass: Pass = {
      sums,
      binning,
      tests: masks.map((mask) => mask(scan)),
      images: matrices,
      isSuspect: suspects?.find(scan),
      masksSuspects: suspects?.areMasked ?? false,
      ledger,
      gains,
      weights,
    };
    let fan: Fan | undefined;
    for (const step of scan.steps) {
      if (fan?.a4 !== step.a4) fan = fanAt(calibrated, step.a4, binning);
      addStep(pass, fan, step);
    }
  }
  return { ...sums, copies: ledger.used > 0 ? ledger.entries / ledger.used : 1 };
}

/**
 * What a bin measured: I = Σ gain·N / Σ weight·M, less any background. Its `monitor` is that denominator. A bin without
 * counts has the error of one count. One without readings, of the data or of their background, gives undefined.
 */
export function pooledSignal(pooled: Pooled, bin: number): Signal | undefined {
  const { background } = pooled;
  const under = background && pooledSignal(background.pooled, bin);
  if (pooled.readings[bin] === 0 || (background && !under)) return undefined;
  const monitor = pooled.normalisation[bin];
  const perCount = pooled.gain[bin] / monitor ** 2;
  const error = Math.sqrt(pooled.variance[bin]) / monitor || perCount;
  const scale = background?.scale ?? 0;
  return {
    counts: pooled.counts[bin],
    corrected: pooled.corrected[bin],
    monitor,
    intensity: pooled.corrected[bin] / monitor - scale * (under?.intensity ?? 0),
    error: under ? Math.hypot(error, scale * under.error) : error,
    perCount,
  };
}
