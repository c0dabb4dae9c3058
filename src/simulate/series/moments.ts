/** What a table keeps of a monitor: its total, its mean and width along each axis, and its transfer. */
import { InputError, quote } from "../../text/errors.ts";
import { didYouMean } from "../../text/suggest.ts";
import { countedUnit } from "../engine/data-sets.ts";
import type { BinnedAxis, BinnedMap, Quantity, Spectrum } from "../engine/outputs.ts";
import type { SimulationResult } from "../engine/result.ts";

/** A value and one standard deviation. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** Mean and width are absent where nothing was counted. */
export interface Moments extends Pick<Quantity, "name" | "unit"> {
  readonly mean?: Estimate;
  /** The root mean square about the mean. */
  readonly width?: Estimate;
}

export interface MonitorSummary {
  /** The same for one monitor in every run, even if the name of its file is varied. */
  readonly key: string;
  readonly file: string;
  /** All that it counted, before any normalisation. */
  readonly total: Estimate;
  readonly unit: string;
  /** Empty for a polarisation, which is no distribution. */
  readonly axes: readonly Moments[];
  /** For a monitor of the brilliance transfer: the mean over its bins. */
  readonly transfer?: Estimate;
}

/**
 * With weights w ± e at the bins' centres x, W = Σw, m = Σwx/W and V = Σw(x − m)²/W, the variances are
 * Σe²(x − m)²/W² for m and Σe²((x − m)² − V)²/W² for V. The width is √V.
 */
function momentsOf({ name, unit, centres }: BinnedAxis, weights: Float64Array, variances: Float64Array): Moments {
  const sum = (of: Float64Array, factor: (x: number) => number): number =>
    of.reduce((total, own, bin) => total + own * factor(centres[bin]), 0);
  const total = sum(weights, () => 1);
  if (!(total > 0 && total < Infinity)) return { name, unit };
  const mean = sum(weights, (x) => x) / total;
  const variance = Math.max(0, sum(weights, (x) => (x - mean) ** 2) / total);
  const spread = (slope: (x: number) => number): number => Math.sqrt(sum(variances, (x) => slope(x) ** 2)) / total;
  const width = Math.sqrt(variance);
  return {
    name,
    unit,
    mean: { value: mean, error: spread((x) => x - mean) },
    width: { value: width, error: width > 0 ? spread((x) => (x - mean) ** 2 - variance) / (2 * width) : 0 },
  };
}

/** Rates and counts add up as they are. Anything else, such as a rate per Å or S(Q), is a density along its axis. */
function along(output: Spectrum | BinnedMap, axis: BinnedAxis, stride: number): Moments {
  const { values, errors, value } = output;
  const { edges, centres } = axis;
  const isDensity = value.unit !== "n/s" && value.name !== "Trajectories";
  const [weights, variances] = [new Float64Array(centres.length), new Float64Array(centres.length)];
  for (let cell = 0; cell < values.length; cell++) {
    const bin = Math.floor(cell / stride) % centres.length;
    const size = isDensity ? edges[bin + 1] - edges[bin] : 1;
    weights[bin] += values[cell] * size;
    variances[bin] += (errors[cell] * size) ** 2;
  }
  return momentsOf(axis, weights, variances);
}

export interface KeyedMonitor {
  readonly key: string;
  readonly output: Spectrum | BinnedMap;
}

export const monitorsOf = ({ stages }: SimulationResult): KeyedMonitor[] =>
  stages.flatMap(({ position, outputs }) =>
    outputs.flatMap((output, at) => {
      if (output.kind === "text") return [];
      const quantities = [output.value, output.x, ...(output.kind === "map" ? [output.y] : [])];
      return { key: [position, at, ...quantities.map(({ name, unit }) => name + unit)].join("/"), output };
    }),
  );

/** The errors of the bins are taken as independent. */
const meanOverBins = ({ values, errors }: Spectrum | BinnedMap): Estimate => ({
  value: values.reduce((sum, own) => sum + own, 0) / values.length,
  error: Math.sqrt(errors.reduce((sum, own) => sum + own * own, 0)) / values.length,
});

export function summariseMonitor({ key, output }: KeyedMonitor): MonitorSummary {
  const { file, x, value, within } = output;
  const axes = [along(output, x, 1), ...(output.kind === "map" ? [along(output, output.y, x.centres.length)] : [])];
  return {
    key,
    file,
    total: { value: within.rate, error: within.error },
    unit: countedUnit(value),
    axes: value.name === "Polarisation" ? [] : axes,
    ...(value.name === "Brilliance transfer" && { transfer: meanOverBins(output) }),
  };
}

/** A monitor by its file, with or without the extension, or by the name or number of its module. */
export function findMonitor<M extends { readonly key: string; readonly file: string }>(
  monitors: readonly M[],
  wanted: string,
  moduleNames: ReadonlyMap<string, string | undefined> = new Map(),
): M {
  const labels = ({ key, file }: M): (string | undefined)[] => {
    const [position] = key.split("/");
    return [file, file.replace(/\.[^.]*$/, ""), moduleNames.get(position), position];
  };
  const matches = [0, 1, 2, 3].map((kind) =>
    monitors.filter((own) => labels(own)[kind]?.toLowerCase() === wanted.toLowerCase()),
  );
  const found = matches.find(({ length }) => length > 0);
  const files = (found ?? monitors).map(({ file }) => file);
  if (found?.length === 1) return found[0];
  if (found) throw new InputError(`${quote(wanted)} could be the monitor ${files.join(" or ")}`);
  const hint = didYouMean(wanted, files) || `; there ${files.length > 0 ? `are ${files.join(", ")}` : "is none"}`;
  throw new InputError(`the instrument has no monitor ${quote(wanted)}${hint}`);
}
