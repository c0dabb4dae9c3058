/** Division by a spectrum from another run, or from an earlier monitor of this one. */
import { significant } from "../../../text/format.ts";
import { NOT_STARTED, type BuildContext, type RunState } from "../../engine/module.ts";
import type { BinnedAxis, Spectrum } from "../../engine/outputs.ts";
import { readMonitorFile } from "../../formats/monitor-reader.ts";
import type { Contents } from "./histogram.ts";

export const REFERENCE_HELP = "with the same bins: a file, or the output of an earlier monitor";

/** Centres stand in files with four decimals. */
const ROUNDING = 6e-5;

const describeBins = ({ centres }: BinnedAxis): string =>
  `${centres.length} bins with centres from ${significant(centres[0], 6)} to ${significant(centres[centres.length - 1], 6)}`;

export function referenceSpectrum<Name extends string>(
  parameter: Name,
  file: string,
  axis: BinnedAxis,
  context: BuildContext<Name>,
): (run: RunState) => Spectrum {
  const earlier = context.earlier(file);
  const sample = earlier?.(NOT_STARTED) ?? readMonitorFile(context.read(parameter, file));
  if (sample.kind !== "spectrum") throw context.error(parameter, `names ${file}, which is not a spectrum`);
  const { centres, edges } = axis;
  const same = (centre: number, bin: number): boolean =>
    Math.abs(centre - centres[bin]) <= Math.max(ROUNDING, 1e-3 * (edges[bin + 1] - edges[bin]));
  context.demand(
    sample.x.centres.length === centres.length && sample.x.centres.every(same),
    parameter,
    `names ${file}, which has other binning: ${describeBins(sample.x)}, not ${describeBins(axis)}`,
  );
  return (run) => (earlier?.(run) as Spectrum | undefined) ?? sample;
}

/** The ratio, with both errors taken as independent; 0 where the reference is. */
export function dividedBy<C extends Contents>(contents: C, reference: Pick<Contents, "values" | "errors">): C {
  const values = contents.values.map((value, bin) => (reference.values[bin] === 0 ? 0 : value / reference.values[bin]));
  const errors = values.map((ratio, bin) =>
    reference.values[bin] === 0
      ? 0
      : Math.hypot(contents.errors[bin], ratio * reference.errors[bin]) / Math.abs(reference.values[bin]),
  );
  return { ...contents, values, errors };
}
