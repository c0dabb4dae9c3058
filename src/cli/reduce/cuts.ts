/** The verbs that cut. */
import { figureFiles } from "../../node/figures.ts";
import { figureOfCuts, withNote } from "../../plot/reduce/results.ts";
import { hklAlong, type Cut } from "../../reduce/cut.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { fitTable } from "../../reduce/fit-tables.ts";
import type { PeakFit } from "../../reduce/fit.ts";
import { cutAndFit, cutFiles, type CutVerb } from "../../reduce/job.ts";
import { describeSettings, settingsFile } from "../../reduce/settings.ts";
import { alignColumns } from "../../text/format.ts";
import { printWarning } from "../options.ts";
import type { FigureFlags } from "./options.ts";
import { nexusFiles, outputFolder, printResult, printWritten, sliceJson, writeResults } from "./output.ts";

function cutJson(cut: Cut, fit?: PeakFit): object {
  const points = cut.points.map(({ x, intensity, error, counts, corrected, monitor }) => {
    const [h, k, l] = hklAlong(cut.line, x);
    return { x, h, k, l, intensity, error, counts, corrected, monitor };
  });
  return { ...sliceJson(cut.slice), points, fit: fit && { ...fit, cut: undefined } };
}

export async function cut(data: DataSet, flags: FigureFlags, verb: CutVerb): Promise<void> {
  const results = cutAndFit(data, verb, flags);
  const { set, fits = [], warnings } = results;
  warnings.forEach(printWarning);

  const folder = outputFolder(data, verb, flags.out);
  let files: string[] = [];
  if (!flags.json || flags.out || flags.nexus) {
    const figure = withNote(figureOfCuts(data, results, flags), describeSettings(data, verb, flags));
    const outputs = [...(await figureFiles(figure, verb, flags.format, flags, [`${verb}.csv`])), ...cutFiles(results)];
    const settings = settingsFile(data, verb, flags, set.line);
    outputs.push(...(await nexusFiles(data, flags, verb, results, settings)));
    files = writeResults(folder, verb, outputs, settings);
  }
  if (flags.json) {
    const slices = set.cuts.map((one) =>
      cutJson(
        one,
        fits.find((fit) => fit.cut === one),
      ),
    );
    return printResult(data, { slices, warnings, files });
  }
  const { header, rows, numeric } = fitTable(fits);
  console.log(fits.length > 0 ? alignColumns([header, ...rows], numeric) : String(verb === "cut" ? set : data));
  printWritten(files, folder);
}
