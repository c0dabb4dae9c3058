/** Writes an instrument as a command that chains one process for each module. */
import { anInstrument } from "../../run/arguments.ts";
import { oneOf } from "../../../text/arguments.ts";
import { InputError, quote } from "../../../text/errors.ts";
import { quoteForBat, quoteForSh } from "../../../text/shell.ts";
import { findModule } from "../../catalogue.ts";
import type { Instrument } from "../../engine/instrument.ts";
import { describeModule } from "../../engine/values.ts";
import { flagsOf } from "./flags.ts";
import { asChain } from "./places.ts";
import { splitWords } from "./shell-words.ts";

export const SCRIPT_KINDS = ["pipe", "sh", "bat", "tcl", "perl", "python"] as const;
export type ScriptKind = (typeof SCRIPT_KINDS)[number];

export interface Script {
  readonly text: string;
  /** Parameter files that it names, to be saved beside it. */
  readonly files: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}

export interface PipeStage {
  /** A module's name or, if `external`, a program's path. */
  readonly name: string;
  readonly external: boolean;
  readonly words: readonly string[];
}

/** Also quotes a word that sh would leave alone, but that a reader could take for a Windows drive or program. */
const quoteLiterally = (word: string): string =>
  quoteForSh(word) === word && /:|\.exe/i.test(word) ? `'${word}'` : quoteForSh(word);
const quoteForTcl = (word: string): string =>
  word.replace(/[^\w@+=:,./-]/gu, (sign) => (/[ -~]/.test(sign) ? `\\${sign}` : sign)) || "{}";
const quoteForPerl = (word: string): string => `'${word.replace(/['\\]/g, "\\$&")}'`;

const NOTE = "V is the folder of the modules, P that of the input and output files; see `beamtime link-modules`.";
const two = (n: number): string => String(n + 1).padStart(2, "0");

const WRITERS: Record<ScriptKind, (stages: readonly PipeStage[]) => string[]> = {
  pipe: (stages) => [stages.map(({ name, words }) => [name, ...words].map(quoteLiterally).join(" ")).join(" | \\\n")],
  sh: (stages) => [
    "#!/bin/sh",
    `# ${NOTE}`,
    'V="${V:-.}"',
    'P="${P:-.}"',
    'L="${L:-$P/vpipelog}"',
    stages
      .map(({ name, words, external }, i) => {
        const quoted = words.map(quoteLiterally).join(" ");
        return external
          ? `${quoteLiterally(name)} ${quoted}`
          : `"$V/${name}\${SUFFIX}" --P"$P" --L"\${L}${two(i)}" ${quoted}`;
      })
      .join(" | \\\n"),
    "status=$?",
    'cat "$L"[0-9]* > "$P/result.txt"',
    'rm "$L"[0-9]*',
    "exit $status",
  ],
  bat: (stages) => [
    "@echo off",
    `rem ${NOTE}`,
    'if not defined V set "V=."',
    'if not defined P set "P=."',
    stages
      .map(({ name, words, external }, i) => {
        const quoted = words.map(quoteForBat).join(" ");
        return external
          ? `${quoteForBat(name)} ${quoted}`
          : `"%V%\\${name}" "--P%P%" "--L%P%\\vpipelog${two(i)}" ${quoted}`;
      })
      .join(" | "),
    'type "%P%\\vpipelog*" > "%P%\\result.txt"',
    'del "%P%\\vpipelog*"',
  ],
  tcl: (stages) => [
    "#!/usr/bin/env tclsh",
    `# ${NOTE}`,
    "foreach {name usual} {V . P . SUFFIX {}} {",
    "    set $name [expr {[info exists env($name)] ? $env($name) : $usual}]",
    "}",
    `exec ${stages
      .map(({ name, words, external }) =>
        [external ? quoteForTcl(name) : `$V/${name}$SUFFIX --P$P`, ...words.map(quoteForTcl)].join(" "),
      )
      .join(" | \\\n    ")} 2> $P/result.txt`,
  ],
  perl: (stages) => [
    "#!/usr/bin/env perl",
    `# ${NOTE}`,
    "use strict;",
    "my ($V, $P, $SUFFIX) = ($ENV{V} // '.', $ENV{P} // '.', $ENV{SUFFIX} // '');",
    "my @stages = (",
    ...stages.map(({ name, words, external }) => {
      const start = external ? quoteForPerl(name) : `"$V/${name}$SUFFIX", "--P$P"`;
      return `    [${[start, ...words.map(quoteForPerl)].join(", ")}],`;
    }),
    ");",
    'open(STDERR, ">", "$P/result.txt") or die "$P/result.txt: $!";',
    "my @pipes;",
    "for my $stage (@stages) {",
    '    open(my $pipe, "-|", @$stage) or die "$stage->[0]: $!";',
    '    open(STDIN, "<&", $pipe);',
    "    push @pipes, $pipe;",
    "}",
    "1 while <STDIN>;",
    "close STDIN;",
    "exit(grep({ !close $_ } reverse @pipes) ? 1 : 0);",
  ],
  python: (stages) => [
    "#!/usr/bin/env python3",
    `# ${NOTE}`,
    "import os, subprocess, sys",
    "",
    'V, P, SUFFIX = os.environ.get("V", "."), os.environ.get("P", "."), os.environ.get("SUFFIX", "")',
    "stages = [",
    ...stages.map(({ name, words, external }) => {
      const start = external ? JSON.stringify(name) : `os.path.join(V, "${name}" + SUFFIX), "--P" + P`;
      return `    [${[start, ...words.map((word) => JSON.stringify(word))].join(", ")}],`;
    }),
    "]",
    "processes, stream = [], None",
    'with open(os.path.join(P, "result.txt"), "w") as log:',
    "    for stage in stages:",
    "        processes.append(subprocess.Popen(stage, stdin=stream, stdout=subprocess.PIPE, stderr=log))",
    "        if stream:",
    "            stream.close()",
    "        stream = processes[-1].stdout",
    "sys.exit(1 if any([process.wait() for process in processes]) else 0)",
  ],
};

