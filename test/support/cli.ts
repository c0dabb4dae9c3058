import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { beamtimeResident } from "./resident.ts";

export { beamtimeProcess, CLI, runScript, runUserProgram } from "./resident.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Reference material beside the checkout. Tests that need it use `it.skipIf(!HAS_SHARED)`. */
export const SHARED = join(ROOT, "..", "shared");
export const HAS_SHARED = existsSync(join(SHARED, "data"));

/** Runs the built command, in a process that stays. A test of start-up or of the default threads takes `beamtimeProcess`. */
export const beamtime = (args: string[], cwd = ROOT) => beamtimeResident(args, cwd);

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A folder holding `files`, removed after the test. Its name has a space and an accent, as users' folders do. */
export function scratch(files: Files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "beamtime é "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** Whether a program is on PATH. */
export const hasProgram = (name: string) => spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;

export const textOf = (...path: string[]) => readFileSync(join(...path), "utf8");

/** The total of a monitor file, from its header. */
export const totalOf = (...path: string[]) => Number(/Within binning : +(\S+)/.exec(textOf(...path))![1]);
