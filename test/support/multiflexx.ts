import { scanFile } from "../../examples/multiflexx/scan-file.js";
import { DataSet } from "../../src/reduce/data-set.ts";

export { momentum, poissonCounter, scanFile, wavenumber } from "../../examples/multiflexx/scan-file.js";

/** Of the synthetic scans' usual cell, in Å⁻¹. */
export const [A_STAR, C_STAR] = [(2 * Math.PI) / 5, (2 * Math.PI) / 4];

/** A table of 31 channels by five final energies. */
export const tableOf = (value) =>
  Array.from({ length: 31 }, (_, c) => Array.from({ length: 5 }, (_, a) => value(c, a)));
export const IDEAL = { efficiency: tableOf(() => 1), alive: tableOf(() => 1) };

/** Scans, each a text or the settings of one, numbered from `first`. */
export const filesOf = (scans, first = 1) =>
  scans.map((scan, i) => ({
    name: String(first + i).padStart(6, "0"),
    content: typeof scan === "string" ? scan : scanFile(scan),
  }));

/** With every detector alive and equally efficient. Of one Ei's slices, number 4 has Ef = 2.5 meV and a gain of 1. */
export const dataOf = (scans, options = {}, first = 1) =>
  DataSet.read(filesOf(scans, first), { calibration: IDEAL, ...options });

export const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join("\n");
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

/** A wide scan whose slices all hold the line from (0.8, 0, 0) to (1.3, 0, 0). */
export const WIDE = { ei: 6, a3: -80, points: 61 };
export const ALONG_H = [
  [0.8, 0, 0],
  [1.3, 0, 0],
];
