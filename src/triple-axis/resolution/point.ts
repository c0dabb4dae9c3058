/** The point that the options of `beamtime resolution` name, and how the resolution's axes lie in the crystal there. */
import { dSpacing, makeCell, type Cell } from "../../crystal/cell.ts";
import { frameFromHkl, scatteringPlane } from "../../crystal/orientation.ts";
import { apply, norm, type Mat3, type Vec3 } from "../../physics/vector.ts";
import { InputError } from "../../text/errors.ts";
import { significant } from "../../text/format.ts";
import type { SpectrometerFile } from "../spectrometer/description.ts";
import type { ResolutionPoint } from "./methods.ts";
import type { ResolutionValues } from "./options.ts";

export interface CrystalPoint extends ResolutionPoint {
  readonly hkl?: Vec3;
  readonly cell?: Cell;
  /** The steps in h, k and l for 1 Å⁻¹ along Q, across it and upwards. They are known if u and v are. */
  readonly directions?: Mat3;
}

/** Q counts as in the plane up to this sine of its angle from it, which allows for indices such as 0.333. */
const OUT_OF_PLANE = 1e-3;

/** Any two of Ei, Ef and E give the energies. The file's fixed energy, and then E = 0, make up for those not given. */
function energiesOf(spectrometer: SpectrometerFile, values: ResolutionValues): { ei: number; ef: number } {
  const { fixed, fixedEnergy, file } = spectrometer;
  const { e } = values;
  const given = { ei: values.ei, ef: values.ef };
  const count = [given.ei, given.ef, e].filter((value) => value !== undefined).length;
  if (count === 3) throw new InputError("give only two of --ei, --ef and --e, as the third follows from them");
  if (count < 2 && fixed) given[fixed] ??= fixedEnergy;
  const ei = given.ei ?? (given.ef === undefined ? undefined : given.ef + (e ?? 0));
  if (ei === undefined) throw new InputError("the file has no fixedEnergy, so --ei or --ef is needed", { file });
  const ef = given.ef ?? ei - (e ?? 0);
  if (!(ei > 0 && ef > 0))
    throw new InputError(`an energy transfer of ${e} meV leaves ${ei > 0 ? "Ef" : "Ei"} at or below zero`);
  return { ei, ef };
}

function directionsAt(hkl: Vec3, cell: Cell, u: Vec3, v: Vec3): Mat3 {
  const plane = scatteringPlane(cell, u, v);
  const q = frameFromHkl(plane, hkl);
  if (Math.abs(q[2]) > OUT_OF_PLANE * norm(q))
    throw new InputError(`Q = (${hkl.join(", ")}) lies ${significant(Math.abs(q[2]))} Å⁻¹ off the plane of u and v`);
  const cos = q[0] / Math.hypot(q[0], q[1]);
  const sin = q[1] / Math.hypot(q[0], q[1]);
  return [apply(plane.toHkl, [cos, sin, 0]), apply(plane.toHkl, [-sin, cos, 0]), apply(plane.toHkl, [0, 0, 1])];
}

/** `crystalCell` is the cell of the file that `values.crystal` names. A typed lattice takes its place. */
export function resolutionPointOf(
  spectrometer: SpectrometerFile,
  values: ResolutionValues,
  crystalCell?: Cell,
): CrystalPoint {
  const { q, hkl, lattice, u, v } = values;
  if (q !== undefined && hkl) throw new InputError("give Q either by its length, with --q, or with --hkl");
  if (!hkl) {
    if (q === undefined) throw new InputError("Q is needed: give its length with --q, or its indices with --hkl");
    if (crystalCell ?? lattice ?? u ?? v) throw new InputError("--crystal, --lattice, --u and --v need --hkl, not --q");
    return { ...energiesOf(spectrometer, values), q };
  }
  const cell = lattice ? makeCell([...lattice, 90, 90, 90].slice(0, 6)) : crystalCell;
  if (!cell) throw new InputError("--hkl needs a cell, from --crystal or --lattice");
  if (norm(hkl) === 0) throw new InputError("--hkl must not be 0,0,0");
  if (!u !== !v) throw new InputError("the scattering plane needs both --u and --v");
  return {
    ...energiesOf(spectrometer, values),
    q: (2 * Math.PI) / dSpacing(cell, hkl),
    hkl,
    cell,
    directions: u && v && directionsAt(hkl, cell, u, v),
  };
}
