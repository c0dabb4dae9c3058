/** The job of `beamtime resolution` with the traced method, which the analytic methods' folder cannot import. */
import type { SourceFile } from "../../text/decode.ts";
import { InputError } from "../../text/errors.ts";
import { groupDigits } from "../../text/format.ts";
import { choice, whole, type Condition, type ValuesOf } from "../../text/options/index.ts";
import { studyResolution, type ResolutionStudy } from "../../triple-axis/resolution/job.ts";
import { METHOD_NAMES, missingFor } from "../../triple-axis/resolution/methods.ts";
import { RESOLUTION_OPTIONS } from "../../triple-axis/resolution/options.ts";
import type { SpectrometerFile } from "../../triple-axis/spectrometer/description.ts";

const TRACED_TRAJECTORIES = 1_000_000;
const WHEN_TRACED: Condition = { when: "with --method traced", holds: ({ method }) => method === "traced" };
const { label, argument, usual, help, group } = RESOLUTION_OPTIONS.method;

export const TRACING_RESOLUTION_OPTIONS = {
  ...RESOLUTION_OPTIONS,
  method: choice(METHOD_NAMES, { label, argument, usual, help, group }),
  trajectories: whole(1000, 1e10, {
    label: "Trajectories",
    group,
    usual: groupDigits(TRACED_TRAJECTORIES),
    applies: WHEN_TRACED,
    help: "The traced method starts this many rays from the source.",
  }),
  seed: whole(0, 2 ** 32, {
    label: "Seed",
    group,
    usual: 1,
    applies: WHEN_TRACED,
    help: "The seed of the random numbers.",
  }),
};
export type TracingValues = ValuesOf<typeof TRACING_RESOLUTION_OPTIONS>;

/** As `studyResolution`, but the first method may also be `traced`. */
export async function studyWithTracing(
  spectrometer: SpectrometerFile,
  values: TracingValues,
  open: (name: string, maxBytes: number) => SourceFile,
): Promise<ResolutionStudy> {
  const { method, compare = [], trajectories = TRACED_TRAJECTORIES, seed } = values;
  if (method !== "traced") return studyResolution(spectrometer, { ...values, method }, open);
  const missing = missingFor(spectrometer, "popovici");
  if (missing.length > 0)
    throw new InputError(`the traced method needs ${missing.join(", ")}`, { file: spectrometer.file });
  const study = studyResolution(spectrometer, { ...values, method: "popovici" }, open);
  // The simulator takes long to load, and the analytic methods do without it.
  const { tracedResolution } = await import("./traced-resolution.ts");
  const { ei, ef, q } = study.point;
  const traced = await tracedResolution(spectrometer, { ei, ef, q }, { trajectories, seed });
  const compared = study.resolutions.filter((own) => compare === "all" || compare.some((name) => name === own.method));
  return { ...study, resolutions: [traced, ...compared] };
}
