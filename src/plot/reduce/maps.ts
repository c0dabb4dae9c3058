/** Constant-energy maps. */
import type { Vec2 } from "../../physics/vector.ts";
import { aDataSet } from "../../reduce/arguments.ts";
import { mapFromQ } from "../../reduce/axes.ts";
import { meanOf } from "../../reduce/binning.ts";
import { cellsOf, geometryOf } from "../../reduce/cells.ts";
import { colourRange, sliceRange, type ColourLimits, type SharedRange } from "../../reduce/colour-limits.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { intensityLabel, unitOf } from "../../reduce/intensity-unit.ts";
import { locusOf } from "../../reduce/locus.ts";
import { boundsOf } from "../../reduce/polygons.ts";
import { interpolated, nearest, rasterOf, type Window } from "../../reduce/raster.ts";
import { describeEnergy, describeEnvironment, intensitiesOf, needSlices, type Slice } from "../../reduce/slice.ts";
import { InputError, quote } from "../../text/errors.ts";
import type { ColourScale, Figure, Mark, Note, Panel } from "../figure.ts";
import { mapOptions } from "./arguments.ts";
import {
  latticeGrid,
  mapAxes,
  onMap,
  panelSizeFor,
  windowOver,
  type MapFrame,
  type WindowOptions,
} from "./map-frame.ts";

export const MAP_STYLES = ["cells", "angle-cells", "scatter", "interpolated"] as const;

export interface ColourOptions {
  /** By default `auto`. */
  readonly limits?: ColourLimits;
  readonly log?: boolean;
}

export interface MapOptions extends ColourOptions, WindowOptions {
  /** By default Voronoi cells in Q; `angle-cells` builds them in (A3, a4). */
  readonly style?: (typeof MAP_STYLES)[number];
  /** One colour scale for all maps (the default), or one for each. */
  readonly scale?: "shared" | "separate";
  /** Paints the cells as an image this many pixels across, which is lighter than polygons. */
  readonly pixels?: number;
}

export const MAPS_PER_SHEET = 20;
export const ENERGY_LABEL = "Energy transfer (meV)";
export const SUSPECT_COLOUR = "#00d5ff";
const INTERPOLATED_PIXELS = 600;
const MAX_PIXELS = 4000;

export const intensityScale = (range: Vec2, log = false, unit?: string): ColourScale => ({
  label: intensityLabel(unit),
  range,
  log,
  map: "inferno",
});

/** Says so if the colours end below the brightest parts. */
export const saturationNotes = (colours?: SharedRange): Note[] =>
  colours?.isCapped
    ? [
        {
          text: "The brightest energies exceed the colour scale, so that the others stay visible. Full limits show them.",
        },
      ]
    : [];

const scaleOver = (slices: readonly Slice[], { limits, log }: ColourOptions): ColourScale =>
  intensityScale(colourRange(slices, limits, log), log, unitOf(slices[0].scans));

/** The radius in points at which a slice's dots about touch, in a frame as large as a square of `side` points. */
function dotRadius(slice: Slice, { x, y }: Window, side: number): number {
  const own = boundsOf(geometryOf(slice).locus.map((ring) => onMap(slice.axes, ring)));
  const share = ((own.x[1] - own.x[0]) * (own.y[1] - own.y[0])) / ((x[1] - x[0]) * (y[1] - y[0]));
  return Math.max(0.5, Math.min(6, 0.35 * side * Math.sqrt(share / slice.pointCount)));
}

function intensityMark(slice: Slice, { window, side }: MapFrame, { style = "cells", pixels }: MapOptions): Mark {
  if (!MAP_STYLES.includes(style))
    throw new InputError(`${quote(style)} is no style of map; use ${MAP_STYLES.join(", ")}`);
  if (pixels !== undefined && !(pixels >= 10 && pixels <= MAX_PIXELS))
    throw new InputError(`a map needs from 10 to ${MAX_PIXELS} pixels`);
  const { axes, columns } = slice;
  const values = intensitiesOf(slice);
  if (style === "scatter") {
    const places = Array.from(columns.qx, (qx, i) => mapFromQ(axes, [qx, columns.qy[i]]));
    return {
      kind: "points",
      x: places.map(([x]) => x),
      y: places.map(([, y]) => y),
      values,
      size: dotRadius(slice, window, side),
    };
  }
  if (style === "interpolated")
    return { kind: "heatmap", ...rasterOf(slice, values, interpolated, window, pixels ?? INTERPOLATED_PIXELS) };
  if (style === "cells" && pixels) return { kind: "heatmap", ...rasterOf(slice, values, nearest, window, pixels) };
  const { polygons, sites } = cellsOf(slice, style === "cells" ? "q" : "angles");
  return {
    kind: "cells",
    polygons: polygons.map((ring) => onMap(axes, ring)),
    values: sites.map((site) => values[site]),
  };
}

