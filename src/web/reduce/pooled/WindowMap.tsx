/** The map of one energy window: to pan, zoom, read and point at. */
import { useMemo, useState, type ReactNode } from "react";
import type { Vec2 } from "../../../physics/vector.ts";
import type { Figure } from "../../../plot/figure.ts";
import { mapAxes } from "../../../plot/reduce/map-frame.ts";
import type { Grid } from "../../../reduce/grid.ts";
import type { MapValues } from "../../../reduce/options.ts";
import { decimals } from "../../../reduce/tables.ts";
import { counted, exponential } from "../../../text/format.ts";
import type { Entries } from "../../../text/options/index.ts";
import { Notes, Plot } from "../../plot/Plot.tsx";
import type { Overview } from "../reduce.worker.ts";
import { rangeEntry } from "../request.ts";
import type { WindowScreen } from "./calls.ts";
import { hklAt, type Pointing } from "./pointing.ts";

interface Props {
  readonly overview: Overview;
  readonly screen: WindowScreen;
  readonly ranges: MapValues;
  readonly pointing: Pointing;
  readonly hint: string;
  zoom(ranges: Entries): void;
}

function describeBinAt({ xEdges, yEdges, intensity, error, counts }: Grid, [x, y]: Vec2): string {
  // The search gives 0 below the first edge, and −1 above the last.
  const column = xEdges.findIndex((edge) => edge > x) - 1;
  const row = yEdges.findIndex((edge) => edge > y) - 1;
  const bin = row * (xEdges.length - 1) + column;
  if (column < 0 || row < 0 || Number.isNaN(intensity[bin])) return "not measured";
  return `${exponential(intensity[bin], 3)} ± ${exponential(error[bin], 1)} from ${counted(counts[bin], "count")}`;
}

export function WindowMap({ overview, screen, ranges: { xRange, yRange }, pointing, hint, zoom }: Props): ReactNode {
  const { axes } = overview;
  const { marks, ...gestures } = pointing;
  const [pointer, setPointer] = useState<Vec2>();
  const figure = useMemo((): Figure => {
    const [panel] = screen.figure.panels;
    const y: Vec2 = yRange ? [yRange[0] * axes.aspect, yRange[1] * axes.aspect] : (panel.y.range as Vec2);
    const frame = mapAxes(axes, { x: xRange ?? (panel.x.range as Vec2), y });
    return { ...screen.figure, panels: [{ ...panel, ...frame, marks: [...panel.marks, ...marks] }] };
  }, [screen, JSON.stringify([xRange, yRange, marks])]);
  const indices = pointer && hklAt(overview, pointer).map((index) => decimals(index, 3));
  return (
    <>
      <Plot
        label="Map of the window"
        figure={figure}
        {...gestures}
        onRanges={(_, ranges) => zoom({ xRange: rangeEntry(ranges?.x), yRange: rangeEntry(ranges?.y, axes.aspect) })}
        onHover={(hit) => setPointer(hit && [hit.x, hit.y])}
      />
      <Notes figure={screen.figure} />
      <output className="readout" aria-label="Under the pointer">
        {indices && <b>({indices.join(", ")}) </b>}
        {pointer ? describeBinAt(screen.map, pointer) : hint}
      </output>
    </>
  );
}
