/** The analysis of scans as programs call it, with plain objects where the command has repeated flags. */
import { InputError } from "../../text/errors.ts";
import type { Analysis } from "./analysis.ts";
import { analysisOptions, scansInputs } from "./arguments.ts";
import type { Bounds } from "./fit-flags.ts";
import { analyseScans as analyseWithValues, onSpectrometer } from "./job.ts";
import type { ScansValues } from "./options.ts";
import type { ScansInputs } from "./prepare.ts";

type PointOptions = "x" | "monitor" | "time" | "harmonics" | "reflectivities" | "channel";
type SetOptions = "overlay" | "against" | "map" | "addRepeats" | "force";
type FitOptions = "fit" | "bose" | "temperature" | "background" | "range" | "skip" | "spurions" | "spurionLevel";

/** Each option does what the flag of `beamtime scans` with its name does. */
export interface AnalysisOptions extends Pick<ScansValues, PointOptions | SetOptions | FitOptions> {
  readonly start?: Readonly<Record<string, number>>;
  readonly fix?: Readonly<Record<string, number>>;
  readonly bound?: Readonly<Record<string, Bounds>>;
  readonly share?: readonly string[];
}

/** Normalises the scans, adds them or keeps them apart, marks their spurions and fits them. */
export function analyseScans(inputs: ScansInputs, options: AnalysisOptions = {}): Analysis {
  scansInputs(inputs, "inputs");
  analysisOptions(options, "options");
  const { start = {}, fix = {}, bound = {}, share = [], ...plain } = options;
  if (plain.monitor && plain.time) throw new InputError("intensities are per monitor or per time, not both");
  if (inputs.dispersion && plain.fit) throw new InputError("a fit takes peaks or a dispersion, not both");
  return analyseWithValues(onSpectrometer(inputs), {
    ...plain,
    // As with the flag, scans that are fitted with a dispersion stay separate curves.
    ...(inputs.dispersion && { dispersion: inputs.dispersion.file ?? "" }),
    start: [Object.entries(start)],
    fix: [Object.entries(fix)],
    bound: [Object.entries(bound)],
    share: [[...share]],
  });
}
