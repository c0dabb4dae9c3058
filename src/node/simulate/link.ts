import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { machine, type } from "node:os";
import { join } from "node:path";
import { MODULES } from "../../simulate/catalogue.ts";
import { quoteForBat, quoteForSh } from "../../text/shell.ts";
import { writeAtomically } from "../files.ts";

const SIGNATURE = "Made by beamtime link-modules.";

const isOurs = (path: string): boolean =>
  statSync(path).size < 10_000 && readFileSync(path, "latin1").includes(SIGNATURE);

/** Fills a folder with executables under VITESS's names. Programs that are already there, such as VITESS's own, stay. */
export function linkModules(folder: string, command: readonly string[]): { made: number; kept: string[] } {
  const names = MODULES.filter(({ name }) => name !== "external").flatMap(({ name, aliases = {} }) => [
    name,
    ...Object.keys(aliases),
  ]);
  const windows = process.platform === "win32";
  // Saved scripts put the underscore either in the name or in the suffix.
  const endings = windows ? [".cmd"] : ["", "_", `_${type()}`, `_${type()}_${machine()}`];
  const kept: string[] = [];
  let made = 0;
  for (const name of names)
    for (const path of endings.map((ending) => join(folder, name + ending))) {
      if (existsSync(path) && !isOurs(path)) {
        kept.push(path);
        continue;
      }
      const sh = `#!/bin/sh\n# ${SIGNATURE}\nexec ${command.map(quoteForSh).join(" ")} module ${name} "$@"\n`;
      writeAtomically(
        path,
        windows ? `@rem ${SIGNATURE}\r\n@${command.map(quoteForBat).join(" ")} module ${name} %*\r\n` : sh,
      );
      chmodSync(path, 0o755);
      made++;
    }
  return { made, kept };
}
