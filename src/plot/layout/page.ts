/** The whole page: headings, the grid of panels, what they share, and notes. */
import type { Vec2 } from "../../physics/vector.ts";
import type { Figure, Note, RenderOptions } from "../figure.ts";
import type { Item, PanelView, Scene } from "../scene.ts";
import { THEMES, type Theme } from "../theme.ts";
import { checkFigure } from "./check.ts";
import { planColourBar } from "./colour-bar.ts";
import { fitColouring } from "./colouring.ts";
import { areAlike, legendBelow } from "./legend.ts";
import { drawPanel, planPanel, type PanelPlan } from "./panel.ts";
import { hidesNonPositive } from "./ranges.ts";
import { oneLine, paragraph, paragraphHeight, wrap, type Font } from "./text.ts";

const MARGIN = 10;
const GAP = 8;
const MIN_WIDTH = 200;
const MAX_BAR_HEIGHT = 320;

/** Lays a figure out once, for any renderer. */
export function layOut(figure: Figure, options: RenderOptions = {}): Scene {
  checkFigure(figure);
  const theme = THEMES[options.theme ?? "light"];
  const { panels } = figure;
  const borrowers = panels.filter(({ colourScale }) => !colourScale);
  const shared = fitColouring(figure.colourScale ?? { label: "" }, borrowers, theme);
  const plans = panels.map((panel) =>
    planPanel(panel, figure.panelSize ?? usualPanelSize(panels.length), shared, theme),
  );
  const sharesLegend = plans.length > 1 && areAlike(plans.map(({ legend }) => legend));

  const columns = Math.min(panels.length, figure.columns ?? Math.ceil(Math.sqrt(panels.length)));
  const { lefts, right } = placeColumns(plans, columns);
  const rows = inRows(sharesLegend ? plans.map((plan) => ({ ...plan, legend: [] })) : plans, columns);
  const framesHeight = rows.reduce((sum, row) => sum + largest(row, ({ axes }) => axes.height), 0);
  const hasBar = figure.colourScale && borrowers.length > 0;
  const bar = hasBar ? planColourBar(shared, Math.min(framesHeight, MAX_BAR_HEIGHT), theme) : undefined;
  const width = Math.ceil(Math.max(MIN_WIDTH, right + (bar?.width ?? 0) + MARGIN));

  const items: Item[][] = [];
  const views: PanelView[] = [];
  let y = MARGIN;
  function write(content: string, font: Font, colour: string): void {
    const lines = wrap(content, width - 2 * MARGIN, font);
    items.push(paragraph(lines, MARGIN, y, { ...font, colour }));
    y += paragraphHeight(lines, font) + (lines.length > 0 ? 2 : 0);
  }

  // Text on a wide sheet is seen reduced, so it is set larger.
  const emphasis = Math.max(1, Math.min(1.4, width / 800));
  write(figure.title ?? "", { size: 12 * emphasis, bold: true }, theme.ink);
  write(figure.subtitle ?? "", { size: 9 * emphasis }, theme.muted);
  if (figure.title || figure.subtitle) y += GAP / 2;
  for (const row of rows) {
    const top = y + largest(row, ({ margins }) => margins.top);
    const drawn = row.map((plan, column) => drawPanel(plan, lefts[column], top, theme));
    items.push(...drawn.map((panel) => panel.items));
    views.push(...drawn.map(({ view }) => view));
    y = largest(drawn, ({ bottom }) => bottom) + GAP / 2;
  }
  if (bar) items.push(bar.draw(right, views[0].frame.y));
  if (sharesLegend) {
    const legend = legendBelow(plans[0].legend, { x: lefts[0], y, width: width - MARGIN - lefts[0] }, theme);
    items.push(legend.items);
    y = legend.bottom + GAP / 2;
  }
  for (const note of notesOf(figure))
    write(note.text, noteFont(note, emphasis, theme), note.warning ? theme.warning : theme.muted);

  const title = oneLine(figure.title ?? panels[0]?.title ?? "");
  return {
    width,
    height: Math.ceil(y + MARGIN / 2),
    title,
    paper: theme.paper,
    items: inked(items.flat()),
    panels: views,
  };
}

function usualPanelSize(count: number): Vec2 {
  if (count <= 1) return [420, 300];
  return count <= 6 ? [320, 240] : [230, 190];
}

const largest = <T>(things: readonly T[], size: (thing: T) => number): number => Math.max(0, ...things.map(size));

function inRows<T>(things: readonly T[], columns: number): T[][] {
  return Array.from({ length: Math.ceil(things.length / columns) || 0 }, (_, row) =>
    things.slice(row * columns, (row + 1) * columns),
  );
}

/** The left edge of the frames in each column, and the right edge of the grid. */
function placeColumns(plans: readonly PanelPlan[], columns: number): { lefts: number[]; right: number } {
  let right = MARGIN - GAP;
  const lefts = Array.from({ length: columns }, (_, column) => {
    const members = plans.filter((_, i) => i % columns === column);
    const left = right + GAP + largest(members, ({ margins }) => margins.left);
    right = left + largest(members, ({ axes, margins }) => axes.width + margins.right);
    return left;
  });
  return { lefts, right };
}

function notesOf({ panels, notes = [] }: Figure): readonly Note[] {
  if (!panels.some(hidesNonPositive)) return notes;
  return [...notes, { text: "Values of zero or less cannot be shown on a logarithmic axis and are left out." }];
}

/** In grey, weight does what red does elsewhere. */
const noteFont = ({ warning }: Note, emphasis: number, theme: Theme): Font => ({
  size: 8.5 * emphasis,
  bold: warning && theme.name === "grey",
});

/** Drops what would draw nothing, so that no renderer has to. */
function inked(items: readonly Item[]): Item[] {
  return items.flatMap((item): Item[] => {
    if (item.kind === "text") return item.text.trim() === "" ? [] : [item];
    if (item.kind === "shape")
      return (item.fill ?? item.stroke) && (item.paths.length || item.circles?.length) ? [item] : [];
    if (item.kind === "raster") return [item];
    const inside = inked(item.items);
    return inside.length > 0 ? [{ ...item, items: inside }] : [];
  });
}
