import { toPage, type Scale } from "../scale.ts";
import { polygons, shape, type Item } from "../scene.ts";
import type { Theme } from "../theme.ts";
import { AXIS_WIDTH } from "./axes.ts";
import type { Colouring } from "./colouring.ts";
import { HALF_HEIGHT, LABEL_FONT, LEADING, paragraphHeight, text, TICK_FONT, widest, wrap } from "./text.ts";
import { chooseTicks } from "./ticks.ts";

const GAP = 9;
const THICKNESS = 9;
const TICK = 3;
/** Length of the point that shows values beyond an end. */
const POINT = 7;

export interface ColourBar {
  /** With gap, ticks and label. */
  readonly width: number;
  readonly draw: (left: number, top: number) => Item[];
}

export function planColourBar(colouring: Colouring, height: number, theme: Theme): ColourBar {
  const { range, log, colours, exceeded } = colouring;
  const [below, above] = exceeded.map((beyond) => (beyond ? POINT : 0));
  const scaleFrom = (top: number): Scale => ({ range, log, page: [top + height - below, top + above] });
  const { major, minor, factor } = chooseTicks(scaleFrom(0), "vertical");
  const tickLabels = major.map(({ label }) => label);
  const labelOffset = GAP + THICKNESS + TICK + 2 + widest(tickLabels, TICK_FONT) + 4;
  const label = wrap(colouring.label, height + 20, LABEL_FONT);

  function draw(left: number, top: number): Item[] {
    const scale = scaleFrom(top);
    const [place, [foot, head]] = [toPage(scale), scale.page];
    const [x0, middle, x1] = [left + GAP, left + GAP + THICKNESS / 2, left + GAP + THICKNESS];
    const lowEnd = [x0, foot, middle, foot + below, x1, foot];
    const highEnd = [x1, head, middle, head - above, x0, head];
    const pen = { stroke: theme.ink, width: AXIS_WIDTH };
    const tick = (at: number, length: number): number[] => [x1, place(at), x1 + length, place(at)];
    const small = { ...TICK_FONT, colour: theme.ink };
    const upright = { ...LABEL_FONT, colour: theme.ink, anchor: "middle", vertical: true } as const;
    return [
      polygons([lowEnd], { fill: colours[0], mapped: true }),
      polygons([highEnd], { fill: colours.at(-1), mapped: true }),
      {
        kind: "raster",
        box: { x: x0, y: head, width: THICKNESS, height: foot - head },
        columns: 1,
        rows: colours.length,
        pixels: Uint8Array.from(colours, (_, i) => colours.length - 1 - i),
        palette: colours,
      },
      polygons([[...lowEnd, ...highEnd]], pen),
      shape([...major.map(({ at }) => tick(at, TICK)), ...(log ? minor : []).map((at) => tick(at, TICK / 2))], pen),
      ...major.map(({ at, label }) => text(label, x1 + TICK + 2, place(at) + HALF_HEIGHT * small.size, small)),
      ...(factor ? [text(factor, x0, top - 6, small)] : []),
      ...label.map((line, i) =>
        text(line, left + labelOffset + upright.size * (0.9 + i * LEADING), top + height / 2, upright),
      ),
    ];
  }
  return { width: labelOffset + paragraphHeight(label, LABEL_FONT), draw };
}
