// Times an instrument beside its McStas twin. Both end in a spectrum called result.dat, with the same bins.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTurns, quickestOf } from "./turns.js";

export const HAS_MCSTAS = ["mcstas", "gcc"].every((program) => spawnSync(program, ["--version"]).status === 0);

function readSpectrum(path) {
  const rows = readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("#"));
  return rows.map((row) => row.trim().split(/\s+/).map(Number)).map(([, value, error]) => ({ value, error }));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const totalOf = (spectrum) => sum(spectrum.map(({ value }) => value));

/** Writes an instrument, whose files are given by name, and returns a function that runs it. */
export function beamtimeRunner(bench, name, instrument, files = {}) {
  const folder = join(bench.scratch, name.replace(/\W+/g, "-"));
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries({
    ...files,
    "instrument.yaml": JSON.stringify({ beamtime: 1, ...instrument }),
  }))
    writeFileSync(join(folder, file), text);
  const run = ({ rays, threads = 1, seed = 1, learn = false }) => {
    const flags = [
      "--out",
      "out",
      "--no-plots",
      "--threads",
      threads,
      "--trajectories",
      rays,
      "--seed",
      seed,
      "--set",
      `source.learn=${learn}`,
    ].map(String);
    const measured = bench.measure([bench.cli, "simulate", "instrument.yaml", ...flags], { cwd: folder });
    return { ...measured, spectrum: readSpectrum(join(folder, "out", "result.dat")) };
  };
  return Object.assign(run, { folder });
}

function mcstasRunner(bench, folder, components) {
  writeFileSync(
    join(folder, "twin.instr"),
    `DEFINE INSTRUMENT twin()\n${components.includes("\nTRACE\n") ? "" : "TRACE\n"}${components}\nEND\n`,
  );
  bench.time("mcstas", ["twin.instr"], { cwd: folder });
  const linksNCrystal = readFileSync(join(folder, "twin.c"), "utf8").includes("NCrystal/ncrystal.h");
  const libraries = linksNCrystal ? bench.time("ncrystal-config", ["--show", "buildflags"]).stdout.match(/\S+/g) : [];
  bench.time("gcc", ["-O3", "-march=native", "-o", "twin", "twin.c", ...libraries, "-lm"], { cwd: folder });
  return ({ rays, seed = 1 }) => {
    rmSync(join(folder, "theirs"), { recursive: true, force: true });
    const { seconds } = bench.time("./twin", ["-n", String(rays), "-s", String(seed), "-g", "-d", "theirs"], {
      cwd: folder,
    });
    return { seconds, spectrum: readSpectrum(join(folder, "theirs", "result.dat")) };
  };
}

/**
 * The mean of several runs, with errors from their scatter, and the time of the quickest. McStas counts the copies of a split ray as independent, so
 * where rays split neither program's own errors are used.
 */
function pooled(runs) {
  const spectrum = runs[0].spectrum.map((_, bin) => {
    const values = runs.map((run) => run.spectrum[bin].value);
    const value = sum(values) / runs.length;
    return {
      value,
      error: Math.sqrt(sum(values.map((own) => (own - value) ** 2)) / (runs.length * (runs.length - 1))),
    };
  });
  return {
    seconds: quickestOf(runs).seconds,
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
    spectrum,
  };
}

/** Whether the spectra agree within their errors and the share `tolerance` by which the two models differ. */
function agreementOf(ours, theirs, tolerance) {
  const peak = Math.max(...theirs.map(({ value }) => value));
  const pulls = theirs.flatMap(({ value, error }, bin) =>
    value > peak / 100
      ? (ours[bin].value - value) ** 2 / (error ** 2 + ours[bin].error ** 2 + (tolerance * value) ** 2)
      : [],
  );
  const [ratio, chiSquared] = [totalOf(ours) / totalOf(theirs), sum(pulls) / pulls.length];
  const noise = Math.sqrt(sum([...ours, ...theirs].map(({ error }) => error ** 2))) / totalOf(theirs);
  const summary = `totals ${ratio.toFixed(4)}, χ²/bin ${chiSquared.toFixed(2)}`;
  return { summary, agree: Math.abs(ratio - 1) < tolerance + 4 * noise && chiSquared < 3 };
}

/** The mean relative variance of the bins that hold more than a hundredth of the peak in both. */
function varianceRatio(ours, theirs) {
  const peak = Math.max(...theirs.map(({ value }) => value));
  const bins = theirs.flatMap(({ value }, bin) => (value > peak / 100 && ours[bin].value > 0 ? bin : []));
  const variance = (spectrum) => sum(bins.map((bin) => (spectrum[bin].error / spectrum[bin].value) ** 2));
  return variance(theirs) / variance(ours);
}

/** Prints how many times sooner we reach the same statistical error on one core, as written and with a learning source. */
export function compare(
  bench,
  { name, instrument, files, twin, rays, twinRays = rays, learningRays, rounds, splits = false, tolerance },
) {
  const run = beamtimeRunner(bench, name, instrument, files);
  const runTwin = HAS_MCSTAS && mcstasRunner(bench, run.folder, twin);
  const [plain, learning, theirs] = inTurns(
    rounds,
    (round) => run({ rays, seed: round + 1 }),
    (round) => learningRays && run({ rays: learningRays, seed: round + 1, learn: true }),
    (round) => runTwin && runTwin({ rays: twinRays, seed: round + 1 }),
  ).map((runs) => runs[0] && (splits ? pooled(runs) : quickestOf(runs)));
  const report = (label, ours) => {
    const own = `${ours.seconds.toFixed(2)} s, ${ours.megabytes.toFixed(0)} MB`;
    if (!theirs) return bench.row(label, own);
    const { summary, agree } = agreementOf(ours.spectrum, theirs.spectrum, tolerance);
    if (!agree) {
      process.exitCode = 1;
      return bench.row(label, `disagrees with McStas, so there is no ratio  (${own}; ${summary})`);
    }
    const gain = varianceRatio(ours.spectrum, theirs.spectrum);
    const peer = `McStas ${theirs.seconds.toFixed(2)} s with ${gain.toFixed(2)}× the variance`;
    bench.row(label, `${((gain * theirs.seconds) / ours.seconds).toFixed(1)}× McStas  (${own}; ${peer}; ${summary})`);
  };
  report(name, plain);
  if (learning) report("  with source.learn", learning);
}
