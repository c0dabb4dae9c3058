/** The further scales of a panel's x axis, one under another. */
import type { Ruler } from "../figure.ts";
import { toPage, type Scale } from "../scale.ts";
import { shape, type Item, type PanelView } from "../scene.ts";
import { text, textWidth, TICK_FONT, widest } from "./text.ts";
import { chooseTicks } from "./ticks.ts";

const ROW = 19;
const TICK = 3;
const LABEL_GAP = 5;

export interface Rulers {
  readonly rulers: readonly Ruler[];
  /** The room that they need beside, over and under the frame. */
  readonly left: number;
  readonly top: number;
  readonly bottom: number;
}

export function planRulers(given: readonly Ruler[], scale: Scale): Rulers {
  const rulers = given.map((ruler) => ({ ...ruler, ticks: chooseTicks(scale, "horizontal", ruler.ticks).major }));
  const over = rulers.filter(({ above }) => above).length;
  const labels = rulers.map(({ label }) => label);
  return { rulers, left: widest(labels, TICK_FONT) + LABEL_GAP, top: over * ROW, bottom: (rulers.length - over) * ROW };
}

/** Those under the axis start at `below`. */
export function drawRulers(
  { rulers }: Rulers,
  view: PanelView,
  below: number,
  pen: { stroke: string; width: number },
): Item[] {
  const [[left, right], place] = [view.x.page, toPage(view.x)];
  const style = { ...TICK_FONT, colour: pen.stroke };
  return [true, false].flatMap((over) =>
    rulers
      .filter(({ above = false }) => above === over)
      .flatMap(({ label, ticks }, row) => {
        const y = over ? view.frame.y - row * ROW : below + 3 + row * ROW;
        const baseline = over ? y - TICK - 2.5 : y + TICK + TICK_FONT.size;
        const strokes = ticks.map(({ at }) => [place(at), y, place(at), y + (over ? -TICK : TICK)]);
        const fits = ({ at, label: value }: Ruler["ticks"][number]): boolean =>
          Math.min(place(at) - left, right - place(at)) + LABEL_GAP - 1 >= textWidth(value, TICK_FONT) / 2;
        return [
          shape([[left, y, right, y], ...strokes], pen),
          text(label, left - LABEL_GAP, baseline, { ...style, anchor: "end" }),
          ...ticks
            .filter(fits)
            .map((tick) => text(tick.label, place(tick.at), baseline, { ...style, anchor: "middle" })),
        ];
      }),
  );
}
