/** From one atom to all its equivalents in the cell. */
import { add, apply, dot, scale, subtract, type Vec3 } from "../../physics/vector.ts";
import type { Cell } from "../cell.ts";
import { intoCell, positionKey, transform } from "./operator.ts";
import { metricTensor, type SpaceGroup } from "./space-group.ts";

/** Images this close in every fractional coordinate are one atom: 0.333 stands for 1/3. */
const ROUNDING = 0.0015;
/** In Å. No two whole atoms are this close. */
export const OVERLAP_DISTANCE = 0.5;

export interface Orbit {
  /** Within the cell, the atom's own first. */
  readonly positions: readonly Vec3[];
  /** How far, in Å, the atom was moved to keep it from overlapping its own images; usually 0. */
  readonly moved: number;
}

/** The step from one position to the nearest lattice copy of another. */
export function stepBetween(from: Vec3, to: Vec3): Vec3 {
  const [x, y, z] = subtract(to, from);
  return [x - Math.round(x), y - Math.round(y), z - Math.round(z)];
}

function distinctImages({ operators }: SpaceGroup, position: Vec3): Vec3[] {
  const images = operators.map((operator) => intoCell(transform(operator, position)));
  return [...new Map(images.map((image) => [positionKey(image), image])).values()];
}

/** The special position at the centre of an atom's near images. Being exactly on it makes absences exact. */
function settle({ operators }: SpaceGroup, start: Vec3, isNear: (step: Vec3) => boolean): Vec3 {
  let position = start;
  // One round is enough unless only some of the site's operators bring the atom near.
  for (let round = 0; round < 50; round++) {
    const steps = operators.map((operator) => stepBetween(position, transform(operator, position))).filter(isNear);
    const shift = scale(steps.reduce(add), 1 / steps.length);
    if (dot(shift, shift) < 1e-28) break;
    position = add(position, shift);
  }
  return position;
}

/** Close images stay apart, as a split site, if their occupancies leave room for that; otherwise they are one atom. */
export function orbitOf(group: SpaceGroup, cell: Cell, given: Vec3, occupancy: number): Orbit {
  const metric = metricTensor(cell);
  const length = (step: Vec3): number => Math.sqrt(dot(step, apply(metric, step)));
  const overlaps = (step: Vec3): boolean => length(step) < OVERLAP_DISTANCE;

  const position = settle(group, intoCell(given), (step) => step.every((part) => Math.abs(part) <= ROUNDING));
  const positions = distinctImages(group, position);
  const crowd = positions.filter((image) => overlaps(stepBetween(position, image))).length;
  if (crowd === 1 || crowd * occupancy <= 1.05) return { positions, moved: 0 };
  const special = settle(group, position, overlaps);
  return { positions: distinctImages(group, special), moved: length(stepBetween(position, special)) };
}
