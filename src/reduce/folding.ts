/** Folds the scattering plane by the crystal's symmetry, so that equivalent places share their readings. */
import { formatCell, type Cell } from "../crystal/cell.ts";
import type { Crystal } from "../crystal/crystal.ts";
import type { ScatteringPlane } from "../crystal/orientation.ts";
import { settingsNamed } from "../crystal/symmetry/settings.ts";
import { findSpaceGroup, fitsCell, laueRotations, type SpaceGroup } from "../crystal/symmetry/space-group.ts";
import { multiply } from "../physics/vector.ts";
import { InputError, quote, type Problem } from "../text/errors.ts";
import { significant } from "../text/format.ts";
import type { PlaneOperation, Pooled } from "./pool.ts";

/** A Laue class such as `6/mmm`, a space group by its symbol or number, or a crystal. */
export type Symmetry = string | Crystal;

export interface FoldOptions {
  /** Folds by this symmetry. Folded data have no slices, and are only pooled. */
  readonly fold?: Symmetry;
}

export interface Folding {
  /** The symmetry as the user knows it. */
  readonly name: string;
  /** What the operations that keep the scattering plane do within it. The identity is the first. */
  readonly images: readonly PlaneOperation[];
  readonly warnings: readonly Problem[];
}

/** For each Laue class, a space group that has it. The cell then decides among that group's settings. */
const GROUP_OF_CLASS: Readonly<Record<string, string>> = {
  "-1": "P-1",
  "2/m": "P2/m",
  mmm: "Pmmm",
  "4/m": "P4/m",
  "4/mmm": "P4/mmm",
  "-3": "R-3",
  "-3m": "R-3m",
  "-3m1": "P-3m1",
  "-31m": "P-31m",
  "6/m": "P6/m",
  "6/mmm": "P6/mmm",
  "m-3": "Pm-3",
  "m-3m": "Pm-3m",
};
export const LAUE_CLASSES = Object.keys(GROUP_OF_CLASS);

/** In radians, about 1°: an orientation matrix may leave the plane this far from one of the lattice. */
const TILT = 0.02;
/** Different operations differ by at least a half in some element, so anything closer is the same one. */
const SAME_OPERATION = 0.1;
/** The fraction by which a crystal file's edges may differ from the data's before other axes are suspected. */
const CELL_SPREAD = 0.05;

function groupNamed(name: string, cell: Cell, warnings: Problem[]): SpaceGroup {
  const compact = name.replace(/\s/g, "").replaceAll("−", "-").toLowerCase();
  if (compact === "-3m" && Math.abs(cell.gamma - 120) < 1)
    throw new InputError("on hexagonal axes the Laue class -3m has two orientations; fold by -3m1 or -31m");
  const symbol = Object.hasOwn(GROUP_OF_CLASS, compact) ? GROUP_OF_CLASS[compact] : name;
  if (settingsNamed(symbol).length === 0)
    throw new InputError(
      `cannot fold by ${quote(name)}, which is no space group and none of the Laue classes ${LAUE_CLASSES.join(", ")}`,
    );
  const found = findSpaceGroup(symbol, cell);
  // Where the origin lies makes no difference to the directions that are equivalent.
  if (symbol === name) warnings.push(...found.warnings.filter(({ message }) => !message.includes("two origins")));
  return found.group;
}

function groupOfCrystal({ cell: own, spaceGroup }: Crystal, cell: Cell, warnings: Problem[]): SpaceGroup {
  if ((["a", "b", "c"] as const).some((edge) => Math.abs(own[edge] / cell[edge] - 1) > CELL_SPREAD))
    warnings.push({
      message: `the crystal to fold by has the cell ${formatCell(own)}, but the data have ${formatCell(cell)}; are their axes the same?`,
    });
  return spaceGroup;
}

/**
 * An operation R of the Laue class acts on h, k, l, and so as toFrame·R·toHkl on Q. It keeps the plane if it gives
 * no z to the x and y axes, and its upper left 2 × 2 block then says what it does there.
 */
export function foldingOf(symmetry: Symmetry, { cell, toFrame, toHkl }: ScatteringPlane): Folding {
  const warnings: Problem[] = [];
  const isNamed = typeof symmetry === "string";
  const group = isNamed ? groupNamed(symmetry, cell, warnings) : groupOfCrystal(symmetry, cell, warnings);
  const name = isNamed ? symmetry.trim() : group.symbol;
  if (!fitsCell(group.operators, cell))
    throw new InputError(`cannot fold by ${name}, as the cell ${formatCell(cell)} does not have that symmetry`);
  const images: PlaneOperation[] = [[1, 0, 0, 1]];
  for (const rotation of laueRotations(group)) {
    const [x, y, z] = multiply(toFrame, multiply(rotation, toHkl));
    const image: PlaneOperation = [x[0], x[1], y[0], y[1]];
    const isKnown = images.some((other) => other.every((value, i) => Math.abs(value - image[i]) < SAME_OPERATION));
    if (Math.hypot(z[0], z[1]) <= TILT && !isKnown) images.push(image);
  }
  return { name, images, warnings };
}

export const describeFolding = ({ name, images }: Folding): string =>
  `Folded by ${name}, which makes ${images.length} places in the scattering plane equivalent.`;

/** A few readings may reach two bins where a cut only touches a mirror line, which does no harm. */
const MOST_HARMLESS_COPIES = 1.05;

/** Each bin's error is right, but a fit takes the bins as independent, which those that share readings are not. */
export function copyWarnings({ copies }: Pooled): Problem[] {
  if (copies <= MOST_HARMLESS_COPIES) return [];
  const message =
    `folding put each reading into ${significant(copies, 2)} bins on average, so these are not independent, and a fit ` +
    `to all of them has errors too small by up to a factor of ${significant(Math.sqrt(copies), 2)}; keep to one side of a mirror line`;
  return [{ message }];
}
