import { realpathSync } from "node:fs";
import type { Command } from "commander";
import { linkModules } from "../node/simulate/link.ts";
import { counted } from "../text/format.ts";

export function define(command: Command): void {
  command
    .argument("<folder>", "The folder for the executables. Programs that are already there stay.")
    .action((folder: string) => {
      const { made, kept } = linkModules(folder, [process.execPath, realpathSync(process.argv[1])]);
      console.log(
        `Made ${counted(made, "executable")} in ${folder}${kept.length > 0 ? `, and kept ${counted(kept.length, "other")}` : ""}.`,
      );
    });
}
