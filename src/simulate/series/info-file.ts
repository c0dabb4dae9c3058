/** Reads a GenerBatch pair: the series in NAME.inf, and the pipe that it varies in NAME.bat. */
import { aSourceFile } from "../../text/arguments.ts";
import { decodeText, type SourceFile } from "../../text/decode.ts";
import { InputError, quote, type Problem } from "../../text/errors.ts";
import { counted, groupDigits } from "../../text/format.ts";
import { tryNumber } from "../../text/numbers.ts";
import { readAllRows, type Row } from "../../text/rows.ts";
import { moduleNamed } from "../catalogue.ts";
import { fileName } from "../engine/input-files.ts";
import { executableName } from "../formats/vitess/flags.ts";
import { findPipe } from "../formats/vitess/pipe-reader.ts";
import type { Command } from "../formats/vitess/shell-words.ts";
import { MAX_RUNS, type Run, type Series, type Varied } from "./series.ts";
import { flagOf, type PipeBase, type VariedFlag } from "./substitution.ts";

export const MAX_INFO_BYTES = 16 * 2 ** 20;
const MAX_NAME_BYTES = 100;
const MAX_PROBLEMS = 20;

const SYSTEMS = { unix: "Unix", linux: "Unix", winnt: "WinNT", nt: "WinNT", win98: "Win98" } as const;

/** How the batch files are to be written. Running the series needs none of it. */
export interface BatchStyle {
  readonly system: (typeof SYSTEMS)[keyof typeof SYSTEMS];
  readonly files: 1 | 2;
  readonly shortening: "N" | "S" | "V";
}

export interface BatchSeries extends Series {
  readonly base: PipeBase;
  readonly saved: NonNullable<Series["saved"]>;
  readonly style: BatchStyle;
}

function styleOf(platform: Row, option: Row): BatchStyle {
  const [name, files = "1", ...more] = platform.words;
  const system = Object.entries(SYSTEMS).find(([own]) => own === name.toLowerCase())?.[1];
  if (!system)
    throw new InputError(`a series starts with WinNT, Win98, Unix or Linux, not with ${quote(name)}`, platform);
  if (!/^[12]$/.test(files) || more.length > 0)
    throw new InputError(
      `the number of batch files must be 1 or 2, not ${quote([files, ...more].join(" "))}`,
      platform,
    );
  const letter = /^(?:(n)(?:ormal)?|(s)(?:hort)?|(v)(?:ery(?: short)?)?)$/i.test(option.words.join(" "));
  if (!letter)
    throw new InputError(`the shortening option must be N, S or V, not ${quote(option.words.join(" "))}`, option);
  const shortening = option.words[0][0].toUpperCase() as BatchStyle["shortening"];
  return { system, files: files === "2" && system !== "Unix" ? 2 : 1, shortening };
}

/**
 * The GUI's "Check" prints up to two lines of heading, and then a module on each line. The heading is blanked, so that
 * line numbers stay true.
 */
