/** Work at the triple axis: the resolution at many points, and the list of a large folder. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readSpectrometer, resolutionAt } from "../dist/index.js";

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

export default function scans(bench) {
  resolution(bench);
  listing(bench);
}
