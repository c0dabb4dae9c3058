import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MODERATOR = "40 0 R 0 0 0 12 12 0 1e13 0 none none none 0 0 0\n";
const SOURCE = "source -acold.mod -m1 -M10 -D200 -w3 -h6";
const RECORDS = 1.8e7;
const STAGES = [
  `${SOURCE} -n5e6`,
  "guide -w3 -h6 -p5000 -L2 -Q2 -G2",
  "slit -d50 -W2 -H4",
  "monitor1 -k1 -Olambda.dat -n90 -m1 -M10 --Fno_file",
];

export default function exchange(bench) {
  if (process.platform === "win32") return bench.row("Pipes", "need a POSIX shell");
  writeFileSync(join(bench.scratch, "cold.mod"), MODERATOR);
  const module = (stage) => `"${process.execPath}" "${bench.cli}" module ${stage}`;
  const shell = (command) => bench.time("sh", ["-c", command]).seconds;

  shell(module(`${SOURCE} -n${RECORDS} --Frays.bin`));
  const [cat, ours] = ["cat", module("runtime")].map(
    (filter) => RECORDS / 1e6 / shell(`cat rays.bin | ${filter} | cat > /dev/null`),
  );
  bench.row("Pass-through stage", `${ours.toFixed(1)} million records/s  (cat: ${cat.toFixed(1)})`);
  const { seconds, megabytes } = bench.measure([bench.cli, "module", ...`${STAGES[3]} --frays.bin`.split(" ")]);
  const gigabytes = statSync(join(bench.scratch, "rays.bin")).size / 1e9;
  bench.row(`Reading ${gigabytes.toFixed(2)} GB of records`, `${megabytes.toFixed(0)} MB, ${seconds.toFixed(1)} s`);
  rmSync(join(bench.scratch, "rays.bin"));

  writeFileSync(join(bench.scratch, "whole.pipe"), STAGES.join(" | "));
  const piped = shell(STAGES.map(module).join(" | "));
  const whole = bench.measure([bench.cli, "simulate", "whole.pipe", "--no-plots"]).seconds;
  bench.row(
    "One process against a pipe of four",
    `${(piped / whole).toFixed(1)}× as fast  (${whole.toFixed(2)} s and ${piped.toFixed(2)} s)`,
  );
}
