/** From the options' values to what `simulateScan` takes, and from its result to a scan file and a table. */
import { MAX_CRYSTAL_BYTES } from "../../crystal/read.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { fixed } from "../../text/format.ts";
import { MAX_DISPERSION_BYTES } from "../../triple-axis/dispersion/read.ts";
import { formatIllScan } from "../../triple-axis/formats/ill-writer.ts";
import { planFromOptions, readPlanInputs } from "../../triple-axis/options/job.ts";
import { planScan, type ScanPlan } from "../../triple-axis/plan.ts";
import { readScan } from "../../triple-axis/read.ts";
import { missingFor } from "../../triple-axis/resolution/methods.ts";
import { SCAN_DEFAULTS, type SimulateScanValues } from "./scan-options.ts";
import { hasSizes, type SimulatedScan, type SimulateScanOptions } from "./scan.ts";

export interface PreparedSimulation {
  readonly plan: ScanPlan;
  readonly crystal?: SourceFile;
  readonly options: SimulateScanOptions;
  /** What the crystal's reader assumed. */
  readonly notes: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** Says where the spectrometer file and the values do not give what the user may expect. */
function spectrometerWarnings(plan: ScanPlan, values: SimulateScanValues): Problem[] {
  const { spectrometer } = plan;
  if (!spectrometer) return [];
  const { file } = spectrometer;
  const hasSample = !missingFor(spectrometer, "popovici").some((key) => key.startsWith("sample."));
  if (!hasSizes(plan)) {
    const lacking = missingFor(spectrometer, "eckold-sobolev").join(", ");
    return [{ file, message: `the crystals are traced as flat and unbounded, as the file lacks ${lacking}` }];
  }
  if (!hasSample) {
    const size = values.sampleSize ?? SCAN_DEFAULTS.sampleSize;
    return [{ file, message: `the sample is a sphere of ${size} cm, as the file does not give all its sizes` }];
  }
  if (values.sampleSize !== undefined) {
    throw new InputError("--sample-size has no effect, as this file gives the sample's sizes", { file });
  }
  return [];
}

/** `open` gives a file by the name that the values have for it, and may refuse one of more than `maxBytes`. */
export function prepareSimulation(
  file: string | undefined,
  values: SimulateScanValues,
  open: (name: string, maxBytes: number) => SourceFile,
): PreparedSimulation {
  if (values.crystal === undefined && values.dispersion === undefined)
    throw new InputError("a simulation needs a sample; give --crystal, --dispersion or both");
  const named = { spectrometer: values.spectrometer, crystal: values.crystal, powder: ["none"] };
  const inputs = readPlanInputs(file, named, open);
  const plan = planFromOptions(inputs, values);
  if (!plan.optics)
    throw new InputError("a simulation needs the horizontal collimations; give them with --collimation", { file });
  const dispersion = values.dispersion === undefined ? undefined : open(values.dispersion, MAX_DISPERSION_BYTES);
  return {
    plan,
    crystal: values.crystal === undefined ? undefined : open(values.crystal, MAX_CRYSTAL_BYTES),
    options: { ...values, dispersion },
    notes: inputs.notes,
    warnings: [...spectrometerWarnings(plan, values), ...plan.warnings],
  };
}

/** The text of the data file `NAME.dat`, and the plan that reading it gives, whose scan page shows the counts. */
export function asMeasured(
  simulated: SimulatedScan,
  plan: ScanPlan,
  name: string,
): { text: string; measured: ScanPlan } {
  const text = formatIllScan(simulated);
  return { text, measured: planScan(readScan({ name: `${name}.dat`, content: text }), plan.options) };
}

/** A heading and a row for each point. */
export function simulatedRows({ points }: SimulatedScan): string[][] {
  const header = ["h", "k", "l", "E (meV)", "A3", "A4", "Time (s)", "Counts", "± of rays"];
  const rows = points.map(({ hkl, e, a3 = 0, a4 = 0, seconds, counts, error }) => [
    ...[...hkl, e, a3, a4].map((value) => fixed(value, 3)),
    ...[seconds, counts, error].map((value) => fixed(value, 1)),
  ]);
  return [header, ...rows];
}

/** A fit knows only the counting errors, so it takes a larger error from the finite number of rays for signal. */
export function rayNoiseWarnings({ points }: SimulatedScan): Problem[] {
  const excess = Math.max(0, ...points.map(({ counts, error }) => error ** 2 / Math.max(counts, 1)));
  if (excess <= 1) return [];
  const cause = `the error of the rays is up to ${fixed(Math.sqrt(excess), 1)} times the counting error`;
  const remedy = `raise --trajectories or lower --monitor by a factor of ${Math.ceil(excess)} or more`;
  return [{ message: `${cause}, so a fit's errors will be too small; ${remedy}` }];
}
