import type { Mark, Panel } from "../figure.ts";
import { inflate, rectangle, shape, type Box, type Item, type Shape } from "../scene.ts";
import { resolveColour, type Theme } from "../theme.ts";
import type { Colouring } from "./colouring.ts";
import { MARKER_RADIUS, markers } from "./markers.ts";
import { areaPaint, linePaint, outlinePaint, rulePaint } from "./marks.ts";
import type { Occupancy } from "./occupancy.ts";
import { paragraph, paragraphHeight, TICK_FONT, widest, wrap } from "./text.ts";

const SWATCH = 16;
const TEXT_INDENT = SWATCH + 5;
const ROW = 12;
const PADDING = 4;
const COLUMN_GAP = 12;
/** Places inside the frame, as fractions of the spare room, best first. */
const PLACES = [
  [1, 0],
  [0, 0],
  [1, 1],
  [0, 1],
  [0.5, 0],
  [0.5, 1],
  [1, 0.5],
  [0, 0.5],
];

export interface LegendEntry {
  readonly label: string;
  /** Draws the sample about a point. */
  readonly swatch: (x: number, y: number) => Shape[];
}

/** Marks with the same legend text share an entry. */
export function legendEntries(panel: Panel, colouring: Colouring, theme: Theme): LegendEntry[] {
  if (panel.legend === "none") return [];
  const labels = new Set(panel.marks.flatMap(({ legend }) => (legend ? [legend] : [])));
  return [...labels].map((label) => {
    const marks = panel.marks.filter(({ legend }) => legend === label);
    const onePerKind = marks.filter((mark) => mark === marks.find(({ kind }) => kind === mark.kind));
    return { label, swatch: (x, y) => onePerKind.flatMap((mark) => swatch(mark, x, y, colouring, theme)) };
  });
}

export function areAlike(legends: readonly (readonly LegendEntry[])[]): boolean {
  const looks = legends.map((entries) => JSON.stringify(entries.map((entry) => [entry.label, entry.swatch(0, 0)])));
  return new Set(looks).size === 1;
}

function swatch(mark: Mark, x: number, y: number, { colours }: Colouring, theme: Theme): Shape[] {
  const line = [[x - SWATCH / 2, y, x + SWATCH / 2, y]];
  const patch = { x: x - 6, y: y - 3.5, width: 12, height: 7 };
  const mapped = colours[colours.length >> 1];
  switch (mark.kind) {
    case "line":
      if (mark.fill === undefined) return [shape(line, linePaint(mark, theme))];
      return [rectangle(patch, areaPaint(mark, theme)), rectangle(patch, linePaint(mark, theme))];
    case "points": {
      const radius = typeof mark.size === "number" ? Math.max(1.5, Math.min(mark.size, 3.5)) : MARKER_RADIUS + 0.5;
      return [markers([x, y, radius], mark.values ? mapped : resolveColour(mark.colour, theme), mark)];
    }
    case "rule":
      return [mark.to === undefined ? shape(line, rulePaint(mark, theme)) : rectangle(patch, rulePaint(mark, theme))];
    case "cells": {
      const outline = mark.stroke || !mark.values ? outlinePaint(mark.stroke ?? {}, theme) : {};
      return [rectangle(patch, { ...outline, fill: mark.values ? mapped : undefined })];
    }
    case "heatmap":
      return [rectangle(patch, { fill: mapped })];
    case "labels":
      return [];
  }
}

function drawEntry(entry: LegendEntry, lines: readonly string[], x: number, y: number, theme: Theme): Item[] {
  const label = paragraph(lines, x + TEXT_INDENT, y + 1, { ...TICK_FONT, colour: theme.ink });
  return [...entry.swatch(x + SWATCH / 2, y + ROW / 2), ...label];
}

/** A legend inside the frame, if there is a place where it covers no data. */
export function legendInside(
  entries: readonly LegendEntry[],
  frame: Box,
  occupancy: Occupancy,
  theme: Theme,
): { box: Box; items: Item[] } | undefined {
  const labels = entries.map(({ label }) => label);
  const width = TEXT_INDENT + widest(labels, TICK_FONT) + 2 * PADDING;
  const height = entries.length * ROW + PADDING;
  const room = inflate(frame, -5);
  if (width > room.width || height > room.height) return undefined;
  const box = PLACES.map(([across, down]) => ({
    x: room.x + across * (room.width - width),
    y: room.y + down * (room.height - height),
    width,
    height,
  })).find((place) => occupancy.inkIn(inflate(place, 2)) === 0);
  if (!box) return undefined;
  const rows = entries.flatMap((entry, i) =>
    drawEntry(entry, [entry.label], box.x + PADDING, box.y + PADDING / 2 + i * ROW, theme),
  );
  return { box, items: [rectangle(box, { fill: theme.paper, stroke: theme.grid, width: 0.6 }), ...rows] };
}

/** A legend that flows like words, from a top left corner. */
export function legendBelow(
  entries: readonly LegendEntry[],
  { x: left, y: top, width }: Omit<Box, "height">,
  theme: Theme,
): { bottom: number; items: Item[] } {
  let [x, y, bottom] = [left, top + PADDING, top];
  const items = entries.flatMap((entry) => {
    const lines = wrap(entry.label, Math.max(width - TEXT_INDENT, 40), TICK_FONT);
    const length = TEXT_INDENT + widest(lines, TICK_FONT);
    if (x > left && x + length > left + width) [x, y] = [left, bottom];
    const drawn = drawEntry(entry, lines, x, y, theme);
    x += length + COLUMN_GAP;
    bottom = Math.max(bottom, y + paragraphHeight(lines, TICK_FONT) + 1);
    return drawn;
  });
  return { bottom, items };
}
