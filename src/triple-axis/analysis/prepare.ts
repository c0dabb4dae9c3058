/** From data files to the curves that are drawn and fitted: normalised, corrected, added, subtracted and marked. */
import type { Crystal } from "../../crystal/crystal.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import type { Dispersion } from "../dispersion/description.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import type { Powder } from "../spurions/powders.ts";
import type { MarkedCurve } from "./analysis.ts";
import { checkCompatible, combineCurves, subtractBackground } from "./combine.ts";
import { differencesBetween } from "./conditions.ts";
import type { Curve } from "./curve.ts";
import { correctMonitor, monitorExcess } from "./harmonics.ts";
import { keepsApart, type ScansValues } from "./options.ts";
import { curvesOf, type CurveOptions } from "./scan-curves.ts";
import type { ScanData } from "./scan-data.ts";
import { findingsIn, spurionMarks } from "./spurion-marks.ts";

/** The files of an analysis, once they are read. */
export interface ScansInputs {
  readonly scans: readonly ScanData[];
  /** The scans to subtract. */
  readonly backgrounds?: readonly ScanData[];
  readonly crystal?: Crystal;
  /** Those in the beam, for spurions. By default they are aluminium and a little copper. */
  readonly powders?: readonly Powder[];
  readonly spectrometer?: SpectrometerFile;
  readonly dispersion?: Dispersion;
  /** What was found while reading, beyond the warnings of each scan. */
  readonly warnings?: readonly Problem[];
}

function curveOptionsOf({ x, monitor, time }: ScansValues): CurveOptions {
  if (time !== undefined) return { x, per: "time", to: time };
  return monitor === undefined ? { x } : { x, per: "monitor", to: monitor };
}

function normalised(scans: readonly ScanData[], { spectrometer }: ScansInputs, values: ScansValues): Curve[] {
  const curves = scans.flatMap((scan) => curvesOf(scan, curveOptionsOf(values)));
  const { harmonics: temperature, reflectivities } = values;
  if (temperature === undefined) return curves;
  const excessAt = monitorExcess({ temperature, reflectivities, spectrometer });
  return curves.map((curve) => correctMonitor(curve, excessAt));
}

function ofChannels(curves: Curve[], wanted: readonly string[] | undefined): Curve[] {
  if (!wanted) return curves;
  const known = [...new Set(curves.map(({ channel }) => channel))].filter(Boolean);
  const stray = wanted.find((name) => !known.some((own) => own.toLowerCase() === name.toLowerCase()));
  const have = known.length > 0 ? `the channels are ${known.map(quote).join(", ")}` : "the scans are not polarised";
  if (stray !== undefined) throw new InputError(`there is no channel ${quote(stray)}; ${have}`);
  return curves.filter(({ channel }) => wanted.some((name) => name.toLowerCase() === channel.toLowerCase()));
}

function added(curves: Curve[], values: ScansValues): Curve[] {
  if (!keepsApart(values)) return combineCurves(curves, values);
  // One dispersion can be fitted to scans along any axes.
  const isFolded = values.dispersion !== undefined;
  for (const curve of curves) checkCompatible(isFolded ? { ...curves[0], axis: curve.axis } : curves[0], curve);
  if (!values.addRepeats) return curves;
  const groups: Curve[][] = [];
  for (const curve of curves) {
    const repeats = groups.find((group) => group.every((other) => differencesBetween(other, curve).length === 0));
    if (repeats) repeats.push(curve);
    else groups.push([curve]);
  }
  return groups.flatMap((group) => combineCurves(group, values));
}

/** A channel takes the background of the same channel, or else one that is not polarised. */
function subtracted(curve: Curve, backgrounds: readonly Curve[], values: ScansValues): Curve {
  const inChannel = (name: string): Curve | undefined => backgrounds.find(({ channel }) => channel === name);
  return subtractBackground(curve, inChannel(curve.channel) ?? inChannel("") ?? backgrounds[0], values);
}

function marked(curves: readonly Curve[], inputs: ScansInputs, values: ScansValues): MarkedCurve[] {
  const { spurions: mode, spurionLevel = "moderate", range = [-Infinity, Infinity], skip = [] } = values;
  const options = { crystal: inputs.crystal, powders: inputs.powders, spectrometer: inputs.spectrometer };
  const scans = mode === "off" ? [] : inputs.scans;
  const predictions = new Map(scans.map((data) => [data, findingsIn(data, options, spurionLevel)]));
  const problems = [...predictions.values()].flatMap(({ problem }) => problem ?? []);
  return curves.map((curve) => {
    const spurions = spurionMarks(curve, (data) => predictions.get(data)?.findings ?? []);
    const avoided = [...(mode === "exclude" ? spurions : []), ...skip.map(([from, to]) => ({ from, to }))];
    const isExcluded = curve.points.map(
      ({ x }) => x < range[0] || x > range[1] || avoided.some(({ from, to }) => x >= from && x <= to),
    );
    const own = problems.filter(({ file = "" }) => curve.files.includes(file));
    return { ...curve, spurions, isExcluded, warnings: [...curve.warnings, ...own] };
  });
}

/** Everything that comes before a fit. */
export function prepareCurves(inputs: ScansInputs, values: ScansValues): MarkedCurve[] {
  const { scans, backgrounds = [] } = inputs;
  if (scans.length === 0) throw new InputError("there are no scans to analyse");
  const curves = added(ofChannels(normalised(scans, inputs, values), values.channel), values);
  if (backgrounds.length === 0) return marked(curves, inputs, values);
  const toSubtract = combineCurves(normalised(backgrounds, inputs, values), values);
  return marked(
    curves.map((curve) => subtracted(curve, toSubtract, values)),
    inputs,
    values,
  );
}
