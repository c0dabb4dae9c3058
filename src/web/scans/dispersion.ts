/** The dispersion that the document holds, and the file that stands for it in the command. */
import { copiesOf, type Need } from "../command/command.ts";
import { nameOf, readFile, stemOf, type Location, type OpenedFile } from "../files/places.ts";

export interface DispersionChoice {
  /** The file that was opened. It is followed on disk for as long as its text is not edited. */
  readonly source: Location;
  /** The edited text, which then stands in for the file. */
  readonly text?: string;
  /** Whether it is fitted in the place of peaks. */
  readonly isFitted: boolean;
}

export const EXAMPLE_DISPERSION: Location = { place: "examples", path: "dispersions/soft-phonon.yaml" };

/** The name by which the command and its messages know the dispersion. Edits never take the original's name. */
export function dispersionName({ source, text }: DispersionChoice): string {
  if (text === undefined) return nameOf(source);
  return nameOf({ place: "folder", path: `${stemOf(source.path).replace(/-edited$/, "")}-edited.yaml` });
}

export function dispersionNeeds(choice: DispersionChoice | undefined): Need[] {
  if (!choice) return [];
  return choice.text === undefined ? copiesOf([choice.source]) : [{ path: dispersionName(choice), text: choice.text }];
}

/** The very file that the command would read, under its name there. */
export async function dispersionFileOf(choice: DispersionChoice): Promise<OpenedFile> {
  if (choice.text === undefined) return readFile(choice.source);
  return { name: dispersionName(choice), content: new TextEncoder().encode(choice.text) };
}
