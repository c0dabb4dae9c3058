/** The part of `beamtime convert` that finds and reads ResCal's and Takin's files. */
import { existsSync } from "node:fs";
import { readSource } from "../node/files.ts";
import type { Script } from "../simulate/formats/vitess/pipe-writer.ts";
import { describeProblem, InputError } from "../text/errors.ts";
import { convertSpectrometer, foreignKindOf, MAX_FOREIGN_BYTES } from "../triple-axis/spectrometer/convert/convert.ts";

/** The file of the same name that has this ending, in either case. */
const companionOf = (path: string, ending: string): string | undefined =>
  [ending, ending.toUpperCase()].map((own) => path.slice(0, -3) + own).find((file) => existsSync(file));

/** The spectrometer file and the paths that it was made from, or undefined if `path` is neither ResCal's nor Takin's. */
export function convertedSpectrometer(path: string, cfg?: string): (Script & { inputs: string[] }) | undefined {
  const kind = /\.(par|cfg|taz)$/i.test(path) ? foreignKindOf(readSource(path, MAX_FOREIGN_BYTES)) : undefined;
  if (cfg !== undefined && kind !== "par") throw new InputError("--cfg goes only with ResCal's .par", { file: path });
  if (!kind) return undefined;
  const main = kind === "cfg" ? companionOf(path, "par") : path;
  if (main === undefined)
    throw new InputError("a .cfg holds only sizes; convert its .par, and name this file with --cfg", { file: path });
  const configuration = kind === "cfg" ? path : kind === "par" ? (cfg ?? companionOf(path, "cfg")) : undefined;
  const inputs = configuration === undefined ? [main] : [main, configuration];
  const sources = inputs.map((input) => readSource(input, MAX_FOREIGN_BYTES));
  const { text, losses } = convertSpectrometer(sources[0], sources.at(1));
  return { text, files: {}, warnings: losses.map(describeProblem), inputs };
}
