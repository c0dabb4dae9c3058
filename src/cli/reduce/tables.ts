/** The verbs that give numbers only. */
import type { OutputFile } from "../../node/output/folder.ts";
import { folderBesideScans } from "../../node/reduce-output.ts";
import { cutAndFit, cutFiles } from "../../reduce/job.ts";
import { scanSummaries } from "../../reduce/scan-summary.ts";
import { settingsFile } from "../../reduce/settings.ts";
import { needSlices, pointsOf } from "../../reduce/slice.ts";
import { pointsCsv } from "../../reduce/tables.ts";
import { InputError } from "../../text/errors.ts";
import { printWarning } from "../options.ts";
import { loadInput } from "./input.ts";
import type { Flags } from "./options.ts";
import { nexusFiles, printResult, printWritten, sliceJson, writeResults } from "./output.ts";

/** Node cannot hold the text of many more. */
const MAX_JSON_POINTS = 1e6;

export async function summary(paths: string[], flags: Flags): Promise<void> {
  const data = await loadInput(paths, flags);
  if (flags.json) printResult(data, { scans: scanSummaries(data.pixelSource.scans) });
  else console.log(String(data));
}

export async function points(paths: string[], flags: Flags): Promise<void> {
  const data = await loadInput(paths, flags);
  needSlices(data, "a list of points");
  if (!flags.json) return data.slices.forEach((slice, i) => process.stdout.write(pointsCsv(slice, i === 0)));
  if (data.slices.reduce((sum, { pointCount }) => sum + pointCount, 0) > MAX_JSON_POINTS)
    throw new InputError("--json prints at most a million points; choose --slices, or use export");
  const slices = data.slices.map((slice) => ({
    ...sliceJson(slice),
    points: pointsOf(slice).map(({ perCount, ...point }) => point),
  }));
  printResult(data, { slices });
}

export async function exportTables(paths: string[], flags: Flags): Promise<void> {
  const { from, to, method, points, binWidth, halfWidth } = flags;
  if (!(from && to) && (from ?? to ?? method ?? points ?? binWidth ?? halfWidth))
    throw new InputError("to export a cut, give both --from and --to");
  const data = await loadInput(paths, flags);
  needSlices(data, "an export");
  const cuts = from && to && cutAndFit(data, "cut", flags);
  cuts?.warnings.forEach(printWarning);
  const folder = flags.out ?? folderBesideScans(data);
  const settings = settingsFile(data, "export", flags, cuts?.set.line);
  const nexus = await nexusFiles(data, flags, "export", { ...cuts, hasPoints: true }, settings);
  // The tables are made one at a time, as together they can be very large.
  function* tables(): Iterable<OutputFile> {
    yield* data.csvFiles();
    if (cuts) yield* cutFiles(cuts);
    yield* nexus;
  }
  const files = writeResults(folder, "export", tables(), settings);
  if (flags.json) return printResult(data, { files, warnings: cuts?.warnings });
  console.log(String(data));
  printWritten(files, folder);
}
