import { useState, type ReactNode } from "react";
import type { Vec2 } from "../../physics/vector.ts";
import { MAPS_PER_SHEET } from "../../plot/reduce/maps.ts";
import { counted } from "../../text/format.ts";
import { entryOf, type Entries } from "../../text/options/index.ts";
import { copiesOf } from "../command/command.ts";
import { useDocument } from "../document/use-document.ts";
import type { Form } from "../form/OptionFields.tsx";
import { WatchState } from "../results/WatchState.tsx";
import { attempt } from "../shell/notices.tsx";
import { Workspace } from "../shell/Workspace.tsx";
import { DataTable } from "../widgets/DataTable.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { Failure } from "../widgets/Problems.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { CutPane } from "./CutPane.tsx";
import { EXAMPLE, KIND, PAGES, withEntries, withToolEntries } from "./draft.ts";
import { inFormWords, showsSlice } from "./form.ts";
import { MapGrid } from "./MapGrid.tsx";
import { addScans, chooseScans, dropScans, openScans } from "./opening.ts";
import { WindowPage } from "./pooled/WindowPage.tsx";
import { WindowSheet } from "./pooled/WindowSheet.tsx";
import type { Overview } from "./reduce.worker.ts";
import { ReduceWarnings } from "./ReduceWarnings.tsx";
import { factsOf, reduceCommand } from "./request.ts";
import { saveActions } from "./saving.ts";
import { Sidebar } from "./Sidebar.tsx";
import { SliceMap } from "./SliceMap.tsx";
import { filesOf } from "./sources.ts";
import { Stepper } from "./Stepper.tsx";
import { identityOf, useReduction } from "./use-reduction.ts";
import "./reduce.css";

const PAGES_WITHOUT_SLICES = { maps: PAGES.maps, summary: PAGES.summary, window: PAGES.window };

/** The crystal as the files have it. What the form overrides is no longer known. */
function crystalEntries({ plane: { cell, u, v }, request: { values } }: Overview): Entries {
  const found = { lattice: [cell.a, cell.b, cell.c, cell.alpha, cell.beta, cell.gamma], u, v };
  return Object.fromEntries(
    Object.entries(found).map(([name, value]) => [name, name in values ? undefined : entryOf(value)]),
  );
}

