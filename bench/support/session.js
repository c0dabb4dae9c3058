// What the benchmarks and the validation share: a scratch folder, and ways to run programs in it.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "beamtime-bench-"));
const memoryFile = join(scratch, "peak-memory");

/** Node cannot ask for a child's CPU time, so a shell runs the program and then prints that with `times`. */
const WITH_CPU_TIME = ["-c", '"$@" && times >&2', "bash"];

/** The last line of `times` has the children's user and system time, as in `0m1.250s 0m0.030s`. */
function cpuSecondsIn(stderr) {
  const parts = [...stderr.matchAll(/(\d+)m(\d+)[.,](\d+)s/g)].slice(-2);
  return parts.reduce((total, [, minutes, whole, rest]) => total + 60 * minutes + Number(`${whole}.${rest}`), 0);
}

/**
 * Runs a program to its end. `seconds` includes its start, and is wall time, or with `clock: "cpu"` the CPU time of all
 * its threads, which other work on the machine disturbs far less.
 */
function time(program, args, { clock = "wall", ...options } = {}) {
  const [command, ...words] = clock === "cpu" ? ["bash", ...WITH_CPU_TIME, program, ...args] : [program, ...args];
  const start = performance.now();
  const result = spawnSync(command, words, { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${result.error ?? result.stderr}`);
  const seconds = clock === "cpu" ? cpuSecondsIn(result.stderr) : (performance.now() - start) / 1000;
  return { seconds, stdout: result.stdout };
}

export const bench = {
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
