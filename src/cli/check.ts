import type { Command } from "commander";
import { readSource } from "../node/files.ts";
import { prepareRun } from "../node/simulate/run.ts";
import type { ResolvedParameter } from "../simulate/document/document.ts";
import { unitOf } from "../simulate/document/settings.ts";
import { decodeText, type SourceFile } from "../text/decode.ts";
import { InputError } from "../text/errors.ts";
import { counted, significant } from "../text/format.ts";
import { isDispersionText, readDispersion } from "../triple-axis/dispersion/read.ts";
import { missingFor, RESOLUTION_METHODS } from "../triple-axis/resolution/methods.ts";
import type { ResolutionMethod } from "../triple-axis/resolution/ellipsoid.ts";
import { isSpectrometerText, readSpectrometer } from "../triple-axis/spectrometer/read.ts";
import { instrumentOf } from "./instrument.ts";
import { printJson, printWarning, repeated } from "./options.ts";

interface CheckFlags {
  readonly json?: boolean;
  readonly allowExternal?: boolean;
  readonly out?: string;
  readonly set?: string[];
}

/** A parameter as `--json` gives it. */
function parameterJson({ name, value, declaration }: ResolvedParameter): object {
  const { min, max } = declaration.kind === "real" || declaration.kind === "integer" ? declaration : {};
  const options = declaration.kind === "choice" ? Object.keys(declaration.options) : undefined;
  return { name, value, unit: unitOf(declaration), min, max, options, help: declaration.help };
}

function allowedValues({ declaration }: ResolvedParameter): string {
  if (declaration.kind === "choice") return `(${Object.keys(declaration.options).join(" or ")})`;
  if (declaration.kind !== "real" && declaration.kind !== "integer") return "";
  const { min, max } = declaration;
  if (min === undefined) return max === undefined ? "" : `(at most ${max})`;
  return max === undefined ? `(at least ${min})` : `(${min} to ${max})`;
}

function printParameters(parameters: readonly ResolvedParameter[]): void {
  const settings = parameters.map((parameter) => {
    const { name, value, declaration } = parameter;
    const shown = typeof value === "number" ? significant(value, 6) : String(value);
    return [name, "=", shown, unitOf(declaration), allowedValues(parameter)].filter(Boolean).join(" ");
  });
  const width = Math.max(...settings.map(({ length }) => length));
  for (const [i, setting] of settings.entries()) {
    const line = `  ${setting.padEnd(width)}  ${parameters[i].declaration.help ?? ""}`;
    console.log(line.replace(/\p{Cc}/gu, " ").trimEnd());
  }
}

/** A spectrometer file is valid without its sizes, so this also tells which methods of resolution it allows. */
function checkSpectrometer(source: SourceFile, { json, set }: CheckFlags): void {
  if (set) throw new InputError("--set does not apply to a spectrometer file", { file: source.name });
  const spectrometer = readSpectrometer(source);
  if (json) return printJson({ valid: true, errors: [], warnings: [] });
  console.log(`${source.name} is a valid spectrometer file.`);
  for (const [method, name] of Object.entries(RESOLUTION_METHODS)) {
    const missing = missingFor(spectrometer, method as ResolutionMethod);
    console.log(
      `  The ${name} method ${missing.length > 0 ? `needs ${missing.join(", ")}` : "has all that it needs"}.`,
    );
  }
}

function checkDispersion(source: SourceFile, { json, set }: CheckFlags): void {
  if (set) throw new InputError("--set does not apply to a dispersion file", { file: source.name });
  readDispersion(source);
  if (json) printJson({ valid: true, errors: [], warnings: [] });
  else console.log(`${source.name} is a valid dispersion file.`);
}

function check(path: string, { json, allowExternal, out, set }: CheckFlags): void {
  try {
    const source = /\.ya?ml$/i.test(path) ? readSource(path) : undefined;
    if (source && isSpectrometerText(decodeText(source))) return checkSpectrometer(source, { json, set });
    if (source && isDispersionText(decodeText(source))) return checkDispersion(source, { json, set });
    const given = instrumentOf(path, { set });
    const parameters = given.source?.parameters ?? [];
    const { beamlines, instrument } = prepareRun(given, { allowExternal, out });
    const warnings = beamlines.flatMap((beamline) => beamline.warnings);
    const listed = parameters.length > 0 ? parameters.map(parameterJson) : undefined;
    if (json) return printJson({ valid: true, errors: [], warnings, parameters: listed });
    warnings.forEach(printWarning);
    const length = beamlines.reduce((sum, { stations }) => sum + (stations.at(-1)?.pathLength ?? 0), 0);
    const active = instrument.modules.filter(({ disabled }) => !disabled);
    console.log(`${path} is valid: ${counted(active.length, "module")} over ${significant(length / 100)} m.`);
    printParameters(parameters);
  } catch (error) {
    if (json && error instanceof InputError) printJson({ valid: false, errors: error.problems, warnings: [] });
    throw error;
  }
}

export function define(command: Command): void {
  command
    .argument("<instrument>", "An instrument in any format that simulate reads, or a spectrometer or dispersion file.")
    .option("--set <name=value>", "Changes a value first, as in Ei=5 or guide.m=3. (may be repeated)", repeated)
    .option("--out <folder>", "Also looks for input files in this folder, where an earlier run may have left them.")
    .option("--allow-external", "Accepts an instrument that names external programs. None is started.")
    .option("--json", "Prints the errors, warnings and parameters as JSON.")
    .action(check);
}
