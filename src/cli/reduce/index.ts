import type { Command } from "commander";
import { withInputOptions } from "./input.ts";
import { withColourOptions, withFigureOptions, withFitOptions, withLineOptions, withMapOptions } from "./options.ts";
import { exportTables, points, summary } from "./tables.ts";

const EXAMPLES = `
Examples:
  beamtime reduce scans
  beamtime reduce maps scans --slices 0-4 --mask-spurions --format pdf
  beamtime reduce cut scans --from 0.7,0,0 --to 1.3,0,0 --points 21 --slices 3 --fit 2

"beamtime reduce VERB --help" lists a verb's options.`;

/** The verbs that draw load their code only when they run. */
export function define(reduce: Command): void {
  reduce.usage("[verb] <scans...> [options]").addHelpText("after", EXAMPLES);
  const verb = (name: string, description: string): Command =>
    withInputOptions(reduce.command(name, { isDefault: name === "report" }).description(description));

  withMapOptions(verb("report", "summary, every map and a report (the default)")).action(async (paths, flags) =>
    (await import("./maps.ts")).maps(paths, flags, "report"),
  );
  verb("summary", "list the slices that the scans merge into").action(summary);
  verb("points", "print every merged point as CSV").action(points);
  withMapOptions(verb("maps", "draw constant-energy maps")).action(async (paths, flags) =>
    (await import("./maps.ts")).maps(paths, flags, "maps"),
  );
  withFigureOptions(withFitOptions(withLineOptions(verb("cut", "cut each slice along a line, and fit peaks")))).action(
    async (paths, flags) => (await import("./cuts.ts")).cut(paths, flags, "cut"),
  );
  withColourOptions(withLineOptions(verb("dispersion", "stack cuts into a Q–E map"))).action(async (paths, flags) =>
    (await import("./cuts.ts")).cut(paths, flags, "dispersion"),
  );
  withLineOptions(verb("export", "write points, loci and optionally a cut as CSV"), false)
    .optionsGroup("Output:")
    .option("--out <dir>", "where to write (default: a new folder beside the scans)")
    .action(exportTables);
}
