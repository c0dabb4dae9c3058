/** Curves with their error bars, fits, residuals and predicted spurions. */
import type { Vec2 } from "../../physics/vector.ts";
import { significant } from "../../text/format.ts";
import type { AnalysedCurve, Analysis } from "../../triple-axis/analysis/analysis.ts";
import { describeGoodness, formatEstimate } from "../../triple-axis/analysis/report.ts";
import { estimatesOf, fittedPoints } from "../../triple-axis/analysis/tables.ts";
import type { Axis, Figure, Mark, Marker, Panel } from "../figure.ts";
import { axisLabel, captionsOf, intensityLabel } from "./captions.ts";
import type { ScansDisplay } from "./options.ts";

export const MARKERS: readonly Marker[] = ["circle", "square", "diamond", "triangle", "triangle-down"];
const SPURION_COLOUR = "#e69f00";
/** The palette has this many colours. More curves get a panel each. */
const MAX_OVERLAID = 8;

/** Stretches that overlap become one band, so that all are equally dark. */
function spurionBands(curves: readonly AnalysedCurve[]): Mark[] {
  const bands: [number, number][] = [];
  for (const { from, to } of curves.flatMap(({ spurions }) => spurions).sort((a, b) => a.from - b.from)) {
    const last = bands.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else bands.push([from, to]);
  }
  return bands.map(([at, to], i) => ({
    kind: "rule",
    axis: "x",
    at,
    to,
    colour: SPURION_COLOUR,
    opacity: 0.2,
    legend: i === 0 ? "Predicted spurion" : undefined,
  }));
}

const spurionCentres = (curves: readonly AnalysedCurve[]): Mark[] =>
  curves.flatMap(({ spurions }) =>
    spurions.map(({ x }): Mark => ({ kind: "rule", axis: "x", at: x, colour: SPURION_COLOUR, dash: "dotted" })),
  );

/** A fit that did not converge is dotted. A curve that is alone also shows its background and its separate peaks. */
function fitMarks({ fit }: AnalysedCurve, colour: number, isAlone: boolean): Mark[] {
  if (!fit) return [];
  const { x, total, background, parts } = fit.line;
  const dash = fit.whole.status === "converged" ? "solid" : "dotted";
  if (!isAlone) return [{ kind: "line", x, y: total, colour, dash }];
  const onBackground = (parts.length > 1 ? parts : []).map((part) => part.map((value, i) => value + background[i]));
  return [
    ...[background, ...onBackground].map((y): Mark => ({ kind: "line", x, y, colour: 7, dash: "dashed", width: 0.7 })),
    { kind: "line", x, y: total, colour: 1, dash },
  ];
}

function pointMarks(curve: AnalysedCurve, colour: number, legend: string | undefined): Mark[] {
  return [false, true].flatMap((hollow): Mark[] => {
    const points = curve.points.filter((_, i) => (curve.fit !== undefined && curve.isExcluded[i]) === hollow);
    if (points.length === 0) return [];
    return [
      {
        kind: "points",
        x: points.map(({ x }) => x),
        y: points.map(({ intensity }) => intensity),
        error: points.map(({ error }) => error),
        tips: points.map(({ x, counts }) => `${curve.label}: ${counts} counts at ${significant(x, 5)}`),
        marker: MARKERS[colour % MARKERS.length],
        colour,
        hollow,
        legend: hollow ? undefined : legend,
      },
    ];
  });
}

function dataPanel(curves: readonly AnalysedCurve[], x: Axis, { intensityRange, log }: ScansDisplay): Panel {
  const isAlone = curves.length === 1;
  return {
    x,
    y: { label: intensityLabel(curves[0]), range: intensityRange, log },
    marks: [
      ...spurionBands(curves),
      ...spurionCentres(curves),
      ...curves.flatMap((curve, i) => fitMarks(curve, i, isAlone)),
      ...curves.flatMap((curve, i) => pointMarks(curve, i, isAlone ? undefined : curve.label)),
    ],
  };
}

function residualPanel(curves: readonly AnalysedCurve[], x: Axis): Panel {
  const residuals = curves.map((curve) => fittedPoints(curve).map((point) => point?.residual ?? NaN));
  const reach = residuals.flat().reduce((most, value) => Math.max(most, Math.abs(value) || 0), 2.5) * 1.2;
  const marks = curves.map(({ points }, i): Mark => ({
    kind: "points",
    x: points.map((point) => point.x),
    y: residuals[i],
    marker: MARKERS[i % MARKERS.length],
    colour: i,
    size: 1.8,
  }));
  return {
    x,
    y: { label: "Residual (σ)", range: [-reach, reach] },
    marks: [{ kind: "rule", axis: "y", at: 0, colour: 7, width: 0.7 }, ...marks],
    relativeHeight: 0.38,
  };
}

/** One range for all panels, so that residuals stand under their points. */
function rangeOf(curves: readonly AnalysedCurve[]): Vec2 | undefined {
  const low = Math.min(...curves.map(({ points }) => points[0].x));
  const high = Math.max(...curves.map(({ points }) => points[points.length - 1].x));
  const margin = 0.03 * (high - low);
  return margin > 0 ? [low - margin, high + margin] : undefined;
}

function describeFits({ curves }: Analysis): string[] {
  const hollow = curves.some(({ fit, isExcluded }) => fit && isExcluded.includes(true));
  const notes = hollow ? ["Open symbols are left out of the fit."] : [];
  const { fit } = curves[0];
  if (!fit || curves.length > 1) return notes;
  const values = Object.entries(estimatesOf(fit)).map(([name, estimate]) => `${name} = ${formatEstimate(estimate)}`);
  return [`${[...values, describeGoodness(fit)].join("; ")}.`, ...notes];
}

/** Up to eight curves share a panel, with their residuals under it. More have a panel each, without residuals. */
export function curvesFigure(analysis: Analysis, display: ScansDisplay = {}): Figure {
  const { curves } = analysis;
  const x = { label: axisLabel(curves[0].axis, curves), range: display.xRange ?? rangeOf(curves) };
  const captions = captionsOf(analysis, display, describeFits(analysis));
  const hasResiduals = (display.residuals ?? true) && curves.some(({ fit }) => fit);
  if (curves.length > MAX_OVERLAID) {
    const panels = curves.map((curve) => ({ ...dataPanel([curve], x, display), title: curve.label }));
    return { ...captions, panels, panelSize: [280, 240] };
  }
  const panels = hasResiduals
    ? [dataPanel(curves, { ...x, label: "" }, display), residualPanel(curves, x)]
    : [dataPanel(curves, x, display)];
  return { ...captions, panels, columns: 1, panelSize: [420, 290] };
}
