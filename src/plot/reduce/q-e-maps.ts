/** Pooled readings against energy transfer and Q: along a path, or averaged over directions. */
import { ticks } from "d3-array";
import { describeHkl, mapFromQ } from "../../reduce/axes.ts";
import { sharedRange } from "../../reduce/colour-limits.ts";
import { describeLine } from "../../reduce/cut.ts";
import type { EnergyMaps } from "../../reduce/energy-maps.ts";
import { filledBinsOf, rowsOf } from "../../reduce/grid.ts";
import { intensityLabel } from "../../reduce/intensity-unit.ts";
import type { PathMap } from "../../reduce/path-map.ts";
import { rangeOf } from "../../reduce/pixels.ts";
import { describeViewBins } from "../../reduce/pooled-tables.ts";
import type { PowderAverage } from "../../reduce/powder-average.ts";
import { InputError } from "../../text/errors.ts";
import type { Axis, Figure, Mark, Note, Panel } from "../figure.ts";
import { axisAlong, CUT_COLOUR } from "./cuts.ts";
import { describeWindow, heatmapOf, markedMap, suspectNotes, suspectOutline } from "./energy-maps.ts";
import { ENERGY_LABEL, intensityScale, saturationNotes } from "./maps.ts";
import type { ViewFigureOptions } from "./view-options.ts";

const Q_LABEL = "|Q| (Å⁻¹)";

/** The rows of energy share their colours as slices do, so that the elastic line leaves the rest visible. */
function gridPanel(
  grid: PathMap | PowderAverage,
  x: Axis,
  { limits, log, energyRange }: ViewFigureOptions,
): [Panel, Note[]] {
  const { yEdges } = grid;
  const [low, high] = energyRange ?? rangeOf(yEdges);
  const shown = rowsOf(grid).filter((_, row) => yEdges[row + 1] > low && yEdges[row] < high);
  const colours = sharedRange(shown, limits, log);
  const panel = {
    x,
    y: { label: ENERGY_LABEL, range: [low, high] as const },
    marks: [heatmapOf(grid), ...suspectOutline(grid)],
    colourScale: intensityScale(colours.range, log, grid.unit),
  };
  return [panel, saturationNotes(colours)];
}

/** A single leg is marked in the index that changes most, and a longer path at its corners. */
function pathAxis({ legs, corners, xEdges }: PathMap, { alongRange }: ViewFigureOptions): Axis {
  if (legs.length > 1) {
    if (alongRange) throw new InputError("a path of several legs has no range along it; give fewer points instead");
    const marks = corners.map(({ hkl, distance }) => ({ at: distance, label: describeHkl(hkl, 2) }));
    return { label: "Q (r.l.u.)", range: rangeOf(xEdges), ticks: marks };
  }
  const { label, at } = axisAlong(legs[0]);
  const distanceOf = (index: number): number => ((index - at(0)) / (at(1) - at(0))) * legs[0].length;
  const ends = alongRange ?? rangeOf([at(0), at(1)]);
  return {
    label,
    range: rangeOf(ends.map(distanceOf)),
    ticks: ticks(ends[0], ends[1], 6).map((index) => ({
      at: distanceOf(index),
      label: String(index).replace("-", "−"),
    })),
  };
}

function locator({ legs, corners }: PathMap, map: EnergyMaps, options: ViewFigureOptions): Panel {
  const inQ = [legs[0].start, ...legs.map(({ end }) => end)];
  const places = inQ.map((q) => mapFromQ(map.axes, q));
  const labels = corners.map(({ label }, i) => ({ x: places[i][0], y: places[i][1], text: label }));
  const marks: Mark[] = [
    { kind: "line", x: places.map(([x]) => x), y: places.map(([, y]) => y), colour: CUT_COLOUR, width: 1, arrow: true },
    { kind: "labels", labels: labels.filter(({ text }) => text), halo: true },
  ];
  return markedMap(map, marks, inQ.flat(), options);
}

export function pathFigure(path: PathMap, options: ViewFigureOptions): Figure {
  const { corners, legs } = path;
  const [panel, notes] = gridPanel(path, pathAxis(path, options), options);
  const names = corners.filter(({ label }) => label).map(({ label, distance }) => ({ at: distance, label }));
  const turns = corners
    .slice(1, -1)
    .map(({ distance }): Mark => ({ kind: "rule", axis: "x", at: distance, colour: "#9aa4b0", width: 0.7 }));
  const main: Panel = {
    ...panel,
    marks: [...panel.marks, ...turns],
    rulers: names.length > 0 ? [{ label: "", ticks: names, above: true }] : undefined,
  };
  return {
    title: legs.length > 1 ? "Dispersion along a path" : `Dispersion ${describeLine(legs[0])}`,
    subtitle: describeViewBins(path),
    panels: options.map ? [main, locator(path, options.map, options)] : [main],
    panelSize: [Math.min(900, Math.max(380, 140 + 75 * corners.length)), 300],
    notes: [...suspectNotes(path), ...notes],
  };
}

/** A single window of energy is drawn as a curve. */
export function powderFigure(powder: PowderAverage, options: ViewFigureOptions): Figure {
  const x = { label: Q_LABEL, range: rangeOf(powder.xEdges) };
  const frame = { title: "Powder average", subtitle: describeViewBins(powder), panelSize: [460, 320] as const };
  if (powder.yEdges.length > 2) {
    const [panel, notes] = gridPanel(powder, x, options);
    return { ...frame, panels: [panel], notes: [...suspectNotes(powder), ...notes] };
  }
  const bins = [...filledBinsOf(powder)];
  const points: Mark = {
    kind: "points",
    x: bins.map((bin) => bin.x),
    y: bins.map(({ bin }) => powder.intensity[bin]),
    error: bins.map(({ bin }) => powder.error[bin]),
  };
  const y = { label: intensityLabel(powder.unit), range: options.intensityRange, log: options.log };
  return { ...frame, panels: [{ title: describeWindow(rangeOf(powder.yEdges)), x, y, marks: [points] }] };
}
