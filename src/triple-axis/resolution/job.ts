/** From the options' values to all that `beamtime resolution` reports. A front end only supplies the files. */
import { MAX_CRYSTAL_BYTES, readCrystal } from "../../crystal/read.ts";
import type { SourceFile } from "../../text/decode.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import { MAX_DISPERSION_BYTES, readDispersion } from "../dispersion/read.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import type { FullResolution, ResolutionMethod } from "./ellipsoid.ts";
import type { Slope } from "./focusing.ts";
import { bestMethod, missingFor, RESOLUTION_METHODS, resolutionAt } from "./methods.ts";
import type { ResolutionValues } from "./options.ts";
import { resolutionPointOf, type CrystalPoint } from "./point.ts";
import { slopesOf } from "./slopes.ts";

/** Plain data, so it can be sent from a worker. */
export interface ResolutionStudy {
  /** The spectrometer's title. */
  readonly title?: string;
  readonly point: CrystalPoint;
  /** That of the chosen method comes first, and those that it is compared with follow. */
  readonly resolutions: readonly FullResolution[];
  readonly slopes: readonly Slope[];
  readonly warnings: readonly Problem[];
}

function methodsOf(spectrometer: SpectrometerFile, values: ResolutionValues, warnings: Problem[]): ResolutionMethod[] {
  const { compare = [] } = values;
  const named = compare === "all" ? [] : compare;
  const methods = new Set([values.method ?? bestMethod(spectrometer), ...named]);
  if (compare === "all")
    for (const method of Object.keys(RESOLUTION_METHODS) as ResolutionMethod[]) {
      const missing = missingFor(spectrometer, method);
      const message = `the ${RESOLUTION_METHODS[method]} method is left out, as it needs ${missing.join(", ")}`;
      if (missing.length === 0) methods.add(method);
      else warnings.push({ file: spectrometer.file, message });
    }
  return [...methods];
}

function typedSlope(numbers: readonly number[]): Slope {
  const [along, across, up = 0] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  return { gradient: [along, across, up] };
}

/** `open` gives a file by the name that the values have for it, and may refuse one of more than `maxBytes`. */
export function studyResolution(
  spectrometer: SpectrometerFile,
  values: ResolutionValues,
  open: (name: string, maxBytes: number) => SourceFile,
): ResolutionStudy {
  const crystal = values.crystal === undefined ? undefined : readCrystal(open(values.crystal, MAX_CRYSTAL_BYTES));
  const warnings = [...(crystal?.warnings ?? [])];
  const point = resolutionPointOf(spectrometer, values, crystal?.cell);
  const { ei, ef, q } = point;
  const resolutions = methodsOf(spectrometer, values, warnings).map((method) =>
    resolutionAt(spectrometer, { ei, ef, q }, method),
  );
  const slopes = values.slope ? [typedSlope(values.slope)] : [];
  if (values.dispersion !== undefined) {
    const { cell, hkl, directions } = point;
    if (!cell || !hkl || !directions)
      throw new InputError("--dispersion needs --hkl, --u and --v, to tell the directions");
    const dispersion = readDispersion(open(values.dispersion, MAX_DISPERSION_BYTES));
    slopes.push(...slopesOf(dispersion, cell, hkl, directions, warnings));
  }
  return { title: spectrometer.title, point, resolutions, slopes, warnings };
}
