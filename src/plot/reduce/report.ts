/** One page on a data set: what was merged, what was wrong, and every map. */
import { aDataSet } from "../../reduce/arguments.ts";
import { describeHkl } from "../../reduce/axes.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { describeSlice, pointOf, needSlices, type Slice } from "../../reduce/slice.ts";
import { decimals, nameSpurion, summaryTable } from "../../reduce/tables.ts";
import { describeProblem } from "../../text/errors.ts";
import { counted, exponential } from "../../text/format.ts";
import type { Report, ReportBlock, ReportSection } from "../report.ts";
import { mapOptions } from "./arguments.ts";
import { mapSheets, type MapOptions } from "./maps.ts";

const MAP_PIXELS = 500;
const MAX_LISTED_SUSPECTS = 20;

function brightestSuspects(slices: readonly Slice[]): ReportSection[] {
  if (!slices[0].suspects) return [];
  const suspects = slices.flatMap((slice) =>
    Array.from(slice.suspects?.keys() ?? [], (i) => ({ slice, ...pointOf(slice, i) })),
  );
  const share = suspects.length / slices.reduce((sum, { pointCount }) => sum + pointCount, 0);
  const rows = suspects
    .sort((a, b) => b.intensity - a.intensity)
    .slice(0, MAX_LISTED_SUSPECTS)
    .map(({ slice, a3, a4, h, k, l, intensity, spurions = [] }) => [
      slice.index,
      decimals(a3, 2),
      decimals(a4, 2),
      describeHkl([h, k, l]),
      exponential(intensity, 2),
      spurions.map(nameSpurion).join(", "),
    ]);
  const header = ["Slice", "A3", "a4", "h, k, l", "Intensity", "Process"];
  const blocks: ReportBlock[] = [
    { kind: "text", text: `Flagged: ${counted(suspects.length, "point")}, or ${decimals(100 * share, 2)} %.` },
  ];
  if (rows.length > 0) blocks.push({ kind: "table", header, rows, numeric: [0, 1, 2, 4] });
  return [{ heading: "Brightest suspected spurions", blocks }];
}

/** Each map has a colour scale of its own, unless the options ask for a shared one. `settings` is quoted in the summary. */
export function reductionReport(data: DataSet, options: MapOptions = {}, settings?: string): Report {
  aDataSet(data, "data");
  needSlices(data, "a report");
  mapOptions(options, "options");
  const { slices, warnings, files, plane } = data;
  const { a, b, c, alpha, beta, gamma } = plane.cell;
  const figures = mapSheets(
    data,
    { ...options, scale: options.scale ?? "separate", pixels: options.pixels ?? MAP_PIXELS },
    1,
  );
  const problems = warnings.map((problem): ReportBlock => ({ kind: "warning", text: describeProblem(problem) }));
  return {
    title: `${data.instrument.name}: ${counted(files.length, "scan")} in ${counted(slices.length, "slice")}`,
    subtitle: `Cell ${a}, ${b}, ${c} Å and ${alpha}°, ${beta}°, ${gamma}°; plane of ${describeHkl(plane.u)} and ${describeHkl(plane.v)}`,
    sections: [
      {
        heading: "Summary",
        blocks: [
          { kind: "table", ...summaryTable(slices) },
          { kind: "text", text: `Efficiencies: ${data.calibrationFiles.join(", ") || "from no file"}.` },
          { kind: "code", summary: "Files", text: files.join("\n") },
          ...(settings ? [{ kind: "code", summary: "Settings", text: settings } as const] : []),
        ],
      },
      ...(problems.length > 0 ? [{ heading: "Warnings", blocks: problems }] : []),
      ...brightestSuspects(slices),
      {
        heading: "Maps",
        blocks: Array.from(figures, (figure, i) => ({
          kind: "figure",
          figure,
          caption: `Slice ${describeSlice(slices[i])}`,
        })),
      },
    ],
  };
}
