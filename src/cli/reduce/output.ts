/** What every verb prints. */
import { unusedPath } from "../../node/files.ts";
import { writeFiles, type OutputFile } from "../../node/output/folder.ts";
import { scanRange } from "../../node/reduce-output.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import type { ReductionParts } from "../../reduce/nexus.ts";
import type { Slice } from "../../reduce/slice.ts";
import type { TextFile } from "../../reduce/tables.ts";
import { describeProblem, type Problem } from "../../text/errors.ts";
import { printJson, printWarning } from "../options.ts";
import type { Flags } from "./options.ts";

export function sliceJson({ index, ei, en, ef, temperature, field, pointCount, scans, suspects }: Slice): object {
  return {
    index,
    ei,
    en,
    ef,
    temperature,
    field,
    pointCount,
    suspectCount: suspects?.size,
    scans: scans.map(({ name }) => name),
  };
}

interface Result {
  /** By default the rows of the summary. */
  readonly slices?: readonly object[];
  /** Besides the data set's. */
  readonly warnings?: readonly Problem[];
  readonly files?: readonly string[];
  /** Anything else is printed as it is. */
  readonly [key: string]: unknown;
}

export function printResult(
  data: DataSet,
  { slices = data.slices.map(sliceJson), warnings = [], files, ...rest }: Result = {},
): void {
  const { cell, u, v } = data.plane;
  printJson({
    instrument: data.instrument.name,
    cell,
    u,
    v,
    calibration: data.calibrationFiles,
    intensityUnit: data.intensityUnit,
    slices,
    ...rest,
    warnings: [...data.warnings, ...warnings].map(describeProblem),
    files,
  });
}

/** `--out`, or a new folder under the current one. */
export const outputFolder = (data: DataSet, verb: string, out?: string): string =>
  out ?? unusedPath(`${verb}-${scanRange(data)}`);

/** The NeXus file `STEM.nxs` if `--nexus` asks for it, and otherwise none. */
export async function nexusFiles(
  data: DataSet,
  { nexus }: Flags,
  stem: string,
  parts: ReductionParts,
  settings: TextFile,
): Promise<OutputFile[]> {
  if (!nexus) return [];
  const { encodeReduction } = await import("../../reduce/nexus.ts");
  return [{ name: `${stem}.nxs`, content: await encodeReduction(data, parts, settings) }];
}

/** Writes a verb's files and the record of their settings, warns of any left from before, and returns the files' paths. */
export function writeResults(
  folder: string,
  verb: string,
  files: Iterable<OutputFile>,
  settings: OutputFile,
): string[] {
  function* all(): Iterable<OutputFile> {
    yield* files;
    yield settings;
  }
  return writeFiles(folder, `reduce ${verb}`, all(), { onWarning: printWarning, isRelated: () => true }).slice(0, -1);
}

export function printWritten(files: readonly string[], folder: string): void {
  console.log(`\nWrote ${files.length <= 4 ? files.join(", ") : `${files.length} files in ${folder}`}`);
}
