/** From data files and the options' values to curves and their fits. */
import type { PeakModelFit } from "../../numerics/peak-fit.ts";
import { distinctProblems, type Problem } from "../../text/errors.ts";
import { combineCurves } from "./combine.ts";
import type { Curve } from "./curve.ts";
import { fitCurves } from "./fit-curves.ts";
import type { ScansValues } from "./options.ts";
import { curvesOf, type CurveOptions } from "./scan-curves.ts";
import type { ScanData } from "./scan-data.ts";

export interface Analysis {
  /** One for each polarisation channel. */
  readonly curves: readonly Curve[];
  /** One for each curve, if a fit was asked for. */
  readonly fits?: readonly PeakModelFit[];
  readonly warnings: readonly Problem[];
}

export function curveOptionsOf({ x, monitor, time }: ScansValues): CurveOptions {
  if (time !== undefined) return { x, per: "time", to: time };
  return monitor === undefined ? { x } : { x, per: "monitor", to: monitor };
}

/** Combines the scans, and fits each channel. */
export function analyseScans(data: readonly ScanData[], values: ScansValues): Analysis {
  const separate = data.flatMap((scan) => curvesOf(scan, curveOptionsOf(values)));
  const curves = combineCurves(separate, values);
  const shape = values.fit;
  return {
    curves,
    fits: shape && curves.map((curve) => fitCurves([curve], { peaks: [{ shape }] })),
    warnings: distinctProblems(curves.flatMap(({ warnings }) => warnings)),
  };
}
