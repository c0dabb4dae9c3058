/** The Simulate view, once it has an instrument. */
import { lazy, Suspense, useMemo, useState, type ReactNode } from "react";
import type { InstrumentDocument, Overrides, ResolvedInstrument } from "../../simulate/document/document.ts";
import { resolve } from "../../simulate/document/resolve.ts";
import { filesInMemory } from "../../simulate/engine/input-files.ts";
import { formatLog } from "../../simulate/formats/vitess/run-files.ts";
import { SIMULATE_OPTIONS } from "../../simulate/run/options.ts";
import { describeProblem, InputError } from "../../text/errors.ts";
import { readOptions } from "../../text/options/index.ts";
import { useDocument } from "../document/use-document.ts";
import { baseName, listFolder, within, type Location } from "../files/places.ts";
import type { Chosen } from "../files/receive.ts";
import { enterInto, type Form } from "../form/OptionFields.tsx";
import { changedInputs, ChangedOnDisk, OutOfDate, useDiskState } from "../results/OutOfDate.tsx";
import { stampOf, useStamp } from "../results/use-stamp.ts";
import { attempt } from "../shell/notices.tsx";
import { Workspace } from "../shell/Workspace.tsx";
import { useComputed } from "../threads/use-computed.ts";
import { Menu } from "../widgets/Menu.tsx";
import { Failure, Warnings } from "../widgets/Problems.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { simulateCommand } from "./command.ts";
import { PAGES, SIMULATE_DRAFT, titleOf } from "./draft.ts";
import { showHelp } from "./editor/Catalogue.tsx";
import { ComponentList } from "./editor/ComponentList.tsx";
import { attachInputs, MissingFiles } from "./editor/MissingFiles.tsx";
import { EntryForm, SettingsForm } from "./editor/ModuleForm.tsx";
import { ModuleList } from "./editor/ModuleList.tsx";
import { showPipe } from "./editor/questions.tsx";
import { fileActions, INSTRUMENT_NAME, openInstrument } from "./file-actions.ts";
import { emptyRun } from "./measures.ts";
import { hasBestValues } from "./optimise/best-values.ts";
import { OptimisePane } from "./optimise/OptimisePane.tsx";
import { useOptimisation } from "./optimise/use-optimisation.ts";
import { Beam } from "./results/Beam.tsx";
import { Monitors } from "./results/Monitors.tsx";
import type { Monitor } from "./results/read-out.ts";
import { saveRun, saveRunAsNexus } from "./results/save.ts";
import { optimisationStatus, RunControls, runStatus, seriesStatus } from "./RunControls.tsx";
import { SeriesPane } from "./series/SeriesPane.tsx";
import { useSeries } from "./series/use-series.ts";
import { engine } from "./threads/engine.ts";
import type { Diagnosis } from "./threads/engine.worker.ts";
import { editorOf } from "./editor.ts";
import { useRuns } from "./use-runs.ts";
import { goalOf, isUnsaved, physicsOf, scanOf, setupOf, type Work } from "./work.ts";
import "./simulate.css";

const SceneView = lazy(() => import("./scene/SceneView.tsx"));

const START_LABELS = { simulate: "Start", series: "Start the series", optimise: "Start the search" };

