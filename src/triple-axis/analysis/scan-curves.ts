/** From a data file to its curves, one for each polarisation channel. */
import { typicalStep } from "../../numerics/spacing.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import type { Channel, Measurement, Values } from "../measurement.ts";
import { varyingAmong } from "./conditions.ts";
import { chooseAxis } from "./curve-axis.ts";
import { QUANTITIES, withIntensity, type Curve, type CurvePoint, type Normalisation } from "./curve.ts";
import { groupsOf, mergePoints } from "./merge-points.ts";
import { conditionsOfRows, type ScanData } from "./scan-data.ts";

export interface CurveOptions extends Partial<Normalisation> {
  /** A column, or h, k, l, E or T. By default it is what the scan steps. */
  readonly x?: string;
}

const hasAny = ({ channels }: Measurement, per: Normalisation["per"]): boolean =>
  channels.some((channel) => channel[per].some((value = 0) => value > 0));

/** The monitor is the default. A file without one is taken per second with a warning, unless the monitor was asked for. */
function normalisationOf(measurement: Measurement, options: CurveOptions, warnings: Problem[]): Normalisation {
  const { file } = measurement;
  const { to = 1 } = options;
  if (!(to > 0 && to < Infinity))
    throw new InputError(`the monitor or time to normalise to must be above 0, not ${to}`);
  const per = options.per ?? (hasAny(measurement, "monitor") || !hasAny(measurement, "time") ? "monitor" : "time");
  if (!hasAny(measurement, per)) {
    const other = per === "monitor" ? "time" : "monitor";
    const advice = hasAny(measurement, other) ? `; normalise to the ${other} instead` : "";
    throw new InputError(`no row has a ${per} above 0${advice}`, { file });
  }
  if (!options.per && per === "time")
    warnings.push({ file, message: "the file has no monitor counts, so intensities are normalised to time" });
  return { per, to };
}

/** Why a row cannot be a point, if it cannot. */
function whyLeftOut(channel: Channel, row: number, x: Values, per: Normalisation["per"]): string | undefined {
  if (x[row] === undefined) return "x is not a number";
  if (!((channel.counts[row] ?? -1) >= 0)) return "the counts are negative or not a number";
  return (channel[per][row] ?? 0) > 0 ? undefined : `the ${per} counted nothing`;
}

/** Points are sorted by x, and those closer than a quarter of the step are added. Unusable rows draw a warning. */
export function curvesOf(data: ScanData, options: CurveOptions = {}): Curve[] {
  const { measurement } = data;
  const { file, title, lines, channels } = measurement;
  if (lines.length === 0) throw new InputError("the scan has no points", { file });
  const rows = conditionsOfRows(data);
  const conditions = rows.map((row) => row.conditions);
  const { axis, values } = chooseAxis(measurement, conditions, options.x);
  const common = [...measurement.warnings];
  const normalisation = normalisationOf(measurement, options, common);
  const { per, to } = normalisation;

  function curveOf(channel: Channel): Curve {
    const leftOut = new Map<string, number[]>();
    const points = rows.flatMap(({ point }, row): CurvePoint[] => {
      const counts = channel.counts[row];
      if (counts === undefined && channels.some((other) => other.counts[row] !== undefined)) return [];
      const why = whyLeftOut(channel, row, values, per);
      if (why) {
        if (!leftOut.get(why)?.push(lines[row])) leftOut.set(why, [lines[row]]);
        return [];
      }
      const measured = {
        x: values[row] ?? NaN,
        counts: counts ?? NaN,
        monitor: channel.monitor[row],
        time: channel.time[row],
        exposure: (channel[per][row] ?? NaN) / to,
      };
      return [withIntensity({ ...measured, ...conditions[row], rows: [{ data, row, point }] })];
    });
    const warnings: Problem[] = [...leftOut].map(([why, at]) => ({
      file,
      line: at[0],
      message: `${counted(at.length, "row")} left out: ${why}`,
    }));
    const step = typicalStep(points.map(({ x }) => x));
    const groups = groupsOf(points, step);
    const varying = new Set(groups.flatMap((group) => (group.length > 1 ? varyingAmong(group, axis.quantity) : [])));
    const names = [...varying].map((quantity) => QUANTITIES[quantity].name).join(", ");
    if (names) warnings.push({ file, message: `rows with the same ${axis.name} were added, but differ in ${names}` });
    return {
      files: [file],
      title,
      channel: channel.name,
      axis,
      normalisation,
      step,
      points: groups.map(mergePoints),
      warnings: [...common, ...warnings],
    };
  }

  const curves = channels.map(curveOf);
  if (curves.every(({ points }) => points.length === 0)) throw new InputError(curves[0].warnings.slice(common.length));
  const empty = curves.filter(({ points }) => points.length === 0);
  const lost = empty.map(({ channel }) => ({ file, message: `channel ${channel} has no usable row` }));
  return curves
    .filter(({ points }) => points.length > 0)
    .map((curve) => ({ ...curve, warnings: [...curve.warnings, ...lost] }));
}
