// Installs the package as users do, from a tarball and from a git URL, each in an empty folder, and uses it there.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { tryCommands } from "./try-commands.js";

const PROGRAM = `
import { readInstrument, type SimulationResult } from "beamtime";
import { readSource, runInstrument } from "beamtime/node";

const instrument = readInstrument(readSource("node_modules/beamtime/examples/guide.yaml"));
const result: SimulationResult = await runInstrument(instrument, { threads: 2, trajectories: 3e5 });
// @ts-expect-error The types must be there, and not all be any.
result.stages[0].rat;
console.log(result.stages.every(({ rate }) => rate > 0));
`;

/** The tests' code makes the file. Node 20 does not run TypeScript, so that is bundled first. */
async function madeUpCamea() {
  const file = resolve(".cache/camea.js");
  await build({ input: "test/support/camea.ts", platform: "node", external: "h5wasm", output: { file } });
  const { cameaFile } = await import(pathToFileURL(file).href);
  return cameaFile({ steps: 3, binnings: [1] });
}

async function check(origin, cwd, camea) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "camea.hdf"), camea.content);
  execSync(`npm install --no-audit --no-fund --prefer-offline "${origin}"`, { cwd, stdio: "inherit" });
  assert.match(execSync("npx --no-install beamtime modules slit", { cwd, encoding: "utf8" }), /^slit: /);
  await tryCommands(join(cwd, "node_modules/beamtime"), cwd);

  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  node(tsc, "--strict", "--module", "nodenext", "--target", "es2023", "program.ts");
  assert.equal(node("program.js"), "true\n");
  console.log(`Installed from ${origin}: all works.`);
}

const scratch = mkdtempSync(join(tmpdir(), "beamtime é "));
try {
  const camea = await madeUpCamea();
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${scratch}"`);
  await check(join(scratch, readdirSync(scratch)[0]), join(scratch, "from tarball"), camea);
  await check(`git+${pathToFileURL(process.cwd())}`, join(scratch, "from git"), camea);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
