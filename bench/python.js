// What a call from Python costs beyond the command that it runs.
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";

const PYTHON = process.env.PYTHON ?? "python3";
const ROUNDS = 7;

/**
 * Times the bare command and the package's call in turns, and prints the quickest of each. Both do the same work: the
 * command gets the flags that the package gives it, and a new folder each time.
 */
const PROGRAM = `
import json, subprocess, sys, tempfile, time
import numpy
start = time.perf_counter()
import beamtime
loading = time.perf_counter() - start
node, cli, verb, file, flags, options, rounds = json.loads(sys.argv[1])

def bare():
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([node, cli, verb, file, "--json", "--out", out, *flags], check=True, stdout=subprocess.DEVNULL)

def seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start

start = time.process_time()
turns = [(seconds(bare), seconds(lambda: getattr(beamtime, verb)(file, **options))) for _ in range(rounds)]
print(json.dumps([*map(min, zip(*turns)), (time.process_time() - start) / rounds, loading]))`;

const CASES = [
  {
    name: "Simulating a guide, with figures",
    call: ["simulate", resolve("examples/guide.yaml")],
    flags: ["--trajectories=1e5", "--formats=svg"],
    options: { trajectories: 1e5 },
  },
  {
    name: "The same with a map of 500 × 500 bins",
    call: ["simulate", resolve("examples/guide.yaml")],
    flags: ["--trajectories=1e5", "--no-plots", "--set=monitor2D.xBins=500", "--set=monitor2D.yBins=500"],
    options: { trajectories: 1e5, plots: false, parameters: { "monitor2D.xBins": 500, "monitor2D.yBins": 500 } },
  },
  {
    name: "A resolution, with its figure",
    call: ["resolution", resolve("examples/spectrometers/thermal.yaml")],
    flags: ["--q=2.5", "--format=svg"],
    options: { q: 2.5 },
  },
];

export default function python(bench) {
  if (spawnSync(PYTHON, ["-c", "import numpy, sys; assert sys.version_info >= (3, 11)"]).status !== 0)
    return bench.row("Skipped", `${PYTHON} is not Python 3.11 or later with numpy; the variable PYTHON names another`);
  const env = {
    ...process.env,
    PYTHONPATH: resolve("python/src"),
    PYTHONPYCACHEPREFIX: join(bench.scratch, "pycache"),
    BEAMTIME: [process.execPath, bench.cli].map((word) => JSON.stringify(word)).join(" "),
  };
  const imports = CASES.map(({ name, call, flags, options }) => {
    const task = JSON.stringify([process.execPath, bench.cli, ...call, flags, options, ROUNDS]);
    const [bare, called, own, loading] = JSON.parse(bench.time(PYTHON, ["-c", PROGRAM, task], { env }).stdout);
    const times = `${called.toFixed(3)} s and ${bare.toFixed(3)} s; Python's own CPU time ${own.toFixed(3)} s`;
    bench.row(name, `${(called / bare).toFixed(2)}× the command, ${(called - bare).toFixed(3)} s more  (${times})`);
    return loading;
  });
  bench.row("Importing the package after numpy", `${Math.min(...imports).toFixed(3)} s`);
}
