import type { Command } from "commander";
import { ENDS, FILES, VERBS, type Verb } from "../../reduce/options.ts";
import type { ViewVerb } from "../../reduce/view-job.ts";
import type { Options } from "../../text/options/index.ts";
import { addOptions } from "../option-table.ts";
import { FIGURES, PRINTING, SHEETS, TABLES, type FigureFlags } from "./options.ts";
import { exportTables, points, summary } from "./tables.ts";

const EXAMPLES = `
Examples:
  beamtime reduce scans
  beamtime reduce maps scans --slices 0-4 --mask-spurions --format pdf
  beamtime reduce cut scans --from 0.7,0,0 --to 1.3,0,0 --points auto --slices 3 --fit 2
  beamtime reduce energy-cut scans --at 1,0,0 --fit gaussian
  beamtime reduce dispersion scans --path G=1,0,0:M=1.5,0,0:K=1.333,0.333,0

"beamtime reduce VERB --help" lists a verb's options.`;

const REQUIRED_ENDS = { from: { ...ENDS.from, isRequired: true }, to: { ...ENDS.to, isRequired: true } };

/** The verbs that draw load their code only when they run. */
const showing =
  (verb: ViewVerb) =>
  async (paths: string[], flags: FigureFlags): Promise<void> =>
    (await import("./views.ts")).show(paths, flags, verb);

export function define(reduce: Command): void {
  reduce.usage("[verb] <scans...> [options]").addHelpText("after", EXAMPLES);
  function verb(name: Verb, description: string, own: Options = {}): Command {
    const command = reduce
      .command(name, { isDefault: name === "report" })
      .description(description)
      .argument("<scans...>", "Scan files, or folders of them.");
    return addOptions(command, { ...FILES, ...VERBS[name], ...own, ...PRINTING });
  }

  verb("report", "Write the summary, every map and a report. This is the default.", SHEETS).action(showing("report"));
  verb("summary", "List the slices that the scans merge into, or what each CAMEA scan covers.").action(summary);
  verb("points", "Print every merged point as CSV.").action(points);
  verb("maps", "Draw a map of each slice, or maps in windows of energy.", SHEETS).action(showing("maps"));
  verb("cut", "Cut along a line in Q, and fit peaks.", { ...REQUIRED_ENDS, ...FIGURES }).action(showing("cut"));
  verb("energy-cut", "Cut along energy at one point of Q, and fit peaks.", FIGURES).action(showing("energy-cut"));
  verb("dispersion", "Draw a Q–E map along a line or a path.", FIGURES).action(showing("dispersion"));
  verb("powder", "Average over the directions of Q.", FIGURES).action(showing("powder"));
  verb("offsets", "Refine the A3 and A4 offsets from peaks.").action(async (paths, flags) =>
    (await import("./offsets.ts")).offsets(paths, flags),
  );
  verb("export", "Write the points, the outlines of the maps and optionally a cut as CSV.", TABLES).action(
    exportTables,
  );
}