export function Bench({ start }: { start: Work }): ReactNode {
  const [draft, store] = useDocument(SIMULATE_DRAFT, {
    work: start,
    selected: start.document.modules[1].id,
    entries: {},
    page: "monitors",
  });
  const { work, entries, page } = draft;
  const { document } = work;
  const { change } = store;
  const runs = useRuns();
  const series = useSeries();
  const optimisation = useOptimisation();
  const verb = page === "series" || page === "optimise" ? page : "simulate";
  const job = { simulate: runs, series, optimise: optimisation }[verb];
  const [opened, setOpened] = useState<readonly Monitor[]>([]);
  const [checks, setChecks] = useState(0);

  // The files that are watched are those that the last check found, and a change in them starts the next check.
  const [inputFiles, setInputFiles] = useState<Diagnosis["inputs"]>([]);
  const { stamp } = useStamp(inputFiles.map(({ location }) => location));
  const checked = useComputed(({ setup }) => engine.check(setup), { setup: setupOf(work), checks, stamp });
  if (checked.value && checked.value.inputs !== inputFiles) setInputFiles(checked.value.inputs);
  const { problems = [], missing = [] } = checked.value ?? {};

  // The page works the document out too, since forms cannot wait for the thread. Included files come from the check.
  const included = checked.value?.instrument.source?.files;
  const resolveHere = (own: InstrumentDocument, overrides: Overrides = {}): ResolvedInstrument =>
    resolve(own, overrides, filesInMemory(included));
  const instrument = useMemo(() => resolveHere(document), [document, included]);
  const editor = editorOf(draft, store, instrument, resolveHere);
  const { entry } = editor;
  const beforeRun = useMemo(() => emptyRun(instrument, checked.value?.monitors), [instrument, checked.value]);

  const runOptions = readOptions(SIMULATE_OPTIONS, entries);
  const runForm: Form = { entries, onChange: enterInto(store) };
  const { latest } = runs;
  const result = latest?.result;
  const diskState = useDiskState(work.file);
  const { trajectories, precision, precisionOf, eachBin } = runOptions.values;
  const inputs = {
    "the instrument": physicsOf(document),
    "the scan": page === "series" ? scanOf(document) : undefined,
    "the optimisation": page === "optimise" ? goalOf(document.optimise) : undefined,
    "the number of trajectories": trajectories ?? "the source's",
    "the precision": page === "optimise" ? undefined : [precision, precisionOf, eachBin].join(),
    "an input file": stamp,
  };

  /** Looks afresh, as an input file may have come or gone, and leads to the first fault. */
  async function demandSound(): Promise<Diagnosis> {
    setChecks(checks + 1);
    const diagnosis = await engine.check(setupOf(work));
    const faults = diagnosis.problems;
    if (faults.length === 0 && !runOptions.failure) return diagnosis;
    editor.select(diagnosis.instrument.modules[faults[0]?.index ?? -1]?.written?.entry ?? []);
    throw new InputError(faults.length > 0 ? faults : String(runOptions.failure));
  }
  async function run(): Promise<void> {
    const isDoubtful = problems.length > 0 || runOptions.failure || checked.isBusy;
    const diagnosis = checked.value && !isDoubtful ? checked.value : await demandSound();
    const files = await stampOf(diagnosis.inputs.map(({ location }) => location));
    const { threads = navigator.hardwareConcurrency, timeLimit } = runOptions.values;
    await job.start(
      { setup: setupOf(work), threads, settings: { trajectories, precision, precisionOf, eachBin }, timeLimit },
      { work, instrument: diagnosis.instrument, inputs: { ...inputs, "an input file": files } },
    );
  }

  async function openMonitors(chosen: readonly Location[]): Promise<void> {
    const monitors = await Promise.all(chosen.map(engine.openMonitor));
    setOpened([...monitors, ...opened.filter(({ file }) => !monitors.some((monitor) => monitor.file === file))]);
    if (monitors.length > 0) change({ page: "monitors" });
  }
  async function openDropped(dropped: readonly Chosen[]): Promise<void> {
    const [first] = dropped;
    const chosen = first?.isFolder
      ? (await listFolder(first)).filter(({ isFolder }) => !isFolder).map(({ name }) => within(first, name))
      : dropped;
    const inputs = chosen.filter(({ path }) => missing.includes(baseName(path)));
    const instruments = chosen.filter((file) => INSTRUMENT_NAME.test(file.path) && !inputs.includes(file));
    if (instruments.length > 1)
      throw new Error(
        `Drop one instrument at a time, not ${instruments.map(({ path }) => baseName(path)).join(" and ")}.`,
      );
    if (instruments.length === 1) return openInstrument(editor, instruments);
    return inputs.length === 0 ? openMonitors(chosen) : attachInputs(editor, inputs, missing);
  }

  // The toolbar shows this instrument's name, so it says nothing of another's finished run.
  const isAnothersRun = runs.phase === "idle" && latest !== undefined && titleOf(latest.work) !== titleOf(work);
  const singleStatus = isAnothersRun ? { text: "" } : runStatus(runs);
  const statuses = { simulate: singleStatus, series: seriesStatus(series), optimise: optimisationStatus(optimisation) };
  // One job runs at a time, and can be followed and stopped from every page.
  const running = Object.values(statuses).find(({ fraction }) => fraction !== undefined);
  const toolbar = (
    <>
      <Menu
        label="File"
        actions={{
          ...fileActions(editor, openMonitors),
          "Save the results…": runs.phase === "idle" && latest && (() => saveRun(latest, entries)),
          "Save as NeXus…": runs.phase === "idle" && latest && (() => saveRunAsNexus(latest)),
        }}
      />
      <span className="clipped instrument-name">
        {titleOf(work)} {isUnsaved(work) && <span className="muted">· not saved</span>}
      </span>
      <button onClick={() => showHelp(entry && "module" in entry ? entry.module : undefined)}>Help</button>
      <button onClick={() => attempt(async () => showPipe(instrument, await demandSound()))}>Check</button>
      <RunControls
        status={running ?? statuses[verb]}
        label={START_LABELS[verb]}
        onStart={() => attempt(run)}
        onStop={() => engine.stop()}
      />
    </>
  );
  const shown = page === "scene" ? undefined : job.latest;
  // Taking the best values changes the instrument, but they are no less the best for that.
  const isTaken = page === "optimise" && hasBestValues(editor, optimisation.latest);
  const own = isTaken
    ? { "the instrument": shown?.inputs["the instrument"], "the optimisation": shown?.inputs["the optimisation"] }
    : {};
  const changed = shown ? changedInputs(shown.inputs, { ...inputs, ...own }) : [];
  const isOutdated = changed.length > 0;

  return (
    <Workspace
      toolbar={toolbar}
      store={store}
      command={simulateCommand(editor, entries, {
        verb,
        inputs: inputFiles,
        isFileCurrent: diskState === "same",
      })}
      dropHint="Drop an instrument with its input files, or monitor files"
      isBusy={checked.isBusy}
      onDrop={openDropped}
    >
      {document.language ? (
        <ComponentList editor={editor} run={runs.latest} />
      ) : (
        <ModuleList editor={editor} problems={problems} run={runs.latest} />
      )}
      <div className="sidebar simulate">
        <div className="scroll" key={entry?.id}>
          {entry ? (
            <EntryForm editor={editor} entry={entry} problems={problems} />
          ) : (
            <SettingsForm editor={editor} run={runForm} />
          )}
        </div>
      </div>
      <div className="stage">
        <Tabs label="Page" tabs={PAGES} current={page} onChange={(page) => change({ page })} />
        <ChangedOnDisk
          file={work.file}
          state={diskState}
          onReopen={() => openInstrument(editor, work.file ? [work.file] : [])}
        />
        <OutOfDate changed={changed} onRun={running ? undefined : run} />
        {problems.length > 0 && <MissingFiles editor={editor} names={missing} />}
        <Failure
          message={
            checked.error?.message ??
            (document.modules.length > 0 || document.language ? problems.map(describeProblem).join("\n") : undefined)
          }
        />
        <Warnings
          warnings={
            result && runs.phase === "idle" && !isOutdated && verb === "simulate"
              ? result.warnings
              : checked.value?.warnings
          }
        />
        {page === "monitors" && (
          <Monitors
            run={latest}
            previous={runs.previous}
            log={runOptions.values.log}
            onScale={(log) => runForm.onChange({ log: log?.toString() })}
            opened={opened}
            isRunning={runs.phase !== "idle"}
            onClose={(monitor) => setOpened(opened.filter((other) => other !== monitor))}
          />
        )}
        {page === "scene" && (
          <Suspense>
            <SceneView editor={editor} isSound={problems.length === 0} />
          </Suspense>
        )}
        {page === "series" && (
          <SeriesPane editor={editor} series={series} run={beforeRun} entries={entries} isOutdated={isOutdated} />
        )}
        {page === "optimise" && (
          <OptimisePane
            editor={editor}
            optimisation={optimisation}
            run={beforeRun}
            entries={entries}
            isOutdated={isOutdated}
            isTaken={isTaken}
          />
        )}
        {page === "beam" && latest && <Beam run={latest} previous={runs.previous} />}
        {page === "log" && result && (
          <pre className="scroll padded" role="log" aria-live="off" tabIndex={0}>
            {formatLog(result, runs.latest?.instrument.general).trim()}
          </pre>
        )}
        {(page === "beam" || page === "log") && !result && <p className="placeholder">Nothing has been run yet.</p>}
      </div>
    </Workspace>
  );
}
