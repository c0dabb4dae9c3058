// Six instruments of real facilities from McStas's examples, one of each kind. Both programs run the same file.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { compareAll } from "./support/compare.js";
import { mean } from "./support/scatter.js";
import { quickest } from "./support/turns.js";
import { beamtimeFileRunner, folderFor, instrumentWords, mcstasFileRunner } from "./support/twins.js";

/** Each has the settings of the first `%Example` line in its header, and is judged by its last monitor. */
const FACILITIES = [
  { kind: "Powder diffractometer", example: "PSI_DMC", settings: ["lambda=2.5666"], monitor: "detector.dat" },
  { kind: "Triple-axis", example: "BNL_H8", settings: ["lambda=2.36"], monitor: "He3.psd" },
  { kind: "SANS", example: "ILL_H15_D11", settings: ["Lambda=4.51"], monitor: "SampleC.x_y" },
  // McStas's sample scatters too little here, which docs/from-mcstas.md explains.
  { kind: "Time of flight", example: "ILL_IN5", settings: ["lambda=4.5"], monitor: "in5_t.t", tolerance: 0.12 },
  { kind: "Spallation diffractometer", example: "ISIS_GEM", settings: ["sample=Y2O3.laz"], monitor: "monzns.A_t" },
  { kind: "Long guide", example: "ILL_H22", settings: ["m=2", "mip=0"], monitor: "GuideOut_L.L" },
];

/** An example's name starts with that of its facility, which is also that of its parent folder. */
const folderOf = (example) => join(process.env.MCSTAS ?? "", "examples", example.split("_")[0], example);

function runnersFor(bench, { name, example, settings }) {
  const folder = folderFor(bench, name);
  cpSync(folderOf(example), folder, { recursive: true, dereference: true });
  const instrument = { folder, file: `${example}.instr`, settings, clock: "cpu" };
  const check = [bench.cli, "check", ...instrumentWords(instrument)];
  const [{ seconds }] = quickest(2, () => bench.measure(check, { cwd: folder }));
  return {
    run: beamtimeFileRunner(bench, instrument),
    makePeer: () => mcstasFileRunner(bench, instrument),
    remarks: [`read and initialised in ${seconds.toFixed(2)} s`],
  };
}

export default function facilities(bench) {
  if (!FACILITIES.every(({ example }) => existsSync(folderOf(example))))
    return console.log("  Skipped: MCSTAS must name the folder that holds McStas's examples and data.");
  const instruments = FACILITIES.map(({ kind, example, settings, monitor, tolerance = 0.03 }) => ({
    name: kind,
    monitors: { [example]: monitor },
    example,
    settings,
    tolerance,
  }));
  const leads = compareAll(bench, instruments, {
    runnersFor,
    seeds: 4,
    firstRounds: 1,
    longSeconds: 5,
  });
  if (leads.length < 2) return;
  const summary = `${Math.exp(mean(leads.map(Math.log))).toFixed(1)}× McStas; the least is ${Math.min(...leads).toFixed(1)}×`;
  bench.row(`Geometric mean of ${leads.length}`, leads.some(Number.isNaN) ? "none, as the programs disagree" : summary);
}
