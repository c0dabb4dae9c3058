/** The planner: a long scan with a crystal and its resolution, in the library and as a whole command. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  latticeFigure,
  modifyScan,
  planFiles,
  planScan,
  readCrystal,
  readScan,
  renderSvg,
  scanFigure,
} from "../dist/index.js";

const example = (name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
const source = (path) => ({ name: path, content: readFileSync(path) });
const COLLIMATION = [40, 40, 40, 80];
const REPEATS = 9;

function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const typical = (action) => median(Array.from({ length: REPEATS }, () => milliseconds(action)));

export default async function planner(bench) {
  const crystalFile = example("strontium-titanate.lpi");
  const crystal = readCrystal(source(crystalFile));
  const base = readScan(source(example("strontium-titanate.buf")));
  const scanOf = (count) => modifyScan(base, { count, eStep: 20 / count, optics: { horizontal: COLLIMATION } });
  const plan = (count) => planScan(scanOf(count), { crystal });

  const first = milliseconds(() => plan(1000));
  const [thousand, tenThousand] = [1000, 10_000].map((count) => typical(() => plan(count)));
  bench.row("Plan 1,000 points", `${thousand.toFixed(1)} ms; ${first.toFixed(0)} ms the first time (target: 100 ms)`);
  bench.row(
    "Plan 10,000 points",
    `${tenThousand.toFixed(0)} ms, ${(tenThousand / thousand).toFixed(1)} times as long (target: 10)`,
  );

  const planned = plan(1000);
  const drawing = typical(() => [latticeFigure(planned), scanFigure(planned)].map((figure) => renderSvg(figure)));
  bench.row("Draw both pages of 1,000 points as SVG", `${drawing.toFixed(0)} ms`);

  const buffer = join(bench.scratch, "long.buf");
  writeFileSync(buffer, planFiles(planned)[".bufout"]);
  const args = [bench.cli, "spurions", buffer, "--crystal", crystalFile, `--collimation=${COLLIMATION}`, "--json"];
  const runs = [];
  for (let i = 0; i < 3; i++) runs.push(await bench.measure(args, { cwd: bench.scratch }));
  if (JSON.parse(runs[0].stdout).points.length !== 1000) throw new Error("the command did not plan 1,000 points");
  const [seconds, megabytes] = ["seconds", "megabytes"].map((name) => median(runs.map((run) => run[name])));
  bench.row(
    "spurions --json, 1,000 points",
    `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB (targets: 0.5 s, 150 MB)`,
  );
}
