import type { Command } from "commander";
import { ENDS, FILES, VERBS, type Verb } from "../../reduce/options.ts";
import type { Options } from "../../text/options/index.ts";
import { addOptions } from "../option-table.ts";
import { FIGURES, PRINTING, SHEETS, TABLE_ON_REQUEST, TABLES } from "./options.ts";
import { cutAlongEnergy, cutAlongQ } from "./pooled-cuts.ts";
import { exportTables, points, summary } from "./tables.ts";

const EXAMPLES = `
Examples:
  beamtime reduce scans
  beamtime reduce maps scans --slices 0-4 --mask-spurions --format pdf
  beamtime reduce cut scans --from 0.7,0,0 --to 1.3,0,0 --points auto --slices 3 --fit 2
  beamtime reduce energy-cut scans --at 1,0,0 --radius 0.05 --energies 1:4:0.25

"beamtime reduce VERB --help" lists a verb's options.`;

const REQUIRED_ENDS = { from: { ...ENDS.from, isRequired: true }, to: { ...ENDS.to, isRequired: true } };

/** The verbs that draw load their code only when they run. */
export function define(reduce: Command): void {
  reduce.usage("[verb] <scans...> [options]").addHelpText("after", EXAMPLES);
  function verb(name: Verb, description: string, own: Options = {}): Command {
    const command = reduce
      .command(name, { isDefault: name === "report" })
      .description(description)
      .argument("<scans...>", "scan files, or folders of them");
    return addOptions(command, { ...FILES, ...VERBS[name], ...own, ...PRINTING });
  }

  verb("report", "summary, every map and a report (the default)", SHEETS).action(async (paths, flags) =>
    (await import("./maps.ts")).maps(paths, flags, "report"),
  );
  verb("summary", "list the slices that the scans merge into, or what each CAMEA scan covers").action(summary);
  verb("points", "print every merged point as CSV").action(points);
  verb("maps", "draw constant-energy maps", SHEETS).action(async (paths, flags) =>
    (await import("./maps.ts")).maps(paths, flags, "maps"),
  );
  verb("cut", "cut each slice along a line, and fit peaks", { ...REQUIRED_ENDS, ...FIGURES }).action(
    async (paths, flags) =>
      flags.energyRange ? cutAlongQ(paths, flags) : (await import("./cuts.ts")).cut(paths, flags, "cut"),
  );
  verb("energy-cut", "cut along energy at one point of Q", TABLE_ON_REQUEST).action(cutAlongEnergy);
  verb("dispersion", "stack cuts into a Q–E map", { ...REQUIRED_ENDS, ...FIGURES }).action(async (paths, flags) =>
    (await import("./cuts.ts")).cut(paths, flags, "dispersion"),
  );
  verb("export", "write points, loci and optionally a cut as CSV", TABLES).action(exportTables);
}
