import type { ReactNode } from "react";
import type { ShownCommand } from "../command/command.ts";
import { useDocument } from "../document/use-document.ts";
import { nameOf } from "../files/places.ts";
import { WatchState } from "../results/WatchState.tsx";
import { attempt } from "../shell/notices.tsx";
import { Workspace } from "../shell/Workspace.tsx";
import { SpectrometerForm } from "../spectrometer/SpectrometerForm.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { Failure } from "../widgets/Problems.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { DispersionEditor } from "./DispersionEditor.tsx";
import { EXAMPLE, KIND, PAGES, type ScansDocument } from "./document.ts";
import { chooseScans, openDropped } from "./opening.ts";
import { FoldedFitTable, ParameterTable } from "./ParameterTable.tsx";
import { analysisCommand, listCommand } from "./request.ts";
import { Results } from "./Results.tsx";
import { saveActions } from "./saving.ts";
import { ScansForm } from "./ScansForm.tsx";
import { ScanTable } from "./ScanTable.tsx";
import { useAnalysis, type Analysed } from "./use-analysis.ts";
import "./scans.css";

function commandFor(document: ScansDocument, { failure, shown, form }: Analysed): ShownCommand {
  if (shown.length === 0) return listCommand(document);
  return failure ? { failure } : analysisCommand(form);
}

export default function ScansView(): ReactNode {
  const [document, store] = useDocument(KIND, EXAMPLE);
  const { sources, page, spectrometer, dispersion } = document;
  const analysed = useAnalysis(document);
  const { listed, shown, form, screen, failure, request } = analysed;
  const fading = failure ? "outdated" : request ? "" : "pending";
  const showsResults = page !== "spectrometer" && (page !== "dispersion" || dispersion !== undefined);
  const foldedFit = screen?.foldedFit && <FoldedFitTable fit={screen.foldedFit} fading={fading} />;

  const toolbar = (
    <>
      <button onClick={() => attempt(() => chooseScans(store))}>
        <Icon name="folder" /> Open scans…
      </button>
      <Menu label="Save" actions={saveActions(analysed, page)} />
      <span className="clipped muted">{sources.map(nameOf).join(", ")}</span>
      <WatchState sources={sources} failure={analysed.whyUnwatched} />
    </>
  );

  return (
    <Workspace
      toolbar={toolbar}
      store={store}
      command={commandFor(document, analysed)}
      dropHint="Drop a folder, scans, a crystal, a spectrometer or a dispersion"
      isBusy={analysed.isBusy}
      onDrop={(dropped) => openDropped(store, dropped)}
    >
      {listed ? <ScanTable store={store} listed={listed} shown={shown} /> : <div className="sidebar scan-table" />}
      <div className="stage scans-stage">
        <Tabs label="Page" tabs={PAGES} current={page} onChange={(page) => store.change({ page })}>
          {form.isZoomed && <button onClick={() => store.change({ zoom: undefined })}>Show all</button>}
        </Tabs>
        {page === "dispersion" && (
          <DispersionEditor store={store} stamp={analysed.stamp}>
            {foldedFit}
          </DispersionEditor>
        )}
        <Failure message={failure} />
        {page === "spectrometer" && (
          <SpectrometerForm
            choice={spectrometer}
            onChange={(choice, gesture) => store.change({ spectrometer: choice }, gesture)}
          />
        )}
        {showsResults && !listed && !failure && shown.length === 0 && <p className="placeholder">Reading the scans…</p>}
        {showsResults && listed && shown.length === 0 && (
          <p className="placeholder">
            {listed.scans.length === 0
              ? "There is no scan here yet. Each will appear as soon as it is written."
              : "Click a scan to see it, or tick several."}
          </p>
        )}
        {showsResults && shown.length > 0 && (
          <div className={`stage ${fading}`}>{screen && <Results store={store} form={form} screen={screen} />}</div>
        )}
        {page === "curves" && foldedFit}
        {page === "curves" && shown.length > 0 && form.parameterNames.length > 0 && (
          <ParameterTable
            store={store}
            form={form}
            fits={screen?.foldedFit ? [] : (screen?.fits ?? [])}
            fading={fading}
          />
        )}
      </div>
      <ScansForm store={store} form={form} />
    </Workspace>
  );
}
