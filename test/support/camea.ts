/** Made-up CAMEA files in the layout of 2018. Their kinematics are worked out here, apart from the product's. */
import { DataSet } from "../../src/reduce/data-set.ts";
import { loadHdf5 } from "../../src/text/hdf5.ts";

const RADIANS = Math.PI / 180;
const TUBES = 104;
const PLACES = 1024;

/** The crystal is hexagonal, with (h, k, 0) in the plane. `A_STAR` is in Å⁻¹. */
export const CELL = [6, 6, 11, 90, 90, 120];
export const A_STAR = (4 * Math.PI) / (Math.sqrt(3) * CELL[0]);
export const MONITOR = 100_000;

/** The distance in Å⁻¹ from (h, k, 0) to the nearest reflection. */
function distanceToReflection(h, k) {
  const distances = [0, 1].flatMap((i) =>
    [0, 1].map((j) => {
      const [x, y] = [h - Math.floor(h) - i, k - Math.floor(k) - j];
      return A_STAR * Math.sqrt(x * x + y * y + x * y);
    }),
  );
  return Math.min(...distances);
}

/** In meV: a cone with a gap of 2 meV and a slope of 10 meV Å, which rises from every reflection. */
export const magnonEnergy = (h, k) => Math.hypot(2, 10 * distanceToReflection(h, k));

/** Counts without noise: the magnon with a standard deviation of 0.15 meV, over a flat background. */
export const magnon = ({ h, k, e, amplitude }) =>
  amplitude * (1 + 50 * Math.exp(-0.5 * ((e - magnonEnergy(h, k)) / 0.15) ** 2));

/** Tubes are 0.6° apart, and their analysers go from 3.2 to 4.95 meV. Each analyser has 120 places of a tube. */
function pixelsOf(binning) {
  return Array.from({ length: TUBES * 8 * binning }, (_, row) => {
    const tube = Math.floor(row / (8 * binning));
    const analyser = Math.floor(row / binning) % 8;
    const part = row % binning;
    const first = 50 + 120 * analyser + (120 / binning) * part;
    const ef = 3.2 + 0.25 * (analyser + (part + 0.5) / binning - 0.5) + 0.0007 * (tube % 13);
    const amplitude = (24 / binning) * (1 + (tube % 3));
    return { tube, analyser, part, ef, amplitude, angle: -0.6 * tube, places: [first, first + 120 / binning] };
  });
}

/** a* lies at the azimuth `turn`, and b* 60° clockwise from it. */
function orientationMatrix(turn) {
  const column = (azimuth) => [Math.cos, Math.sin].map((f) => (A_STAR / (2 * Math.PI)) * f(RADIANS * azimuth));
  const [a, b] = [column(turn), column(turn - 60)];
  return [a[0], b[0], 0, a[1], b[1], 0, 0, 0, -1 / CELL[2]];
}

function indicesAt(ub, ei, ef, a3, a4) {
  const [ki, kf] = [ei, ef].map((energy) => 0.694692 * Math.sqrt(energy));
  const [u, v] = [ki - kf * Math.cos(RADIANS * a4), -kf * Math.sin(RADIANS * a4)];
  const factor = (a4 > 0 ? -1 : 1) / (2 * Math.PI);
  const x = factor * (v * Math.cos(RADIANS * a3) - u * Math.sin(RADIANS * a3));
  const y = factor * (-v * Math.sin(RADIANS * a3) - u * Math.cos(RADIANS * a3));
  const determinant = ub[0] * ub[4] - ub[1] * ub[3];
  return { h: (ub[4] * x - ub[1] * y) / determinant, k: (ub[0] * y - ub[3] * x) / determinant, l: 0 };
}

