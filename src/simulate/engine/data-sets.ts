/** Results as data sets, which say all there is to know of them. Every file format is a writer of these. */
import { claimName } from "../../text/nexus/tree.ts";
import { VERSION } from "../../text/version.ts";
import type { Beam } from "./beam.ts";
import type { BinnedAxis, BinnedMap, Quantity, Spectrum } from "./outputs.ts";
import type { SimulationResult, StageResult, Throughput } from "./result.ts";

/** Where a data set comes from. */
export interface Provenance extends Pick<SimulationResult, "title" | "seed" | "trajectories" | "partial" | "fraction"> {
  /** The release of Beamtime. */
  readonly version: string;
  readonly beam: Beam;
  /** The module that counted it, and its place. */
  readonly stage: Pick<StageResult, "position" | "module" | "name" | "exit" | "pathLength">;
}

/** An array of bins with its axes, units and errors. */
export interface SimulatedDataSet {
  /** Unique in its run, and made of letters, digits and underscores, as NeXus and programming languages want. */
  readonly name: string;
  /** The name that the instrument gives its file. */
  readonly file: string;
  /** The first runs fastest in the arrays. */
  readonly axes: readonly BinnedAxis[];
  readonly value: Quantity;
  readonly values: Float64Array;
  /** One standard deviation. */
  readonly errors: Float64Array;
  /** The trajectories in each bin. */
  readonly counts: Float64Array;
  /** All that fell into the bins, before any normalisation. */
  readonly counted: Throughput;
  /** All that left the module. */
  readonly passed: Throughput;
  /** Which of VITESS's layouts the instrument asks for. Other formats ignore it. */
  readonly layout?: Spectrum["layout"] | BinnedMap["layout"];
  readonly provenance: Provenance;
}

/** What a file's data set is named after: `lambda.dat` gives `lambda`, and other endings stay. */
export const stemOf = (file: string): string => file.replace(/(?<=.)\.dat$/i, "");

/** The spectra and maps of a run, in the order of the beam. They share their arrays with the result. */
export function dataSetsOf(result: SimulationResult): SimulatedDataSet[] {
  const { title, seed, trajectories, partial, fraction, beam } = result;
  const run = { version: VERSION, title, seed, trajectories, partial, fraction, beam };
  const names = new Set<string>();
  return result.stages.flatMap((stage) => {
    const { position, module, name, exit, pathLength } = stage;
    const provenance = { ...run, stage: { position, module, name, exit, pathLength } };
    const passed = { trajectories: stage.trajectories, rate: stage.rate, error: stage.error };
    return stage.outputs.flatMap((output): SimulatedDataSet[] => {
      if (output.kind === "text") return [];
      const { file, value, values, errors, counts, within: counted, layout } = output;
      const axes = output.kind === "map" ? [output.x, output.y] : [output.x];
      const name = claimName(stemOf(file), names);
      return [{ name, file, axes, value, values, errors, counts, counted, passed, layout, provenance }];
    });
  });
}

/** What one of a module's outputs caught. */
export interface Counted extends Throughput {
  readonly file: string;
  /** Of `rate` and `error`: n/s, n/s/cm² for a flux, or empty if the monitor counts trajectories whatever their weight. */
  readonly unit: string;
}

export const countedUnit = ({ name, unit }: Quantity): string =>
  name === "Trajectories" ? "" : name === "Flux" ? unit : "n/s";

/** A monitor lets rays pass that miss its bins or its filters, so it may count less than its stage's rate. */
export const countedBy = ({ outputs }: StageResult): Counted[] =>
  outputs.flatMap((output) =>
    output.kind === "text" ? [] : { file: output.file, ...output.within, unit: countedUnit(output.value) },
  );
