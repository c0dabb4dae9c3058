/** A resolution as JSON and as a table to read. */
import type { Vec3 } from "../../physics/vector.ts";
import { alignColumns, exponential, significant } from "../../text/format.ts";
import {
  RESOLUTION_AXES,
  type FullResolution,
  type Matrix4,
  type ResolutionAxis,
  type ResolutionStrength,
  type ResolutionVector,
} from "./ellipsoid.ts";
import { focusingOf, peakWidths, type Slope } from "./focusing.ts";
import type { ResolutionStudy } from "./job.ts";
import { METHOD_NAMES } from "./methods.ts";
import type { CrystalPoint } from "./point.ts";

export interface ResolutionSummary extends ResolutionStrength {
  readonly method: FullResolution["method"];
  /** Full widths at half maximum of cuts through the ellipsoid, and of its projections. */
  readonly bragg: Record<ResolutionAxis, number>;
  readonly projected: Record<ResolutionAxis, number>;
  readonly tilt: number;
  readonly matrix: Matrix4;
  readonly covariance: Matrix4;
  readonly errors?: FullResolution["errors"];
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
    ...(resolution.errors && { errors: resolution.errors }),
  };
}

export const AXIS_LABELS: Readonly<Record<ResolutionAxis, string>> = {
  qParallel: "Along Q (Å⁻¹)",
  qPerpendicular: "Across Q (Å⁻¹)",
  qVertical: "Vertical (Å⁻¹)",
  energy: "Energy (meV)",
};

/** The point and the first method stand at the top, and the other methods in `compared`. */
export function resolutionJson({ point, resolutions, slopes, warnings }: ResolutionStudy): object {
  const [first, ...compared] = resolutions.map((resolution) => ({
    ...resolutionSummary(resolution),
    peaks: slopes.map((slope) => ({ ...slope, ...peakWidths(resolution, slope.gradient) })),
  }));
  return { formatVersion: 1, ...point, ...first, compared, warnings };
}

/** Rounding errors such as 1e-17 are written as 0. */
const formatVector = (vector: Vec3): string =>
  `(${vector.map((value) => significant(Math.abs(value) < 1e-7 ? 0 : value)).join(", ")})`;

/** A direction in reciprocal space, scaled so that its largest index is ±1. */
export function formatDirection([h, k, l]: Vec3): string {
  const largest = Math.max(Math.abs(h), Math.abs(k), Math.abs(l));
  return formatVector([h / largest, k / largest, l / largest]);
}

export function formatPoint({ ei, ef, q, hkl }: CrystalPoint): string {
  const place = hkl ? `(${hkl.join(", ")}), ` : "";
  return `${place}Q = ${significant(q)} Å⁻¹, Ei = ${significant(ei)} meV, Ef = ${significant(ef)} meV`;
}

const FOCUSING_VERDICTS = {
  focused: "This is the focusing side.",
  defocused: "This is the defocusing side.",
  neutral: "Neither side focuses.",
};

/** Says how wide the mode's peak is in a scan at constant Q, and whether the opposite slope would be sharper. */
export function describeFocusing(resolution: FullResolution, { name, energy, gradient }: Slope): string {
  const widths = peakWidths(resolution, gradient);
  const subject = name === undefined ? "The slope" : `The slope of ${name}, at ${significant(energy ?? NaN)} meV,`;
  return (
    `${subject} is ${formatVector(gradient)} meV·Å along Q, across and up. ` +
    `Its peak at constant Q is ${significant(widths.width, 3)} meV wide, ` +
    `against ${significant(widths.oppositeWidth, 3)} meV for the opposite slope. ${FOCUSING_VERDICTS[focusingOf(widths)]}`
  );
}

function formatWidth(resolution: FullResolution, key: "braggWidths" | "projectedWidths", axis: number): string {
  const error = resolution.errors?.[key][axis];
  return resolution[key][axis].toPrecision(4) + (error === undefined ? "" : ` ± ${error.toPrecision(2)}`);
}

function formatOneMethod(resolution: FullResolution): string[] {
  const { tilt, r0, r0PerMonitor } = resolution;
  const widths = RESOLUTION_AXES.map((axis, i) => [
    AXIS_LABELS[axis],
    formatWidth(resolution, "braggWidths", i),
    formatWidth(resolution, "projectedWidths", i),
  ]);
  return [
    alignColumns([["FWHM", "Bragg", "Projected"], ...widths], [1, 2]),
    "",
    `The tilt, or correlation of energy with Q across, is ${tilt.toFixed(3)}.`,
    `R0 is ${exponential(r0, 3)} meV²·sr² per time, and ${exponential(r0PerMonitor, 3)} meV·sr/Å per monitor.`,
  ];
}

function formatComparison({ resolutions, slopes }: ResolutionStudy): string[] {
  const row = (label: string, cell: (resolution: FullResolution) => string): string[] => [
    label,
    ...resolutions.map(cell),
  ];
  const widths = (kind: string, key: "braggWidths" | "projectedWidths"): string[][] =>
    RESOLUTION_AXES.map((axis, i) => row(`${AXIS_LABELS[axis]}, ${kind}`, (own) => formatWidth(own, key, i)));
  const rows = [
    row("FWHM", ({ method }) => METHOD_NAMES[method]),
    ...widths("Bragg", "braggWidths"),
    ...widths("projected", "projectedWidths"),
    ...slopes.map(({ name = "the slope", gradient }) =>
      row(`Peak of ${name} (meV)`, (own) => peakWidths(own, gradient).width.toPrecision(4)),
    ),
    row("Tilt", ({ tilt }) => tilt.toFixed(3)),
    row("R0 per time (meV²·sr²)", ({ r0 }) => exponential(r0, 3)),
    row("R0 per monitor (meV·sr/Å)", ({ r0PerMonitor }) => exponential(r0PerMonitor, 3)),
  ];
  const numberColumns = resolutions.map((_, i) => i + 1);
  return [alignColumns(rows, numberColumns), ""];
}

export function formatResolution(study: ResolutionStudy): string {
  const { point, resolutions, slopes } = study;
  const [first] = resolutions;
  const isAlone = resolutions.length === 1;
  const [, across, up] = point.directions?.map(formatDirection) ?? [];
  return [
    `${isAlone ? `${METHOD_NAMES[first.method]} resolution` : "Resolution"} at ${formatPoint(point)}`,
    "",
    ...(isAlone ? formatOneMethod(first) : formatComparison(study)),
    "A Bragg width is that of a scan through a Bragg peak. The projected energy width is that of vanadium.",
    ...(across ? [`Across Q is towards ${across}, and up is towards ${up}.`] : []),
    ...slopes.map((slope) => describeFocusing(first, slope)),
  ].join("\n");
}
