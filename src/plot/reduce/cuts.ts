/** Cuts, beside a map that shows where they lie. */
import { subtract, type Vec2 } from "../../physics/vector.ts";
import { aCutSet } from "../../reduce/arguments.ts";
import { describeHkl, mapFromQ, type PlotAxes } from "../../reduce/axes.ts";
import { colourRange } from "../../reduce/colour-limits.ts";
import type { CutSet } from "../../reduce/cut-set.ts";
import { describeLine, hklAlong, leadingIndex, type Cut, type CutLine } from "../../reduce/cut.ts";
import type { PeakFit } from "../../reduce/fit.ts";
import { intensityLabel, unitOf } from "../../reduce/intensity-unit.ts";
import type { Ring } from "../../reduce/polygons.ts";
import { significant } from "../../text/format.ts";
import type { Figure, Mark, Panel } from "../figure.ts";
import { cutFigureOptions } from "./arguments.ts";
import { onMap, windowOver } from "./map-frame.ts";
import { captionsFor, intensityScale, mapPanel, notesOn, type MapOptions } from "./maps.ts";

/** The options of a map apply to the one that shows where the cut lies. */
export interface CutFigureOptions extends MapOptions {
  /** The part of the cut to show, in the index that changes most. */
  readonly alongRange?: Vec2;
  readonly intensityRange?: Vec2;
  /** Curves to draw through their cuts. */
  readonly fits?: readonly PeakFit[];
}

export const CUT_COLOUR = "#2ee66b";
const MAP_PIXELS = 600;
const CURVE_POINTS = 300;
/** More cuts than this would hide each other in one panel. */
const MAX_OVERLAID = 4;
const MARKERS = ["circle", "square", "diamond", "triangle"] as const;

/** The axis along a cut counts the index that changes most. */
export function axisAlong(line: CutLine): { label: string; at: (x: number) => number } {
  const changes = subtract(line.to, line.from).map(Math.abs);
  const index = leadingIndex(line);
  const letter = "hkl"[index];
  const isAlongAxis = changes.filter((change) => change > 1e-9).length === 1;
  const general = line.from.map((value, i) => (i === index ? letter : Number(value.toFixed(3)))).join(", ");
  return {
    label: isAlongAxis
      ? `(${general}) (r.l.u.)`
      : `${letter} along ${describeHkl(line.from)} → ${describeHkl(line.to)}`,
    at: (x) => hklAlong(line, x)[index],
  };
}

/** The rectangle in Q that the bins fill. */
function stripOf({ start, end, length, bins }: CutLine): Ring[] {
  if (!bins) return [];
  const [dx, dy] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
  const corner = (along: number, across: number): Vec2 => [
    start[0] + along * dx - across * dy,
    start[1] + along * dy + across * dx,
  ];
  const [first, last, { halfWidth }] = [-0.5 * bins.width, (bins.count - 0.5) * bins.width, bins];
  return [
    [corner(first, -halfWidth), corner(last, -halfWidth), corner(last, halfWidth), corner(first, halfWidth)].flat(),
  ];
}

/** The line of a cut and the outline of its bins, on a map. */
export function lineMarks(axes: PlotAxes, line: CutLine): Mark[] {
  const [start, end] = [mapFromQ(axes, line.start), mapFromQ(axes, line.end)];
  return [
    {
      kind: "cells",
      polygons: stripOf(line).map((ring) => onMap(axes, ring)),
      stroke: { colour: CUT_COLOUR, width: 0.7 },
    },
    { kind: "line", x: [start[0], end[0]], y: [start[1], end[1]], colour: CUT_COLOUR, width: 0.8, arrow: true },
  ];
}

/** A slice's map with the cut drawn on it. Its colours are its own, unless `scale` asks for those of all the cuts' slices. */
export function locatorPanel({ slice, line }: Cut, cuts: readonly Cut[], options: MapOptions): Panel {
  const { limits, log, scale } = options;
  const window = windowOver([slice], options, [[...line.start, ...line.end], ...stripOf(line)]);
  const title = captionsFor([slice]).titleOf(slice);
  const map = mapPanel(slice, { window, side: 220 }, { ...options, pixels: options.pixels ?? MAP_PIXELS }, title);
  const coloured = scale === "shared" ? cuts.map((cut) => cut.slice) : [slice];
  return {
    ...map,
    marks: [...map.marks, ...lineMarks(slice.axes, line)],
    colourScale: intensityScale(colourRange(coloured, limits, log), log, unitOf(slice.scans)),
  };
}

export function describeBins({ bins }: CutLine): string {
  if (!bins) return "Points of the Voronoi cells on the line";
  return `Bins of ${significant(bins.width, 3)} Å⁻¹ reaching ${significant(bins.halfWidth, 3)} Å⁻¹ to each side`;
}

/** The brightest of the cuts that lie well inside their maps. */
export function clearest(cuts: readonly Cut[]): Cut {
  const most = Math.max(...cuts.map(({ points }) => points.length));
  const brightness = ({ points }: Cut): number =>
    points.reduce((sum, { intensity }) => sum + intensity, 0) / points.length;
  return cuts
    .filter(({ points }) => points.length >= most / 2)
    .reduce((best, cut) => (brightness(cut) > brightness(best) ? cut : best));
}

function cutMarks(cut: Cut, fits: readonly PeakFit[], colour: number, legend?: string): Mark[] {
  const { points, line } = cut;
  const { at } = axisAlong(line);
  const [first, last] = [points[0].x, points[points.length - 1].x];
  const grid = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => first + ((last - first) * i) / CURVE_POINTS);
  return [
    ...fits
      .filter((fit) => fit.cut === cut)
      .map(({ curve }): Mark => ({ kind: "line", x: grid.map(at), y: grid.map(curve), colour })),
    {
      kind: "points",
      x: points.map(({ x }) => at(x)),
      y: points.map(({ intensity }) => intensity),
      error: points.map(({ error }) => error),
      marker: MARKERS[colour],
      colour,
      legend,
    },
  ];
}

/** A few cuts share a panel, and more have one each. Empty cuts are not drawn. */
export function cutFigure(set: CutSet, options: CutFigureOptions = {}): Figure {
  aCutSet(set, "cuts");
  cutFigureOptions(options, "options");
  const { cuts: all, line } = set;
  const { fits = [] } = options;
  const cuts = all.filter(({ points }) => points.length > 0);
  const slices = cuts.map(({ slice }) => slice);
  const { subtitle, titleOf } = captionsFor(slices);
  const axes = {
    x: { label: axisAlong(line).label, range: options.alongRange },
    y: { label: intensityLabel(unitOf(all[0].slice.scans)), range: options.intensityRange },
  };
  const panels: Panel[] =
    cuts.length <= MAX_OVERLAID
      ? [{ ...axes, marks: cuts.flatMap((cut, i) => cutMarks(cut, fits, i, titleOf(cut.slice))) }]
      : cuts.map((cut) => ({ ...axes, title: titleOf(cut.slice), marks: cutMarks(cut, fits, 0) }));
  return {
    title: `Cut ${describeLine(line)}`,
    subtitle: [describeBins(line), subtitle].filter(Boolean).join("; "),
    panels: [...panels, locatorPanel(clearest(cuts), all, options)],
    panelSize: panels.length === 1 ? [360, 280] : [280, 220],
    notes: notesOn(slices),
  };
}
