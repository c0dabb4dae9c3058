/** The verbs that draw maps. */
import { figureFiles } from "../../node/figures.ts";
import { collectGarbage } from "../../node/garbage.ts";
import type { OutputFile } from "../../node/output/folder.ts";
import { MAPS_PER_SHEET, mapSheets } from "../../plot/reduce/maps.ts";
import { reductionReport } from "../../plot/reduce/report.ts";
import { withNote } from "../../plot/reduce/results.ts";
import { renderReport } from "../../plot/report.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { describeSettings, settingsFile } from "../../reduce/settings.ts";
import { sliceName, summaryCsv } from "../../reduce/tables.ts";
import type { FigureFlags } from "./options.ts";
import { nexusFiles, outputFolder, printResult, printWritten, writeResults } from "./output.ts";

/** Small maps in a PNG have about this many pixels, so their cells need not be drawn as polygons. */
const SHEET_PIXELS = 480;

async function drawMaps(data: DataSet, flags: FigureFlags): Promise<OutputFile[]> {
  const files: OutputFile[] = [];
  const note = describeSettings(data, "maps", flags);
  const isCrowded =
    data.slices.length > 6 && flags.dpi === undefined && flags.format.every((format) => format === "png");
  async function drawSheets(perSheet: number, nameOf: (sheet: number) => string): Promise<void> {
    let sheet = 0;
    for (const figure of mapSheets(
      data,
      { ...flags, pixels: isCrowded && perSheet > 1 ? SHEET_PIXELS : undefined },
      perSheet,
    )) {
      await collectGarbage();
      files.push(...(await figureFiles(withNote(figure, note), nameOf(sheet++), flags.format, flags)));
      await collectGarbage();
    }
  }
  await drawSheets(MAPS_PER_SHEET, (sheet) => (data.slices.length > MAPS_PER_SHEET ? `maps-${sheet + 1}` : "maps"));
  if (flags.each) await drawSheets(1, (sheet) => sliceName(data.slices[sheet]));
  return files;
}

/** With `report`, the summary and the report are written beside the maps. */
export async function maps(data: DataSet, flags: FigureFlags, verb: "maps" | "report"): Promise<void> {
  if (!flags.json) console.log(String(data));
  const folder = outputFolder(data, verb, flags.out);
  const outputs = await drawMaps(data, flags);
  const settings = settingsFile(data, "maps", flags);
  if (verb === "report")
    outputs.push(
      { name: "summary.csv", content: summaryCsv(data.slices) },
      { name: "report.html", content: renderReport(reductionReport(data, flags, settings.content)) },
    );
  outputs.push(...(await nexusFiles(data, flags, "maps", { hasPoints: true }, settings)));
  // Both verbs draw the same maps, so either may replace the other's.
  const files = writeResults(folder, "maps", outputs, settings);
  if (flags.json) printResult(data, { files });
  else printWritten(files, folder);
}
