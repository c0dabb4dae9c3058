/** The page of one energy window: its slider and map, and beside them the chosen tool. */
import type { ReactNode } from "react";
import { MASKING } from "../../../reduce/correction-options.ts";
import { entryOf, type Entries } from "../../../text/options/index.ts";
import type { DocumentStore } from "../../document/store.ts";
import { OptionFields, type Form } from "../../form/OptionFields.tsx";
import { Notes, Plot } from "../../plot/Plot.tsx";
import { Failure } from "../../widgets/Problems.tsx";
import { Tabs } from "../../widgets/Tabs.tsx";
import { FitTable } from "../FitTable.tsx";
import { withToolEntries, type Draft } from "../draft.ts";
import type { Overview } from "../reduce.worker.ts";
import { ReduceWarnings } from "../ReduceWarnings.tsx";
import { EnergySlider } from "./EnergySlider.tsx";
import { OffsetsResult } from "./OffsetsResult.tsx";
import { pointingOf } from "./pointing.ts";
import { allFieldsOf, TOOLS, WINDOW_FIELDS, type Tool } from "./tools.ts";
import type { Pooled } from "./use-pooled.ts";
import { WindowMap } from "./WindowMap.tsx";

interface Props {
  readonly draft: Draft;
  readonly store: DocumentStore<Draft>;
  readonly overview: Overview;
  readonly pooled: Pooled;
  readonly sidebar: Form;
  zoom(ranges: Entries): void;
}

const TITLES = Object.fromEntries(Object.entries(TOOLS).map(([tool, { title }]) => [tool, title]));

function ToolPane({
  tool,
  form,
  pooled,
  store,
}: Pick<Props, "pooled" | "store"> & { tool: Tool; form: Form }): ReactNode {
  const { title, verb, fields, moreFields, hint } = TOOLS[tool];
  const { view, refinement, isPlaced, toolFailure } = pooled;
  const result = isPlaced && view.value?.verb === verb ? view.value : undefined;
  const refined = isPlaced && verb === "offsets" ? refinement.value : undefined;
  const mapWarnings = pooled.map.value?.warnings.map(({ message }) => message) ?? [];
  return (
    <section className="stage cut" aria-label={title}>
      <div className="cut-form">
        <OptionFields options={fields} form={form} />
      </div>
      {moreFields && (
        <details className="more-fields">
          <summary>More settings</summary>
          <div className="cut-form">
            <OptionFields options={moreFields} form={form} />
          </div>
        </details>
      )}
      <Failure message={toolFailure} />
      {!isPlaced && <p className="placeholder">{hint}</p>}
      <div className={toolFailure ? "stage outdated" : "stage"}>
        {result && (
          <>
            <Plot label={title} figure={result.figure} />
            <ReduceWarnings warnings={result.warnings.filter(({ message }) => !mapWarnings.includes(message))} />
            {result.fit && <FitTable table={result.fit} hiddenColumns={1} />}
            <Notes figure={result.figure} />
          </>
        )}
        {refined && (
          <OffsetsResult refinement={refined} isCurrent={!refinement.isOutdated && !toolFailure} store={store} />
        )}
      </div>
    </section>
  );
}

export function WindowPage({ draft, store, overview, pooled, sidebar, zoom }: Props): ReactNode {
  const { tool, tools } = draft;
  const { window, map, view, mapFailure } = pooled;
  const enter = (owner: Tool, changes: Entries, isGesture = true): void =>
    store.change(
      (now) => withToolEntries(now, owner, changes),
      isGesture ? `${owner} ${Object.keys(changes).join()}` : undefined,
    );
  const formOf = (owner: Tool): Form => ({ entries: tools[owner] ?? {}, onChange: (changes) => enter(owner, changes) });
  const pointing = pointingOf(tool, {
    frame: overview,
    window,
    entries: tool === "mask" ? sidebar.entries : (tools[tool] ?? {}),
    line: view.value?.line,
    radius: view.value?.radius,
    enter: tool === "mask" ? sidebar.onChange : (changes, isDrag) => enter(tool, changes, isDrag),
  });
  return (
    <>
      <Tabs<Tool> label="Tool" tabs={TITLES} current={tool} onChange={(tool) => store.change({ tool })}>
        {Object.keys(draft.zoom ?? {}).length > 0 && (
          <button onClick={() => store.change({ zoom: undefined })}>Reset zoom</button>
        )}
      </Tabs>
      <div className="columns">
        <div className="stage">
          <div className="cut-form window-form">
            <OptionFields
              options={WINDOW_FIELDS}
              form={{ ...formOf("map"), fromFiles: { energyRange: entryOf(overview.energies.usual) } }}
            />
            <EnergySlider
              steps={overview.energies.steps}
              window={window}
              onChange={(moved) => enter("map", { energyRange: entryOf(moved) })}
            />
          </div>
          <Failure message={mapFailure} />
          <ReduceWarnings warnings={map.value?.warnings ?? []} />
          <div className={mapFailure ? "stage outdated" : "stage"}>
            {map.value && (
              <WindowMap
                overview={overview}
                screen={map.value}
                ranges={pooled.values}
                pointing={pointing}
                hint={TOOLS[tool].hint}
                zoom={zoom}
              />
            )}
          </div>
        </div>
        {tool === "mask" && (
          <section className="stage cut" aria-label="Mask">
            <div className="cut-form">
              <OptionFields options={MASKING} form={sidebar} />
            </div>
          </section>
        )}
        {TOOLS[tool].verb && (
          <ToolPane
            key={tool}
            tool={tool}
            form={{ ...formOf(tool), table: allFieldsOf(tool) }}
            pooled={pooled}
            store={store}
          />
        )}
      </div>
    </>
  );
}
