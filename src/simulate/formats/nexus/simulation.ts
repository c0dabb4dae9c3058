/** A simulation as a NeXus file. */
import { aFunction, optionsOf } from "../../../text/arguments.ts";
import { describeProblem, type Problem } from "../../../text/errors.ts";
import { field, nxData, nxNote, numbersOf, type Column, type Group } from "../../../text/nexus/tree.ts";
import { encodeNexus } from "../../../text/nexus/write.ts";
import { countedUnit, dataSetsOf, type SimulatedDataSet } from "../../engine/data-sets.ts";
import type { Instrument } from "../../engine/instrument.ts";
import type { BinnedAxis } from "../../engine/outputs.ts";
import type { SimulationResult } from "../../engine/result.ts";
import { anInstrument, aSimulationResult } from "../../run/arguments.ts";
import type { StreamedFile } from "../event-files.ts";
import { instrumentText } from "../native/yaml.ts";
import { partialNote } from "../vitess/monitor-writer.ts";
import { eventGroups } from "./events.ts";

const BLOCK_BYTES = 2 ** 20;

export interface NexusOptions {
  /** Is told of what is too large for the file, and so left out. The file's notes say so in any case. */
  readonly onWarning?: (problem: Problem) => void;
}

export const nexusOptions = optionsOf({ onWarning: aFunction });

export const edgesOf = ({ edges, name, unit }: BinnedAxis): Column => ({ values: edges, label: name, unit });
export const centresOf = ({ centres, name, unit }: BinnedAxis): Column => ({ values: centres, label: name, unit });

/** The instrument as a file that runs again. */
export function instrumentNote(instrument: Instrument, description = "The instrument"): Group {
  const isMcStas = instrument.modules.some(({ mcstas }) => mcstas);
  return nxNote(description, isMcStas ? "text/plain" : "application/yaml", instrumentText(instrument));
}

function monitorGroup({ file, axes, value, values, errors, counts, counted, provenance }: SimulatedDataSet): Group {
  const x = axes[0];
  const y = axes.at(1);
  return nxData({
    title: file,
    signal: { values, errors, label: value.name, unit: value.unit },
    shape: axes.map(({ centres }) => centres.length).reverse(),
    axes: { ...(y && { y: edgesOf(y) }), x: edgesOf(x) },
    coordinates: {
      x_centres: { ...centresOf(x), along: [axes.length - 1] },
      y_centres: y && { ...centresOf(y), along: [0] },
    },
    companions: { trajectories: { values: counts, label: "Trajectories" } },
    members: {
      module_position: field(BigInt(provenance.stage.position)),
      total: field(counted.rate, countedUnit(value)),
      total_errors: field(counted.error, countedUnit(value)),
    },
  });
}

/** The table that the command prints: what left each module. */
function modulesGroup({ stages }: SimulationResult): Group {
  const errors = numbersOf(stages, ({ error }) => error);
  return nxData({
    title: "What left each module",
    signal: { values: numbersOf(stages, ({ rate }) => rate), errors, label: "Rate", unit: "n/s" },
    axes: { position: { values: Int32Array.from(stages, ({ position }) => position), label: "Module" } },
    coordinates: {
      module: { values: stages.map(({ module }) => module), label: "Kind of module", along: [0] },
      name: { values: stages.map(({ name }) => name ?? ""), label: "Name", along: [0] },
      path_length: { values: numbersOf(stages, (own) => own.pathLength), label: "Path", unit: "cm", along: [0] },
    },
    companions: { trajectories: { values: numbersOf(stages, (own) => own.trajectories), label: "Trajectories" } },
  });
}

/** As `simulationNexus`, with events from `files` that need not be in memory. */
export function encodeSimulation(
  result: SimulationResult,
  instrument: Instrument,
  files: readonly StreamedFile[],
  { onWarning }: NexusOptions,
): Promise<Uint8Array> {
  const { title = "Simulation", seed, trajectories, partial, fraction, sampling, warnings } = result;
  const notes = [...(partial ? [partialNote(result)] : []), ...sampling, ...warnings.map(describeProblem)];
  const events = eventGroups(files, (problem) => {
    notes.push(describeProblem(problem));
    onWarning?.(problem);
  });
  if (partial && events.length > 0) notes.push("The weights of events are not scaled to the whole run.");
  const monitors = dataSetsOf(result).map((data) => [data.name, monitorGroup(data)] as const);
  return encodeNexus({
    title,
    input: instrumentNote({ ...instrument, seed }),
    parameters: {
      seed: field(BigInt(seed)),
      trajectories: field(BigInt(trajectories)),
      partial: field(BigInt(partial)),
      fraction: field(fraction),
    },
    notes,
    groups: [...monitors, ["modules", modulesGroup(result)], ...events],
  });
}

function* blocksOf(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) yield bytes.subarray(start, start + BLOCK_BYTES);
}

/** The bytes of a NeXus file with a run's monitors, the events among its `trajectoryFiles`, and its instrument. */
export async function simulationNexus(
  result: SimulationResult & { readonly trajectoryFiles?: Readonly<Record<string, Uint8Array>> },
  instrument: Instrument,
  options: NexusOptions = {},
): Promise<Uint8Array> {
  aSimulationResult(result, "result");
  anInstrument(instrument, "instrument");
  nexusOptions(options, "options");
  const files = Object.entries(result.trajectoryFiles ?? {}).map(([name, bytes]) => ({
    name,
    blocks: () => blocksOf(bytes),
  }));
  return encodeSimulation(result, instrument, files, options);
}
