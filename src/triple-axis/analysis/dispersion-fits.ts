/** Fits one dispersion to all curves of an analysis, as the flags modify its file. */
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { Dispersion } from "../dispersion/description.ts";
import { fitDispersion } from "../dispersion/fit.ts";
import { RESOLUTION_METHODS } from "../resolution/methods.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import { pointsToFit, type AnalysedCurve, type MarkedCurve } from "./analysis.ts";
import { constraintsOf } from "./fit-flags.ts";
import { monitorExcess } from "./harmonics.ts";
import type { ScansValues } from "./options.ts";

/** Each point of a drawn line is a whole folding, so there are fewer than for peaks. */
const LINE_POINTS = 160;
/** In K. It serves only to judge whether the monitor needs its correction. */
const THERMAL_SOURCE = 320;
/** The monitor's excess may change by this share over all points without a warning. */
const TOLERATED_EXCESS = 0.05;

export interface DispersionFits {
  /** One for each curve. */
  readonly fits: readonly Pick<AnalysedCurve, "fit" | "whyNoFit">[];
  readonly notes: readonly string[];
  readonly warnings: readonly Problem[];
}

/** --start, --fix, --bound and --temperature take the place of what the file says. */
function modified(dispersion: Dispersion, values: ScansValues): Dispersion {
  const names = dispersion.parameters.map(({ name }) => name);
  const constraints = constraintsOf(values, (typed) => {
    const name = names.find((own) => own.toLowerCase() === typed.toLowerCase());
    if (name !== undefined) return name;
    const hint = didYouMean(typed, names) || `; it declares ${names.join(", ") || "none"}`;
    throw new InputError(`the dispersion has no parameter ${quote(typed)}${hint}`, { file: dispersion.file });
  });
  const parameters = dispersion.parameters.map((parameter) => {
    const { value = parameter.start, ...rest } = Object.hasOwn(constraints, parameter.name)
      ? constraints[parameter.name]
      : {};
    return { ...parameter, ...rest, start: value };
  });
  return { ...dispersion, parameters, temperature: values.temperature ?? dispersion.temperature };
}

/** A constant excess only changes the scale. One that changes with Ei tilts every peak, and so moves the branch. */
function monitorWarnings(curves: readonly MarkedCurve[], spectrometer: SpectrometerFile): Problem[] {
  if (curves[0].normalisation.per !== "monitor") return [];
  const excessAt = monitorExcess({ temperature: THERMAL_SOURCE, spectrometer });
  const excesses = curves
    .flatMap(({ points }) => points)
    .map(({ fixed, fixedEnergy = NaN, e = NaN }) => excessAt(fixed === "ei" ? fixedEnergy : fixedEnergy + e));
  const change = Math.max(...excesses) / Math.min(...excesses) - 1;
  if (!(change > TOLERATED_EXCESS && change < Infinity)) return [];
  const size = `from a thermal source, they change its counts by up to ${Math.round(100 * change)} % over these points`;
  const remedy = `give --harmonics with the source's temperature, such as ${THERMAL_SOURCE}`;
  return [{ message: `higher orders reach the monitor and shift the fit: ${size}; ${remedy}` }];
}

/** A curve of which no point is left takes no part. */
export function fitDispersionTo(
  curves: readonly MarkedCurve[],
  dispersion: Dispersion,
  spectrometer: SpectrometerFile | undefined,
  values: ScansValues,
): DispersionFits {
  const whyNoFit = "--range and --spurions exclude leave no point to fit";
  const usable = curves.filter(({ isExcluded }) => isExcluded.includes(false));
  if (usable.length === 0) throw new InputError(whyNoFit);
  const { fit, sets, method, warnings } = fitDispersion(
    usable.map(pointsToFit),
    modified(dispersion, values),
    spectrometer,
  );
  const parameters = Object.fromEntries(fit.parameters.map(({ name, ...estimate }) => [name, estimate]));
  const fits = curves.map((curve) => {
    const set = usable.indexOf(curve);
    if (set < 0) return { whyNoFit };
    const { points } = pointsToFit(curve);
    const low = points[0].x;
    const high = points[points.length - 1].x;
    const x = Array.from({ length: LINE_POINTS + 1 }, (_, i) => low + ((high - low) * i) / LINE_POINTS);
    const line = { x, total: x.map(sets[set].curve), background: x.map(sets[set].backgroundAt), parts: [] };
    return { fit: { whole: fit, set, parameters, peaks: [], line } };
  });
  const isTraced = usable[0].points[0].rows[0].data.traced !== undefined;
  const how = `${RESOLUTION_METHODS[method]} method${isTraced ? ", with the mean and widths of traced rays" : ""}`;
  const doubts = spectrometer && !values.harmonics ? monitorWarnings(usable, spectrometer) : [];
  if (fit.isPoor && method === "popovici" && !isTraced)
    doubts.push({
      message:
        "the poor fit may come from Popovici's approximations; beamtime scans --traced 1e6 folds with traced rays",
    });
  const note = `The dispersion is folded with the resolution by the ${how}.`;
  return { fits, notes: [note], warnings: [...warnings, ...doubts] };
}
