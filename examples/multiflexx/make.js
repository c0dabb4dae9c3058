// Makes the synthetic scans and calibration beside this file, or in the folder given: node make.js [FOLDER]
// The sample is an imaginary antiferromagnet, a = b = 5 Å and c = 4 Å, with a magnon rising from (1, 0, 0).
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { momentum, poissonCounter, scanFile, wavenumber } from "./scan-file.js";

const [A_STAR, C_STAR] = [(2 * Math.PI) / 5, (2 * Math.PI) / 4];
const [GAP, BANDWIDTH] = [1.2, 7];
const ANALYSER_LOSSES = [1, 1.16, 1.23, 1.3, 1.27];

const gaussian = (distance, sigma) => Math.exp(-0.5 * (distance / sigma) ** 2);
const efficiency = (channel, analyser) => Number((1 + 0.2 * Math.sin(7 * channel + 3 * analyser)).toFixed(3));

/** E² = Δ² + W²·(1 − cos²(πh)·cos²(πl)), bright where h + l is odd. */
function magnon({ ei, ef, qx, qy }) {
  const gamma = Math.cos((Math.PI * qx) / A_STAR) * Math.cos((Math.PI * qy) / C_STAR);
  const energy = Math.sqrt(GAP ** 2 + BANDWIDTH ** 2 * (1 - gamma ** 2));
  return (100 * (1 - gamma) * gaussian(ei - ef - energy, 0.35)) / energy;
}

/** The sample diffracts Ei from (1, 0, 0), and the analyser scatters that incoherently. */
function spurion({ ei, a3, a4 }) {
  const [qx, qy] = momentum(wavenumber(ei), wavenumber(ei), a3, a4);
  return 600 * gaussian(Math.hypot(qx - A_STAR, qy), 0.015);
}

const folder = process.argv[2] ?? fileURLToPath(new URL(".", import.meta.url));
function write(subfolder, name, text) {
  mkdirSync(join(folder, subfolder), { recursive: true });
  writeFileSync(join(folder, subfolder, name), text);
}

const count = poissonCounter(20160406);
const countsAt = (at) =>
  count(((2 + magnon(at) + spurion(at)) * efficiency(at.channel, at.analyser)) / ANALYSER_LOSSES[at.analyser]);
const settings = [
  { ei: 5.5, a3: -82 },
  { ei: 8, a3: -78 },
].flatMap((setting) => [58, 59.25].map((a4) => ({ ...setting, a4 })));
settings.forEach((setting, i) =>
  write("scans", `00000${i + 1}`, scanFile({ ...setting, a3Step: 1.25, points: 49, countsAt })),
);

const table = Array.from({ length: 31 }, (_, channel) => ANALYSER_LOSSES.map((_, i) => efficiency(channel, i)));
write("calibration", "int_corr.csv", `${table.join("\n")}\n`);
