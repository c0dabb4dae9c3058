// Runs an instrument or its McStas twin as a whole process. Both write monitors with the same names and bins.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { cpus, homedir } from "node:os";
import { join } from "node:path";

export const HAS_MCSTAS = ["mcstas", "gcc"].every((program) => spawnSync(program, ["--version"]).status === 0);

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "beamtime", "twins");
/**
 * McStas's runs with small seeds share rays: with 1 and 3, an eighth of a powder pattern's bins are identical. That hides
 * part of the scatter between seeds. Runs with large seeds share none.
 */
const FIRST_MCSTAS_SEED = 1e9;
const OPTIMISED = ["-O3", "-march=native"];

const rowsIn = (text) =>
  text
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("#"))
    .map((row) => row.trim().split(/\s+/).map(Number));

/** The bins of a spectrum, or those of a map in McStas's layout, which has a block of values and one of errors. */
function readBins(path) {
  const [data, errorBlock] = readFileSync(path, "utf8").split(/^# (?:Errors|Events) \[.*$/m);
  if (errorBlock === undefined) return rowsIn(data).map(([, value, error]) => ({ value, error }));
  const errors = rowsIn(errorBlock).flat();
  return rowsIn(data)
    .flat()
    .map((value, bin) => ({ value, error: errors[bin] }));
}

/** Where an instrument gives a Monitor_nD no file name, McStas adds the time to it, as in `exit_1798152368.L`. */
const withTimeStamp = (folder, file) =>
  join(folder, readdirSync(folder).find((own) => own.replace(/_\d{9,}/, "") === file) ?? file);

/** Makes a folder for the files of the instrument with this name. */
export function folderFor(bench, name) {
  const folder = join(bench.scratch, name.replace(/\W+/g, "-"));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** The words after a command of ours that name an instrument. `settings` are each `NAME=VALUE`. */
export const instrumentWords = ({ file, settings = [] }) => [file, ...settings.flatMap((own) => ["--set", own])];

/** A function that runs the instrument `file` in `folder`. `clock` is that of `bench.time`. */
export function beamtimeFileRunner(bench, instrument) {
  const { folder, clock } = instrument;
  return ({ rays, threads = 1, seed = 1, plots = false, monitors = [] }) => {
    const flags = ["--out", "out", "--threads", threads, "--trajectories", rays, "--seed", seed].map(String);
    if (!plots) flags.push("--no-plots");
    const args = [bench.cli, "simulate", ...instrumentWords(instrument), ...flags];
    const measured = bench.measure(args, { cwd: folder, clock });
    return { ...measured, rays, spectra: monitors.map((file) => readBins(join(folder, "out", file))) };
  };
}

/** Writes an instrument, whose files are given by name, and returns a function that runs it. */
export function beamtimeRunner(bench, name, instrument, files = {}) {
  const folder = folderFor(bench, name);
  const file = "instrument.yaml";
  for (const [own, text] of Object.entries({ ...files, [file]: JSON.stringify({ beamtime: 1, ...instrument }) }))
    writeFileSync(join(folder, own), text);
  return Object.assign(beamtimeFileRunner(bench, { folder, file }), { folder });
}

/** Gives the path of the compiled instrument. It is kept for later benchmarks with the same McStas and processor. */
function compile(bench, folder, file, optimisation) {
  const text = readFileSync(join(folder, file), "utf8");
  const versions = ["mcstas", "gcc"].map((program) => bench.time(program, ["--version"]).stdout);
  const key = JSON.stringify([text, optimisation, versions, process.env.MCSTAS, cpus()[0]?.model]);
  const program = join(CACHE, createHash("sha256").update(key).digest("hex"));
  if (existsSync(program)) return program;
  bench.time("mcstas", ["-o", "twin.c", file], { cwd: folder });
  const linksNCrystal = readFileSync(join(folder, "twin.c"), "utf8").includes("NCrystal/ncrystal.h");
  const libraries = linksNCrystal ? bench.time("ncrystal-config", ["--show", "buildflags"]).stdout.match(/\S+/g) : [];
  bench.time("gcc", [...optimisation, "-o", "twin", "twin.c", ...libraries, "-lm"], { cwd: folder });
  mkdirSync(CACHE, { recursive: true });
  copyFileSync(join(folder, "twin"), `${program}.${process.pid}`);
  renameSync(`${program}.${process.pid}`, program);
  return program;
}

/** As `beamtimeFileRunner`, with McStas. `settings` may also hold its flags. */
export function mcstasFileRunner(bench, { folder, file, settings = [], clock }, optimisation = OPTIMISED) {
  const program = compile(bench, folder, file, optimisation);
  return ({ rays, seed = 1, monitors = [] }) => {
    rmSync(join(folder, "theirs"), { recursive: true, force: true });
    const flags = ["-n", rays, "-s", FIRST_MCSTAS_SEED + seed, "-d", "theirs", ...settings].map(String);
    const { seconds } = bench.time(program, flags, { cwd: folder, clock });
    return { seconds, rays, spectra: monitors.map((own) => readBins(withTimeStamp(join(folder, "theirs"), own))) };
  };
}

/** As `beamtimeRunner`, for a twin whose input files are in `folder`. It runs with gravity, as ours do. */
export function mcstasRunner(bench, folder, components, optimisation = OPTIMISED) {
  const file = "twin.instr";
  const trace = components.includes("\nTRACE\n") ? "" : "TRACE\n";
  writeFileSync(join(folder, file), `DEFINE INSTRUMENT twin()\n${trace}${components}\nEND\n`);
  return mcstasFileRunner(bench, { folder, file, settings: ["-g"] }, optimisation);
}
