/** One page on a data set: what was merged, what was wrong, and every map. */
import { aDataSet } from "../../reduce/arguments.ts";
import { describeHkl } from "../../reduce/axes.ts";
import type { DataSet } from "../../reduce/data-set.ts";
import { energyMaps, type EnergyMaps } from "../../reduce/energy-maps.ts";
import { intensityHeading, unitOf } from "../../reduce/intensity-unit.ts";
import { mapsTable } from "../../reduce/pooled-tables.ts";
import { scanTable } from "../../reduce/scan-summary.ts";
import { describeSlice, pointOf, type Slice } from "../../reduce/slice.ts";
import { decimals, nameSpurion, summaryTable, type Table } from "../../reduce/tables.ts";
import { describeProblem, type Problem } from "../../text/errors.ts";
import { counted, exponential } from "../../text/format.ts";
import type { Report, ReportBlock, ReportSection } from "../report.ts";
import { mapOptions } from "./arguments.ts";
import { describeWindow, energyMapSheets } from "./energy-maps.ts";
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
  const header = ["Slice", "A3", "a4", "h, k, l", intensityHeading(unitOf(slices[0].scans)), "Process"];
  const blocks: ReportBlock[] = [
    { kind: "text", text: `Flagged: ${counted(suspects.length, "point")}, or ${decimals(100 * share, 2)} %.` },
  ];
  if (rows.length > 0) blocks.push({ kind: "table", header, rows, numeric: [0, 1, 2, 4] });
  return [{ heading: "Brightest suspected spurions", blocks }];
}

function describeCrystal({ plane }: DataSet): string {
  const { a, b, c, alpha, beta, gamma } = plane.cell;
  return `Cell ${a}, ${b}, ${c} Å and ${alpha}°, ${beta}°, ${gamma}°; plane of ${describeHkl(plane.u)} and ${describeHkl(plane.v)}`;
}

/** The summary with its `tables`, and the warnings if there are any. */
function opening(data: DataSet, tables: Table[], warnings: readonly Problem[], settings?: string): ReportSection[] {
  const own = data.instrument.calibrate ? "built in" : "from the scans' own files";
  const source = data.hasEqualEfficiencies ? "all equal" : own;
  const blocks: ReportBlock[] = [
    ...tables.map((table) => ({ kind: "table", ...table }) as const),
    { kind: "text", text: `Efficiencies: ${data.calibrationFiles.join(", ") || source}.` },
    { kind: "code", summary: "Files", text: data.files.join("\n") },
    ...(settings ? [{ kind: "code", summary: "Settings", text: settings } as const] : []),
  ];
  const problems = warnings.map((problem): ReportBlock => ({ kind: "warning", text: describeProblem(problem) }));
  return [{ heading: "Summary", blocks }, ...(problems.length > 0 ? [{ heading: "Warnings", blocks: problems }] : [])];
}

/** The report on maps in windows of energy. */
export function pooledReport(data: DataSet, view: EnergyMaps, options: MapOptions, settings?: string): Report {
  const figures = energyMapSheets(view, { ...options, scale: options.scale ?? "separate" }, 1);
  const tables = [scanTable(data.pixelSource.scans), mapsTable(view)];
  return {
    title: `${data.instrument.name}: ${counted(data.files.length, "scan")} in ${counted(figures.length, "map")}`,
    subtitle: describeCrystal(data),
    sections: [
      ...opening(data, tables, [...data.warnings, ...view.warnings], settings),
      {
        heading: "Maps",
        blocks: figures.map((figure, i) => ({
          kind: "figure",
          figure,
          caption: describeWindow(view.maps[i].energyRange),
        })),
      },
    ],
  };
}

/**
 * Each map has a colour scale of its own, unless the options ask for a shared one. `settings` is quoted in the summary.
 * Data without slices are mapped in their usual windows of energy.
 */
export function reductionReport(data: DataSet, options: MapOptions = {}, settings?: string): Report {
  aDataSet(data, "data");
  mapOptions(options, "options");
  if (data.slices.length === 0) return pooledReport(data, energyMaps(data), options, settings);
  const { slices, files } = data;
  const figures = mapSheets(
    data,
    { ...options, scale: options.scale ?? "separate", pixels: options.pixels ?? MAP_PIXELS },
    1,
  );
  return {
    title: `${data.instrument.name}: ${counted(files.length, "scan")} in ${counted(slices.length, "slice")}`,
    subtitle: describeCrystal(data),
    sections: [
      ...opening(data, [summaryTable(slices)], data.warnings, settings),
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
