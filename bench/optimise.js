// Optimises a 50 m elliptic guide from five starts, beside McStas's optimiser. docs/performance.md gives the method.
import { resolve } from "node:path";
import { MIRROR } from "./support/guides.js";
import { HAS_MCRUN, mcrunTwin } from "./support/mcrun-optimize.js";
import { mean } from "./support/scatter.js";

const FILE = resolve("examples/elliptic-guide.yaml");
const TARGET = { share: 0.99, seconds: 60 };
/** One chunk for each of the 16 replicates. */
const ROUND = 16 * 8192;
/** A search draws its seeds from all numbers up to 3 × 2³⁰, so it is all but certain not to have met these. */
const FRESH_SEEDS = "9001:9004:1";

const guide = (entranceWidth, entranceHeight, exitWidth, exitHeight, focusY, focusZ) => ({
  entranceWidth,
  entranceHeight,
  exitWidth,
  exitHeight,
  focusY,
  focusZ,
});
/** Sizes are in cm, and the distances of the foci in m. */
const STARTS = {
  "the file's values": guide(3, 3, 3, 3, 3, 3),
  "narrow ends": guide(2, 2, 1.5, 1.5, 0.5, 0.5),
  "wide ends": guide(9, 9, 8, 8, 5, 5),
  "a widening guide": guide(2.5, 2.5, 7, 7, 1, 1),
  "unlike planes": guide(8, 2.5, 3, 7, 4, 0.4),
};

const flagsFor = (flag, values) => Object.entries(values).flatMap(([name, value]) => [flag, `${name}=${value}`]);
/** The mirrors follow McStas's formula, so that the twin can have the same. */
const COMMON = Object.entries(MIRROR).flatMap(([name, value]) => ["--set", `guide.${name}=${value}`]);

function beamtime(bench, command, flags) {
  const words = [command, FILE, ...COMMON, ...flags, "--threads", 2, "--out", command, "--restart", "--no-plots"];
  const { stdout, ...cost } = bench.measure([bench.cli, ...words.map(String), "--json"], {
    clock: process.env.BENCH_CLOCK,
  });
  return { ...cost, json: JSON.parse(stdout) };
}

function search(bench, flags) {
  const { json, ...cost } = beamtime(bench, "optimise", flags);
  const values = Object.fromEntries(json.parameters.map(({ label, best }) => [label, best]));
  return { ...cost, values, runs: json.runs, free: json.parameters };
}

/** Adds the transfer that a search's values have on fresh seeds. Every search is judged by this, on the same seeds. */
function judged(bench, found, effort) {
  const rays = ROUND * Math.ceil(6 * effort);
  const flags = ["--vary", `seed=${FRESH_SEEDS}`, "--trajectories", rays, "--column", "merit=transfer(sample)"];
  const runs = beamtime(bench, "series", [...flagsFor("--set", found.values), ...flags]).json.columns[0].values;
  const error = Math.hypot(...runs.map((run) => run.error)) / runs.length;
  return { ...found, transfer: { value: mean(runs.map(({ value }) => value)), error } };
}

const bestOf = (results) => results.reduce((best, own) => (own.transfer.value > best.transfer.value ? own : best));

/** A finer search, within an eighth of each range around a result, which shows whether that has left anything to gain. */
function refine(bench, { free, values }, effort) {
  const ranges = free.map(({ label, min, max }) => {
    const reach = (max - min) / 8;
    return [label, `${Math.max(min, values[label] - reach)}:${Math.min(max, values[label] + reach)}`];
  });
  return search(bench, [
    ...flagsFor("--free", Object.fromEntries(ranges)),
    ...flagsFor("--start", values),
    ...["--precision", "0.25%", "--max-runs", Math.ceil(350 * effort), "--trajectories", ROUND * Math.ceil(2 * effort)],
    ...["--seed", 100],
  ]);
}

const estimate = ({ value, error }) => `${value.toFixed(4)} ± ${error.toFixed(4)}`;

/** Gives undefined, and says why, if McStas cannot search. */
function searchWithMcstas(bench, { free, values, transfer }, mostSeconds, effort) {
  if (!HAS_MCRUN) return console.log("  mcrun, mcstas and gcc are not all on PATH, so these are our figures alone.");
  const twin = mcrunTwin(bench);
  const theirs = twin.simulate(values, Math.ceil(1e6 * effort));
  const agree = Math.abs(theirs.value - transfer.value) < 0.01 + 4 * Math.hypot(theirs.error, transfer.error);
  bench.row("The twin at our best values", `${estimate(theirs)}, and ours ${estimate(transfer)}`);
  if (!agree) throw new Error("McStas's twin disagrees with our guide, so their optimisers cannot be compared");
  const found = twin.search(free, Object.values(STARTS)[0], { rays: 1e5, mostSeconds });
  return found ? judged(bench, found, effort) : console.log("  mcrun lacks scipy, so it cannot optimise.");
}

/** A large population of short runs makes for many runs in little time. */
function measureMemory(bench, effort) {
  const flags = ["--population", 100, "--trajectories", 2048, "--precision", "0.01%"];
  const [short, long] = [100, Math.ceil(1500 * effort)].map((runs) => search(bench, [...flags, "--max-runs", runs]));
  const peaks = [short, long].map(({ megabytes, runs }) => `${megabytes.toFixed(0)} MB for ${runs} runs`);
  bench.row("Peak memory, short and long search", peaks.join(", "));
}

export default async function optimise(bench) {
  const effort = Number(process.env.BENCH_EFFORT ?? 1);
  if (!(effort > 0)) throw new Error("BENCH_EFFORT must be a number above 0, such as 0.2");
  const starts = Object.entries(STARTS).slice(0, Math.ceil(5 * effort));
  const ours = starts.map(([name, start], i) => {
    const found = search(bench, [...flagsFor("--start", start), "--seed", i + 1]);
    return { ...judged(bench, found, effort), name };
  });
  const refined = { ...judged(bench, refine(bench, bestOf(ours), effort), effort), name: "the finer search" };
  // McStas uses one core, so it gets the time that our slowest start had on both together.
  const coreSeconds = Math.max(...ours.map(({ seconds }) => seconds)) * (process.env.BENCH_CLOCK === "cpu" ? 1 : 2);
  const theirs = searchWithMcstas(bench, bestOf([...ours, refined]), coreSeconds * effort, effort);
  const best = bestOf([...ours, refined, ...(theirs ? [{ ...theirs, name: "mcrun" }] : [])]);

  const shareOf = ({ transfer }) => transfer.value / best.transfer.value;
  const describe = (own) =>
    `${own.seconds.toFixed(1)} s, ${own.runs} runs, transfer ${estimate(own.transfer)}, ` +
    `${(100 * shareOf(own)).toFixed(1)} % of the best known`;
  for (const own of ours) bench.row(`From ${own.name}`, `${describe(own)}, ${own.megabytes.toFixed(0)} MB`);
  bench.row("The finer search", describe(refined));
  if (theirs) bench.row("mcrun --optimize, one core", `${describe(theirs)}${theirs.hasEnded ? "" : "; stopped"}`);
  const values = Object.entries(best.values).map(([name, value]) => `${name} ${Number(value.toPrecision(3))}`);
  bench.row("Best known", `${estimate(best.transfer)}, by ${best.name}: ${values.join(", ")}`);
  const met = ours.filter((own) => shareOf(own) >= TARGET.share && own.seconds <= TARGET.seconds);
  bench.row("Within 1 % in 60 s", `${met.length} of ${ours.length} starts`);
  measureMemory(bench, effort);
}
