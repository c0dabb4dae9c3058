/** Maps of pooled readings in windows of energy transfer. */
import type { Vec2 } from "../../physics/vector.ts";
import type { PlotAxes } from "../../reduce/axes.ts";
import { sharedRange } from "../../reduce/colour-limits.ts";
import type { EnergyMap, EnergyMaps } from "../../reduce/energy-maps.ts";
import type { Grid } from "../../reduce/grid.ts";
import type { Ring } from "../../reduce/polygons.ts";
import { describeViewBins, hasSuspects } from "../../reduce/pooled-tables.ts";
import type { Window } from "../../reduce/raster.ts";
import type { View } from "../../reduce/view-job.ts";
import type { Figure, HeatmapMark, Mark, Note, Panel } from "../figure.ts";
import { latticeGrid, mapAxes, onMap, panelSizeFor, windowAround } from "./map-frame.ts";
import { intensityScale, MAPS_PER_SHEET, saturationNotes, SUSPECT_COLOUR, type MapOptions } from "./maps.ts";

export const heatmapOf = ({ xEdges, yEdges, intensity }: Grid): HeatmapMark => ({
  kind: "heatmap",
  xEdges,
  yEdges,
  values: intensity,
});

/** A line round each patch of bins that hold suspect readings, so that the patch itself stays visible. */
export function suspectOutline({ xEdges, yEdges, suspects }: Grid): Mark[] {
  if (!suspects) return [];
  const width = xEdges.length - 1;
  const isSuspect = (column: number, row: number): boolean =>
    column >= 0 && column < width && suspects[row * width + column] > 0;
  const x: number[] = [];
  const y: number[] = [];
  for (let row = 0; row < yEdges.length; row++)
    for (let column = 0; column <= width; column++) {
      if (isSuspect(column, row) !== isSuspect(column - 1, row)) {
        x.push(xEdges[column], xEdges[column], NaN);
        y.push(yEdges[row], yEdges[row + 1], NaN);
      }
      if (isSuspect(column, row) !== isSuspect(column, row - 1)) {
        x.push(xEdges[column], xEdges[column + 1], NaN);
        y.push(yEdges[row], yEdges[row], NaN);
      }
    }
  return [{ kind: "line", x, y, colour: SUSPECT_COLOUR, width: 0.7 }];
}

export const suspectNotes = (view: View): Note[] =>
  hasSuspects(view) ? [{ text: "Cyan marks the bins in which suspected spurions fell." }] : [];

export const describeWindow = ([low, high]: Vec2): string => `E = ${low} to ${high} meV`;

const diagonalOf = ({ xEdges, yEdges }: Grid): Ring => [
  xEdges[0],
  yEdges[0],
  xEdges[xEdges.length - 1],
  yEdges[yEdges.length - 1],
];

const panelOf = (map: EnergyMap, axes: PlotAxes, window: Window): Panel => ({
  title: describeWindow(map.energyRange),
  ...mapAxes(axes, window),
  marks: [heatmapOf(map), latticeGrid(axes, window), ...suspectOutline(map)],
});

/** The first map in colours of its own, under `marks`. Its window takes in the `places` in Q that they cover. */
export function markedMap({ maps, axes, unit }: EnergyMaps, marks: Mark[], places: Ring, options: MapOptions): Panel {
  const [map] = maps;
  const panel = panelOf(map, axes, windowAround([diagonalOf(map), onMap(axes, places)], axes, options));
  const { range } = sharedRange([map.intensity], options.limits, options.log);
  return { ...panel, marks: [...panel.marks, ...marks], colourScale: intensityScale(range, options.log, unit) };
}

/** Figures of at most `perSheet` maps each. All share their window and, by default, their colours. */
export function energyMapSheets(view: EnergyMaps, options: MapOptions = {}, perSheet = MAPS_PER_SHEET): Figure[] {
  const { maps, axes, unit } = view;
  const { limits, log } = options;
  const window = windowAround(maps.map(diagonalOf), axes, options);
  const intensities = maps.map(({ intensity }) => intensity);
  const shared = options.scale === "separate" ? undefined : sharedRange(intensities, limits, log);
  return Array.from({ length: Math.ceil(maps.length / perSheet) }, (_, sheet): Figure => {
    const shown = maps.slice(sheet * perSheet, (sheet + 1) * perSheet);
    const [width, height] = panelSizeFor({ window, side: shown.length === 1 ? 320 : shown.length <= 6 ? 220 : 165 });
    return {
      title: shown.length > 1 ? "Maps in windows of energy transfer" : undefined,
      subtitle: describeViewBins(view),
      panels: shown.map((map) => ({
        ...panelOf(map, axes, window),
        colourScale: shared
          ? undefined
          : {
              ...intensityScale(sharedRange([map.intensity], limits, log).range, log, unit),
              ...(shown.length > 1 && { label: unit ?? "Intensity" }),
            },
      })),
      columns: shown.length % 5 === 0 || shown.length > 16 ? 5 : undefined,
      panelSize: [shared ? width : width + 46, height],
      colourScale: shared && intensityScale(shared.range, log, unit),
      notes: [...suspectNotes(view), ...saturationNotes(shared)],
    };
  });
}
