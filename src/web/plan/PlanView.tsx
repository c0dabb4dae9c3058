import type { ReactNode } from "react";
import { useDocument } from "../document/use-document.ts";
import { useStamp } from "../results/use-stamp.ts";
import { attempt } from "../shell/notices.tsx";
import { Workspace } from "../shell/Workspace.tsx";
import { spectrometerFailure } from "../spectrometer/choice.ts";
import { useComputed } from "../threads/use-computed.ts";
import { Icon } from "../widgets/Icon.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { editCrystal } from "./CrystalEditor.tsx";
import { EXAMPLE, KIND, overridesFile, withFileValues, withNewScan, type Task } from "./document.ts";
import { useLinesPane } from "./lines/pane.tsx";
import { useNightPane } from "./night/pane.tsx";
import { chooseAndOpen, openDropped } from "./opening.ts";
import type { Pane, PaneContext } from "./pane.ts";
import { PlanForm } from "./PlanForm.tsx";
import { readForm, watchedFilesOf } from "./request.ts";
import { useResolutionPane } from "./resolution/pane.tsx";
import { useScanPane } from "./scan-pane.tsx";
import { useSimulationPane } from "./simulation/pane.tsx";
import { planner } from "./threads.ts";
import "./plan.css";

const TASKS: Readonly<Record<Task, string>> = {
  scan: "This scan",
  spectrometer: "Spectrometer",
  night: "Night",
  resolution: "Resolution at a point",
  lines: "Powder lines",
  simulation: "Simulated scan",
};

export default function PlanView(): ReactNode {
  const [document, store] = useDocument(KIND, EXAMPLE);
  const { files, entries, task = "scan", typedCrystal } = document;
  const { stamp, failure: diskFailure } = useStamp(watchedFilesOf(files));
  const { values, failure: formFailure } = readForm(files, entries);
  const editFailure = spectrometerFailure(files.spectrometer);
  const isReadable = stamp !== undefined && !editFailure;
  const request = isReadable && !formFailure ? { files, stamp, values } : undefined;
  const read = useComputed(planner.fromFiles, isReadable ? { files, stamp } : undefined);
  const fromFiles = read.error ? undefined : read.value;

  const contextOf = (...tasks: readonly Task[]): PaneContext => ({
    document,
    store,
    values,
    request,
    failure: formFailure ?? editFailure ?? diskFailure,
    isShown: tasks.includes(task),
  });
  const scanPane = useScanPane(contextOf("scan", "spectrometer"));
  const panes: Record<Task, Pane> = {
    scan: scanPane,
    spectrometer: scanPane,
    night: useNightPane(contextOf("night")),
    simulation: useSimulationPane(contextOf("simulation")),
    lines: useLinesPane(contextOf("lines")),
    resolution: useResolutionPane(contextOf("resolution")),
  };
  const pane = panes[task];

  const toolbar = (
    <>
      <button
        title="Starts a scan without a file, with the same sample, spectrometer and fixed energy"
        disabled={read.isOutdated && !read.error}
        onClick={() => store.change((own) => withNewScan(own, fromFiles ?? {}))}
      >
        New scan
      </button>
      <button onClick={() => attempt(() => chooseAndOpen(store, "scan"))}>
        <Icon name="folder" /> Open scan…
      </button>
      <button onClick={() => attempt(() => editCrystal(store))}>
        {typedCrystal ? "Finish the crystal…" : files.crystal ? "Edit crystal…" : "Type a crystal…"}
      </button>
      <Menu label="Save" actions={pane.saveActions} />
      <button
        disabled={!files.scan || !overridesFile(entries)}
        onClick={() => store.change({ entries: withFileValues(entries) })}
      >
        Back to the file's values
      </button>
      {pane.heading}
    </>
  );

  return (
    <Workspace
      toolbar={toolbar}
      store={store}
      command={pane.command}
      dropHint="Drop a scan, a crystal, a spectrometer, a list of scans or a dispersion"
      isBusy={stamp === undefined || pane.isBusy || read.isBusy}
      onDrop={(dropped) => openDropped(store, dropped)}
    >
      <PlanForm store={store} files={files} entries={entries} fromFiles={fromFiles} />
      <div className="stage plan-tasks">
        <Tabs label="Task" tabs={TASKS} current={task} onChange={(task) => store.change({ task })} />
        {/* The key keeps one pane from inheriting the folded sections of another. */}
        <div key={pane === scanPane ? "scan" : task} className="columns">
          {pane.content}
        </div>
      </div>
    </Workspace>
  );
}
