/** Reads the form's files and plans its scan, in whichever thread asks. Each remembers its last result. */
import type { PlanValues } from "../../plot/plan/options.ts";
import { planFromOptions, readPlanInputs, type PlanInputs } from "../../triple-axis/options/job.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { fileNamed, readFile, type OpenedFile } from "../files/places.ts";
import { spectrometerFileOf } from "../spectrometer/choice.ts";
import { rememberLast } from "../threads/remember.ts";
import { fileValues, locationsOf, scanFileOf, withoutDisplay, type PlanFiles, type PlanRequest } from "./request.ts";

/** Gives what stands in for the command's reading of a file by its name: the form's files, and `others`. */
export async function openerOf(files: PlanFiles, ...others: OpenedFile[]): Promise<(name: string) => OpenedFile> {
  const opened = await Promise.all(locationsOf(files).map(readFile));
  if (files.spectrometer) opened.push(await spectrometerFileOf(files.spectrometer));
  return (name) => fileNamed([...opened, ...others], name);
}

export const readInputs = rememberLast(async (files: PlanFiles, _stamp: string, powder?: PlanValues["powder"]) =>
  readPlanInputs(scanFileOf(files), { ...fileValues(files), powder }, await openerOf(files)),
);

export const inputsOf = ({ files, stamp, values }: PlanRequest): Promise<PlanInputs> =>
  readInputs(files, stamp, values.powder);

const planned = rememberLast(async (request: PlanRequest) => planFromOptions(await inputsOf(request), request.values));

export const planOf = (request: PlanRequest): Promise<ScanPlan> => planned(withoutDisplay(request));
