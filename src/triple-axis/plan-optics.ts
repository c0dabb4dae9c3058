/** What a plan's resolution is worked out from, and by which method. */
import type { Triangle } from "./kinematics.ts";
import type { PlannedPoint } from "./planned-point.ts";
import { checkOptics, cooperNathans, USUAL_OPTICS } from "./resolution/cooper-nathans.ts";
import type { ResolutionMethod } from "./resolution/ellipsoid.ts";
import { allowedMethod, resolutionOf } from "./resolution/methods.ts";
import type { Optics, Scan } from "./scan.ts";
import { spectrometerOfScan } from "./spectrometer/apply.ts";
import { collimationWidths, type SpectrometerFile } from "./spectrometer/description.ts";
import { finiteSizeRouteSpreads, routeSpreads, type SpreadsAt } from "./spurions/widths.ts";
import { whyNoResolution } from "./withheld.ts";

/** All but `spectrometer` are missing where there is no resolution. */
export interface PlanOptics {
  /** The spectrometer's file as the scan has it set, with any stand-ins that the resolution needs. */
  readonly spectrometer?: SpectrometerFile;
  readonly optics?: Optics;
  /** It is named only for a spectrometer's file. Without one the method is always that of Cooper and Nathans. */
  readonly resolutionMethod?: ResolutionMethod;
  readonly resolutionAt?: (triangle: Triangle) => PlannedPoint["resolution"];
  readonly spreadsAt?: SpreadsAt;
}

const OPEN_PATHS = ["open", "open", "open", "open"] as const;

function opticsOfScan(scan: Scan): PlanOptics {
  const {
    horizontal,
    vertical = USUAL_OPTICS.vertical,
    monochromatorMosaic = USUAL_OPTICS.monochromatorMosaic,
    sampleMosaic = USUAL_OPTICS.sampleMosaic,
    analyserMosaic = USUAL_OPTICS.analyserMosaic,
  } = scan.optics;
  if (!horizontal || whyNoResolution(scan)) return {};
  const optics = checkOptics({ horizontal, vertical, monochromatorMosaic, sampleMosaic, analyserMosaic });
  return { optics, resolutionAt: cooperNathans(scan.spectrometer, optics) };
}

/** A file that allows no method as it is takes the same usual values as a scan without a file. */
function withStandIns(file: SpectrometerFile): SpectrometerFile {
  const { monochromator, analyser, verticalCollimation = USUAL_OPTICS.vertical } = file;
  return {
    ...file,
    verticalCollimation,
    monochromator: { ...monochromator, mosaic: monochromator.mosaic ?? USUAL_OPTICS.monochromatorMosaic },
    analyser: { ...analyser, mosaic: analyser.mosaic ?? USUAL_OPTICS.analyserMosaic },
  };
}

function opticsOfFile(scan: Scan, asSet: SpectrometerFile): PlanOptics {
  const spectrometer = allowedMethod(asSet) ? asSet : withStandIns(asSet);
  const resolutionMethod = allowedMethod(spectrometer);
  if (!resolutionMethod || whyNoResolution(scan)) return { spectrometer: asSet };
  const { collimation = OPEN_PATHS, verticalCollimation = OPEN_PATHS, monochromator, sample, analyser } = spectrometer;
  const optics = checkOptics({
    horizontal: collimationWidths(collimation),
    vertical: collimationWidths(verticalCollimation),
    monochromatorMosaic: monochromator.mosaic ?? NaN,
    sampleMosaic: sample?.mosaic ?? 0,
    analyserMosaic: analyser.mosaic ?? NaN,
  });
  const spreadsAt =
    resolutionMethod === "cooper-nathans"
      ? routeSpreads(scan.spectrometer, optics, {
          monochromator: monochromator.verticalMosaic,
          sample: sample?.verticalMosaic,
          analyser: analyser.verticalMosaic,
        })
      : finiteSizeRouteSpreads(spectrometer, resolutionMethod);
  const resolutionAt = resolutionOf(spectrometer, resolutionMethod);
  return { spectrometer, optics, resolutionMethod, resolutionAt, spreadsAt };
}

/** `maxA4` replaces the upper limit of A4 that the file has. */
export function planOptics(scan: Scan, file: SpectrometerFile | undefined, maxA4: number): PlanOptics {
  if (!file) return opticsOfScan(scan);
  const limits = file.limits?.a4 ? { ...file.limits, a4: [file.limits.a4[0], maxA4] as const } : file.limits;
  return opticsOfFile(scan, { ...spectrometerOfScan(scan, file), limits });
}
