/** The examples that come with the package. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError, quote } from "../text/errors.ts";
import { didYouMean } from "../text/suggest.ts";
import { writeAtomically } from "./files.ts";

/** The build puts every file of dist/ one level below the package's root. */
const EXAMPLES = fileURLToPath(new URL("../examples", import.meta.url));

export interface Example {
  readonly name: string;
  readonly title: string;
  /** Within the examples' folder. */
  readonly files: readonly string[];
  /** The words after `beamtime` that run a copy, from the copy's folder. */
  readonly command?: string;
}

const isFolder = (path: string): boolean => statSync(join(EXAMPLES, path)).isDirectory();
const textOf = (file: string): string => readFileSync(join(EXAMPLES, file), "utf8");
const filesBelow = (path: string): string[] =>
  isFolder(path) ? readdirSync(join(EXAMPLES, path)).flatMap((entry) => filesBelow(join(path, entry))) : [path];

/** An example is the entries that share a stem, with the files that its instrument names. */
function exampleNamed(name: string, entries: readonly string[]): Example {
  const own = entries.filter((entry) => parse(entry).name === name);
  const files = own.flatMap(filesBelow);
  const [instrument, scan, crystal] = [/\.(yaml|instr)$/, /\.buf$/, /\.(cif|lpi)$/].map((kind) =>
    own.find((file) => kind.test(file)),
  );
  if (instrument) {
    const text = textOf(instrument);
    const named = entries.filter((entry) => !own.includes(entry) && !isFolder(entry) && text.includes(entry));
    // A McStas instrument has its title in the first line of its first comment.
    const title = /^(?:title:|\/\*) *(.*)$/m.exec(text)?.[1] ?? "Instrument";
    return {
      name,
      title,
      files: [...files, ...named],
      command: `${/^optimise:/m.test(text) ? "optimise" : "simulate"} ${instrument}`,
    };
  }
  if (scan && crystal)
    return {
      name,
      title: "Triple-axis scan, and its crystal",
      files,
      command: `spurions ${scan} --crystal ${crystal}`,
    };
  if (crystal) return { name, title: "Crystal structure", files, command: `crystal ${crystal}` };
  if (files.some((file) => file.startsWith(join(name, "scans"))))
    return { name, title: "Multi-analyser scans to reduce", files, command: `reduce ${name}/scans` };
  if (name === "soft-mode") return { name, title: "Triple-axis scans to fit", files, command: `scans ${name}/data` };
  if (name === "dispersions") return { name, title: "A phonon to fit or to simulate", files };
  if (name === "spectrometers")
    return { name, title: "A thermal and a cold triple axis", files, command: `resolution ${name}/thermal.yaml --q 2` };
  return { name, title: files.join(", "), files };
}

export function listExamples(): Example[] {
  const entries = readdirSync(EXAMPLES).filter((entry) => !entry.startsWith("."));
  return [...new Set(entries.map((entry) => parse(entry).name))].sort().map((name) => exampleNamed(name, entries));
}

/** Replaces no file, and writes none if one is in the way. */
export function copyExample(name: string, folder: string): Example {
  const examples = listExamples();
  const example = examples.find((known) => known.name === parse(name).name.toLowerCase());
  const names = examples.map((known) => known.name);
  if (!example) throw new InputError(`there is no example ${quote(name)}${didYouMean(name, names)}`);
  const taken = example.files.map((file) => join(folder, file)).find((path) => existsSync(path));
  if (taken) throw new InputError("this file exists already; choose another folder with --out", { file: taken });
  const schemas = pathToFileURL(join(EXAMPLES, "..", "schema")).href;
  for (const file of example.files) {
    const content = file.endsWith(".yaml")
      ? textOf(file).replace(/\$schema=(\.\.\/)+schema/, () => `$schema=${schemas}`)
      : readFileSync(join(EXAMPLES, file));
    writeAtomically(join(folder, file), content);
  }
  return example;
}
