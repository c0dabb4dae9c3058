/** Puts the night's scans to `beamtime night`. This runs in a worker. */
import type { Figure } from "../../../plot/figure.ts";
import { reachFigure } from "../../../plot/plan/reach.ts";
import type { Problem } from "../../../text/errors.ts";
import { entryOf, flagsOf, type Entries } from "../../../text/options/index.ts";
import { planName, scanFromOptions } from "../../../triple-axis/options/job.ts";
import { NIGHT_OPTIONS, nightFromOptions } from "../../../triple-axis/options/night.ts";
import { entriesOf } from "../../../triple-axis/options/scan.ts";
import { formatNight, nightCsv, nightRows, nightWarnings } from "../../../triple-axis/reports/night.ts";
import { DEFAULT_SCAN, type Scan } from "../../../triple-axis/scan.ts";
import { commandLine, copiesOf, type ShownCommand } from "../../command/command.ts";
import { nameOf, readFile, type Location } from "../../files/places.ts";
import { inputsOf, openerOf, planOf } from "../planning.ts";
import { needsOf, type PlanRequest } from "../request.ts";
import { openTextFile, textFileNeeds, type TextFile } from "../text-file.ts";
import { listLineOf, ownCollimation } from "./list-line.ts";
import { NIGHT_FIELDS, SCAN_LIST, type NightChoices } from "./options.ts";

export interface NightRequest {
  readonly request: PlanRequest;
  readonly list?: TextFile;
  readonly scanFiles: readonly Location[];
  /** Changes when the list's file or one of the scans' does. */
  readonly stamp: string;
  readonly choices: NightChoices;
}

export interface NightScreen {
  /** What the command's files are named after. */
  readonly stem: string;
  /** A heading, and a row for each scan. */
  readonly rows: readonly string[][];
  /** For each scan, its own file if it has one, and its values as the form has them. */
  readonly scans: readonly { readonly file?: Location; readonly entries: Entries }[];
  readonly log: string;
  readonly csv: string;
  readonly figure: Figure;
  readonly warnings: readonly Problem[];
  readonly command: ShownCommand;
}

export async function nightScreen({ request, list, scanFiles, choices }: NightRequest): Promise<NightScreen> {
  const files = { ...request.files, scan: undefined };
  const listFile = await openTextFile(list, SCAN_LIST);
  const sources = [...(listFile ? [listFile] : []), ...(await Promise.all(scanFiles.map(readFile)))];
  const names = sources.map(({ name }) => name);
  const fromForm = Object.entries(request.values).filter(([name]) => name in NIGHT_OPTIONS && !(name in NIGHT_FIELDS));
  const values = { ...Object.fromEntries(fromForm), ...choices };
  const { night, inputs } = nightFromOptions(names, values, await openerOf(files, ...sources));
  return {
    stem: names.length === 1 ? planName(names[0]) : "scans",
    rows: nightRows(night),
    scans: night.scans.map(({ plan: { scan }, line }) => ({
      file: line === undefined ? scanFiles.find((own) => nameOf(own) === scan.file) : undefined,
      entries: { ...entriesOf(scan), collimation: entryOf(ownCollimation(scan, inputs.spectrometer)) },
    })),
    log: formatNight(night),
    csv: nightCsv(night),
    figure: reachFigure(night),
    warnings: [...inputs.warnings, ...nightWarnings(night), ...inputs.notes],
    command: {
      line: commandLine("night", ...names, ...flagsOf(NIGHT_OPTIONS, values)),
      needs: [...textFileNeeds(list, SCAN_LIST), ...copiesOf(scanFiles), ...needsOf(files)],
    },
  };
}

/** `differs` says that the night would put the scan on other crystals or senses than its own file does. */
export async function lineForNight(request: PlanRequest): Promise<{ line: string; differs: boolean }> {
  const plan = await planOf(request);
  const { spectrometer } = await inputsOf(request);
  const geometryOf = ({ spectrometer: { dM, dA, senses } }: Scan): string => [dM, dA, senses].join();
  const inNight = scanFromOptions(DEFAULT_SCAN, spectrometer, request.values);
  return { line: listLineOf(plan, spectrometer), differs: geometryOf(inNight) !== geometryOf(plan.scan) };
}
