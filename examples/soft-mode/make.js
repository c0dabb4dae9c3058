// Makes the synthetic scans in data/, with the example `multiflexx` beside this one: node make.js
// An imaginary perovskite has a phonon at (0.2, 0.2, 1.2) that softens as E₀² = 0.5 meV²/K × (T − 100 K). Scans 1 to 6 follow
// it from 300 K to 130 K, scan 7 repeats scan 6, and scan 8 is of the empty can. A spurion lies where 2ki = 3kf.
import { mkdirSync, writeFileSync } from "node:fs";
import { poissonCounter } from "../multiflexx/scan-file.js";
import { spiceFile } from "./spice-file.js";

const EF = 14.7;
const DAMPING = 1.8;
const TEMPERATURES = [300, 260, 220, 190, 160, 130, 130, 130];

const gaussian = (distance, fwhm) => Math.exp(-4 * Math.LN2 * (distance / fwhm) ** 2);

/** A damped oscillator with its Bose factor. */
function phonon(energy, temperature) {
  const centre = Math.sqrt(0.5 * (temperature - 100));
  const response = (DAMPING * energy) / ((energy ** 2 - centre ** 2) ** 2 + (DAMPING * energy) ** 2);
  return (1500 * response) / -Math.expm1(-energy / (0.08617333 * temperature));
}

const count = poissonCounter(2024);
const folder = new URL("data/", import.meta.url);
mkdirSync(folder, { recursive: true });
TEMPERATURES.forEach((temperature, i) => {
  const isEmpty = i === TEMPERATURES.length - 1;
  const rows = Array.from({ length: 47 }, (_, point) => {
    const e = -1.75 + point / 2;
    const sample = 900 * gaussian(e, 1.1) + phonon(e, temperature) + 60 * gaussian(e - 1.25 * EF, 2.8);
    const detector = count(20 + 300 * gaussian(e, 1.1) + (isEmpty ? 0 : sample));
    return { h: 0.2, k: 0.2, l: 1.2, e, ef: EF, detector, monitor: 100000, time: 60, tsample: temperature };
  });
  const title = isEmpty ? "Empty can" : "Soft mode";
  writeFileSync(new URL(`scan000${i + 1}.dat`, folder), spiceFile(rows, { number: i + 1, title }));
});
