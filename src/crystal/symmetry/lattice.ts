/** The symmetry of a lattice alone, whatever stands on it. */
import { apply, dot, transpose, type Vec3 } from "../../physics/vector.ts";
import type { Cell } from "../cell.ts";
import type { SymmetryOperator } from "./operator.ts";
import { fitsCell, metricTensor, type SpaceGroup } from "./space-group.ts";

const STEPS = [1, 0, -1];
const NEIGHBOURS = STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.map((z): Vec3 => [x, y, z])));

/** The rotations that keep a conventional cell's metric: the highest point group that a crystal with it can have. */
export function latticeSymmetry(cell: Cell): Pick<SpaceGroup, "operators"> {
  const metric = metricTensor(cell);
  const [as, bs, cs] = [0, 1, 2].map((axis) =>
    NEIGHBOURS.filter((step) => Math.abs(dot(step, apply(metric, step)) / metric[axis][axis] - 1) < 0.01),
  );
  const operators = as
    .flatMap((a) =>
      bs.flatMap((b) => cs.map((c): SymmetryOperator => ({ rotation: transpose([a, b, c]), translation: [0, 0, 0] }))),
    )
    .filter((operator) => fitsCell([operator], cell));

  return { operators };
}

/** Whether `hkl` is a point of the reciprocal lattice, and so the centre of a Brillouin zone, given the centring. */
export function isZoneCentre({ operators }: SpaceGroup, hkl: Vec3): boolean {
  return operators.every(({ rotation, translation }) => {
    const turns = dot(hkl, translation);
    return rotation.some((row, i) => row[i] !== 1) || Math.abs(turns - Math.round(turns)) < 1e-6;
  });
}
