/** A series as a NeXus file: each column of its table against what was varied, and the runs' spectra. */
import { anInteger, optionsOf } from "../../text/arguments.ts";
import { groupDigits } from "../../text/format.ts";
import { claimName, field, nxData, numbersOf } from "../../text/nexus/tree.ts";
import type { Column, Coordinate, Group, NamedGroup, Plottable } from "../../text/nexus/tree.ts";
import { encodeNexus } from "../../text/nexus/write.ts";
import { stemOf } from "../engine/data-sets.ts";
import type { Spectrum } from "../engine/outputs.ts";
import { centresOf, edgesOf, instrumentNote, nexusOptions, type NexusOptions } from "../formats/nexus/simulation.ts";
import { aSeriesResult } from "../run/arguments.ts";
import { samplingOfFirst, seriesNotes, type SeriesResult, type Spectra } from "./outcome.ts";
import { instrumentOf, settingsOf, type Series, type Setting, type Varied } from "./series.ts";
import { allColumns } from "./table.ts";

/** The file is made in memory, where a bin takes 24 bytes several times over. */
const MAX_SPECTRUM_BINS = 5e6;
/** A varied parameter must not take the name of another field of its group. */
const OWN_FIELDS = ["title", "data", "data_errors", "run", "name", "x", "x_centres", "trajectories", "seed", "status"];

export interface SeriesNexusOptions extends NexusOptions {
  /** The seed that the series was given, if that replaced the instrument's. */
  readonly seed?: number;
}

type Layout = Pick<Plottable, "shape" | "axes" | "coordinates">;
/** The values of the varied parameters, with a row for each run. */
type Rows = readonly (readonly Setting[])[];

function variedColumn({ label, unit }: Varied, settings: readonly Setting[]): Column {
  const isNumeric = settings.every((own) => typeof own === "number");
  return { values: isNumeric ? Float64Array.from(settings) : settings.map(String), label, unit };
}

function variedNames({ varied }: Series): string[] {
  const taken = new Set([...OWN_FIELDS, "__proto__"]);
  return varied.map(({ label }) => claimName(label, taken));
}

/** The first dimension counts these runs, by their numbers from 1. Their names and values stand beside it. */
function listLayout(series: Series, rows: Rows, runs: readonly number[]): Required<Omit<Layout, "shape">> {
  const coordinates: Record<string, Coordinate> = {
    name: { values: runs.map((run) => series.runs[run].name), label: "Name of the run", along: [0] },
  };
  for (const [i, name] of variedNames(series).entries()) {
    const settings = runs.map((run) => rows[run][i]);
    coordinates[name] = { ...variedColumn(series.varied[i], settings), along: [0] };
  }
  return { axes: { run: { values: Int32Array.from(runs, (run) => run + 1), label: "Run" } }, coordinates };
}

/** If the runs are every combination of the values, with the last running fastest, each parameter is a dimension. */
function gridLayout(series: Series, rows: Rows): Layout | undefined {
  const distinct = series.varied.map((_, i) => [...new Set(rows.map((row) => row[i]))]);
  let stride = rows.length;
  for (const [i, values] of distinct.entries()) {
    stride /= values.length;
    if (!rows.every((row, run) => row[i] === values[Math.floor(run / stride) % values.length])) return undefined;
  }
  if (stride !== 1 || distinct.length === 0) return undefined;
  const axes = variedNames(series).map((name, i) => [name, variedColumn(series.varied[i], distinct[i])]);
  return { shape: distinct.map(({ length }) => length), axes: Object.fromEntries(axes) };
}

function tableGroups(result: SeriesResult, layout: Layout): NamedGroup[] {
  return allColumns(result).map((column) => {
    const { file, measure, title, unit } = column;
    const estimates = result.outcomes.map((outcome, run) => column.of(outcome, run));
    const values = numbersOf(estimates, (own) => own?.value);
    const signal = { values, errors: numbersOf(estimates, (own) => own?.error), label: title, unit };
    return [`${stemOf(file)} ${measure}`.trim(), nxData({ title: `${file} ${measure}`.trim(), signal, ...layout })];
  });
}

