import { useMemo, useState, type ReactNode } from "react";
import type { Figure } from "../../../plot/figure.ts";
import { axisLabel, mapPanel, monitorFigure, spectraPanel } from "../../../plot/simulate/figures.ts";
import type { BinnedMap, Spectrum } from "../../../simulate/engine/outputs.ts";
import type { SimulationResult } from "../../../simulate/engine/result.ts";
import { stemOf } from "../../files/places.ts";
import { figureActions } from "../../plot/export.ts";
import { Plot, ZoomablePlot } from "../../plot/Plot.tsx";
import { IconButton } from "../../widgets/Icon.tsx";
import { Menu } from "../../widgets/Menu.tsx";

export type Monitor = Spectrum | BinnedMap;

interface Look {
  /** By default as the figure sees fit. */
  readonly log?: boolean;
  readonly before?: Monitor;
  readonly result?: SimulationResult;
}

const monitorsOf = (result?: SimulationResult): Monitor[] =>
  result?.outputs.filter((output) => output.kind !== "text") ?? [];

const isComparable = (a: Monitor, b: Monitor): boolean =>
  a.file === b.file &&
  a.kind === b.kind &&
  axisLabel(a.x) === axisLabel(b.x) &&
  axisLabel(a.value) === axisLabel(b.value);

/** An earlier spectrum lies under the present one, and an earlier map beside it on the same colours. */
function figureOf(monitor: Monitor, { log, before, result }: Look): Figure {
  const figure = monitorFigure(monitor, { log, result });
  const [panel] = figure.panels;
  if (monitor.kind === "spectrum" && before?.kind === "spectrum")
    return { ...figure, panels: [spectraPanel([monitor, before], panel.y.log, ["this run", "previous run"])] };
  if (before?.kind !== "map") return figure;
  const panels = [
    { ...panel, title: "This run" },
    { ...mapPanel(before, panel.colourScale?.log), title: "Previous run" },
  ];
  return {
    ...figure,
    colourScale: panel.colourScale,
    panels: panels.map((own) => ({ ...own, colourScale: undefined })),
  };
}

interface CardProps extends Look {
  readonly monitor: Monitor;
  readonly isLarge: boolean;
  onToggle(): void;
  onClose?(): void;
}

function Card({ monitor, log, before, result, isLarge, onToggle, onClose }: CardProps): ReactNode {
  // A small card has no room for two maps.
  const shownBefore = isLarge || monitor.kind === "spectrum" ? before : undefined;
  const figure = useMemo(() => figureOf(monitor, { log, before: shownBefore, result }), [monitor, log, shownBefore]);
  return (
    <section className={isLarge ? "monitor large" : "monitor"}>
      <header className="row">
        <h3 className="clipped grow">{monitor.file}</h3>
        {isLarge && <Menu label="Save" actions={figureActions("Figure", stemOf(monitor.file), () => figure)} />}
        <IconButton
          icon={isLarge ? "shrink" : "enlarge"}
          label={isLarge ? "Back to all monitors" : `Enlarge ${monitor.file}`}
          onClick={onToggle}
        />
        {onClose && <IconButton icon="close" label={`Close ${monitor.file}`} onClick={onClose} />}
      </header>
      {isLarge ? (
        <ZoomablePlot key={String(log)} label={monitor.file} figure={figure} />
      ) : (
        <Plot label={monitor.file} figure={figure} onPick={onToggle} />
      )}
    </section>
  );
}

interface Props {
  readonly result?: SimulationResult;
  readonly previous?: SimulationResult;
  /** Read from files. */
  readonly opened: readonly Monitor[];
  readonly isRunning: boolean;
  onClose(monitor: Monitor): void;
}

export function Monitors({ result, previous, opened, isRunning, onClose }: Props): ReactNode {
  const [scale, setScale] = useState("");
  const [overlays, setOverlays] = useState(true);
  const [large, setLarge] = useState<string>();
  const earlier = overlays ? monitorsOf(previous) : [];
  const cards = [
    ...opened.map((monitor) => ({ key: `file ${monitor.file}`, monitor, onClose: () => onClose(monitor) })),
    ...monitorsOf(result).map((monitor) => ({
      key: monitor.file,
      monitor,
      result,
      before: earlier.find((old) => isComparable(old, monitor)),
    })),
  ];
  if (cards.length === 0)
    return (
      <p className="placeholder">
        {result
          ? "This instrument has no monitor."
          : isRunning
            ? "Starting…"
            : "Press Start, and the monitors fill in here."}
      </p>
    );
  const enlarged = cards.filter(({ key }) => key === large);
  return (
    <>
      <div className={enlarged.length > 0 ? "stage" : "scroll monitors"}>
        {(enlarged.length > 0 ? enlarged : cards).map(({ key, ...card }) => (
          <Card
            key={key}
            {...card}
            log={scale ? scale === "log" : undefined}
            isLarge={key === large}
            onToggle={() => setLarge(key === large ? undefined : key)}
          />
        ))}
      </div>
      <div className="footbar">
        <label className="switch">
          Scale
          <select value={scale} onChange={(event) => setScale(event.target.value)}>
            <option value="">automatic</option>
            <option value="linear">linear</option>
            <option value="log">logarithmic</option>
          </select>
        </label>
        <label className="switch">
          <input type="checkbox" checked={overlays} onChange={() => setOverlays(!overlays)} /> Overlay the previous run
        </label>
      </div>
    </>
  );
}
