/** From the options' values to curves and their fits. A front end only supplies the files that the values name. */
import { MAX_CRYSTAL_BYTES, readCrystal } from "../../crystal/read.ts";
import { MAX_TEXT_BYTES, type SourceFile } from "../../text/decode.ts";
import { distinctProblems, InputError, type Problem } from "../../text/errors.ts";
import { counted } from "../../text/format.ts";
import { MAX_SCAN_BYTES } from "../read.ts";
import { applySpectrometer } from "../spectrometer/apply.ts";
import { readSpectrometer } from "../spectrometer/read.ts";
import type { AnalysedCurve, Analysis, MarkedCurve, Run } from "./analysis.ts";
import { peakModelOf } from "./fit-flags.ts";
import { keepsApart, type ScansValues } from "./options.ts";
import { fitPeaks } from "./peak-fits.ts";
import { prepareCurves, type ScansInputs } from "./prepare.ts";
import { baseName, labelsOf, runOf } from "./run.ts";
import { readScanData, type ScanData } from "./scan-data.ts";

export const MAX_ANALYSED_SCANS = 500;

/** `open` gives a file by the name that the values have for it, and may refuse one of more than `maxBytes`. */
export function readScansInputs(
  files: readonly string[],
  values: Pick<ScansValues, "subtract" | "crystal" | "spectrometer">,
  open: (name: string, maxBytes: number) => SourceFile,
): ScansInputs {
  if (files.length > MAX_ANALYSED_SCANS)
    throw new InputError(
      `${counted(files.length, "scan")} are more than the limit of ${MAX_ANALYSED_SCANS} for one analysis`,
    );
  const crystal = values.crystal === undefined ? undefined : readCrystal(open(values.crystal, MAX_CRYSTAL_BYTES));
  const spectrometer =
    values.spectrometer === undefined ? undefined : readSpectrometer(open(values.spectrometer, MAX_TEXT_BYTES));
  const warnings: Problem[] = [...(crystal?.warnings ?? [])];
  function read(file: string): ScanData {
    const data = readScanData(open(file, MAX_SCAN_BYTES));
    if (!spectrometer || !data.scan) return data;
    const scan = applySpectrometer(data.scan, spectrometer);
    warnings.push(
      ...scan.warnings.filter(({ message }) => !data.scan?.warnings.some((own) => own.message === message)),
    );
    return { ...data, scan };
  }
  return { scans: files.map(read), backgrounds: values.subtract?.map(read), crystal, spectrometer, warnings };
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
  const fits = fitsOf(curves, values);
  return {
    curves: curves.map((curve, i) => ({ ...curve, label: labels[i], ...fits[i] })),
    run,
    notes: notesOn(inputs, values),
    warnings: distinctProblems([...(inputs.warnings ?? []), ...curves.flatMap(({ warnings }) => warnings)]),
  };
}
