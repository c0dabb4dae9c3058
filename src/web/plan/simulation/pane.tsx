/** Traces the form's scan with a dispersion and counting noise, and saves it as a scan file. */
import { SIMULATE_SCAN_OPTIONS } from "../../../simulate/triple-axis/scan-options.ts";
import { readOptions, withControlNames } from "../../../text/options/index.ts";
import { saveFile } from "../../files/save.tsx";
import { OptionFields } from "../../form/OptionFields.tsx";
import { figureActions } from "../../plot/export.ts";
import { Plot } from "../../plot/Plot.tsx";
import { changedInputs, OutOfDate } from "../../results/OutOfDate.tsx";
import { useStamp } from "../../results/use-stamp.ts";
import { attempt } from "../../shell/notices.tsx";
import { DataTable } from "../../widgets/DataTable.tsx";
import { Icon } from "../../widgets/Icon.tsx";
import { Failure, Warnings } from "../../widgets/Problems.tsx";
import { Section } from "../../widgets/Section.tsx";
import { Tabs } from "../../widgets/Tabs.tsx";
import { DispersionEditor } from "../DispersionEditor.tsx";
import { formOf, type Pane, type PaneContext } from "../pane.ts";
import { watchedSourceOf } from "../text-file.ts";
import { SIMULATION_FIELDS, simulationCommand, simulationRequest } from "./request.ts";
import { useSimulation } from "./use-simulation.ts";

const PAGES = { figure: "Simulated counts", table: "Table" } as const;

export function useSimulationPane(context: PaneContext): Pane {
  const { document, store, values, request, isShown } = context;
  const { files, dispersion, simulationPage = "figure" } = document;
  const form = formOf(context, "simulation");
  const { values: choices, failure: formFailure } = readOptions(SIMULATION_FIELDS, form.entries);
  const { stamp } = useStamp(isShown ? [watchedSourceOf(dispersion)] : []);
  const { last, failed, progress, start, stop } = useSimulation();

  const asked = simulationRequest({ files, values }, dispersion, choices);
  const inputs = {
    "the scan": { ...simulationRequest({ files, values }, undefined, {}), stamp: request?.stamp },
    "the dispersion": [dispersion, stamp],
    // One seed gives one result on any number of cores.
    "a setting": { ...choices, threads: undefined },
  };
  const mistake = context.failure ?? formFailure;
  const runFailure = failed && changedInputs(failed.inputs, inputs).length === 0 ? failed.message : undefined;
  const isRunning = progress !== undefined;
  const run = request && stamp !== undefined && !mistake && !isRunning ? () => start(asked, inputs) : undefined;
  const changed = last ? changedInputs(last.inputs, inputs) : [];
  const screen = last?.screen;
  const current = changed.length === 0 && !mistake ? screen : undefined;
  const saveScan = current && ((): unknown => saveFile(`${current.stem}.dat`, current.text));

  const content = (
    <>
      <div className="stage">
        <Tabs
          label="Simulation"
          tabs={PAGES}
          current={simulationPage}
          onChange={(simulationPage) => store.change({ simulationPage })}
        >
          {isRunning && <progress aria-label="Points done" value={progress} />}
          <button disabled={!saveScan} onClick={() => saveScan && attempt(saveScan)}>
            Save the scan…
          </button>
          <button className="primary" disabled={!isRunning && !run} onClick={isRunning ? stop : run}>
            <Icon name={isRunning ? "stop" : "play"} /> {isRunning ? "Stop" : "Start"}
          </button>
        </Tabs>
        <Failure message={mistake ?? (runFailure && withControlNames(runFailure, SIMULATE_SCAN_OPTIONS))} />
        {!isRunning && <OutOfDate changed={changed} onRun={run} />}
        <div className={screen && !current ? "stage outdated" : "stage"}>
          <Warnings warnings={screen?.warnings} />
          {!screen && <p className="placeholder">Start traces the form's scan, on its crystal and the dispersion.</p>}
          {screen && simulationPage === "figure" && <Plot label={PAGES.figure} figure={screen.figure} />}
          {screen && simulationPage === "table" && (
            <div className="scroll plan-table" tabIndex={0}>
              <DataTable
                label={PAGES.figure}
                header={screen.rows[0]}
                rows={screen.rows.slice(1)}
                numeric={[...screen.rows[0].keys()]}
              />
            </div>
          )}
        </div>
      </div>
      <div className="sidebar task-sidebar">
        <DispersionEditor document={document} store={store} />
        <Section title="Simulation" open>
          <OptionFields options={SIMULATION_FIELDS} form={form} />
        </Section>
      </div>
    </>
  );
  return {
    content,
    command: mistake ? { failure: mistake } : simulationCommand(asked),
    isBusy: isRunning || stamp === undefined,
    saveActions: {
      "The simulated scan, as an ILL data file": saveScan,
      ...figureActions(PAGES.figure, `${current?.stem}_scan`, current && (() => current.figure)),
    },
  };
}
