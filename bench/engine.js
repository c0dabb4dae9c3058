import { CURVED, guideTwins, STRAIGHT } from "./support/guides.js";
import { beamtimeRunner } from "./support/twins.js";

const quickest = (run, times = 3) =>
  Array.from({ length: times }, run).reduce((best, own) => (own.seconds < best.seconds ? own : best));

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
  const [empty, help] = [
    ["-e", ""],
    [bench.cli, "--help"],
  ].map((args) => quickest(() => bench.time(process.execPath, args), 7).seconds);
  bench.row("beamtime --help", `${(1000 * (help - empty)).toFixed(0)} ms more than an empty Node process`);

  for (const [name, guide] of Object.entries({ Straight: STRAIGHT, Curved: CURVED })) {
    const { instrument, files } = guideTwins(guide);
    const run = beamtimeRunner(bench, name, instrument, files);
    for (const [rays, times] of [
      [1e7, 3],
      [1e8, 1],
    ]) {
      const [one, two] = [1, 2].map((threads) => quickest(() => run({ rays, threads }), times));
      const detail = `${one.seconds.toFixed(2)} s and ${two.seconds.toFixed(2)} s; ${two.megabytes.toFixed(0)} MB on two`;
      bench.row(
        `${name} guide, ${rays.toExponential()} rays, two threads`,
        `${(one.seconds / two.seconds).toFixed(2)}× one  (${detail})`,
      );
    }
  }

  const { instrument, files } = guideTwins(STRAIGHT);
  const [plain, watched] = [instrument.modules, [...instrument.modules, ...twentyMonitors()]].map((modules) => {
    const run = beamtimeRunner(bench, "monitors", { modules }, files);
    return quickest(() => run({ rays: 1e7 })).seconds;
  });
  bench.row(
    "Twenty more monitors",
    `${(watched / plain).toFixed(2)}× the time  (${watched.toFixed(2)} s and ${plain.toFixed(2)} s)`,
  );
}
