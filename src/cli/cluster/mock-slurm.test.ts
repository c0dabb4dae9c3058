/** What a cluster of one node cannot show, against shell scripts in the place of Slurm's programs. */
import { chmodSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { scratch, textOf } from "../../../test/support/cli.ts";
import { FLAT } from "../../../test/support/series.ts";
import { checkSbatchOptions, clustersFor, coresOfTask } from "../../node/cluster/allocation.ts";
import { orderSimulation } from "../../node/cluster/order.ts";
import { Submission } from "../../node/cluster/submission.ts";
import { watch } from "../../node/cluster/watch.ts";
import { loadInstrument } from "../../node/simulate/run.ts";

afterEach(() => vi.unstubAllEnvs());

const TIME_OUT = 'echo "Socket timed out on send/recv operation" >&2; exit 1';

function cluster(programs) {
  const scripts = {
    scontrol: 'echo "MaxArraySize = 1001"',
    sbatch: 'touch "$MOCK/queued"; echo 101',
    squeue: 'test -e "$MOCK/queued" && echo "0 PENDING Priority"; exit 0',
    scancel: 'rm "$MOCK/queued"',
    ...programs,
  };
  const files = Object.entries(scripts).map(([name, body]) => [
    name,
    `#!/bin/sh\necho "$*" >> "$MOCK/${name}.calls"\n${body}\n`,
  ]);
  const folder = scratch({ ...FLAT, ...Object.fromEntries(files) });
  for (const [name] of files) chmodSync(join(folder, name), 0o755);
  vi.stubEnv("MOCK", folder);
  vi.stubEnv("PATH", folder + delimiter + process.env.PATH);
  const notices = [];
  async function submit(allocation = {}) {
    const order = await orderSimulation(loadInstrument(join(folder, "flat.yaml")), {});
    const submission = await Submission.prepare(order, join(folder, "out"), allocation, 1);
    await watch(submission, () => submission.merge(), { wait: false, onNotice: (text) => notices.push(text) });
    return submission;
  }
  const calls = (name) =>
    existsSync(join(folder, `${name}.calls`)) ? textOf(folder, `${name}.calls`).trim().split("\n") : [];
  return { submit, calls, notices };
}

it("follows and cancels a job on the cluster that sbatch chose", async () => {
  const { submit, calls } = cluster({ sbatch: 'touch "$MOCK/queued"; echo "Welcome"; echo "101;two"' });
  const submission = await submit({ sbatch: ["-Mone,two"] });
  expect(await submission.status()).toMatchObject({ jobs: ["101"], waiting: 1 });
  await submission.cancel();
  for (const program of ["squeue", "scancel"])
    expect(calls(program)).toEqual([expect.stringMatching(/^--clusters=two /)]);
});

it("names what keeps a job from starting, and applies corrected options", async () => {
  const { submit, calls, notices } = cluster({
    squeue: 'test -e "$MOCK/queued" && echo "0 PENDING PartitionTimeLimit"; exit 0',
  });
  await submit({ time: "9-0" });
  await submit({ time: "9-0" });
  expect([notices, calls("scancel")]).toEqual([[expect.stringMatching(/PartitionTimeLimit.*shorter --time/)], []]);
  await submit({ time: "30" });
  expect(calls("scancel")).toEqual([expect.stringContaining("--state=PENDING")]);
  expect(calls("sbatch").map((call) => /--time=(\S+)/.exec(call)[1])).toEqual(["9-0", "30"]);
});

it("does not submit twice when the controller took a job but timed out", async () => {
  const { submit, calls } = cluster({
    sbatch: `touch "$MOCK/queued"; ${TIME_OUT}`,
    squeue: `test -e "$MOCK/asked" || { touch "$MOCK/asked"; ${TIME_OUT}; }; echo "0 PENDING Priority"`,
  });
  await submit();
  expect([calls("sbatch").length, calls("squeue").length]).toEqual([1, 2]);
});

it("reads clusters and cores as sbatch does", () => {
  expect(clustersFor({ sbatch: ["--clusters", "a,b"] }, { SBATCH_CLUSTERS: "c" })).toEqual(["a", "b"]);
  expect(clustersFor({ sbatch: ["--cluster-constraint=x"] }, { SBATCH_CLUSTERS: "c" })).toEqual(["c"]);
  const env = { SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "16" };
  expect([["-c4"], ["--exclusive"], ["--exclusive", "-c4"], []].map((sbatch) => coresOfTask({ sbatch }, env))).toEqual([
    4, 16, 4, 4,
  ]);
  expect(() => checkSbatchOptions({ sbatch: ["--test-only"] })).toThrow("cannot pass on");
  expect(checkSbatchOptions({ sbatch: ["--wait-all-nodes=1", "-Jmine"] })).toEqual([
    expect.stringContaining("--job-name"),
  ]);
});
