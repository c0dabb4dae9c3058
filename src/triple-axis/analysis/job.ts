/** From the options' values to curves and their fits. A front end only supplies the files that the values name. */
import type { SourceFile } from "../../text/decode.ts";
import { distinctProblems, InputError, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { MAX_DISPERSION_BYTES, readDispersion } from "../dispersion/read.ts";
import { readPlanInputs } from "../options/job.ts";
import { MAX_SCAN_BYTES } from "../read.ts";
import { applySpectrometer } from "../spectrometer/apply.ts";
import type { AnalysedCurve, Analysis, MarkedCurve, Run } from "./analysis.ts";
import { fitDispersionTo } from "./dispersion-fits.ts";
import { peakModelOf } from "./fit-flags.ts";
import { keepsApart, type ScansValues } from "./options.ts";
import { fitPeaks } from "./peak-fits.ts";
import { prepareCurves, type ScansInputs } from "./prepare.ts";
import { baseName, labelsOf, runOf } from "./run.ts";
import { readScanData, type ScanData } from "./scan-data.ts";

export const MAX_ANALYSED_SCANS = 500;

/** Gives each scan the spectrometer's optics, and adds a warning wherever the two disagree. */
export function onSpectrometer(inputs: ScansInputs): ScansInputs {
  const { spectrometer } = inputs;
  if (!spectrometer) return inputs;
  const warnings: Problem[] = [...(inputs.warnings ?? [])];
  const applied = (data: ScanData): ScanData => {
    if (!data.scan) return data;
    const known = data.scan.warnings.map(({ message }) => message);
    const scan = applySpectrometer(data.scan, spectrometer);
    warnings.push(...scan.warnings.filter(({ message }) => !known.includes(message)));
    return { ...data, scan };
  };
  return { ...inputs, scans: inputs.scans.map(applied), backgrounds: inputs.backgrounds?.map(applied), warnings };
}

/** `open` gives a file by the name that the values have for it, and may refuse one of more than `maxBytes`. */
export function readScansInputs(
  files: readonly string[],
  values: Pick<ScansValues, "subtract" | "crystal" | "powder" | "spectrometer" | "dispersion">,
  open: (name: string, maxBytes: number) => SourceFile,
): ScansInputs {
  if (files.length > MAX_ANALYSED_SCANS)
    throw new InputError(
      `${counted(files.length, "scan")} are more than the limit of ${MAX_ANALYSED_SCANS} for one analysis`,
    );
  const { crystal, spectrometer, powders, warnings: ofPowders } = readPlanInputs(undefined, values, open);
  const warnings = [...(crystal?.warnings ?? []), ...ofPowders];
  const read = (file: string): ScanData => readScanData(open(file, MAX_SCAN_BYTES));
  const backgrounds = values.subtract?.map(read);
  const dispersion =
    values.dispersion === undefined ? undefined : readDispersion(open(values.dispersion, MAX_DISPERSION_BYTES));
  return onSpectrometer({ scans: files.map(read), backgrounds, crystal, spectrometer, dispersion, powders, warnings });
}

function inOrderOfRun(curves: readonly MarkedCurve[], against?: string): { curves: MarkedCurve[]; run: Run } {
  const { axis, values } = runOf(curves, against);
  const order = curves.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  return { curves: order.map((i) => curves[i]), run: { axis, values: order.map((i) => values[i]) } };
}

function fitsOf(curves: readonly MarkedCurve[], values: ScansValues): Pick<AnalysedCurve, "fit" | "whyNoFit">[] {
  const model = peakModelOf(values);
  return model ? fitPeaks(curves, model, values.temperature) : [];
}

function notesOn({ backgrounds = [] }: ScansInputs, { harmonics, reflectivities }: ScansValues): string[] {
  const names = backgrounds.map(({ measurement }) => baseName(measurement.file)).join(" + ");
  const limit = reflectivities ? "" : ", all reflected as well as the first";
  return [
    ...(harmonics ? [`The monitor is corrected for higher orders from a source at ${harmonics} K${limit}.`] : []),
    ...(names ? [`The background ${names} is subtracted.`] : []),
  ];
}

/** Makes the scans' curves and fits them. The values that name files are not used here, as the inputs hold those. */
export function analyseScans(inputs: ScansInputs, values: ScansValues = {}): Analysis {
  const prepared = prepareCurves(inputs, values);
  const { curves, run } = keepsApart(values)
    ? inOrderOfRun(prepared, values.against)
    : { curves: prepared, run: undefined };
  const labels = labelsOf(curves, run);
  const folded = inputs.dispersion && fitDispersionTo(curves, inputs.dispersion, inputs.spectrometer, values);
  const fits = folded?.fits ?? fitsOf(curves, values);
  return {
    curves: curves.map((curve, i) => ({ ...curve, label: labels[i], ...fits[i] })),
    run,
    ...(folded && { isFolded: true }),
    notes: [...notesOn(inputs, values), ...(folded?.notes ?? [])],
    warnings: distinctProblems([
      ...(inputs.warnings ?? []),
      ...curves.flatMap(({ warnings }) => warnings),
      ...(folded?.warnings ?? []),
    ]),
  };
}
