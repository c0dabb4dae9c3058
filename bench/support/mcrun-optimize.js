// McStas's `mcrun --optimize` on our own twin of examples/elliptic-guide.yaml.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mirrorSettings } from "./guides.js";
import { folderFor, HAS_MCSTAS } from "./twins.js";

export const HAS_MCRUN = HAS_MCSTAS && spawnSync("mcrun", ["--version"]).status === 0;

const PIECES = 50;
/** One seed for all runs gives the solver a merit without jitter, which it expects. */
const SEED = 1000000001;
/** The exit code of the program `timeout` when the time is up. */
const TIMED_OUT = 124;
/** The sample takes 2 × 2 cm², 2° × 2° and 2 Å. With the inverse of that as the brilliance, its rate is the transfer. */
const BRILLIANCE = 1 / (4 * ((2 * Math.PI) / 180) ** 2 * 2);

const piece = (p) =>
  `COMPONENT piece${p} = Guide_gravity(w1=widths[${p}], h1=heights[${p}], w2=widths[${p + 1}], h2=heights[${p + 1}], ` +
  `l=0.999999, ${mirrorSettings(3)}) AT (0,0,${2 + p}) ABSOLUTE`;

/** Its parameters have the names and units of ours. Where no ellipse fits them, it passes nothing. */
const TWIN = `DEFINE INSTRUMENT twin(entranceWidth=3, entranceHeight=3, exitWidth=3, exitHeight=3, focusY=3, focusZ=3)
DECLARE
%{
  double widths[${PIECES + 1}];
  double heights[${PIECES + 1}];
  double brilliance;
  /* A point's distance from the focus, less its distance along the axis, is linear along an ellipse. */
  int fill(double *sizes, double entrance, double end, double focus) {
    double first = hypot(focus + ${PIECES}, entrance / 200) - focus - ${PIECES};
    double last = hypot(focus, end / 200) - focus;
    for (int p = 0; p <= ${PIECES}; p++) {
      double excess = first + (last - first) * p / ${PIECES};
      sizes[p] = 2 * sqrt(excess * (excess + 2 * (focus + ${PIECES} - p)));
    }
    return first < last;
  }
%}
INITIALIZE
%{
  int fits = fill(widths, entranceWidth, exitWidth, focusY) & fill(heights, entranceHeight, exitHeight, focusZ);
  brilliance = fits ? ${BRILLIANCE} : 1e-30;
%}
TRACE
COMPONENT source = Source_simple(xwidth=0.12, yheight=0.12, dist=2, focus_xw=entranceWidth/100,
  focus_yh=entranceHeight/100, lambda0=2.5, dlambda=1, flux=brilliance) AT (0,0,0) ABSOLUTE
${Array.from({ length: PIECES }, (_, p) => piece(p)).join("\n")}
COMPONENT within = Arm() AT (0,0,${PIECES + 2.5}) ABSOLUTE
EXTEND
%{
  if (fmax(fabs(vx), fabs(vy)) > vz * tan(DEG2RAD)) ABSORB;
%}
COMPONENT sample = L_monitor(nL=4, Lmin=1.5, Lmax=3.5, xwidth=0.02, yheight=0.02, filename="sample.dat")
  AT (0,0,0) RELATIVE within
END
`;

const valuesBy = (free, valueOf) => Object.fromEntries(free.map(({ label }, i) => [label, valueOf(label, i)]));

/** A row for each run: the parameters, and then the transfer and its error. */
function runsIn(file) {
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  return lines.filter((line) => !line.startsWith("#")).map((line) => line.split(" ").map(Number));
}

/** Writes and compiles the twin, so that neither counts in a search's time. */
export function mcrunTwin(bench) {
  const cwd = folderFor(bench, "mcrun optimize");
  writeFileSync(join(cwd, "twin.instr"), TWIN);
  const words = (rays, ...more) => ["twin.instr", "--gravitation", "--seed", SEED, "-n", rays, ...more].map(String);
  const simulate = (values, rays) => {
    const settings = Object.entries(values).map(([name, value]) => `${name}=${value}`);
    const { stdout } = bench.time("mcrun", words(rays, "-d", `run-${rays}`, ...settings), { cwd });
    const [value, error] = /sample_I=(\S+) sample_ERR=(\S+)/.exec(stdout).slice(1).map(Number);
    return { value, error };
  };
  simulate({ focusY: 3 }, 10);

  /** Gives undefined if mcrun lacks scipy. A search that runs out of time gives its best run so far. */
  function search(free, start, { rays, mostSeconds }) {
    const ranges = free.map(({ label, min, max }) => `${label}=${min},${start[label]},${max}`);
    const command = [String(mostSeconds), "mcrun", ...words(rays, "--optimize", "-d", "search", ...ranges)];
    const began = performance.now();
    const { status, stdout, stderr } = spawnSync("timeout", command, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
    const seconds = (performance.now() - began) / 1000;
    const said = stdout + stderr;
    if (said.includes("scipy is not installed")) return undefined;
    if (status !== 0 && status !== TIMED_OUT) throw new Error(`mcrun --optimize failed:\n${said.slice(-2000)}`);
    const runs = runsIn(join(cwd, "search", "mccode.dat"));
    const highest = runs.reduce((best, run) => (run[free.length] > best[free.length] ? run : best));
    const answerFor = (label) => Number(new RegExp(`${label} = (\\S+) ±`).exec(said)[1]);
    const values = valuesBy(free, status === 0 ? answerFor : (_, i) => highest[i]);
    return { values, seconds, runs: runs.length, hasEnded: status === 0 };
  }
  return { simulate, search };
}
