/** Whether a table of S(Q,ω) holds all that a band of wavelengths can reach. */
import { energyFromWavelength } from "../physics/conversions.ts";
import type { Vec2 } from "../physics/vector.ts";
import { significant } from "../text/format.ts";
import type { MaterialData, ScatteringTable } from "./data.ts";
import { SHORTEST_WAVELENGTH } from "./scattering/inelastic.ts";

/** S has died away if its value at the greatest energy is less than this share of its mean over energy loss. */
const DIED_AWAY = 0.1;

function isCutOff({ q, energyEdges, values }: ScatteringTable, greatestQ: number): boolean {
  const last = energyEdges.length - 2;
  let area = 0;
  let atEnd = 0;
  for (let n = 0; n < q.length && q[n] <= greatestQ; n++) {
    atEnd += q[n] * values[last * q.length + n];
    for (let cell = last; cell >= 0 && energyEdges[cell] >= 0; cell--)
      area += q[n] * values[cell * q.length + n] * (energyEdges[cell + 1] - energyEdges[cell]);
  }
  return atEnd * energyEdges[last + 1] > DIED_AWAY * area;
}

/** What the table lacks for this band in Å, or nothing if it covers it. */
export function gapInCoverage({ name, inelastic }: MaterialData, [shortest, longest]: Vec2): string | undefined {
  if (!inelastic) return undefined;
  const { q, energyEdges } = inelastic;
  const wavelength = Math.max(shortest, SHORTEST_WAVELENGTH);
  const backwards = (4 * Math.PI) / wavelength;
  const greatestQ = q[q.length - 1];
  const greatestLoss = energyEdges[energyEdges.length - 1];
  const table = `the S(Q,ω) of ${name}`;
  if (backwards > greatestQ)
    return `${table} ends at Q = ${significant(greatestQ, 3)} Å⁻¹, but ${significant(shortest, 3)} Å reaches ${significant(backwards, 3)} Å⁻¹; it covers wavelengths above ${significant((4 * Math.PI) / greatestQ, 3)} Å`;
  if (energyFromWavelength(wavelength) > greatestLoss && isCutOff(inelastic, backwards))
    return `${table} ends at ${significant(greatestLoss, 3)} meV before it has died away, but ${significant(shortest, 3)} Å can lose ${significant(energyFromWavelength(wavelength), 3)} meV`;
  // The share of all directions that lies below the first Q is (Q/2k)².
  if (((q[0] * longest) / (4 * Math.PI)) ** 2 > 0.05)
    return `${table} starts at Q = ${significant(q[0], 3)} Å⁻¹, which leaves out more than 5 % of all directions at ${significant(longest, 3)} Å`;
  return undefined;
}
