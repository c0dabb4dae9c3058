/** Work at the triple axis: the resolution at many points, the list of a large folder, and a folded fit. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readSpectrometer, resolutionAt } from "../dist/index.js";
import { poissonCounter } from "../examples/multiflexx/scan-file.js";
import { spiceFile } from "../examples/soft-mode/spice-file.js";

const example = (name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const FILES = 1000;

function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Cooper and Nathans's simpler method, at the same points, is the peer. */
function resolution(bench) {
  const file = example("spectrometers/thermal.yaml");
  const spectrometer = readSpectrometer({ name: file, content: readFileSync(file) });
  const points = Array.from({ length: 1000 }, (_, i) => ({ ei: 14.7 + i / 50, ef: 14.7, q: 2 + i / 1000 }));
  const timeOf = (method) => milliseconds(() => points.map((point) => resolutionAt(spectrometer, point, method)));
  const first = timeOf("popovici");
  const rounds = Array.from({ length: 9 }, () => ({ own: timeOf("popovici"), peer: timeOf("cooper-nathans") }));
  const own = median(rounds.map((round) => round.own));
  const ratio = own / median(rounds.map((round) => round.peer));
  bench.row(
    "Popovici at 1,000 points",
    `${own.toFixed(1)} ms, ${ratio.toFixed(1)} times Cooper-Nathans; ${first.toFixed(0)} ms the first time (target: 50 ms)`,
  );
}

const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

/** The peer is a process that only reads the same files and turns their words into numbers. */
const SPLIT_WORDS = `for (const name of fs.readdirSync("."))
  fs.readFileSync(name, "latin1").split("\\n").map((line) => line.split(/ +/).map(Number));`;

/** The folder holds copies of measured scans of all four formats or, without those, of the example's. */
function listing(bench) {
  const sources = bench.shared
    ? ["ice", "icp", "ill", "spice"].flatMap((format) => filesIn(join(bench.shared, "data/tas", format)))
    : filesIn(example("soft-mode/data"));
  const cwd = join(bench.scratch, "folder");
  mkdirSync(cwd);
  for (let i = 0; i < FILES; i++) writeFileSync(join(cwd, `scan${i}.dat`), readFileSync(sources[i % sources.length]));
  const runs = [1, 2, 3].map(() => bench.measure([bench.cli, "scans", "."], { cwd }));
  if (!runs[0].stdout.endsWith("\n1,000 scans\n")) throw new Error("the command did not list 1,000 scans");
  const seconds = median(runs.map((run) => run.seconds));
  const megabytes = median(runs.map((run) => run.megabytes));
  const ratio = seconds / bench.measure(["--eval", SPLIT_WORDS], { cwd }).seconds;
  bench.row(
    `List 1,000 ${bench.shared ? "measured" : "synthetic"} scans`,
    `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB, ${ratio.toFixed(1)} times a bare parse (targets: 2 s, 200 MB)`,
  );
}

/** Writes five energy scans of 40 points through the example's soft phonon. `countsAt` gets each point's index in all. */
function writePhononScans(folder, countsAt) {
  return [0, 0.03, 0.06, 0.09, 0.12].map((h, scan) => {
    const rows = Array.from({ length: 40 }, (_, i) => {
      const e = Number((2 + 30 * h + i / 4).toFixed(2));
      return { h, k: h, l: 2, e, ef: 14.7, detector: countsAt(40 * scan + i), monitor: 1e5, time: 60, tsample: 100 };
    });
    const name = `phonon${scan}.dat`;
    writeFileSync(join(folder, name), spiceFile(rows));
    return name;
  });
}

/**
 * The counts are drawn about the folded dispersion itself, which a fit of the scale alone gives. The timed fit
 * starts 15 % or more away, and must find the truth again. Its peer is a Gaussian fitted to each of the same scans.
 */
function foldedFit(bench) {
  const { scratch } = bench;
  const files = writePhononScans(scratch, () => 1);
  const common = [bench.cli, "scans", ...files, "--spectrometer", example("spectrometers/thermal.yaml"), "--json"];
  const folded = [...common, "--dispersion", example("dispersions/soft-phonon.yaml")];
  const truth = { gap: 3, velocity: 35, damping: 0.3 };
  const fixed = Object.entries({ ...truth, background: 1e-9 }).map(([name, value]) => `${name}=${value}`);
  bench.time(process.execPath, [...folded, `--fix=${fixed}`, "--out=phonon", "--format=svg"]);
  const [head, ...rows] = readFileSync(join(scratch, "phonon/phonon0_points.csv"), "utf8").trim().split("\n");
  const model = rows.map((row) => Number(row.split(",")[head.split(",").indexOf("fit")]));
  const count = poissonCounter(1);
  writePhononScans(scratch, (i) => count(10 + (500 * model[i]) / Math.max(...model)));

  const timeOf = (args) => bench.time(process.execPath, args, { clock: "cpu" });
  const { seconds, stdout } = timeOf([...folded, "--start=gap=3.5,velocity=40,damping=0.4"]);
  const { status, parameters } = JSON.parse(stdout).fit;
  const isFound = ([name, value]) => Math.abs(parameters[name].value - value) < 4 * parameters[name].error;
  if (Object.keys(parameters).length !== 5 || !Object.entries(truth).every(isFound))
    throw new Error(`the folded fit did not find its five parameters: ${status}, ${JSON.stringify(parameters)}`);
  const ratio = seconds / timeOf([...common, "--overlay", "--fit=gaussian"]).seconds;
  bench.row(
    "Folded fit, 5 parameters, 5 × 40 points",
    `${seconds.toFixed(2)} s of CPU, ${ratio.toFixed(1)} times plain Gaussians (target: 5 s)`,
  );
}

export default function scans(bench) {
  resolution(bench);
  listing(bench);
  foldedFit(bench);
}
