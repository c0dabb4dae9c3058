import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { beamtime, scratch } from "../../../test/support/cli.ts";
import { expectSameResults, FLAT, started, until } from "../../../test/support/series.ts";

// Without a configuration, sinfo would search the network for one.
const CONFIGURED = [process.env.SLURM_CONF ?? "", "/etc/slurm/slurm.conf", "/run/slurm/conf"].some(existsSync);
const HAS_SLURM = CONFIGURED && spawnSync("sinfo", { timeout: 20_000 }).status === 0;
if (!HAS_SLURM)
  process.stderr.write("The Slurm tests are skipped, as sinfo does not answer; .ci/slurm starts Slurm.\n");

const slurm = (program, ...args) => execFileSync(program, args, { encoding: "utf8" });
const json = (cwd, ...args) => JSON.parse(beamtime([...args, "--json"], cwd).stdout);
/** Percent signs mean something to Slurm, and quotes to the shell. */
const OUT = "it's 100%j";

/** Submits with every task held, so that the test decides when each runs. */
function submitHeld(cwd, ...args) {
  const { name, jobs, tasks } = json(cwd, ...args, "--out", OUT, "--slurm", "--no-wait", "--sbatch=--hold");
  onTestFinished(() => void slurm("scancel", `--name=${name}`));
  return {
    job: jobs[0],
    tasks,
    states: () => slurm("squeue", "--noheader", "--array", `--name=${name}`, "--format=%T"),
  };
}

describe.skipIf(!HAS_SLURM)("on Slurm", () => {
  it("an optimisation that is killed goes on with its job, and equals the local one", async () => {
    const cwd = scratch(FLAT);
    const goal = ["--maximise", "total(spectrum)", "--free", "slit.width=2.5:3", "--start", "slit.width=2.5"];
    const run = ["optimise", "flat.yaml", ...goal, "--max-runs", "5", "--trajectories", "500", "--no-plots"];
    const onSlurm = [...run, "--out", OUT, "--slurm", "--tasks", "2"];
    const state = join(cwd, OUT, "slurm", "state.json");
    const { child, ended } = started(onSlurm, cwd);
    await until(() => existsSync(state) && JSON.parse(readFileSync(state, "utf8")).jobs.length > 0);
    child.kill("SIGKILL");
    await ended;
    expect(await started(onSlurm, cwd).ended).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("submitting again"),
    });
    beamtime([...run, "--out", "plain", "--threads", "1"], cwd);
    expectSameResults(join(cwd, OUT), join(cwd, "plain"));
  });

  it("a run whose task is killed equals the local one", async () => {
    const cwd = scratch(FLAT);
    // The first task to start leaves word, and then hangs until it is killed.
    const snare = `const fs = require("node:fs");
      if (process.env.SLURM_ARRAY_TASK_ID === "1" && !fs.existsSync("caught")) {
        fs.writeFileSync("caught", process.env.SLURM_ARRAY_JOB_ID + "_1\\n");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100000);
      }`;
    writeFileSync(join(cwd, "snare.cjs"), snare);
    const run = ["simulate", "flat.yaml", "--trajectories", "3e5", "--seed", "5", "--no-plots"];
    const trap = "--sbatch=--export=ALL,NODE_OPTIONS=--require=../../snare.cjs";
    const { ended } = started([...run, "--out", OUT, "--slurm", "--tasks", "3", trap], cwd);
    const caught = join(cwd, OUT, "slurm", "caught");
    await until(() => existsSync(caught) && readFileSync(caught, "utf8").endsWith("\n"));
    slurm("scancel", "--signal=KILL", "--full", readFileSync(caught, "utf8").trim());
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining("without a result: task 1\n") });
    beamtime([...run, "--out", "plain"], cwd);
    expectSameResults(join(cwd, OUT), join(cwd, "plain"));
  });

  it("a series is left, asked after, cancelled and collected, whatever became of its inputs", async () => {
    const cwd = scratch(FLAT);
    const scan = ["series", "flat.yaml", "--vary", "slit.width=1:2:0.5", "--no-plots"];
    beamtime([...scan, "--out", "plain"], cwd);
    const { job, states } = submitHeld(cwd, ...scan, "--tasks", "2");
    expect(beamtime([...scan, "--seed", "2", "--out", OUT, "--slurm"], cwd).stderr).toContain(
      "another run is under way",
    );
    writeFileSync(join(cwd, "flat.dat"), "spoilt");

    slurm("scontrol", "release", `${job}_0`);
    await until(() => states() === "PENDING\n");
    expect(json(cwd, "slurm", "status", OUT)).toMatchObject({
      done: 1,
      waiting: 1,
      lost: [],
      reasons: ["JobHeldUser"],
    });
    beamtime(["slurm", "cancel", OUT], cwd);
    await until(() => states() === "");
    expect(json(cwd, "slurm", "status", OUT)).toMatchObject({ phase: "cancelled", done: 1, lost: [1] });
    const submitAgain = () => slurm("scontrol", "release", json(cwd, "slurm", "collect", OUT, "--no-wait").jobs.at(-1));
    submitAgain();
    await until(() => states() === "");
    truncateSync(join(cwd, OUT, "slurm", "part-1-of-2.beamtime"), 100);
    submitAgain();
    expect(beamtime(["slurm", "collect", OUT], cwd).status).toBe(0);
    expectSameResults(join(cwd, OUT), join(cwd, "plain"));

    writeFileSync(join(cwd, "flat.dat"), FLAT["flat.dat"]);
    expect(json(cwd, ...scan, "--out", OUT, "--slurm").resumed).toBe(3);
  });

  it("passes the allocation on, and keeps under MaxArraySize", () => {
    const cwd = scratch(FLAT);
    const limit = Number(/MaxArraySize\s*= (\d+)/.exec(slurm("scontrol", "show", "config"))[1]);
    const [partition] = /[^*\s]+(?=\*)/.exec(slurm("sinfo", "--noheader", "--format=%P"));
    const allocation = ["--partition", partition, "--account", "neutrons", "--time", "7", "--cores", "2"];
    const { job, tasks } = submitHeld(
      cwd,
      "simulate",
      "flat.yaml",
      "--trajectories",
      "1e9",
      "--tasks",
      "1e5",
      ...allocation,
    );
    expect(tasks).toBe(Math.min(limit, 1e5));
    const shown = slurm("scontrol", "show", "job", job);
    for (const part of [
      `Partition=${partition}`,
      "Account=neutrons",
      "TimeLimit=00:07:00",
      "CPUs/Task=2",
      `ArrayTaskId=0-${tasks - 1}`,
    ])
      expect(shown).toContain(part);
  });

  it("says why Slurm refuses a job, and gives up on a task that always fails", () => {
    const cwd = scratch(FLAT);
    const run = ["simulate", "flat.yaml", "--out", OUT, "--slurm"];
    expect(beamtime([...run, "--partition", "nowhere"], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nowhere"),
    });
    const { status, stderr } = beamtime([...run, "--sbatch=--export=ALL,NODE_OPTIONS=--no-such-option"], cwd);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/1 task failed 3 times .*task-0.log ends: .*--no-such-option/),
    ]);
  });
});
