/** How both commands write their files. */
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { Option, type Command } from "commander";
import { writeFiles, type OutputFile } from "../../node/output/folder.ts";
import type { Figure, FigureFormat } from "../../plot/figure.ts";
import { SAVED_FIGURE_OPTIONS } from "../../plot/plan/options.ts";
import { InputError } from "../../text/errors.ts";
import { flagOf, type Options, type ValuesOf } from "../../text/options/index.ts";
import { addOptions } from "../option-table.ts";
import { printWarning } from "../options.ts";

export interface OutputFlags extends ValuesOf<typeof SAVED_FIGURE_OPTIONS> {
  readonly format: FigureFormat[];
  readonly out?: string;
  readonly json?: boolean;
  readonly files: boolean;
}

export const withDestinationOptions = (command: Command, usualFolder: string): Command =>
  command
    .optionsGroup("Output:")
    .option("--json", "Prints the result as JSON, and writes files only with --out.")
    .option("--out <dir>", `The folder for the figures and tables. (default: ${usualFolder})`)
    .addOption(new Option("--no-files", "Prints the result, and writes no files.").conflicts("out"));

/** For a command whose own table has no options for saved figures. */
export const withOutputOptions = (command: Command, usualFolder: string): Command =>
  withDestinationOptions(addOptions(command, SAVED_FIGURE_OPTIONS), usualFolder);

/** Where the files go: to --out, or to `usual` unless --json or --no-files asks for the numbers alone. */
export function outputFolder(command: Command, usual: string | undefined, display: Options = {}): string | undefined {
  const { out, json, files, nexus } = command.opts<OutputFlags & { nexus?: boolean }>();
  const folder = out ?? ((json && !nexus) || !files ? undefined : usual);
  const ignored = Object.entries({ ...display, ...SAVED_FIGURE_OPTIONS }).find(
    ([name]) => command.getOptionValueSource(name) === "cli",
  );
  if (folder === undefined && ignored)
    throw new InputError(`${flagOf(...ignored)} only changes the figures, and none are drawn; add --out DIR`);
  return folder;
}

export interface Outputs {
  /** The command whose results these are. */
  readonly command: string;
  /** What every file's name starts with. */
  readonly name: string;
  readonly inputs: readonly string[];
  /** Both by what follows the name. */
  readonly texts: Readonly<Record<string, string | Uint8Array>>;
  readonly figures: Readonly<Record<string, Figure>>;
}

/** Draws everything before it writes anything, and returns the paths. */
export async function writeOutputs(
  folder: string,
  outputs: Outputs,
  { format, grey, dpi }: OutputFlags,
): Promise<string[]> {
  const { figureFiles } = await import("../../node/figures.ts");
  const { name } = outputs;
  const texts = Object.entries(outputs.texts).map(([ending, content]) => ({ name: name + ending, content }));
  const shows = texts.map((text) => text.name);
  const files: OutputFile[] = [];
  for (const [ending, figure] of Object.entries(outputs.figures)) {
    const stem = `${name}${ending}${grey ? "_grey" : ""}`;
    files.push(...(await figureFiles(figure, stem, format, { theme: grey ? "grey" : "light", dpi }, shows)));
  }
  files.push(...texts);

  const inputs = outputs.inputs.filter((path) => existsSync(path)).map((path) => realpathSync(path));
  const clash = files
    .map((file) => join(folder, file.name))
    .find((path) => existsSync(path) && inputs.includes(realpathSync(path)));
  if (clash) throw new InputError("this input would be overwritten; choose another --out", { file: clash });
  return writeFiles(folder, outputs.command, files, { onWarning: printWarning });
}

/** For an option that may be repeated. */
export const collecting =
  <T>(read: (word: string) => T) =>
  (word: string, earlier: readonly T[] = []): T[] => [...earlier, read(word)];
