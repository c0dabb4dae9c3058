/** The resolution's ellipses in Q–Q and Q–E, with the slope of a dispersion drawn through them. */
import { ellipseOf, RESOLUTION_AXES, type ResolutionAxis } from "../../triple-axis/resolution/ellipsoid.ts";
import { focusingOf, peakWidths } from "../../triple-axis/resolution/focusing.ts";
import type { ResolutionStudy } from "../../triple-axis/resolution/job.ts";
import { METHOD_NAMES } from "../../triple-axis/resolution/methods.ts";
import { describeFocusing, formatDirection, formatPoint } from "../../triple-axis/resolution/report.ts";
import type { Axis, Figure, LineMark, Panel } from "../figure.ts";

type Plane = readonly [x: ResolutionAxis, y: ResolutionAxis];

const PLANES: readonly Plane[] = [
  ["qParallel", "qPerpendicular"],
  ["qPerpendicular", "energy"],
  ["qParallel", "energy"],
  ["qVertical", "energy"],
];
const Q_AXIS_NAMES = ["along Q", "across Q", "upwards"];
/** Each axis reaches this many times as far as the widest projection. */
const MARGIN = 1.25;

function reachOf({ resolutions }: ResolutionStudy, axis: ResolutionAxis): number {
  const index = RESOLUTION_AXES.indexOf(axis);
  return (MARGIN * Math.max(...resolutions.map(({ projectedWidths }) => projectedWidths[index]))) / 2;
}

function axisOf(study: ResolutionStudy, axis: ResolutionAxis, reach: number): Axis {
  if (axis === "energy") return { label: "ΔE (meV)", range: [-reach, reach] };
  const index = RESOLUTION_AXES.indexOf(axis);
  const direction = study.point.directions?.[index];
  const towards = direction ? `, to ${formatDirection(direction)}` : "";
  return { label: `ΔQ ${Q_AXIS_NAMES[index]}${towards} (Å⁻¹)`, range: [-reach, reach] };
}

function ellipseMarks({ resolutions }: ResolutionStudy, plane: Plane, hasLegend: boolean): LineMark[] {
  return resolutions.flatMap((resolution, colour) =>
    (["projection", "slice"] as const).map((kind): LineMark => {
      const contour = ellipseOf(resolution, plane, kind);
      return {
        kind: "line",
        x: contour.map(([x]) => x),
        y: contour.map(([, y]) => y),
        colour,
        width: kind === "projection" ? 1.6 : 1.1,
        dash: kind === "projection" ? "solid" : "dashed",
        legend: hasLegend && kind === "projection" ? METHOD_NAMES[resolution.method] : undefined,
      };
    }),
  );
}

/** Each slope passes through the ellipsoid's centre, as at the top of its peak. The opposite slope is dotted. */
function slopeMarks(study: ResolutionStudy, [xAxis, yAxis]: Plane): LineMark[] {
  if (yAxis !== "energy") return [];
  const { slopes, resolutions } = study;
  const x = [-reachOf(study, xAxis), reachOf(study, xAxis)];
  return slopes.flatMap(({ name = "Dispersion", gradient }, i): LineMark[] => {
    const slope = gradient[RESOLUTION_AXES.indexOf(xAxis)];
    // The panel across Q shows even a flat mode. The others leave out a slope that is zero but for rounding.
    if (xAxis !== "qPerpendicular" && Math.abs(slope) <= 1e-6 * Math.hypot(...gradient)) return [];
    const focusing = focusingOf(peakWidths(resolutions[0], gradient));
    const legend = focusing === "neutral" ? name : `${name} (${focusing})`;
    const colour = i === 0 ? undefined : resolutions.length + i - 1;
    const line: LineMark = { kind: "line", x, y: x.map((step) => slope * step), colour, width: 1.2, legend };
    if (slopes.length > 1) return [line];
    return [line, { ...line, y: x.map((step) => -slope * step), dash: "dotted", legend: "Opposite slope" }];
  });
}

export function resolutionFigure(study: ResolutionStudy): Figure {
  const { title, point, resolutions, slopes, warnings } = study;
  const panels = PLANES.map((plane, i): Panel => {
    const reaches = plane.map((axis) => reachOf(study, axis));
    // The scattering plane is drawn square, so that the ellipse keeps its true shape.
    const equalScales = plane[1] !== "energy";
    if (equalScales) reaches.fill(Math.max(...reaches));
    return {
      x: axisOf(study, plane[0], reaches[0]),
      y: axisOf(study, plane[1], reaches[1]),
      equalScales,
      marks: [...ellipseMarks(study, plane, i === 0), ...slopeMarks(study, plane)],
    };
  });
  return {
    title: `Resolution at ${formatPoint(point)}`,
    subtitle: title,
    columns: 2,
    panelSize: [290, 260],
    panels,
    notes: [
      {
        text: "Contours are at half maximum. A projection (solid) sums over the other two axes; a slice (dashed) has them at zero.",
      },
      ...slopes.map((slope) => ({ text: describeFocusing(resolutions[0], slope) })),
      ...warnings.slice(0, 5).map(({ message }) => ({ text: `Warning: ${message}.`, warning: true })),
    ],
  };
}