function barePipe(text: string): string {
  const lines = text.split("\n");
  const filled = lines.flatMap((line, at) => (/^\s*(#|$)/.test(line) ? [] : at));
  const isCommand = (line: string): boolean => /[|=]|\s--?[A-Za-z]|^\s*(@|g?zcat|gunzip|cat|type)/i.test(line);
  for (const at of filled.slice(0, 2)) {
    if (isCommand(lines[at])) break;
    lines[at] = "";
  }
  const modules = filled.filter((at) => moduleNamed(executableName(lines[at].trim().split(/\s/, 1)[0])));
  if (!text.includes("|")) for (const at of modules.slice(1)) lines[at] = `| ${lines[at]}`;
  return lines.join("\n");
}

const moduleOf = ({ words }: Command): string =>
  executableName(
    (words.find(({ text }) => !/^(\w+=|time$)/.test(text)) ?? words[0]).text.replace(/\$\{?SUFFIX\}?/, ""),
  );

function flagsOf(numbers: Row, names: Row, commands: readonly Command[], pipe: string): VariedFlag[] {
  if (numbers.words.length !== names.words.length) {
    const counts = [counted(names.words.length, "flag"), counted(numbers.words.length, "module number")];
    throw new InputError(`there are ${counts.join(" for ")}`, names);
  }
  const taken = new Set<string>();
  return names.words.map((flag, i) => {
    const stage = /^\d+$/.test(numbers.words[i]) ? Number(numbers.words[i]) - 1 : -1;
    const command = commands[stage];
    if (!command)
      throw new InputError(`there is no module ${quote(numbers.words[i])}; ${pipe} has ${commands.length}`, numbers);
    const module = `module ${stage + 1} (${moduleOf(command)})`;
    if (!command.words.some(({ text }) => flagOf(text) === flag))
      throw new InputError(`${module} has no flag ${quote(flag)} in ${pipe}`, names);
    if (/^--[Pi]$/.test(flag)) throw new InputError(`${flag} cannot be varied; vary the names of the files`, names);
    if (taken.has(stage + flag)) throw new InputError(`${flag} of ${module} is varied twice`, names);
    taken.add(stage + flag);
    return { stage, flag };
  });
}

/** Names must serve as file names on every system. */
function whyBadName(name: string): string | undefined {
  if (/[/\\:]|^\.\.?$/.test(name)) return "is a path, not a plain name";
  if (/[\p{Cc}\p{Co}]/u.test(name)) return "holds a control character";
  return new TextEncoder().encode(name).length > MAX_NAME_BYTES ? `is longer than ${MAX_NAME_BYTES} bytes` : undefined;
}

function runsOf(rows: readonly Row[], width: number): Run[] {
  const problems: Problem[] = [];
  const lines = new Map<string, number>();
  const runs = rows.map(({ file, line, words: [name, ...values] }): Run => {
    const complain = (why: string): unknown => problems.push({ file, line, message: `run ${quote(name)} ${why}` });
    // Windows and macOS do not tell letter cases apart.
    const [earlier, why] = [lines.get(name.toLowerCase()), whyBadName(name)];
    if (why) complain(why);
    else if (earlier) complain(`has the name of the run in line ${earlier}`);
    else lines.set(name.toLowerCase(), line);
    if (values.length !== width) complain(`has ${counted(values.length, "value")} for ${counted(width, "flag")}`);
    if (values.some((value) => /[\p{Cc}\p{Co}]/u.test(value))) complain("has a value with a control character");
    return { name, values, written: { file, line } };
  });
  if (problems.length > 0) throw new InputError(problems.slice(0, MAX_PROBLEMS));
  return runs;
}

function variedOf({ stage, flag }: VariedFlag, commands: readonly Command[], numeric: boolean): Varied {
  const module = moduleOf(commands[stage]);
  const parameters = Object.entries(moduleNamed(module)?.definition.parameters ?? {});
  const [name, parameter] = parameters.find(([key, own]) => flag === `-${own.flag}` || flag === `--${key}=`) ?? [];
  const owner = commands.filter((command) => moduleOf(command) === module).length > 1 ? stage + 1 : module;
  const unit = parameter && "unit" in parameter ? parameter.unit : undefined;
  return { label: name ? `${owner}.${name}` : `${owner} ${flag}`, unit, numeric };
}

/** Reads a series that is written for VITESS's GenerBatch. */
export function readBatchSeries(info: SourceFile, saved: SourceFile): BatchSeries {
  aSourceFile(info, "info");
  aSourceFile(saved, "saved");
  const file = info.name;
  if (info.content.length > MAX_INFO_BYTES)
    throw new InputError(`a series file may be at most ${MAX_INFO_BYTES / 2 ** 20} MB`, { file });
  const rows = readAllRows(info);
  // The name and the list of files may be left out, so the table is found by its row of flags.
  const at = rows.findIndex(({ words }, i) => i > 3 && words[0].startsWith("-"));
  if (rows.length < 2)
    throw new InputError("the file ends before its shortening option", { file, line: rows[0]?.line });
  const style = styleOf(rows[0], rows[1]);
  if (at < 0 || at > 6) {
    const wanted = "the parameter directory, the series' name, the files to save, module numbers, and flags such as -n";
    throw new InputError(
      `after the shortening option, a line each must give ${wanted}`,
      rows[Math.min(6, rows.length - 1)],
    );
  }
  const [directory, ...named] = rows.slice(2, at - 1);
  const listsFiles = named.length === 2 || named[0]?.words.every((word) => /\.\w+$/.test(word));
  const list = listsFiles ? named.pop() : undefined;
  for (const name of list?.words ?? []) {
    const why = whyBadName(fileName(name) || name);
    if (why) throw new InputError(`the file to save ${quote(name)} ${why}`, list);
  }
  if (rows.length === at + 1) throw new InputError("no run follows the flags", rows[at]);
  if (rows.length - at - 1 > MAX_RUNS)
    throw new InputError(`a series may have at most ${groupDigits(MAX_RUNS)} runs`, rows[at + 1 + MAX_RUNS]);

  const pipe = { name: saved.name, content: barePipe(decodeText(saved)) };
  const { commands } = findPipe(pipe);
  const flags = flagsOf(rows[at - 1], rows[at], commands, fileName(pipe.name));
  const runs = runsOf(rows.slice(at + 1), flags.length);
  const isNumeric = (i: number): boolean => runs.every(({ values }) => tryNumber(String(values[i])) !== undefined);
  return {
    title: named.at(0)?.words.join(" ") ?? fileName(file),
    varied: flags.map((flag, i) => variedOf(flag, commands, isNumeric(i))),
    runs,
    base: { pipe, flags, directory: directory.words.join(" ").replace(/^"(.*)"$/, "$1") },
    saved: { names: [...new Set(list?.words.map(fileName))], written: { file, line: list?.line } },
    style,
  };
}
