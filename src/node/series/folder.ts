/** The output folder of a series: each run's files as it ends, and in the end what they have in common. */
import { join } from "node:path";
import type { SimulationResult } from "../../simulate/engine/result.ts";
import { formatLog, moduleFiles, runFiles, type RunFile } from "../../simulate/formats/vitess/run-files.ts";
import { NOWHERE, type StreamSink } from "../../simulate/run/streams.ts";
import { failedRun, finishedRun, overlaidRuns, spectraOf } from "../../simulate/series/outcome.ts";
import type { Outcome, SeriesResult, Spectra } from "../../simulate/series/outcome.ts";
import { describeRun, instrumentOf } from "../../simulate/series/series.ts";
import { formatSeriesCsv } from "../../simulate/series/table.ts";
import type { Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { VERSION } from "../../text/version.ts";
import { AtomicFile } from "../files.ts";
import type { OutputFolder } from "../output/folder.ts";
import { removeUnfinished } from "../output/unfinished.ts";
import { fileSink } from "../simulate/sinks.ts";
import { digestOf, digestOfFile } from "../digest.ts";
import { FIRST_RELEASE, firstReleaseFingerprints } from "./fingerprint.ts";
import { HISTORY_FILE, NEXUS_FILE, RUN_RECORDS, savedAs, TABLE_FILE } from "./names.ts";
import { buildWithDigests, type Plan } from "./plan.ts";
import {
  packSpectra,
  readRecord,
  RECORD_FOLDER,
  unpackSpectra,
  writeRecord,
  type RunRecord,
  type Times,
} from "./records.ts";

const RULE = "-".repeat(45);

/** A run is also done again if it is to leave other files. */
function withFileNames(fingerprint: string, { series, lastWriters }: Plan, index: number): string {
  const unsaved = [...lastWriters].flatMap(([file, last]) => (last === index ? file : []));
  return digestOf(JSON.stringify([fingerprint, series.saved?.names, unsaved]));
}

function isOfSameRun({ beamtime, fingerprint }: RunRecord, plan: Plan, index: number): boolean {
  const matches = (own: string): boolean => withFileNames(own, plan, index) === fingerprint;
  if (beamtime !== undefined) return matches(plan.fingerprints[index]);
  if (plan.precision !== undefined) return false;
  const { beamline, digests } = buildWithDigests(plan, index);
  return firstReleaseFingerprints(beamline, digests).some(matches);
}

/** The record of a run that the folder holds, unless its inputs or its files have changed. This only reads. */
export function finishedRecord(plan: Plan, out: string, index: number): RunRecord | undefined {
  const record = readRecord(out, plan.series.runs[index].name);
  const isCurrent =
    record &&
    isOfSameRun(record, plan, index) &&
    record.files.every(([file, digest]) => digestOfFile(join(out, file)) === digest);
  return isCurrent ? record : undefined;
}

export class SeriesFolder {
  readonly #plan: Plan;
  readonly #out: OutputFolder;
  readonly #outcomes: Outcome[];
  /** The trajectory files of the runs under way. */
  readonly #streams = new Map<number, string[]>();
  /** How many of the runs that were taken over each other release traced. */
  readonly #otherReleases = new Map<string, number>();

  /** Takes over the runs that the folder holds, unless their inputs or their files have changed. */
  constructor(plan: Plan, out: OutputFolder, restart = false) {
    removeUnfinished(out.pathOf(RECORD_FOLDER));
    this.#plan = plan;
    this.#out = out;
    this.#outcomes = plan.series.runs.map(({ name }, index): Outcome => {
      // A folder of release 0.1.0 has records, but no list of its files.
      for (const [file, digest] of readRecord(out.path, name)?.files ?? []) out.adopt(file, digest);
      const record = restart ? undefined : finishedRecord(plan, out.path, index);
      if (!record) return { status: "waiting" };
      for (const [file] of record.files) out.keep(file);
      const { beamtime = FIRST_RELEASE } = record;
      if (beamtime !== VERSION) this.#otherReleases.set(beamtime, (this.#otherReleases.get(beamtime) ?? 0) + 1);
      return record.outcome;
    });
  }

  /** Another release may have traced with a fault that has since been mended. */
  get warnings(): Problem[] {
    return [...this.#otherReleases].map(([release, runs]) => ({
      file: this.#out.path,
      message: `Beamtime ${release} traced ${counted(runs, "run")} here; --restart traces all again with ${VERSION}`,
    }));
  }

  isDone(index: number): boolean {
    return this.#outcomes[index].status === "done";
  }

  openStream(index: number, file: string): StreamSink {
    const name = this.#nameFor(index, file);
    if (name === undefined) return NOWHERE;
    this.#streams.set(index, [...(this.#streams.get(index) ?? []), name]);
    return fileSink(this.#out.pathOf(name), this.#out);
  }

  /** The record comes last, so a run that has one is whole. */
  keep(
    index: number,
    result: SimulationResult,
    times: Times = [Date.now() - 1000 * result.seconds, Date.now()],
    beamtime = VERSION,
  ): void {
    const { series, inputs } = this.#plan;
    const run = series.runs[index];
    const own = this.#textFiles(index, result);
    const contents = new Map<string | undefined, string | Uint8Array | undefined>([
      ...(series.saved?.names ?? []).map((name) => [this.#nameFor(index, name), inputs.named(name)] as const),
      ...own.map(({ name, text, appendUnder = "" }) => [this.#nameFor(index, name), appendUnder + text] as const),
    ]);
    const appended = own.filter(({ appendUnder }) => appendUnder !== undefined);
    const files = (this.#streams.get(index) ?? []).map((name) => [name, digestOfFile(this.#out.pathOf(name))] as const);
    this.#streams.delete(index);
    for (const [name, content] of contents) {
      if (name === undefined || content === undefined || appended.some((file) => file.name === name)) continue;
      this.#out.write({ name, content });
      files.push([name, digestOf(content)]);
    }
    const outcome = finishedRun(result);
    writeRecord(this.#out.path, run.name, {
      beamtime,
      fingerprint: withFileNames(this.#plan.fingerprints[index], this.#plan, index),
      times,
      outcome,
      log: formatLog(result),
      files,
      appended,
      spectra: packSpectra(spectraOf(result)),
    });
    this.#outcomes[index] = outcome;
  }

  fail(index: number, error: unknown): void {
    this.#streams.delete(index);
    this.#outcomes[index] = failedRun(error);
  }

  /** Writes the history, the table and the files that grow with each run, all in the order of the runs. */
  close(): SeriesResult {
    const { series } = this.#plan;
    // The rays of a run that was stopped must not pass for all of them.
    for (const name of [...this.#streams.values()].flat()) this.#out.remove(name);
    const history = new AtomicFile(this.#out.pathOf(HISTORY_FILE));
    const growing = new Map<string, string>();
    const overlaid = new Map<number, Spectra>();
    const shown = overlaidRuns(series);
    series.runs.forEach((run, index) => {
      const outcome = this.#outcomes[index];
      if (outcome.status === "waiting") return;
      const record = outcome.status === "done" ? readRecord(this.#out.path, run.name) : undefined;
      const [started, ended] = record?.times.map((time) => new Date(time).toISOString()) ?? [];
      const lines = [
        RULE,
        `** START ** ${series.title} ${run.name} ***`,
        started,
        describeRun(series, run),
        outcome.status === "failed" ? `FAILED: ${outcome.cause}` : record?.log,
        ended,
        `*** END *** ${series.title} ${run.name} ***`,
        RULE,
      ];
      history.append(`${lines.filter((line) => line !== undefined).join("\n")}\n`);
      for (const { name, text, appendUnder } of record?.appended ?? [])
        growing.set(name, (growing.get(name) ?? appendUnder) + text);
      if (record && shown.includes(index)) overlaid.set(index, unpackSpectra(record.spectra));
    });
    this.#out.commit(history);
    for (const [name, content] of growing) this.#out.write({ name, content });
    const result = { series, outcomes: this.#outcomes, overlaid };
    this.#out.write({ name: TABLE_FILE, content: formatSeriesCsv(result) });
    return result;
  }

  /** The spectra come from the runs' records, so a series that is already done gets its file without being traced again. */
  async writeNexus(result: SeriesResult): Promise<void> {
    const { encodeSeries } = await import("../../simulate/series/nexus.ts");
    const { series, seed } = this.#plan;
    const recordedSpectra = (index: number): Spectra | undefined => {
      const record = this.isDone(index) ? readRecord(this.#out.path, series.runs[index].name) : undefined;
      return record && unpackSpectra(record.spectra);
    };
    const content = await encodeSeries(result, recordedSpectra, {
      seed,
      onWarning: (problem) => this.#out.warn(problem),
    });
    this.#out.write({ name: NEXUS_FILE, content });
  }

  #textFiles(index: number, result: SimulationResult): RunFile[] {
    const { series, inputs } = this.#plan;
    if (!series.saved || !RUN_RECORDS.some((file) => savedAs(series, file))) return moduleFiles(result);
    const instrument = instrumentOf(series, series.runs[index]);
    return runFiles(result, instrument.general, inputs.earlier(instrument).part);
  }

  /** `RUN_FILE` if the file is saved. Otherwise only the last run to write it does, as each would replace it. */
  #nameFor(index: number, file: string): string | undefined {
    const { series, lastWriters } = this.#plan;
    const saved = savedAs(series, file);
    if (saved) return `${series.runs[index].name}_${saved}`;
    return lastWriters.get(file) === index ? file : undefined;
  }
}
