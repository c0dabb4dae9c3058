/** The verbs that draw maps. */
import { join } from "node:path";
import { writeFigure } from "../../node/figures.ts";
import { writeAtomically } from "../../node/files.ts";
import { MAPS_PER_SHEET, mapSheets } from "../../plot/reduce/maps.ts";
import { reductionReport } from "../../plot/reduce/report.ts";
import { renderReport } from "../../plot/report.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { sliceName, summaryCsv } from "../../reduce/tables.ts";
import { loadInput } from "./input.ts";
import type { MapFlags } from "./options.ts";
import { outputFolder, printResult, printWritten } from "./output.ts";

/** Small maps in a PNG have about this many pixels, so their cells need not be drawn as polygons. */
const SHEET_PIXELS = 600;

async function writeMaps(data: DataSet, folder: string, flags: MapFlags): Promise<string[]> {
  const files: string[] = [];
  const isCrowded =
    data.slices.length > 6 && flags.dpi === undefined && flags.format.every((format) => format === "png");
  async function writeSheets(perSheet: number, nameOf: (sheet: number) => string): Promise<void> {
    let sheet = 0;
    for (const figure of mapSheets(
      data,
      { ...flags, pixels: isCrowded && perSheet > 1 ? SHEET_PIXELS : undefined },
      perSheet,
    ))
      files.push(...(await writeFigure(figure, join(folder, nameOf(sheet++)), flags.format, flags)));
  }
  await writeSheets(MAPS_PER_SHEET, (sheet) => (data.slices.length > MAPS_PER_SHEET ? `maps-${sheet + 1}` : "maps"));
  if (flags.each) await writeSheets(1, (sheet) => sliceName(data.slices[sheet]));
  return files;
}

/** With `report`, the summary and the report are written beside the maps. */
export async function maps(paths: string[], flags: MapFlags, verb: "maps" | "report"): Promise<void> {
  const data = await loadInput(paths, flags);
  if (!flags.json) console.log(String(data));
  const folder = outputFolder(data, verb, flags.out);
  const files = await writeMaps(data, folder, flags);
  if (verb === "report") {
    const texts = { "summary.csv": summaryCsv(data.slices), "report.html": renderReport(reductionReport(data, flags)) };
    for (const [name, text] of Object.entries(texts)) {
      writeAtomically(join(folder, name), text);
      files.push(join(folder, name));
    }
  }
  if (flags.json) printResult(data, { files });
  else printWritten(files, folder);
}
