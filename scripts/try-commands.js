// Tries every command of an installed package once, with little work for each.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

const TITANATE = "examples/strontium-titanate";
const HDF5_SIGNATURE = "\x89HDF";

/**
 * Each trial has the command's words, a pattern for what it `prints`, the files that it `writes`, and its exit `status`
 * if that is not 0. Later trials use the files of earlier ones.
 */
const TRIALS = [
  { words: "help simulate", prints: /--trajectories/ },
  { words: "modules slit", prints: /^slit: / },
  { words: "examples guide --out .", writes: ["guide.yaml"] },
  { words: "check guide.yaml", prints: /guide\.yaml/ },
  { words: "convert guide.yaml guide.pipe", writes: ["guide.pipe"] },
  {
    words: "simulate guide.pipe --trajectories 1e5 --nexus --out run",
    writes: ["run/report.html", "run/transfer.png", "run/results.nxs"],
  },
  { words: "plot run/exit.dat --formats pdf", writes: ["run/exit.pdf"] },
  {
    words: "series guide.yaml --vary guide.m=1,2 --trajectories 1e4 --nexus --formats svg --out series",
    writes: ["series/series.csv", "series/series.nxs"],
  },
  {
    words:
      "optimise guide.yaml --free guide.m=1:4 --maximise total(exit) --max-runs 5 --trajectories 500 --nexus --formats svg --out best",
    writes: ["best/best.yaml", "best/optimisation.svg", "best/optimisation.nxs"],
  },
  { words: "simulate guide.yaml --trajectories 1e4 --part 1/1 --out parts", writes: ["parts/part-1-of-1.beamtime"] },
  { words: "merge parts --no-plots --out merged", writes: ["merged/exit.dat"] },
  // This needs no cluster, and yet loads all the code for one.
  { words: "slurm status merged", status: 2, prints: /nothing was submitted/ },
  { words: "module monitor1 -k1 -Olambda.dat -n10 -m0 -M10", writes: ["lambda.dat"] },
  { words: "link-modules modules", prints: /modules/ },
  { words: "material Be --temperature 80 --thickness 10 --no-files", prints: /Through 10 cm/ },
  { words: "crystal examples/corundum.cif", prints: /Al/ },
  { words: "powder-lines --energy 14.7", prints: /Al/ },
  { words: `spurions ${TITANATE}.buf --out plan`, prints: /plan/ },
  { words: `night ${TITANATE}.scans --spectrometer examples/spectrometers/cold.yaml --out night`, prints: /night/ },
  { words: "resolution examples/spectrometers/thermal.yaml --q 2.5 --e 5", prints: /meV/ },
  {
    words: `simulate-scan ${TITANATE}.buf --crystal ${TITANATE}.lpi --collimation 40-40-40-80 --points 2 --trajectories 1000 --out scan`,
    writes: ["scan/strontium-titanate.dat"],
  },
  {
    words: "scans examples/soft-mode/data/scan0001.dat --fit gaussian --nexus --out fit",
    writes: ["fit/scan0001.nxs"],
  },
  { words: "reduce maps examples/multiflexx/scans --slices 0 --out maps", prints: /maps/ },
  { words: "reduce powder camea.hdf --binning 1 --nexus --out camea", writes: ["camea/powder.nxs"] },
];

/** Gives all that the command prints. */
function run(cli, cwd, { words, prints, writes = [], status = 0 }) {
  const result = spawnSync(process.execPath, [cli, ...words.split(" ")], { cwd, encoding: "utf8", input: "" });
  const said = result.stdout + result.stderr;
  assert.equal(result.status, status, `beamtime ${words} ended with status ${result.status}:\n${said}`);
  if (prints) assert.match(said, prints, `beamtime ${words} does not print ${prints}:\n${said}`);
  for (const file of writes) {
    const content = readFileSync(join(cwd, file), "latin1");
    assert.ok(file.endsWith(".nxs") ? content.startsWith(HDF5_SIGNATURE) : content, `${file} is empty or damaged`);
  }
  return said;
}

async function tryWorkbench(cli, cwd) {
  const server = spawn(process.execPath, [cli, "ui", "--port", "0", "--no-open"], { cwd });
  try {
    const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
    assert.ok((await fetch(new URL(script, address))).ok);
  } finally {
    server.kill();
  }
}

/** `root` is the package's folder, and `cwd` must hold `camea.hdf`. It fails if the help lists a command without a trial. */
export async function tryCommands(root, cwd) {
  const cli = join(root, "dist/beamtime.js");
  const help = run(cli, cwd, { words: "--help" });
  // Only commands begin with a letter after exactly two spaces.
  const listed = [...help.matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name);
  const tried = ["ui", ...TRIALS.map(({ words }) => words.split(" ")[0])];
  assert.deepEqual(new Set(tried), new Set(listed), "every command needs a trial in scripts/try-commands.js");

  cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  for (const trial of TRIALS) run(cli, cwd, trial);
  await tryWorkbench(cli, cwd);
}
