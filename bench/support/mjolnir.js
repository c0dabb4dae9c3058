// One Q–E map of CAMEA scans, made by us and by MJOLNIR, and the check that the two agree.
import { resolve } from "node:path";

/** Through the magnon of YMnO₃. Energies are in meV and the half-width is in Å⁻¹. The dpi is MJOLNIR's usual. */
const MAP = { from: [0.7, 0, 0], to: [1.3, 0, 0], lowest: 1.7, highest: 3.5, rows: 18, halfWidth: 0.05, dpi: 100 };
const BIN_WIDTH = 0.02;
const ENERGY_STEP = 0.1;
/** Rounding may put a pixel that lies on the edge of a bin to its other side. */
const TOLERANCE = 0.005;

export const hasMjolnir = Boolean(process.env.MJOLNIR_PYTHON);

/** Both maps list their measured bins, numbered along Q first. */
export function ourMap(bench, files, binning = 8) {
  const line = ["--from", MAP.from.join(), "--to", MAP.to.join(), "--half-width", MAP.halfWidth];
  const sizes = ["--bin-width", BIN_WIDTH, "--energies", `${MAP.lowest}:${MAP.highest}:${ENERGY_STEP}`];
  const output = ["--format", "png", "--dpi", MAP.dpi, "--out", "q-e-map", "--json"];
  const words = [bench.cli, "reduce", "dispersion", ...files, "--binning", binning, ...line, ...sizes, ...output];
  const run = bench.measure(words.map(String));
  const { corners, points } = JSON.parse(run.stdout);
  const length = corners[1].distance;
  const columns = Math.round(length / BIN_WIDTH);
  const bins = points.map(({ distance, e, counts, intensity }) => ({
    bin: Math.floor((e - MAP.lowest) / ENERGY_STEP) * columns + Math.floor((distance / length) * columns),
    counts,
    intensity,
  }));
  return { ...run, columns, bins };
}

export function mjolnirMap(bench, files, columns, binning = 8) {
  const { MJOLNIR_PYTHON, MJOLNIR_SOURCE } = process.env;
  const env = { ...process.env, MPLBACKEND: "Agg", ...(MJOLNIR_SOURCE && { PYTHONPATH: resolve(MJOLNIR_SOURCE) }) };
  const job = JSON.stringify({ ...MAP, files, columns, binning });
  const run = bench.time(MJOLNIR_PYTHON, [resolve("bench/support/mjolnir_map.py"), job], { env });
  return { ...run, ...JSON.parse(run.stdout.trim().split("\n").at(-1)) };
}

/** Σ |ours − theirs| ÷ Σ theirs over all bins. A bin that only one map has counts in full. */
function difference(ours, theirs, quantity) {
  const differences = new Map(ours.bins.map((bin) => [bin.bin, bin[quantity]]));
  let total = 0;
  for (const { bin, [quantity]: value } of theirs.bins) {
    differences.set(bin, (differences.get(bin) ?? 0) - value);
    total += value;
  }
  return [...differences.values()].reduce((sum, value) => sum + Math.abs(value), 0) / total;
}

/** Says how well two maps agree, and throws if they do not. */
export function compareMaps(ours, theirs) {
  const counts = difference(ours, theirs, "counts");
  const intensity = difference(ours, theirs, "intensity");
  const percent = (share) => `${(100 * share).toPrecision(2)} %`;
  const text = `counts differ by ${percent(counts)} and intensities by ${percent(intensity)} in ${theirs.bins.length} bins`;
  if (!(Math.max(counts, intensity) <= TOLERANCE)) throw new Error(`the Q–E map disagrees with MJOLNIR's: ${text}`);
  return text;
}
