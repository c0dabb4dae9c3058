import type { Vec2 } from "../../physics/vector.ts";
import type { Mark, Panel } from "../figure.ts";
import { toPage } from "../scale.ts";
import type { Box, Item, PanelView } from "../scene.ts";
import type { Theme } from "../theme.ts";
import { drawAxes, drawGrid, planAxes, USUAL_MARGINS, type Axes, type Margins } from "./axes.ts";
import { planColourBar, type ColourBar } from "./colour-bar.ts";
import { fitColouring, type Colouring } from "./colouring.ts";
import { placeLabels } from "./labels.ts";
import { legendBelow, legendEntries, legendInside, type LegendEntry } from "./legend.ts";
import { markers } from "./markers.ts";
import { drawMark, tipsOf } from "./marks.ts";
import { Occupancy } from "./occupancy.ts";
import { text, TICK_FONT } from "./text.ts";

const MIN_FRAME = 30;
/** What a panel's own colour bar takes from its frame. */
const USUAL_BAR_WIDTH = 46;

/** A panel measured, but not yet given its place on the page. */
export interface PanelPlan {
  readonly panel: Panel;
  readonly axes: Axes;
  readonly margins: Margins;
  readonly colouring: Colouring;
  readonly bar?: ColourBar;
  readonly legend: readonly LegendEntry[];
}

export function planPanel(panel: Panel, [width, height]: Vec2, shared: Colouring, theme: Theme): PanelPlan {
  const { left, right, top, bottom } = USUAL_MARGINS;
  const own = panel.colourScale && fitColouring(panel.colourScale, [panel], theme);
  const axes = planAxes(panel, [
    Math.max(MIN_FRAME, width - left - right - (own ? USUAL_BAR_WIDTH : 0)),
    Math.max(MIN_FRAME, height * (panel.relativeHeight ?? 1) - top - bottom),
  ]);
  const bar = own && planColourBar(own, axes.height, theme);
  const margins = { ...axes.margins, right: Math.max(axes.margins.right, bar?.width ?? 0) };
  const colouring = own ?? shared;
  return { panel, axes, margins, colouring, bar, legend: legendEntries(panel, colouring, theme) };
}

/** Draws a panel with the top left corner of its frame at (x, y). */
export function drawPanel(
  plan: PanelPlan,
  x: number,
  y: number,
  theme: Theme,
): { view: PanelView; items: Item[]; bottom: number } {
  const { panel, axes, margins, colouring, bar, legend } = plan;
  const view = viewOf(plan, { x, y, width: axes.width, height: axes.height });
  const { frame } = view;
  const surface = { view, colouring, theme };
  const data = panel.marks.flatMap((mark) => drawMark(mark, surface));

  const labelMarks = panel.marks.filter((mark) => mark.kind === "labels");
  const seeksCorner = legend.length > 0 && panel.legend !== "below";
  const inside = seeksCorner
    ? legendInside(legend, frame, new Occupancy(frame, [...data, ...labelledSpots(panel, view)]), theme)
    : undefined;
  const labels =
    labelMarks.length > 0
      ? placeLabels(labelMarks, surface, new Occupancy(frame, data), inside ? [inside.box] : [])
      : [];
  const strip = { x, y: y + frame.height + margins.bottom, width: frame.width + margins.right };
  const below = legendBelow(inside ? [] : legend, strip, theme);

  const notice = { ...TICK_FONT, colour: theme.muted, anchor: "middle" } as const;
  const items: Item[] = [
    drawGrid(axes, view, theme),
    { kind: "clipped", box: frame, items: data },
    ...(panel.marks.some(hasData) ? [] : [text("No data", x + frame.width / 2, y + frame.height / 2, notice)]),
    ...labels,
    ...drawAxes(axes, view, theme),
    ...(bar?.draw(x + frame.width, y) ?? []),
    ...(inside ?? below).items,
  ];
  return { view, items, bottom: below.bottom };
}

function viewOf({ panel, axes }: PanelPlan, frame: Box): PanelView {
  const view = {
    frame,
    x: { range: axes.x.range, log: axes.x.log, page: [frame.x, frame.x + frame.width] },
    y: { range: axes.y.range, log: axes.y.log, page: [frame.y + frame.height, frame.y] },
  } as const;
  return { ...view, tips: panel.marks.flatMap((mark) => tipsOf(mark, view)) };
}

/** Discs round the labelled points, so that the legend leaves their labels room. */
function labelledSpots({ marks }: Panel, view: PanelView): Item[] {
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const labels = marks.flatMap((mark) => (mark.kind === "labels" ? mark.labels : []));
  return [
    markers(
      labels.flatMap(({ x, y }) => [pageX(x), pageY(y), 12]),
      "#000000",
      {},
    ),
  ];
}

function hasData(mark: Mark): boolean {
  switch (mark.kind) {
    case "line":
    case "points":
      return Array.from(mark.y).some(Number.isFinite);
    case "heatmap":
      return mark.values.length > 0;
    case "cells":
      return mark.polygons.length > 0;
    case "labels":
      return mark.labels.length > 0;
    case "rule":
      return true;
  }
}
