/** Traces the resolution of measured scans, for a folded fit. */
import { InputError } from "../../text/errors.ts";
import type { ScansInputs } from "../../triple-axis/analysis/prepare.ts";
import type { ScanData } from "../../triple-axis/analysis/scan-data.ts";
import { correctionOf } from "../../triple-axis/dispersion/correction.ts";
import { lengthOf, transferOf } from "../../triple-axis/kinematics.ts";
import { planScan } from "../../triple-axis/plan.ts";
import { missingFor, resolutionAt } from "../../triple-axis/resolution/methods.ts";
import { spectrometerOfScan } from "../../triple-axis/spectrometer/apply.ts";
import { tracedResolution } from "./traced-resolution.ts";

/** Traces this many rays at the middle point of each scan. The scans must already be on the inputs' spectrometer. */
export async function withTracedResolution(inputs: ScansInputs, trajectories: number): Promise<ScansInputs> {
  const { spectrometer, dispersion } = inputs;
  if (!spectrometer || !dispersion) throw new InputError("--traced needs --dispersion and --spectrometer");
  const missing = missingFor(spectrometer, "popovici");
  if (missing.length > 0) throw new InputError(`--traced needs ${missing.join(", ")}`, { file: spectrometer.file });
  const scans: ScanData[] = [];
  for (const data of inputs.scans) {
    const points = data.scan ? planScan(data.scan, { spectrometer }).points.filter((own) => own.resolution) : [];
    const { ei, ef, triangle } = points.at(Math.floor(points.length / 2)) ?? {};
    if (!data.scan || !ei || !ef || !triangle)
      throw new InputError("--traced needs a point that the spectrometer can reach", { file: data.measurement.file });
    const point = { ei, ef, q: lengthOf(transferOf(triangle)) };
    const asSet = spectrometerOfScan(data.scan, spectrometer);
    const traced = await tracedResolution(asSet, point, { trajectories });
    scans.push({ ...data, traced: correctionOf(traced, resolutionAt(asSet, point).fullCovariance) });
  }
  return { ...inputs, scans };
}
