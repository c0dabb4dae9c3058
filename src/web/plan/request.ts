/** What the planner is asked: the form's values, and the files as the command names them. */
import { PLAN_OPTIONS, planCommand, type PlanValues } from "../../plot/plan/options.ts";
import { readOptions, type Entries, type Options } from "../../text/options/index.ts";
import { PLANNER_OPTIONS } from "../../triple-axis/options/planner.ts";
import { copiesOf, type Need, type ShownCommand } from "../command/command.ts";
import { nameOf, type Location } from "../files/places.ts";
import { spectrometerName, spectrometerNeeds, watchedFileOf, type SpectrometerChoice } from "../spectrometer/choice.ts";
import type { Page } from "./screen.ts";

export interface PlanFiles {
  readonly scan?: Location;
  readonly crystal?: Location;
  readonly spectrometer?: SpectrometerChoice;
  /** The crystals of further powders in the beam. */
  readonly powders: readonly Location[];
}

export interface PlanRequest {
  readonly files: PlanFiles;
  /** Changes when a file does, so that it is read again. */
  readonly stamp: string;
  readonly values: PlanValues;
}

/** The files that are used as they are. The spectrometer, which may be edited, is not among them. */
export const locationsOf = ({ scan, crystal, powders }: PlanFiles): Location[] =>
  [scan, crystal, ...powders].filter((file) => file !== undefined);

export const watchedFilesOf = (files: PlanFiles): (Location | undefined)[] => [
  ...locationsOf(files),
  watchedFileOf(files.spectrometer),
];

/** What a command needs that names the form's files. */
export const needsOf = (files: PlanFiles): Need[] => [
  ...copiesOf(locationsOf(files)),
  ...spectrometerNeeds(files.spectrometer),
];

/** The values of the options that name files. The form has a slot for each instead of a field. */
export const fileValues = ({
  spectrometer,
  crystal,
  powders,
}: PlanFiles): Pick<PlanValues, "spectrometer" | "crystal" | "addPowder"> => ({
  spectrometer: spectrometer && spectrometerName(spectrometer),
  crystal: crystal && nameOf(crystal),
  addPowder: powders.map(nameOf),
});

const { spectrometer: _spectrometer, crystal: _crystal, addPowder: _addPowder, ...FIELDS } = PLAN_OPTIONS;

/** The form lists the combinations of the built-in powders. Each line of a choice is one --powder. */
const POWDER_CHOICES = {
  [String(PLAN_OPTIONS.powder.usual)]: String(PLAN_OPTIONS.powder.usual),
  "Al\nCu": "Al and as much Cu",
  Al: "Al",
  Cu: "Cu",
  none: "none",
};

export const FORM: Options = {
  ...FIELDS,
  powder: { ...FIELDS.powder, choices: POWDER_CHOICES, help: "The metals of the holder and the windows in the beam." },
};

/** The form's values as the command would get them, or why there are none. */
export function readForm(files: PlanFiles, entries: Entries): { values: PlanValues; failure?: string } {
  const named = fileValues(files);
  const { values, failure } = readOptions(FIELDS, entries, named);
  return { values: { ...values, ...named, suggest: true }, failure };
}

/** Leaves out the values that only change the figures, so that a zoom does not plan the scan again. */
export const withoutDisplay = (request: PlanRequest): PlanRequest => ({
  ...request,
  values: Object.fromEntries(Object.entries(request.values).filter(([name]) => name in PLANNER_OPTIONS)),
});

export const scanFileOf = ({ scan }: PlanFiles): string | undefined => scan && nameOf(scan);

/** It also prints the table that is on screen, if there is one. */
export function shownCommand(files: PlanFiles, values: PlanValues, table: Page | undefined): ShownCommand {
  const printed = { angles: table === "angles", widths: table === "resolution", counts: table === "counts" };
  // With --json and no --out the command refuses a format, so the usual one is left unsaid.
  const format = String(values.format) === PLAN_OPTIONS.format.defaultText ? undefined : values.format;
  return {
    line: planCommand(scanFileOf(files), { ...values, ...printed, format }),
    needs: needsOf(files),
  };
}
