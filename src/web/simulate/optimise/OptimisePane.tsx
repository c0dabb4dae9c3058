/** The page of an optimisation: its form, and what the search has found so far. */
import { useMemo, type ReactNode } from "react";
import { optimisationFigure } from "../../../plot/simulate/optimisation.ts";
import type { OptimiseSection } from "../../../simulate/engine/instrument.ts";
import type { OptimisationResult } from "../../../simulate/optimise/result.ts";
import { describeOptimisation, parameterTable } from "../../../simulate/optimise/tables.ts";
import type { Measured } from "../../../simulate/series/measures.ts";
import { formatEstimate } from "../../../simulate/series/table.ts";
import { counted } from "../../../text/format.ts";
import type { Entries } from "../../../text/options/index.ts";
import { figureActions } from "../../plot/export.ts";
import { Plot } from "../../plot/Plot.tsx";
import { attempt } from "../../shell/notices.tsx";
import { DataTable } from "../../widgets/DataTable.tsx";
import { Menu } from "../../widgets/Menu.tsx";
import { Warnings } from "../../widgets/Problems.tsx";
import { Section } from "../../widgets/Section.tsx";
import type { Editor } from "../editor.ts";
import { saveOptimisation, saveOptimisationAsNexus } from "../results/save.ts";
import { takeBestValues } from "./best-values.ts";
import { OptimiseForm } from "./OptimiseForm.tsx";
import { reviewOf } from "./review.ts";
import type { OptimisationRuns } from "./use-optimisation.ts";

function headingOf(section: OptimiseSection | undefined): string {
  const merit = section?.maximise ?? section?.minimise;
  if (!section || !merit) return "What to seek";
  const goal = section.maximise === undefined ? "Minimise" : "Maximise";
  return `${goal} ${merit} with ${counted(section.free.length, "free parameter")}`;
}

function progressOf({ stage, history, optimisation }: OptimisationResult): string {
  if (stage === "limits") return "The search has ended. Finding how far each parameter can move for a loss of 1 %…";
  if (stage !== "search") return "Checking the best values on fresh seeds…";
  const merit = history.at(-1)?.merit;
  const value = merit ? `${formatEstimate(merit)} ${optimisation.meritUnit}`.trim() : "no value";
  return `Searching. In generation ${history.length}, ${optimisation.merit} has ${value}.`;
}

interface Props {
  readonly editor: Editor;
  readonly optimisation: OptimisationRuns;
  /** The instrument before any run, unless it cannot be built. */
  readonly run?: Measured;
  readonly entries: Entries;
  readonly isOutdated: boolean;
  /** Whether the instrument has been given the best values. */
  readonly isTaken: boolean;
}

export function OptimisePane({ editor, optimisation, run, entries, isOutdated, isTaken }: Props): ReactNode {
  const { latest, isRunning } = optimisation;
  const { optimise } = editor.work.document;
  const review = useMemo(() => reviewOf(optimise ?? { free: [] }, editor.instrument, run), [optimise, run]);
  const result = latest?.result;
  const figure = useMemo(
    () => (result?.history.length ? { ...optimisationFigure(result), title: undefined, columns: 3 } : undefined),
    [result],
  );
  const warnings = [
    ...(result?.warnings ?? []),
    ...(result && !isRunning && result.stage !== "done"
      ? ["It was stopped before the final check, so its values are provisional."]
      : []),
    ...(latest?.best?.warning ? [`In the best instrument's file, ${latest.best.warning}.`] : []),
  ];
  const hasStarted = isRunning || result !== undefined;

  return (
    <>
      <Warnings warnings={warnings.map((message) => ({ message }))} />
      <div className="scroll optimisation" tabIndex={0}>
        {/* The form folds away as the first search starts, to make room for it. */}
        <Section key={String(hasStarted)} title={headingOf(optimise)} open={!hasStarted || review.hasFault}>
          <OptimiseForm editor={editor} run={run} review={review} />
        </Section>
        {result ? (
          <>
            <p className="findings-so-far">{isRunning ? progressOf(result) : describeOptimisation(result).join(" ")}</p>
            <DataTable label="Best values" {...parameterTable(result)} />
            {figure && <Plot label="History" figure={figure} isSheet />}
          </>
        ) : (
          <p className="padded muted">
            An optimisation seeks the values of the free parameters that give the best figure of merit.
          </p>
        )}
      </div>
      {latest && (
        <div className="footbar">
          <button
            disabled={!latest.best || isOutdated || isTaken}
            onClick={() => attempt(() => takeBestValues(editor, latest.result))}
          >
            Take the best values
          </button>
          {isTaken && <span className="muted">The instrument has them, and a new search starts there.</span>}
          <Menu
            label="Save"
            actions={{
              "Best instrument, history and report": !isRunning && (() => saveOptimisation(latest, entries)),
              "History as NeXus": !isRunning && (() => saveOptimisationAsNexus(latest)),
              ...(figure && figureActions("Figure", "optimisation", () => figure)),
            }}
          />
        </div>
      )}
    </>
  );
}
