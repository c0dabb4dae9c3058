/** The spectrometer that a view's document holds, and the file that stands for it in the command. */
import { InputError } from "../../text/errors.ts";
import type { SpectrometerEntries } from "../../triple-axis/spectrometer/description.ts";
import { spectrometerFromEntries } from "../../triple-axis/spectrometer/read.ts";
import { writeSpectrometer } from "../../triple-axis/spectrometer/write.ts";
import { copiesOf, type Need } from "../command/command.ts";
import { nameOf, readFile, stemOf, type Location, type OpenedFile } from "../files/places.ts";

export interface SpectrometerChoice {
  /** The file that was opened. It is followed on disk for as long as there are no edits. */
  readonly source: Location;
  /** The whole form, once any of its fields has been changed. It then stands in for the file. */
  readonly edits?: SpectrometerEntries;
}

/** The name by which the command and its messages know the spectrometer. Edits never take the original's name. */
export const spectrometerName = ({ source, edits }: SpectrometerChoice): string =>
  nameOf(edits ? { place: "folder", path: `${stemOf(source.path).replace(/-edited$/, "")}-edited.yaml` } : source);

/** The file to watch for changes, if the spectrometer depends on one. */
export const watchedFileOf = (choice: SpectrometerChoice | undefined): Location | undefined =>
  choice?.edits ? undefined : choice?.source;

/** It throws an InputError if the edits describe no spectrometer. */
export const yamlOf = (edits: SpectrometerEntries): string => writeSpectrometer(spectrometerFromEntries(edits));

/** Each mistake in the edits, as a sentence that starts with the path of its key, such as `filters.1.thickness`. */
export function mistakesIn(edits: SpectrometerEntries | undefined): string[] {
  try {
    if (edits) spectrometerFromEntries(edits);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(({ message }) => message);
  }
}

/** Why nothing can be computed with the edits as they stand. */
export function spectrometerFailure(choice: SpectrometerChoice | undefined): string | undefined {
  const [first] = mistakesIn(choice?.edits);
  return first && `In the spectrometer's form, ${first}.`;
}

/** What the command needs in the workbench's folder. Ask for it only while there is no `spectrometerFailure`. */
export function spectrometerNeeds(choice: SpectrometerChoice | undefined): Need[] {
  if (!choice) return [];
  return choice.edits ? [{ path: spectrometerName(choice), text: yamlOf(choice.edits) }] : copiesOf([choice.source]);
}

/** The very file that the command would read, under its name there. */
export async function spectrometerFileOf(choice: SpectrometerChoice): Promise<OpenedFile> {
  if (!choice.edits) return readFile(choice.source);
  return { name: spectrometerName(choice), content: new TextEncoder().encode(yamlOf(choice.edits)) };
}