async function hdf5Of(datasets) {
  const h5 = await loadHdf5();
  const file = new h5.File("/made-up.h5", "w");
  for (const [path, dataset] of Object.entries(datasets)) {
    const parts = ["entry", ...path.split("/")];
    const name = parts.pop();
    const group = parts.reduce((at, part) => (at.keys().includes(part) ? at.get(part) : at.create_group(part)), file);
    const { declares, ...own } = dataset.data === undefined ? { data: dataset } : dataset;
    const made = group.create_dataset({ name, ...own });
    if (declares) made.resize(declares);
  }
  file.close();
  const content = h5.FS.readFile("/made-up.h5");
  h5.FS.unlink("/made-up.h5");
  return content;
}

/**
 * One A3 scan, which by default passes through (1, 0, 0) from 1.8 to 3.6 meV. `countsAt` gives the counts of each pixel
 * of the last of `binnings`. `change` may edit the data sets, by their paths under /entry, before they are written; one
 * with `declares` claims that shape without holding the data.
 */
export async function cameaFile(settings = {}) {
  const { number = 1, ei = 6.8, a3 = -16, a3Step = 2, steps = 17, a4 = -15, turn = -30, temperature = 10 } = settings;
  const { binnings = [1, 3], countsAt = magnon, change } = settings;
  const ub = orientationMatrix(turn);
  const rotations = Float32Array.from({ length: steps }, (_, step) => a3 + step * a3Step);
  const counts = new Int32Array(steps * PLACES * TUBES);
  const finest = pixelsOf(binnings.at(-1));
  rotations.forEach((rotation, step) => {
    for (const { tube, analyser, part, ef, amplitude, angle, places } of finest) {
      const { h, k, l } = indicesAt(ub, ei, ef, rotation, a4 + angle);
      const count = countsAt({ h, k, l, e: ei - ef, ef, tube, analyser, part, amplitude, step });
      counts[(step * PLACES + places[step % 2] - (step % 2)) * TUBES + tube] = Math.round(count);
    }
  });
  const datasets = {
    "CAMEA/detector/counts": {
      data: counts,
      shape: [steps, PLACES, TUBES],
      maxshape: [null, PLACES, TUBES],
      chunks: [1, PLACES, TUBES],
      compression: "gzip",
      compression_opts: 1,
    },
    "CAMEA/monochromator/energy": Float32Array.of(ei),
    "CAMEA/analyzer/polar_angle": Float32Array.of(a4 - 24.5),
    "CAMEA/analyzer/polar_angle_offset": Float32Array.of(-24.5),
    "sample/rotation_angle": rotations,
    "sample/orientation_matrix": { data: Float32Array.from(ub), shape: [3, 3] },
    "sample/unit_cell": Float32Array.from(CELL),
    "sample/temperature": new Float32Array(steps).fill(temperature),
    "control/data": new Int32Array(steps).fill(1.25 * MONITOR),
    "control/preset": Float32Array.of(MONITOR),
    "control/mode": ["m"],
    start_time: ["2018-11-08 18:00:00"],
    scancommand: [`sc a3 0 da3 ${a3Step} np ${steps} mn ${MONITOR}`],
  };
  for (const binning of binnings) {
    const pixels = pixelsOf(binning);
    const table = `CAMEA/calib${binning}`;
    const places = Int32Array.from(pixels.flatMap((pixel) => pixel.places));
    datasets[`${table}/boundaries`] = { data: places, shape: [pixels.length, 2] };
    datasets[`${table}/final_energy`] = Float32Array.from(pixels, ({ ef }) => ef);
    datasets[`${table}/amplitude`] = Float32Array.from(pixels, ({ amplitude }) => amplitude);
    datasets[`${table}/a4offset`] = Float32Array.from(pixels, ({ angle }) => angle);
  }
  change?.(datasets);
  return { name: `camea2018n${String(number).padStart(6, "0")}.hdf`, content: await hdf5Of(datasets) };
}

/** Scans, each a file or the settings of one, numbered from 1 and read with a binning of 3. */
export async function cameaData(scans = [{}], options = {}) {
  const files = [];
  for (const [i, scan] of scans.entries())
    files.push(scan.content ? scan : await cameaFile({ number: i + 1, ...scan }));
  return DataSet.load(files, { binning: 3, ...options });
}
