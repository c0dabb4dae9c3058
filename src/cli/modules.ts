import type { Command } from "commander";
import { moduleNamed, MODULES, whyNoModule } from "../simulate/catalogue.ts";
import { explainModule, listModules } from "../simulate/formats/reference.ts";
import { instrumentSchema } from "../simulate/formats/native/schema.ts";
import { InputError, quote } from "../text/errors.ts";
import { printJson } from "./options.ts";

function modules(name: string | undefined, { json, schema }: { json?: boolean; schema?: boolean }): void {
  if (schema) return printJson(instrumentSchema());
  if (name === undefined) return json ? printJson({ modules: MODULES }) : console.log(listModules());
  const definition = moduleNamed(name)?.definition;
  if (!definition) throw new InputError(`${quote(name)}: ${whyNoModule(name)}`);
  return json ? printJson(definition) : console.log(explainModule(definition));
}

export function define(command: Command): void {
  command
    .argument("[name]", "The module to explain. Without a name, all are listed.")
    .option("--json", "Prints the modules' declarations as JSON.")
    .option("--schema", "Prints the JSON Schema of instrument files.")
    .action(modules);
}
