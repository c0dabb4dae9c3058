/** What the readers of our small YAML files, such as spectrometers and dispersions, do before they read the content. */
import { decodeText, type SourceFile } from "./decode.ts";
import { InputError } from "./errors.ts";
import { parseTree, type Tree } from "./yaml-tree.ts";

type Complain = (line: number, message: string) => void;

export interface YamlKind {
  /** What a message calls one such file, and several. */
  readonly name: string;
  readonly plural: string;
  readonly maxBytes: number;
  /** The number that follows `beamtime:` at the top of the file. */
  readonly format: number;
}

/** Refuses a file that is too large before it parses it. */
export function parseYamlFile(source: SourceFile, { name, maxBytes }: YamlKind, complain: Complain): Tree {
  const file = source.name;
  if (source.content.length > maxBytes)
    throw new InputError(`a ${name} may have at most ${maxBytes / 1000} kB`, { file });
  return parseTree(decodeText(source), file, complain);
}

/** A missing `beamtime:` is one mistake among others. Another format is refused at once, as its keys may differ. */
export function checkFormat(version: Tree | undefined, kind: YamlKind, file: string, complain: Complain): void {
  if (!version) complain(1, `the file must start with "beamtime: ${kind.format}"`);
  else if (!("text" in version) || Number(version.text) !== kind.format) {
    const place = { file, line: version.line };
    throw new InputError(`this version of Beamtime reads only ${kind.plural} of format ${kind.format}`, place);
  }
}
