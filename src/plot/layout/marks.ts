/** Data to primitives, for every mark but labels. */
import type { CellsMark, LineMark, Mark, Numbers, PointsMark, RuleMark, Stroke } from "../figure.ts";
import { ascending, toPage } from "../scale.ts";
import { contains, inflate, overlap, polygons, rectangle, shape } from "../scene.ts";
import type { Item, Paint, PanelView, Shape, Tip } from "../scene.ts";
import { resolveColour, type Theme } from "../theme.ts";
import { boundsOf, clipPolyline } from "./clip.ts";
import { groupByColour, type Colouring } from "./colouring.ts";
import { drawHeatmap } from "./heatmap.ts";
import { MARKER_RADIUS, markers } from "./markers.ts";

export interface Surface {
  readonly view: PanelView;
  readonly colouring: Colouring;
  readonly theme: Theme;
}

/** In line widths. */
const DASHES = { solid: undefined, dashed: [4.5, 2.5], dotted: [1, 2] };
/** How far past the frame lines are kept, so that their ends stay hidden. */
const BLEED = 10;

export function strokePaint(
  { colour, width, dash = "solid", opacity }: Stroke,
  usualWidth: number,
  theme: Theme,
): Paint {
  width ??= usualWidth;
  const pattern = DASHES[dash]?.map((length) => length * Math.max(width, 0.8));
  return { stroke: width > 0 ? resolveColour(colour, theme) : undefined, width, dash: pattern, opacity };
}

export const linePaint = (mark: LineMark, theme: Theme): Paint => strokePaint(mark, 1.2, theme);

export const areaPaint = (mark: LineMark, theme: Theme): Paint => ({
  fill: resolveColour(mark.fill, theme),
  opacity: mark.opacity ?? 0.25,
});

export function rulePaint(mark: RuleMark, theme: Theme): Paint {
  if (mark.to === undefined) return strokePaint(mark, 0.8, theme);
  return { fill: resolveColour(mark.colour, theme), opacity: mark.opacity ?? 0.15 };
}

export const outlinePaint = (stroke: Stroke, theme: Theme): Paint => strokePaint(stroke, 0.6, theme);

export function drawMark(mark: Mark, surface: Surface): Item[] {
  switch (mark.kind) {
    case "line":
      return drawLine(mark, surface);
    case "points":
      return drawPoints(mark, surface);
    case "heatmap":
      return drawHeatmap(mark, surface.view, surface.colouring);
    case "cells":
      return drawCells(mark, surface);
    case "rule":
      return drawRule(mark, surface);
    case "labels":
      return [];
  }
}

function drawLine(mark: LineMark, { view, theme }: Surface): Shape[] {
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const runs: number[][] = [[]];
  for (let i = 0; i < mark.x.length; i++) {
    const [x, y, run] = [pageX(mark.x[i]), pageY(mark.y[i]), runs[runs.length - 1]];
    if (Number.isFinite(x + y)) run.push(x, y);
    else if (run.length > 0) runs.push([]);
  }
  const filled = mark.fill !== undefined;
  const paint = linePaint(mark, theme);
  const bounds = inflate(view.frame, BLEED);
  const heads = mark.arrow ? runs.flatMap((run) => cutArrowhead(run, paint.width ?? 1)) : [];
  const outlines = runs.flatMap((run) => clipPolyline(filled ? run.concat(run.slice(0, 2)) : run, bounds));
  // A value between two gaps has no segment to show it.
  const lone = runs.filter((run) => run.length === 2 && contains(bounds, run[0], run[1]));
  const solid = { fill: paint.stroke, opacity: paint.opacity };
  return [
    ...(filled
      ? [
          polygons(
            runs.filter((run) => run.length >= 6),
            areaPaint(mark, theme),
          ),
        ]
      : []),
    shape(outlines, paint),
    { ...polygons(heads, solid), circles: lone.flatMap(([x, y]) => [x, y, 0.75 * (paint.width ?? 1)]) },
  ];
}

/** The head at the end of a run, which is shortened so that its blunt end does not spoil the point. */
function cutArrowhead(run: number[], lineWidth: number): number[][] {
  if (run.length < 4) return [];
  const [fromX, fromY, x, y] = run.slice(-4);
  const segment = Math.hypot(x - fromX, y - fromY);
  if (segment === 0) return [];
  const length = 4 + 2.5 * lineWidth;
  const [dx, dy] = [((x - fromX) / segment) * length, ((y - fromY) / segment) * length];
  const retreat = Math.min(0.8, segment / length);
  run.splice(-2, 2, x - retreat * dx, y - retreat * dy);
  return [[x, y, x - dx - 0.35 * dy, y - dy + 0.35 * dx, x - dx + 0.35 * dy, y - dy - 0.35 * dx]];
}