/** With a `stem`, what VITESS keeps in parameter files goes into files whose names start so. */
export function pipeStages(instrument: Instrument, stem?: string): Omit<Script, "text"> & { stages: PipeStage[] } {
  const files: Record<string, string> = {};
  const warnings: string[] = [];
  const active = instrument.modules.flatMap((use, index) => (use.disabled ? [] : [{ use, index }]));
  const stages = active.map(({ use, index }, at): PipeStage => {
    const definition = findModule(use);
    const label = describeModule(use, index);
    if (typeof definition === "string") throw new InputError(`${label}: ${definition}`, use.written);
    if (definition.name === "external") {
      if (use.parameters.optionFile) warnings.push(`${label}: the words of its option file must be added by hand`);
      const command = String(use.parameters.command).replace(/^(?!.*[/\\])/, "./");
      return { name: command, external: true, words: splitWords(String(use.parameters.options ?? "")) };
    }
    const position = use.position ?? index + 1;
    const { words, file, foreign } = flagsOf(use, definition, stem && `${stem}-${position}-${definition.name}.par`);
    if (file) files[file.name] = file.text;
    if (foreign.length > 0 || !definition.vitess)
      warnings.push(`${label}: only Beamtime's modules know ${definition.vitess ? foreign.join(", ") : "this one"}`);
    const { gravity = instrument.gravity ?? true, minWeight = instrument.minWeight ?? 0 } = use;
    const general = [`--Z${instrument.seed ?? 1}`, `--U${minWeight}`, `--G${Number(gravity)}`, `--N${position}`];
    return {
      name: definition.name,
      external: false,
      words: [...general, ...words, ...(at === active.length - 1 ? ["--Fno_file"] : [])],
    };
  });
  const unwritable = stages.flatMap(({ name, words }) => [name, ...words]).find((word) => /\p{Cc}/u.test(word));
  if (unwritable) throw new InputError(`${quote(unwritable)} holds a control character, which a command cannot`);
  return { stages, files, warnings };
}

/** Writes an instrument as a VITESS pipe, or as a script that runs that pipe. */
export function writeScript(instrument: Instrument, kind: ScriptKind, stem?: string): Script {
  anInstrument(instrument, "instrument");
  oneOf(...SCRIPT_KINDS)(kind, "kind");
  const { stages, ...rest } = pipeStages(asChain(instrument), stem);
  // Tcl would take such a word for a redirection, however it is quoted.
  const redirecting = kind === "tcl" && stages.flatMap(({ words }) => words).find((word) => /^(2?>|[<|&])/.test(word));
  if (redirecting) throw new InputError(`Tcl cannot pass ${quote(redirecting)} to a program`);
  const end = kind === "bat" ? "\r\n" : "\n";
  return { ...rest, text: WRITERS[kind](stages).join(end) + end };
}
