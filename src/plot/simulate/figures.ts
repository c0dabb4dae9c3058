/** Figures of what monitors caught. */
import { anOutput } from "../../simulate/run/arguments.ts";
import { oneOf } from "../../text/arguments.ts";
import type { BinnedMap, Quantity, Spectrum } from "../../simulate/engine/outputs.ts";
import type { SimulationResult, StageResult } from "../../simulate/engine/result.ts";
import { partialNote } from "../../simulate/formats/vitess/monitor-writer.ts";
import { exponential, significant } from "../../text/format.ts";
import type { Figure, Mark, Panel } from "../figure.ts";

export interface MonitorFigureOptions {
  readonly title?: string;
  /** For the intensity. By default it is logarithmic where the bins are. */
  readonly log?: boolean;
  /** Marks the figure as partial if this result is. */
  readonly result?: SimulationResult;
}

/** With more bins than this, error bars would hide the curve, and are drawn as a band. */
const MAX_BARS = 250;

export const axisLabel = ({ name, unit }: Quantity): string => (unit ? `${name} (${unit})` : name);

function spectrumMarks({ x, values, errors, layout }: Spectrum, colour: number, log: boolean, legend?: string): Mark[] {
  const y = values.map((value) => ((log || layout === "ratio") && value <= 0 ? NaN : value));
  if (values.length <= MAX_BARS)
    return [
      { kind: "line", x: x.centres, y, colour, width: 0.6, opacity: 0.5 },
      { kind: "points", x: x.centres, y, error: errors, colour, size: 1.6, legend },
    ];
  const edge = (sign: number): Mark => {
    const shifted = y.map((value, bin) => value + sign * errors[bin]);
    return {
      kind: "line",
      x: x.centres,
      y: log ? shifted.map((value) => (value > 0 ? value : NaN)) : shifted,
      colour,
      width: 0.4,
      opacity: 0.35,
    };
  };
  return [edge(-1), edge(1), { kind: "line", x: x.centres, y, colour, width: 0.9, legend }];
}

/** Spectra of the same quantities on one pair of axes; `legends` names them. */
export function spectraPanel(spectra: readonly Spectrum[], log?: boolean, legends?: readonly string[]): Panel {
  const [{ x, value }] = spectra;
  const logarithmic =
    (log ?? (Boolean(x.log) && ["Intensity", "S(Q)"].includes(value.name))) &&
    spectra.some(({ values }) => values.some((own) => own > 0));
  return {
    x: { label: axisLabel(x), log: x.log },
    y: { label: axisLabel(value), log: logarithmic },
    marks: spectra.flatMap((spectrum, i) => spectrumMarks(spectrum, i, logarithmic, legends?.[i])),
  };
}

export function mapPanel({ x, y, value, values, counts }: BinnedMap, log = false): Panel {
  const polarised = value.name === "Polarisation";
  const counted = counts.some((count) => count > 0);
  const blanked = (own: number, bin: number): number =>
    (log && own <= 0) || (polarised && counted && counts[bin] === 0) ? NaN : own;
  const shown = log || polarised ? values.map(blanked) : values;
  const aspect = (x.edges[x.centres.length] - x.edges[0]) / (y.edges[y.centres.length] - y.edges[0]);
  return {
    x: { label: axisLabel(x), log: x.log },
    y: { label: axisLabel(y), log: y.log },
    equalScales: x.unit === y.unit && x.unit !== "" && !x.log && !y.log && aspect > 1 / 3 && aspect < 3,
    colourScale: polarised
      ? { label: axisLabel(value), map: "diverging", range: [-1, 1] }
      : { label: axisLabel(value), log: log && values.some((own) => own > 0) },
    marks: [{ kind: "heatmap", xEdges: x.edges, yEdges: y.edges, values: shown }],
  };
}

/** Whether values span so many decades that a linear scale would show only the peak: small-angle scattering does. */
function fallsSteeply({ x, values }: Spectrum | BinnedMap): boolean | undefined {
  if (!x.name.startsWith("Q")) return undefined;
  const positive = values.filter((value) => value > 0).sort();
  return positive[positive.length - 1] > 100 * positive[positive.length >> 1] || undefined;
}

/** The figure of one monitor's spectrum or map. */
export function monitorFigure(output: Spectrum | BinnedMap, options: MonitorFigureOptions = {}): Figure {
  anOutput(output, "output");
  oneOf("spectrum", "map")(output.kind, "output.kind");
  const { title = output.file, log = fallsSteeply(output), result } = options;
  return {
    title,
    panels: [output.kind === "spectrum" ? spectraPanel([output], log) : mapPanel(output, log)],
    notes: result?.partial ? [{ text: partialNote(result), warning: true }] : undefined,
  };
}

/** The rate after each module that changes it, at the place where it does so. */
function fluxMarks({ stages }: SimulationResult, colour: number, legend?: string): Mark[] {
  const shown = stages.filter(({ rate }, i) => rate > 0 && rate !== stages[i - 1]?.rate);
  // Modules behind a detector only evaluate what it caught, so they stand where it does.
  const standOffAt = (stage: StageResult): number =>
    stages.slice(0, stages.indexOf(stage) + 1).findLast((own) => own.standOff && own.pathLength === stage.pathLength)
      ?.standOff ?? 0;
  const x = shown.map((stage) => (stage.pathLength + standOffAt(stage)) / 100);
  const y = shown.map(({ rate }) => rate);
  const labels = shown.map(({ name, module }, i) => ({ x: x[i], y: y[i], text: name ?? module }));
  const tips = labels.map(({ text }, i) => `${text}: ${exponential(y[i], 3)} n/s at ${significant(x[i], 4)} m`);
  return [
    { kind: "line", x, y, colour, width: 0.8 },
    { kind: "points", x, y, error: shown.map(({ error }) => error), colour, legend, tips },
    { kind: "labels", labels },
  ];
}

/** The rate along the instrument, over that of a previous run if one is given. */
export function fluxFigure(result: SimulationResult, previous?: SimulationResult): Figure {
  const earlier = previous ? fluxMarks(previous, 1, "previous run").filter(({ kind }) => kind !== "labels") : [];
  const marks = [...earlier, ...fluxMarks(result, 0, previous && "this run")];
  const log = result.stages.some(({ rate }) => rate > 0);
  return { panels: [{ x: { label: "Path from the source (m)" }, y: { label: "Rate (n/s)", log }, marks }] };
}
