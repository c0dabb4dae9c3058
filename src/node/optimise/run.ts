/** Optimisations on all cores, with files. */
import { join } from "node:path";
import type { Overrides, ResolvedInstrument } from "../../simulate/document/document.ts";
import { withOverrides } from "../../simulate/document/overrides.ts";
import { readDocument } from "../../simulate/formats/instrument.ts";
import { defineOptimisation } from "../../simulate/optimise/define.ts";
import { advance, tracerOn, type BatchTracer, type OptimiseOptions } from "../../simulate/optimise/optimise.ts";
import type { Optimisation } from "../../simulate/optimise/optimisation.ts";
import { resultOf, type OptimisationResult } from "../../simulate/optimise/result.ts";
import { startState } from "../../simulate/optimise/state.ts";
import { anInstrument } from "../../simulate/run/arguments.ts";
import type { Problem } from "../../text/errors.ts";
import { runOptimisationOptions } from "../arguments.ts";
import { readSource } from "../files.ts";
import { withOutputFolder } from "../output/folder.ts";
import { Snapshot } from "../series/snapshot.ts";
import { loadInstrument, type RunInstrumentOptions } from "../simulate/run.ts";
import { withThreads } from "../simulate/threads.ts";
import { RESULT_FILES, writeResults } from "./results.ts";
import { optimisationFingerprint, readState, writeState } from "./stored-state.ts";

export interface RunOptimisationOptions
  extends Omit<OptimiseOptions, "files">, Pick<RunInstrumentOptions, "threads" | "folder" | "figures" | "nexus"> {
  /** The folder for all files. If it holds a part of the same optimisation, that goes on. */
  readonly out: string;
  /** Begins anew all the same. */
  readonly restart?: boolean;
  /** Values to change first, by their paths. The best instrument has them too. */
  readonly set?: Overrides;
}

export interface OptimisationOnDisk extends OptimisationResult {
  /** How many runs had been done before. */
  readonly resumed: number;
  /** The path of the best instrument, unless no candidate was a good point. */
  readonly bestFile?: string;
  readonly folderWarnings: readonly Problem[];
}

/** Makes the tracer of an optimisation whose runs are traced elsewhere. */
export type TracerFor = (optimisation: Optimisation, inputs: Snapshot) => BatchTracer;

/** Optimises an instrument, or the file at that path. The state is stored after each batch of runs. */
export async function runOptimisation(
  given: ResolvedInstrument | string,
  options: RunOptimisationOptions,
): Promise<OptimisationOnDisk> {
  return runOptimisationWith(undefined, given, options);
}

/** As `runOptimisation`. Without `tracerFor`, the runs are traced on this machine. */
export async function runOptimisationWith(
  tracerFor: TracerFor | undefined,
  given: ResolvedInstrument | string,
  options: RunOptimisationOptions,
): Promise<OptimisationOnDisk> {
  if (typeof given !== "string") anInstrument(given, "instrument");
  runOptimisationOptions(options, "options");
  const { out, folder, threads, restart, signal, onProgress, set = {}, figures = ["svg", "png"] } = options;
  return withThreads(tracerFor ? 1 : threads, async (pool) => {
    // The other threads start while this one checks.
    pool.workers();
    const loaded = typeof given === "string" ? loadInstrument(given) : given;
    const needsDocument = typeof given === "string" && !loaded.source;
    const original = needsDocument ? { document: readDocument(readSource(given)), overrides: set } : undefined;
    const inputs = Snapshot.of(loaded, { folder });
    const optimisation = defineOptimisation(withOverrides(loaded, set, inputs), inputs, options);
    const fingerprint = optimisationFingerprint(optimisation, inputs);
    inputs.disk.protect(RESULT_FILES.map((name) => join(out, name)));

    const warnings: Problem[] = [];
    const [result, ofFolder] = await withOutputFolder(out, "optimise", async (owner) => {
      const stored = restart ? {} : readState(out, fingerprint);
      if (stored.warning) warnings.push({ file: out, message: stored.warning });
      const first = stored.state ?? startState(optimisation);
      const trace = tracerFor?.(optimisation, inputs) ?? tracerOn(pool, optimisation, inputs, signal);
      const last = await advance(optimisation, first, trace, (state) => {
        writeState(out, fingerprint, state);
        onProgress?.(resultOf(optimisation, state));
      });
      await pool.close();
      const found = resultOf(optimisation, last);
      const { bestFile, warning } = await writeResults(found, owner, {
        inputs,
        original,
        figures,
        nexus: options.nexus,
      });
      if (warning) warnings.push({ file: bestFile, message: warning });
      return { ...found, resumed: first.runs, bestFile };
    });
    return { ...result, folderWarnings: [...warnings, ...ofFolder] };
  });
}
