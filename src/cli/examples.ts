import { parse } from "node:path";
import type { Command } from "commander";
import { copyExample, listExamples } from "../node/examples.ts";
import { InputError } from "../text/errors.ts";
import { alignColumns, counted } from "../text/format.ts";

function examples(name: string | undefined, { out }: { out?: string }): void {
  if (name === undefined) {
    if (out !== undefined) throw new InputError("--out needs the name of an example");
    console.log(alignColumns(listExamples().map((example) => [example.name, example.title])));
    return console.log("\nCopy one with: beamtime examples NAME");
  }
  const folder = out ?? parse(name).name;
  const { files, command } = copyExample(name, folder);
  console.log(
    `Copied ${counted(files.length, "file")} to ${folder}.${command ? ` There, run: beamtime ${command}` : ""}`,
  );
}

export function define(command: Command): void {
  command
    .argument("[name]", "The example to copy. Without a name, all are listed.")
    .option("--out <folder>", "The folder for the copy. (default: NAME)")
    .action(examples);
}
