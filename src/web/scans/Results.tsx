/** The figure or table of one tab. */
import { useMemo, type ReactNode } from "react";
import { significant } from "../../text/format.ts";
import type { Ranges } from "../plot/gestures.ts";
import { Notes, Plot } from "../plot/Plot.tsx";
import { DataTable } from "../widgets/DataTable.tsx";
import { Warnings } from "../widgets/Problems.tsx";
import type { ScansStore } from "./document.ts";
import { inFormWords, zoomKeyOf, type FormReading } from "./request.ts";
import type { ScansScreen } from "./screen.ts";

/** A figure with more panels than this scrolls, instead of shrinking to fit its box. */
const MAX_PANELS_IN_BOX = 6;

interface Props {
  readonly store: ScansStore;
  readonly form: FormReading;
  readonly screen: ScansScreen;
}

function Curves({ store, form, screen: { figures, notes } }: Props): ReactNode {
  const { curves } = figures;
  // A sheet scrolls, so it has about four times as many rows as columns, and its panels stay large enough to read.
  const sheet = useMemo(() => ({ ...curves, columns: Math.ceil(Math.sqrt(curves.panels.length / 4)) }), [curves]);
  /** Only a panel of intensities sets their range; the one below it has the residuals. */
  function zoomTo(panel: number, ranges: Ranges | undefined): void {
    const written = (ends: readonly number[]): string => ends.map((end) => significant(end, 6)).join(", ");
    const isResiduals = curves.panels[panel].y.label !== curves.panels[0].y.label;
    const earlier = form.isZoomed ? store.snapshot().present.zoom?.ranges : undefined;
    store.change({
      zoom: ranges && {
        scans: zoomKeyOf(form.files.scans),
        ranges: { ...earlier, xRange: written(ranges.x), ...(!isResiduals && { intensityRange: written(ranges.y) }) },
      },
    });
  }
  return (
    <>
      {curves.panels.length > MAX_PANELS_IN_BOX ? (
        <div className="scroll">
          <Plot label="Curves" figure={sheet} isSheet />
        </div>
      ) : (
        <Plot label="Curves" figure={curves} onRanges={zoomTo} />
      )}
      <Notes figure={{ panels: [], subtitle: curves.subtitle, notes: notes.map((text) => ({ text })) }} />
    </>
  );
}

function Sheet(props: Props): ReactNode {
  const { page } = props.store.snapshot().present;
  const { figures, points, run } = props.screen;
  if (page === "points")
    return (
      <div className="scroll" tabIndex={0}>
        <DataTable label="Points" {...points} />
      </div>
    );
  if (page === "map")
    return figures.map ? (
      <>
        <Plot label="Map" figure={figures.map} />
        <Notes figure={figures.map} />
      </>
    ) : (
      <p className="placeholder">Tick two scans or more to map them in colour.</p>
    );
  if (page !== "run") return <Curves {...props} />;
  if (!run)
    return <p className="placeholder">Tick several scans and keep them apart, to see their fits against Q or T.</p>;
  return (
    <>
      {figures.parameters && <Plot label="Parameters of the run" figure={figures.parameters} />}
      <div className={figures.parameters ? "scroll run-table" : "scroll"} tabIndex={0}>
        <DataTable label="Run" {...run} />
      </div>
    </>
  );
}

/** What went wrong with a fit is always in sight, while the warnings about files may be folded. */
export function Results(props: Props): ReactNode {
  const { warnings, complaints } = props.screen;
  return (
    <>
      <Warnings warnings={warnings.map((own) => ({ ...own, message: inFormWords(own.message) }))} />
      {complaints.length > 0 && (
        <div className="banner warning" role="status">
          {complaints.map(inFormWords).join("\n")}
        </div>
      )}
      <Sheet {...props} />
    </>
  );
}
