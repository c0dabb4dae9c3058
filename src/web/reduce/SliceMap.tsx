/** One slice's map: to pan, zoom, read and cut. */
import { useMemo, useRef, useState, type ReactNode } from "react";
import type { Vec2 } from "../../physics/vector.ts";
import type { Figure } from "../../plot/figure.ts";
import { lineMarks } from "../../plot/reduce/cuts.ts";
import { mapAxes } from "../../plot/reduce/map-frame.ts";
import { mapFromQ } from "../../reduce/axes.ts";
import { cutLine, type CutLine } from "../../reduce/cut.ts";
import type { CutValues, MapValues } from "../../reduce/options.ts";
import { decimals, nameSpurion } from "../../reduce/tables.ts";
import { InputError } from "../../text/errors.ts";
import { counted, exponential } from "../../text/format.ts";
import type { Entries } from "../../text/options/index.ts";
import type { Ranges } from "../plot/gestures.ts";
import { Plot } from "../plot/Plot.tsx";
import { useComputed } from "../threads/use-computed.ts";
import { Failure } from "../widgets/Problems.tsx";
import { inFormWords } from "./form.ts";
import { entryAt, handleMark } from "./pooled/pointing.ts";
import type { Overview } from "./reduce.worker.ts";
import { rangeEntry } from "./request.ts";
import { reducer } from "./thread.ts";

/** A cut whose number of bins is known. */
type LineValues = CutValues & { readonly points?: number };

interface Props {
  readonly overview: Overview;
  readonly slice: number;
  readonly map: MapValues;
  readonly cut: LineValues;
  readonly isCutting: boolean;
  enter(changes: Entries): void;
  zoom(ranges: Entries): void;
}

/** Ten thousand polygons are too slow to follow a hand, so a moving map is an image, until it is magnified this much. */
const [MOVING_PIXELS, MAX_IMAGE_ZOOM] = [500, 3];
const REST_MILLISECONDS = 300;

/** Whether `touch` has been called a moment ago. */
function useMotion(): [isMoving: boolean, touch: () => void] {
  const [isMoving, setIsMoving] = useState(false);
  const rest = useRef<ReturnType<typeof setTimeout>>(undefined);
  function touch(): void {
    setIsMoving(true);
    clearTimeout(rest.current);
    rest.current = setTimeout(() => setIsMoving(false), REST_MILLISECONDS);
  }
  return [isMoving, touch];
}

const widthOf = (range: Vec2 = [0, Infinity]): number => range[1] - range[0];

function lineOf({ plane }: Overview, { from, to, ...options }: LineValues): CutLine | undefined {
  try {
    return from && to && cutLine(plane, from, to, options);
  } catch (error) {
    // The cut's own pane says what is wrong.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function Readout({ overview: { request }, slice, at }: { overview: Overview; slice: number; at?: Vec2 }): ReactNode {
  const { value } = useComputed(reducer.probe, at && { request, slice, at });
  const { hkl, point } = (at && value) ?? {};
  return (
    <output className="readout" aria-label="Under the pointer">
      {hkl ? (
        <b>({hkl.map((index) => decimals(index, 3)).join(", ")})</b>
      ) : (
        "Scroll to zoom, and double-click to see all."
      )}{" "}
      {point
        ? `${exponential(point.intensity, 3)} ± ${exponential(point.error, 1)} from ${counted(point.counts, "count")}`
        : hkl && "not measured"}
      <br />
      {point && `A3 ${decimals(point.a3, 2)}°, a4 ${decimals(point.a4, 2)}°`}{" "}
      <span className="problem">{point?.spurions?.map(nameSpurion).join(", ")}</span>
    </output>
  );
}

export function SliceMap({ overview, slice, map, cut, isCutting, enter, zoom }: Props): ReactNode {
  const { request, axes } = overview;
  // The whole map is fetched once, and panned here without waiting for the thread.
  const { xRange, yRange, ...colours } = map;
  const asked = { request, slices: [slice], map: colours };
  const { value: exact, error } = useComputed(reducer.maps, asked);
  const image = useComputed(reducer.maps, {
    ...asked,
    map: { ...colours, style: colours.style === "interpolated" ? colours.style : undefined },
    pixels: MOVING_PIXELS,
  });
  const [isMoving, touch] = useMotion();
  const isFarOut = widthOf(exact?.panels[0].x.range) < MAX_IMAGE_ZOOM * widthOf(xRange);
  const whole = isMoving && isFarOut && !image.isBusy && !image.error ? image.value : exact;
  const [pointer, setPointer] = useState<Vec2>();
  const line = lineOf(overview, cut);
  const handles = line ? [mapFromQ(axes, line.start), mapFromQ(axes, line.end)] : [];

  const figure = useMemo((): Figure | undefined => {
    if (!whole) return undefined;
    const [panel] = whole.panels;
    const y: Vec2 | undefined = yRange && [yRange[0] * axes.aspect, yRange[1] * axes.aspect];
    const window = { x: xRange ?? (panel.x.range as Vec2), y: y ?? (panel.y.range as Vec2) };
    const marks = line ? [...panel.marks, ...lineMarks(axes, line), handleMark(handles)] : panel.marks;
    return { ...whole, panels: [{ ...panel, ...mapAxes(axes, window), marks }] };
  }, [whole, JSON.stringify([xRange, yRange, line])]);

  function move(changes: Entries): void {
    touch();
    enter(changes);
  }
  const hklAt = (place: Vec2): string => entryAt(overview, place);
  function showRanges(_: number, ranges?: Ranges): void {
    touch();
    zoom({ xRange: rangeEntry(ranges?.x), yRange: rangeEntry(ranges?.y, axes.aspect) });
  }

  return (
    <div className="stage">
      <Failure message={error && inFormWords(error.message)} />
      <div className={error ? "stage outdated" : "stage"}>
        {figure && (
          <Plot
            label="Map"
            figure={figure}
            handles={handles}
            onRanges={showRanges}
            onHover={(hit) => setPointer(hit && [hit.x, hit.y])}
            onHandle={(index, place) => move({ [index === 0 ? "from" : "to"]: hklAt(place) })}
            onLine={isCutting ? (from, to) => move({ from: hklAt(from), to: hklAt(to) }) : undefined}
          />
        )}
      </div>
      <Readout overview={overview} slice={slice} at={pointer} />
    </div>
  );
}
