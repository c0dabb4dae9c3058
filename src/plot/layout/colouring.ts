import type { Vec2 } from "../../physics/vector.ts";
import type { ColourScale, Numbers, Panel } from "../figure.ts";
import { ascending, toPage } from "../scale.ts";
import { BLANK } from "../scene.ts";
import { colourMap, LEVELS, type Theme } from "../theme.ts";
import { drawable, Extent, givenRange } from "./ranges.ts";

/** A colour scale fitted to its data. */
export interface Colouring {
  readonly label: string;
  readonly range: Vec2;
  readonly log: boolean;
  readonly colours: readonly string[];
  /** Whether there are values beyond the start and the end of the range, which take the colour there. */
  readonly exceeded: readonly [boolean, boolean];
  /** Index into `colours`, or BLANK for NaN. */
  readonly level: (value: number) => number;
}

export function fitColouring(scale: ColourScale, panels: readonly Panel[], theme: Theme): Colouring {
  const { label, log = false } = scale;
  const values = panels.flatMap(({ marks }) => marks.flatMap((m) => ("values" in m && m.values ? [m.values] : [])));
  const all = extentOf(values, false);
  const shown = log ? extentOf(values, true) : all;
  const range = givenRange(scale, () => shown) ?? automaticRange(shown, scale);
  const [low, high] = ascending(range);
  const [under, over] = [all.low < low, all.high > high];
  const place = toPage({ range, page: [0, LEVELS], log });
  return {
    label,
    range,
    log,
    colours: colourMap(scale.map, theme),
    exceeded: range[0] === low ? [under, over] : [over, under],
    level: (value) =>
      Number.isNaN(value) ? BLANK : Math.max(0, Math.min(LEVELS - 1, Math.floor(place(Math.max(value, low))))),
  };
}

function extentOf(lists: readonly Numbers[], log: boolean): Extent {
  const extent = new Extent(log);
  for (const values of lists) extent.addAll(values);
  return extent;
}

function automaticRange({ low, high }: Extent, { map, log = false }: ColourScale): Vec2 {
  if (map !== "diverging" || log) return drawable(low, high, log);
  const reach = Math.max(-low, high);
  return reach > 0 ? [-reach, reach] : [-1, 1];
}

/** The indices of the values that share each colour, lowest colour first. One shape per colour is what keeps maps quick. */
export function groupByColour(values: Numbers, { level, colours }: Colouring): [colour: string, indices: number[]][] {
  const groups = colours.map((colour): [string, number[]] => [colour, []]);
  for (let i = 0; i < values.length; i++) groups[level(values[i])]?.[1].push(i);
  return groups.filter(([, indices]) => indices.length > 0);
}
