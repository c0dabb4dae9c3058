/** Puts a point of the form's scan to `beamtime resolution`. This runs in a worker. */
import type { Figure } from "../../../plot/figure.ts";
import { resolutionFigure } from "../../../plot/resolution/figure.ts";
import { studyWithTracing, TRACING_RESOLUTION_OPTIONS } from "../../../simulate/triple-axis/resolution-job.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { flagsOf } from "../../../text/options/index.ts";
import type { ScanPlan } from "../../../triple-axis/plan.ts";
import type { ResolutionValues } from "../../../triple-axis/resolution/options.ts";
import { formatResolution } from "../../../triple-axis/resolution/report.ts";
import { spectrometerOfScan } from "../../../triple-axis/spectrometer/apply.ts";
import type { SpectrometerFile } from "../../../triple-axis/spectrometer/description.ts";
import { readSpectrometer } from "../../../triple-axis/spectrometer/read.ts";
import { writeSpectrometer } from "../../../triple-axis/spectrometer/write.ts";
import { hasWholeGeometry, whyNoResolution } from "../../../triple-axis/withheld.ts";
import { commandLine, type Need, type ShownCommand } from "../../command/command.ts";
import { stemOf } from "../../files/places.ts";
import { spectrometerName, spectrometerNeeds, type SpectrometerChoice } from "../../spectrometer/choice.ts";
import { inputsOf, openerOf, planOf } from "../planning.ts";
import type { PlanRequest } from "../request.ts";
import { DISPERSION, openTextFile, textFileNeeds, type TextFile } from "../text-file.ts";
import type { ResolutionChoices } from "./options.ts";

export interface ResolutionRequest {
  readonly request: PlanRequest;
  readonly dispersion?: TextFile;
  /** Changes when the dispersion's file does. */
  readonly stamp: string;
  readonly choices: ResolutionChoices;
}

export interface ResolutionScreen {
  /** What the command's files are named after. */
  readonly stem: string;
  readonly figure: Figure;
  readonly text: string;
  readonly warnings: readonly Problem[];
  readonly command: ShownCommand;
}

/** Drops the noise of rounding from a stepped value, which would otherwise fill the command line. */
const tidy = (value: number): number => Number(value.toFixed(10));

/** The options that name a point of the scan, counted from 1. A point without an orientation has only a length of Q. */
function pointValues({ scan, points }: ScanPlan, number = Math.ceil(points.length / 2)): ResolutionValues {
  const point = points[number - 1];
  if (!point) throw new InputError(`the scan has no point ${number}, as it has only ${points.length}`);
  if (!point.triangle) throw new InputError(`the scattering triangle does not close at point ${number}`);
  const energies = { [scan.fixed]: tidy(point[scan.fixed]), e: tidy(point.ei - point.ef) };
  const { ki, kf } = point.triangle;
  if (!hasWholeGeometry(scan, [point])) return { ...energies, q: tidy(Math.hypot(ki[0] - kf[0], ki[1] - kf[1])) };
  const [h, k, l] = (point.reached ?? point.hkl).map(tidy);
  const { a, b, c, alpha, beta, gamma } = scan.cell;
  return { ...energies, hkl: [h, k, l], lattice: [a, b, c, alpha, beta, gamma], u: [...scan.u], v: [...scan.v] };
}

interface NamedSpectrometer {
  readonly name: string;
  readonly spectrometer: SpectrometerFile;
  readonly needs: readonly Need[];
}

/** The command has no flags for collimations or senses. So where the scan sets its own, it gets a file with those. */
function spectrometerAsSet(
  { scan }: ScanPlan,
  opened: SpectrometerFile | undefined,
  choice: SpectrometerChoice | undefined,
): NamedSpectrometer {
  const asSet = spectrometerOfScan(scan, opened);
  // The point names its own energies, and the resolution does not depend on how the motors count.
  const opticsOf = (own: SpectrometerFile): string =>
    writeSpectrometer({ ...own, fixed: undefined, fixedEnergy: undefined, convention: undefined });
  if (opened && choice && opticsOf(opened) === opticsOf(asSet))
    return { name: spectrometerName(choice), spectrometer: opened, needs: spectrometerNeeds(choice) };
  const name = `${choice ? stemOf(spectrometerName(choice)) : "spectrometer"}-as-set.yaml`.replace(/^-/, "./-");
  const text = writeSpectrometer(asSet);
  return { name, spectrometer: readSpectrometer({ name, content: text }), needs: [{ path: name, text }] };
}

export async function resolutionScreen({ request, dispersion, choices }: ResolutionRequest): Promise<ResolutionScreen> {
  const { files } = request;
  const plan = await planOf(request);
  const reason = whyNoResolution(plan.scan);
  if (reason) throw new InputError(reason);
  if (!files.spectrometer && !plan.optics)
    throw new InputError("the resolution needs a spectrometer file, or the collimations under Spectrometer");

  const opened = (await inputsOf(request)).spectrometer;
  const { name, spectrometer, needs } = spectrometerAsSet(plan, opened, files.spectrometer);
  const { point, ...own } = choices;
  const dispersionFile = await openTextFile(dispersion, DISPERSION);
  const values = { ...pointValues(plan, point), ...own, dispersion: dispersionFile?.name };
  const open = await openerOf(files, ...(dispersionFile ? [dispersionFile] : []));
  const study = await studyWithTracing(spectrometer, values, open);
  return {
    stem: `${stemOf(name)}_resolution`,
    figure: resolutionFigure(study),
    text: formatResolution(study),
    warnings: study.warnings,
    command: {
      line: commandLine("resolution", name, ...flagsOf(TRACING_RESOLUTION_OPTIONS, values)),
      needs: [...needs, ...textFileNeeds(dispersion, DISPERSION)],
    },
  };
}
