/** A panel's frame, ticks, grid, axis labels and title, and the margins that they need. */
import type { Vec2 } from "../../physics/vector.ts";
import type { Panel } from "../figure.ts";
import { toData, toPage, type Scale } from "../scale.ts";
import { rectangle, shape, type Item, type PanelView } from "../scene.ts";
import type { Theme } from "../theme.ts";
import { axisRange } from "./ranges.ts";
import { drawRulers, planRulers, type Rulers } from "./rulers.ts";
import {
  HALF_HEIGHT,
  LABEL_FONT,
  LEADING,
  paragraph,
  paragraphHeight,
  text,
  textWidth,
  TICK_FONT,
  widest,
  wrap,
} from "./text.ts";
import { chooseTicks, type Ticks } from "./ticks.ts";

export const AXIS_WIDTH = 0.6;
const TITLE_FONT = { size: 9.5, bold: true };
const TICK = 3.5;
/** From the frame to the tick labels, and to the far side of those under it. */
const TICK_LABEL_GAP = TICK + 2.5;
const X_TICK_DEPTH = TICK_LABEL_GAP + TICK_FONT.size + 2.5;

export interface Margins {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** Margins grow from these when text needs it. The frame keeps its size, so that panels match and a pan is steady. */
export const USUAL_MARGINS: Margins = { left: 44, right: 10, top: 16, bottom: 31 };

export interface Axes {
  readonly width: number;
  readonly height: number;
  readonly margins: Margins;
  readonly x: AxisPlan;
  readonly y: AxisPlan;
  readonly rulers: Rulers;
  readonly title: readonly string[];
}

interface AxisPlan {
  readonly range: Vec2;
  readonly log: boolean;
  readonly grid: boolean;
  readonly ticks: Ticks;
  readonly label: readonly string[];
}

export function planAxes(panel: Panel, room: Vec2): Axes {
  const [xScale, yScale] = fitScales(panel, room);
  const [width, height] = [xScale.page[1], yScale.page[1]];
  const xTicks = chooseTicks(xScale, "horizontal", panel.x.ticks);
  const yTicks = chooseTicks(yScale, "vertical", panel.y.ticks);
  const xLabelRoom = xTicks.factor ? width - 2 * textWidth(xTicks.factor, TICK_FONT) - 8 : width + 16;
  const plan = ({ range, log }: Scale, axis: "x" | "y", ticks: Ticks, labelRoom: number): AxisPlan => {
    const { grid = false, label } = panel[axis];
    return { range, log, grid, ticks, label: wrap(label, Math.max(labelRoom, 60), LABEL_FONT) };
  };
  const x = plan(xScale, "x", xTicks, xLabelRoom);
  const y = plan(yScale, "y", yTicks, height + 20);
  const title = wrap(panel.title ?? "", Math.max(width, 60), TITLE_FONT);

  const rulers = planRulers(panel.rulers ?? [], xScale);
  const place = toPage(xScale);
  const overhang = (distance: (at: number) => number): number[] =>
    xTicks.major.map(({ at, label }) => textWidth(label, TICK_FONT) / 2 - distance(at));
  const margins = {
    left: Math.max(
      USUAL_MARGINS.left,
      yTickDepth(yTicks) + paragraphHeight(y.label, LABEL_FONT),
      rulers.left,
      ...overhang(place),
    ),
    right: Math.max(USUAL_MARGINS.right, widest(title, TITLE_FONT) - width, ...overhang((at) => width - place(at))),
    top: Math.max(USUAL_MARGINS.top, paragraphHeight(title, TITLE_FONT) + 3 + rulers.top),
    bottom: Math.max(USUAL_MARGINS.bottom, X_TICK_DEPTH + paragraphHeight(x.label, LABEL_FONT)) + rulers.bottom,
  };
  return { width, height, margins, x, y, rulers, title };
}

/** For equal scales, an automatic range widens to fill the room, whereas a given one is kept and the frame shrinks. */
function fitScales(panel: Panel, room: Vec2): Scale[] {
  const axes = ["x", "y"] as const;
  const scales = axes.map((axis, i): Scale => ({
    range: axisRange(panel, axis),
    page: [0, room[i]],
    log: panel[axis].log ?? false,
  }));
  if (!panel.equalScales) return scales;
  const spans = scales.map(({ range: [from, to], log }) =>
    Math.abs(log ? Math.log10(to) - Math.log10(from) : to - from),
  );
  const pointsPerUnit = Math.min(room[0] / spans[0], room[1] / spans[1]);
  const hasHeatmap = panel.marks.some(({ kind }) => kind === "heatmap");
  return scales.map((scale, i) => {
    const length = spans[i] * pointsPerUnit;
    const tight: Scale = { ...scale, page: [0, length] };
    if (panel[axes[i]].range || hasHeatmap) return tight;
    const spare = (room[i] - length) / 2;
    return { ...scale, range: [toData(tight, -spare), toData(tight, length + spare)] };
  });
}

function yTickDepth({ major }: Ticks): number {
  const labels = major.map(({ label }) => label);
  return TICK_LABEL_GAP + widest(labels, TICK_FONT) + 2;
}

export function drawGrid({ x, y }: Axes, view: PanelView, theme: Theme): Item {
  const positions = ({ grid, ticks }: AxisPlan, scale: Scale): number[] =>
    grid ? ticks.major.map(({ at }) => at).map(toPage(scale)) : [];
  const [[left, right], [bottom, top]] = [view.x.page, view.y.page];
  const lines = [
    ...positions(x, view.x).map((at) => [at, top, at, bottom]),
    ...positions(y, view.y).map((at) => [left, at, right, at]),
  ];
  return shape(lines, { stroke: theme.grid, width: 0.5 });
}

export function drawAxes({ x, y, rulers, title, margins }: Axes, view: PanelView, theme: Theme): Item[] {
  const [[left, right], [bottom, top]] = [view.x.page, view.y.page];
  const [pageX, pageY] = [toPage(view.x), toPage(view.y)];
  const strokes = ({ major, minor }: Ticks, line: (at: number, length: number) => number[]): number[][] => [
    ...major.map(({ at }) => line(at, TICK)),
    ...minor.map((at) => line(at, TICK / 2)),
  ];
  const pen = { stroke: theme.ink, width: AXIS_WIDTH };
  const centred = { ...TICK_FONT, colour: theme.ink, anchor: "middle" } as const;
  const flushRight = { ...centred, anchor: "end" } as const;
  const label = { ...centred, ...LABEL_FONT };
  const yLabelBaseline = (line: number): number => left - yTickDepth(y.ticks) - label.size * (0.35 + line * LEADING);
  return [
    rectangle(view.frame, pen),
    shape(
      strokes(x.ticks, (at, length) => [pageX(at), bottom, pageX(at), bottom + length]),
      pen,
    ),
    shape(
      strokes(y.ticks, (at, length) => [left, pageY(at), left - length, pageY(at)]),
      pen,
    ),
    ...x.ticks.major.map((tick) => text(tick.label, pageX(tick.at), bottom + X_TICK_DEPTH - 3.5, centred)),
    ...y.ticks.major.map((tick) =>
      text(tick.label, left - TICK_LABEL_GAP, pageY(tick.at) + HALF_HEIGHT * TICK_FONT.size, flushRight),
    ),
    ...(x.ticks.factor ? paragraph([x.ticks.factor], right, bottom + X_TICK_DEPTH, flushRight) : []),
    ...(y.ticks.factor ? [text(y.ticks.factor, left - TICK_LABEL_GAP, top - 6, flushRight)] : []),
    ...paragraph(x.label, (left + right) / 2, bottom + X_TICK_DEPTH, label),
    ...y.label
      .toReversed()
      .map((line, i) => text(line, yLabelBaseline(i), (top + bottom) / 2, { ...label, vertical: true })),
    ...drawRulers(rulers, view, bottom + margins.bottom - rulers.bottom, pen),
    ...paragraph(title, left, top - rulers.top - 2.5 - paragraphHeight(title, TITLE_FONT), {
      ...TITLE_FONT,
      colour: theme.ink,
    }),
  ];
}
