// Loading CAMEA scans, converting them and drawing a Q–E map, as whole processes, beside MJOLNIR if it is installed.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as h5wasm from "h5wasm";
import { compareMaps, hasMjolnir, mjolnirMap, ourMap } from "./support/mjolnir.js";

const REPEATS = 2;
/** In degrees. Each copy of a scan is turned by this much more, or it would be recognised as a repeat and count once. */
const TURN = 0.0001;

async function writeCopies(folder, originals, count) {
  const { FS } = await h5wasm.ready;
  return Array.from({ length: count }, (_, i) => {
    FS.writeFile("/copy.hdf", readFileSync(originals[i % originals.length]));
    const file = new h5wasm.File("/copy.hdf", "a");
    const a3 = file.get("entry/sample/rotation_angle");
    const turn = TURN * Math.floor(i / originals.length);
    a3.write_slice(
      [[0, a3.shape[0]]],
      a3.value.map((angle) => angle + turn),
    );
    file.close();
    const path = join(folder, `camea2018n${String(1000 + i).padStart(6, "0")}.hdf`);
    writeFileSync(path, FS.readFile("/copy.hdf"));
    return path;
  });
}

const quickest = (runs) => runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;
const countsIn = ({ bins }) => bins.reduce((sum, { counts }) => sum + counts, 0);

/** The programs take turns, so that a change in the machine's speed falls on both. */
function race(bench, files) {
  const ours = [];
  const theirs = [];
  for (let i = 0; i < REPEATS; i++) {
    ours.push(ourMap(bench, files));
    if (hasMjolnir) theirs.push(mjolnirMap(bench, files, ours[0].columns));
  }
  const name = `Q–E map of ${files.length} CAMEA scans`;
  const own = quickest(ours);
  if (hasMjolnir) {
    const peer = quickest(theirs);
    const lead = `${(peer.seconds / own.seconds).toFixed(1)}× MJOLNIR ${peer.version}'s ${peer.seconds.toFixed(2)} s`;
    bench.row(name, `${cost(own)}; ${lead}; ${compareMaps(own, peer)}`);
  } else bench.row(name, `${cost(own)}; set MJOLNIR_PYTHON to compare with MJOLNIR`);
  return own;
}

export default async function camea(bench) {
  if (!bench.shared) return bench.row("CAMEA", "not timed, as it needs the measured scans in ../shared/data/camea");
  const folder = join(bench.shared, "data", "camea");
  const originals = readdirSync(folder).flatMap((name) => (name.endsWith(".hdf") ? join(folder, name) : []));
  const copies = await writeCopies(bench.scratch, originals, 100);

  race(bench, originals);
  const ten = race(bench, copies.slice(0, 10));
  const hundred = ourMap(bench, copies);
  const growth = countsIn(hundred) / countsIn(ten);
  if (!(Math.abs(growth - 10) < 0.05)) throw new Error(`100 scans gave ${growth.toFixed(2)} times the counts of 10`);
  bench.row(
    "Q–E map of 100 CAMEA scans",
    `${cost(hundred)}; ${(hundred.seconds / ten.seconds).toFixed(1)}× the time of 10`,
  );
}
