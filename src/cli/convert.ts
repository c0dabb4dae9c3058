import { existsSync, realpathSync, chmodSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { Option, type Command } from "commander";
import { writeAtomically } from "../node/files.ts";
import { findModule } from "../simulate/catalogue.ts";
import type { InstrumentSource, ResolvedInstrument } from "../simulate/document/document.ts";
import type { Instrument } from "../simulate/engine/instrument.ts";
import { nameKey } from "../simulate/engine/output-names.ts";
import { badValues, moduleProblem, rootProblems } from "../simulate/engine/values.ts";
import { mcstasAsYaml } from "../simulate/formats/mcstas/convert/yaml.ts";
import { SCRIPT_KINDS, writeScript, type Script, type ScriptKind } from "../simulate/formats/vitess/pipe-writer.ts";
import { isAsWritten, writeYaml } from "../simulate/formats/native/yaml.ts";
import { InputError } from "../text/errors.ts";
import { convertedSpectrometer } from "./convert-spectrometer.ts";
import { instrumentOf } from "./instrument.ts";
import { printWarning, repeated } from "./options.ts";

type Kind = ScriptKind | "yaml";

// prettier-ignore
const BY_EXTENSION: Readonly<Record<string, Kind>> = {
  ".yaml": "yaml", ".yml": "yaml", ".pipe": "pipe", ".sh": "sh", ".bat": "bat", ".tcl": "tcl", ".pl": "perl", ".py": "python",
};

/** Only names and values are checked, so that a packet, or an instrument without its input files, still converts. */
function demandSound({ modules, errors = [] }: Instrument): void {
  const problems = modules.flatMap((use, index) => {
    const definition = findModule(use);
    if (typeof definition === "string") return moduleProblem(use, index, undefined, undefined, definition);
    return badValues(definition, use.parameters, use.written).map(([name, why]) =>
      moduleProblem(use, index, definition, name, why),
    );
  });
  if (errors.length + problems.length > 0) throw new InputError(rootProblems([...errors, ...problems]));
}

interface ConvertFlags {
  readonly to?: Kind;
  readonly force?: boolean;
  readonly set?: string[];
  readonly cfg?: string;
}

function fromMcStas(instrument: ResolvedInstrument, source: InstrumentSource, kind: Kind, output?: string): Script {
  const { file } = source.document;
  if (kind !== "yaml") throw new InputError("a McStas instrument converts only to YAML", { file });
  const script = mcstasAsYaml(instrument, source, parse(output ?? "").name);
  if (output === undefined && Object.keys(script.files).length > 0)
    throw new InputError("its YAML needs tables beside it, so name a file for the output", { file });
  return script;
}

function written(instrument: ResolvedInstrument, kind: Kind, output?: string): Script {
  const { source } = instrument;
  if (source?.document.language === "mcstas") return fromMcStas(instrument, source, kind, output);
  demandSound(instrument);
  if (source?.parameters.length && (kind !== "yaml" || !isAsWritten(instrument))) {
    const message = "its parameters are replaced by their values, so no scan can vary them";
    printWarning({ file: source.document.file, message });
  }
  if (kind === "yaml") return { text: writeYaml(instrument), files: {}, warnings: [] };
  return writeScript(instrument, kind, output && parse(output).name);
}

function convert(path: string, output: string | undefined, { to, force, set, cfg }: ConvertFlags): void {
  const spectrometer = convertedSpectrometer(path, cfg);
  if (spectrometer) {
    const format = to ?? (output === undefined ? "yaml" : BY_EXTENSION[parse(output).ext.toLowerCase()]);
    if (format !== "yaml" || set)
      throw new InputError("a spectrometer converts only to YAML, and without --set", { file: path });
    return deliver(spectrometer, spectrometer.inputs, output, force);
  }
  const instrument = instrumentOf(path, { set });
  const usual =
    output === undefined ? (/\.ya?ml$/i.test(path) ? "pipe" : "yaml") : BY_EXTENSION[parse(output).ext.toLowerCase()];
  const kind = to ?? usual;
  if (!kind) throw new InputError("its extension names no format; give --to", { file: output });
  const script = written(instrument, kind, output);
  instrument.warnings?.forEach(printWarning);
  deliver(script, [path], output, force);
}

/** Prints the result, or writes it with the files that go beside it. No input is ever replaced. */
function deliver({ text, files, warnings }: Script, inputs: readonly string[], output?: string, force = false): void {
  warnings.forEach(printWarning);
  if (output === undefined) return void process.stdout.write(text);
  const all = [
    [output, text],
    ...Object.entries(files).map(([name, content]) => [join(dirname(output), name), content]),
  ];
  const twice = all.slice(1).find(([file]) => nameKey(resolve(file)) === nameKey(resolve(output)));
  if (twice)
    throw new InputError("the script needs a file of this name beside it; call the script something else", {
      file: output,
    });
  for (const [file] of all.filter(([own]) => existsSync(own))) {
    if (inputs.some((input) => realpathSync(input) === realpathSync(file)))
      throw new InputError("this is the file being converted", { file });
    if (!force) throw new InputError("the file exists; --force replaces it", { file });
  }
  for (const [file, content] of all) writeAtomically(file, content);
  if (text.startsWith("#!")) chmodSync(output, 0o755);
  console.log(`Wrote ${all.map(([file]) => file).join(", ")}`);
}

export function define(command: Command): void {
  command
    .argument(
      "<instrument>",
      "Beamtime's YAML, a McStas .instr file, a VITESS pipe, .gui file or packet, ResCal's .par or .cfg, or Takin's .taz.",
    )
    .argument("[output]", "The file to write, whose extension names the format. (default: standard output)")
    .addOption(
      new Option(
        "--to <format>",
        "The format to write. By default it is YAML, or a pipe if the input is YAML.",
      ).choices(["yaml", ...SCRIPT_KINDS]),
    )
    .option("--set <name=value>", "Changes a value first, as in Ei=5 or guide.m=3. (may be repeated)", repeated)
    .option("--cfg <file>", "ResCal's configuration file for a .par file. (default: the .cfg of the same name)")
    .option("--force", "Replaces files that exist.")
    .action(convert);
}
