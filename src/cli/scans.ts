import { readdirSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import type { Command } from "commander";
import { readSource, systemCause } from "../node/files.ts";
import { SCANS_DISPLAY_OPTIONS, SCANS_VIEW_OPTIONS, type ScansViewValues } from "../plot/scans/options.ts";
import { describeProblem, InputError } from "../text/errors.ts";
import { counted } from "../text/format.ts";
import { NEXUS_OPTION } from "../text/nexus/option.ts";
import { flagOf, inGroup, toggle, whole, type ValuesOf } from "../text/options/index.ts";
import { analyseScans, readScansInputs } from "../triple-axis/analysis/job.ts";
import { formatListing, listingCsv, listScans } from "../triple-axis/analysis/listing.ts";
import { analysisNexus } from "../triple-axis/analysis/nexus.ts";
import { analysisToJson, formatAnalysis } from "../triple-axis/analysis/report.ts";
import { scanNumbers, withNumbers } from "../triple-axis/analysis/scan-numbers.ts";
import { analysisTables } from "../triple-axis/analysis/tables.ts";
import { addOptions } from "./option-table.ts";
import { printJson, printWarning } from "./options.ts";
import { outputFolder, withDestinationOptions, writeOutputs, type OutputFlags } from "./plan/output.ts";

const FILE_OPTIONS = inGroup("Files", {
  list: toggle(false, {
    label: "List",
    help: "Prints one line for each scan. This is what a folder gives if nothing else is asked for.",
  }),
  numbers: scanNumbers({
    label: "Scan numbers",
    argument: "<40-44,50>",
    help: "Takes only the files whose names end in these numbers.",
  }),
});

const TRACING_OPTIONS = inGroup("Fit", {
  traced: whole(10_000, 1e10, {
    label: "Traced rays",
    argument: "<rays>",
    help: "Folds the dispersion with the mean and widths of this many rays, traced for each scan; 1e6 is usual.",
  }),
});

const SAVING_OPTIONS = inGroup("Output", { nexus: { ...NEXUS_OPTION, conflicts: ["files", "list"] } });

type Flags = ScansViewValues &
  ValuesOf<typeof TRACING_OPTIONS & typeof SAVING_OPTIONS> &
  ValuesOf<typeof FILE_OPTIONS> &
  OutputFlags;

/** A path that cannot be looked at counts as a file, so that reading it tells why. */
function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A folder's entries in the order of their numbers. Pipes and devices are passed over, as reading one could hang. */
function filesIn(folder: string): string[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() || entry.isSymbolicLink() || entry.isDirectory())
      .map(({ name }) => name)
      .sort(compare)
      .map((name) => join(folder, name));
  } catch (error) {
    throw new InputError(systemCause(error), { file: folder });
  }
}

async function list(files: readonly string[], flags: Flags): Promise<void> {
  const listing = listScans(files, readSource);
  const outputs = {
    command: "scans",
    name: "scans",
    inputs: files,
    texts: { ".csv": listingCsv(listing) },
    figures: {},
  };
  const written = flags.out === undefined ? undefined : await writeOutputs(flags.out, outputs, flags);
  if (flags.json) printJson({ scans: listing.scans, skipped: listing.skipped.map(describeProblem), written });
  else process.stdout.write(`${formatListing(listing)}${written ? `Wrote ${written[0]}\n` : ""}`);
}

async function analyse(files: readonly string[], flags: Flags, command: Command): Promise<void> {
  let inputs = readScansInputs(files, flags, readSource);
  if (flags.traced) {
    // The simulator takes long to load, and every other analysis does without it.
    const { withTracedResolution } = await import("../simulate/triple-axis/traced-scans.ts");
    inputs = await withTracedResolution(inputs, flags.traced);
  }
  const analysis = analyseScans(inputs, flags);
  analysis.warnings.forEach(printWarning);
  const { name } = parse(files[0]);
  const folder = outputFolder(command, `${name}_scans`, SCANS_DISPLAY_OPTIONS);
  if (!flags.json) process.stdout.write(formatAnalysis(analysis));
  let written: string[] | undefined;
  if (folder !== undefined) {
    const { analysisFigures } = await import("../plot/scans/figures.ts");
    const figures = Object.entries({ ...analysisFigures(analysis, flags) }).map(
      ([key, figure]) => [`_${key}`, figure] as const,
    );
    const outputs = {
      command: "scans",
      name,
      inputs: [
        files,
        flags.subtract ?? [],
        flags.crystal ?? [],
        flags.powder ?? [],
        flags.spectrometer ?? [],
        flags.dispersion ?? [],
      ].flat(),
      texts: { ...analysisTables(analysis), ...(flags.nexus && { ".nxs": await analysisNexus(analysis, flags) }) },
      figures: Object.fromEntries(figures),
    };
    written = await writeOutputs(folder, outputs, flags);
  }
  if (flags.json) printJson({ ...analysisToJson(analysis), written });
  else if (written) console.log(`\nWrote the figures and tables, ${counted(written.length, "file")}, in ${folder}`);
}

/** Files that were named must be scans, but those that a folder holds besides are skipped with a warning. */
function withoutStrays(files: readonly string[], named: readonly string[]): string[] {
  const { skipped } = listScans(
    files.filter((file) => !named.includes(file)),
    readSource,
  );
  for (const problem of skipped) printWarning({ ...problem, message: `skipped: ${problem.message}` });
  return files.filter((file) => !skipped.some((problem) => problem.file === file));
}

async function run(paths: readonly string[], flags: Flags, command: Command): Promise<void> {
  const found = paths.flatMap((path) => (isFolder(path) ? filesIn(path) : [path]));
  const files = flags.numbers ? withNumbers(found, flags.numbers) : found;
  const asked = Object.entries({ ...SCANS_VIEW_OPTIONS, ...TRACING_OPTIONS }).find(
    ([name]) => command.getOptionValueSource(name) === "cli",
  );
  if (flags.list && asked) throw new InputError(`${flagOf(...asked)} has no effect on a list; leave out it or --list`);
  if (flags.list || (paths.every(isFolder) && !asked && !flags.numbers && !flags.nexus)) return list(files, flags);
  return analyse(withoutStrays(files, paths), flags, command);
}

export function define(command: Command): void {
  command.argument("<files...>", "ICP, ICE, SPICE or ILL data files, or folders of them.");
  withDestinationOptions(
    addOptions(command, { ...FILE_OPTIONS, ...SCANS_VIEW_OPTIONS, ...TRACING_OPTIONS, ...SAVING_OPTIONS }),
    "NAME_scans",
  ).action(run);
}