const radiusOf = ({ size = MARKER_RADIUS }: PointsMark, i: number): number =>
  typeof size === "number" ? size : size[i];

function drawPoints(mark: PointsMark, { view, colouring, theme }: Surface): Shape[] {
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const groups: [string, number[]][] = mark.values
    ? groupByColour(mark.values, colouring)
    : [[resolveColour(mark.colour, theme), Array.from(mark.x, (_, i) => i)]];
  return groups.flatMap(([colour, indices]) => {
    const spots: number[] = [];
    for (const i of indices) {
      const [x, y, radius] = [pageX(mark.x[i]), pageY(mark.y[i]), radiusOf(mark, i)];
      if (radius > 0 && contains(inflate(view.frame, 2 * radius), x, y)) spots.push(x, y, radius);
    }
    const bars = shape(errorBars(mark, indices, view), { stroke: colour, width: 0.7 });
    return [bars, markers(spots, colour, mark)].map((part) => ({ ...part, mapped: mark.values !== undefined }));
  });
}

/** A bar that reaches zero on a logarithmic axis runs off the frame. */
function errorBars({ x, y, error }: PointsMark, indices: readonly number[], view: PanelView): number[][] {
  if (!error) return [];
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const bounds = inflate(view.frame, BLEED);
  const cap = x.length <= 60 ? 1.6 : 0;
  const end = (value: number): number =>
    Math.max(bounds.y, Math.min(bounds.y + bounds.height, pageY(view.y.log ? Math.max(value, 0) : value)));
  return indices.flatMap((i) => {
    const [at, low, high] = [pageX(x[i]), end(y[i] - error[i]), end(y[i] + error[i])];
    if (!contains(bounds, at, (low + high) / 2) || low === high) return [];
    const caps = cap > 0 ? [low, high].map((level) => [at - cap, level, at + cap, level]) : [];
    return [[at, low, at, high], ...caps];
  });
}

export function tipsOf(mark: Mark, view: Omit<PanelView, "tips">): Tip[] {
  if (mark.kind !== "points" || !mark.tips) return [];
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  return mark.tips
    .map((text, i) => ({ x: pageX(mark.x[i]), y: pageY(mark.y[i]), radius: radiusOf(mark, i), text }))
    .filter(({ x, y, text }) => text !== "" && contains(inflate(view.frame, 1e-6), x, y));
}

function drawCells(mark: CellsMark, { view, colouring, theme }: Surface): Shape[] {
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const placed = mark.polygons.map((polygon) => {
    const path = anticlockwise(polygon, pageX, pageY);
    const bounds = boundsOf(path);
    return Number.isFinite(bounds.width + bounds.height) && overlap(bounds, view.frame) ? path : undefined;
  });
  const visible = (paths: (number[] | undefined)[]): number[][] => paths.filter((path) => path !== undefined);
  const fills = (mark.values ? groupByColour(mark.values, colouring) : []).map(([fill, indices]) => ({
    ...polygons(visible(indices.map((i) => placed[i])), { fill, mapped: true }),
    tiled: true,
  }));
  const stroke = mark.stroke ?? (mark.values ? undefined : {});
  return stroke ? [...fills, polygons(visible(placed), outlinePaint(stroke, theme))] : fills;
}

/** On the page, and all in one sense: polygons of one shape that wind oppositely would cancel where they overlap. */
function anticlockwise(polygon: Numbers, pageX: (x: number) => number, pageY: (y: number) => number): number[] {
  const n = polygon.length;
  let area = 0;
  for (let i = 0, j = n - 2; i < n; j = i, i += 2)
    area += (polygon[j] - polygon[i]) * (polygon[j + 1] + polygon[i + 1]);
  const path: number[] = [];
  for (let i = 0; i < n; i += 2) {
    const corner = area >= 0 ? i : n - 2 - i;
    path.push(pageX(polygon[corner]), pageY(polygon[corner + 1]));
  }
  return path;
}

function drawRule(mark: RuleMark, { view, theme }: Surface): Shape[] {
  const scale = view[mark.axis];
  const [near, far] = ascending(scale.page);
  const place = (value: number): number =>
    Math.max(near - BLEED, Math.min(far + BLEED, toPage(scale)(scale.log ? Math.max(value, 0) : value)));
  const [from, to] = ascending([place(mark.at), place(mark.to ?? mark.at)]);
  if (Number.isNaN(from + to)) return [];
  const box =
    mark.axis === "x" ? { ...view.frame, x: from, width: to - from } : { ...view.frame, y: from, height: to - from };
  const paint = rulePaint(mark, theme);
  if (mark.to !== undefined) return [rectangle(box, paint)];
  return [shape([[box.x, box.y, box.x + box.width, box.y + box.height]], paint)];
}
