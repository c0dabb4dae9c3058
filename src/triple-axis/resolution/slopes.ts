/** The slopes of a dispersion file's branches, along the resolution's axes. */
import type { Cell } from "../../crystal/cell.ts";
import { add, scale, type Mat3, type Vec3 } from "../../physics/vector.ts";
import { InputError, type Problem } from "../../text/errors.ts";
import type { Dispersion } from "../dispersion/description.ts";
import { DispersionModel } from "../dispersion/model.ts";
import type { Slope } from "./focusing.ts";

/** The step of the central differences in Å⁻¹, which is far less than any resolution. */
const STEP = 1e-5;
/** In meV·Å. Slopes that differ by more than this on the two sides of the point mean a cusp. */
const CUSP = 0.5;

/** `directions` are the steps in h, k and l for 1 Å⁻¹ along each axis. Parameters have their starting values. */
export function slopesOf(
  dispersion: Dispersion,
  cell: Cell,
  hkl: Vec3,
  directions: Mat3,
  warnings: Problem[],
): Slope[] {
  const { file, branches } = dispersion;
  const model = new DispersionModel(dispersion, cell);
  const energiesAt = (direction: Vec3, step: number): number[] =>
    model.modesAt(add(hkl, scale(direction, step))).map(({ energy }) => energy);
  const centre = energiesAt(hkl, 0);
  const ahead = directions.map((direction) => energiesAt(direction, STEP));
  const behind = directions.map((direction) => energiesAt(direction, -STEP));
  return branches.map((branch, i): Slope => {
    const name = branch.name ?? `branch ${i + 1}`;
    const place = { file, line: branch.energy.line };
    const energy = centre[i];
    const [along, across, up] = ahead.map((energies, axis) => (energies[i] - behind[axis][i]) / (2 * STEP));
    if (![energy, along, across, up].every(Number.isFinite)) {
      const advice =
        model.needsTemperature && dispersion.temperature === undefined ? "; give the file a temperature" : "";
      throw new InputError(
        `the energy of ${name} has no finite value at or beside (${hkl.join(", ")})${advice}`,
        place,
      );
    }
    if (ahead.some((energies, axis) => Math.abs(energies[i] - 2 * energy + behind[axis][i]) / STEP > CUSP))
      warnings.push({ ...place, message: `${name} has a cusp at this Q, so its slope and its width mean little` });
    return { name, energy, gradient: [along, across, up] };
  });
}
