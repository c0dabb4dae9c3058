/** What each tool draws on the map, and which entries a click or a drag changes. */
import { hklFromPlane, type ScatteringPlane } from "../../../crystal/orientation.ts";
import type { Vec2, Vec3 } from "../../../physics/vector.ts";
import type { Mark } from "../../../plot/figure.ts";
import { CUT_COLOUR, lineMarks } from "../../../plot/reduce/cuts.ts";
import { inPlane, mapFromQ, qFromMap, type PlotAxes } from "../../../reduce/axes.ts";
import type { CutLine } from "../../../reduce/cut.ts";
import { ENDS } from "../../../reduce/options.ts";
import { InputError } from "../../../text/errors.ts";
import type { Entries } from "../../../text/options/index.ts";
import type { Gestures } from "../../plot/gestures.ts";
import type { Tool } from "./tools.ts";

interface Frame {
  readonly plane: ScatteringPlane;
  readonly axes: PlotAxes;
}

export interface Pointing extends Gestures {
  readonly marks: readonly Mark[];
}

interface Context {
  readonly frame: Frame;
  readonly window: Vec2;
  /** The tool's own entries, or for `mask` the sidebar's. */
  readonly entries: Entries;
  /** The bins that the last result came to have. The radius is in Å⁻¹. */
  readonly line?: CutLine;
  readonly radius?: number;
  /** A click is a step of its own, while all moves of a drag are one. */
  enter(changes: Entries, isDrag: boolean): void;
}

const CIRCLE_CORNERS = 48;

export const hklAt = ({ plane, axes }: Frame, place: Vec2): Vec3 => hklFromPlane(plane, qFromMap(axes, place));

/** The text of a field for the point at this place of the map. */
export const entryAt = (frame: Frame, place: Vec2, separator = ", "): string =>
  hklAt(frame, place)
    .map((index) => Number(index.toFixed(3)) + 0)
    .join(separator);

/** The places of these typed points, or none if one is unsound. The tool's pane then says what is wrong. */
function placesOf({ plane, axes }: Frame, texts: readonly (string | undefined)[]): Vec2[] {
  try {
    return texts.map((text = "") => mapFromQ(axes, inPlane(plane, ENDS.from.read(text), "the point")));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

const columnsOf = (places: readonly Vec2[]): { x: number[]; y: number[] } => ({
  x: places.map(([x]) => x),
  y: places.map(([, y]) => y),
});

export const handleMark = (places: readonly Vec2[]): Mark => ({
  kind: "points",
  ...columnsOf(places),
  colour: CUT_COLOUR,
  size: 3.5,
  hollow: true,
});

const lineThrough = (places: readonly Vec2[]): Mark => ({
  kind: "line",
  ...columnsOf(places),
  colour: CUT_COLOUR,
  width: 1,
});

/** The length in Å⁻¹ of one unit of the map, which is the same along both of its axes. */
const unitOf = ({ axes }: Frame): number => Math.hypot(...axes.xUnit);

const circleAround = ([x, y]: Vec2, radius: number): Vec2[] =>
  Array.from({ length: CIRCLE_CORNERS + 1 }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

const itemsOf = (text = "", separator = "\n"): string[] => text.split(separator).filter((item) => item.trim());

function cut({ frame, entries, line, enter }: Context): Pointing {
  const handles = placesOf(frame, [entries.from, entries.to]);
  const bins = line && handles.length > 0 ? lineMarks(frame.axes, line) : [];
  return {
    marks: [...bins, lineThrough(handles), handleMark(handles)],
    handles,
    onHandle: (index, place) => enter({ [index === 0 ? "from" : "to"]: entryAt(frame, place) }, true),
    onLine: (from, to) => enter({ from: entryAt(frame, from), to: entryAt(frame, to) }, true),
  };
}

function energy({ frame, entries, radius = 0, enter }: Context): Pointing {
  const handles = placesOf(frame, [entries.at]);
  return {
    marks: [...handles.map((at) => lineThrough(circleAround(at, radius / unitOf(frame)))), handleMark(handles)],
    handles,
    onHandle: (_, place) => enter({ at: entryAt(frame, place) }, true),
    onPick: ({ x, y }) => enter({ at: entryAt(frame, [x, y]) }, false),
  };
}

/** A corner keeps its name, as in `M=1.5,0,0`, when it is dragged. */
function path({ frame, entries, enter }: Context): Pointing {
  const corners = itemsOf(entries.path, ":");
  const names = corners.map((corner) => corner.slice(0, corner.lastIndexOf("=") + 1));
  const handles = placesOf(
    frame,
    corners.map((corner, i) => corner.slice(names[i].length)),
  );
  return {
    marks: [lineThrough(handles), handleMark(handles)],
    handles,
    onHandle: (i, place) => enter({ path: corners.with(i, names[i] + entryAt(frame, place, ",")).join(":") }, true),
    onPick: ({ x, y }) => enter({ path: [...corners, entryAt(frame, [x, y], ",")].join(":") }, false),
  };
}

function mask({ frame, entries, enter }: Context): Pointing {
  function onLine(centre: Vec2, rim: Vec2): void {
    const start = `at=${entryAt(frame, centre, ",")} radius=`;
    const radius = Math.hypot(rim[0] - centre[0], rim[1] - centre[1]) * unitOf(frame);
    // Each move of a drag replaces the circle of the move before.
    const others = itemsOf(entries.mask).filter((line) => !line.startsWith(start));
    if (radius > 0) enter({ mask: [...others, `${start}${Number(radius.toPrecision(2))}`].join("\n") }, true);
  }
  return { marks: [], onLine };
}

function offsets({ frame, entries, window, enter }: Context): Pointing {
  const peaks = itemsOf(entries.peak);
  const seen = peaks.flatMap((peak) => placesOf(frame, [/\bseen ?=([^a-z]*)/i.exec(peak)?.[1]]));
  function onPick({ x, y }: { x: number; y: number }): void {
    const nearest = hklAt(frame, [x, y]).map((index) => Math.round(index) + 0);
    const peak = `seen=${entryAt(frame, [x, y], ",")} is=${nearest.join()} e=${window.join(":")}`;
    enter({ peak: [...peaks, peak].join("\n") }, false);
  }
  return { marks: [handleMark(seen)], onPick };
}

const POINTING: Partial<Record<Tool, (context: Context) => Pointing>> = { cut, energy, path, mask, offsets };

export const pointingOf = (tool: Tool, context: Context): Pointing => POINTING[tool]?.(context) ?? { marks: [] };