/** The spectra of one monitor in the runs in which it has the same bins. */
interface Stack {
  readonly runs: number[];
  readonly spectra: Spectrum[];
}

/** Gives undefined as soon as there are too many bins. */
function stacksOf({ runs }: Series, spectraOf: (run: number) => Spectra | undefined): Stack[] | undefined {
  const stacks = new Map<string, Stack>();
  let bins = 0;
  for (const run of runs.keys())
    for (const [monitor, spectrum] of Object.entries(spectraOf(run) ?? {})) {
      const { edges, log } = spectrum.x;
      bins += spectrum.values.length;
      if (bins > MAX_SPECTRUM_BINS) return undefined;
      const key = `${monitor} ${log} ${edges.join()}`;
      const stack = stacks.get(key) ?? { runs: [], spectra: [] };
      stack.runs.push(run);
      stack.spectra.push(spectrum);
      stacks.set(key, stack);
    }
  return [...stacks.values()];
}

function stackGroup(series: Series, rows: Rows, { runs, spectra }: Stack): Group {
  const [{ file, x, value }] = spectra;
  const bins = x.centres.length;
  function stacked(name: "values" | "errors" | "counts"): Float64Array {
    const all = new Float64Array(runs.length * bins);
    for (const [row, spectrum] of spectra.entries()) all.set(spectrum[name], row * bins);
    return all;
  }
  const { axes, coordinates } = listLayout(series, rows, runs);
  return nxData({
    title: file,
    signal: { values: stacked("values"), errors: stacked("errors"), label: value.name, unit: value.unit },
    shape: [runs.length, bins],
    axes: { ...axes, x: edgesOf(x) },
    coordinates: { ...coordinates, x_centres: { ...centresOf(x), along: [1] } },
    companions: { trajectories: { values: stacked("counts"), label: "Trajectories" } },
  });
}

/** As `seriesNexus`, with the spectra of all the runs for which `spectraOf` has them. */
export function encodeSeries(
  result: SeriesResult,
  spectraOf: (run: number) => Spectra | undefined,
  { seed, onWarning }: SeriesNexusOptions,
): Promise<Uint8Array> {
  const { series, outcomes } = result;
  const { failures, warnings } = seriesNotes(result);
  const notes = [...samplingOfFirst(result), ...failures, ...warnings];
  const rows = series.runs.map((run) => settingsOf(series, run));
  const list = listLayout(series, rows, [...rows.keys()]);
  const stacks = stacksOf(series, spectraOf);
  if (!stacks) {
    const message = `the spectra are left out of the NeXus file, as they have over ${groupDigits(MAX_SPECTRUM_BINS)} bins in all`;
    notes.push(message);
    onWarning?.({ message });
  }
  const runs = nxData({
    title: "The runs",
    signal: {
      values: numbersOf(outcomes, (own) => (own.status === "done" ? own.trajectories : undefined)),
      label: "Trajectories",
    },
    ...list,
    companions: {
      seed: { values: numbersOf(series.runs, (run) => seed ?? instrumentOf(series, run).seed ?? 1), label: "Seed" },
      status: { values: outcomes.map(({ status }) => status), label: "Status" },
    },
  });
  const first = instrumentOf(series, series.runs[0]);
  return encodeNexus({
    title: series.title,
    input:
      "pipe" in series.base
        ? instrumentNote(first, "The instrument of the first run")
        : instrumentNote(series.base.instrument),
    parameters: { runs: field(BigInt(rows.length)) },
    notes,
    groups: [
      ...tableGroups(result, gridLayout(series, rows) ?? list),
      ...(stacks ?? []).map((own): NamedGroup => [stemOf(own.spectra[0].file), stackGroup(series, rows, own)]),
      ["runs", runs],
    ],
  });
}

/** The bytes of a NeXus file with the table of a series, and the spectra of the few runs that its result keeps. */
export async function seriesNexus(result: SeriesResult, options: SeriesNexusOptions = {}): Promise<Uint8Array> {
  aSeriesResult(result, "result");
  nexusOptions(options, "options");
  optionsOf({ seed: anInteger })(options, "options");
  return encodeSeries(result, (run) => result.overlaid.get(run), options);
}
