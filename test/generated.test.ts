// `npm run docs` runs this file to renew what it compares.
import { join } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { expect, it } from "vitest";
import { COMMANDS } from "../src/cli/commands.ts";
import { MODULES } from "../src/simulate/catalogue.ts";
import { moduleDifferences, moduleReference } from "../src/simulate/formats/reference.ts";
import { componentReference } from "../src/simulate/formats/mcstas/reference.ts";
import { instrumentSchema } from "../src/simulate/formats/native/schema.ts";
import { dispersionSchema } from "../src/triple-axis/dispersion/schema.ts";
import { spectrometerSchema } from "../src/triple-axis/spectrometer/schema.ts";
import { ROOT, textOf } from "./support/cli.ts";

function exportsOf(entry: string) {
  const source = ts.createSourceFile(entry, textOf(ROOT, entry), ts.ScriptTarget.Latest);
  return source.statements.flatMap((statement) => {
    const names = ts.isExportDeclaration(statement) && statement.exportClause;
    if (!names || !ts.isNamedExports(names)) throw new Error(`${entry} may only export names from other files`);
    return names.elements.map(({ name }) => name.text);
  });
}

function flagsOf(command: Command, path: string): [string, string[]][] {
  const name = `${path} ${command.name()}`;
  return [[name, command.options.map(({ long }) => long!)], ...command.commands.flatMap((own) => flagsOf(own, name))];
}

async function publicInterface(): Promise<[string, string[]][]> {
  const commands = await Promise.all(
    COMMANDS.map(async ({ name, load }) => {
      const command = new Command(name);
      (await load()).define(command);
      return flagsOf(command, "command");
    }),
  );
  const modules = MODULES.map(({ name, parameters, aliases = {} }): [string, string[]] => [
    `module ${name}`,
    [
      ...Object.keys(aliases),
      ...Object.entries(parameters).map(([key, { flag }]) => (flag ? `${key}(-${flag})` : key)),
    ],
  ]);
  const libraries = Object.entries({ beamtime: "src/index.ts", "beamtime/node": "src/node/index.ts" });
  return [
    ...libraries.map(([name, entry]): [string, string[]] => [`import ${name}`, exportsOf(entry)]),
    ...commands.flat(),
    ...modules,
  ];
}

it("keeps all that was ever public, and lists what is new", async () => {
  const present = new Map(await publicInterface());
  const promised = textOf(ROOT, "test/interface.txt").split("\n").filter(Boolean);
  const lost = promised.flatMap((line) => {
    const [owner, names] = line.split(":");
    if (!present.has(owner)) return owner;
    return names.split(" ").flatMap((name) => (!name || present.get(owner)!.includes(name) ? [] : `${owner}: ${name}`));
  });
  expect(lost).toEqual([]);
  const list = Array.from(present, ([owner, names]) => `${[`${owner}:`, ...names.toSorted()].join(" ")}\n`);
  await expect(list.join("")).toMatchFileSnapshot(join(ROOT, "test/interface.txt"));
});

it("has the reference, the differences and the schema that the declarations give", async () => {
  const [written] = textOf(ROOT, "docs/differences.md").split(/(?<=-->\n)/);
  await expect(moduleReference()).toMatchFileSnapshot(join(ROOT, "docs/modules.md"));
  await expect(`${written}\n${moduleDifferences()}`).toMatchFileSnapshot(join(ROOT, "docs/differences.md"));
  await expect(`${JSON.stringify(instrumentSchema(), null, 1)}\n`).toMatchFileSnapshot(
    join(ROOT, "schema/instrument.schema.json"),
  );
  await expect(`${JSON.stringify(spectrometerSchema(), null, 1)}\n`).toMatchFileSnapshot(
    join(ROOT, "schema/spectrometer.schema.json"),
  );
  await expect(`${JSON.stringify(dispersionSchema(), null, 1)}\n`).toMatchFileSnapshot(
    join(ROOT, "schema/dispersion.schema.json"),
  );
});

it("lists the McStas components and options that the declarations give", async () => {
  const [written] = textOf(ROOT, "docs/from-mcstas.md").split(/(?<=-->\n)/);
  await expect(`${written}\n${componentReference()}`).toMatchFileSnapshot(join(ROOT, "docs/from-mcstas.md"));
});
