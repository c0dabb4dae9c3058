/** What the analysis is asked: the form's values and the files, as the command would get them. */
import { SCANS_VIEW_OPTIONS, type ScansViewValues } from "../../plot/scans/options.ts";
import { flagsOf, readOptions, withControlNames } from "../../text/options/index.ts";
import type { Condition, Facts, Options } from "../../text/options/index.ts";
import { keepsApart } from "../../triple-axis/analysis/options.ts";
import { BUILT_IN_POWDERS } from "../../triple-axis/options/job.ts";
import { commandLine, copiesOf, type ShownCommand } from "../command/command.ts";
import { nameOf, within, type Location } from "../files/places.ts";
import { spectrometerFailure, spectrometerName, spectrometerNeeds } from "../spectrometer/choice.ts";
import { dispersionName, dispersionNeeds } from "./dispersion.ts";
import { keyOf, type ScansDocument } from "./document.ts";
import { peakParameterNames, readParameters, type ParameterReading } from "./parameters.ts";

export interface ScansFiles extends Pick<ScansDocument, "backgrounds" | "crystal" | "spectrometer" | "dispersion"> {
  readonly scans: readonly Location[];
  /** The crystals that are named under Powders. As for the command, they are paths from the workbench's folder. */
  readonly powders: readonly Location[];
}

export interface ScansRequest {
  readonly files: ScansFiles;
  /** Changes when one of the files does, so that it is read again. */
  readonly stamp: string;
  readonly values: ScansViewValues;
}

/** These options have a file slot, a tab or the parameter table in the place of a field. */
const WITHOUT_FIELD = ["subtract", "crystal", "spectrometer", "dispersion", "map", "start", "fix", "bound", "share"];

const WITH_SEVERAL: Condition = { when: "with several scans", holds: ({ scanCount }) => Number(scanCount) > 1 };
const CONDITIONS: Readonly<Record<string, Condition | undefined>> = {
  overlay: {
    when: "with several scans and no dispersion, which always keeps them apart",
    holds: (facts) => WITH_SEVERAL.holds(facts) && facts.dispersion === undefined,
  },
  against: WITH_SEVERAL,
  addRepeats: WITH_SEVERAL,
  fit: { when: "without a dispersion", holds: ({ dispersion }) => dispersion === undefined },
};

export const FORM: Options = Object.fromEntries(
  Object.entries(SCANS_VIEW_OPTIONS as Options)
    .filter(([name]) => !WITHOUT_FIELD.includes(name))
    .map(([name, option]) => [name, { ...option, applies: CONDITIONS[name] ?? option.applies }]),
);

export const inFormWords = (message: string): string => withControlNames(message, SCANS_VIEW_OPTIONS);

export const zoomKeyOf = (scans: readonly Location[]): string => scans.map(keyOf).join("\n");

export interface FormReading {
  readonly files: ScansFiles;
  readonly values: ScansViewValues;
  /** What the form's conditions must know besides its entries. */
  readonly facts: Facts;
  readonly isZoomed: boolean;
  /** The rows of the parameter table, and whether there are several curves to share them. */
  readonly parameterNames: readonly string[];
  readonly canShare: boolean;
  readonly mistake?: ParameterReading["mistake"];
  readonly failure?: string;
}

/** `isPolarised` says whether one of the scans has several channels. */
export function readForm(document: ScansDocument, scans: readonly Location[], isPolarised: boolean): FormReading {
  const { backgrounds, spectrometer, zoom, page } = document;
  const dispersion = document.dispersion?.isFitted ? document.dispersion : undefined;
  const crystal = document.entries.spurions === "off" ? undefined : document.crystal;
  const implied = {
    subtract: backgrounds.length > 0 ? backgrounds.map(nameOf) : undefined,
    crystal: crystal && nameOf(crystal),
    spectrometer: spectrometer && spectrometerName(spectrometer),
    dispersion: dispersion && dispersionName(dispersion),
    map: (page === "map" && scans.length > 1) || undefined,
  };
  const facts = { ...implied, scanCount: scans.length };
  const isZoomed = page !== "map" && zoom?.scans === zoomKeyOf(scans);
  const reading = readOptions(FORM, { ...document.entries, ...(isZoomed && zoom.ranges) }, facts);
  const typed: ScansViewValues = { ...reading.values, ...implied };

  const powders = (typed.powder ?? [])
    .filter((word) => !BUILT_IN_POWDERS.has(word.toLowerCase()))
    .map((path) => within({ place: "folder", path: "" }, path));
  const parameterNames = peakParameterNames(typed);
  const canShare = (isPolarised && typed.channel?.length !== 1) || (scans.length > 1 && keepsApart(typed));
  const { values: constraints, mistake } = readParameters(document.parameters, parameterNames, canShare);
  return {
    files: { scans, powders, backgrounds, crystal, spectrometer, dispersion },
    values: { ...typed, ...constraints },
    facts,
    isZoomed,
    parameterNames,
    canShare,
    mistake,
    failure: reading.failure ?? mistake?.message ?? spectrometerFailure(spectrometer),
  };
}

export function analysisCommand({ files, values }: FormReading): ShownCommand {
  // With --json and no --out the command refuses a format, so the usual one is left unsaid.
  const format = String(values.format) === SCANS_VIEW_OPTIONS.format.defaultText ? undefined : values.format;
  return {
    line: commandLine("scans", ...files.scans.map(nameOf), ...flagsOf(SCANS_VIEW_OPTIONS, { ...values, format })),
    needs: [
      ...copiesOf([...files.scans, ...files.backgrounds, files.crystal]),
      ...spectrometerNeeds(files.spectrometer),
      ...dispersionNeeds(files.dispersion),
    ],
  };
}

/** While no scan is shown, the screen holds only the list. */
export const listCommand = ({ sources }: ScansDocument): ShownCommand => ({
  line: commandLine("scans", ...sources.map(nameOf), "--list"),
  needs: copiesOf(sources),
});
