/** What `--json` prints for a simulation. schema/results.schema.json describes it. */
import { VERSION } from "../../text/version.ts";
import { countedBy, dataSetsOf, type SimulatedDataSet } from "../engine/data-sets.ts";
import type { SimulationResult, StageResult } from "../engine/result.ts";

/** Keys may be added within a version, but none is removed or changes its meaning. */
const JSON_VERSION = 1;

/** The keys with which every document starts. */
export const jsonHead = (kind: "simulation" | "series" | "optimisation" | "part" | "slurm" | "batch"): object => ({
  version: JSON_VERSION,
  kind,
  beamtime: VERSION,
});

function stageJson(stage: StageResult): object {
  const { position, module, name, trajectories, rate, error, taken, colourRates, exit, pathLength, log } = stage;
  const passed = { position, module, name, trajectories, rate, error };
  const outputs = stage.outputs.map(({ file }) => file);
  return { ...passed, taken, counted: countedBy(stage), colourRates, exit, pathLength, outputs, log };
}

/** The total of each spectrum and map, under its module's name or else its file's. */
const monitorsJson = (stage: StageResult): object[] =>
  countedBy(stage).map(({ file, rate, error }) => ({ name: stage.name ?? file, total: rate, error }));

function dataSetJson(data: SimulatedDataSet): object {
  const { name, file, axes, value, values, errors, counts, counted, layout, provenance } = data;
  const [x, y] = axes;
  return {
    kind: y ? "map" : "spectrum",
    name,
    file,
    position: provenance.stage.position,
    shape: axes.map(({ centres }) => centres.length).reverse(),
    x,
    y,
    value,
    values,
    errors,
    counts,
    within: counted,
    layout,
  };
}

/** Its arrays are still typed ones, which the printer turns into lists. */
export function simulationJson(result: SimulationResult): object {
  const { title, seed, trajectories, partial, fraction, seconds, sampling, precision, beam, warnings } = result;
  // The data sets stand in the order of the outputs that are not text.
  const dataSets = dataSetsOf(result);
  let next = 0;
  return {
    ...jsonHead("simulation"),
    title,
    seed,
    trajectories,
    partial,
    fraction,
    seconds,
    sampling,
    precision,
    beam,
    stages: result.stages.map(stageJson),
    monitors: result.stages.flatMap(monitorsJson),
    outputs: result.outputs.map((output) => (output.kind === "text" ? output : dataSetJson(dataSets[next++]))),
    warnings,
  };
}
