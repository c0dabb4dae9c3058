/** The night's list of scans, with its table and its map of reach and dark angles. */
import { useMemo, type ReactNode } from "react";
import type { Figure } from "../../../plot/figure.ts";
import { readOptions, withControlNames } from "../../../text/options/index.ts";
import { NIGHT_OPTIONS } from "../../../triple-axis/options/night.ts";
import { chooseFiles } from "../../files/choose.tsx";
import { baseName, nameOf } from "../../files/places.ts";
import { saveFiles } from "../../files/save.tsx";
import { OptionGroups } from "../../form/OptionFields.tsx";
import { figureActions } from "../../plot/export.ts";
import { Notes, Plot } from "../../plot/Plot.tsx";
import { useStamp } from "../../results/use-stamp.ts";
import { announce, attempt } from "../../shell/notices.tsx";
import { DataTable } from "../../widgets/DataTable.tsx";
import { Icon, IconButton } from "../../widgets/Icon.tsx";
import { Failure, Warnings } from "../../widgets/Problems.tsx";
import { Section } from "../../widgets/Section.tsx";
import { Tabs } from "../../widgets/Tabs.tsx";
import { withNightScan } from "../document.ts";
import type { PlanStore } from "../opening.ts";
import { formOf, useResult, type Pane, type PaneContext } from "../pane.ts";
import { withoutDisplay, type PlanRequest } from "../request.ts";
import { textFileName, textOf, watchedSourceOf } from "../text-file.ts";
import { TextFileEditor } from "../TextFileEditor.tsx";
import { studies } from "../threads.ts";
import { NIGHT_FIELDS, SCAN_LIST } from "./options.ts";

const PAGES = { table: "List and table", map: "Map of reach" } as const;

const PLACEHOLDER = `# A line for each scan, such as:
lattice 3.905 3.905 3.905   u 1 1 0   v 0 0 1   ef 14.7
Phonon: q 0.1 0.1 2   e 1 to 9   step 0.5   time 2 min`;

async function addScan(store: PlanStore, request: PlanRequest): Promise<void> {
  const { line, differs } = await studies().lineForNight(withoutDisplay(request));
  const { scanList } = store.snapshot().present;
  const above = (await textOf(scanList)).trimEnd();
  store.change({ scanList: { source: scanList?.source, edits: `${above}${above && "\n"}${line}\n` } });
  if (differs)
    announce("A list has no place for this scan's own crystals and senses. Open a spectrometer file that has them.");
}

async function addFiles(store: PlanStore): Promise<void> {
  const chosen = await chooseFiles({ title: "Add scans to the night", examples: /\.buf$/ });
  const added = chosen.map(({ place, path }) => ({ place, path }));
  const names = added.map(nameOf);
  if (added.length > 0)
    store.change(({ scanFiles = [] }) => ({
      scanFiles: [...scanFiles.filter((file) => !names.includes(nameOf(file))), ...added],
    }));
}

/** Several panels scroll in two columns, since they would be too small to read if all had to fit. */
function ReachMap({ figure }: { figure: Figure }): ReactNode {
  const shown = useMemo(() => ({ ...figure, columns: 2 }), [figure]);
  const isSheet = figure.panels.length > 1;
  return (
    <>
      <div className={isSheet ? "scroll" : "stage"} tabIndex={isSheet ? 0 : undefined}>
        <Plot label="Map of reach" figure={shown} isSheet={isSheet} />
      </div>
      <Notes figure={{ panels: [], notes: figure.notes }} />
    </>
  );
}

export function useNightPane(context: PaneContext): Pane {
  const { document, store, request, isShown } = context;
  const { scanList: list, scanFiles = [], nightPage = "table" } = document;
  const form = formOf(context, "night");
  const { values: choices, failure: formFailure } = readOptions(NIGHT_FIELDS, form.entries);
  const { stamp, failure: diskFailure } = useStamp(isShown ? [watchedSourceOf(list), ...scanFiles] : []);
  const isEmpty = textFileName(list, SCAN_LIST) === undefined && scanFiles.length === 0;
  const result = useResult(
    { ...context, failure: context.failure ?? formFailure ?? diskFailure },
    (asked) => studies().night(asked),
    request && stamp !== undefined && !isEmpty
      ? { request: withoutDisplay(request), list, scanFiles, stamp, choices }
      : undefined,
    NIGHT_FIELDS,
  );
  const { current, failure, fading } = result;
  const shown = isEmpty ? undefined : result.shown;
  const map = shown?.figure.panels.length ? shown.figure : undefined;

  const table = shown && (
    <div className="scroll plan-table" tabIndex={0}>
      <DataTable
        label="Night"
        header={shown.rows[0]}
        rows={shown.rows.slice(1)}
        numeric={[0, 3, 4, 5]}
        onOpen={(row) => current && store.change((own) => withNightScan(own, current.scans[row]))}
      />
      {/* The printed table comes first in the log, and the total and the details follow it. */}
      <p className="padded night-details">
        {withControlNames(shown.log.slice(shown.log.indexOf("\n\n")).trim(), NIGHT_OPTIONS)}
      </p>
    </div>
  );
  const content = (
    <>
      <div className="stage">
        <Tabs label="Night" tabs={PAGES} current={nightPage} onChange={(nightPage) => store.change({ nightPage })} />
        {nightPage === "table" && (
          <TextFileEditor
            kind={SCAN_LIST}
            file={list}
            placeholder={PLACEHOLDER}
            onChange={(scanList, gesture) => store.change({ scanList }, gesture)}
          >
            <button disabled={!request} onClick={() => request && attempt(() => addScan(store, request))}>
              <Icon name="plus" /> Add the form's scan
            </button>
          </TextFileEditor>
        )}
        <Failure message={failure} />
        <div className={isEmpty ? "stage" : `stage${fading}`}>
          <Warnings warnings={shown?.warnings} />
          {isEmpty && <p className="placeholder">The night has no scan yet. Type a list, or add the form's scan.</p>}
          {nightPage === "table" && table}
          {nightPage === "map" && map && <ReachMap figure={map} />}
          {nightPage === "map" && shown && !map && <p className="placeholder">No scan has its whole geometry.</p>}
        </div>
      </div>
      <div className="sidebar">
        <OptionGroups options={NIGHT_FIELDS} form={form} open={["Time"]} />
        <Section title="Scans' own files" open count={scanFiles.length}>
          {scanFiles.map((file, i) => (
            <div key={nameOf(file)} className="row">
              <span className="grow clipped">{baseName(file.path)}</span>
              <IconButton
                icon="close"
                label={`Remove ${baseName(file.path)}`}
                onClick={() => store.change({ scanFiles: scanFiles.toSpliced(i, 1) })}
              />
            </div>
          ))}
          <button onClick={() => attempt(() => addFiles(store))}>
            <Icon name="plus" /> Add a file…
          </button>
        </Section>
      </div>
    </>
  );
  const stem = current?.stem;
  return {
    content,
    command: isEmpty ? { failure: "The night has no scan yet." } : result.command,
    isBusy: result.isBusy || stamp === undefined,
    saveActions: {
      "The table, as CSV with a log":
        current && (() => saveFiles(`${stem}_night`, { [`${stem}.csv`]: current.csv, [`${stem}.log`]: current.log })),
      ...figureActions("Map of reach", `${stem}_reach`, current && map && (() => map)),
    },
  };
}
