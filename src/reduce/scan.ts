/** One scan of any multi-analyser spectrometer, as its reader gives it. */
import type { Cell } from "../crystal/cell.ts";
import type { Vec3 } from "../physics/vector.ts";
import type { SourceFile } from "../text/decode.ts";
import type { InputError, Problem } from "../text/errors.ts";
import type { Corrections, Detector, Instrument, Pixels } from "./pixels.ts";

/** The motors' positions in degrees. */
export interface Setting {
  readonly a3: number;
  readonly a4: number;
}

export interface ScanStep extends Setting {
  readonly monitor: number;
  /** In meV, if the reader gives it for each step. Only a vanadium scan may step it. */
  readonly ei?: number;
  /** By pixel; negative where a count is unknown. Readers of many pixels take the narrower type where it will do. */
  readonly counts: Int32Array | Uint16Array;
}

/** Each part is what the file says, or why that is of no use, which matters only if it is not overridden. */
export interface HeaderCrystal {
  readonly lattice: Cell | InputError;
  readonly u: Vec3 | InputError;
  readonly v: Vec3 | InputError;
  /** The recorded A3 at which u lies along ki, in degrees; by default 0. */
  readonly a3Zero?: number;
  /** The usual y axis of maps, if that is not v. */
  readonly plotY?: Vec3;
}

export interface MultiScan {
  readonly file: string;
  /** The file's name without its folder, normally the scan number. */
  readonly name: string;
  readonly instrument: Instrument;
  readonly pixels: Pixels;
  readonly crystal: HeaderCrystal;
  readonly ei: number;
  /** The last reading, in K. */
  readonly temperature: number;
  /** From the lowest reading to the highest. */
  readonly temperatureSpread: number;
  /** The last reading, in T. */
  readonly field: number;
  readonly steps: readonly ScanStep[];
  /** Where the scan was to start and end. */
  readonly planned: readonly Setting[];
  /** What was left out, repaired or found damaged. */
  readonly problems: readonly Problem[];
}

/** A scan whose angles have their offsets and count A3 from u, with the corrections of its pixels. */
export interface CalibratedScan extends Corrections {
  readonly scan: MultiScan;
  /** Those of the instrument's fixed final energies that are in use. */
  readonly finalEnergies: readonly number[];
}

export interface ReadOptions {
  /** Mends readings that do not add up to CNTS where one repair fits, and leaves out the rest of them. */
  readonly repair?: boolean;
  /** For CAMEA, the number of pixels for each analyser of a tube: 1, 3 or by default 8. */
  readonly binning?: number;
}

/** What a reader is told besides the user's options. */
export interface ReaderOptions extends ReadOptions {
  /** The table of a back end of the MultiFLEXX kind that is not MultiFLEXX. */
  readonly detectors?: readonly Detector[];
  /** Accepts a scan that steps Ei, or nothing at all, as one of vanadium does. */
  readonly anyScan?: boolean;
}

export interface Reader {
  /** Tells by a glance at the content whether the file is for this reader. */
  readonly recognises: (source: SourceFile) => boolean;
  /** Loads what `read` needs, if that is too heavy to load for everyone. */
  readonly prepare?: (source: SourceFile) => Promise<unknown>;
  /**
   * Unsound steps are left out and named in the scan's `problems`. A file with nothing to use is an InputError, as is
   * one that declares more readings (pixels times steps) than there is `room` for.
   */
  readonly read: (source: SourceFile, options: ReaderOptions, room: number) => MultiScan;
}

/** The limits of what any reader accepts: degrees, monitor counts, and the readings of all scans together. */
export const MAX_ANGLE = 720;
export const MAX_MONITOR = 1e15;
export const MAX_READINGS = 250e6;

/** In meV: a scan whose Ei wanders by more is an energy scan. */
export const EI_STEADINESS = 0.05;

/** The median step, which lost points do not change; infinite for a single point. */
export function typicalA3Step({ steps }: MultiScan): number {
  const sizes = steps.slice(1).map((step, i) => Math.abs(step.a3 - steps[i].a3));
  return sizes.sort((a, b) => a - b)[sizes.length >> 1] || Infinity;
}

/** It names no file, so that it is shown once for all scans. */
export const untriedLayout = (instrument: string): Problem => ({
  message: `the later NICOS layout of ${instrument} is read as MJOLNIR describes it, and has never been tried on a real file; check a known peak`,
});

export const scanName = (path: string): string => path.replace(/^.*[\\/]/, "");
