/** The verbs that pool readings: any of them for CAMEA, and those that are given energies for any instrument. */
import { figureFiles } from "../../node/figures.ts";
import type { OutputFile } from "../../node/output/folder.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { binsOf, formatView, viewFiles, viewName, viewToJson } from "../../reduce/pooled-tables.ts";
import { settingsFile } from "../../reduce/settings.ts";
import { isPooled, makeView, type ViewResults, type ViewVerb } from "../../reduce/view-job.ts";
import { printWarning } from "../options.ts";
import { loadInput } from "./input.ts";
import type { FigureFlags } from "./options.ts";
import { nexusFiles, outputFolder, printResult, printWritten, writeResults } from "./output.ts";

/** The code that draws is loaded only here, since `--json` often needs none. */
async function writeView(data: DataSet, results: ViewResults, flags: FigureFlags, folder: string): Promise<string[]> {
  const { verb, view } = results;
  const { viewFigures } = await import("../../plot/reduce/views.ts");
  // `maps` and `report` draw the same maps, so either may replace the other's.
  const owner = verb === "report" ? "maps" : verb;
  const settings = settingsFile(data, owner, flags, { bins: binsOf(view) });
  const outputs: OutputFile[] = [];
  for (const { name, figure } of viewFigures(data, results, flags))
    outputs.push(...(await figureFiles(figure, name, flags.format, flags, [`${viewName(results)}.csv`])));
  outputs.push(...viewFiles(results));
  outputs.push(...(await nexusFiles(data, flags, owner, results, settings)));
  if (verb === "report" && view.kind === "maps") {
    const { pooledReport } = await import("../../plot/reduce/report.ts");
    const { renderReport } = await import("../../plot/report.ts");
    outputs.push({ name: "report.html", content: renderReport(pooledReport(data, view, flags, settings.content)) });
  }
  return writeResults(folder, owner, outputs, settings);
}

async function showPooled(data: DataSet, verb: ViewVerb, flags: FigureFlags): Promise<void> {
  const results = makeView(data, verb, flags);
  const { view, warnings } = results;
  warnings.forEach(printWarning);
  const folder = outputFolder(data, verb, flags.out);
  const isWritten = !flags.json || flags.out !== undefined || flags.nexus || view.kind === "maps";
  const files = isWritten ? await writeView(data, results, flags, folder) : [];
  if (flags.json) return printResult(data, { ...viewToJson(results), warnings, files });
  if (view.kind === "maps") console.log(`${String(data)}\n`);
  console.log(formatView(results));
  printWritten(files, folder);
}

/** Runs a verb that draws, on pooled readings or slice by slice. */
export async function show(paths: string[], flags: FigureFlags, verb: ViewVerb): Promise<void> {
  const data = await loadInput(paths, flags);
  if (verb === "energy-cut" || verb === "powder" || isPooled(data, verb, flags)) return showPooled(data, verb, flags);
  if (verb === "maps" || verb === "report") return (await import("./maps.ts")).maps(data, flags, verb);
  return (await import("./cuts.ts")).cut(data, flags, verb);
}