export default function ReduceView(): ReactNode {
  const [stored, store] = useDocument(KIND, EXAMPLE);
  const { change } = store;
  const [wantsToCut, setWantsToCut] = useState(false);
  const reduction = useReduction(stored, store);
  const { draft, hasSlices, pooled } = reduction;
  const { sources, page } = draft;
  const { scans, overview, row, failure, missingSlice, verb, values, cut, cutRequest, whyUnwatched, isBusy } =
    reduction;

  const slices = overview?.slices ?? [];
  const sheets = Array.from({ length: Math.ceil(slices.length / MAPS_PER_SHEET) }, (_, i) =>
    slices.slice(i * MAPS_PER_SHEET, (i + 1) * MAPS_PER_SHEET).map(({ index }) => index),
  );
  const sheet = Math.max(0, Math.min(draft.sheet ?? 0, sheets.length - 1));
  const isOpen = showsSlice(page);
  const shown = !isOpen ? (sheets[sheet] ?? []) : row < 0 ? [] : [slices[row].index];

  const enter = (changes: Entries): void =>
    change((now) => withEntries(now, changes, scans), Object.keys(changes).join());
  const zoom = (ranges: Entries): void =>
    change((now) => ({
      zoom: Object.fromEntries(Object.entries({ ...now.zoom, ...ranges }).filter(([, text]) => text)),
    }));
  const openRow = (at: number): void => change({ slice: identityOf(slices[at]), page: "cut" });
  const openWindow = (window: Vec2): void =>
    change((now) => ({ ...withToolEntries(now, "map", { energyRange: entryOf(window) }), page: "window" }));
  const form: Form = {
    entries: draft.entries,
    fromFiles: overview && crystalEntries(overview),
    facts: factsOf(draft, hasSlices),
    onChange: enter,
  };

  const isEmpty = scans?.length === 0;
  const cutFailure = reduction.form.cutFailure ?? (cut.error && inFormWords(cut.error.message));
  const whyNoResult = failure ?? missingSlice ?? (isEmpty ? "there is no scan yet" : undefined);
  const whyNoCommand = whyNoResult ?? cutFailure ?? pooled?.failure;
  const toolbar = (
    <>
      <button onClick={() => attempt(async () => openScans(store, await chooseScans("Open scans")))}>
        <Icon name="folder" /> Open scans…
      </button>
      <button onClick={() => attempt(async () => addScans(store, await chooseScans("Add scans")))}>Add scans…</button>
      <Menu
        label="Save"
        actions={saveActions({
          request: whyNoResult || isBusy ? undefined : overview?.request,
          slices: shown,
          allSlices: slices.map(({ index }) => index),
          entries: draft.entries,
          values: reduction.form.values,
          cut: cutFailure ? undefined : cutRequest,
          pooled,
        })}
      />
      <span className="clipped muted">
        {overview &&
          `${counted(overview.scanCount, "scan")}, ${hasSlices ? counted(slices.length, "slice") : overview.instrument}`}
      </span>
      <WatchState sources={sources.scans} failure={whyUnwatched} />
    </>
  );

  const hasLine = Boolean(values.from && values.to);
  const isCutting = wantsToCut || !hasLine;
  return (
    <Workspace
      toolbar={toolbar}
      store={store}
      command={
        whyNoCommand
          ? { failure: whyNoCommand }
          : { line: reduceCommand(verb, sources, values), needs: copiesOf(filesOf(sources)) }
      }
      dropHint="Drop a folder to open it, or single scans to add them"
      isBusy={isBusy}
      onDrop={(chosen) => dropScans(store, chosen)}
    >
      <Sidebar store={store} sources={sources} scans={scans} overview={overview} form={form} />
      <div className="stage">
        <Tabs
          label="Page"
          tabs={hasSlices ? PAGES : PAGES_WITHOUT_SLICES}
          current={page}
          onChange={(page) => change({ page })}
        >
          {page === "maps" && sheets.length > 1 && (
            <Stepper
              label="Sheet"
              names={sheets.map((some) => `Slices ${some[0]} to ${some.at(-1)}`)}
              current={sheet}
              onChange={(sheet) => change({ sheet })}
            />
          )}
          {isOpen && overview && (
            <>
              {Object.keys(draft.zoom ?? {}).length > 0 && (
                <button onClick={() => change({ zoom: undefined })}>Reset zoom</button>
              )}
              <Stepper
                label="Slice"
                names={slices.map(({ label }) => label)}
                current={row}
                onChange={(at) => change({ slice: identityOf(slices[at]) })}
              />
              <button
                aria-pressed={isCutting}
                title="A drag draws a new line, and pans only with Shift"
                onClick={() => setWantsToCut(!wantsToCut)}
              >
                Draw a cut
              </button>
            </>
          )}
        </Tabs>
        <Failure message={failure} />
        {isEmpty && (
          <p className="placeholder">There is no scan here yet. Each will appear as soon as it is written.</p>
        )}
        {overview && (
          <div className={failure ? "stage outdated" : "stage"}>
            <ReduceWarnings warnings={[...reduction.form.warnings, ...overview.warnings]} />
            {page === "maps" && pooled && <WindowSheet pooled={pooled} onOpen={openWindow} />}
            {page === "window" && pooled && (
              <WindowPage draft={draft} store={store} overview={overview} pooled={pooled} sidebar={form} zoom={zoom} />
            )}
            {page === "maps" && hasSlices && (
              <MapGrid
                request={overview.request}
                slices={shown}
                map={reduction.form.map}
                onOpen={(panel) => openRow(sheet * MAPS_PER_SHEET + panel)}
              />
            )}
            {page === "summary" && (
              <div className="scroll">
                <DataTable label="Summary" {...overview.table} onOpen={hasSlices ? openRow : undefined} />
              </div>
            )}
            {missingSlice && <p className="placeholder">{missingSlice}</p>}
            {isOpen && row >= 0 && (
              <div className="columns">
                <SliceMap
                  overview={overview}
                  slice={slices[row].index}
                  map={reduction.form.map}
                  cut={{ ...values, points: values.points === "auto" ? cut.value?.binCount : values.points }}
                  isCutting={isCutting}
                  enter={enter}
                  zoom={zoom}
                />
                <CutPane
                  verb={page}
                  form={form}
                  hasLine={hasLine}
                  failure={cutFailure}
                  result={cut.value}
                  zoom={zoom}
                />
              </div>
            )}
          </div>
        )}
      </div>
    </Workspace>
  );
}
