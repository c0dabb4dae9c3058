/** Turns another program's description of a triple axis into the text of a spectrometer file. */
import { printable } from "../../../crystal/crystal.ts";
import { decodeText, type SourceFile } from "../../../text/decode.ts";
import { InputError, type Problem } from "../../../text/errors.ts";
import { conflictsIn } from "../conflicts.ts";
import { writeSpectrometer } from "../write.ts";
import { fromRescal, isRescalText } from "./rescal.ts";
import { fromTakin } from "./takin.ts";

export const MAX_FOREIGN_BYTES = 1_000_000;

/** A `.par` or `.cfg` that starts with no number is not ResCal's, as other programs use those endings too. */
export function foreignKindOf(source: SourceFile): "taz" | "par" | "cfg" | undefined {
  if (/\.taz$/i.test(source.name)) return "taz";
  if (!/\.(par|cfg)$/i.test(source.name) || !isRescalText(decodeText(source))) return undefined;
  return /\.par$/i.test(source.name) ? "par" : "cfg";
}

/** `source` is a `.taz`, or a `.par` that `configuration` may go with. The losses also head the text, as comments. */
export function convertSpectrometer(
  source: SourceFile,
  configuration?: SourceFile,
): { text: string; losses: readonly Problem[] } {
  const sources = configuration ? [source, configuration] : [source];
  for (const { name, content } of sources)
    if (content.length > MAX_FOREIGN_BYTES)
      throw new InputError(`a file to convert may have at most ${MAX_FOREIGN_BYTES / 1e6} MB`, { file: name });
  const { spectrometer, losses } =
    foreignKindOf(source) === "taz" ? fromTakin(source) : fromRescal(source, configuration);
  const conflicts = [...conflictsIn(spectrometer)];
  if (conflicts.length > 0)
    throw new InputError(conflicts.map(({ path, cause }) => ({ file: source.name, message: `${path} ${cause}` })));
  const names = sources.map(({ name }) => printable(name.replace(/^.*[/\\]/s, "")));
  const comments = [
    `Converted from ${names.join(" and ")}, with these differences:`,
    ...losses.map(({ message }) => `- ${message.replace(/[\s\p{Cc}]+/gu, " ")}`),
  ];
  return { text: comments.map((line) => `# ${line}\n`).join("") + writeSpectrometer(spectrometer), losses };
}
