/** The pages and tables of the form's scan, or the spectrometer's form, beside the verdict. */
import { PLAN_OPTIONS } from "../../plot/plan/options.ts";
import { significant } from "../../text/format.ts";
import { withControlNames } from "../../text/options/index.ts";
import { enterInto } from "../form/OptionFields.tsx";
import type { Ranges } from "../plot/gestures.ts";
import { SpectrometerForm } from "../spectrometer/SpectrometerForm.tsx";
import { useComputed } from "../threads/use-computed.ts";
import { Failure, Warnings } from "../widgets/Problems.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { RANGES, withoutRanges, withSpectrometer, withSuggestion } from "./document.ts";
import { fadingOf, type Pane, type PaneContext } from "./pane.ts";
import { shownCommand, withoutDisplay } from "./request.ts";
import { saveActions } from "./saving.ts";
import { PAGES, Sheet } from "./Sheet.tsx";
import { planner } from "./threads.ts";
import { Suggestions, Verdict } from "./Verdict.tsx";

const inFormWords = (message: string): string => withControlNames(message, PLAN_OPTIONS);

export function useScanPane({ document, store, isShown, values, request, failure: formFailure }: PaneContext): Pane {
  const { files, entries, page, task } = document;
  const showsPage = task !== "spectrometer";
  const asked = isShown && request ? { request, page: showsPage ? page : undefined } : undefined;
  const { value: screen, error, isBusy, isOutdated } = useComputed(planner.screen, asked);
  const failure = formFailure ?? (error && inFormWords(error.message));
  const fading = fadingOf(failure, isOutdated);
  // The command refuses to print a table that the scan does not have, so it is asked only for one that is on screen.
  const table = screen?.table && !isOutdated ? page : undefined;

  const showRanges = (ranges?: Ranges): void =>
    enterInto(store)({
      xRange: ranges?.x.map((end) => significant(end, 5)).join(", "),
      yRange: ranges?.y.map((end) => significant(end, 5)).join(", "),
    });

  const warnings = (
    <Warnings warnings={screen?.warnings.map((own) => ({ ...own, message: inFormWords(own.message) }))} />
  );
  const content = (
    <>
      {showsPage ? (
        <div className="stage">
          <Tabs label="Page" tabs={PAGES} current={page} onChange={(page) => store.change({ page })}>
            {(page === "lattice" || page === "scan") && RANGES[page].some((name) => entries[name]) && (
              <button onClick={() => store.change({ entries: withoutRanges(entries, page) })}>Show all</button>
            )}
          </Tabs>
          <Failure message={failure} />
          <div className={`stage${fading}`}>
            {warnings}
            {screen && <Sheet screen={screen} onRanges={showRanges} />}
          </div>
        </div>
      ) : (
        <div className="stage">
          <SpectrometerForm
            choice={files.spectrometer}
            onChange={(choice, gesture) =>
              store.change(
                files.spectrometer ? { files: { ...files, spectrometer: choice } } : withSpectrometer(document, choice),
                gesture,
              )
            }
          />
          {/* These stand below the form, so that its fields do not move as a message comes and goes. */}
          {failure ? <Failure message={failure} /> : warnings}
        </div>
      )}
      <div className={`sidebar findings${fading}`}>
        {screen && <Verdict screen={screen} />}
        <Suggestions
          request={isShown && request ? withoutDisplay(request) : undefined}
          onApply={(changes) => store.change({ entries: withSuggestion(entries, changes) })}
        />
      </div>
    </>
  );

  return {
    content,
    heading: (
      <span className={`clipped muted${fading}`} title={screen?.title}>
        {screen?.title}
      </span>
    ),
    command: failure ? { failure } : shownCommand(files, values, table),
    saveActions: saveActions(failure ? undefined : request),
    isBusy,
  };
}
