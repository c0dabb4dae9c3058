/** `optimise --slurm` against scripts in the place of Slurm's programs, whose sbatch runs the tasks itself. */
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { beamtime, scratch, textOf } from "../../../test/support/cli.ts";
import { FLAT, started, until } from "../../../test/support/series.ts";

/** A quarter of the 4e6 n/s passes the slit at the start. */
const SEARCH = ["optimise", "flat.yaml", "--free", "slit.width=0.1:1", "--start", "slit.width=0.5", "--no-plots"];
const SHORT = ["--maximise", "total(spectrum)", "--population", "4", "--max-runs", "5", "--trajectories", "500"];

const MOCKS = {
  scontrol: 'echo "MaxArraySize = 1001"',
  squeue: "exit 0",
  scancel: "exit 0",
  // In its first call it runs only the first task, and then kills the command that has submitted it.
  sbatch: `
    for word; do case $word in --array=*) array=\${word#*=} ;; esac; done
    echo "$array" >> "$MOCK/arrays"
    for task in $(seq "\${array%-*}" "\${array#*-}"); do
      SLURM_ARRAY_TASK_ID=$task sh task.sh
      if mkdir "$MOCK/killed" 2> /dev/null; then kill -KILL $PPID; exit 1; fi
    done
    echo 101`,
};

it("goes on after a kill with the missing task alone, and takes the course of a local optimisation", async () => {
  const scripts = Object.entries(MOCKS).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`]);
  const cwd = scratch({ ...FLAT, ...Object.fromEntries(scripts) });
  for (const [name] of scripts) chmodSync(join(cwd, name), 0o755);
  vi.stubEnv("MOCK", cwd);
  vi.stubEnv("PATH", cwd + delimiter + process.env.PATH);
  onTestFinished(() => void vi.unstubAllEnvs());
  const onSlurm = [...SEARCH, ...SHORT, "--out", "far", "--slurm", "--tasks", "2"];

  expect((await started(onSlurm, cwd).ended).status).toBe(null);
  expect(readdirSync(join(cwd, "far", "slurm"))).toContain("part-1-of-2.beamtime");
  expect(beamtime(["slurm", "collect", "far"], cwd).stderr).toContain("repeat its command");

  // Each further batch costs two processes and a pause, so this machine does the rest. slurm.test.ts does it all there.
  const { child, ended } = started(onSlurm, cwd);
  await until(() => existsSync(join(cwd, "far", ".optimise", "state.json")) || child.exitCode !== null);
  child.kill("SIGINT");
  await ended;
  expect(textOf(cwd, "arrays").split("\n").slice(0, 2)).toEqual(["0-1", "1"]);
  const resultIn = (out) =>
    JSON.parse(beamtime([...SEARCH, ...SHORT, "--out", out, "--threads", "1", "--json"], cwd).stdout);
  const [far, near] = ["far", "near"].map(resultIn);
  expect(far.resumed).toBeGreaterThanOrEqual(5);
  expect(far.history[0].merit.value).toBeWithin("5 %", 1e6);
  expect(textOf(cwd, "far", "optimisation.json")).toBe(textOf(cwd, "near", "optimisation.json"));
  expect(near.stage).toBe("done");
});

it("refuses an option of Slurm without --slurm", () => {
  const { status, stderr } = beamtime([...SEARCH, ...SHORT, "--tasks", "2"], scratch(FLAT));
  expect([status, stderr]).toEqual([2, expect.stringContaining("--tasks needs --slurm")]);
});
