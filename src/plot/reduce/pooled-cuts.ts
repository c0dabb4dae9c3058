/** A pooled cut with its fit, beside a map that shows where it lies. */
import { describeHkl, inPlane } from "../../reduce/axes.ts";
import { describeLine } from "../../reduce/cut.ts";
import type { EnergyMaps } from "../../reduce/energy-maps.ts";
import { positionsOf, type CutFit } from "../../reduce/fit-pooled.ts";
import { intensityLabel } from "../../reduce/intensity-unit.ts";
import type { PooledCut } from "../../reduce/pooled-cuts.ts";
import { describeViewBins } from "../../reduce/pooled-tables.ts";
import { formatEstimate } from "../../triple-axis/analysis/report.ts";
import type { Figure, Mark, Note, Panel } from "../figure.ts";
import { axisAlong, CUT_COLOUR, lineMarks } from "./cuts.ts";
import { describeWindow, markedMap, suspectNotes } from "./energy-maps.ts";
import { onMap } from "./map-frame.ts";
import { ENERGY_LABEL, SUSPECT_COLOUR } from "./maps.ts";
import type { ViewFigureOptions } from "./view-options.ts";

const CIRCLE_CORNERS = 36;

/** Points that a fit left out are hollow. */
function pointMarks(cut: PooledCut, fit?: CutFit): Mark[] {
  const positions = positionsOf(cut);
  return [true, false].flatMap((isFitted): Mark[] => {
    const chosen = [...positions.keys()].filter((i) => (fit?.isFitted[i] ?? true) === isFitted);
    if (chosen.length === 0) return [];
    const points = chosen.map((i) => cut.points[i]);
    return [
      {
        kind: "points",
        x: chosen.map((i) => positions[i]),
        y: points.map(({ intensity }) => intensity),
        error: points.map(({ error }) => error),
        colour: 0,
        hollow: !isFitted,
        legend: isFitted ? undefined : "Not fitted",
      },
    ];
  });
}

function suspectRings(cut: PooledCut): Mark[] {
  const positions = positionsOf(cut);
  const chosen = [...positions.keys()].filter((i) => cut.points[i].suspects);
  if (chosen.length === 0) return [];
  const y = chosen.map((i) => cut.points[i].intensity);
  return [{ kind: "points", x: chosen.map((i) => positions[i]), y, colour: SUSPECT_COLOUR, size: 5, hollow: true }];
}

const fitMarks = ({ line }: CutFit): Mark[] => [
  { kind: "line", x: line.x, y: line.background, colour: 1, dash: "dashed", width: 0.7 },
  { kind: "line", x: line.x, y: line.total, colour: 1 },
];

function fitNotes({ peaks, axis, status, isPoor, message }: CutFit): Note[] {
  const unit = axis === "E" ? " meV" : "";
  const notes = peaks.map(({ shape, centre, fwhm }, i) => ({
    text: `Peak ${i + 1} (${shape}): ${axis} = ${formatEstimate(centre)}${unit}, FWHM ${formatEstimate(fwhm)}${unit}.`,
  }));
  return status === "converged" && !isPoor ? notes : [...notes, { text: message, warning: true }];
}

function locator(cut: PooledCut, map: EnergyMaps, options: ViewFigureOptions): Panel {
  if (cut.kind === "cut")
    return markedMap(map, lineMarks(map.axes, cut.line), [...cut.line.start, ...cut.line.end], options);
  const [x, y] = inPlane(map.plane, cut.at, "the point");
  const circle = Array.from({ length: CIRCLE_CORNERS }, (_, i) => (2 * Math.PI * i) / CIRCLE_CORNERS).flatMap(
    (angle) => [x + cut.radius * Math.cos(angle), y + cut.radius * Math.sin(angle)],
  );
  const outline: Mark = {
    kind: "cells",
    polygons: [onMap(map.axes, circle)],
    stroke: { colour: CUT_COLOUR, width: 1 },
  };
  return markedMap(map, [outline], circle, options);
}

export function pooledCutFigure(cut: PooledCut, options: ViewFigureOptions): Figure {
  const { fit, map } = options;
  const panel: Panel = {
    x: { label: cut.kind === "cut" ? axisAlong(cut.line).label : ENERGY_LABEL, range: options.alongRange },
    y: { label: intensityLabel(cut.unit), range: options.intensityRange },
    marks: [...(fit ? fitMarks(fit) : []), ...suspectRings(cut), ...pointMarks(cut, fit)],
  };
  return {
    title:
      cut.kind === "cut"
        ? `Cut ${describeLine(cut.line)}, ${describeWindow(cut.energyRange)}`
        : `Cut in energy at ${describeHkl(cut.at)}`,
    subtitle: describeViewBins(cut),
    panels: map ? [panel, locator(cut, map, options)] : [panel],
    panelSize: [360, 280],
    notes: [...(fit ? fitNotes(fit) : []), ...suspectNotes(cut)],
  };
}
