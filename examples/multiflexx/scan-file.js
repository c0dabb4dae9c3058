// Writes scans in the MultiFLEXX format from a model. It uses nothing of Beamtime, so tests can check one by the other.

export const FINAL_ENERGIES = [2.5, 3, 3.5, 4, 4.5];
const DEGREE = Math.PI / 180;

export const wavenumber = (energy) => Math.sqrt(energy / 2.072125);

/** Q in Å⁻¹, with x along the first plane vector. */
export const momentum = (ki, kf, a3, a4) => [
  ki * Math.cos(a3 * DEGREE) - kf * Math.cos((a4 - a3) * DEGREE),
  -ki * Math.sin(a3 * DEGREE) - kf * Math.sin((a4 - a3) * DEGREE),
];

/** Draws Poisson counts, repeatably, by adding up waiting times. */
export function poissonCounter(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return (mean) => {
    let count = -1;
    for (let time = 0; time <= mean; time -= Math.log(uniform())) count++;
    return count;
  };
}

const fields = (values, decimals) => values.map((value) => value.toFixed(decimals).padStart(11)).join("");
const pairs = (names, values) => names.map((name, i) => `${name}=${values[i].toFixed(4).padStart(9)}`).join(", ");

/** The text of an A3 scan. `countsAt` gets a detector's channel (from 0), analyser, ei, ef, a3, a4, qx and qy. */
export function scanFile({
  ei = 6,
  a3 = -60,
  a3Step = 1,
  a4 = 58,
  a4Step = 0,
  points = 11,
  monitor = 1e6,
  temperature = 2,
  field = 0,
  lattice = [5, 5, 4, 90, 90, 90],
  u = [1, 0, 0],
  v = [0, 0, 1],
  title = "Synthetic data",
  countsAt = () => 1,
}) {
  const ki = wavenumber(ei);
  const rows = Array.from({ length: points }, (_, point) => {
    const angles = [a3 + point * a3Step, a4 + point * a4Step];
    const counts = Array.from({ length: 160 }, (_, place) => {
      const [channel, analyser] = [Math.floor(place / 5), place % 5];
      const [ef, ownA4] = [FINAL_ENERGIES[analyser], angles[1] + 2.5 * (channel - 15)];
      const [qx, qy] = momentum(ki, wavenumber(ef), angles[0], ownA4);
      return channel < 31 ? countsAt({ channel, analyser, ei, ef, a3: angles[0], a4: ownA4, qx, qy }) : 0;
    });
    const total = counts.reduce((sum, count) => sum + count);
    return [
      `${String(point + 1).padStart(4)}${fields(angles, 4)}${fields([monitor, total], 0)}${fields([ei, temperature], 4)}`,
      `flat:${counts.map((count) => String(count).padStart(5)).join("")}`,
      " endflat",
    ];
  });
  return `${[
    "R".repeat(80),
    "ILL TAS data in the new ASCII format follow after the line VV...V",
    "V".repeat(80),
    `TITLE: ${title}`,
    `COMND: SC A3 ${a3 + (a3Step * (points - 1)) / 2} DA3 ${a3Step} NP ${points} MN ${monitor}`,
    `POSQE: ${pairs(["EN"], [ei - 4.5])}, UN=meV`,
    `STEPS: ${pairs(["A3", "A4"], [a3Step, a4Step])}`,
    `PARAM: FX= 2., KFIX= ${wavenumber(4.5).toFixed(5)}`,
    `PARAM: ${pairs(["AS", "BS", "CS", "AA", "BB", "CC"], lattice)}`,
    `PARAM: ${pairs(["AX", "AY", "AZ", "BX", "BY", "BZ"], [...u, ...v])}`,
    `VARIA: ${pairs(["A3", "A4"], [a3, a4])}`,
    `PARAM: ${pairs(["TT", "MAG"], [temperature, field])}`,
    "DATA_:",
    ` PNT${["A3", "A4", "M1", "CNTS", "EI", "TT"].map((name) => name.padStart(11)).join("")}`,
    ...rows.flat(),
    "Finished at the last point",
  ].join("\n")}\n`;
}
