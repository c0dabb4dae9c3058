// Installs the package as users do, from a tarball and from a git URL, each in an empty folder, and uses it there.
import assert from "node:assert/strict";
import { execFileSync, execSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const PROGRAM = `
import { readInstrument, type SimulationResult } from "beamtime";
import { readSource, runInstrument } from "beamtime/node";

const instrument = readInstrument(readSource("node_modules/beamtime/examples/guide.yaml"));
const result: SimulationResult = await runInstrument(instrument, { threads: 2, trajectories: 3e5 });
// @ts-expect-error The types must be there, and not all be any.
result.stages[0].rat;
console.log(result.stages.every(({ rate }) => rate > 0));
`;

async function checkWorkbench(cli, cwd) {
  const server = spawn(process.execPath, [cli, "ui", "--port", "0", "--no-open"], { cwd });
  try {
    const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    assert.ok((await fetch(new URL(script, address))).ok);
  } finally {
    server.kill();
  }
}

async function check(origin, cwd) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  execSync(`npm install --no-audit --no-fund --prefer-offline "${origin}"`, { cwd, stdio: "inherit" });
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  const cli = join(cwd, "node_modules/beamtime/dist/beamtime.js");
  const example = (name) => join("node_modules/beamtime/examples", name);

  assert.match(execSync("npx --no-install beamtime modules slit", { cwd, encoding: "utf8" }), /^slit: /);
  node(cli, "examples", "guide", "--out", ".");
  node(cli, "check", "guide.yaml");
  node(cli, "convert", "guide.yaml", "guide.pipe");
  node(cli, "simulate", "guide.pipe", "--trajectories", "1e5", "--out", "run");
  node(cli, "plot", "run/exit.dat", "--formats", "pdf");
  node(cli, "series", "guide.yaml", "--vary", "guide.m=1,2", "--trajectories", "1e4", "--out", "series");
  node(cli, "link-modules", "modules");
  node(cli, "spurions", example("strontium-titanate.buf"), "--out", "plan");
  node(cli, "crystal", example("corundum.cif"));
  node(cli, "reduce", "maps", example("multiflexx/scans"), "--slices", "0", "--out", "maps");
  for (const file of ["run/report.html", "run/transfer.png", "run/exit.pdf"])
    assert.ok(existsSync(join(cwd, file)), file);
  for (const folder of ["series", "modules", "plan", "maps"])
    assert.ok(readdirSync(join(cwd, folder)).length > 0, folder);
  await checkWorkbench(cli, cwd);

  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  node(tsc, "--strict", "--module", "nodenext", "--target", "es2023", "program.ts");
  assert.equal(node("program.js"), "true\n");
  console.log(`Installed from ${origin}: all works.`);
}

const scratch = mkdtempSync(join(tmpdir(), "beamtime é "));
try {
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${scratch}"`);
  await check(join(scratch, readdirSync(scratch)[0]), join(scratch, "from tarball"));
  await check(`git+${pathToFileURL(process.cwd())}`, join(scratch, "from git"));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
