/** Cuts stacked by energy transfer. */
import type { Vec2 } from "../../physics/vector.ts";
import { aCutSet } from "../../reduce/arguments.ts";
import { groupBy, groupNear, meanOf } from "../../reduce/binning.ts";
import { sharedRange } from "../../reduce/colour-limits.ts";
import type { CutSet } from "../../reduce/cut-set.ts";
import { binAt, describeLine, type Cut } from "../../reduce/cut.ts";
import { unitOf } from "../../reduce/intensity-unit.ts";
import { boundsOf, type Ring } from "../../reduce/polygons.ts";
import { InputError } from "../../text/errors.ts";
import type { CellsMark, Figure } from "../figure.ts";
import { dispersionOptions } from "./arguments.ts";
import { axisAlong, clearest, describeBins, locatorPanel } from "./cuts.ts";
import {
  describeMeanEnvironment,
  ENERGY_LABEL,
  intensityScale,
  notesOn,
  saturationNotes,
  type MapOptions,
} from "./maps.ts";

/** The colours apply to the dispersion and to the map beside it, and the other options of a map to that map. */
export interface DispersionOptions extends MapOptions {
  /** The part of the cut to show, in the index that changes most. */
  readonly alongRange?: Vec2;
  /** In meV. */
  readonly energyRange?: Vec2;
  /** The number of the slice whose map is shown; by default the brightest. */
  readonly mapSlice?: number;
}

/** In meV: energies this close share a band. */
const SAME_ENERGY = 0.02;
/** In meV: half the spacing of the analysers. No band reaches further, so that a gap in the data shows as one. */
const MAX_REACH = 0.25;

/** Bands end midway between neighbouring energies. Cuts at one energy divide their band, by ascending Ef. */
function bandsOf(cuts: readonly Cut[]): { cut: Cut; band: Vec2 }[] {
  const levels = groupNear(cuts, ({ slice }) => slice.en, SAME_ENERGY);
  const energies = levels.map((level) => meanOf(level, ({ slice }) => slice.en));
  return levels.flatMap((level, i) => {
    const low = Math.max(energies[i] - MAX_REACH, (energies[i] + (energies[i - 1] ?? -Infinity)) / 2);
    const high = Math.min(energies[i] + MAX_REACH, (energies[i] + (energies[i + 1] ?? Infinity)) / 2);
    const edge = (n: number): number => low + ((high - low) * n) / level.length;
    return level
      .toSorted((a, b) => a.slice.ef - b.slice.ef)
      .map((cut, n) => ({ cut, band: [edge(n), edge(n + 1)] as const }));
  });
}

/** Each bin is drawn where it lies, so one without points stays blank. */
function binCells(cuts: readonly Cut[], width: number): CellsMark & { polygons: Ring[] } {
  const { line } = cuts[0];
  const { at } = axisAlong(line);
  const cells = bandsOf(cuts).flatMap(({ cut, band: [low, high] }) =>
    cut.points.map(({ x, intensity }) => {
      const [left, right] = [-0.5, 0.5].map((side) => at(((binAt(line, width, x) + side) * width) / line.length));
      return { polygon: [left, low, right, low, right, high, left, high], intensity };
    }),
  );
  return {
    kind: "cells",
    polygons: cells.map(({ polygon }) => polygon),
    values: cells.map(({ intensity }) => intensity),
  };
}

/** A Q–E map for each temperature and field, on one colour scale, and a map that shows where the cut lies. */
export function dispersionFigure(set: CutSet, options: DispersionOptions = {}): Figure {
  aCutSet(set, "cuts");
  dispersionOptions(options, "options");
  const { cuts, line } = set;
  const { limits, log, mapSlice } = options;
  const { bins } = line;
  if (!bins) throw new InputError("a dispersion needs rectangular bins, not a Voronoi cut");
  const located = mapSlice === undefined ? clearest(cuts) : cuts.find(({ slice }) => slice.index === mapSlice);
  if (!located) throw new InputError(`there is no slice ${mapSlice} to show beside the dispersion`);
  const intensities = cuts.map(({ points }) => Float64Array.from(points, ({ intensity }) => intensity));
  const colours = sharedRange(intensities, limits, log);
  const colourScale = intensityScale(colours.range, log, unitOf(located.slice.scans));
  const groups = groupBy(cuts, ({ slice }) => slice.environment);
  const marks = groups.map((group) => binCells(group, bins.width));
  const { x, y } = boundsOf(marks.flatMap(({ polygons }) => polygons));
  const panels = groups.map((group, i) => ({
    title: describeMeanEnvironment(group.map(({ slice }) => slice)),
    x: { label: axisAlong(line).label, range: options.alongRange ?? x },
    y: { label: ENERGY_LABEL, range: options.energyRange ?? y },
    marks: [marks[i]],
    colourScale,
  }));
  const sharesBands = groups.some(
    (group) => groupNear(group, ({ slice }) => slice.en, SAME_ENERGY).length < group.length,
  );
  return {
    title: `Dispersion ${describeLine(line)}`,
    subtitle: describeBins(line),
    panels: [...panels, locatorPanel(located, cuts, options)],
    panelSize: [360, 300],
    notes: [
      ...notesOn(cuts.map(({ slice }) => slice)),
      ...saturationNotes(colours),
      ...(sharesBands ? [{ text: "Slices at one energy share its band, the lowest Ef at the bottom." }] : []),
    ],
  };
}
