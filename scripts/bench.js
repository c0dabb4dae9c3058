// Runs the suites in bench/, or those named: `npm run bench -- guides series`. Nothing else should run meanwhile.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const scratch = mkdtempSync(join(tmpdir(), "beamtime-bench-"));
const memoryFile = join(scratch, "peak-memory");

/** Runs a program to its end; its wall time includes its start. */
function time(program, args, options = {}) {
  const start = performance.now();
  const result = spawnSync(program, args, { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${result.error ?? result.stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout: result.stdout };
}

const bench = {
  cli: resolve("dist/beamtime.js"),
  scratch,
  shared: existsSync("../shared/data") ? resolve("../shared") : undefined,
  time,
  /** As `time` for Node, with the peak resident memory of all its threads. */
  measure(args, options = {}) {
    const env = { ...process.env, BENCH_MEMORY_FILE: memoryFile };
    const result = time(process.execPath, ["--require", resolve("bench/support/peak-memory.cjs"), ...args], {
      env,
      ...options,
    });
    return { ...result, megabytes: Number(readFileSync(memoryFile, "utf8")) / 1024 };
  },
  row: (name, text) => console.log(`  ${name.padEnd(44)} ${text}`),
};

const suites = readdirSync("bench").flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? []);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;
try {
  const unknown = wanted.find((name) => !suites.includes(name));
  if (unknown) throw new Error(`there is no suite ${unknown}; there are ${suites.join(", ")}`);
  console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  for (const name of wanted) {
    console.log(`\n${name}`);
    await (await import(pathToFileURL(resolve("bench", `${name}.js`)).href)).default(bench);
  }
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
