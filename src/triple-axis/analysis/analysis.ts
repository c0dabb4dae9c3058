/** What an analysis of scans gives. It is plain data, so a worker can send it. */
import type { Estimate, Fit } from "../../numerics/fit.ts";
import type { FittedPeak } from "../../numerics/peak-fit.ts";
import type { Problem } from "../../text/errors.ts";
import type { Finding } from "../spurions/verdict.ts";
import type { Curve, CurveAxis } from "./curve.ts";

/** A predicted spurion on a curve's x axis. */
export interface SpurionMark {
  /** Where it matches best. */
  readonly x: number;
  /** The stretch that it affects. */
  readonly from: number;
  readonly to: number;
  readonly level: Finding["level"];
  readonly kind: Finding["spurion"]["kind"];
  /** The planner's sentences on how it arises. */
  readonly cause: string;
}

export interface MarkedCurve extends Curve {
  readonly spurions: readonly SpurionMark[];
  /** For each point, whether fits leave it out, as it lies outside the range, in a skipped stretch or on a spurion. */
  readonly isExcluded: readonly boolean[];
}

/** A model sampled finely enough to be drawn. */
export interface FitLine {
  readonly x: readonly number[];
  readonly total: readonly number[];
  readonly background: readonly number[];
  /** Each peak or branch, without the background. */
  readonly parts: readonly (readonly number[])[];
}

/** One curve's part of a fit. */
export interface CurveFit {
  /** The whole fit. Curves that share parameters have the same one. */
  readonly whole: Fit;
  /** The index of this curve in `whole.sets`, whose values are those of the points that are not excluded. */
  readonly set: number;
  readonly parameters: Readonly<Record<string, Estimate & { readonly fixed?: boolean }>>;
  readonly peaks: readonly FittedPeak[];
  readonly line: FitLine;
}

export interface AnalysedCurve extends MarkedCurve {
  /** Tells it from the other curves, in legends and tables. */
  readonly label: string;
  readonly fit?: CurveFit;
  /** Why there is no fit, if one was asked for and this curve of several has too few points for it. */
  readonly whyNoFit?: string;
}

/** The quantity that changes from scan to scan. */
export interface Run {
  readonly axis: CurveAxis;
  /** One for each curve. */
  readonly values: readonly number[];
}

export interface Analysis {
  /** One for each polarisation channel, and for each scan if those are kept apart. */
  readonly curves: readonly AnalysedCurve[];
  /** It is there if the scans are kept apart. The curves are then in its rising order. */
  readonly run?: Run;
  /** Whether one dispersion was fitted to all curves, so that they have the same parameters. */
  readonly isFolded?: boolean;
  /** The corrections that were made, as sentences. */
  readonly notes: readonly string[];
  readonly warnings: readonly Problem[];
}

/** The curve with only the points that fits use. */
export const pointsToFit = (curve: MarkedCurve): Curve => ({
  ...curve,
  points: curve.points.filter((_, i) => !curve.isExcluded[i]),
});
