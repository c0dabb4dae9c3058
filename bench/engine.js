import { CURVED, guideTwins, STRAIGHT } from "./support/guides.js";
import { quickest } from "./support/turns.js";
import { beamtimeRunner } from "./support/twins.js";

const RANGES = { lambda: [1, 10], time: [0, 140], pos_y: [-2, 2], pos_z: [-3, 3], div_y: [-2, 2], div_z: [-2, 2] };
const PAIRS = [
  "pos_y pos_z",
  "div_y div_z",
  "pos_y div_y",
  "pos_z div_z",
  "time lambda",
  "lambda div_y",
  "lambda div_z",
  "lambda pos_y",
];

/** Twelve spectra and eight maps. */
function twentyMonitors() {
  const spectra = [...Object.entries(RANGES), ...Object.entries(RANGES)].map(([quantity, [min, max]], i) => ({
    monitor1D: { file: `spectrum${i}.dat`, quantity, min, max },
  }));
  const maps = PAIRS.map((pair) => pair.split(" ")).map(([x, y], i) => ({
    monitor2D: {
      file: `map${i}.dat`,
      x,
      xMin: RANGES[x][0],
      xMax: RANGES[x][1],
      y,
      yMin: RANGES[y][0],
      yMax: RANGES[y][1],
    },
  }));
  return [...spectra, ...maps];
}

export default function engine(bench) {
  const node = (...args) => bench.time(process.execPath, args);
  const [empty, help] = quickest(
    7,
    () => node("-e", ""),
    () => node(bench.cli, "--help"),
  );
  bench.row(
    "beamtime --help",
    `${(1000 * (help.seconds - empty.seconds)).toFixed(0)} ms more than an empty Node process`,
  );

  for (const [name, guide, rays, times] of [
    ["Straight", STRAIGHT, 1e7, 7],
    ["Curved", CURVED, 1e7, 5],
    ["Straight", STRAIGHT, 1e8, 2],
  ]) {
    const { instrument, files } = guideTwins(guide);
    const run = beamtimeRunner(bench, name, instrument, files);
    const [one, two] = quickest(
      times,
      () => run({ rays }),
      () => run({ rays, threads: 2 }),
    );
    const detail = `${one.seconds.toFixed(2)} s and ${two.seconds.toFixed(2)} s; ${two.megabytes.toFixed(0)} MB on two`;
    bench.row(
      `${name} guide, ${rays.toExponential()} rays, two threads`,
      `${(one.seconds / two.seconds).toFixed(2)}× one  (${detail})`,
    );
  }

  const { instrument, files } = guideTwins(STRAIGHT);
  const runs = [[], twentyMonitors()].map((more) => {
    const run = beamtimeRunner(bench, `monitors-${more.length}`, { modules: [...instrument.modules, ...more] }, files);
    return () => run({ rays: 1e7 });
  });
  const [plain, watched] = quickest(5, ...runs).map(({ seconds }) => seconds);
  bench.row(
    "Twenty more monitors",
    `${(watched / plain).toFixed(2)}× the time  (${watched.toFixed(2)} s and ${plain.toFixed(2)} s)`,
  );
}
