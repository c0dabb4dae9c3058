/** A small text file that the user may edit in place, such as a list of scans or a dispersion. */
import { decodeText } from "../../text/decode.ts";
import { copiesOf, type Need } from "../command/command.ts";
import { baseName, nameOf, readFile, type Location, type OpenedFile } from "../files/places.ts";

export interface TextFile {
  /** The file that was opened. It is followed on disk for as long as there are no edits. */
  readonly source?: Location;
  /** The whole text, once it has been changed. It then stands in for the file. */
  readonly edits?: string;
}

export interface TextKind {
  /** What the file is called in labels, such as "list of scans". */
  readonly noun: string;
  /** The name of a text that was typed from scratch. */
  readonly usualName: string;
  readonly example: Location;
}

export const DISPERSION: TextKind = {
  noun: "dispersion",
  usualName: "dispersion.yaml",
  example: { place: "examples", path: "dispersions/soft-phonon.yaml" },
};

/** The name by which the command knows the file, or undefined if there is none. Edits never take the original's name. */
export function textFileName({ source, edits }: TextFile = {}, { usualName }: TextKind): string | undefined {
  if (edits === undefined) return source && nameOf(source);
  if (edits.trim() === "") return undefined;
  const path = source ? baseName(source.path).replace(/(-edited)?(\.[^.]*)?$/, "-edited$2") : usualName;
  return nameOf({ place: "folder", path });
}

export const watchedSourceOf = ({ source, edits }: TextFile = {}): Location | undefined =>
  edits === undefined ? source : undefined;

export function textFileNeeds(file: TextFile | undefined, kind: TextKind): Need[] {
  const path = textFileName(file, kind);
  if (path === undefined) return [];
  return file?.edits === undefined ? copiesOf([file?.source]) : [{ path, text: file.edits }];
}

export const textOf = async ({ source, edits }: TextFile = {}): Promise<string> =>
  edits ?? (source ? decodeText(await readFile(source)) : "");

/** The very file that the command would read, under its name there. */
export async function openTextFile(file: TextFile | undefined, kind: TextKind): Promise<OpenedFile | undefined> {
  const name = textFileName(file, kind);
  if (name === undefined) return undefined;
  const source = watchedSourceOf(file);
  return source ? readFile(source) : { name, content: new TextEncoder().encode(file?.edits) };
}
