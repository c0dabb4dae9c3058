import { useMemo, useState, type ReactNode } from "react";
import type { Figure } from "../../../plot/figure.ts";
import { overlayFigure, seriesFigure } from "../../../plot/simulate/series-figures.ts";
import type { Instrument, ParameterScan } from "../../../simulate/engine/instrument.ts";
import { bestRun, describeBest, type BestRun } from "../../../simulate/series/best.ts";
import type { Measured } from "../../../simulate/series/measures.ts";
import { monitorsIn, seriesNotes, type SeriesResult } from "../../../simulate/series/outcome.ts";
import { scanSeries } from "../../../simulate/series/scan.ts";
import { seriesTable } from "../../../simulate/series/table.ts";
import { InputError } from "../../../text/errors.ts";
import { counted } from "../../../text/format.ts";
import type { Entries } from "../../../text/options/index.ts";
import { figureActions } from "../../plot/export.ts";
import { Plot } from "../../plot/Plot.tsx";
import { messageOf } from "../../threads/remote.ts";
import { DataTable } from "../../widgets/DataTable.tsx";
import { Menu } from "../../widgets/Menu.tsx";
import { Failure, Warnings } from "../../widgets/Problems.tsx";
import type { Editor } from "../editor.ts";
import { saveSeries, saveSeriesAsNexus } from "../results/save.ts";
import { ScanForm } from "./ScanForm.tsx";
import type { SeriesRuns } from "./use-series.ts";

function planned(instrument: Instrument): { runs?: number; failure?: string } {
  try {
    return instrument.scan ? { runs: scanSeries(instrument).runs.length } : {};
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** A monitor's total against what is varied, beside its spectra. */
function figureOf(result: SeriesResult, file: string | undefined): Figure {
  const monitor = monitorsIn(result.outcomes).find((own) => own.file === file);
  const [total] = seriesFigure(result, monitor ? [monitor] : []).panels;
  const overlay = monitor && overlayFigure(result, monitor);
  return {
    ...seriesFigure(result, []),
    panels: [total, ...(overlay?.panels ?? [])],
    columns: 2,
    panelSize: [320, 260],
  };
}

/** The best run and the further columns can be told from the monitors' sums, so they follow the form without new runs. */
function judged(result: SeriesResult, scan: ParameterScan | undefined): { result: SeriesResult; best?: BestRun } {
  const { best: monitor, columns } = scan ?? {};
  const seeking = (best?: string): SeriesResult => ({ ...result, series: { ...result.series, best, columns } });
  try {
    return { result: seeking(monitor), best: bestRun(seeking(monitor)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The monitor was added or renamed after these runs, which the banner above already marks as out of date.
    return { result: seeking() };
  }
}

interface Props {
  readonly editor: Editor;
  readonly series: SeriesRuns;
  /** The instrument before any run, unless it cannot be built. */
  readonly run?: Measured;
  readonly entries: Entries;
  readonly isOutdated: boolean;
}

export function SeriesPane({ editor, series: { latest, isRunning }, run, entries, isOutdated }: Props): ReactNode {
  const { instrument } = editor;
  const { runs, failure } = useMemo(() => planned(instrument), [instrument]);
  const sought = instrument.scan?.best;
  // The monitor that is drawn is the one that is sought, until the user looks at another.
  const [look, setLook] = useState<{ sought?: string; file: string }>();
  const chosen = look?.sought === sought ? look?.file : undefined;
  const { result, best } =
    useMemo(() => latest?.result && judged(latest.result, instrument.scan), [latest, instrument.scan]) ?? {};
  const drawable = monitorsIn(result?.outcomes ?? []).map(({ file }) => file);
  const file = [chosen, best?.monitor, drawable[0]].find((name) => name !== undefined && drawable.includes(name));
  const figure = useMemo(() => result && figureOf(result, file), [result, file]);
  const { failures = [], warnings = [] } = result ? seriesNotes(result) : {};

  return (
    <>
      <ScanForm editor={editor} run={run} />
      <Failure message={failure ?? failures.join("\n")} />
      <Warnings warnings={[...warnings, ...(latest?.note ? [latest.note] : [])].map((message) => ({ message }))} />
      {result && figure ? (
        <>
          <Plot label="Series" figure={figure} />
          {best && best.monitor === file && !isOutdated && <p className="best">{describeBest(result, best)}</p>}
          <div className="scroll runs" tabIndex={0}>
            <DataTable label="Runs" {...seriesTable(result)} />
          </div>
          <div className="footbar">
            {file && (
              <label className="switch">
                Monitor
                <select value={file} onChange={(event) => setLook({ sought, file: event.target.value })}>
                  {drawable.map((name) => (
                    <option key={name}>{name}</option>
                  ))}
                </select>
              </label>
            )}
            <Menu
              label="Save"
              actions={{
                "Table, report and each run's files":
                  !isRunning && latest && (() => saveSeries(latest, result, entries)),
                "Table and spectra as NeXus": !isRunning && latest && (() => saveSeriesAsNexus(latest, result)),
                ...figureActions("Figure", "series", () => figure),
              }}
            />
          </div>
        </>
      ) : (
        <p className="placeholder">
          {runs
            ? `This series has ${counted(runs, "run")}.`
            : "A series runs the instrument for each of a list of values."}
        </p>
      )}
    </>
  );
}
