/** A resolution as JSON and as a table to read. */
import { alignColumns, exponential, significant } from "../../text/format.ts";
import {
  RESOLUTION_AXES,
  type FullResolution,
  type Matrix4,
  type ResolutionAxis,
  type ResolutionMethod,
  type ResolutionStrength,
  type ResolutionVector,
} from "./ellipsoid.ts";
import { RESOLUTION_METHODS, type ResolutionPoint } from "./methods.ts";

export interface ResolutionSummary extends ResolutionStrength {
  readonly method: ResolutionMethod;
  /** Full widths at half maximum of cuts through the ellipsoid, and of its projections. */
  readonly bragg: Record<ResolutionAxis, number>;
  readonly projected: Record<ResolutionAxis, number>;
  readonly tilt: number;
  readonly matrix: Matrix4;
  readonly covariance: Matrix4;
}

function byAxis([qParallel, qPerpendicular, qVertical, energy]: ResolutionVector): Record<ResolutionAxis, number> {
  return { qParallel, qPerpendicular, qVertical, energy };
}

export function resolutionSummary(resolution: FullResolution): ResolutionSummary {
  const { method, braggWidths, projectedWidths, tilt, r0, r0PerMonitor, matrix, fullCovariance } = resolution;
  return {
    method,
    bragg: byAxis(braggWidths),
    projected: byAxis(projectedWidths),
    tilt,
    r0,
    r0PerMonitor,
    matrix,
    covariance: fullCovariance,
  };
}

export const AXIS_LABELS: Readonly<Record<ResolutionAxis, string>> = {
  qParallel: "Along Q (Å⁻¹)",
  qPerpendicular: "Across Q (Å⁻¹)",
  qVertical: "Vertical (Å⁻¹)",
  energy: "Energy (meV)",
};

export function formatResolution(resolution: FullResolution, { ei, ef, q }: ResolutionPoint): string {
  const { method, braggWidths, projectedWidths, tilt, r0, r0PerMonitor } = resolution;
  const widths = RESOLUTION_AXES.map((axis, i) => [
    AXIS_LABELS[axis],
    braggWidths[i].toPrecision(4),
    projectedWidths[i].toPrecision(4),
  ]);
  return [
    `${RESOLUTION_METHODS[method]} resolution at Q = ${significant(q)} Å⁻¹, Ei = ${significant(ei)} meV, Ef = ${significant(ef)} meV`,
    "",
    alignColumns([["FWHM", "Bragg", "Projected"], ...widths], [1, 2]),
    "",
    "A Bragg width is that of a scan through a Bragg peak. The projected energy width is that of vanadium.",
    `The tilt, or correlation of energy with Q across, is ${tilt.toFixed(3)}.`,
    `R0 is ${exponential(r0, 3)} meV²·sr² per time, and ${exponential(r0PerMonitor, 3)} meV·sr/Å per monitor.`,
  ].join("\n");
}