/** One line round each patch of suspects, so that the patch itself stays visible. */
function suspectOutline(slice: Slice): Mark[] {
  const { suspects, axes } = slice;
  if (!suspects?.size) return [];
  const { tessellation, locus } = geometryOf(slice);
  const sides = tessellation.borderOf(new Set(suspects.keys()), locus).map((side) => onMap(axes, side));
  const [x, y] = [0, 1].map((axis) => sides.flatMap((side) => [side[axis], side[axis + 2], NaN]));
  return [{ kind: "line", x, y, colour: SUSPECT_COLOUR, width: 0.7 }];
}

/** Without a colour scale of its own. */
export function mapPanel(slice: Slice, frame: MapFrame, options: MapOptions, title: string): Panel {
  const { window } = frame;
  const planned = locusOf(slice, "planned").map((ring) => onMap(slice.axes, ring));
  const marks: Mark[] = [
    intensityMark(slice, frame, options),
    latticeGrid(slice.axes, window),
    { kind: "cells", polygons: planned, stroke: { width: 0.5 } },
    ...suspectOutline(slice),
  ];
  return { title, ...mapAxes(slice.axes, window), marks };
}

export const describeMeanEnvironment = (slices: readonly Slice[]): string =>
  describeEnvironment({
    temperature: meanOf(slices, ({ temperature }) => temperature),
    field: meanOf(slices, ({ field }) => field),
  });

/** Temperature and field are said once if all slices share them, and otherwise in each title. */
export function captionsFor(slices: readonly Slice[]): { subtitle?: string; titleOf: (slice: Slice) => string } {
  const energies = ({ index, en, ef }: Slice): string =>
    `${index}: E = ${Number(en.toFixed(2))}, Ef = ${describeEnergy(ef)}`;
  if (slices.some(({ environment }) => environment !== slices[0].environment))
    return { titleOf: (slice) => `${energies(slice)}\n${describeEnvironment(slice)}` };
  return { subtitle: describeMeanEnvironment(slices), titleOf: energies };
}

export function notesOn(slices: readonly Slice[]): Note[] {
  const { background, suspects, masked } = slices[0];
  const notes = [
    background && "A background is subtracted.",
    suspects &&
      `Cyan lines on a map enclose suspected spurions${masked ? ", which are left out of cuts and colour limits" : ""}.`,
    slices.some(({ ef }) => ef !== slices[0].ef) && "Intensities at different Ef are not corrected for resolution.",
  ];
  const text = notes.filter(Boolean).join(" ");
  return text ? [{ text }] : [];
}

/** Figures of at most `perSheet` maps each, made one at a time. All share their window and, by default, their colours. */
export function* mapSheets(
  { slices }: DataSet,
  options: MapOptions = {},
  perSheet = MAPS_PER_SHEET,
): Generator<Figure> {
  const window = windowOver(slices, options);
  const colours = options.scale === "separate" ? undefined : sliceRange(slices, options.limits, options.log);
  const shared = colours && intensityScale(colours.range, options.log, unitOf(slices[0].scans));
  for (let first = 0; first < slices.length; first += perSheet) {
    const shown = slices.slice(first, first + perSheet);
    const { subtitle, titleOf } = captionsFor(shown);
    const frame = { window, side: shown.length === 1 ? 320 : shown.length <= 6 ? 220 : 165 };
    const [width, height] = panelSizeFor(frame);
    yield {
      title: shown.length > 1 ? "Constant-energy maps" : undefined,
      subtitle,
      panels: shown.map((slice) => ({
        ...mapPanel(slice, frame, options, titleOf(slice)),
        colourScale: shared
          ? undefined
          : { ...scaleOver([slice], options), ...(shown.length > 1 && { label: unitOf(slice.scans) ?? "Intensity" }) },
      })),
      // A row of five is one incident energy.
      columns: shown.length % 5 === 0 || shown.length > 16 ? 5 : undefined,
      panelSize: [shared ? width : width + 46, height],
      colourScale: shared,
      notes: [...notesOn(shown), ...saturationNotes(colours)],
    };
  }
}

/** Every slice's map in one figure. */
export function mapFigure(data: DataSet, options: MapOptions = {}): Figure {
  aDataSet(data, "data");
  needSlices(data, "a map");
  mapOptions(options, "options");
  const [figure] = mapSheets(data, options, data.slices.length);
  return figure;
}
