import type { HeatmapMark, Numbers } from "../figure.ts";
import { ascending, toPage, type Scale } from "../scale.ts";
import type { PanelView, Raster } from "../scene.ts";
import type { Colouring } from "./colouring.ts";

/** Some viewers blur an image as they enlarge it, so few bins are given many pixels each. */
const MIN_PIXELS = 400;
/** Along an axis whose bins differ in width on the page. */
const UNEVEN_PIXELS = 2000;
/** In points: how far an image may reach past the frame. */
const MAX_OVERHANG = 10;

/** The pixels along one axis: where they start on the page, their whole length, and the bin that each shows. */
interface Sampling {
  readonly start: number;
  readonly length: number;
  readonly bins: readonly number[];
}

export function drawHeatmap(mark: HeatmapMark, view: PanelView, { level, colours }: Colouring): Raster[] {
  const [across, down] = [sample(mark.xEdges, view.x), sample(mark.yEdges, view.y)];
  if (!across || !down) return [];
  const [columns, rows] = [across.bins.length, down.bins.length];
  const pixels = new Uint8Array(columns * rows);
  down.bins.forEach((bin, row) => {
    const [target, source] = [row * columns, bin * (mark.xEdges.length - 1)];
    if (bin === down.bins[row - 1]) pixels.copyWithin(target, target - columns, target);
    else for (let i = 0; i < columns; i++) pixels[target + i] = level(mark.values[source + across.bins[i]]);
  });
  const box = { x: across.start, y: down.start, width: across.length, height: down.length };
  return [{ kind: "raster", box, columns, rows, pixels, palette: colours }];
}

function sample(edges: Numbers, scale: Scale): Sampling | undefined {
  const [near, far] = ascending(scale.page);
  const place = toPage(scale);
  const placed = Array.from(edges, (edge) => place(scale.log ? Math.max(edge, 0) : edge));
  // A small bin on the frame stays whole and is left to the clip, so that even bins stay even and need few pixels.
  const overhang = (beyond: (at: number) => number): number => {
    const least = placed.reduce((best, at) => (beyond(at) > -1e-9 ? Math.min(best, beyond(at)) : best), Infinity);
    return least < MAX_OVERHANG ? least : 0;
  };
  const [low, high] = [near - overhang((at) => near - at), far + overhang((at) => at - far)];
  // Cut to the frame; on a logarithmic axis, that is also where a bin that starts at zero begins.
  const cut = placed.map((at) => Math.max(low, Math.min(high, at)));
  const visible = cut
    .slice(1)
    .map((edge, bin) => ({ bin, from: Math.min(cut[bin], edge), to: Math.max(cut[bin], edge) }))
    .filter(({ from, to }) => to - from > 1e-9)
    .sort((a, b) => a.from - b.from);
  if (visible.length === 0) return undefined;

  const start = visible[0].from;
  const length = visible[visible.length - 1].to - start;
  const step = length / visible.length;
  const even = visible.every(({ from }, i) => Math.abs(from - start - i * step) < 1e-3 * step);
  const count = even
    ? visible.length * Math.ceil(MIN_PIXELS / visible.length)
    : Math.max(UNEVEN_PIXELS, visible.length);
  let current = 0;
  const bins = Array.from({ length: count }, (_, pixel) => {
    while (visible[current].to < start + ((pixel + 0.5) / count) * length) current++;
    return visible[current].bin;
  });
  return { start, length, bins };
}
