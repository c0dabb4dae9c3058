// Loading, merging and drawing MultiFLEXX scans, each as a whole process.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { poissonCounter, scanFile } from "../examples/multiflexx/scan-file.js";

/** multiflexxlib 1.0.8 on the eight MnF2 scans. It does not run with current libraries, so these are recorded figures. */
const RECORDED = { loadSeconds: 16, mapsSeconds: 38, megabytesFor80: 760 };
const REPEATS = 3;

/** As large as the MnF2 scans, and merging into the same 20 slices. */
function syntheticScans() {
  const count = poissonCounter(1);
  return [5.1, 5.8, 9, 8.5].flatMap((ei) =>
    [58, ei === 8.5 ? 58 : 59.25].map((a4) =>
      scanFile({ ei, a4, a3: -97, a3Step: 0.5, points: 181, countsAt: () => count(3) }),
    ),
  );
}

function measuredScans(shared) {
  const folder = join(shared, "data", "multiflexx", "mnf2");
  return readdirSync(folder).map((name) => readFileSync(join(folder, name), "latin1"));
}

/** Each copy of the scans gets its own temperature, the last column, so that copies do not merge and memory is tried. */
function writeCopies(folder, scans, count) {
  mkdirSync(folder, { recursive: true });
  for (let i = 0; i < count; i++) {
    const temperature = 2 + 10 * Math.floor(i / scans.length);
    const warmed = scans[i % scans.length].replace(/[\d.]+ *\nflat:/g, `${temperature.toFixed(4)}\nflat:`);
    writeFileSync(join(folder, String(100000 + i)), warmed, "latin1");
  }
  return folder;
}

export default async function reduce(bench) {
  const scans = bench.shared ? measuredScans(bench.shared) : syntheticScans();
  const [eight, eighty, hundred] = [8, 80, 100].map((count) =>
    writeCopies(join(bench.scratch, `reduce-${count}`), scans, count),
  );

  async function fastest(args, slices) {
    const runs = [];
    for (let i = 0; i < REPEATS; i++)
      runs.push(await bench.measure([bench.cli, "reduce", ...args, "--json"], { cwd: bench.scratch }));
    const found = JSON.parse(runs[0].stdout).slices.length;
    if (found !== slices) throw new Error(`reduce ${args[0]} gave ${found} slices instead of ${slices}`);
    return runs.sort((a, b) => a.seconds - b.seconds)[0];
  }
  const load = await fastest(["summary", eight], 20);
  const maps = await fastest(["maps", eight, "--out", "maps"], 20);
  const many = await fastest(["summary", eighty], 200);
  const manyMaps = bench.measure([bench.cli, "reduce", "maps", hundred, "--out", "many-maps", "--json"]);

  const kind = bench.shared ? "MnF2" : "synthetic";
  const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
  const gain = (recorded, { seconds }) => `${(recorded / seconds).toFixed(0)}× multiflexxlib's recorded ${recorded} s`;
  bench.row(`Load and merge 8 ${kind} scans`, `${cost(load)}; ${gain(RECORDED.loadSeconds, load)}`);
  bench.row("The same with 20 maps as PNG", `${cost(maps)}; ${gain(RECORDED.mapsSeconds, maps)}`);
  bench.row(
    "Load and merge 80 scans",
    `${cost(many)}; ${(many.seconds / load.seconds).toFixed(1)}× the time of 8; multiflexxlib's recorded ${RECORDED.megabytesFor80} MB`,
  );
  bench.row(`100 scans with ${JSON.parse(manyMaps.stdout).slices.length} maps as PNG`, cost(manyMaps));
}
